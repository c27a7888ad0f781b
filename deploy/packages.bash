# shellcheck shell=bash
# The packages that the project needs from Debian or Ubuntu, and how to get them.
# The lists for conda-forge that environment.yml does not cover stand beside them.

# Of names with a | between them any one will do, and the first is installed.
# shellcheck disable=SC2034  # The scripts that source this file use them.
{
  library_packages=(
    cmake g++ make 'pkgconf|pkg-config' protobuf-compiler libabsl-dev libboost-context-dev
    libboost-dev libeigen3-dev libhwy-dev libprotobuf-dev libssl-dev libutf8proc-dev
  )
  conda_library_packages=(
    binutils cmake gcc gxx make pkg-config eigen libabseil libboost-devel libhwy libprotobuf
    libutf8proc openssl
  )
  build_packages=(
    "${library_packages[@]}" ninja-build fonts-dejavu-core libcairo2-dev libcli11-dev
    libgrpc++-dev prometheus-cpp-dev protobuf-compiler-grpc rapidjson-dev libgdal-dev libigraph-dev
    'libcurl4-openssl-dev|libcurl4-gnutls-dev' zlib1g-dev libc-ares-dev libre2-dev
  )
  python_packages=(
    python3-dev python3-grpcio python3-numpy python3-pip python3-protobuf python3-setuptools
    python3-venv python3-wheel
  )
  r_packages=(r-base-core r-cran-knitr r-cran-markdown r-cran-spatstat)
  conda_r_packages=(r-base r-knitr r-markdown r-spatstat r-tinytest)
  test_packages=(
    bsdextrautils gdal-bin haproxy iproute2 libgmock-dev libgtest-dev librapidcheck-dev openssl
    "${python_packages[@]}" python3-networkx python3-pandas python3-pytest python3-scipy
    python3-shapely python3-yaml xxd
  )
  # Only some tests need these, whose objects the Python and R packages take.
  python_peers=(python3-distributed python3-geopandas python3-igraph python3-libpysal python3-matplotlib
    python3-rasterio python3-xarray)
  r_peers=(r-cran-igraph r-cran-sf r-cran-spdep r-cran-stars r-cran-terra r-cran-tinytest)
  bench_packages=(libbenchmark-dev)
}

# Debian 12 and Ubuntu 24.04 are the oldest whose CMake and Protobuf will do. The
# C library's version tells that for their derivatives too.
has_recent_apt() {
  command -v apt-get >/dev/null &&
    dpkg --compare-versions "$(dpkg-query -W -f='${Version}' "libc6:$(dpkg --print-architecture)")" ge 2.36
}

# Prints those of the named packages that are not installed.
missing_packages() {
  local package names
  for package in "$@"; do
    IFS='|' read -ra names <<<"$package"
    [[ $(dpkg-query -W -f=' ${db:Status-Status}' "${names[@]}" 2>/dev/null) == *' installed'* ]] ||
      echo "${names[0]}"
  done
}

# It asks for a password only in a terminal, and only of an administrator: on a
# shared machine a vain attempt is reported.
can_be_root() {
  ((EUID == 0)) && return
  command -v sudo >/dev/null || return
  sudo -n true 2>/dev/null || { [[ -t 0 && " $(id -Gn) " =~ \ (sudo|admin|wheel)\  ]] && sudo -v; }
}

# Installs those of the named packages that are missing. Where it cannot, it
# says why, and fails.
install_missing() {
  local missing as_root=()
  if ! has_recent_apt; then
    echo 'This is not Debian 12, Ubuntu 24.04 or a later one, so apt cannot supply the packages.' >&2
    return 1
  fi
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0
  if ! can_be_root; then
    echo "Packages are missing, and only an administrator can run:" >&2
    echo "  apt-get install ${missing[*]}" >&2
    return 1
  fi
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing, which can take some minutes: ${missing[*]}" >&2
  # One broken repository need not keep the others from serving.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null && return
  echo 'apt could not install them. On Ubuntu most are in "universe": add-apt-repository universe' >&2
  return 1
}

# A compiler takes up to 1.5 GB, so memory limits the jobs as well as cores. On a
# shared machine, CMAKE_BUILD_PARALLEL_LEVEL sets their number.
build_jobs() {
  awk -v cores="${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" '/^MemTotal/ {
    jobs = int($2 / 1500000); print (jobs < 1 ? 1 : jobs < cores ? jobs : cores)
  }' /proc/meminfo
}

# shellcheck shell=bash
# The Debian 12 packages that the project needs, and how to get them.

# shellcheck disable=SC2034  # The scripts that source this file use them.
{
  library_packages=(
    cmake g++ make pkg-config protobuf-compiler libabsl-dev libboost-context-dev libboost-dev
    libeigen3-dev libhwy-dev libprotobuf-dev libssl-dev libutf8proc-dev
  )
  build_packages=(
    "${library_packages[@]}" ninja-build fonts-dejavu-core grpc-proto libcairo2-dev libcli11-dev
    libgrpc++-dev libsystemd-dev prometheus-cpp-dev protobuf-compiler-grpc rapidjson-dev
    libgdal-dev libigraph-dev libcurl4-openssl-dev zlib1g-dev libc-ares-dev libre2-dev
  )
  python_packages=(
    python3-dev python3-grpcio python3-numpy python3-pip python3-protobuf python3-setuptools
    python3-venv python3-wheel
  )
  r_packages=(r-base-core r-cran-knitr r-cran-markdown r-cran-spatstat)
  test_packages=(
    bsdextrautils gdal-bin haproxy iproute2 libgmock-dev libgtest-dev librapidcheck-dev openssl
    "${python_packages[@]}" python3-networkx python3-pandas python3-pytest python3-scipy
    python3-shapely python3-yaml xxd
  )
  bench_packages=(libbenchmark-dev)
}

# Installs those of the named packages that are missing. Where it cannot, it
# lists them.
install_missing() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian. The build needs what Debian 12 calls: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }; then
      echo "Packages are missing. Ask an administrator to run:" >&2
      echo "  apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing, which can take some minutes: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# A compiler takes up to 1.5 GB, so memory limits the jobs as well as cores.
build_jobs() {
  awk -v cores="$(nproc)" '/^MemTotal/ {
    jobs = int($2 / 1500000); print (jobs < 1 ? 1 : jobs < cores ? jobs : cores)
  }' /proc/meminfo
}

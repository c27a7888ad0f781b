# shellcheck shell=bash
# Shared by the checks, which work in build/checks. Those that make a Debian tree need root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
source deploy/packages.bash
source deploy/conda/environments.bash
work=$PWD/build/checks
mkdir -p "$work"

apt_sources() {
  local sources=/etc/apt/sources.list.d/debian.sources
  [[ -f $sources ]] || sources=/etc/apt/sources.list
  echo "$sources"
}

# make_base SUITE puts a minimal Debian, from this machine's own apt sources, in $work/SUITE.tar.
make_base() {
  [[ -f $work/$1.tar ]] && return
  install_missing mmdebstrap
  local sources
  sources=$work/$(basename "$(apt_sources)")
  sed "s/\b$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)\b/$1/g" "$(apt_sources)" >"$sources"
  mmdebstrap --quiet --variant=minbase --aptopt="$(apt-config dump --no-empty Acquire | grep -i 'proxy\|check-' || echo '#')" \
    "$1" "$work/new-$1.tar" "$sources"
  mv "$work/new-$1.tar" "$work/$1.tar"
}

# new_tree NAME SUITE unpacks that Debian afresh, and sets $tree to its folder.
new_tree() {
  make_base "$2"
  install_missing systemd-container
  tree=$work/$1
  rm -rf --one-file-system "$tree"
  mkdir "$tree"
  tar -xf "$work/$2.tar" -C "$tree"
}

# Runs a command in $tree, with none of this machine's files or variables. Options are systemd-nspawn's.
in_tree() {
  systemd-nspawn -q -D "$tree" --register=no --keep-unit --link-journal=no --console=pipe \
    --resolv-conf=copy-host --as-pid2 "$@" </dev/null
}

install_in_tree() {
  in_tree --setenv=DEBIAN_FRONTEND=noninteractive sh -c \
    'apt-get update -qq && apt-get install -y -qq --no-install-recommends "$@"' sh "$@" >"$tree.log" 2>&1 ||
    { tail "$tree.log" >&2 && return 1; }
}

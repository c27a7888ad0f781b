# shellcheck shell=bash
# Shared by the deployment checks. They need root, and work in build/checks.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
source deploy/packages.bash
work=$PWD/build/checks
mkdir -p "$work"

apt_sources() {
  local sources=/etc/apt/sources.list.d/debian.sources
  [[ -f $sources ]] || sources=/etc/apt/sources.list
  echo "$sources"
}

# A minimal Debian 12 from this machine's own apt sources, in $work/base.tar.
make_base() {
  [[ -f $work/base.tar ]] && return
  install_missing mmdebstrap
  mmdebstrap --quiet --variant=minbase bookworm "$work/new-base.tar" "$(apt_sources)"
  mv "$work/new-base.tar" "$work/base.tar"
}

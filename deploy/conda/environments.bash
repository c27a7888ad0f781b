# shellcheck shell=bash
# Makes and activates environments from conda-forge, with conda, mamba or micromamba.

# Prints the program. Each is often a shell function, which a script cannot see.
conda_program() {
  local program
  for program in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    type -P "$program" && return
  done
  return 1
}

# Prints the packages in an environment's file, such as cmake>=3.25.
packages_in() {
  sed -n '/^dependencies:/,$s/^  - //p' "$1" | tr -d ' '
}

# Whether the active environment has each of these packages.
is_active() {
  local package
  [[ ${CONDA_PREFIX:-} ]] || return
  for package in "$@"; do
    compgen -G "$CONDA_PREFIX/conda-meta/${package%%[<=>]*}-[0-9]*.json" >/dev/null || return
  done
}

# Takes any active environment's place. Its programs and flags belong to other libraries.
deactivate_environment() {
  [[ ${CONDA_PREFIX:-} ]] || return 0
  run_hooks deactivate
  MAMBA_EXE=$(conda_program) && export MAMBA_EXE
  PATH=$(tr : '\n' <<<"$PATH" | grep -vxF "$CONDA_PREFIX/bin" | paste -sd:)
  unset CONDA_PREFIX
}

# Packages set their variables, such as where PROJ has its data, in these scripts.
run_hooks() {
  local hook
  set +u
  for hook in "$CONDA_PREFIX/etc/conda/$1.d"/*.sh; do
    # shellcheck disable=SC1090  # They are the environment's own.
    [[ ! -f $hook ]] || source "$hook" >/dev/null || true
  done
  set -u
}

# use_environment FOLDER PACKAGE...
# It is made anew only when what is asked of it has changed.
use_environment() {
  local folder program
  folder=$(realpath -m "$1")
  if [[ $(cat "$folder/.wanted" 2>/dev/null) != "${*:2}" ]]; then
    if ! program=$(conda_program); then
      echo 'Install micromamba, mamba or conda, which need no root, and run this again.' >&2
      return 1
    elif [[ $folder == *[[:space:]]* ]]; then
      echo "conda-forge's compiler does not work in '$folder'. Move the sources to a path with no space." >&2
      return 1
    fi
    echo "Making $1 from conda-forge with $program, which can take some minutes." >&2
    rm -rf "$folder"
    mkdir -p "$(dirname "$folder")"
    if ! "$program" create --yes --override-channels --channel conda-forge --prefix "$folder" "${@:2}" \
      </dev/null >"$folder.log" 2>&1; then
      tail -n 30 "$folder.log" >&2
      echo "It could not be made. $1.log has all that $program said." >&2
      return 1
    fi
    echo "${*:2}" >"$folder/.wanted"
  fi
  deactivate_environment
  export CONDA_PREFIX=$folder PATH=$folder/bin:$PATH
  run_hooks activate
}

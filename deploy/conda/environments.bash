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

# Whether the active environment has each package that the file lists.
is_active() {
  local package
  [[ ${CONDA_PREFIX:-} ]] || return
  while read -r package; do
    compgen -G "$CONDA_PREFIX/conda-meta/$package-[0-9]*.json" >/dev/null || return
  done < <(sed -n '/^dependencies:/,$s/^  - \([^ ]*\).*/\1/p' "$1")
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

# use_environment FOLDER FILE.yml, or use_environment FOLDER PACKAGE...
# It is made anew only when what is asked of it has changed.
use_environment() {
  local folder wanted program create
  folder=$(realpath -m "$1")
  if [[ $2 == *.yml ]]; then
    wanted=$(cat "$2")
    create=(env create --file "$2")
  else
    wanted=${*:2}
    create=(create --override-channels --channel conda-forge "${@:2}")
  fi
  if [[ $(cat "$folder/.wanted" 2>/dev/null) != "$wanted" ]]; then
    program=$(conda_program) || { echo 'There is no micromamba, mamba or conda.' >&2 && return 1; }
    echo "Making $1 from conda-forge with $program, which can take some minutes." >&2
    rm -rf "$folder"
    mkdir -p "$(dirname "$folder")"
    CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$program" "${create[@]}" --quiet --prefix "$folder" \
      </dev/null >"$folder.log" 2>&1 || { tail -n 30 "$folder.log" >&2 && return 1; }
    echo "$wanted" >"$folder/.wanted"
  fi
  deactivate_environment
  export CONDA_PREFIX=$folder PATH=$folder/bin:$PATH
  run_hooks activate
}

# shellcheck shell=bash
# Completion for readonce and readonced. All names and flags come from the programs.
_readonce() {
  local program=$1 word=$2 previous=$3 table='' choices='' context=()
  case $previous in
    --format | --source | --source-format) table=${previous#--}s ;;
    --composite) choices='pilot interleaved counted' ;;
    sample | estimate | solve) [[ $word == -* ]] || table=models ;;
  esac
  if [[ $program != *readonced ]] && ((COMP_CWORD == 1)); then
    table=commands choices='--help --version'
  fi
  if [[ -n $table ]]; then
    choices+=" $("${program%d}" list "$table" 2>/dev/null | sed -E 's/(\[|\t).*//; s/:.*/:/')"
  elif [[ -z $choices && $word == -* ]]; then
    [[ $program == *readonced ]] || context=("${COMP_WORDS[1]}")
    [[ ${context[*]} =~ sample|estimate|solve && ${COMP_WORDS[2]} != -* ]] && context+=("${COMP_WORDS[2]}")
    choices=$("$program" "${context[@]}" --help 2>/dev/null | grep -oE '^  (-.,)?--[a-z-]+' | grep -oE -e '--.*')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
  [[ ${COMPREPLY[*]} != *: ]] || compopt -o nospace
}
complete -o default -F _readonce readonce readonced

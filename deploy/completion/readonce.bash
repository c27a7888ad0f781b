# shellcheck shell=bash
# Completion for readonce and readonced. Models and flags come from the programs.
_readonce() {
  local program=$1 word=$2 previous=$3 choices='' context=()
  case $previous in
    --format) choices='jsonl csv npy png svg none' ;;
    --composite) choices='pilot interleaved counted' ;;
    --source) choices='auto rdrand rdseed hwrng kernel file: stream: seed:' ;;
    sample | estimate)
      [[ $word == -* ]] || choices=$("$program" models 2>/dev/null | sed '/^$/,$d; s/ .*//')
      ;;
  esac
  if [[ $program != *readonced ]] && ((COMP_CWORD == 1)); then
    choices='sample estimate models sources check status --help --version'
  elif [[ -z $choices && $word == -* ]]; then
    [[ $program == *readonced ]] || context=("${COMP_WORDS[1]}")
    [[ ${context[*]} =~ sample|estimate && ${COMP_WORDS[2]} != -* ]] && context+=("${COMP_WORDS[2]}")
    choices=$("$program" "${context[@]}" --help 2>/dev/null | grep -oE '^  (-.,)?--[a-z-]+' | grep -oE -e '--.*')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
  [[ ${COMPREPLY[*]} != *: ]] || compopt -o nospace
}
complete -o default -F _readonce readonce readonced

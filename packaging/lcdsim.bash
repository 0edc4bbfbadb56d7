# Completion for lcdsim. It asks the command itself for its options and modules. Otherwise bash offers files.
_lcdsim() {
  local -r word=$2 before=$3 command=${COMP_WORDS[1]}
  local choices= each
  local -a program=()
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("$1" --help | awk '/^  lcdsim [a-z]/ { print $2 }')"
  elif [[ $word == -* ]]; then
    for each in "${COMP_WORDS[@]}"; do [[ $command == run && $each == *.py ]] && program=(main.py); done
    choices=$("$1" "$command" "${program[@]}" --help 2>/dev/null | grep -oE '^  (-[a-z],)?--[a-z-]+' | sed 's/.*--/--/')
  elif [[ $before == --module || $before == modules ]]; then
    choices=$("$1" modules | awk '$1 ~ /^[a-z][a-z0-9-]*[0-9][a-z0-9-]*$/ { print $1 }')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _lcdsim lcdsim

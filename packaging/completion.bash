# shellcheck shell=bash
# Completion for overwave. Commands and options come from its own help, so they are never stale.

_overwave() {
  local program=$1 word=$2 before=$3 words
  COMPREPLY=()
  if [[ $word == -* ]]; then
    words=$("$program" "${COMP_WORDS[@]:1:COMP_CWORD > 1}" --help 2>/dev/null |
      grep -oE -- '^ +(-[a-z], ?)?--[a-z-]+' | tr , ' ')
  elif ((COMP_CWORD == 1)); then
    words=$("$program" --help | sed -n '/^Subcommands/I,$s/^  \([a-z][a-z-]*\) .*/\1/p')
  elif [[ $before == --study ]]; then
    words='von-neumann overset-1d'
  else
    return 0 # the shell completes file names
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _overwave overwave

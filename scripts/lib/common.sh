# shellcheck shell=bash
# Paths and helpers for every script. Messages go to stderr, which leaves stdout to the solver.

root=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd -P)
# cmake/KokkosLibraries.cmake looks in the same place.
cache=$(realpath -m -- "${OVERWAVE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/overwave}")
export OVERWAVE_CACHE=$cache

say() { printf 'overwave: %s\n' "$*" >&2; }

# fail CAUSE [REMEDY...]
fail() {
  printf 'error: %s\n' "$1" >&2
  (($# == 1)) || printf '  %s\n' "${@:2}" >&2
  exit 1
}

# Prints the comment that opens the calling script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

# One compiler per core, but no more than memory holds at 1.5 GB each.
job_count() {
  local cores fitting
  cores=$(env -u OMP_NUM_THREADS nproc)
  fitting=$(awk '/^MemTotal/ { print int($2 / 1500000) }' /proc/meminfo)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((fitting < 1 ? 1 : fitting < cores ? fitting : cores))}"
}

# locked FILE COMMAND...: runs the command once no other script holds FILE.
locked() (
  mkdir -p -- "$(dirname -- "$1")"
  exec 9>"$1"
  # Some cluster file systems have no locks; going on without one beats refusing to build.
  flock 9 || true
  "${@:2}" 9>&-
)

# logged LOG COMMAND...: runs the command quietly, and shows the end of its output if it fails.
logged() {
  "${@:2}" >>"$1" 2>&1 && return
  tail -n 30 -- "$1" >&2
  fail "this command failed: ${*:2}" "Its whole output is in $1."
}

is_configured() { [[ -f $root/build/$1/build.ninja ]]; }

# cached_setting PRESET NAME: the value of a CMake cache variable, or nothing.
cached_setting() { sed -n "s/^$2:[A-Z]*=//p" "$root/build/$1/CMakeCache.txt" 2>/dev/null || true; }

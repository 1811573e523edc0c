# shellcheck shell=bash disable=SC2034,SC2154
# The Debian packages that the project needs, and their installation.

build_packages=(
  g++ cmake ninja-build ccache pkg-config
  libopenmpi-dev openmpi-bin libhdf5-openmpi-dev zlib1g-dev
  libboost-dev libcli11-dev libeigen3-dev libfmt-dev libmuparser-dev libnanoflann-dev
  libassimp-dev libtomlplusplus-dev libuchardet-dev nlohmann-json3-dev
  libarpack2-dev libparpack2-dev libsndfile1-dev
  libcairo2-dev libgif-dev libpng-dev fonts-dejavu-core
  libgmock-dev libgtest-dev
)
hip_packages=(hipcc libamdhip64-dev rocm-device-libs)

has_apt() { command -v apt-get dpkg-query >/dev/null && [[ -f /etc/debian_version ]]; }

missing_packages() {
  local installed package
  # dpkg-query fails if any name is new to it, but still lists the others.
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package; do
    [[ $'\n'$installed$'\n' == *$'\n'"$package installed"$'\n'* ]] || echo "$package"
  done
}

install_missing() {
  local missing log=$cache/apt.log apt=(env DEBIAN_FRONTEND=noninteractive apt-get)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null || ! sudo true; then
      fail "packages are missing, and installing them takes root or sudo" \
        "Have an administrator run: apt-get install ${missing[*]}" \
        "If you provide them another way, such as modules, set OVERWAVE_NO_INSTALL=1."
    fi
    apt=(sudo "${apt[@]}")
  fi
  : >"$log"
  # One unreachable third-party source fails the update without harming the install.
  "${apt[@]}" update >>"$log" 2>&1 || true
  logged "$log" "${apt[@]}" -o DPkg::Lock::Timeout=600 install -y --no-install-recommends \
    "${missing[@]}"
}

# ensure_packages NAME...: installs those that are missing, where apt is there to do it.
ensure_packages() {
  [[ -z ${OVERWAVE_NO_INSTALL:-} ]] || return 0
  if ! has_apt; then
    say "this is not a Debian system, so nothing is installed. You need the equivalents of: $*"
    say "set OVERWAVE_NO_INSTALL=1 to hide this note"
  elif [[ -n $(missing_packages "$@") ]]; then
    locked "$cache/apt.lock" install_missing "$@"
  fi
}

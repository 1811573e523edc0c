# shellcheck shell=bash disable=SC2154
# Set-up, configuration and compilation of a preset.

# shellcheck source=scripts/lib/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/common.sh"
source "$root/scripts/lib/packages.sh"
source "$root/scripts/lib/gpu.sh"
source "$root/scripts/lib/kokkos.sh"
source "$root/scripts/lib/python.sh"

# set_up PRESET: installs what the preset needs and does not find.
set_up() {
  local flavour=$1 packages=("${build_packages[@]}")
  case $1 in
    release | rehearsal | package) flavour=openmp ;;
    debug) ;;
    cuda)
      command -v nvcc >/dev/null ||
        fail "nvcc is not on PATH" "Install the CUDA toolkit, or load its module."
      choose_gpu cuda
      ;;
    hip)
      command -v hipcc >/dev/null || packages+=("${hip_packages[@]}")
      choose_gpu hip
      # Debian's hipcc otherwise picks nvcc if there is one, and asks the GPU for its kind.
      export CXX=hipcc HIP_PLATFORM=amd
      [[ $gpu_target != gfx* ]] || export HCC_AMDGPU_TARGET=$gpu_target
      ;;
    *) fail "there is no preset \"$1\"" \
      "The presets are release, rehearsal, package, debug, cuda and hip." ;;
  esac
  if [[ $1 == cuda || $1 == hip ]]; then
    has_kokkos "$1" "$flavour" || refuse_unfit_gpu "$1"
  fi
  ensure_packages "${packages[@]}"
  hash cmake ninja 2>/dev/null ||
    fail "cmake and ninja must be on PATH" "Install them, or load their modules."
  ensure_kokkos "$1" "$flavour"
}

# configure PRESET [CMAKE OPTION...]: after the first time, Ninja reruns CMake when it must.
configure() {
  if (($# == 1)) && is_configured "$1"; then return; fi
  is_configured "$1" || set -- "$1" -DOVERWAVE_UNITY=ON "${@:2}"
  say "configuring build/$1"
  : >"$root/build/$1/configure.log"
  logged "$root/build/$1/configure.log" cmake -S "$root" --preset "$@"
}

# compile PRESET TARGET: silent when there is nothing to do.
compile() {
  cmake --build "$root/build/$1" --target "$2" --parallel "$(job_count)" |
    sed -u -e '/Re-checking globbed directories/d' -e '/^ninja: no work to do/d' >&2 ||
    fail "the build of build/$1 failed"
}

# build PRESET TARGET [CMAKE OPTION...]
build() {
  set_up "$1"
  locked "$root/build/$1/lock" configure "$1" "${@:3}"
  locked "$root/build/$1/lock" compile "$1" "$2"
}

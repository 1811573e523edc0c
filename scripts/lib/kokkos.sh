# shellcheck shell=bash disable=SC2154
# Builds Kokkos and Kokkos Kernels where none is installed. Debian's binary package is serial only,
# so both come from its signed source package of Trilinos. A flavour is openmp, debug, cuda or hip.

kokkos_source=$cache/kokkos-source

# Uses a private copy of apt's state: this needs no root, and the system's lists stay as they are.
download_trilinos() {
  local work=$1 release address apt
  # shellcheck source=/dev/null
  release=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")
  mkdir -p "$work"/{lists/partial,cache/archives/partial,parts}
  apt=(apt-get -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache"
    -o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)
  # shellcheck disable=SC2016
  address=$("${apt[@]}" indextargets --no-release-info --format '$(REPO_URI)' \
    "Release: $release" 'Component: main' | sed -n 1p)
  [[ -n $address ]] || fail "apt has no source for the main part of Debian $release" \
    "Add one, or install Kokkos and Kokkos Kernels and put them on CMAKE_PREFIX_PATH."
  echo "deb-src $address $release main" >"$work/sources.list"
  apt+=(-o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/parts")
  logged "$work/log" "${apt[@]}" update
  logged "$work/log" env -C "$work" "${apt[@]}" source --download-only trilinos
}

# Kokkos 3.4 is older than CUDA 13, which dropped sm_35 and changed two interfaces.
adapt_to_cuda_13() {
  sed -i 's/^default_arch="sm_35"/default_arch="sm_80"/' "$1/bin/nvcc_wrapper"
  sed -i '0,/^#ifdef KOKKOS_ENABLE_CUDA$/s//#if 0/' "$1/core/src/Cuda/Kokkos_Cuda_Half.hpp"
  sed -i '/cudaMemPrefetchAsync(ptr, bytes, space.cuda_device(),$/{
    i #if CUDART_VERSION >= 13000\
    CUDA_SAFE_CALL(cudaMemPrefetchAsync(ptr, bytes,\
        cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}, 0,\
#else
    a #endif
  }' "$1/core/src/Cuda/Kokkos_CudaSpace.cpp"
}

fetch_kokkos() {
  [[ ! -d $kokkos_source ]] || return 0
  local work=$cache/download
  say "downloading the source of Kokkos and Kokkos Kernels (Debian's trilinos, 166 MB)"
  rm -rf -- "$work"
  download_trilinos "$work"
  mkdir "$work/source"
  tar -xf "$work"/trilinos_*.orig.tar.* -C "$work/source" --no-same-owner --strip-components=2 \
    --wildcards --no-wildcards-match-slash '*/packages/kokkos' '*/packages/kokkos-kernels'
  adapt_to_cuda_13 "$work/source/kokkos"
  mv -- "$work/source" "$kokkos_source"
  rm -rf -- "$work"
}

# The CMake options of a flavour, one a line. For a GPU, choose_gpu must have run.
kokkos_options() {
  printf '%s\n' -DKokkos_ENABLE_SERIAL=ON
  case $1 in
    openmp) printf '%s\n' -DKokkos_ENABLE_OPENMP=ON ;;
    debug) printf '%s\n' -DKokkos_ENABLE_{OPENMP,DEBUG,DEBUG_BOUNDS_CHECK}=ON ;;
    cuda) printf '%s\n' -DKokkos_ENABLE_{CUDA,CUDA_LAMBDA,CUDA_CONSTEXPR}=ON \
      "-DKokkos_ARCH_$gpu_arch=ON" ;;
    hip) printf '%s\n' -DKokkos_ENABLE_HIP=ON "-DKokkos_ARCH_$gpu_arch=ON" ;;
  esac
}

# The options are recorded last, so an interrupted build never counts as done.
has_cached_kokkos() {
  [[ $(cat -- "$cache/kokkos-$1/options" 2>/dev/null) == "$(kokkos_options "$1")" ]]
}

# install_project NAME PREFIX OPTION...
install_project() {
  local build=$2.build/$1 log=$2.build/log
  logged "$log" cmake -S "$kokkos_source/$1" -B "$build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_CXX_STANDARD=17 -DCMAKE_CXX_EXTENSIONS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    "-DCMAKE_INSTALL_PREFIX=$2" -DCMAKE_INSTALL_LIBDIR=lib "${@:3}"
  logged "$log" cmake --build "$build" --target install --parallel "$(job_count)"
}

build_kokkos() {
  local flavour=$1 prefix=$cache/kokkos-$1 options
  if has_cached_kokkos "$flavour"; then return; fi
  fetch_kokkos
  say "building Kokkos and Kokkos Kernels ($flavour) in $prefix; this is done once"
  if [[ $flavour == cuda || $flavour == hip ]]; then
    say "the GPU is $gpu_arch ($gpu_source)"
    say "this is Kokkos 3.4; for speed on a GPU, install 4.5 or later and set Kokkos_ROOT"
  fi
  rm -rf -- "$prefix" "$prefix.build"
  mkdir -p -- "$prefix.build"
  mapfile -t options < <(kokkos_options "$flavour")
  install_project kokkos "$prefix" "${options[@]}"
  install_project kokkos-kernels "$prefix" "-DKokkos_DIR=$prefix/lib/cmake/Kokkos" \
    -DKokkosKernels_{ADD_DEFAULT_ETI,ETI_ONLY,ENABLE_TPL_CUBLAS,ENABLE_TPL_CUSPARSE}=OFF
  rm -rf -- "$prefix.build"
  kokkos_options "$flavour" >"$prefix/options"
}

has_installed_kokkos() {
  local work status=0
  work=$(mktemp -d)
  cmake -S "$root/cmake/probe" -B "$work" -G Ninja "-DOVERWAVE_KOKKOS=$1" &>/dev/null || status=1
  rm -rf -- "$work"
  return "$status"
}

# has_kokkos PRESET FLAVOUR: whether set-up has none to build.
has_kokkos() {
  local in_use
  in_use=$(cached_setting "$1" KokkosKernels_DIR)
  [[ -n ${Kokkos_ROOT:-} || (-d $in_use && $in_use != "$cache"/*) ]] ||
    has_cached_kokkos "$2" || has_installed_kokkos "$2"
}

# ensure_kokkos PRESET FLAVOUR
ensure_kokkos() {
  if has_kokkos "$1" "$2"; then return; fi
  [[ -d $kokkos_source ]] || has_apt || fail "no Kokkos with Kokkos Kernels ($2) was found" \
    "Install both, or load their modules, and put them on CMAKE_PREFIX_PATH."
  locked "$cache/kokkos.lock" build_kokkos "$2"
}

# shellcheck shell=bash disable=SC2154
# Which GPU is present, and whether the Kokkos that set-up builds knows it.

# The flavour, the vendor's name for a GPU, Kokkos' name for it, and the oldest Kokkos to use.
# Set-up builds 3.4. Where that is too old, the baseline is 4.5.
known_gpus='
cuda sm_60 PASCAL60 3.4
cuda sm_61 PASCAL61 3.4
cuda sm_70 VOLTA70 3.4
cuda sm_72 VOLTA72 3.4
cuda sm_75 TURING75 3.4
cuda sm_80 AMPERE80 3.4
cuda sm_86 AMPERE86 3.4
cuda sm_87 AMPERE87 4.7
cuda sm_89 ADA89 4.5
cuda sm_90 HOPPER90 4.5
cuda sm_100 BLACKWELL100 4.6.01
cuda sm_120 BLACKWELL120 4.6.01
hip gfx900 VEGA900 3.4
hip gfx906 VEGA906 3.4
hip gfx908 VEGA908 3.4
hip gfx906 AMD_GFX906 4.5
hip gfx908 AMD_GFX908 4.5
hip gfx90a AMD_GFX90A 4.5
hip gfx90a VEGA90A 4.5
hip gfx940 AMD_GFX940 4.5
hip gfx942 AMD_GFX942 4.5
hip gfx942 AMD_GFX942_APU 4.5
hip gfx1030 AMD_GFX1030 4.5
hip gfx1100 AMD_GFX1100 4.5
hip gfx1103 AMD_GFX1103 4.5'

nvidia_gpus() {
  nvidia-smi --query-gpu=compute_cap --format=csv,noheader |
    sed -n 's/^\([0-9]\+\)\.\([0-9]\)$/sm_\1\2/p'
}

# kernel_amd_gpus FOLDER: the driver writes gfx90a as 90010, and needs no ROCm to do so.
kernel_amd_gpus() {
  awk '$1 == "gfx_target_version" && $2 > 0 {
    printf "gfx%d%x%x\n", $2 / 10000, int($2 / 100) % 100, $2 % 100 }' "$1"/*/properties
}

# The enumerator lists the CPU as gfx000.
amd_gpus() {
  local tool
  for tool in amdgpu-arch rocm_agent_enumerator rocminfo; do
    "$tool" | grep -o '\bgfx[1-9][0-9a-f]\{2,3\}\b' && return
  done
  kernel_amd_gpus /sys/class/kfd/kfd/topology/nodes
}

# present_gpu FLAVOUR: the vendor's name for the first one, or nothing.
present_gpu() {
  if [[ $1 == cuda ]]; then nvidia_gpus; else amd_gpus; fi 2>/dev/null | sed -n 1p || true
}

# choose_gpu FLAVOUR: sets gpu_target, gpu_arch and gpu_needs to a row of the table, and gpu_source
# to the reason for the choice. For a GPU that is not in the table, gpu_needs is empty.
choose_gpu() {
  local name=${OVERWAVE_GPU_ARCH:-} row
  gpu_source="named by OVERWAVE_GPU_ARCH"
  [[ -n $name ]] || { name=$(present_gpu "$1") && gpu_source="found here"; }
  if [[ -z $name ]]; then
    [[ $1 == cuda ]] && name=AMPERE80 || name=VEGA908
    gpu_source="the default, as none was found here"
  fi
  row=$(awk -v flavour="$1" -v name="$name" \
    '$1 == flavour && ($2 == name || $3 == name) { print $2, $3, $4; exit }' <<<"$known_gpus")
  read -r gpu_target gpu_arch gpu_needs <<<"${row:-$name $name}"
}

# refuse_unfit_gpu FLAVOUR: stops unless set-up can build a Kokkos for the chosen GPU.
refuse_unfit_gpu() {
  local targets version="$gpu_needs or later" option=-DKokkos_ARCH_$gpu_arch=ON advice=()
  if [[ $gpu_needs == 3.4 ]]; then
    [[ $1 == cuda ]] && targets=$(nvcc --list-gpu-code 2>/dev/null) || return 0
    grep -qx "$gpu_target" <<<"$targets" ||
      fail "this nvcc cannot compile for the GPU $gpu_arch ($gpu_source)" \
        "Put a CUDA toolkit on PATH whose nvcc --list-gpu-code shows $gpu_target."
    return
  elif [[ -z $gpu_needs ]]; then
    version="in their newest release (4.5 at least)" option="the GPU's Kokkos_ARCH option"
    advice=("If the name is a slip, set OVERWAVE_GPU_ARCH to one of: $(
      awk -v flavour="$1" '$1 == flavour { print $3 }' <<<"$known_gpus" | xargs)")
    [[ -n ${OVERWAVE_GPU_ARCH:-} ]] || advice=()
  fi
  fail "set-up builds Kokkos 3.4, which does not know the GPU $gpu_arch ($gpu_source)" \
    "Install Kokkos and Kokkos Kernels $version, or load their modules." \
    "Build that Kokkos with -DKokkos_ENABLE_${1^^}=ON and $option." \
    "Then delete build/$1 if it exists, and: export Kokkos_ROOT=DIR KokkosKernels_ROOT=DIR" \
    "${advice[@]}"
}

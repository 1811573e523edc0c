# shellcheck shell=bash disable=SC2154
# VTK and h5py, with which a test reads results back. Debian's VTK has no XDMF reader and its
# ParaView is several times the size, so they come from PyPI, into the cache.

has_readers() { python3 -c 'import h5py, vtkmodules.vtkIOXdmf2' 2>/dev/null; }

# VTK asks for Matplotlib, which its readers never use.
install_readers() {
  if has_readers; then return; fi
  python3 -m pip --version &>/dev/null || ensure_packages python3-pip
  say "installing VTK and h5py in $1"
  logged "$1.log" python3 -m pip install --upgrade --target "$1" --no-deps --no-compile \
    --only-binary :all: 'vtk>=9.3,<10' 'h5py>=3,<4' 'numpy>=2,<3'
}

# Without them that one test is skipped, unless OVERWAVE_NEED_READERS is set.
ensure_readers() {
  ensure_packages python3
  if [[ -n ${OVERWAVE_NO_INSTALL:-} ]] || has_readers; then return; fi
  local folder
  folder=$cache/readers-$(python3 -c 'import sys; print(sys.implementation.cache_tag)')
  export PYTHONPATH=$folder${PYTHONPATH:+:$PYTHONPATH}
  locked "$folder.lock" install_readers "$folder" || say "going on without VTK and h5py"
}

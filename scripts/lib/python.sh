# shellcheck shell=bash disable=SC2154
# The environment in which the Python module is built, tested and checked. It is in the cache.

python_environment=$cache/python-module
python_options=()

install_python_environment() {
  [[ ! -f $python_environment/complete ]] || return 0
  ensure_packages python3-dev python3-venv
  say "installing nanobind, NumPy, Matplotlib and pytest in $python_environment"
  logged "$python_environment.log" python3 -m venv --clear "$python_environment"
  logged "$python_environment.log" "$python_environment/bin/pip" install --only-binary :all: \
    'nanobind>=2.4,<3' 'numpy>=2,<3' 'tqdm>=4.60' matplotlib pytest
  touch "$python_environment/complete"
}

# Sets python_options to the CMake options that build the module, or to none if nothing may be
# installed.
ensure_python() {
  [[ -z ${OVERWAVE_NO_INSTALL:-} || -f $python_environment/complete ]] || return 0
  locked "$python_environment.lock" install_python_environment
  # shellcheck disable=SC2034
  python_options=(-DOVERWAVE_PYTHON=ON "-DPython_EXECUTABLE=$python_environment/bin/python")
}

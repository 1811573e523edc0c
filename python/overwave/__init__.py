"""The wave equation in complex 2D and 3D geometry, at high order, on overset grids.

A case is the path of a case file, or a dict with its keys. Nothing is written unless `output`
names a folder.
"""

try:
    from ._core import Error, InputError, RunError
    from ._core import version as __version__
except ImportError as error:
    raise ImportError(
        f"overwave's compiled module does not load: {error}\n"
        "  It needs the libraries that it was built with. On Debian 12: sudo apt-get install "
        "openmpi-bin libhdf5-openmpi-103-1 libassimp5 libcairo2 libfmt9 libgif7 libmuparser2v5 "
        "libparpack2 libsndfile1 libtomlplusplus3 libuchardet0 fonts-dejavu-core"
    ) from error

from ._jobs import OverwaveWarning, helmholtz, load, modes, run, stability
from ._result import Result
from ._simulation import Patch, Simulation

for _error in (Error, InputError, RunError):
    _error.__module__ = __name__

__all__ = [
    "Error",
    "InputError",
    "OverwaveWarning",
    "Patch",
    "Result",
    "RunError",
    "Simulation",
    "__version__",
    "helmholtz",
    "load",
    "modes",
    "run",
    "stability",
]

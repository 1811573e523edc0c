"""Compares the fields of two solution.h5 files."""

import os
import sys
from pathlib import Path
from typing import Any

# scripts/test installs h5py here if Python does not have it. See scripts/lib/readers.sh.
USER_CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
CACHE = Path(os.environ.get("OVERWAVE_CACHE") or USER_CACHE / "overwave")
sys.path.append(str(CACHE / f"readers-{sys.implementation.cache_tag}"))

try:
    import h5py
    import numpy as np
except ImportError as error:
    sys.exit(f"{error}; run scripts/test once, or install h5py")


class Mismatch(Exception):
    """Two files cannot be compared point by point."""


def field(grid: Any, snapshot: int) -> Any:
    """A time-harmonic result has one field, which is complex."""
    if "u_real" in grid:
        return grid["u_real"][()] + 1j * grid["u_imag"][()]
    return grid[f"u/{snapshot}"][()]


def difference(first: Path, second: Path, last_only: bool = False) -> tuple[float, float]:
    """The largest difference at any point of any snapshot, and the second file's largest value."""
    differences, values = [], []
    with h5py.File(first) as ours, h5py.File(second) as theirs:
        times, their_times = (file.get("time", [0.0])[:] for file in (ours, theirs))
        if len(times) != len(their_times) or not np.allclose(times, their_times, 1e-12, 0):
            raise Mismatch("the snapshots are at different times")
        if set(ours["grids"]) != set(theirs["grids"]):
            raise Mismatch("the grids have different names")
        for name, grid in theirs["grids"].items():
            if not np.array_equal(ours["grids"][name]["mask"][()], grid["mask"][()]):
                raise Mismatch(f'the masks of grid "{name}" differ')
            for snapshot in range(len(times) - 1 if last_only else 0, len(times)):
                expected = field(grid, snapshot)
                differences.append(abs(field(ours["grids"][name], snapshot) - expected).max())
                values.append(abs(expected).max())
    # Unlike Python's max, this one keeps a NaN.
    return float(np.max(differences)), float(np.max(values))

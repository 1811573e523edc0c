"""The part of materials.py that runs in Devito's environment: TASK JSON-ARGUMENTS.

The problem is that of dense-box.toml. Its pulse never reaches a wall, so a Fourier method on the
periodic box gives the reference.
"""

import json
import math
import sys
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from devito import Buffer, Eq, Function, Grid, Operator, TimeFunction, configuration
from devito_side import pulse, stored

Array = Any
WIDTH, END, MODES, FASTEST = 0.05, 0.25, 64, 1.2


def medium(side: int, nodes: int, shift: tuple[float, ...] = (0, 0, 0)) -> tuple[Array, Array]:
    """The modulus and the inverse density. The last axis is x."""
    z, y, x = np.ix_(*(2 * np.pi * (np.arange(nodes) + by) / side for by in shift))
    density = np.exp(0.5 * np.cos(x) * np.sin(z)) + 0 * y
    return density * (1 + 0.2 * np.sin(x) * np.cos(y)) ** 2, 1 / density


@cache
def reference() -> Array:
    """The Fourier coefficients at the end, by Chebyshev's series for cos(t sqrt(-L))."""
    modulus, lightness = medium(MODES, MODES)
    k = 2j * np.pi * np.fft.rfftfreq(MODES, 1 / MODES)

    def slope(u: Array, axis: int) -> Array:
        return np.fft.irfft(np.fft.rfft(u.swapaxes(axis, 2)) * k).swapaxes(axis, 2)

    largest = 3.3 * (FASTEST * np.pi * MODES) ** 2

    def scaled(u: Array) -> Array:
        return -u - 2 / largest * modulus * sum(slope(lightness * slope(u, n), n) for n in range(3))

    series = np.polynomial.chebyshev.chebinterpolate(
        lambda s: np.cos(END * np.sqrt((s + 1) * largest / 2)), 80
    )
    before = pulse(3, MODES, WIDTH)[:MODES, :MODES, :MODES]
    now, total = scaled(before), series[0] * before
    for weight in series[1:]:
        total = total + weight * now
        before, now = now, 2 * scaled(now) - before
    return np.fft.fftn(total) / MODES**3


def error_of(field: Array) -> float:
    places = np.linspace(0, 1, len(field))
    waves = np.exp(2j * np.pi * np.outer(np.fft.fftfreq(MODES, 1 / MODES), places))
    exact = reference()
    for _ in range(3):
        exact = np.tensordot(exact, waves, (0, 0))
    return float(np.abs(field - exact.real).max())


def stored_errors(files: list[str]) -> list[float]:
    return [error_of(stored(file)) for file in files]


def moved(function: Any, axis: Any, by: int) -> Any:
    return function.subs({axis: axis + by * axis.spacing})


def run(side: int, steps: int, repeats: int = 1) -> dict[str, float]:
    """Devito's self-adjoint scheme: staggered differences of order 8, and order 2 in time."""
    configuration["autotuning"] = "aggressive" if repeats > 1 else "off"
    grid = Grid(shape=(side + 1,) * 3, extent=(1.0,) * 3, dtype=np.float64)
    u = TimeFunction(name="u", grid=grid, time_order=2, space_order=8, save=Buffer(2))
    modulus = Function(name="k", grid=grid, space_order=8)
    modulus.data[:] = medium(side, side + 1)[0] * (END / steps) ** 2
    weights = list(enumerate((1225 / 1024, -245 / 3072, 49 / 5120, -5 / 7168)))
    fluxes, change = [], 0
    for n, axis in enumerate(grid.dimensions):
        lightness, flux = (Function(name=f"{name}{n}", grid=grid, space_order=8) for name in "bq")
        lightness.data[:] = side**2 * medium(side, side + 1, tuple(0.5 * np.eye(3)[n]))[1]
        rise = sum(w * (moved(u, axis, m + 1) - moved(u, axis, -m)) for m, w in weights)
        fluxes.append(Eq(flux, lightness * rise, implicit_dims=grid.time_dim))
        change += sum(w * (moved(flux, axis, m) - moved(flux, axis, -m - 1)) for m, w in weights)
    operator = Operator([*fluxes, Eq(u.forward, 2 * u - u.backward + modulus * change)])
    u.data[0] = u.data[1] = start = pulse(3, side, WIDTH)
    operator.apply(time_m=0, time_M=0, autotune=False)
    before, seconds = (start + u.data[1]) / 2, math.inf
    for _ in range(repeats):
        u.data[0], u.data[1] = start, before
        summary = operator.apply(time_m=0, time_M=steps - 1)
        seconds = min(seconds, sum(section.time for section in summary.values()))
    error = error_of(np.array(u.data[steps % 2]))
    return {"side": side, "steps": steps, "seconds": seconds, "error": error}


def cheapest(error: float, repeats: int) -> dict[str, float]:
    """Tries grids and steps in the order of their cost."""
    trials = product(range(56, 137, 8), (round(56 * 1.3**n) for n in range(8)))
    for side, steps in sorted(trials, key=lambda trial: trial[0] ** 3 * trial[1]):
        if steps > 2.3 * FASTEST * END * side and run(side, steps)["error"] <= error:
            return run(side, steps, max(2, repeats))
    raise ValueError(f"no trial reaches the error {error}")


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](**json.loads(sys.argv[2]))))

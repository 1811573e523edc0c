"""The part of against_devito.py that runs in Devito's environment: TASK JSON-ARGUMENTS.

The problem is a Gaussian pulse, at rest in the middle of the unit box. It never reaches a wall, so
Devito has no boundary to set, and a Fourier series gives the exact solution.
"""

import json
import math
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

import h5py
import numpy as np
from devito import Buffer, Eq, Grid, Operator, TimeFunction, configuration

Array = Any


def weights(order: int) -> list[float]:
    """Of the centred second difference, from the middle outwards."""
    half = order // 2
    sides = [
        -2 * (-1) ** m * math.comb(order, half + m) / (math.comb(order, half) * m * m)
        for m in range(1, half + 1)
    ]
    return [-2 * sum(sides), *sides]


def pulse(axes: int, side: int, width: float) -> Array:
    line = np.exp(-(((np.arange(side + 1) / side - 0.5) / width) ** 2))
    return reduce(np.multiply.outer, [line] * axes)


def summed(axes: int, side: int, along: Callable[[Array], Array]) -> Array:
    """The sum over the axes of a function of the wave number, laid out as `rfftn` does."""
    full, half = (2 * np.pi * side * lay(side) for lay in (np.fft.fftfreq, np.fft.rfftfreq))
    return reduce(np.add.outer, [along(full)] * (axes - 1) + [along(half)])


def filtered(axes: int, side: int, width: float, factor: Array) -> Array:
    start = pulse(axes, side, width)[(slice(side),) * axes]
    return np.fft.irfftn(np.fft.rfftn(start) * factor, start.shape, range(axes))


def error_of(field: Array, width: float, end: float) -> float:
    axes, side = field.ndim, field.shape[0] - 1
    exact = filtered(axes, side, width, np.cos(end * np.sqrt(summed(axes, side, np.square))))
    return float(np.abs(field[(slice(side),) * axes] - exact).max())


def cheapest(
    axes: int, width: float, end: float, error: float, space_order: int, time_order: int
) -> tuple[int, int]:
    """The cells a side and the steps with the least product that meet the error, by the symbol."""
    modes = 2 * round(1.5 / width)
    exact = np.cos(end * np.sqrt(summed(axes, modes, np.square)))

    def symbol(order: int, side: int) -> Array:
        terms = list(enumerate(weights(order)))
        return -(side**2) * summed(
            axes, modes, lambda k: sum((2 - (m == 0)) * w * np.cos(m * k / side) for m, w in terms)
        )

    def meets(side: int, steps: int) -> bool:
        squared = (end / steps) ** 2 * symbol(space_order, side)
        if time_order == 4:
            squared -= ((end / steps) ** 2 * symbol(space_order // 2, side)) ** 2 / 12
        stepped = np.cos(2 * steps * np.arcsin(np.sqrt(np.abs(squared)) / 2))
        return bool(np.abs(filtered(axes, modes, width, stepped - exact)).max() <= error)

    stiffness = 1 if time_order == 4 else sum(weights(space_order)[1::2])
    best = (math.inf, 0, 0)
    side = 2 * round(1 / width)
    while (least := math.ceil(end * side * math.sqrt(axes * stiffness) / 0.9)) * side**axes < best[
        0
    ]:
        for steps in (round(least * 1.1**n) for n in range(32)):
            if steps * side**axes < best[0] and meets(side, steps):
                best = (steps * side**axes, side, steps)
        side += 2 * math.ceil(0.025 * side)
    return best[1:]


def run(
    change: Callable[[Any], Any], start: Array, order: int, steps: int, repeats: int
) -> tuple[Array, float]:
    """Steps U' = 2 U - U_ + change(U) in place. Gives the field, and the least time of the loop
    alone, without compiling and tuning."""
    configuration["autotuning"] = "aggressive"
    grid = Grid(shape=start.shape, extent=(1.0,) * start.ndim, dtype=np.float64)
    u = TimeFunction(name="u", grid=grid, time_order=2, space_order=order, save=Buffer(2))
    operator = Operator([Eq(u.forward, 2 * u - u.backward + change(u))], opt="advanced")
    # From rest, the level before the first is the mean of it and a step from two equal levels.
    u.data[0] = u.data[1] = start
    operator.apply(time_m=0, time_M=0, autotune=False)
    before = (start + u.data[1]) / 2
    seconds = math.inf
    for _ in range(repeats):
        u.data[0], u.data[1] = start, before
        summary = operator.apply(time_m=0, time_M=steps - 1)
        seconds = min(seconds, sum(section.time for section in summary.values()))
    return np.array(u.data[steps % 2]), seconds


def difference(u: Any, order: int, along: Callable[[Any], Any] = lambda value: value) -> Any:
    """The undivided Laplacian of along(u)."""
    return sum(
        weights(order)[abs(m)] * along(u.subs({axis: axis + m * axis.spacing}))
        for axis in u.grid.dimensions
        for m in range(-order // 2, order // 2 + 1)
    )


def stored(file: str) -> Array:
    with h5py.File(file) as results:
        return results["grids/background/u/1"][...]


def same_scheme(
    axes: int, side: int, steps: int, end: float, width: float, file: str
) -> dict[str, float]:
    square = (side * end / steps) ** 2

    def change(u: Any) -> Any:
        twice = difference(u, 2, lambda moved: difference(moved, 2))
        return (square * difference(u, 4) + square**2 / 12 * twice).expand()

    field, seconds = run(change, pulse(axes, side, width), 4, steps, repeats=1)
    return {"seconds": seconds, "difference": float(np.abs(field - stored(file)).max())}


def usual_scheme(
    axes: int, width: float, end: float, side: int, steps: int, order: int, repeats: int
) -> dict[str, float]:
    start = pulse(axes, side, width)
    # Devito's own `laplace` rounds its weights, which adds an error on fine grids.
    square = (side * end / steps) ** 2
    field, seconds = run(lambda u: square * difference(u, order), start, order, steps, repeats)
    return {"seconds": seconds, "error": error_of(field, width, end)}


def stored_error(axes: int, width: float, end: float, file: str) -> float:
    field = stored(file)
    assert field.ndim == axes
    return error_of(field, width, end)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](**json.loads(sys.argv[2]))))

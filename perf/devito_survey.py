"""The job of survey.toml in Devito's environment, and its exact traces: TASK JSON-ARGUMENTS.

Where the speed is proportional to the height above a plane, the Green's function is that of
C. L. Pekeris, J. Acoust. Soc. Am. 18 (1946).
"""

import json
import math
import sys
import tomllib
from dataclasses import asdict, dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from devito import Buffer, Eq, Function, Grid, Operator, SparseTimeFunction, TimeFunction
from devito_side import difference

Array = Any
JOB = tomllib.loads(Path(__file__).with_name("survey.toml").read_text())
SLOPE = 0.3  # of the speed, as in that file
END = JOB["time"]["end"]
SOURCE = np.array(JOB["source"][0]["position"])
RECEIVERS = np.array([each["position"] for each in JOB["receiver"]])


def wavelet(times: Array) -> Array:
    squares = (np.pi * (JOB["source"][0]["frequency"] * times - 1.5)) ** 2
    return (1 - 2 * squares) * np.exp(-squares)


def exact_traces(times: Array) -> Array:
    """By time and receiver, as a Fourier series whose period is far longer than the run."""
    period, count = 8, 2048
    strengths = np.fft.rfft(wavelet(period / count * np.arange(count)))[1:, None] * 2 / count
    omega = 2 * np.pi / period * np.arange(1, len(strengths) + 1)[:, None]
    source_height, heights = SOURCE[2] + 1 / SLOPE, RECEIVERS[:, 2] + 1 / SLOPE
    near = np.linalg.norm(RECEIVERS - SOURCE, axis=1)
    far = np.sqrt(near**2 + 4 * source_height * heights)  # from the source's image in the plane
    phases = np.sqrt((omega / SLOPE) ** 2 - 0.25) * np.log((far + near) / (far - near))
    sizes = np.sqrt(source_height * heights) / (
        2 * np.pi * near * far * (SLOPE * source_height) ** 2
    )
    return (np.exp(1j * np.outer(times, omega)) @ (strengths * sizes * np.exp(-1j * phases))).real


def error_of(times: Array, traces: Array) -> float:
    """The largest of any trace, over its own peak."""
    exact = exact_traces(times)
    return float(np.nan_to_num(abs(traces - exact).max(0) / abs(exact).max(0), nan=np.inf).max())


def stored_error(file: str) -> float:
    rows = np.loadtxt(file, delimiter=",", skiprows=1)
    return error_of(rows[:, 0], rows[:, 1:])


@dataclass(frozen=True)
class Setting:
    order: int
    time_order: int
    cells: int
    layer: int  # the cells of the sponge
    damping: float  # at its far end, times its width
    steps: int

    def side(self) -> int:
        return self.cells + 1 + 2 * self.layer

    def work(self) -> int:
        return self.side() ** 3 * self.steps


def arrays_of(setting: Setting) -> dict[str, Any]:
    h, dt, side = 1 / setting.cells, END / setting.steps, setting.side()
    line = h * (np.arange(side) - setting.layer)
    # Places are counted in cells, so that one operator serves every grid.
    grid = Grid((side,) * 3, (side - 1.0,) * 3, dtype=np.float32)
    u = TimeFunction(name="u", grid=grid, time_order=2, space_order=setting.order, save=Buffer(2))
    square, kept = (Function(name=name, grid=grid, space_order=4) for name in ("square", "kept"))
    square.data[:] = (dt / h * (1 + SLOPE * line)) ** 2
    width = setting.layer * h
    ramp = setting.damping / width * ((line - line.clip(0, 1)) / width) ** 2
    kept.data[:] = 1 / (1 + dt / 2 * (ramp[:, None, None] + ramp[:, None] + ramp))
    points = {"grid": grid, "nt": setting.steps + 1, "interpolation": "sinc", "r": 4}
    source, heard = (
        SparseTimeFunction(name=name, npoint=len(at), coordinates=(at - line[0]) / h, **points)
        for name, at in (("source", SOURCE[None]), ("heard", RECEIVERS))
    )
    source.data[:, 0] = wavelet(dt * np.arange(setting.steps + 1)) * dt**2 / h**3
    once = Function(name="once", grid=grid, space_order=4)
    return {each.name: each for each in (u, square, kept, source, heard, once)}


@cache
def operator_of(order: int, time_order: int) -> Any:
    """The step is in place and has no division. At order 4 in time it is overwave's own."""
    u, square, kept, source, heard, once = arrays_of(
        Setting(order, time_order, 48, 16, 1, 1)
    ).values()
    equations, change = [], difference(u, order)
    if time_order == 4:
        equations.append(Eq(once, square * difference(u, 4) / 12))
        change += difference(once, 4)
    step = u.backward + kept * (2 * (u - u.backward) + square * change)
    equations += [Eq(u.forward, step), source.inject(u.forward, source), heard.interpolate(u)]
    return Operator(equations, opt="advanced")


def run(repeats: int, tune: bool = True, **numbers: Any) -> dict[str, float]:
    """The error, and the least time of the loop alone, with Devito's own blocks and tuned ones."""
    setting = Setting(**numbers)
    operator, arrays = operator_of(setting.order, setting.time_order), arrays_of(setting)
    if setting.time_order == 2:
        del arrays["once"]
    seconds = math.inf
    for autotune in [False, "aggressive"][: 1 + tune] * repeats:
        arrays["u"].data[:] = 0
        summary = operator.apply(time_m=0, time_M=setting.steps, autotune=autotune, **arrays)
        seconds = min(seconds, sum(section.time for section in summary.values()))
    times = END / setting.steps * np.arange(setting.steps + 1)
    return {"seconds": seconds, "error": error_of(times, np.array(arrays["heard"].data))}


def cheapest(error: float, **start: Any) -> dict[str, Any]:
    """Descends from a setting that meets the error, until no neighbour with less work does."""

    @cache
    def error_at(setting: Setting) -> float:
        return run(1, tune=False, **asdict(setting))["error"]

    def tuned(setting: Setting) -> Setting:
        for factor in (1.1, 1 / 1.1):
            while error_at(setting) > error:
                other = replace(setting, damping=round(setting.damping * factor, 1))
                if error_at(other) > 0.97 * error_at(setting):
                    break
                setting = other
        return setting

    best = Setting(**start)
    while True:
        near = [
            replace(best, cells=best.cells + c, layer=best.layer + m, steps=round(best.steps * s))
            for c, m, s in product((-2, 0, 2), (-1, 0, 1), (0.92, 1, 1.08))
        ]
        cheaper = sorted((each for each in near if each.work() < best.work()), key=Setting.work)
        found = next((each for each in map(tuned, cheaper) if error_at(each) <= error), None)
        if found is None:
            return asdict(best)
        best = found


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](**json.loads(sys.argv[2]))))

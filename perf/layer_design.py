#!/usr/bin/env python3
"""Prints the table of stretches in src/discrete/layer_stretches.cpp. It needs NumPy and SciPy.

Lengths are in cells, and the speed is 1. A wave exp(p t) that decays across a plain cell as
exp(-gamma) comes back from the layer with the factor prod ((1 - s t) / (1 + s t))^2 over its cells,
where t = tanh(gamma / 2) and s = kappa + sigma / (alpha + p). The design minimises the largest such
factor over all directions and all periods of 8 cells or more, evanescent waves included.
"""

from typing import Any

import numpy as np
from scipy.optimize import minimize

Array = Any
MOST_CELLS = 12
SHORTEST_PERIOD = 8
SOURCE_DISTANCE = 4


def horizon_of(cells: int) -> int:
    """Waves count for as long as they take to travel this far. A cell doubles it at equal echo."""
    return int(250 * 2 ** max(cells - 10, 0))


def waves(horizon: float) -> tuple[Array, Array]:
    """Samples of p and t, which are densest round grazing incidence."""
    omega = np.r_[0, np.geomspace(1 / horizon, 2 * np.pi / SHORTEST_PERIOD, 22)][:, None]
    apart = np.geomspace(0.3 / horizon, 1, 22)
    along = np.hstack([omega * (1 - apart), omega + apart, omega + 1 + apart[-3:]])
    p = np.broadcast_to(1 / horizon + 1j * omega, along.shape)
    across = p**2 + along**2
    return p.ravel(), np.sqrt(across / (4 + across)).ravel()


def design(cells: int) -> tuple[Array, float]:
    """The rows kappa, sigma and alpha, with the mildest cell first, and their largest factor."""
    horizon = horizon_of(cells)
    p, t = waves(horizon)
    on_the_way = SOURCE_DISTANCE * np.log(abs((1 - t) / (1 + t)))

    def soft_maximum(logs: Array, sharpness: float) -> tuple[float, Array]:
        kappa, sigma, alpha = np.exp(logs).reshape(3, cells, 1)
        pole = sigma / (alpha + p)
        st = (kappa + pole) * t
        echo = on_the_way + 2 * np.log(abs((1 - st) / (1 + st))).sum(0)
        weight = np.exp(sharpness * (echo - echo.max()))
        by_s = -4 * t / (1 - st**2) * weight / weight.sum()
        slopes = [by_s * kappa, by_s * pole, -by_s * pole * alpha / (alpha + p)]
        return echo.max() + np.log(weight.sum()) / sharpness, np.real(slopes).sum(2).ravel()

    sigma = np.geomspace(1.5, 10, cells)
    logs = np.log(np.r_[np.geomspace(1, 30, cells), sigma, sigma**2 / horizon])
    limits = [(0, 7)] * cells + [(-5, 6)] * cells + [(np.log(0.2 / horizon), 0)] * cells
    for sharpness in (1, 4, 16, 64):
        found = minimize(
            soft_maximum, logs, sharpness, "L-BFGS-B", True, bounds=limits, options={"maxiter": 500}
        )
        logs = found.x
    rows = np.array([float(f"{value:.3g}") for value in np.exp(logs)]).reshape(3, cells)
    largest = np.exp(soft_maximum(np.log(rows).ravel(), 1e4)[0])
    return rows[:, np.argsort(rows[0] + 4 * rows[1])], float(largest)


if __name__ == "__main__":
    for count in range(1, MOST_CELLS + 1):
        stretches, factor = design(count)
        print(f"// At most {factor:.1e} comes back, for a horizon of {horizon_of(count)} cells.")
        listed = ", ".join("{{{:g}, {:g}, {:g}}}".format(*cell) for cell in stretches.T)
        print(f"{{{listed}}},")

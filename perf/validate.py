#!/usr/bin/env python3
"""Reruns the paper's cases and the long stability runs of docs/validation.md."""

import csv
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import log2

from measure import Bench, main, report, shipped

# Maximum errors recorded by the authors' code, CgWave, by case, stepping and order.
PLANE = {  # at j = 4 and 8
    ("disk", "implicit", 2): (4.47e-3, 8.63e-4),
    ("disk", "implicit", 4): (3.67e-5, 1.67e-6),
    ("disk", "spie", 2): (2.95e-3, 6.48e-4),
    ("disk", "spie", 4): (2.57e-5, 1.56e-6),
    ("disk-neumann", "implicit", 2): (3.12e-3, 7.62e-4),
    ("disk-neumann", "implicit", 4): (1.36e-5, 8.72e-7),
    ("cylinder", "implicit", 2): (1.95e-4, 4.94e-5),
    ("cylinder", "implicit", 4): (5.40e-7, 3.81e-8),
    ("cylinder", "spie", 2): (2.32e-4, 5.93e-5),
    ("cylinder", "spie", 4): (6.27e-7, 4.62e-8),
}
SOLID = {  # at j = 2, 4 and 8
    ("pipe", "implicit", 2): (8.03e-2, 1.88e-2, 4.31e-3),
    ("pipe", "implicit", 4): (7.11e-3, 2.80e-4, 1.57e-5),
    ("pipe", "spie", 2): (6.32e-2, 1.40e-2, 3.11e-3),
    ("pipe", "spie", 4): (5.70e-3, 2.00e-4, 1.00e-5),
    ("sphere", "implicit", 2): (7.84e-3, 1.77e-3, 4.17e-4),
    ("sphere", "implicit", 4): (7.31e-5, 4.57e-6, 2.71e-7),
    ("sphere", "spie", 2): (5.23e-3, 1.16e-3, 2.74e-4),
    ("sphere", "spie", 4): (3.99e-5, 3.30e-6, 2.09e-7),
}

# The least share of the full upwinding at which the paper finds every 1D grid stable, by
# stepping, order and corrections. Its three other rows differ from ours: see docs/stability.md.
LINE = {
    ("explicit", 2, 1): 0.3,
    ("explicit", 4, 1): 0.5,
    ("implicit", 2, 4): 0.1,
    ("SPIE", 2, 1): 0.8,
}
STABLE = 1 + 1e-8


def compare(bench: Bench, run: tuple[str, str, int], theirs: tuple[float, ...]) -> bool:
    name, stepping, order = run
    levels, grid, most = ((2, 4, 8), "shell", 2.0) if run in SOLID else ((4, 8), "ring", 1.5)
    settings = [f"scheme.stepping={stepping}", f"scheme.order={order}"]
    settings.append(f"grid.{grid}.stepping=implicit")
    if stepping == "implicit" or name == "pipe":
        settings.append("time.dt=0.04/j")
    ours = [bench.solve(shipped(name), *settings, f"j={j}")["max_error"] for j in levels]
    rates = [log2(coarse / fine) for coarse, fine in pairwise(ours)]
    errors = ", ".join(f"{a:.2e} ({a / b:.2f})" for a, b in zip(ours, theirs))
    return report(
        f"{name}, {stepping}, order {order}: {errors}; rate {', '.join(f'{r:.2f}' for r in rates)}",
        all(a <= most * b for a, b in zip(ours, theirs)) and min(rates) >= order - 0.4,
    )


def check_plane(bench: Bench) -> Iterator[bool]:
    return (compare(bench, run, theirs) for run, theirs in PLANE.items())


def check_solid(bench: Bench) -> Iterator[bool]:
    return (compare(bench, run, theirs) for run, theirs in SOLID.items())


def decays(bench: Bench, name: str, *settings: str) -> bool:
    """The energy, averaged over each fifth of the run, must fall from one to the next."""
    run = bench.solve(shipped(name), *settings)
    size = len(run["energies"]) // 5
    fifths = [sum(run["energies"][n * size : (n + 1) * size]) for n in range(5)]
    return report(
        f"{name} {' '.join(settings)}: {run['steps']:,} steps to t = {run['time']:g} leave "
        f"{run['energy_final'] / run['energy_initial']:.1e} of the energy",
        all(later < earlier for earlier, later in pairwise(fifths)),
    )


def check_disk(bench: Bench) -> Iterator[bool]:
    yield decays(bench, "disk-random", "grid.ring.stepping=implicit")
    for cfl in (10, 5, 1):
        yield decays(bench, "disk-random-implicit", f"time.cfl={cfl}")


def check_holes(bench: Bench) -> Iterator[bool]:
    for radius in (0.01, 0.001, 0.0001):
        for wall in ("dirichlet", "neumann"):
            settings = (f"radius={radius}", f"grid.hole.boundary.inner={wall}")
            yield decays(bench, "small-hole-random", *settings)


def check_sphere(bench: Bench) -> Iterator[bool]:
    yield decays(bench, "sphere-random")


def study(bench: Bench, name: str, table: str) -> list[dict[str, str]]:
    with bench.folder(name) as folder:
        print(bench.launch(1, "overwave", "stability", "--study", name, "-o", folder), flush=True)
        return list(csv.DictReader((folder / table).read_text().splitlines()))


def check_theorems(bench: Bench) -> Iterator[bool]:
    promised = [row for row in study(bench, "von-neumann", "regions.csv") if row["promised"] == "1"]
    yield report(
        f"von Neumann: all {len(promised):,} points inside the theorems' regions are stable",
        all(float(row["amplification"]) <= STABLE for row in promised),
    )


def check_line(bench: Bench) -> Iterator[bool]:
    unstable = Counter(
        (row["scheme"], int(row["order"]), int(row["corrections"]), float(row["gamma"]))
        for row in study(bench, "overset-1d", "grids.csv")
        if float(row["amplification"]) > STABLE
    )
    for (name, order, corrections), least in LINE.items():
        left = max(unstable[name, order, corrections, n / 10] for n in range(round(10 * least), 11))
        yield report(
            f"1D {name}, order {order}, {corrections} corrections: at most {left} of 101 grids are "
            f"unstable from gamma = {least}, where the paper has none",
            left == 0,
        )


if __name__ == "__main__":
    main(
        __doc__,
        {
            "von-neumann": check_theorems,
            "overset-1d": check_line,
            "errors-2d": check_plane,
            "errors-3d": check_solid,
            "random-disk": check_disk,
            "random-holes": check_holes,
            "random-sphere": check_sphere,
        },
    )

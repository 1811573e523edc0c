#!/usr/bin/env python3
"""Reruns the paper's cases and analyses, and the other studies of docs/validation.md."""

import csv
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import log2
from pathlib import Path
from tempfile import TemporaryDirectory

from manual import Table, scientific, two_digits
from measure import ROOT, Bench, main, report, shipped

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
# What the paper reports of each scheme, in words.
LINE_IN_PAPER = {
    ("explicit", 2, 1): "about 60, then 25, and none from 0.3",
    ("explicit", 4, 1): "none from 0.5",
    ("implicit", 2, 4): "none from 0.1",
    ("implicit", 4, 5): "none from 0.1",
    ("SPIE", 2, 1): "none from 0.8",
    ("SPIE", 2, 2): "none from 0.3",
    ("SPIE", 4, 1): "some at 1",
    ("SPIE", 4, 2): "none from 0.6",
}
GAMMAS = (0, 0.1, 0.3, 0.5, 0.6, 0.8, 1)
STABLE = 1 + 1e-8

EXPLICIT = "scheme.stepping=explicit"
# By case and j: the authors' errors under SPIE and explicit steps, or their max |u|.
STIFF = {
    ("small-hole", 4): "2.9e-3 and 1.4e-3",
    ("small-hole", 8): "1.5e-4 and 4.5e-5",
    ("holes-aligned", 16): "0.88",
    ("holes-offset", 16): "",
    ("knife-edge", 64): "1.19",
}

RUN = ("case", "stepping", "order")
PLANE_TABLE = Table("validation.md", "errors-2d", RUN, ("j = 4", "j = 8", "rate"))
SOLID_TABLE = Table("validation.md", "errors-3d", RUN, ("j = 2", "j = 4", "rate"))
STIFF_TABLE = Table(
    "validation.md",
    "stiff",
    ("case", "j", "measure"),
    ("SPIE", "explicit", "the authors'", "the fields differ by", "ratio of the steps"),
)
HOLE_TABLE = Table(
    "validation.md", "long-waves", ("k", "j"), ("SPIE", "SPIE with α₂ = 1/12", "explicit")
)
WALL_TABLE = Table("validation.md", "wall-data", ("walls",), ("j = 4", "j = 8", "rate"))
DECAY_TABLE = Table("validation.md", "random", ("case", "run"), ("end", "steps", "energy left"))
SINGLE_TABLE = Table(
    "performance.md", "single", ("case", "stepping", "j"), ("steps", "double", "single")
)
LINE_TABLE = Table(
    "stability.md",
    "overset-1d",
    ("scheme", "order", "corrections"),
    (*(f"γ = {gamma}" for gamma in GAMMAS), "the paper"),
)


def compare(bench: Bench, run: tuple[str, str, int], theirs: tuple[float, ...]) -> bool:
    name, stepping, order = run
    levels, grid, most = ((2, 4, 8), "shell", 2.0) if run in SOLID else ((4, 8), "ring", 1.5)
    settings = [f"scheme.stepping={stepping}", f"scheme.order={order}"]
    settings.append(f"grid.{grid}.stepping=implicit")
    if stepping == "implicit" or name == "pipe":
        settings.append("time.dt=0.04/j")
    ours = [bench.solve(shipped(name), *settings, f"j={j}")["max_error"] for j in levels]
    rates = [log2(coarse / fine) for coarse, fine in pairwise(ours)]
    errors = [f"{scientific(a, 2)} ({a / b:.2f})" for a, b in zip(ours, theirs)]
    slopes = ", ".join(f"{rate:.2f}" for rate in rates)
    table = SOLID_TABLE if run in SOLID else PLANE_TABLE
    bench.record(
        table, name, stepping.replace("spie", "SPIE"), order, *errors[:2], f"{rates[0]:.2f}"
    )
    return report(
        f"{name}, {stepping}, order {order}: {', '.join(errors)}; rate {slopes}",
        all(a <= most * b for a, b in zip(ours, theirs)) and min(rates) >= order - 0.4,
    )


def check_plane(bench: Bench) -> Iterator[bool]:
    return (compare(bench, run, theirs) for run, theirs in PLANE.items())


def check_solid(bench: Bench) -> Iterator[bool]:
    return (compare(bench, run, theirs) for run, theirs in SOLID.items())


def check_stiff(bench: Bench) -> Iterator[bool]:
    """SPIE must be about as accurate as the explicit steps that it replaces."""
    from fields import difference  # The other checks do without h5py.

    for (name, j), authors in STIFF.items():
        with TemporaryDirectory() as folder:
            first, second = Path(folder, "spie"), Path(folder, "explicit")
            settings = (f"j={j}", "output.snapshots=1")
            runs = spie, plain = (
                bench.solve_into(first, shipped(name), *settings),
                bench.solve_into(second, shipped(name), *settings, EXPLICIT),
            )
            gap, _ = difference(first / "solution.h5", second / "solution.h5", last_only=True)
        if "max_error" in spie:
            measure, met = "error", spie["max_error"] <= 1.5 * plain["max_error"]
            figures = [*(scientific(run["max_error"]) for run in runs), authors, ""]
        else:
            measure, met = "peak", gap <= 0.01 * plain["max_abs"]
            figures = [*(f"{run['max_abs']:.4f}" for run in runs), authors, scientific(gap)]
        bench.record(STIFF_TABLE, name, j, measure, *figures, two_digits(spie["dt"] / plain["dt"]))
        yield report(
            f"{name}, j = {j}: {measure} {figures[0]} under SPIE and {figures[1]} explicitly; "
            f"the fields differ by {gap:.1e}",
            met,
        )


def check_long_waves(bench: Bench) -> Iterator[bool]:
    """With alpha2 = 1/12, SPIE must be about as accurate as explicit steps on any wave."""
    for k, j in ((2, 4), (2, 8), (10, 4)):
        settings = ("time.end=1", f"k={k}", f"j={j}")
        errors = [
            bench.solve(shipped("small-hole"), *settings, *way)["max_error"]
            for way in ((), ("scheme.alpha2=1/12",), (EXPLICIT,))
        ]
        cells = [scientific(error) for error in errors]
        bench.record(HOLE_TABLE, k, j, *cells)
        yield report(
            f"small-hole, k = {k}, j = {j}: error {cells[0]} under SPIE, {cells[1]} with "
            f"alpha2 = 1/12, and {cells[2]} explicitly",
            errors[1] <= 1.5 * errors[2],
        )


def check_wall_data(bench: Bench) -> Iterator[bool]:
    for wall, weights in (("dirichlet", ""), ("neumann", ""), ("robin", ", a=2, b=0.7")):
        setting = f"boundary.wall={{type='{wall}', value='exact'{weights}}}"
        case = ROOT / "perf/wall-data.toml"
        run = bench.solve(case, setting, command="converge", flags=("--levels", "4,8"))
        errors, rate = [scientific(error) for error in run["errors"]], run["rates"][0]
        bench.record(WALL_TABLE, wall.title(), *errors, f"{rate:.1f}")
        yield report(f"{wall}: errors {', '.join(errors)}; rate {rate:.2f}", rate >= 3.6)


def check_single(bench: Bench) -> Iterator[bool]:
    for name, stepping, j in (
        ("disk", "explicit", 4),
        ("disk", "explicit", 16),
        ("small-hole", "SPIE", 4),
        ("small-hole", "explicit", 4),
    ):
        settings = (f"j={j}", f"scheme.stepping={stepping}")
        runs = double, single = [
            bench.solve(shipped(name), *settings, f"scheme.precision={precision}")
            for precision in ("double", "single")
        ]
        errors = [scientific(run["max_error"]) for run in runs]
        bench.record(SINGLE_TABLE, name, stepping, j, f"{double['steps']:,}", *errors)
        yield report(
            f"{name}, {stepping}, j = {j}: error {errors[0]} in double precision and {errors[1]} "
            "in single, at most 1e-7 more for each step",
            single["max_error"] <= double["max_error"] + 1e-7 * double["steps"],
        )


def decays(bench: Bench, name: str, label: str, *settings: str) -> bool:
    """The energy, averaged over each fifth of the run, must fall from one to the next."""
    run = bench.solve(shipped(name), *settings)
    size = len(run["energies"]) // 5
    fifths = [sum(run["energies"][n * size : (n + 1) * size]) for n in range(5)]
    end, steps = f"{run['time']:,.0f}", f"{run['steps']:,}"
    left = scientific(run["energy_final"] / run["energy_initial"])
    bench.record(DECAY_TABLE, name, label, end, steps, left)
    return report(
        f"{name}, {label}: {steps} steps to t = {end} leave {left} of the energy",
        all(later < earlier for earlier, later in pairwise(fifths)),
    )


def check_disk(bench: Bench) -> Iterator[bool]:
    yield decays(bench, "disk-random", "SPIE", "grid.ring.stepping=implicit")
    for cfl in (10, 5, 1):
        yield decays(bench, "disk-random-implicit", f"CFL {cfl}", f"time.cfl={cfl}")


def check_holes(bench: Bench) -> Iterator[bool]:
    for radius in (0.01, 0.001, 0.0001):
        for wall in ("dirichlet", "neumann"):
            settings = (f"radius={radius}", f"grid.hole.boundary.inner={wall}")
            yield decays(bench, "small-hole-random", f"radius {radius}, {wall.title()}", *settings)


def check_sphere(bench: Bench) -> Iterator[bool]:
    yield decays(bench, "sphere-random", "explicit")


def study(bench: Bench, name: str, table: str) -> list[dict[str, str]]:
    with bench.folder(name) as folder:
        print(bench.launch("stability", "--study", name, "-o", folder), flush=True)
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
    for scheme, paper in LINE_IN_PAPER.items():
        bench.record(LINE_TABLE, *scheme, *(unstable[*scheme, gamma] for gamma in GAMMAS), paper)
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
            "stiff": check_stiff,
            "long-waves": check_long_waves,
            "wall-data": check_wall_data,
            "single": check_single,
            "random-disk": check_disk,
            "random-holes": check_holes,
            "random-sphere": check_sphere,
        },
    )

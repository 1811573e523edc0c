#!/usr/bin/env python3
"""Measures time-harmonic fields against exact ones, for docs/helmholtz.md."""

import cmath
import csv
import math
from collections.abc import Iterator
from pathlib import Path

from manual import Table, scientific
from measure import ROOT, Bench, Summary, main, report

CASES = ROOT / "tests/app/cases"
K = 2 * math.pi

TABLE = Table(
    "helmholtz.md",
    "errors",
    ("case", "points a wavelength"),
    ("iterations", "error", "far field's error"),
)


def hankel(order: int, x: float) -> complex:
    """Of the first kind, by Sommerfeld's integral along a path of fast decay."""
    step = 1e-3
    total = 0j
    for s in (step * n for n in range(-6000, 6001)):
        w = complex(s, math.pi / 2 + math.pi / 2 * math.tanh(s))
        total += cmath.exp(x * cmath.sinh(w) - order * w) * complex(
            1, math.pi / 2 / math.cosh(s) ** 2
        )
    return total * step / (math.pi * 1j)


def solve(bench: Bench, name: str, table: str, *settings: str) -> tuple[Summary, list[list[float]]]:
    """Also returns the numbers in one of the tables that the command writes."""
    with bench.folder(name) as folder:
        keeper = Bench(bench.program, keep=folder)
        summary = keeper.solve(CASES / f"{name}.toml", *settings, command="helmholtz")
        with max(
            Path(folder).glob(f"*/{table}"), key=lambda file: file.stat().st_mtime
        ).open() as file:
            rows = list(csv.DictReader(file))
    return summary, [[float(cell) for key, cell in row.items() if key != "name"] for row in rows]


def gaussian(bench: Bench) -> Iterator[bool]:
    """At receivers along a diagonal, from six deviations off the source to the corner."""
    line = "receiver=[{from=[0.6, 0.4], to=[2, 2], count=25}]"
    for points, stepping in ((15, "spie"), (30, "spie"), (60, "spie"), (30, "implicit")):
        settings = (f"n={points}", f"scheme.stepping={stepping}", line)
        run, rows = solve(bench, "gaussian", "amplitudes.csv", *settings)
        strength = 0.25j * math.exp(-((0.1 * K) ** 2) / 2)
        error = max(
            abs(
                complex(real, imag) / (strength * hankel(0, K * math.hypot(x - 0.11, y + 0.07))) - 1
            )
            for x, y, _, real, imag, _ in rows
        )
        label = "Gaussian source" + (", implicit steps" if stepping == "implicit" else "")
        bench.record(TABLE, label, points, run["iterations"], scientific(error), "")
        yield report(
            f"{points} points a wavelength, {run['planned_steps']} steps a period: "
            f"{run['iterations']} iterations, residual {run['residual']:.1e}, "
            f"error {error:.1e}, under 3e-3 from 30 points",
            points < 30 or error < 3e-3,
        )


def cylinder(bench: Bench) -> Iterator[bool]:
    terms = [(1 if n == 0 else 2) * (h := hankel(n, K / 2)).real / h for n in range(12)]

    def pattern(degrees: float) -> complex:
        total = sum(term * math.cos(n * math.radians(degrees)) for n, term in enumerate(terms))
        return -cmath.rect(1 / math.pi, -math.pi / 4) * total

    counts = []
    for points in (20, 40, 80):
        run, rows = solve(bench, "cylinder", "far_field.csv", f"n={points}")
        far = max(abs(complex(*row[-3:-1]) - pattern(row[0])) for row in rows) / abs(pattern(0))
        counts.append(run["iterations"])
        errors = map(scientific, (run["max_error"], far))
        bench.record(TABLE, "cylinder", points, run["iterations"], *errors)
        yield report(
            f"{points} points a wavelength: error {run['max_error']:.1e}, far field {far:.1e}, "
            f"{counts[-1]} iterations, at most one more than on the coarsest",
            counts[-1] <= counts[0] + 1 and max(far, run["max_error"]) < 3e-3,
        )


def others(bench: Bench) -> Iterator[bool]:
    for name, levels in (("room", (20, 40, 80)), ("sphere", (10,))):
        for points in levels:
            run = bench.solve(CASES / f"{name}.toml", f"n={points}", command="helmholtz")
            resolution = round(2 * math.pi / run["omega"] * points)
            error = scientific(run["max_error"])
            bench.record(TABLE, name, resolution, run["iterations"], error, "")
            yield report(
                f"{name}, n = {points}: error {run['max_error']:.1e}, "
                f"{run['iterations']} iterations",
                run["max_error"] < 1e-2,
            )


if __name__ == "__main__":
    main(__doc__, {"gaussian": gaussian, "cylinder": cylinder, "others": others})

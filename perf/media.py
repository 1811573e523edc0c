#!/usr/bin/env python3
"""Measures absorbing sides, point sources, varying media and receivers, for docs/media.md."""

import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from manual import Table, scientific
from measure import ROOT, Bench, Summary, main, report

CASES = ROOT / "tests/time/cases"
VARYING = (
    "domain.wave_speed=0.8 + 0.1 * max(-1, min(1, y)) + 0.1 * max(-1, min(1, x))^2",
    "time.dt=0.0125",
)
# The case, the half width of a box from whose walls nothing returns in time, and other settings.
OPEN_BOXES = {
    "80² cells": ("open-square", 4.2, ()),
    "80² cells, the source 4 cells from a corner": ("open-square", 4.2, ("x0=0.9", "y0=-0.93")),
    "80² cells, at order 2": ("open-square", 4.2, ("scheme.order=2",)),
    "80² cells, at order 8": ("open-square", 4.2, ("scheme.order=8",)),
    "80² cells, a speed that varies along the sides": ("open-square", 4.2, VARYING),
    "160² cells": ("open-square", 4.2, ("j=8",)),
    "20³ cells": ("open-cube", 1.9, ()),
    "20³ cells, at order 8": ("open-cube", 1.9, ("scheme.order=8",)),
    "40³ cells": ("open-cube", 1.9, ("domain.spacing=0.025",)),
}
MOST_ECHO = 5e-6
SUPERGRID = "grid.box.boundary={type = 'absorbing', layer = 'supergrid'}"

ECHO_TABLE = Table("media.md", "echoes", ("box",), ("PML", "supergrid"))
DECAYS = ((2, "double", 1), (4, "double", 4), (4, "single", 1), (8, "double", 1), (8, "single", 1))
DECAY_TABLE = Table(
    "media.md", "decay", ("order", "precision"), ("from step 10,000", "from 40,000", "from 90,000")
)
SOURCE_TABLE = Table(
    "media.md", "source", ("points a wavelength", "distance in wavelengths"), ("error", "rate")
)
MEDIUM_TABLE = Table("media.md", "manufactured", ("walls",), ("j = 2", "4", "8", "16", "last rate"))


def case(name: str) -> Path:
    return CASES / f"{name}.toml"


def largest_difference(run: Summary, other: Summary) -> float:
    """Between the traces of two runs, over the peak of the same receiver."""
    pairs = zip(run["traces"][1:], other["traces"][1:], strict=True)
    return float(
        max(
            max(abs(a - b) for a, b in zip(ours, theirs, strict=True)) / max(map(abs, theirs))
            for ours, theirs in pairs
        )
    )


def echoes(bench: Bench) -> Iterator[bool]:
    """Against a box so large that nothing comes back from its walls."""
    for label, (name, large, settings) in OPEN_BOXES.items():
        walls = (f"half={large}", "grid.box.boundary=dirichlet")
        reference = bench.solve(case(name), *settings, *walls)
        found = {
            ranks: largest_difference(bench.solve(case(name), *settings, ranks=ranks), reference)
            for ranks in (1, 4)
        }
        thick = largest_difference(bench.solve(case(name), *settings, SUPERGRID), reference)
        bench.record(ECHO_TABLE, label, scientific(max(found.values())), scientific(thick))
        for ranks, echo in found.items():
            text = f"{label}, {ranks} ranks: echo {echo:.1e}, under {MOST_ECHO}"
            yield report(text, echo < MOST_ECHO)
        print(f"  {thick:.1e} with supergrid layers")


def decay(bench: Bench) -> Iterator[bool]:
    """Random data round an implicit hole, with four absorbing sides."""
    for order, precision, ranks in DECAYS:
        scheme = f"scheme={{order = {order}, precision = '{precision}'}}"
        run = bench.solve(case("open-random"), "steps=100000", scheme, ranks=ranks)
        energies = run["energies"]
        tenth = len(energies) // 10
        peaks = [max(energies[n * tenth : (n + 1) * tenth]) / energies[0] for n in range(10)]
        bench.record(DECAY_TABLE, order, precision, *(scientific(peaks[n], 0) for n in (1, 4, 9)))
        yield report(
            f"order {order}, {precision}, {ranks} ranks: the largest energy in each tenth of "
            f"{run['steps']} steps is {' '.join(f'{peak:.1e}' for peak in peaks)} of the first, and "
            f"max |u| ends at {run['max_abs']:.1e}; falling, or under 1e-14",
            all(later < max(earlier, 1e-14) for earlier, later in pairwise(peaks)),
        )


def source_error(bench: Bench, receivers: list[list[float]], *settings: str) -> float:
    """Of the spherical wave from a Ricker wavelet of peak frequency 1, over its peak."""
    tables = ", ".join(f"{{position = {place}}}" for place in receivers)
    times, *traces = bench.solve(case("point-source"), f"receiver=[{tables}]", *settings)["traces"]
    worst = 0.0
    for place, trace in zip(receivers, traces, strict=True):
        r = math.dist(place, (0.013, -0.027, 0.031))
        squares = ((math.pi * (t - r - 1.5)) ** 2 for t in times)
        exact = ((1 - 2 * a) * math.exp(-a) for a in squares)
        worst = max(worst, *(abs(4 * math.pi * r * u - e) for u, e in zip(trace, exact)))
    return worst


def point_source(bench: Bench) -> Iterator[bool]:
    near = [[0.612, 0.017, -0.023], [-0.431, 0.468, 0.052], [0.337, -0.384, 0.409]]
    coarse, fine = (source_error(bench, near, f"points={points}") for points in (10, 20))
    rate = math.log2(coarse / fine)
    bench.record(SOURCE_TABLE, 10, 1.5, scientific(coarse), "")
    bench.record(SOURCE_TABLE, 20, 1.5, scientific(fine), f"{rate:.2f}")
    yield report(f"10 points a wavelength: error {coarse:.2e}, under 5e-3", coarse < 5e-3)
    yield report(f"20 points: error {fine:.2e}, rate {rate:.2f}, at least 3.7", rate >= 3.7)
    long_box = ("grid.box.min=[-0.6, -0.6, -0.6]", "grid.box.max=[4.2, 0.6, 0.6]")
    far = source_error(
        bench, [[4.011, 0.017, -0.023]], *long_box, "grid.box.boundary=absorbing", "time.end=6.6"
    )
    bench.record(SOURCE_TABLE, 10, 10, scientific(far), "")
    yield report(f"10 points, 10 wavelengths away: error {far:.2e}, under 5e-3", far < 5e-3)


def manufactured(bench: Bench) -> Iterator[bool]:
    for wall in ("dirichlet", "neumann"):
        settings = (f"boundary.wall.type={wall}",)
        run = bench.solve(
            case("forced-medium"), *settings, command="converge", flags=("--levels", "2,4,8,16")
        )
        cells = map(scientific, run["errors"])
        bench.record(MEDIUM_TABLE, wall.title(), *cells, f"{run['rates'][-1]:.2f}")
        errors = " ".join(f"{error:.2e}" for error in run["errors"])
        rates = " ".join(f"{rate:.2f}" for rate in run["rates"])
        yield report(
            f"{wall}: errors {errors}, rates {rates}, 3.7 at last", run["rates"][-1] >= 3.7
        )


if __name__ == "__main__":
    main(
        __doc__,
        {"echoes": echoes, "decay": decay, "source": point_source, "manufactured": manufactured},
    )

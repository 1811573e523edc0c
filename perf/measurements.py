#!/usr/bin/env python3
"""Measures spectra, transducers and modes against outside values, for docs/validation.md."""

import cmath
import csv
import math
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from manual import Table, scientific
from measure import EMPTY_BOX, ROOT, Bench, main, report, shipped

CASES = ROOT / "tests/app/cases/measure"
TABLE = Table("validation.md", "measurements", ("case",), ("measured", "target"))
BOWL = (
    (
        "source=[{shape='bowl', position=[0.00013, 0.0001, -0.0002], direction=[1, 0, 0], "
        "diameter=0.064, curvature_radius=0.064, "
        "signal='sin(2 * pi * 5e5 * (t - 6e-6)) * exp(-((t - 6e-6) / 1.6e-6)^2)'}]"
    ),
    "half=0.033",
    "length=0.068",
)
# From O'Neil's and Rayleigh's formulas, for a drive of 60 kPa: the peak in kPa, and its place in mm.
FOCI = {
    "piston in water": ((), 0.04, 120.0, 32.58),
    "piston, 1 dB/cm": (("domain.attenuation=100",), 0.04, 83.68, 28.87),
    "bowl in water": (BOWL, 0.068, 1094.4, 61.93),
    "bowl, 1 dB/cm": ((*BOWL, "domain.attenuation=100"), 0.068, 539.3, 60.66),
}
# Of -Laplacian, from Trefethen and Betcke (2006) and Driscoll (1997).
ELL, DRUMS = 9.6397238440219, 2.537943999798
DRUM_OUTLINES = (
    [[-1, -1], [1, -1], [1, -3], [3, -1], [3, 1], [-1, 1], [-1, 3], [-3, 1]],
    [[1, 1], [-1, 1], [-1, 3], [-3, 3], [-3, 1], [1, -3], [1, -1], [3, -1]],
)


def figure(bench: Bench, name: str, measured: str, target: str, met: bool) -> bool:
    bench.record(TABLE, name, measured, target)
    return report(f"{name}: {measured}, for {target}", met)


def column(
    bench: Bench, case: Path, settings: tuple[str, ...], file: str, name: str
) -> list[float]:
    with TemporaryDirectory() as folder:
        options = [
            f"--set={each}" for each in (*settings, "output.snapshots=0", "output.pictures=false")
        ]
        bench.launch("run", case, "-q", "-o", folder, *options, threads=2)
        with Path(folder, file).open() as table:
            return [float(row[name]) for row in csv.DictReader(table)]


def echo(frequency: float, rigid: bool) -> float:
    """|F| of the sphere, backwards, by its series."""
    k = 2 * math.pi * frequency / 1477.3
    x = 0.01 * k
    before, hankel = cmath.exp(1j * x) / x, -1j * cmath.exp(1j * x) / x
    total = 0j
    for n in range(round(x) + 8):
        part = before - (n + 1) / x * hankel if rigid else hankel
        total += (-1) ** n * (2 * n + 1) * part.real / part
        before, hankel = hankel, (2 * n + 1) / x * hankel - before
    return abs(total) / k


def spheres(bench: Bench) -> Iterator[bool]:
    for name, wall in (("rigid", "neumann"), ("soft", "dirichlet")):
        settings = (f"body.sphere.boundary={wall}",)
        levels = column(bench, CASES / "sphere.toml", settings, "target_strength.csv", "ts")
        exact = [20 * math.log10(echo(12e3 + 2e3 * n, name == "rigid")) for n in range(45)]
        worst = max(abs(a - b) for a, b in zip(levels, exact, strict=True))
        yield figure(
            bench, f"{name} sphere, 12 to 100 kHz", f"{worst:.3f} dB", "0.1 dB", worst <= 0.1
        )


def transducers(bench: Bench) -> Iterator[bool]:
    for name, (settings, length, pressure, place) in FOCI.items():
        gains = column(bench, CASES / "piston.toml", settings, "spectra.csv", "abs")
        n = gains.index(max(gains))
        peak, at = 60 * gains[n], 1000 * length - 20 + 0.1 * n
        met = abs(peak / pressure - 1) <= 0.01 and abs(at - place) <= 0.3
        target = f"{pressure} kPa at {place} mm, to 1% and 0.3 mm"
        yield figure(bench, name, f"{peak:.1f} kPa at {at:.1f} mm", target, met)


def bessel(order: int, x: float) -> float:
    return sum(math.cos(order * t - x * math.sin(t)) for t in (math.pi * n / 32 for n in range(64)))


def disk_frequencies() -> list[float]:
    zeros = []
    for order in range(9):
        for low in (order + 0.5 * n for n in range(1, 26)):
            high = low + 0.5
            if bessel(order, low) * bessel(order, high) > 0:
                continue
            for _ in range(40):
                middle = (low + high) / 2
                same = bessel(order, low) * bessel(order, middle) > 0
                low, high = (middle, high) if same else (low, middle)
            zeros += [low] * (2 if order else 1)
    return sorted(zeros)[:20]


def modes(bench: Bench) -> Iterator[bool]:
    def omegas(case: Path, count: int, *settings: str) -> list[float]:
        run = bench.solve(case, *settings, command="modes", flags=("--count", str(count)))
        return [mode["omega"] for mode in run["modes"]]

    pairs = zip(omegas(shipped("disk"), 20, "j=8"), disk_frequencies(), strict=True)
    worst = max(abs(found / exact - 1) for found, exact in pairs)
    yield figure(bench, "the disk's first 20 frequencies", scientific(worst), "1e-5", worst <= 1e-5)
    extruded = (
        "grid=[{name='box', type='box', min=[-1, -1, 0], max=[1, 1, 1], boundary='dirichlet'}]",
        "body=[{name='b', shape='box', size=[2, 2, 3], center=[1, 1, 0.5], boundary='dirichlet'}]",
    )
    rooms: dict[str, tuple[tuple[str, ...], float]] = {
        "the L": (("domain.spacing=0.02",), ELL),
        "the extruded L": (extruded, ELL + math.pi**2),
    }
    for name, points in zip(("the first drum", "the second drum"), DRUM_OUTLINES):
        box = ("grid.box.min=[-3.21, -3.21]", "grid.box.max=[3.23, 3.23]", "domain.spacing=0.02")
        rooms[name] = ((*box, f"body.room.points={points}"), DRUMS)
    for name, (settings, exact) in rooms.items():
        error = abs(omegas(CASES / "ell.toml", 1, *settings)[0] ** 2 / exact - 1)
        yield figure(
            bench, f"the lowest eigenvalue of {name}", scientific(error), "1e-3", error <= 1e-3
        )


def costs(bench: Bench) -> Iterator[bool]:
    plain, swept = bench.quickest(ROOT / "cases/jobs/crystal.toml", ("output.frequencies=[]",), ())
    ratio = swept["seconds"]["total"] / plain["seconds"]["total"]
    yield figure(
        bench, "the crystal's 55 frequencies, over a plain run", f"{ratio:.2f}", "1.2", ratio <= 1.2
    )
    plain, peaked = bench.quickest(EMPTY_BOX[3], ("n=200",), ("n=200", "output.peak=true"))
    ratio = (peaked["seconds"]["stepping"] + peaked["seconds"]["sums"]) / plain["seconds"][
        "stepping"
    ]
    yield figure(
        bench, "a 3D step with `peak`, over a plain one", f"{ratio:.2f}", "1.33", ratio <= 4 / 3
    )


if __name__ == "__main__":
    main(__doc__, {"spheres": spheres, "transducers": transducers, "modes": modes, "costs": costs})

#!/usr/bin/env python3
"""Measures the accuracy, stability and cost of bodies that are cut out of boxes."""

import cmath
import csv
import math
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from manual import Table, scientific, two_digits
from measure import EMPTY_BOX, ROOT, Bench, Summary, main, report, step_seconds
from meshes import spheroid, write_lathed
from random_scenes import random_scene

CASES = ROOT / "tests/bodies/cases"
ORDERS = Table(
    "bodies.md", "body-orders", ("shape", "wall"), ("spacings", "largest errors", "rate")
)
FIGURES = Table("bodies.md", "body-figures", ("figure",), ("measured", "target"))
# Nothing was tuned on this seed.
SCENE_SEED = 5309
# Of Jech et al. (2015), in dB, by the wall and by the degrees from end-on.
TARGET_STRENGTHS = {
    "neumann": {90: -30.07, 60: -49.96},
    "dirichlet": {90: -28.62, 60: -46.95},
}


def figure(bench: Bench, name: str, measured: str, target: str, met: bool) -> bool:
    bench.record(FIGURES, name, measured, target)
    return report(f"{name}: {measured}, against {target}", met)


def orders(bench: Bench) -> Iterator[bool]:
    for wall in ("dirichlet", "neumann"):
        room = f"body.room.boundary={wall}"
        for shape, case, coarsest, levels, settings in (
            ("disk", "disk", 0.1, (1, 2, 4, 8), (room, f"exact.wall={wall}")),
            (
                "turned square",
                "square",
                0.1,
                (1, 2, 4, 8),
                (room, f"phase={wall == 'neumann':d} * pi / 2"),
            ),
            ("sphere", "ball", 0.2, (1, 2, 4), (room, f"exact.wall={wall}")),
            (
                "room and pillar, with data",
                "driven",
                0.1,
                (2, 4, 8, 16),
                (f"boundary.wall.type={wall}",),
            ),
        ):
            errors = [
                bench.solve(CASES / f"{case}.toml", f"j={j}", *settings)["max_error"]
                for j in levels
            ]
            rate = math.log(errors[0] / errors[-1]) / math.log(levels[-1] / levels[0])
            listed = ", ".join(map(scientific, errors))
            bench.record(
                ORDERS,
                shape,
                wall.title(),
                f"{coarsest / levels[0]} to {coarsest / levels[-1]}",
                listed,
                f"{rate:.1f}",
            )
            yield report(f"{shape}, {wall}: {listed}, at the rate {rate:.2f}", rate > 2.95)


def spectrum(run: Summary, frequency: float) -> complex:
    times, trace = run["traces"][:2]
    return complex(
        run["dt"] * sum(u * cmath.exp(2j * math.pi * frequency * t) for t, u in zip(times, trace))
    )


def frequencies(bench: Bench) -> Iterator[bool]:
    """The error in a mode's frequency is the drift of its phase from one window to the next."""
    omega, window = 2.5 * math.pi, 8.0

    def error(wall: str, j: int) -> float:
        run = bench.solve(
            CASES / "square.toml",
            f"j={j}",
            f"body.room.boundary={wall}",
            f"phase={wall == 'neumann':d} * pi / 2",
            f"time.end={2 * window}",
            "receiver=[{name = 'ear', position = [0.21, 0.34]}]",
        )
        halves = [0j, 0j]
        for t, u in zip(*run["traces"][:2]):
            weight = math.sin(math.pi * t / window) ** 4
            halves[t > window] += u * weight * cmath.exp(-1j * omega * t)
        return abs(cmath.phase(halves[1] / halves[0])) / (omega * window)

    for wall in ("dirichlet", "neumann"):
        coarse, fine = error(wall, 1), error(wall, 8)
        rate = math.log(coarse / fine) / math.log(8)
        name = f"a frequency of the turned square, at spacings 0.1 and 0.0125, {wall.title()}"
        measured = f"off by {scientific(coarse)} and {scientific(fine)}: rate {rate:.1f}"
        yield figure(bench, name, measured, "rate 4", rate > 3.95)


def cost(run: Summary, empty: Summary) -> float:
    return float(
        sum(run["seconds"][part] for part in ("setup", "stepping"))
        / sum(empty["seconds"][part] for part in ("setup", "stepping"))
    )


def amplitudes(bench: Bench, case: Path, *settings: str) -> tuple[Summary, list[complex]]:
    with tempfile.TemporaryDirectory() as folder:
        run = bench.solve_into(
            Path(folder), case, "output.snapshots=0", *settings, command="helmholtz"
        )
        with Path(folder, "amplitudes.csv").open() as file:
            return run, [
                complex(float(row["real"]), float(row["imag"])) for row in csv.DictReader(file)
            ]


def small_features(bench: Bench) -> Iterator[bool]:
    """The first two values are from finite elements."""
    case = CASES / "resonator.toml"
    ringing = bench.solve(case, "time.end=0.3")
    dip = min((225 + n / 10 for n in range(350)), key=lambda f: abs(spectrum(ringing, f)))
    yield figure(
        bench,
        "the resonator's dip",
        f"{dip:.1f} Hz",
        "241.2 Hz, to 1%",
        abs(dip / 241.2 - 1) < 0.01,
    )
    costs = [cost(bench.solve(case), bench.solve(case, "body=[]"))]

    slit, duct = bench.solve(CASES / "slit.toml"), bench.solve(CASES / "slit.toml", "body=[]")
    share = abs(spectrum(slit, 400) / spectrum(duct, 400))
    yield figure(
        bench,
        "the slit's transmission at 400 Hz",
        f"{share:.4f}",
        "0.353, to 2%",
        abs(share / 0.353 - 1) < 0.02,
    )
    costs.append(cost(slit, duct))

    case = CASES / "rod-by-wall.toml"
    rod, field = amplitudes(bench, case)
    _, image = amplitudes(bench, CASES / "two-rods.toml", "h=0.0025")
    error = max(abs(a - b) for a, b in zip(field, image)) / max(map(abs, image))
    yield figure(
        bench,
        "a rod by a wall, from two rods on cells 4 times finer",
        f"{error:.2%}",
        "1%",
        error < 0.01,
    )
    # Without a body WaveHoltz would have nothing to solve, so a source keeps it at work.
    costs.append(
        cost(
            rod,
            amplitudes(
                bench, case, "body=[]", "source=[{position = [0, 0.1], omega = '2 * pi * 1000'}]"
            )[0],
        )
    )
    yield figure(
        bench,
        "the times of these three, over those without the body",
        ", ".join(map(two_digits, costs)),
        "20",
        max(costs) <= 20,
    )


def target_strengths(bench: Bench) -> Iterator[bool]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_lathed(folder / "spheroid.stl", spheroid(0.07, 0.01), 200, 96)
        for wall, published in TARGET_STRENGTHS.items():
            for angle, value in published.items():
                settings = (
                    f"angle={angle}",
                    f"body.spheroid.boundary={wall}",
                    f"body.spheroid.file={folder}/spheroid.stl",
                )
                results = folder / f"{wall}{angle}"
                bench.solve_into(
                    results, ROOT / "perf/spheroid.toml", *settings, command="helmholtz"
                )
                with (results / "far_field.csv").open() as file:
                    (echo,) = (
                        row
                        for row in csv.DictReader(file)
                        if (float(row["theta"]), float(row["phi"])) == (angle + 180, 90)
                    )
                strength, limit = 20 * math.log10(float(echo["abs"])), 0.1 if angle == 90 else 0.3
                yield figure(
                    bench,
                    f"the spheroid's target strength at {angle}°, {wall.title()}",
                    f"{strength:.2f} dB",
                    f"{value} dB, to {limit}",
                    abs(strength - value) <= limit,
                )


def scenes(bench: Bench) -> Iterator[bool]:
    def verdict(number: int) -> str:
        with tempfile.TemporaryDirectory() as folder:
            case = Path(folder, "scene.toml")
            case.write_text(random_scene(f"{SCENE_SEED} {number}", 3 if number % 10 == 0 else 2))
            try:
                steps = "2000" if number % 10 == 0 else "20000"
                found = bench.solve(case, command="stability", flags=("--steps", steps))
            except subprocess.CalledProcessError:
                found = {"symmetric": False, "verdict": "refused"}
        if found["verdict"] in ("refused", "unstable"):
            print(f"scene {number} is {found['verdict']}", flush=True)
        return "proved" if found["symmetric"] else str(found["verdict"])

    counts = Counter(ThreadPoolExecutor(2).map(verdict, range(1000)))
    listed = ", ".join(
        f"{counts[each]} {each}"
        for each in ("proved", "stable", "undecided", "unstable", "refused")
    )
    yield figure(
        bench,
        "1,000 random scenes, 100 of them in 3D",
        listed,
        "none unstable or refused",
        counts["unstable"] + counts["refused"] == 0,
    )


def rigid_ball(shape: str) -> str:
    return f"body=[{{name = 'ball', {shape}, center = [0.5, 0.5, 0.5], boundary = 'neumann'}}]"


def speed(bench: Bench) -> Iterator[bool]:
    box = (EMPTY_BOX[3], "n=200")
    step = step_seconds(bench.solve(*box))
    setups = []
    with tempfile.TemporaryDirectory() as folder:
        for radius, along in ((0.15, 250), (0.15, 500), (0.3, 500)):
            write_lathed(Path(folder, "ball.stl"), spheroid(radius, radius), along, 2 * along + 3)
            ball = rigid_ball(f"file = '{folder}/ball.stl'")
            setups.append(bench.solve(*box, ball, "time.end=1e-3")["seconds"]["setup"] / step)
    yield figure(
        bench,
        "set-up in 200³ cells, in steps of the empty box: a sphere 60 cells across with "
        "0.25 and 1 million triangles, and one 120 across with 1 million",
        ", ".join(f"{count:,.0f}" for count in setups),
        "2,000",
        setups[-1] <= 2000,
    )

    cut = rigid_ball("shape = 'ellipsoid', radii = [0.15, 0.15, 0.15]")
    fitted = (
        "grid=[{name = 'box', type = 'box', min = [0, 0, 0], max = [1, 1, 1], "
        "boundary = 'dirichlet'}, {name = 'shell', type = 'sphere', center = [0.5, 0.5, 0.5], "
        "radius = [0.15, 0.18], boundary = {inner = 'neumann'}}]"
    )
    runs = [bench.solve(*box, setting) for setting in (cut, fitted)]
    ratio = step_seconds(runs[0]) / step_seconds(runs[1])
    yield figure(
        bench,
        "a step with a sphere 60 cells across in 200³, over that with a fitted shell",
        two_digits(ratio),
        "2",
        ratio <= 2,
    )


if __name__ == "__main__":
    main(
        __doc__,
        {
            "orders": orders,
            "frequencies": frequencies,
            "features": small_features,
            "spheroid": target_strengths,
            "scenes": scenes,
            "speed": speed,
        },
    )

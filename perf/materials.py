#!/usr/bin/env python3
"""Measures the figures of docs/materials.md."""

import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from subprocess import CalledProcessError
from tempfile import TemporaryDirectory

from against_devito import ask
from manual import Table, scientific, two_digits
from measure import ROOT, Bench, main, report, step_seconds

DENSE_BOX = ROOT / "perf/dense-box.toml"
RACE_ERROR = 1e-4
SCENES = 60
# The density and the speed over those of the medium around.
MATERIALS = ((1 / 830, 0.23), (830, 4.3), (6500, 17), (1.9, 1.9), (0.92, 0.97))
WALLS = (
    "'dirichlet'",
    "'neumann'",
    "{type='impedance', impedance=0.1}",
    "{type='impedance', impedance=30}",
    "{type='impedance', absorption={frequencies=[0.5, 1, 2, 4], values=[0.1, 0.4, 0.9, 0.5]}}",
)

STEP_TABLE = Table("materials.md", "step", ("what varies",), ("time of a step", "target"))
RACE_TABLE = Table("materials.md", "race", ("program",), ("cells", "steps", "error", "time"))


def steps(bench: Bench) -> Iterator[bool]:
    size = ("n=256", "time.end=0.06")
    loss = ("domain.attenuation=1 + x", "domain.attenuation_frequency=10")
    constant = (*size, "domain.wave_speed=1.2", "domain.density=1")
    plain, *others = bench.quickest(DENSE_BOX, constant, size, size + loss)
    for name, run, most in zip(("speed and density", "speed, density and loss"), others, (3, 5)):
        ratio = step_seconds(run) / step_seconds(plain)
        bench.record(STEP_TABLE, name, f"{ratio:.1f}", most)
        yield report(f"{name}: {ratio:.2f} constant steps, at most {most}", ratio <= most)


def race(bench: Bench) -> Iterator[bool]:
    sides = range(56, 105, 8)
    with TemporaryDirectory() as folder:
        files = []
        for side in sides:
            results = Path(folder, str(side))
            bench.solve_into(
                results, DENSE_BOX, f"n={side}", "scheme.order=8", "output.snapshots=1"
            )
            files.append(str(results / "solution.h5"))
        errors = ask("stored_errors", script="devito_density.py", files=files)
    side, error = next(pair for pair in zip(sides, errors) if pair[1] <= RACE_ERROR)
    (run,) = bench.quickest(DENSE_BOX, (f"n={side}", "scheme.order=8"))
    ours = {"side": side, "error": error, **run, "seconds": run["seconds"]["stepping"]}
    theirs = ask("cheapest", script="devito_density.py", error=RACE_ERROR, repeats=bench.repeats)
    for name, row in (("overwave", ours), ("Devito", theirs)):
        cells = (scientific(row["error"]), f"{two_digits(row['seconds'])} s")
        bench.record(RACE_TABLE, name, row["side"], row["steps"], *cells)
    ratio = ours["seconds"] / theirs["seconds"]
    yield report(f"our time over Devito's is {ratio:.2f}, at most 1", ratio <= 1)


def scene(draw: random.Random) -> list[str]:
    """A box with a jump, and perhaps a loss and a body."""
    density, speed = draw.choice(MATERIALS)
    a, b, c = (f"({draw.uniform(-0.8, 0.8):.3f})" for _ in range(3))
    where = draw.choice((f"x + {a} * y > {b}", f"(x - {a})^2 + (y - {b})^2 < 0.1 + {c}^2"))
    sides = ", ".join(
        f"{axis}{end}={draw.choice(WALLS)}" for axis in "xy" for end in ("min", "max")
    )
    settings = [
        f"grid=[{{name='box', type='box', min=[-1, -1], max=[1, 1], boundary={{{sides}}}}}]",
        f"domain.density={where} ? {density} : 1",
        f"domain.wave_speed={where} ? {speed} : 1",
        f"scheme.order={draw.choice((4, 4, 8))}",
        "j=1.5",
    ]
    if draw.random() < 0.5:
        loss = f"domain.attenuation={where} ? {0.5 / speed} : 0"
        settings += [loss, "domain.attenuation_frequency=2"]
    if draw.random() < 0.5:
        shape = f"shape='ellipsoid', radii=[0.4, 0.2], rotate={draw.uniform(0, 180):.1f}"
        settings.append(f"body=[{{name='b', {shape}, boundary={draw.choice(WALLS)}}}]")
    return settings


def sweep(bench: Bench) -> Iterator[bool]:
    verdicts: Counter[str] = Counter()
    for seed in range(SCENES):
        settings = scene(random.Random(seed))
        case, flags = ROOT / "tests/media/cases/smooth.toml", ("--steps", "5000")
        try:
            found = bench.solve(case, *settings, command="stability", flags=flags)
        except CalledProcessError:
            found = {"verdict": "refused"}
        verdicts[found["verdict"]] += 1
        if found["verdict"] == "unstable":
            print(f"scene {seed} grows by {found['amplification'] - 1:.1e} a step: {settings}")
    yield report(f"of {SCENES} scenes: {dict(verdicts)}", verdicts["unstable"] == 0)


if __name__ == "__main__":
    main(__doc__, {"steps": steps, "race": race, "sweep": sweep})

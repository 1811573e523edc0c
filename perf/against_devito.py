#!/usr/bin/env python3
"""Compares speed with Devito, which is installed from PyPI into build/devito on the first run."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from manual import Table, scientific, two_digits
from measure import EMPTY_BOX, ROOT, Bench, Summary, main, report, step_seconds

PACKAGES = ("devito==4.8.23", "h5py")
SIDES = {2: 4096, 3: 256}
WIDTH = 0.05
MOST_DIFFERENCE = 1e-11
# By dimension: the pulse's width, the end, before which no wall is reached, and the error.
RACES = {2: (0.01, 0.4, 1e-5), 3: (0.04, 0.3, 1e-4)}

SAME_TABLE = Table(
    "performance.md", "same-scheme", ("box",), ("1 thread", "2 threads", "the fields differ by")
)
RACE_TABLE = Table(
    "performance.md",
    "fixed-error",
    ("dimension", "error"),
    ("overwave", "Devito, order 4 in space", "Devito, order 8 in space"),
)


@cache
def interpreter() -> Path:
    folder = Path(os.environ.get("OVERWAVE_DEVITO", ROOT / "build/devito"))
    python = folder / "bin/python"
    if not (folder / "complete").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
        (folder / "complete").touch()
    return python


def ask(task: str, threads: int = 1, **arguments: Any) -> Any:
    """Calls a function of devito_side.py."""
    settings = {"DEVITO_LANGUAGE": "openmp", "DEVITO_LOGGING": "ERROR"}
    output = subprocess.run(
        [interpreter(), ROOT / "perf/devito_side.py", task, json.dumps(arguments)],
        env={**os.environ, **settings, "OMP_NUM_THREADS": str(threads)},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    return json.loads(output.splitlines()[-1])


def last_field(bench: Bench, case: Path, settings: tuple[str, ...], folder: str) -> str:
    bench.solve_into(Path(folder), case, *settings, "output.snapshots=1")
    return f"{folder}/solution.h5"


def quickest_in_turns(
    bench: Bench, axes: int, settings: tuple[str, ...], file: str, threads: int
) -> tuple[Summary, Summary]:
    """Taking turns exposes both programs to the same changes in the machine's load."""
    ours, theirs = [], []
    for _ in range(bench.repeats):
        ours.append(bench.solve(EMPTY_BOX[axes], *settings, threads=threads))
        run = {"side": SIDES[axes], "steps": ours[0]["steps"], "end": ours[0]["time"]}
        theirs.append(ask("same_scheme", threads, axes=axes, **run, width=WIDTH, file=file))
    return min(ours, key=step_seconds), min(theirs, key=lambda each: each["seconds"])


def check_same_scheme(bench: Bench) -> Iterator[bool]:
    for axes, side in SIDES.items():
        settings = (f"n={side}", f"width={WIDTH}")
        gains, differences = [], []
        with TemporaryDirectory() as folder:
            file = last_field(bench, EMPTY_BOX[axes], settings, folder)
            for threads in (1, 2):
                ours, theirs = quickest_in_turns(bench, axes, settings, file, threads)
                gain = theirs["seconds"] / ours["seconds"]["stepping"]
                gains.append(f"{gain:.2f}")
                differences.append(theirs["difference"])
                yield report(
                    f"{axes}D, {threads} threads: a step takes {1e3 * step_seconds(ours):.1f} ms, "
                    f"and {gain:.2f} times as long in Devito; the fields differ by "
                    f"{theirs['difference']:.1e}",
                    gain >= 1 and theirs["difference"] <= MOST_DIFFERENCE,
                )
        label = f"{axes}D, {side} cells a side"
        bench.record(SAME_TABLE, label, *gains, scientific(max(differences), 0))


def check_fixed_error(bench: Bench) -> Iterator[bool]:
    for axes, (width, end, error) in RACES.items():
        pulse: dict[str, Any] = {"axes": axes, "width": width, "end": end}
        side, steps = ask("cheapest", **pulse, error=error, space_order=4, time_order=4)
        settings = (f"n={side}", f"width={width}", f"time.end={end}", f"time.dt={end / steps}")
        (ours,) = bench.quickest(EMPTY_BOX[axes], settings)
        with TemporaryDirectory() as folder:
            file = last_field(bench, EMPTY_BOX[axes], settings, folder)
            reached = ask("stored_error", **pulse, file=file)
        seconds = ours["seconds"]["stepping"]
        print(f"{axes}D: {side} cells, {steps} steps, error {reached:.1e}, in {seconds:.2f} s")
        times = [seconds]
        for order in (4, 8):
            side, steps = ask("cheapest", **pulse, error=error, space_order=order, time_order=2)
            theirs = ask(
                "usual_scheme", **pulse, side=side, steps=steps, order=order, repeats=bench.repeats
            )
            times.append(theirs["seconds"])
            yield report(
                f"  Devito, order {order} in space: {side} cells, {steps} steps, error "
                f"{theirs['error']:.1e}, in {theirs['seconds']:.2f} s, which is "
                f"{theirs['seconds'] / seconds:.2f} times as long",
                max(reached, theirs["error"]) <= 1.1 * error,
            )
        cells = (f"{two_digits(time)} s" for time in times)
        bench.record(RACE_TABLE, f"{axes}D", scientific(error, 0), *cells)


if __name__ == "__main__":
    main(__doc__, {"same-scheme": check_same_scheme, "fixed-error": check_fixed_error})

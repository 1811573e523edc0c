#!/usr/bin/env python3
"""Compares speed with Devito, which is installed from PyPI into build/devito on the first run."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache, partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from manual import Table, line, scientific, two_digits
from measure import EMPTY_BOX, ROOT, Bench, Summary, main, report, step_seconds
from speed import THREADS

PACKAGES = ("devito==4.8.23", "h5py")
SIDES = {2: 4096, 3: 256}
WIDTH = 0.05
MOST_DIFFERENCE = 1e-11
# By dimension: the pulse's width, the end, before which no wall is reached, and the error.
RACES = {2: (0.01, 0.4, 1e-5), 3: (0.04, 0.3, 1e-4)}
MOST_RACE_RATIO = 0.4  # in 3D

SURVEY = ROOT / "perf/survey.toml"
SURVEY_ERROR = 0.02
MOST_SURVEY_RATIO = 0.5
SURVEY_CFL = 0.95
# Devito's cheapest settings for each scheme. `--only survey-search` looks for cheaper ones.
SPONGE_KEYS = ("order", "time_order", "cells", "layer", "damping", "steps")
SPONGES: list[dict[str, Any]] = [
    dict(zip(SPONGE_KEYS, numbers))
    for numbers in ((8, 2, 46, 19, 12.8, 612), (8, 4, 48, 20, 13, 218))
]

SAME_TABLE = Table(
    "performance.md", "same-scheme", ("box",), ("1 thread", "2 threads", "the fields differ by")
)
RACE_TABLE = Table(
    "performance.md",
    "fixed-error",
    ("dimension", "error"),
    ("overwave, order 4", "order 8", "Devito, order 4 in space", "order 8", "ratio at order 8"),
)
SURVEY_TABLE = Table(
    "performance.md",
    "survey",
    ("program", "order in space and time"),
    ("cells", "layer", "steps", "error", "1 thread", "2 threads"),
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


def ask(task: str, threads: int = 1, script: str = "devito_side.py", **arguments: Any) -> Any:
    """Calls a function of a script that runs in Devito's environment."""
    settings = {"DEVITO_LANGUAGE": "openmp", "DEVITO_LOGGING": "ERROR"}
    output = subprocess.run(
        [interpreter(), ROOT / "perf" / script, task, json.dumps(arguments)],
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
            for threads in THREADS:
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


def our_race(bench: Bench, pulse: dict[str, Any], error: float, order: int) -> Summary:
    side, steps = ask("cheapest", **pulse, error=error, space_order=order, time_order=4)
    case, end = EMPTY_BOX[pulse["axes"]], pulse["end"]
    settings: tuple[str, ...] = (f"n={side}", f"width={pulse['width']}", f"scheme.order={order}")
    settings += (f"time.end={end}", f"time.dt={end / steps}")
    with TemporaryDirectory() as folder:
        reached = ask("stored_error", **pulse, file=last_field(bench, case, settings, folder))
    seconds = bench.quickest(case, settings)[0]["seconds"]["stepping"]
    return {"side": side, "steps": steps, "error": reached, "seconds": seconds}


def their_race(bench: Bench, pulse: dict[str, Any], error: float, order: int) -> Summary:
    side, steps = ask("cheapest", **pulse, error=error, space_order=order, time_order=2)
    run = {"side": side, "steps": steps}
    return {**run, **ask("usual_scheme", **pulse, **run, order=order, repeats=bench.repeats)}


def check_fixed_error(bench: Bench) -> Iterator[bool]:
    for axes, (width, end, error) in RACES.items():
        times = []
        for name, race in (("overwave", our_race), ("Devito", their_race)):
            for order in (4, 8):
                run = race(bench, {"axes": axes, "width": width, "end": end}, error, order)
                times.append(run["seconds"])
                yield report(
                    f"{axes}D, {name} at order {order}: {run['side']} cells, {run['steps']} steps, "
                    f"error {run['error']:.1e}, in {run['seconds']:.3f} s",
                    run["error"] <= 1.1 * error,
                )
        ratio = times[1] / times[3]
        cells = (f"{two_digits(time)} s" for time in times)
        bench.record(RACE_TABLE, f"{axes}D", scientific(error, 0), *cells, f"{ratio:.2f}")
        if axes == 3:
            text = f"ours over Devito's at order 8 is {ratio:.2f}, at most {MOST_RACE_RATIO}"
            yield report(text, ratio <= MOST_RACE_RATIO)


ask_survey = partial(ask, script="devito_survey.py")


def our_survey(bench: Bench) -> tuple[tuple[str, ...], Summary]:
    """The settings of the coarsest grid that meets the error, and what a run of it has."""
    for cells in count(38):
        settings = (f"n={cells}", f"time.cfl={SURVEY_CFL}")
        with TemporaryDirectory() as folder:
            run = bench.solve_into(Path(folder), SURVEY, *settings, "output.snapshots=0")
            error = ask_survey("stored_error", file=f"{folder}/receivers.csv")
        if error <= SURVEY_ERROR:
            break
    (layer,) = re.findall(r"layers of (\d+) cells", " ".join(run["notes"]))
    found = {"order": 8, "time_order": 4, "cells": cells, "layer": layer, "steps": run["steps"]}
    return settings, {**found, "error": error}


def check_survey(bench: Bench) -> Iterator[bool]:
    settings, ours = our_survey(bench)
    rows = [ours, *map(dict, SPONGES)]
    for threads in THREADS:
        for sponge, theirs in zip(SPONGES, rows[1:]):
            run = ask_survey("run", threads, repeats=max(1, bench.repeats // 2), **sponge)
            theirs.update({"error": run["error"], f"{threads}": run["seconds"]})
            # Our runs come between theirs, so that both meet the same load.
            seconds = bench.quickest(SURVEY, settings, threads=threads)[0]["seconds"]["stepping"]
            ours[f"{threads}"] = min(seconds, ours.get(f"{threads}", seconds))
        ratio = ours[f"{threads}"] / min(row[f"{threads}"] for row in rows[1:])
        text = f"{threads} threads: ours over Devito's best is {ratio:.2f}, at most {MOST_SURVEY_RATIO}"
        yield report(text, ratio <= MOST_SURVEY_RATIO)
    for row in rows:
        labels = (
            "overwave" if row is ours else "Devito",
            f"{row['order']} and {row['time_order']}",
        )
        sizes = (row["cells"], row["layer"], row["steps"], f"{row['error']:.2%}")
        cells = (*labels, *sizes, *(f"{row[f'{threads}']:.2f} s" for threads in THREADS))
        bench.record(SURVEY_TABLE, *cells)
        yield report(line(*cells), row["error"] <= SURVEY_ERROR)


def search_survey(_: Bench) -> Iterator[bool]:
    for sponge in SPONGES:
        found = ask_survey("cheapest", error=SURVEY_ERROR, **sponge)
        yield report(f"the cheapest setting near {sponge} is {found}", found == sponge)


if __name__ == "__main__":
    main(
        __doc__,
        {
            "same-scheme": check_same_scheme,
            "fixed-error": check_fixed_error,
            "survey": check_survey,
            "survey-search": search_survey,
        },
    )

#!/usr/bin/env python3
"""Measures what more ranks save in memory and time. Exits with 1 if a target is missed."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LARGE_BOX = ROOT / "perf/large-box.toml"
MOST_MEMORY = 0.4  # of one rank's, on each of four
LEAST_SPEED_UP = 0.85  # of the stream's, on two ranks

# Open MPI refuses root, and more ranks than cores, unless it is told otherwise.
LAUNCH_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMP_PROC_BIND": "false",
}


def launch(ranks: int, *command: str | Path) -> str:
    """Runs a program on ranks of one thread, and returns what it prints."""
    return subprocess.run(
        ["mpirun", "-n", str(ranks), *command],
        env={**LAUNCH_DEFAULTS, **os.environ, "OMP_NUM_THREADS": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout


def solve(programs: Path, ranks: int, case: Path, *settings: str) -> dict[str, Any]:
    """Returns the summary of a run."""
    options = [word for setting in settings for word in ("--set", setting)]
    with tempfile.TemporaryDirectory() as folder:
        launch(ranks, programs / "overwave", "run", case, "--quiet", "-o", folder, *options)
        summary: dict[str, Any] = json.loads(Path(folder, "summary.json").read_text())
    return summary


def report(text: str, met: bool) -> bool:
    print(f"{text}: {'met' if met else 'MISSED'}", flush=True)
    return met


def check_memory(programs: Path) -> bool:
    settings = ("n=8192", "time.end=2/n", "output.snapshots=1", "output.checkpoint_every=1000")
    one, four = (solve(programs, n, LARGE_BOX, *settings)["peak_memory_bytes"] for n in (1, 4))
    return report(
        f"memory, 8192 x 8192 with snapshots, checkpoints and pictures: {one / 1e6:.0f} MB on one "
        f"rank, {four / 1e6:.0f} MB on the largest of four; {four / one:.3f}, at most {MOST_MEMORY}",
        four <= MOST_MEMORY * one,
    )


def check_speed_up(programs: Path, repeats: int, case: Path, *settings: str) -> bool:
    """The runs take turns, and the best time of each counts: other load only ever adds time."""
    settings += ("output.snapshots=0", "output.pictures=false")
    step: dict[int, list[float]] = {1: [], 2: []}
    stream: dict[int, list[float]] = {1: [], 2: []}
    for _ in range(repeats):
        for ranks in (1, 2):
            summary = solve(programs, ranks, case, *settings)
            step[ranks].append(summary["seconds"]["stepping"] / summary["steps"])
            points = str(summary["points"] // ranks)
            stream[ranks].append(float(launch(ranks, programs / "overwave-stream", points)))
    gain = min(step[1]) / min(step[2])
    stream_gain = min(stream[1]) / min(stream[2])
    return report(
        f"speed-up, {case.stem}: a step takes {1e3 * min(step[1]):.2f} ms on one rank and "
        f"{1e3 * min(step[2]):.2f} ms on two; {gain:.2f} against the stream's {stream_gain:.2f} is "
        f"{gain / stream_gain:.0%}, at least {LEAST_SPEED_UP:.0%}",
        gain >= LEAST_SPEED_UP * stream_gain,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["memory", "box", "holes"], help="run one check")
    parser.add_argument("--repeats", type=int, default=3, help="of each timing (default 3)")
    parser.add_argument("--build", type=Path, default=ROOT / "build/release", metavar="DIR")
    options = parser.parse_args()
    programs, repeats = options.build / "bin", options.repeats
    if repeats < 1:
        parser.error("--repeats must be at least 1")
    if not (programs / "overwave").is_file():
        parser.error(f"there is no {programs / 'overwave'}; run scripts/build first")
    build = ["cmake", "--build", options.build, "--target", "overwave-stream"]
    subprocess.run(build, stdout=subprocess.DEVNULL, check=True)
    holes = ROOT / "cases/holes-aligned.toml"
    checks = {
        "memory": lambda: check_memory(programs),
        "box": lambda: check_speed_up(programs, repeats, LARGE_BOX),
        "holes": lambda: check_speed_up(programs, repeats, holes, "time.end=1"),
    }
    met = [check() for name, check in checks.items() if options.only in (None, name)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Measures what more ranks save in memory and time."""

from collections.abc import Iterator
from pathlib import Path

from measure import LARGE_BOX, Bench, main, report, shipped, step_seconds

MOST_MEMORY = 0.4  # of one rank's, on each of four
LEAST_SPEED_UP = 0.85  # of the stream's, on two ranks


def check_memory(bench: Bench) -> Iterator[bool]:
    output = ("output.snapshots=1", "output.pictures=true", "output.checkpoint_every=1000")
    one, four = (
        bench.solve(LARGE_BOX, "n=8192", "time.end=2/n", *output, ranks=n)["peak_memory_bytes"]
        for n in (1, 4)
    )
    yield report(
        f"memory, 8192 x 8192 with snapshots, checkpoints and pictures: {one / 1e6:.0f} MB on one "
        f"rank, {four / 1e6:.0f} MB on the largest of four; "
        f"{four / one:.3f}, at most {MOST_MEMORY}",
        four <= MOST_MEMORY * one,
    )


def check_speed_up(bench: Bench, case: Path, *settings: str) -> Iterator[bool]:
    """The runs take turns, and the best time of each counts: other load only ever adds time."""
    step: dict[int, list[float]] = {1: [], 2: []}
    stream: dict[int, list[float]] = {1: [], 2: []}
    for _ in range(bench.repeats):
        for ranks in (1, 2):
            summary = bench.solve(case, *settings, ranks=ranks)
            step[ranks].append(step_seconds(summary))
            stream[ranks].append(bench.stream_seconds(summary["points"], ranks))
    gain = min(step[1]) / min(step[2])
    stream_gain = min(stream[1]) / min(stream[2])
    yield report(
        f"speed-up, {case.stem}: a step takes {1e3 * min(step[1]):.2f} ms on one rank and "
        f"{1e3 * min(step[2]):.2f} ms on two; {gain:.2f} against the stream's {stream_gain:.2f} is "
        f"{gain / stream_gain:.0%}, at least {LEAST_SPEED_UP:.0%}",
        gain >= LEAST_SPEED_UP * stream_gain,
    )


if __name__ == "__main__":
    main(
        __doc__,
        {
            "memory": check_memory,
            "box": lambda bench: check_speed_up(bench, LARGE_BOX),
            "holes": lambda bench: check_speed_up(bench, shipped("holes-aligned"), "time.end=1"),
        },
    )

#!/usr/bin/env python3
"""Measures a step against the memory stream, and how set-up grows with the grid."""

from collections.abc import Iterator

from measure import LARGE_BOX, Bench, main, report, shipped, step_seconds

MOST_STREAMS = 4
MOST_BYTES = 48
MOST_GROWTH = 1.3  # of the cost a point, from 1 to 10 million points


def check_step(bench: Bench) -> Iterator[bool]:
    (run,) = bench.quickest(LARGE_BOX, ("time.end=100/n",))
    stream = min(bench.stream_seconds(run["points"]) for _ in range(bench.repeats))
    streams = step_seconds(run) / stream
    yield report(
        f"4096 x 4096 with one body: a step takes {1e3 * step_seconds(run):.1f} ms and the stream "
        f"{1e3 * stream:.1f} ms; {streams:.2f} streams, at most {MOST_STREAMS}",
        streams <= MOST_STREAMS,
    )
    size = run["peak_memory_bytes"] / run["points"]
    yield report(
        f"  peak memory {size:.1f} bytes a point, at most {MOST_BYTES}", size <= MOST_BYTES
    )


def check_setup(bench: Bench) -> Iterator[bool]:
    for name, levels in {"airfoil": (29, 91), "sphere-scattering": (3, 6.6)}.items():
        runs = bench.quickest(shipped(name), *((f"j={j}", "time.end=0.1/j") for j in levels))
        for what, unit, costs in (
            ("set-up", "ns", [1e9 * run["seconds"]["setup"] / run["points"] for run in runs]),
            ("memory", "bytes", [run["peak_memory_bytes"] / run["points"] for run in runs]),
        ):
            yield report(
                f"{name}, {what} a point: {costs[0]:.0f} {unit} at {runs[0]['points']:,} points "
                f"and {costs[1]:.0f} at {runs[1]['points']:,}; at most {MOST_GROWTH} times as much",
                costs[1] <= MOST_GROWTH * costs[0],
            )


if __name__ == "__main__":
    main(__doc__, {"step": check_step, "setup": check_setup})

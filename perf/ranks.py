#!/usr/bin/env python3
"""Measures what more ranks save in memory and time, and models up to 1,000 of them."""

from collections.abc import Iterator
from pathlib import Path

from manual import Table
from measure import LARGE_BOX, ROOT, Bench, main, report, shipped, step_seconds

MOST_MEMORY = 0.4  # of one rank's, on each of four
LEAST_SPEED_UP = 0.85  # of the stream's, on two ranks
MODELLED = (
    ("perf/large-box.toml", "n=32768"),
    ("cases/sphere-scattering.toml", "j=12", "scheme.stepping=explicit"),
    ("cases/holes-aligned.toml", "j=64"),
)

MEMORY_TABLE = Table(
    "clusters.md", "memory", ("case",), ("one rank", "the largest of four", "ratio", "target")
)
SPEED_UP_TABLE = Table(
    "clusters.md",
    "speed-up",
    ("case",),
    ("one rank", "two ranks", "speed-up", "the stream's", "share of it", "target"),
)
MODEL_TABLE = Table(
    "clusters.md",
    "model",
    ("case", "ranks"),
    ("largest load / mean", "most neighbours", "most kB an exchange", "ms a step", "efficiency"),
)


def check_memory(bench: Bench) -> Iterator[bool]:
    output = ("output.snapshots=1", "output.pictures=true", "output.checkpoint_every=1000")
    one, four = (
        bench.solve(LARGE_BOX, "n=8192", "time.end=2/n", *output, ranks=n)["peak_memory_bytes"]
        for n in (1, 4)
    )
    sizes = (f"{size / 1e6:,.0f} MB" for size in (one, four))
    bench.record(MEMORY_TABLE, "8192² box with a body", *sizes, f"{four / one:.2f}", MOST_MEMORY)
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
    times = (f"{1e3 * min(step[ranks]):#.3g} ms" for ranks in (1, 2))
    gains = (f"{gain:.2f}", f"{stream_gain:.2f}", f"{gain / stream_gain:.0%}")
    bench.record(SPEED_UP_TABLE, case.stem, *times, *gains, f"{LEAST_SPEED_UP:.0%}")
    yield report(
        f"speed-up, {case.stem}: a step takes {1e3 * min(step[1]):.2f} ms on one rank and "
        f"{1e3 * min(step[2]):.2f} ms on two; {gain:.2f} against the stream's {stream_gain:.2f} is "
        f"{gain / stream_gain:.0%}, at least {LEAST_SPEED_UP:.0%}",
        gain >= LEAST_SPEED_UP * stream_gain,
    )


def check_model(bench: Bench) -> Iterator[bool]:
    """The model has no target, but its program must be there."""
    model = Bench(bench.program.with_name("overwave-scaling"))
    if not model.program.is_file():
        yield report(f"the model needs {model.program}, which scripts/test builds", False)
        return
    for case, *settings in MODELLED:
        printed = model.launch(ROOT / case, *settings)
        print(printed, flush=True)
        for row in printed.splitlines():
            ranks, *figures = (cell.strip() for cell in row.strip("|").split("|"))
            if ranks.isdigit() and int(ranks) > 1:
                bench.record(MODEL_TABLE, Path(case).stem, ranks, *figures)


if __name__ == "__main__":
    main(
        __doc__,
        {
            "memory": check_memory,
            "box": lambda bench: check_speed_up(bench, LARGE_BOX),
            "holes": lambda bench: check_speed_up(bench, shipped("holes-aligned"), "time.end=1"),
            "model": check_model,
        },
    )

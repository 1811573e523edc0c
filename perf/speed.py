#!/usr/bin/env python3
"""Measures steps against the memory stream, and what set-up and output cost beside them."""

from collections.abc import Iterator
from pathlib import Path

from manual import Table
from measure import EMPTY_BOX, LARGE_BOX, ROOT, Bench, Summary, main, report, shipped, step_seconds

# What is measured. against_commit.py runs the same with two programs.
THREADS = (1, 2)
STEPS = {
    "step": "the defaults",
    "step-damped": '`reach = "all"` and one correction',
    "step-curved": "an orthogonal curved grid without upwinding",
}
BOXES = {"2D, one body": LARGE_BOX, "3D, empty": EMPTY_BOX[3]}
SINGLE = "scheme.precision=single"
# For 4, 17 and 100 million points. The middle one is the case's own.
SIDES = {LARGE_BOX: (2000, 4096, 10000), EMPTY_BOX[3]: (159, 256, 464)}
# The last field lies wholly in the denormal range, which is worse than any pulse's tail.
DENORMALS = {
    "none": "width=1",
    "tail": "width=0.015",
    "all": "initial.u=1e-310 * (2 + sin(99 * x))",
}
# The squared distance from the middle of a Gaussian that moves along every axis.
MOVING_GAUSSIAN = {
    2: "(x - 0.5 - 0.1 * cos(9 * t))^2 + (y - 0.5 - 0.1 * sin(9 * t))^2",
    3: "(x - 0.5 - 0.1 * cos(9 * t))^2 + (y - 0.5 - 0.1 * sin(9 * t))^2 + (z - 0.5 - 0.1 * t)^2",
}
FORCINGS = {
    "narrow": "exp(-({}) / 0.02^2)",
    "wide": "exp(-({}) / 0.5^2)",
    "wide and skewed": "exp(-({} + (x - y - t)^2) / 0.5^2)",
}
# Each is timed against the same box without it, and with these settings on both sides.
MEDIA = {
    "a varying speed, at 256³": ("domain.wave_speed=1 + 0.3 * z + 0.1 * x * y", (), 2),
    "open sides, at 96³": ("grid.background.boundary=absorbing", ("n=96", "time.end=2"), 5),
}
BODY_SETTINGS = ("j=6", "time.end=0.5")
SETUP_LEVELS = {"airfoil": (29, 91), "sphere-scattering": (3, 6.6)}
SETUP_END = "time.end=0.1/j"
LARGE = str(4096**2)  # which is also 256^3

# By kernel of `overwave bench`, and by dimension.
MOST_STREAMS: dict[str, dict[int, float]] = {
    "step": {2: 2, 3: 3},
    "step-damped": {2: 4.5, 3: 6.5},
    "step-curved": {2: 6, 3: 10},
}
MOST_BODY_STREAMS = 9
MOST_FORCED_STEPS = 5
MOST_BYTES = 48
LEAST_SINGLE_GAIN = 1.7
MOST_GROWTH = 1.3  # of the cost a point, with the size
MOST_NOISE = 1.1
MOST_SETUP = 5
MOST_OVERHEAD = 0.1

STEP_TABLE = Table(
    "performance.md", "step", ("a step with", "dimension"), ("1 thread", "2 threads", "target")
)
SIZES_TABLE = Table(
    "performance.md",
    "sizes",
    ("box",),
    (
        "ns a point at 4 million points",
        "at 17 million",
        "at 100 million",
        "set-up at 17 million",
        "peak memory a point",
    ),
)
JOBS_TABLE = Table("performance.md", "jobs", ("a 3D step with", "over"), STEP_TABLE.figures)
FORCING_TABLE = Table(
    "performance.md", "forcing", ("box",), ("a plain step, a point", *FORCINGS, "target")
)
SETUP_TABLE = Table(
    "performance.md", "setup", ("case", "j"), ("points", "set-up, a point", "peak memory, a point")
)


def point_ns(run: Summary) -> float:
    return float(1e9 * step_seconds(run) / run["points"])


def cases_in_time() -> list[Path]:
    """The shipped cases that `overwave run` solves."""
    return [case for case in sorted(ROOT.glob("cases/*.toml")) if "[time]" in case.read_text()]


def time_step(bench: Bench, kernel: str, dimension: int, threads: int) -> Summary:
    """The row of `overwave bench` for one kind of whole step."""
    options = ("--only", kernel, "--dimensions", str(dimension), "--orders", "4")
    return bench.kernels(*options, "--sizes", LARGE, "--seconds", "1", threads=threads)[-1]


def check_step(bench: Bench) -> Iterator[bool]:
    for kernel, label in STEPS.items():
        for dimension, most in MOST_STREAMS[kernel].items():
            rows = [time_step(bench, kernel, dimension, threads) for threads in THREADS]
            streams = (f"{row['streams']:.2f}" for row in rows)
            bench.record(STEP_TABLE, label, f"{dimension}D", *streams, most)
            for threads, row in zip(THREADS, rows):
                yield report(
                    f"{kernel}, {dimension}D, {threads} threads: {1e3 * row['seconds']:.1f} ms is "
                    f"{row['streams']:.2f} streams, at most {most}",
                    row["streams"] <= most,
                )


def report_job(bench: Bench, label: str, unit: str, ratios: list[float], most: int) -> bool:
    bench.record(JOBS_TABLE, label, unit, *(f"{ratio:.2f}" for ratio in ratios), most)
    listed = " and ".join(f"{ratio:.2f}" for ratio in ratios)
    return report(f"{label}, over {unit}: {listed} by threads, at most {most}", max(ratios) <= most)


def check_media(bench: Bench) -> Iterator[bool]:
    for label, (setting, both, most) in MEDIA.items():
        ratios = []
        for threads in THREADS:
            plain, other = bench.quickest(EMPTY_BOX[3], both, (*both, setting), threads=threads)
            ratios.append(step_seconds(other) / step_seconds(plain))
        yield report_job(bench, label, "one without", ratios, most)


def check_body(bench: Bench) -> Iterator[bool]:
    ratios = []
    for threads in THREADS:
        (run,) = bench.quickest(shipped("sphere-scattering"), BODY_SETTINGS, threads=threads)
        ratios.append(step_seconds(run) / bench.stream_seconds(run["points"], threads=threads))
    yield report_job(bench, "`sphere-scattering`, at j = 6", "a stream", ratios, MOST_BODY_STREAMS)


def check_single(bench: Bench) -> Iterator[bool]:
    for case in BOXES.values():
        for threads in THREADS:
            double, single = bench.quickest(case, (), (SINGLE,), threads=threads)
            gain = step_seconds(double) / step_seconds(single)
            yield report(
                f"{case.stem}, {threads} threads: single precision is {gain:.2f} times as fast, "
                f"at least {LEAST_SINGLE_GAIN}",
                gain >= LEAST_SINGLE_GAIN,
            )


def check_sizes(bench: Bench) -> Iterator[bool]:
    for label, case in BOXES.items():
        runs = bench.quickest(case, *((f"n={side}",) for side in SIDES[case]))
        costs = [point_ns(run) for run in runs]
        yield report(
            f"{case.stem}, ns a point at 4, 17 and 100 million points: "
            f"{', '.join(f'{cost:.2f}' for cost in costs)}; within a factor of {MOST_GROWTH}",
            max(costs) <= MOST_GROWTH * min(costs),
        )
        setup, size = runs[1]["seconds"]["setup"], runs[1]["peak_memory_bytes"] / runs[1]["points"]
        cells = (f"{cost:.2f}" for cost in costs)
        bench.record(SIZES_TABLE, label, *cells, f"{setup:.1f} s", f"{size:.0f} bytes")
        yield report(
            f"  at 17 million: set-up takes {setup:.1f} s, at most {MOST_SETUP}, and memory "
            f"{size:.0f} bytes a point, at most {MOST_BYTES}",
            setup <= MOST_SETUP and size <= MOST_BYTES,
        )


def check_denormals(bench: Bench) -> Iterator[bool]:
    plain, tail, tiny = bench.quickest(EMPTY_BOX[2], *((each,) for each in DENORMALS.values()))
    yield report(
        f"ns a point: {point_ns(plain):.2f} without denormals, {point_ns(tail):.2f} with a tail "
        f"of them, {point_ns(tiny):.2f} with nothing else",
        max(point_ns(tail), point_ns(tiny)) <= MOST_NOISE * point_ns(plain),
    )


def check_forcing(bench: Bench) -> Iterator[bool]:
    for dimension, squares in MOVING_GAUSSIAN.items():
        forcings = [(f"forcing.f={f.format(squares)}",) for f in FORCINGS.values()]
        plain, *forced = bench.quickest(EMPTY_BOX[dimension], (), *forcings)
        ratios = [step_seconds(run) / step_seconds(plain) for run in forced]
        cells = (f"{point_ns(plain):.2f} ns", *(f"{ratio:.1f}" for ratio in ratios))
        bench.record(FORCING_TABLE, f"{dimension}D", *cells, MOST_FORCED_STEPS)
        for name, ratio in zip(FORCINGS, ratios):
            yield report(
                f"{dimension}D, a {name} moving Gaussian: a step takes {ratio:.2f} plain ones of "
                f"{point_ns(plain):.2f} ns a point, at most {MOST_FORCED_STEPS}",
                ratio <= MOST_FORCED_STEPS,
            )


def check_setup(bench: Bench) -> Iterator[bool]:
    for name, levels in SETUP_LEVELS.items():
        runs = bench.quickest(shipped(name), *((f"j={j}", SETUP_END) for j in levels))
        times = [1e9 * run["seconds"]["setup"] / run["points"] for run in runs]
        sizes = [run["peak_memory_bytes"] / run["points"] for run in runs]
        for j, run, ns, size in zip(levels, runs, times, sizes):
            points = f"{run['points'] / 1e6:.1f} million"
            bench.record(SETUP_TABLE, name, j, points, f"{ns / 1e3:.1f} µs", f"{size:.0f} bytes")
        for what, unit, costs in (("set-up", "ns", times), ("memory", "bytes", sizes)):
            yield report(
                f"{name}, {what} a point: {costs[0]:.0f} {unit} at {runs[0]['points']:,} points "
                f"and {costs[1]:.0f} at {runs[1]['points']:,}; at most {MOST_GROWTH} times as much",
                costs[1] <= MOST_GROWTH * costs[0],
            )


def check_output(bench: Bench) -> Iterator[bool]:
    for case in cases_in_time():
        seconds = bench.solve(case, as_shipped=True)["seconds"]
        spent = seconds["output"] + seconds["diagnostics"]
        yield report(
            f"{case.stem}: output and diagnostics take {spent:.2f} s of {seconds['total']:.2f} s, "
            f"{spent / seconds['total']:.0%}, at most {MOST_OVERHEAD:.0%}",
            spent <= MOST_OVERHEAD * seconds["total"],
        )


if __name__ == "__main__":
    main(
        __doc__,
        {
            "step": check_step,
            "media": check_media,
            "body": check_body,
            "single": check_single,
            "sizes": check_sizes,
            "denormals": check_denormals,
            "forcing": check_forcing,
            "setup": check_setup,
            "output": check_output,
        },
    )

#!/usr/bin/env python3
"""Measures steps against the memory stream, and what set-up and output cost beside them."""

from collections.abc import Iterator

from measure import EMPTY_BOX, LARGE_BOX, ROOT, Bench, Summary, main, report, shipped, step_seconds

LARGE = str(4096**2)  # which is also 256^3
# By kernel of `overwave bench`, and by dimension.
MOST_STREAMS: dict[str, dict[int, float]] = {
    "step": {2: 2, 3: 3},
    "step-damped": {2: 4.5, 3: 6.5},
    "step-curved": {2: 6, 3: 10},
}
MOST_BYTES = 48
LEAST_SINGLE_GAIN = 1.7
MOST_GROWTH = 1.3  # of the cost a point, with the size
MOST_NOISE = 1.1
MOST_SETUP = 5
MOST_OVERHEAD = 0.1


def point_ns(run: Summary) -> float:
    return float(1e9 * step_seconds(run) / run["points"])


def check_step(bench: Bench) -> Iterator[bool]:
    options = (
        "--only",
        ",".join(MOST_STREAMS),
        "--orders",
        "4",
        "--sizes",
        LARGE,
        "--seconds",
        "1",
    )
    for threads in (1, 2):
        for row in bench.kernels(*options, threads=threads)[1:]:
            most = MOST_STREAMS[row["kernel"]][row["dimension"]]
            yield report(
                f"{row['kernel']}, {row['dimension']}D, {threads} threads: "
                f"{1e3 * row['seconds']:.1f} ms is {row['streams']:.2f} streams, at most {most}",
                row["streams"] <= most,
            )


def check_single(bench: Bench) -> Iterator[bool]:
    for case in (LARGE_BOX, EMPTY_BOX[3]):
        for threads in (1, 2):
            double, single = bench.quickest(case, (), ("scheme.precision=single",), threads=threads)
            gain = step_seconds(double) / step_seconds(single)
            yield report(
                f"{case.stem}, {threads} threads: single precision is {gain:.2f} times as fast, "
                f"at least {LEAST_SINGLE_GAIN}",
                gain >= LEAST_SINGLE_GAIN,
            )


def check_sizes(bench: Bench) -> Iterator[bool]:
    for case, sides in ((LARGE_BOX, (2000, 4096, 10000)), (EMPTY_BOX[3], (159, 256, 464))):
        runs = bench.quickest(case, *((f"n={side}",) for side in sides))
        costs = [point_ns(run) for run in runs]
        yield report(
            f"{case.stem}, ns a point at 4, 17 and 100 million points: "
            f"{', '.join(f'{cost:.2f}' for cost in costs)}; within a factor of {MOST_GROWTH}",
            max(costs) <= MOST_GROWTH * min(costs),
        )
        setup, size = runs[1]["seconds"]["setup"], runs[1]["peak_memory_bytes"] / runs[1]["points"]
        yield report(
            f"  at 17 million: set-up takes {setup:.1f} s, at most {MOST_SETUP}, and memory "
            f"{size:.0f} bytes a point, at most {MOST_BYTES}",
            setup <= MOST_SETUP and size <= MOST_BYTES,
        )


def check_denormals(bench: Bench) -> Iterator[bool]:
    """The second field lies wholly in the denormal range, which is worse than any pulse's tail."""
    plain, tail, tiny = bench.quickest(
        EMPTY_BOX[2], ("width=1",), ("width=0.015",), ("initial.u=1e-310 * (2 + sin(99 * x))",)
    )
    yield report(
        f"ns a point: {point_ns(plain):.2f} without denormals, {point_ns(tail):.2f} with a tail "
        f"of them, {point_ns(tiny):.2f} with nothing else",
        max(point_ns(tail), point_ns(tiny)) <= MOST_NOISE * point_ns(plain),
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


def check_output(bench: Bench) -> Iterator[bool]:
    for case in sorted((ROOT / "cases").glob("*.toml")):
        if "[time]" not in case.read_text():
            continue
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
            "single": check_single,
            "sizes": check_sizes,
            "denormals": check_denormals,
            "setup": check_setup,
            "output": check_output,
        },
    )

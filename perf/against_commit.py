#!/usr/bin/env python3
"""Compares this checkout's program with another commit's, in its fields or in its speed.
Exits with 1 if the fields differ, or if this program is the slower.

To build another commit beside this one:

    git worktree add --detach ../before COMMIT && ../before/scripts/build
    perf/against_commit.py fields ../before --quick
    perf/against_commit.py speed ../before

To compare two programs that are already built:

    perf/against_commit.py fields OLD/bin/overwave --build NEW/bin/overwave
"""

import argparse
import subprocess
import sys
import tomllib
from collections import defaultdict
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import speed
from measure import (
    EMPTY_BOX,
    ROOT,
    Bench,
    Summary,
    add_build_option,
    find_program,
    report,
    shipped,
    step_seconds,
)

ROUNDING = 1e-10
MOST_RATIO = 1.05
# Settings that shorten the long cases. A pulse starts closer, so that it still meets its bodies.
QUICK = {
    "disk-random": ("time.end=20",),
    "disk-random-implicit": ("time.end=20",),
    "holes-aligned": ("x0=-0.8", "time.end=0.6"),
    "holes-harmonic": (
        "grid.hole.copies.count=[2, 4]",
        "grid.background.min=[-0.6, -0.6]",
        "grid.background.max=[0.6, 0.6]",
    ),
    "holes-offset": ("x0=-0.8", "time.end=0.6"),
    "knife-edge": ("x0=-0.2", "time.end=0.4"),
    "small-hole-random": ("time.end=20",),
    "small-sphere": ("j=2",),
    "sphere-random": ("time.end=1",),
}
# The largest boxes take about a dozen steps, since their set-up is long enough.
FEW_STEPS = "time.end=7/n"

Costs = dict[str, float]
"""Figures by their names, of which less is better."""
Timing = Callable[[Bench], Costs]


def tolerance(case: Path, summary: Summary) -> float:
    """Two correct programs agree no better than the iterations that they use are converged."""
    keys = tomllib.loads(case.read_text())
    limits = [ROUNDING]
    if summary["solver"]["method"] in ("gmres", "cg"):
        limits.append(keys.get("solver", {}).get("tolerance", 1e-10))
    if summary["command"] == "helmholtz":
        limits.append(keys["helmholtz"].get("tolerance", 1e-9))
    return max(limits)


def compare_fields(ours: Bench, theirs: Bench, name: str, quick: bool) -> bool:
    from fields import Mismatch, difference  # The timings do without h5py.

    case, settings = shipped(name), QUICK.get(name, ()) if quick else ()
    command = "run" if case in speed.cases_in_time() else "helmholtz"
    with TemporaryDirectory() as folder:
        first, second = Path(folder, "ours"), Path(folder, "theirs")
        ours.solve_into(first, case, *settings, command=command)
        most = tolerance(case, theirs.solve_into(second, case, *settings, command=command))
        try:
            gap, peak = difference(first / "solution.h5", second / "solution.h5")
        except Mismatch as error:
            return report(f"{name}: {error}", False)
    return report(
        f"{name}: the fields differ by {gap / peak:.1e} of their largest value, at most {most:g}",
        gap <= most * peak,
    )


def kernel_costs(kernel: str, dimension: int, threads: int, bench: Bench) -> Costs:
    return {"ms a step": 1e3 * speed.time_step(bench, kernel, dimension, threads)["seconds"]}


def run_costs(
    case: Path, *settings: str, threads: int = 1, step: bool = True, setup: bool = False
) -> Timing:
    def timing(bench: Bench) -> Costs:
        run = bench.solve(case, *settings, threads=threads)
        costs = {"ms a step": 1e3 * step_seconds(run)} if step else {}
        if setup:
            costs["s of set-up"] = run["seconds"]["setup"]
            costs["MB of memory"] = run["peak_memory_bytes"] / 1e6
        return costs

    return timing


def output_costs(case: Path, bench: Bench) -> Costs:
    seconds = bench.solve(case, *QUICK.get(case.stem, ()), as_shipped=True)["seconds"]
    return {"s of output and diagnostics": seconds["output"] + seconds["diagnostics"]}


def timings() -> Iterator[tuple[str, Timing]]:
    """The rows of speed.py, each named after its check."""
    for kernel, dimensions in speed.MOST_STREAMS.items():
        for dimension in dimensions:
            for threads in speed.THREADS:
                name = f"step/{kernel}/{dimension}d/threads={threads}"
                yield name, partial(kernel_costs, kernel, dimension, threads)
    for case in speed.BOXES.values():
        # In double precision on one thread, the run is the middle one of "sizes".
        yield f"single/{case.stem}/double/threads=2", run_costs(case, threads=2)
        for threads in speed.THREADS:
            name = f"single/{case.stem}/single/threads={threads}"
            yield name, run_costs(case, speed.SINGLE, threads=threads)
    for case, (small, middle, large) in speed.SIDES.items():
        yield f"sizes/{case.stem}/n={small}", run_costs(case, f"n={small}")
        yield f"sizes/{case.stem}/n={middle}", run_costs(case, f"n={middle}", setup=True)
        yield f"sizes/{case.stem}/n={large}", run_costs(case, f"n={large}", FEW_STEPS)
    for name, setting in speed.DENORMALS.items():
        yield f"denormals/{name}", run_costs(EMPTY_BOX[2], setting)
    for name, levels in speed.SETUP_LEVELS.items():
        for j in levels:
            settings = (f"j={j}", speed.SETUP_END)
            yield f"setup/{name}/j={j}", run_costs(shipped(name), *settings, step=False, setup=True)
    for case in speed.cases_in_time():
        yield f"output/{case.stem}", partial(output_costs, case)


def is_settled(costs: list[float]) -> bool:
    """Whether a second run has come close to the best one, which is then unlikely to be noise."""
    return len(costs) > 1 and sorted(costs)[1] <= MOST_RATIO * min(costs)


def compare_speed(ours: Bench, theirs: Bench, name: str, timing: Timing) -> bool:
    """The programs take turns to go first, and each one's best counts: other load only adds time.
    Noise in our runs could fail a row, and noise in theirs could pass it. So the turns end early
    only if the row passes and their best is settled."""
    our_costs: dict[str, list[float]] = defaultdict(list)
    their_costs: dict[str, list[float]] = defaultdict(list)
    sides = [(ours, our_costs), (theirs, their_costs)]
    for turn in range(1, ours.repeats + 1):
        for bench, costs in sides if turn % 2 else reversed(sides):
            for unit, cost in timing(bench).items():
                costs[unit].append(cost)
        ratios = {unit: min(our_costs[unit]) / min(their_costs[unit]) for unit in our_costs}
        if max(ratios.values()) <= MOST_RATIO and all(map(is_settled, their_costs.values())):
            break
    for unit, ratio in ratios.items():
        settled = is_settled(our_costs[unit]) and is_settled(their_costs[unit])
        report(
            f"{name}: {min(our_costs[unit]):.4g} {unit} against {min(their_costs[unit]):.4g}, "
            f"best of {turn}{'' if settled else ' (noisy)'}; ratio {ratio:.3f}, "
            f"at most {MOST_RATIO}",
            ratio <= MOST_RATIO,
        )
    return max(ratios.values()) <= MOST_RATIO


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=("fields", "speed"))
    parser.add_argument("other", type=find_program, help="its checkout, build folder or program")
    parser.add_argument(
        "--only",
        action="append",
        metavar="NAME",
        help="a row, a group such as step, or a pattern such as '*/threads=1'; may be repeated",
    )
    parser.add_argument("--list", action="store_true", help="only print the names of the rows")
    parser.add_argument("--quick", action="store_true", help="fields: shorten the long cases")
    parser.add_argument("--repeats", type=int, default=6, help="speed: the most turns (default 6)")
    add_build_option(parser)
    return parser


def passes(name: str, comparison: Callable[[], bool]) -> bool:
    """A program that fails costs only its own row."""
    try:
        return comparison()
    except subprocess.CalledProcessError as error:
        return report(f"{name}: {error.cmd[0]} ended with status {error.returncode}", False)


def main() -> int:
    parser = make_parser()
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    pair = Bench(options.program, options.repeats), Bench(options.other)
    rows: dict[str, Callable[[], bool]]
    if options.part == "fields":
        cases = sorted(case.stem for case in ROOT.glob("cases/*.toml"))
        rows = {name: partial(compare_fields, *pair, name, options.quick) for name in cases}
    else:
        rows = {name: partial(compare_speed, *pair, name, timing) for name, timing in timings()}

    chosen: set[str] = set()
    for pattern in options.only or ["*"]:
        found = {name for name in rows if fnmatchcase(f"{name}/", f"{pattern}/*")}
        if not found:
            parser.error(f'no row matches "{pattern}"; --list names them')
        chosen |= found
    names = [name for name in rows if name in chosen]
    if options.list:
        print(*names, sep="\n")
        return 0
    missed = [name for name in names if not passes(name, rows[name])]
    print(f"{len(names) - len(missed)} of {len(names)} met", *missed, sep="\n  missed: ")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())

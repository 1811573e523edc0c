#!/usr/bin/env python3
"""Runs `overwave stability` on seeded random cases. Exits with 1 if any grows too fast."""

import argparse
import csv
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count, islice
from pathlib import Path
from statistics import median
from typing import Any

from manual import Table, line, scientific
from measure import Bench, Summary, add_build_option
from random_cases import MOST_CFL, Draft, random_case

PAPER = ("coefficient=grid", "reach=all", "corrections=1")
VERDICTS = ("stable", "undecided", "unstable")
BAD_INPUT = 2
KINDS = (
    "hole",
    "disk",
    "rotated box",
    "nested box",
    "outline",
    "polygon",
    "skewed",
    "post",
    "ball",
)
# By the dimension, and by whether the case is of order 8, whose overlaps are wider.
MOST_POINTS = {(2, False): 20_000, (2, True): 20_000, (3, False): 150_000, (3, True): 600_000}
GROWTHS = (1e-5, 1e-4, 1e-3, 1e-2)
# The viscosity was fitted on the default seed. Tune nothing on the one that the manual quotes.
SEED = 1
QUOTED_SEED = 8117

TOTALS_TABLE = Table(
    "stability.md",
    "sweep",
    ("options",),
    (*VERDICTS, *(f"over {scientific(growth, 0)}" for growth in GROWTHS), "largest growth"),
)
KINDS_TABLE = Table("stability.md", "sweep-kinds", ("kind",), (*VERDICTS, "largest growth"))


def draft_of(options: argparse.Namespace, number: int, attempt: int) -> Draft:
    seed = f"{options.seed} {number} {attempt}"
    return random_case(seed, f"{number:03}", options.order)


def draw_case(bench: Bench, options: argparse.Namespace, number: int) -> tuple[Path, str, Summary]:
    """Draws again if the grid cannot be built, or is stiffer or larger than the sweep's range."""
    name, folder = f"{number:03}", options.output
    for attempt in range(300):
        draft = draft_of(options, number, attempt)
        for file, text in draft.files.items():
            (folder / file).write_text(text)
        case = folder / f"{name}.toml"
        try:
            plan = bench.solve(case, command="grid")
        except subprocess.CalledProcessError as error:
            if error.returncode != BAD_INPUT:
                raise
            print(f"case {name} is drawn again", file=sys.stderr)
            continue
        stiffest = max(grid["cfl"] for grid in plan["grids"])
        most = MOST_POINTS[plan["dimension"], draft.wide]
        if stiffest <= MOST_CFL and plan["active_points"] <= most:
            return case, draft.kind, plan
    sys.exit(f"no draw for case {number} could be built")


def examine(bench: Bench, options: argparse.Namespace, number: int) -> dict[str, Any]:
    case, kind, plan = draw_case(bench, options, number)
    settings = [f"scheme.upwind.{setting}" for setting in PAPER if options.paper] + options.set
    flags: tuple[str, ...] = ()
    if options.steps:
        flags = ("--steps", str(options.steps // (1 if plan["dimension"] == 2 else 5)))
    found = bench.solve(case, *settings, command="stability", flags=flags)
    return {
        "case": case.stem,
        "kind": kind,
        "order": found["order"],
        "points": found["active_points"],
        "implicit_points": found["implicit_points"],
        "cfl": round(max(grid["cfl"] for grid in found["grids"]), 2),
        **{key: found[key] for key in ("verdict", "amplification", "amplification_bound")},
        "growth_rate": found["growth_rate"],
        "frequency": found["mode"].get("frequency", ""),
        "steps": found["steps"],
        "seconds": round(found["seconds"]["total"], 2),
    }


def print_case(row: dict[str, Any]) -> None:
    """Names each case that is not known to be stable."""
    lead = f"{row['case']}.toml, {row['kind']}: {row['verdict']}"
    if row["verdict"] == "unstable":
        print(f"{lead}, grows by {row['amplification'] - 1:.1e} a step", flush=True)
    elif row["verdict"] == "undecided":
        print(f"{lead}, growth over {row['amplification_bound'] - 1:.1e} is ruled out", flush=True)


def growths(rows: list[dict[str, Any]]) -> list[float]:
    """In a step, of each unstable case."""
    return [row["amplification"] - 1 for row in rows if row["verdict"] == "unstable"]


def tally(rows: list[dict[str, Any]], limits: tuple[float, ...] = ()) -> list[object]:
    """The count of each verdict, that of the cases over each limit, and the largest growth."""
    counts, found = Counter(row["verdict"] for row in rows), growths(rows)
    over = (sum(growth > limit for growth in found) for limit in limits)
    return [*(counts[each] for each in VERDICTS), *over, scientific(max(found)) if found else ""]


def report_counts(bench: Bench, options: argparse.Namespace, rows: list[dict[str, Any]]) -> None:
    kinds: dict[str, list[dict[str, Any]]] = {}
    for row in rows:
        kinds.setdefault(row["kind"].partition(",")[0], []).append(row)
    chosen = [
        f"--{key} {value}" for key in ("kind", "order", "steps") if (value := getattr(options, key))
    ]
    chosen += ["--paper"] * options.paper + [f"--set {setting}" for setting in options.set]
    print("", *KINDS_TABLE.head(), sep="\n")
    for kind, some in sorted(kinds.items()):
        print(line(kind, *tally(some)))
        if not chosen:
            bench.record(KINDS_TABLE, kind, *tally(some))
    totals = (f"`{' '.join([f'--cases {options.cases}', *chosen])}`", *tally(rows, GROWTHS))
    print("", *TOTALS_TABLE.head(), line(*totals), sep="\n")
    bench.record(TOTALS_TABLE, *totals)
    if bounds := [row["amplification_bound"] - 1 for row in rows if row["verdict"] == "undecided"]:
        print(
            f"\n{len(bounds)} of {len(rows)} are undecided. The growth a step that they may hide "
            f"is {median(bounds):.1e} at the median, and {max(bounds):.1e} at most."
        )


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=500, help="how many (default 500)")
    parser.add_argument("--first", type=int, default=0, help="the first case's number (default 0)")
    parser.add_argument("--seed", type=int, default=SEED, help=f"of the cases (default {SEED})")
    parser.add_argument(
        "--steps", type=int, help="for a 2D case, a fifth in 3D (default: the program's)"
    )
    parser.add_argument("--jobs", type=int, default=1, help="cases at a time (default 1)")
    parser.add_argument("--limit", type=float, default=1e-6, help="of growth in a step")
    parser.add_argument("--kind", choices=KINDS, default="", help="only cases of this kind")
    parser.add_argument("--order", type=int, choices=(2, 4, 8), help="default: by chance")
    parser.add_argument("--paper", action="store_true", help="use the paper's upwinding")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--write", action="store_true", help="put the counts into docs/")
    add_build_option(parser)
    parser.add_argument("-o", "--output", type=Path, default=Path("out/sweep"), metavar="DIR")
    options = parser.parse_args()
    if options.cases < 1 or (options.steps or 500) < 500:
        parser.error("--cases must be at least 1, and --steps at least 500")
    if options.write and (options.seed != QUOTED_SEED or options.first):
        parser.error(f"--write needs --seed {QUOTED_SEED}, and no --first")
    return options


def main() -> int:
    options = parse_options()
    options.output.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.program, write=options.write)
    rows: list[dict[str, Any]] = []
    with (options.output / "sweep.csv").open("w", newline="", buffering=1) as file:
        table = csv.writer(file, lineterminator="\n")
        drawn = (n for n in count(options.first) if options.kind in draft_of(options, n, 0).kind)
        numbers = list(islice(drawn, options.cases))
        for row in ThreadPoolExecutor(options.jobs).map(partial(examine, bench, options), numbers):
            table.writerows([row.values()] if rows else [row.keys(), row.values()])
            rows.append(row)
            print_case(row)
    report_counts(bench, options, rows)
    return int(max(growths(rows), default=0) > options.limit)


if __name__ == "__main__":
    sys.exit(main())

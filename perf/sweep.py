#!/usr/bin/env python3
"""Runs `overwave stability` on seeded random cases. Exits with 1 if any grows too fast."""

import argparse
import csv
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from measure import ROOT, Bench, Summary
from random_cases import MOST_CFL, random_case

PAPER = ("coefficient=grid", "reach=all", "corrections=1")
VERDICTS = ("stable", "undecided", "unstable")
BAD_INPUT = 2


def draw_case(bench: Bench, seed: int, number: int, folder: Path) -> tuple[Path, str, Summary]:
    """Draws again if the grid cannot be built, or is stiffer than the sweep's range."""
    name = f"{number:03}"
    for attempt in range(100):
        draft = random_case(f"{seed} {number} {attempt}", name)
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
        if max(grid["cfl"] for grid in plan["grids"]) <= MOST_CFL:
            return case, draft.kind, plan
    sys.exit(f"no draw for case {number} could be built")


def examine(bench: Bench, options: argparse.Namespace, number: int) -> dict[str, Any]:
    case, kind, plan = draw_case(bench, options.seed, number, options.output)
    settings = [f"scheme.upwind.{setting}" for setting in PAPER if options.paper] + options.set
    steps = options.steps if plan["dimension"] == 2 else max(100, options.steps // 5)
    found = bench.solve(case, *settings, command="stability", flags=("--steps", str(steps)))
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
        "seconds": round(found["seconds"]["total"], 2),
    }


def print_counts(rows: list[dict[str, Any]]) -> None:
    print(f"| kind | {' | '.join(VERDICTS)} | largest amplification - 1 |\n" + "|---" * 5 + "|")
    for kind in [*sorted({row["kind"] for row in rows}), "all"]:
        chosen = [row for row in rows if kind in (row["kind"], "all")]
        counts = Counter(row["verdict"] for row in chosen)
        worst = max(row["amplification"] for row in chosen) - 1
        print(f"| {kind} | {' | '.join(str(counts[each]) for each in VERDICTS)} | {worst:.1e} |")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=500, help="how many (default 500)")
    parser.add_argument("--first", type=int, default=0, help="the first case's number (default 0)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--steps", type=int, default=16000, help="for a 2D case; a fifth in 3D")
    parser.add_argument("--limit", type=float, default=1e-6, help="of growth in a step")
    parser.add_argument("--paper", action="store_true", help="use the paper's upwinding")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--build", type=Path, default=ROOT / "build/release", metavar="DIR")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/sweep"), metavar="DIR")
    options = parser.parse_args()
    if options.cases < 1 or options.steps < 100:
        parser.error("--cases must be at least 1, and --steps at least 100")
    if not (options.build / "bin/overwave").is_file():
        parser.error(f"there is no {options.build / 'bin/overwave'}; run scripts/build first")
    return options


def main() -> int:
    options = parse_options()
    options.output.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.build, 1)
    rows: list[dict[str, Any]] = []
    with (options.output / "sweep.csv").open("w", newline="", buffering=1) as file:
        table = csv.writer(file, lineterminator="\n")
        for number in range(options.first, options.first + options.cases):
            row = examine(bench, options, number)
            table.writerows([row.values()] if rows else [row.keys(), row.values()])
            rows.append(row)
            if row["verdict"] == "unstable":
                growth = row["amplification"] - 1
                print(f"{row['case']}.toml, {row['kind']}: 1 + {growth:.1e}", flush=True)
    print_counts(rows)
    found = [row["amplification"] for row in rows if row["verdict"] == "unstable"]
    return int(max(found, default=1) > 1 + options.limit)


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Starts many serial runs side by side, as a parameter study does. Exits with 1 if any fails."""

import argparse
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import Bench, add_build_option, report

CASE = """
grid = [{ name = "string", type = "box", min = [0], max = [1], cells = [16], boundary = "neumann" }]
initial.u = "cos(pi * x)"
time.end = 0.5
output = { snapshots = 1, pictures = false }
"""


def succeeds(bench: Bench, case: Path) -> bool:
    with bench.folder(case.stem) as folder:
        try:
            bench.launch("run", case, "--quiet", "-o", folder)
        except subprocess.CalledProcessError:
            return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="in all (default 2000)")
    parser.add_argument("--at-once", type=int, default=4, metavar="N", help="(default 4)")
    add_build_option(parser)
    options = parser.parse_args()
    if min(options.runs, options.at_once) < 1:
        parser.error("--runs and --at-once must be at least 1")
    bench = Bench(options.program)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(options.at_once) as pool:
        case = Path(folder, "string.toml")
        case.write_text(CASE)
        done = sum(pool.map(lambda _: succeeds(bench, case), range(options.runs)))
    text = f"{done} of {options.runs} runs succeeded, {options.at_once} at a time"
    return 0 if report(text, done == options.runs) else 1


if __name__ == "__main__":
    sys.exit(main())

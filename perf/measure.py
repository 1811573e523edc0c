"""Runs the built programs for the measurements in this folder, and reports on targets."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from manual import Table

ROOT = Path(__file__).resolve().parent.parent
LARGE_BOX = ROOT / "perf/large-box.toml"
EMPTY_BOX = {axes: ROOT / f"perf/empty-box-{axes}d.toml" for axes in (2, 3)}
NO_OUTPUT = ("output.snapshots=0", "output.pictures=false")

# Open MPI refuses root, and more ranks than cores, unless it is told otherwise.
LAUNCH_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMP_PROC_BIND": "false",
}


Summary = dict[str, Any]


def shipped(name: str) -> Path:
    return ROOT / "cases" / f"{name}.toml"


def step_seconds(summary: Summary) -> float:
    return float(summary["seconds"]["stepping"] / summary["steps"])


def report(text: str, met: bool) -> bool:
    print(f"{text}: {'met' if met else 'MISSED'}", flush=True)
    return met


def find_program(path: str) -> Path:
    """For an option that names a built checkout, its build folder, or the program itself."""
    for inside in ("build/release/bin/overwave", "bin/overwave", ""):
        if (program := Path(path, inside)).is_file() and os.access(program, os.X_OK):
            return program.absolute()
    raise argparse.ArgumentTypeError(f"there is no overwave in {path}; run scripts/build first")


def add_build_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--build",
        dest="program",
        type=find_program,
        default=str(ROOT / "build/release"),
        metavar="PATH",
        help="the checkout, build folder or program to measure (default build/release)",
    )


@dataclass
class Bench:
    """One built program, by default on one rank of one thread."""

    program: Path
    repeats: int = 1
    keep: Path | None = None
    write: bool = False

    def record(self, table: Table, *cells: object) -> None:
        """Puts a row into the manual, if --write was given."""
        if self.write:
            table.write(*cells)

    @contextmanager
    def folder(self, name: str) -> Iterator[Path]:
        """For one command's results, which last only if they are to be kept."""
        if self.keep:
            yield self.keep / re.sub(r"[^\w.=-]+", "_", name)
        else:
            with tempfile.TemporaryDirectory() as folder:
                yield Path(folder)

    def launch(self, *arguments: str | Path, ranks: int = 1, threads: int = 1) -> str:
        """Returns what the program prints."""
        launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        return subprocess.run(
            [*launcher, self.program, *arguments],
            env={**LAUNCH_DEFAULTS, **os.environ, "OMP_NUM_THREADS": str(threads)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout

    def solve(
        self,
        case: Path,
        *settings: str,
        ranks: int = 1,
        threads: int = 1,
        command: str = "run",
        flags: tuple[str, ...] = (),
        as_shipped: bool = False,
    ) -> Summary:
        """Returns summary.json, with the times and energies of history.csv and the traces.
        No field is written unless the settings ask for it, or the case runs as shipped."""
        output = (*NO_OUTPUT, "output.pictures=true") if self.keep else NO_OUTPUT
        changes = settings if as_shipped else output + settings
        options = [word for setting in changes for word in ("--set", setting)]
        with self.folder(" ".join((case.stem, *settings))) as folder:
            words = (command, str(case), "--quiet", "-o", str(folder), *options, *flags)
            self.launch(*words, ranks=ranks, threads=threads)
            summary: Summary = json.loads(Path(folder, "summary.json").read_text())
            if command == "run":
                rows = Path(folder, "history.csv").read_text().splitlines()[1:]
                summary["times"] = [float(row.split(",")[0]) for row in rows]
                summary["energies"] = [float(row.split(",")[2]) for row in rows]
            if Path(folder, "receivers.csv").is_file() and command == "run":
                rows = Path(folder, "receivers.csv").read_text().splitlines()[1:]
                summary["traces"] = list(zip(*(map(float, row.split(",")) for row in rows)))
        return summary

    def solve_into(self, folder: Path, case: Path, *settings: str, command: str = "run") -> Summary:
        """Returns summary.json, and leaves the case's snapshots in the folder."""
        options = [f"--set={setting}" for setting in ("output.pictures=false", *settings)]
        self.launch(command, case, "--quiet", "-o", folder, *options)
        summary: Summary = json.loads((folder / "summary.json").read_text())
        return summary

    def quickest(self, case: Path, *variants: tuple[str, ...], threads: int = 1) -> list[Summary]:
        """The variants take turns, and each one's best run counts: other load only adds time."""
        rounds = [
            [self.solve(case, *each, threads=threads) for each in variants]
            for _ in range(self.repeats)
        ]
        return [min(runs, key=step_seconds) for runs in zip(*rounds)]

    def kernels(self, *options: str, ranks: int = 1, threads: int = 1) -> list[Summary]:
        """The rows of `overwave bench`."""
        with tempfile.TemporaryDirectory() as folder:
            self.launch("bench", "-o", folder, *options, ranks=ranks, threads=threads)
            return list(json.loads(Path(folder, "bench.json").read_text())["results"])

    def stream_seconds(self, points: int, ranks: int = 1, threads: int = 1) -> float:
        """A pass of a = 2b - a over this many points, which the ranks share."""
        options = ("--only", "stream", "--sizes", str(points))
        return float(self.kernels(*options, ranks=ranks, threads=threads)[0]["seconds"])


def main(purpose: str | None, checks: dict[str, Callable[[Bench], Iterator[bool]]]) -> NoReturn:
    parser = argparse.ArgumentParser(description=f"{purpose} Exits with 1 if a target is missed.")
    parser.add_argument("--only", choices=list(checks), help="run one check")
    parser.add_argument("--repeats", type=int, default=6, help="of each timing (default 6)")
    add_build_option(parser)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep tables and pictures there")
    parser.add_argument("--write", action="store_true", help="put the figures into docs/")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    bench = Bench(options.program, options.repeats, options.keep, options.write)
    chosen = [check for name, check in checks.items() if options.only in (None, name)]
    met = [result for check in chosen for result in check(bench)]
    sys.exit(0 if all(met) else 1)

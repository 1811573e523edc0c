"""Runs a program on the files of one release, and reads what it writes."""

import csv
import json
import re
import shlex
import subprocess
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py

# The figures of summary.json that depend on the case alone, and not on the machine or the solver.
FIGURES = (
    *("format", "command", "status", "case", "title", "dimension", "order", "points"),
    *("active_points", "implicit_points", "interpolation_points", "dt", "explicit_dt"),
    *("planned_steps", "time", "max_abs", "max_error", "energy_initial", "energy_final"),
    *("levels", "errors", "verdict", "amplification", "omega", "periods"),
)


def read_json(file: Path) -> Any:
    return json.loads(file.read_text("utf-8"))


def read_rows(file: Path) -> list[list[str]]:
    return list(csv.reader(file.read_text("utf-8").splitlines()))


def keys(value: Any, path: str = "") -> Iterator[str]:
    """The path and kind of each value in a JSON document, such as "grids[].cfl: number"."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from keys(item, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        yield f"{path}: list"
        for item in value:
            yield from keys(item, f"{path}[]")
    else:
        kinds = {str: "text", bool: "flag", int: "number", float: "number"}
        yield f"{path}: {kinds.get(type(value), 'null')}"


def contents(file: Path) -> dict[str, Any]:
    """Every dataset of an HDF5 file by its path, and every attribute as "path@name"."""
    found: dict[str, Any] = {}

    def add(path: str, item: Any) -> None:
        found.update({f"{path}@{name}": value for name, value in item.attrs.items()})
        if isinstance(item, h5py.Dataset):
            found[path] = item[()]

    with h5py.File(file) as root:
        add("", root)
        root.visititems(add)
    return found


def last_fields(folder: Path) -> dict[str, Any]:
    """By grid: the last snapshot, or the complex amplitude of a time-harmonic field."""
    with h5py.File(folder / "solution.h5") as file:
        return {
            name: grid["u_real"][()] + 1j * grid["u_imag"][()]
            if "u_real" in grid
            else grid[f"u/{len(file['time']) - 1}"][()]
            for name, grid in file["grids"].items()
        }


class Release:
    def __init__(self, folder: Path, program: Path, mpiexec: str = "mpiexec") -> None:
        self.folder = folder.resolve()
        self.program = program.resolve()
        self.mpiexec = mpiexec
        self.plan = tomllib.loads((folder / "release.toml").read_text("utf-8"))

    def call(self, *words: str | Path, ranks: int = 1) -> str:
        """Runs the program in the release's folder, and returns what it prints."""
        launcher = [self.mpiexec, "-n", str(ranks)] if ranks > 1 else []
        command = [*launcher, str(self.program), *map(str, words)]
        done = subprocess.run(
            command,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            raise AssertionError(f"{shlex.join(command)}: status {done.returncode}\n{done.stderr}")
        return done.stdout

    def solve(self, result: str, output: Path, *words: str, ranks: int = 1) -> None:
        """Runs the case of one of the stored results."""
        command = self.plan["results"][result]["command"]
        self.call(command, f"results/{result}/case.toml", "-o", output, *words, ranks=ranks)

    def bench(self, output: Path, *words: str) -> None:
        self.call("bench", "-o", output, *shlex.split(self.plan["bench"]["options"]), *words)

    def options(self) -> dict[str, list[str]]:
        """The flags of each command, as its help lists them. The program's own are under ""."""
        commands = re.findall(r"^  ([a-z]+)  ", self.call("--help"), re.MULTILINE)
        found = {}
        for command in ("", *commands):
            listed = re.findall(r"^ +(-\S+)", self.call(*command.split(), "--help"), re.MULTILINE)
            found[command] = sorted(flag for line in listed for flag in line.split(","))
        return found

    def answer(self, name: str, output: Path, *more: str) -> dict[str, Any]:
        """Runs one of the release's commands, and returns what later versions must repeat."""
        command, *words = shlex.split(self.plan["commands"][name])
        # Pictures take longer than these short runs, so a command that wants them says so.
        plain = [] if "--study" in words else ["--set", "output.pictures=false"]
        self.call(command, *plain, *words, *more, "--quiet", "--output", output)
        summary = read_json(output / "summary.json")
        tables = {file.name: read_rows(file) for file in sorted(output.glob("*.csv"))}
        figures = {key: summary[key] for key in FIGURES if key in summary}
        if "receivers.csv" in tables:
            figures["last_samples"] = [float(cell) for cell in tables["receivers.csv"][-1][1:]]
        return {
            "figures": figures,
            "keys": sorted(set(keys(summary))),
            "files": sorted(file.name for file in output.iterdir()),
            "columns": {file: rows[0] for file, rows in tables.items()},
        }

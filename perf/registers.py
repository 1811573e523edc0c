#!/usr/bin/env python3
"""Prints what ptxas reports of the hot kernels at order 4, after `scripts/build cuda`.
With --write, it also puts that into the manual. Exits with 1 if any kernel spills."""

import json
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from manual import Table, line
from measure import ROOT

BUILD = ROOT / "build/cuda"
SOURCES = ("spatial_operator.cpp", "upwinding.cpp", "medium_advance.cpp", "constraints.cpp", "matched_lines.cpp")
# By name: a pattern of the kernel's signature, in which {d} is the dimension.
KERNELS = {
    "box": r"BoxUpdate<{d}, 4, false, double>|Updates<(?=2){d}, 4, [^<]*<32, 1>, double>",
    "curved, first pass": r"CurvedLaplacian<{d}, \S+, double>",
    "curved grids and damping bands": r"Updates<{d}, 4, [^<]*<32, 1>, double>",
    "matched layers": r"AbsorbOnLines<4, \w+, double>",
    "supergrid layers and media": r"MediumUpdate<{d}, 4, \w+, \w+, double>",
    "upwinding": r"Corrections<{d}, 4, \w+, [^<]*<32, 1>, double>",
    "interpolation and ghosts": r"Interpolation<{d}, 5, double>",
}
TABLE = Table("gpu.md", "registers", ("kernel",), ("registers, 2D", "3D", "bytes spilled"))
ENTRY = re.compile(
    r"entry function '(.+?)' for.*?(\d+) bytes spill stores.*?Used (\d+) reg", re.DOTALL
)


def entries() -> Iterator[tuple[str, int, int]]:
    """Each kernel's signature, bytes spilled and registers."""
    route = launcher()
    for unit in json.loads((BUILD / "compile_commands.json").read_text()):
        if Path(unit["file"]).name not in SOURCES:
            continue
        words = shlex.split(unit["command"])
        with TemporaryDirectory() as folder:
            words[words.index("-o") + 1] = f"{folder}/unit.o"
            command = [*route, *words, "--resource-usage"]
            done = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=True)
        plain = subprocess.check_output("c++filt", input=done.stdout + done.stderr, text=True)
        for name, spilled, registers in ENTRY.findall(plain):
            yield name, int(spilled), int(registers)


def launcher() -> list[str]:
    """What sends a compiler's command to nvcc in this build, if anything does."""
    commands = subprocess.check_output(["ninja", "-t", "commands"], cwd=BUILD, text=True)
    found = re.search(r"(\S*route-compiler \S+)", commands)
    return [*shlex.split(found[1]), "--"] if found else []


def main() -> None:
    if not (BUILD / "compile_commands.json").is_file():
        sys.exit("there is no build/cuda; run scripts/build cuda first")
    found = list(entries())
    print(*TABLE.head(), sep="\n")
    for name, pattern in KERNELS.items():
        chosen = [[e for e in found if re.search(pattern.format(d=d), e[0])] for d in (2, 3)]
        registers = [max(e[2] for e in each) for each in chosen]
        row = (name, *registers, max(e[1] for each in chosen for e in each))
        print(line(*row))
        if "--write" in sys.argv[1:]:
            TABLE.write(*row)
    spilled = sum(entry[1] for entry in found)
    print(f"{len(found)} kernels of every order and precision spill {spilled} bytes in all")
    sys.exit(1 if spilled else 0)


if __name__ == "__main__":
    main()

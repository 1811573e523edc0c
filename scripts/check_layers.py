#!/usr/bin/env python3
"""Fails if an include points up the layers of docs/architecture.md, a folder is too full, or
two types share a name."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

# From the bottom up. A layer may include itself and those before it.
LAYERS = [
    "overwave",
    "core",
    "geometry",
    "physics",
    "overset",
    "kernels",
    "parallel",
    "discrete",
    "linear",
    "time",
    "studies",
    "case",
    "io",
    "library",
    "app",
]
# These may include nothing of the project but what is listed.
CLOSED = {"kernels": {"kernels", "core"}, "app": {"app", "overwave"}}
MOST_FILES = 35  # in a folder

# The paths at which Kokkos may be met.
DEVICE = re.compile(r"^kernels/|/device/|^overwave/field_views.hpp$")
# Headers in such folders that host code may include, as they do not need Kokkos.
FOR_HOST = {"library/device/device.hpp"}
TYPE = re.compile(r"(?:struct|class|enum class) (\w+)(?: final)?(?: : .*)? \{")
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])(.+?)[>"]')


def layer_of(name: str) -> str:
    return name.split("/")[0]


def fault(name: str, header: str, quoted: bool) -> str | None:
    """Why the source `name` may not include `header`."""
    own, other = layer_of(name), layer_of(header)
    needs_kokkos = header.startswith("Kokkos") or DEVICE.search(header)
    if needs_kokkos and header not in FOR_HOST and not DEVICE.search(name):
        return "host code must not meet Kokkos"
    if other not in LAYERS:
        return "name a header of the project by its layer" if quoted else None
    if own in CLOSED:
        allowed = CLOSED[own]
        return None if other in allowed else f"{own} uses only {', '.join(sorted(allowed))}"
    if  LAYERS.index(other) <= LAYERS.index(own):
        return None
    return f"{other} is above {own}"


def shared_names(root: Path) -> Iterator[str]:
    """Two files that never meet may define one name twice. The linker then mixes the types up."""
    first: dict[str, Path] = {}
    for path in sorted([*root.glob("src/**/*.[ch]pp"), *root.glob("kernels/**/*.hpp")]):
        scopes: list[str] = []
        for line in path.read_text("utf-8").splitlines():
            if opened := re.match(r"namespace ?(\S*) \{", line):
                scopes.append(opened[1])
            elif line.startswith("}  // namespace"):
                scopes.pop()
            elif (found := TYPE.match(line)) and all(scopes):
                name = "::".join([*scopes, found[1]])
                if first.setdefault(name, path) != path:
                    yield f"{path.relative_to(root)}: {name} is in {first[name].name} too"


def faults(root: Path) -> Iterator[str]:
    yield from shared_names(root)
    for folder, base in (("src", "src"), ("include", "include"), ("kernels", ".")):
        paths = sorted((root / folder).rglob("*.[ch]pp"))
        for parent, count in Counter(path.parent for path in paths).items():
            if count >= MOST_FILES:  # its CMakeLists.txt is one more
                yield f"{parent.relative_to(root)}: has over {MOST_FILES} files; split it"
        for path in paths:
            name, shown = path.relative_to(root / base).as_posix(), path.relative_to(root)
            if layer_of(name) not in LAYERS:
                yield f"{shown}: its folder is not one of the layers in {Path(__file__).name}"
                continue
            for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
                if ".fence(" in line and name != "kernels/kokkos.hpp":
                    yield f"{shown}:{number}: fence through wait_for, which the tests can count"
                found = INCLUDE.match(line)
                if found and (why := fault(name, found[2], found[1] == '"')):
                    yield f"{shown}:{number}: includes {found[2]}, but {why}"


if __name__ == "__main__":
    tree = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]
    sys.exit("\n".join(faults(tree)) or 0)

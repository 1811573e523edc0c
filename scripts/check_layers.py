#!/usr/bin/env python3
"""Fails if an include points up the layers of docs/architecture.md."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom up. A layer may include itself and those before it.
LAYERS = [
    "case",
    "geometry",
    "overset",
    "operators",
    "parallel",
    "kernels",
    "linear",
    "stepping",
    "output",
    "overwave",
    "plot",
    "library",
    "analysis",
    "bench",
    "app",
]
# These may include nothing of the project but what is listed.
CLOSED = {"kernels": {"kernels"}, "overwave": {"overwave"}, "app": {"app", "overwave"}}
# Plain public types that every layer but the kernels may use.
VOCABULARY = {"overwave/error.hpp", "overwave/user_mapping.hpp"}
# Where Kokkos may be met, by the start of the path.
DEVICE = (
    "kernels/",
    "linear/",
    "stepping/",
    "bench/",
    "library/device/",
    "overwave/field_views.hpp",
)
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])(.+?)[>"]')


def layer_of(name: str) -> str:
    return name.split("/")[0]


def fault(name: str, header: str, quoted: bool) -> str | None:
    """Why the source `name` may not include `header`."""
    own, other = layer_of(name), layer_of(header)
    needs_kokkos = header.startswith(("Kokkos", "kernels/", "overwave/field_views.hpp"))
    if needs_kokkos and not name.startswith(DEVICE):
        return "host code must not meet Kokkos"
    if other not in LAYERS:
        return "name a header of the project by its layer" if quoted else None
    if own in CLOSED:
        allowed = CLOSED[own]
        return None if other in allowed else f"{own} uses only {', '.join(sorted(allowed))}"
    if header in VOCABULARY or LAYERS.index(other) <= LAYERS.index(own):
        return None
    return f"{other} is above {own}"


def faults(root: Path) -> Iterator[str]:
    for folder, base in (("src", "src"), ("include", "include"), ("kernels", ".")):
        for path in sorted((root / folder).rglob("*.[ch]pp")):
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

#!/usr/bin/env python3
"""Measures errors and decay round outlines and Plot3D grids, for docs/outlines.md and grids.md."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import cos, exp, log2, pi, sin
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from manual import Table, scientific
from measure import Bench, Summary, main, report
from random_cases import toml

Grids = list[dict[str, Any]]
Scene = Callable[[int, Path], Grids]
"""Gives the grids at a level j, and writes any file that they need into a folder."""

WALLS = ("dirichlet", "neumann")
ANGLES = [2 * pi * n / 400 for n in range(401)]
OUTLINES: dict[str, list[list[float]]] = {
    "lobes": [[(0.5 + 0.1 * cos(3 * a)) * part(a) for part in (cos, sin)] for a in ANGLES],
    "triangle": [[-0.4, -0.3], [0.45, -0.25], [0, 0.4]],
    "L shape": [[-0.4, -0.4], [0.4, -0.4], [0.4, 0], [0, 0], [0, 0.4], [-0.4, 0.4]],
}
LEAST_RATE = 3.5
MOST_CORNER_ERROR = 3e-4

ERRORS = (("shape", "j"), ("Dirichlet", "Neumann"))
DECAY = (("shape", "walls"), ("energy left at t = 150", "at t = 300"))
OUTLINE_ERRORS = Table("outlines.md", "errors", *ERRORS)
OUTLINE_DECAY = Table("outlines.md", "decay", *DECAY)
PLOT3D_ERRORS = Table("grids.md", "errors", *ERRORS)
PLOT3D_DECAY = Table("grids.md", "decay", *DECAY)


def room(half: float) -> dict[str, Any]:
    return {"name": "room", "type": "box", "min": [-half] * 2, "max": [half] * 2, "boundary": "own"}


def outline(name: str, half: float, _: int, folder: Path) -> Grids:
    (folder / "body.csv").write_text("".join(f"{x:.17e},{y:.17e}\n" for x, y in OUTLINES[name]))
    return [room(half), {"name": "body", "type": "curve", "file": "body.csv", "boundary": "own"}]


def block(folder: Path, lines: Sequence[int], nodes: Sequence[Sequence[float]]) -> dict[str, Any]:
    numbers = "".join(f"{value:.17e}\n" for axis in zip(*nodes) for value in axis)
    (folder / "body.xyz").write_text(" ".join(map(str, lines)) + "\n" + numbers)
    return {"name": "body", "type": "plot3d", "file": "body.xyz"}


def o_grid(j: int, folder: Path) -> Grids:
    """A wavy wall and skewed spokes, with nearly square cells at the wall."""
    nodes = []
    for out in (n / (4 * j) for n in range(4 * j + 1)):
        for turn in (2 * pi * n / (36 * j) for n in range(36 * j + 1)):
            radius = (0.5 + 0.05 * cos(3 * turn)) * exp(0.55 * out)
            nodes.append([radius * part(turn + 0.2 * out) for part in (cos, sin)])
    body = block(folder, (36 * j + 1, 4 * j + 1), nodes)
    return [room(1.2), {**body, "boundary": {"jmin": "own"}}]


def cube(j: int, folder: Path) -> Grids:
    """Of side 0.5, with bent faces and lines."""
    axis = [0.5 * n / j for n in range(j + 1)]
    nodes = [
        (x + 0.03 * sin(4 * y), y + 0.03 * sin(4 * z), z + 0.03 * sin(4 * x))
        for z in axis
        for y in axis
        for x in axis
    ]
    return [{**block(folder, [j + 1] * 3, nodes), "boundary": "own"}]


def solve(bench: Bench, name: str, scene: Scene, j: int, wall: str, *settings: str) -> Summary:
    """A plane wave, whose own data the walls take."""
    with TemporaryDirectory() as folder:
        direction = [2, 1, 2] if scene is cube else [2, 1]
        tables = {
            "parameters": {"j": j},
            "domain": {"spacing": "0.1 / j"},
            "time": {"end": 0.3},
            "exact": {"type": "plane-wave", "k": 5, "direction": direction},
            "boundary": {"own": {"type": wall, "value": "exact"}},
            "grid": scene(j, Path(folder)),
        }
        case = Path(folder, f"{name} {j} {wall}.toml")
        case.write_text("".join(f"{key} = {toml(value)}\n" for key, value in tables.items()))
        return bench.solve(case, *settings)


def accuracy(
    bench: Bench, table: Table, name: str, scene: Scene, *levels: tuple[int, ...]
) -> Iterator[bool]:
    """Takes the levels for each wall. A shape with corners has one, as it has no order to keep."""
    found = [
        {j: solve(bench, name, scene, j, wall)["max_error"] for j in chosen}
        for wall, chosen in zip(WALLS, levels, strict=True)
    ]
    for j in levels[0]:
        bench.record(table, name, j, *(scientific(each[j]) if j in each else "" for each in found))
    for wall, by_level in zip(WALLS, found):
        errors = list(by_level.values())
        text = f"{name}, {wall}: errors {', '.join(map(scientific, errors))}"
        if len(errors) == 1:
            yield report(f"{text}, under {MOST_CORNER_ERROR}", errors[0] < MOST_CORNER_ERROR)
        else:
            rate = log2(errors[0] / errors[-1]) / (len(errors) - 1)
            yield report(f"{text}; mean rate {rate:.2f}, over {LEAST_RATE}", rate > LEAST_RATE)


def decay(bench: Bench, table: Table, name: str, scene: Scene, j: int) -> Iterator[bool]:
    """The energy of random data must fall in each half of the run."""
    settings = ("initial.type=random", "boundary.own.value=0", "time.end=300")
    for wall in WALLS:
        run = solve(bench, name, scene, j, wall, *settings)
        rows = zip(run["times"], run["energies"])
        _, energy = min(rows, key=lambda row: abs(row[0] - 150))
        half, left = energy / run["energy_initial"], run["energy_final"] / run["energy_initial"]
        cells = (scientific(half), scientific(left))
        bench.record(table, name, wall.title(), *cells)
        yield report(
            f"{name}, {wall}: energy {cells[0]}, then {cells[1]}; max |u| {run['max_abs']:.2g}",
            left < half < 1,
        )


def check_outline_errors(bench: Bench) -> Iterator[bool]:
    for name in OUTLINES:
        levels = (4, 8, 16, 32) if name == "lobes" else (8,)
        yield from accuracy(bench, OUTLINE_ERRORS, name, partial(outline, name, 1), levels, levels)


def check_outline_decay(bench: Bench) -> Iterator[bool]:
    for name in OUTLINES:
        yield from decay(bench, OUTLINE_DECAY, name, partial(outline, name, 1.2), 2)


def check_plot3d_errors(bench: Bench) -> Iterator[bool]:
    yield from accuracy(bench, PLOT3D_ERRORS, "O-grid", o_grid, (4, 8, 16, 32), (4, 8, 16, 32))
    # Skewed Neumann walls are slow to set up in 3D.
    yield from accuracy(bench, PLOT3D_ERRORS, "cube", cube, (8, 16, 32), (8, 16))


if __name__ == "__main__":
    main(
        __doc__,
        {
            "outline-errors": check_outline_errors,
            "outline-decay": check_outline_decay,
            "plot3d-errors": check_plot3d_errors,
            "plot3d-decay": lambda bench: decay(bench, PLOT3D_DECAY, "O-grid", o_grid, 4),
        },
    )

#!/usr/bin/env python3
"""Swaps sources and receivers on random shapes, for docs/media.md. The true trace stays the same,
so any change is an error of the scheme. Exits with 1 if a target is missed."""

import argparse
import math
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from random import Random

from manual import Table, scientific
from measure import Bench, add_build_option, report

# Points to the wavelength at the wavelet's peak frequency, which is 1, as the speed is.
COARSE, FINE = 20, 40
TABLE = Table("media.md", "reciprocity", ("scene",), (f"{COARSE} points", f"{FINE} points", "fall"))

Point = list[float]


@dataclass
class Scene:
    grids: str
    places: list[Point]
    speed: str = "1"


def table(**keys: object) -> str:
    """Python writes numbers, strings and lists as TOML does."""
    lines = (
        f"{key} = {value if str(value).startswith('{') else repr(value)}\n"
        for key, value in keys.items()
    )
    return "[[grid]]\n" + "".join(lines)


def box(boundary: str, half: float = 1.5, axes: int = 2, **keys: object) -> str:
    corners = {"min": [-half] * axes, "max": [half] * axes}
    return table(name="box", type="box", **corners, boundary=boundary, **keys)


def wall(random: Random) -> str:
    return random.choice(
        ("{type = 'neumann'}", "{type = 'dirichlet'}", "{type = 'robin', a = 2, b = 1}")
    )


def gaps(random: Random, condition: str) -> list[float]:
    """From a wall: on it, unless it is silent; within two cells; and out to the overlap."""
    nearest = 0.01 if "dirichlet" in condition else 0
    return [nearest, random.uniform(0.01, 0.1), random.uniform(0.1, 0.4)]


def polar(radius: float, angle: float) -> Point:
    return [radius * math.cos(angle), radius * math.sin(angle)]


def angles_and_gaps(random: Random, condition: str) -> list[tuple[float, float]]:
    """The angles are well apart: a receiver cannot read the field within a few cells of a source."""
    first = random.uniform(0, 2 * math.pi)
    spread = enumerate(gaps(random, condition))
    return [(first + 2.1 * n + random.uniform(0, 0.5), gap) for n, gap in spread]


def hole(random: Random) -> Scene:
    radius, condition = random.uniform(0.2, 0.5), wall(random)
    ring = table(
        name="ring",
        type="annulus",
        radius=[radius, radius + 0.3],
        boundary=f"{{inner = {condition}}}",
        stepping=random.choice(("explicit", "implicit")),
    )
    places = [polar(radius + gap, angle) for angle, gap in angles_and_gaps(random, condition)]
    return Scene(box("absorbing") + ring, places)


def hole_in_a_medium(random: Random) -> Scene:
    scene = hole(random)
    scene.speed = f"1.2 + 0.2 * sin(2 * x + y + {random.uniform(0, 6)})"
    return scene


def outline(random: Random, points: list[Point], inside: bool, **keys: object) -> tuple[str, str]:
    """Returns the grids and the wall's condition."""
    condition, domain = wall(random), "inside" if inside else "outside"
    curve = table(
        name="wall", type="curve", points=points, domain=domain, boundary=condition, **keys
    )
    air = table(name="air", type="box", min=[-2.3, -2.3], max=[2.3, 2.3])
    return (air if inside else box("absorbing")) + curve, condition


def lobes(random: Random, inside: bool) -> Scene:
    size, count = (1.2 if inside else 0.55), random.randint(2, 4)
    depth, phase = random.uniform(0.03, 0.12), random.uniform(0, 6)

    def point(angle: float, gap: float = 0) -> Point:
        radius = size * (1 + depth * math.cos(count * angle + phase))
        return polar(radius - gap if inside else radius + gap, angle)

    grids, condition = outline(random, [point(n * math.pi / 100) for n in range(200)], inside)
    return Scene(grids, [point(*place) for place in angles_and_gaps(random, condition)])


def polygon(random: Random, corners: list[Point], inside: bool, **keys: object) -> Scene:
    """The corners go anticlockwise. One place is on an edge, and the others are by corners."""
    grids, condition = outline(random, corners, inside, **keys)
    places: list[Point] = []
    for gap, n in zip(gaps(random, condition), random.sample(range(len(corners)), 3), strict=True):
        start, end = complex(*corners[n - 1]), complex(*corners[n])
        along = (end - start) / abs(end - start)
        away = max(gap, 0.12) if inside else gap
        near_corner = start + away * along * (1 + (1j if inside else -1j))
        on_edge = (start + end) / 2 + gap * along * (1j if inside else -1j)
        place = near_corner if places else on_edge
        places.append([place.real, place.imag])
    return Scene(grids, places)


def body(random: Random, **keys: object) -> Scene:
    count = random.randint(3, 6)
    angles = [2 * math.pi * (n + random.uniform(0, 0.3)) / count for n in range(count)]
    return polygon(random, [polar(0.65, angle) for angle in angles], False, **keys)


def room(random: Random, **keys: object) -> Scene:
    """In the shape of an L."""
    x, y, turn = random.uniform(-0.1, 0.3), random.uniform(-0.3, 0.1), random.uniform(0, 6)
    corners = [(-1, -1), (x, -1), (x, y), (1, y), (1, 1), (-1, 1)]
    turned = [complex(*corner) * complex(*polar(1.5, turn)) for corner in corners]
    return polygon(random, [[z.real, z.imag] for z in turned], True, **keys)


def patch(random: Random) -> Scene:
    """A finer, turned box near an absorbing side."""
    keys = {"min": [0.5, -0.3], "max": [1.1, 0.3], "rotate": random.uniform(0, 90)}
    cells = [f"points * {random.choice((0.6, 1.2))}"] * 2
    places = [
        [random.uniform(1.45, 1.5), 0.35],
        polar(0.5, random.uniform(0, 3)),
        [random.uniform(0.8, 1.3), -0.3],
    ]
    return Scene(box("absorbing") + table(name="patch", type="box", cells=cells, **keys), places)


def stretched_box(random: Random) -> Scene:
    condition = wall(random)
    on, near, off = (1 - gap for gap in gaps(random, condition))
    places = [[-on, random.choice((-on, -0.3))], [near, -near], [random.uniform(-1, 1), off]]
    return Scene(box(condition, 1, wall_spacing="0.4 / points"), places)


def sphere(random: Random) -> Scene:
    radius, condition = random.uniform(0.4, 0.5), wall(random)
    keys = {"radius": [radius, radius + 0.25], "boundary": f"{{inner = {condition}}}"}
    places: list[Point] = []
    for angle, gap in angles_and_gaps(random, condition):
        across, height = polar(radius + gap, random.uniform(-0.9, 0.9))
        places.append([*polar(across, angle), height])
    return Scene(box("neumann", 1.1, 3) + table(name="shell", type="sphere", **keys), places)


SCENES: dict[str, Callable[[Random], Scene]] = {
    "hole": hole,
    "hole in a varying medium": hole_in_a_medium,
    "lobed body": lambda random: lobes(random, False),
    "lobed room": lambda random: lobes(random, True),
    "polygon": body,
    "L-shaped room": room,
    "polygon with a corner_radius": lambda random: body(random, corner_radius=0.02),
    "L-shaped room with a corner_radius": lambda random: room(random, corner_radius=0.1),
    "patch by a layer": patch,
    "stretched box": stretched_box,
    "sphere": sphere,
}


def change(bench: Bench, scene: Scene, points: int) -> float:
    """The largest of any pair of places, over the peak of that pair's trace."""
    text = f"[parameters]\npoints = {points}\n[time]\nend = 5\n"
    text += f"[domain]\nspacing = '1 / points'\nwave_speed = '{scene.speed}'\n{scene.grids}"
    text += "".join(f"[[receiver]]\nposition = {place}\n" for place in scene.places)
    heard: list[Sequence[Sequence[float]]] = []
    with tempfile.TemporaryDirectory() as folder:
        for place in scene.places:
            # A source is weighted by 1 / c^2, and its amplitude undoes that.
            speed = scene.speed.replace("x", f"({place[0]})").replace("y", f"({place[-1]})")
            source = f"position = {place}\nwavelet = 'ricker'\nfrequency = 1\n"
            case = Path(folder, "scene.toml")
            case.write_text(f"{text}[[source]]\n{source}amplitude = '({speed})^2'\n")
            heard.append(bench.solve(case)["traces"][1:])
    return max(
        max(abs(a - b) for a, b in zip(heard[i][j], heard[j][i], strict=True))
        / max(map(abs, heard[i][j]))
        for i, j in combinations(range(len(scene.places)), 2)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="(default 1)")
    parser.add_argument("--count", type=int, default=3, help="scenes of each kind (default 3)")
    parser.add_argument("--only", choices=list(SCENES), nargs="+", help="kinds of scene")
    add_build_option(parser)
    parser.add_argument("--write", action="store_true", help="put the figures into docs/")
    options = parser.parse_args()
    bench = Bench(options.program, write=options.write)
    met = True
    for name in options.only or SCENES:
        scenes = [SCENES[name](Random(f"{options.seed} {name} {n}")) for n in range(options.count)]
        coarse, fine = (max(change(bench, each, n) for each in scenes) for n in (COARSE, FINE))
        bench.record(TABLE, name, scientific(coarse), scientific(fine), f"{coarse / fine:.0f}")
        text = f"{name}: {coarse:.1e} then {fine:.1e}, a fall of {coarse / fine:.1f}"
        met &= report(text, coarse < 1e-2 and fine < coarse / 10)
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()

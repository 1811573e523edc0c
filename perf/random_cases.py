"""Small cases of seeded random geometry, walls and steps, for sweep.py."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from math import cos, exp, log, pi, prod, radians, sin, tan
from random import Random
from typing import Any

Table = dict[str, Any]
MOST_CFL = 200
ORDERS = (2, 4, 4, 4, 8)


def toml(value: Any, digits: int = 6) -> str:
    if isinstance(value, dict):
        pairs = (f"{key} = {toml(item, digits)}" for key, item in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(toml(item, digits) for item in value) + "]"
    return f"{value:.{digits}g}" if isinstance(value, float) else json.dumps(value)


@dataclass
class Draft:
    """A case in the making. Its room is [-1, 1] along x and y."""

    dice: Random
    name: str
    spacing: float
    wide: bool  # at order 8, which needs more lines in an overlap and between walls
    kind: str = ""
    grids: list[Table] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)

    def spread(self, low: float, high: float) -> float:
        return exp(self.dice.uniform(log(low), log(high)))

    def place(self, most: float) -> list[float]:
        return [self.dice.uniform(-most, most) for _ in range(2)]

    def wall(self) -> str:
        return self.dice.choice(["dirichlet", "dirichlet", "neumann", "neumann", "springy"])

    def cell(self) -> float:
        """Of a grid that overlaps the room: mostly from half to twice the room's, or down to an eighth."""
        return (
            self.spacing
            * self.dice.choices([self.spread(0.5, 2), self.spread(0.125, 0.5)], [4, 1])[0]
        )

    def add(self, kind: str, **keys: Any) -> None:
        self.grids.append({"name": f"{kind}{len(self.grids)}", "type": kind, **keys})

    def add_room(self) -> None:
        sides = {side: self.wall() for side in ("xmin", "xmax", "ymin", "ymax")}
        self.add("box", min=[-1, -1], max=[1, 1], boundary=self.dice.choice([sides, self.wall()]))

    def add_ring(self, side: str, centre: list[float], inner: float, outer: float) -> None:
        cell = self.cell()
        keys: Table = {}
        if self.dice.random() < 0.5:
            keys["wall_spacing"] = min(self.spacing, 0.3 * inner) / self.spread(1, 100)
        elif side == "outer" or outer < 3 * inner:
            around = 2 * pi * (outer if side == "inner" else inner)
            keys["cells"] = [max(16, round(around / cell)), max(5, round((outer - inner) / cell))]
        self.add(
            "annulus", center=centre, radius=[inner, outer], boundary={side: self.wall()}, **keys
        )


def hole(draft: Draft) -> None:
    draft.add_room()
    radius = draft.spread(0.002, 0.3)
    draft.add_ring("inner", draft.place(0.25), radius, radius + draft.dice.uniform(0.15, 0.25))


def two_holes(draft: Draft) -> None:
    draft.add_room()
    for x in (-0.35, 0.35):
        radius, (dx, y) = draft.spread(0.004, 0.08), draft.place(0.1)
        draft.add_ring("inner", [x + dx, 2 * y], radius, radius + draft.dice.uniform(0.15, 0.25))


def disk(draft: Draft) -> None:
    draft.add("box", min=[-1.2, -1.2], max=[1.2, 1.2], rotate=draft.dice.uniform(0, 90))
    radius = draft.dice.uniform(0.7, 1)
    draft.add_ring("outer", draft.place(0.1), radius - draft.dice.uniform(0.2, 0.3), radius)


def rotated_box(draft: Draft) -> None:
    draft.add_room()
    (x, y), half = draft.place(0.1), [draft.dice.uniform(0.25, 0.4) for _ in range(2)]
    cell = draft.cell()
    draft.add(
        "box",
        min=[x - half[0], y - half[1]],
        max=[x + half[0], y + half[1]],
        rotate=draft.dice.uniform(0, 90),
        cells=[max(5, round(2 * length / cell)) for length in half],
    )


def outline(draft: Draft) -> None:
    """A wavy shape, a polygon or a wing."""
    draft.add_room()
    dice = draft.dice
    count, lobes, depth = (
        dice.choice([3, 4, 5, 6, 96, 96, 96, 0]),
        dice.randint(2, 5),
        dice.random(),
    )
    shape: Table = {"naca": f"{dice.randint(0, 4)}4{dice.randint(10, 24)}"}
    if count:
        angles = [2 * pi * n / count for n in range(count)]
        radii = [0.5 + 0.3 * depth * cos(lobes * angle + 1) / lobes for angle in angles]
        squash = draft.spread(0.2, 1)
        shape = {"points": [[r * cos(a), squash * r * sin(a)] for r, a in zip(radii, angles)]}
    draft.add(
        "curve",
        **shape,
        scale=dice.uniform(0.2, 0.45),
        rotate=dice.uniform(0, 360),
        center=draft.place(0.1),
        boundary=draft.wall(),
    )


def slotted_polygon(draft: Draft) -> None:
    """A block with a slot in its top."""
    draft.add_room()
    dice = draft.dice
    half, floor = dice.uniform(0.15, 0.3), dice.uniform(-0.2, 0.2)
    corners = [(-0.5, -0.4), (0.5, -0.4), (0.5, 0.4), (half, 0.4), (half, floor)]
    corners += [(-half, floor), (-half, 0.4), (-0.5, 0.4)]
    draft.add(
        "curve",
        points=[list(corner) for corner in corners],
        scale=dice.uniform(0.5, 0.75),
        rotate=dice.uniform(0, 360),
        center=draft.place(0.05),
        boundary=draft.wall(),
    )


def skewed_ring(draft: Draft) -> None:
    """A Plot3D O-grid whose spokes meet the wall at up to 60 degrees from the normal. Half of them
    have wall cells up to 30 times thinner than the rest."""
    draft.add_room()
    dice = draft.dice
    inner, (x, y) = dice.uniform(0.2, 0.35), draft.place(0.08)
    twist = tan(radians(dice.uniform(10, 60)))
    cell, thinness = draft.spacing * draft.spread(0.6, 1), dice.choice([1, draft.spread(1, 30)])
    if draft.wide:
        draft.spacing *= 0.6
    around = round(2 * pi * (inner + 5 * cell) / cell)
    radii = [inner]
    while radii[-1] < inner + 8 * cell - 1e-9:
        radii.append(radii[-1] + 0.8 * cell / (1 + (thinness - 1) * 0.75 ** (len(radii) - 1)))
    nodes = [
        (r, 2 * pi * i / around + twist * log(r / inner)) for r in radii for i in range(around + 1)
    ]
    numbers = [x + r * cos(a) for r, a in nodes] + [y + r * sin(a) for r, a in nodes]
    file = f"{draft.name}.xyz"
    draft.files[file] = f"{around + 1} {len(radii)}\n" + "".join(f"{n!r}\n" for n in numbers)
    draft.add("plot3d", file=file, boundary={"jmin": dice.choice(["neumann", draft.wall()])})


def post(draft: Draft) -> None:
    """A cylinder between the floor and the ceiling of a low room."""
    draft.spacing *= 1.5
    height = (8 if draft.wide else 5) * draft.spacing
    ends = {"zmin": draft.wall(), "zmax": draft.wall()}
    draft.add("box", min=[-1, -1, 0], max=[1, 1, height], boundary={**ends, "others": draft.wall()})
    radius = draft.spread(0.02, 0.25)
    draft.add(
        "annulus",
        center=[*draft.place(0.1), 0],
        radius=[radius, radius + 0.3],
        z=[0, height],
        boundary={"inner": draft.wall(), **ends},
    )


def ball(draft: Draft) -> None:
    draft.spacing *= 1.15
    half = 1.5 if draft.wide else 1.25
    draft.add("box", min=[-half] * 3, max=[half] * 3, boundary=draft.wall())
    radius = draft.dice.uniform(0.4, 0.5)
    draft.add(
        "sphere",
        center=[*draft.place(0.05), 0.02],
        radius=[radius, radius + 0.2],
        boundary={"inner": draft.wall()},
        **draft.dice.choice([{}, {"wall_spacing": draft.spacing / draft.spread(2, 30)}]),
    )


def add_nested_boxes(draft: Draft, cells: list[int], most_points: float) -> None:
    """A box up to 16 times finer than its parent, which has these cells. It may be only three of
    them deep, and stand on any of the parent's walls. Along some axes it is refined less, if it
    would have too many points once it is widened to eight."""
    dice, axes = draft.dice, "xyz"[: len(cells)]
    walls = {axis + end: draft.wall() for axis in axes for end in ("min", "max")}
    lengths = [count * draft.spacing for count in cells]
    draft.add("box", min=[0] * len(cells), max=lengths, boundary=walls)
    low, high, shared = [], [], {}
    for axis, length in zip(axes, lengths):
        size = draft.spacing * dice.uniform(3, 7)
        room = length - size - 8 * draft.spacing
        if room > 0 and dice.random() < 0.5:
            start = 4 * draft.spacing + dice.uniform(0, room)
        else:
            end = dice.choice(("min", "max"))
            start, shared[axis + end] = (0 if end == "min" else length - size), walls[axis + end]
        low.append(start)
        high.append(start + size)
    ratios = [dice.choice((draft.spread(2, 16), dice.randint(3, 16)))] * len(cells)
    sizes = [(b - a) / draft.spacing for a, b in zip(low, high)]
    for index in dice.sample(range(len(cells)), len(cells) - 1):
        excess = prod(8 * ratio for ratio in ratios) / most_points
        ratios[index] = max(2, ratios[index] / max(excess, 1))
    stepping = dice.choice(("explicit", "implicit"))
    counts = [round(size * ratio) for size, ratio in zip(sizes, ratios)]
    draft.add("box", min=low, max=high, cells=counts, boundary=shared, stepping=stepping)
    draft.kind += f", {stepping}"


def nested_box(draft: Draft) -> None:
    draft.spacing = 0.1
    add_nested_boxes(draft, [draft.dice.randint(16, 20) for _ in range(2)], 6000)


def nested_box_in_3d(draft: Draft) -> None:
    draft.spacing = 0.1
    add_nested_boxes(draft, [draft.dice.randint(12, 14) for _ in range(3)], 6000)


SHARES: dict[Callable[[Draft], None], float] = {
    hole: 22,
    two_holes: 8,
    disk: 12,
    rotated_box: 9,
    nested_box: 6,
    outline: 13,
    slotted_polygon: 7,
    skewed_ring: 13,
    post: 7,
    ball: 1.5,
    nested_box_in_3d: 1.5,
}


def random_case(seed: str, name: str, order: int | None = None) -> Draft:
    """Its `files` hold NAME.toml and any file that this names. The seed's last word is the attempt."""
    dice = Random(seed)
    # A case that is drawn again keeps its kind and its order.
    first = Random(seed.rpartition(" ")[0])
    (shape,), drawn = first.choices(list(SHARES), list(SHARES.values())), first.choice(ORDERS)
    draft = Draft(dice, name, dice.uniform(0.055, 0.075), (order or drawn) == 8)
    draft.kind = shape.__name__.replace("_", " ").replace("3d", "3D")
    shape(draft)
    scheme: Table = {"order": order or drawn}
    time: Table = {"end": 1000}
    if dice.random() < 0.2 and shape not in (post, ball, nested_box, nested_box_in_3d):
        scheme["stepping"] = "implicit"
        time["cfl"] = draft.spread(1, MOST_CFL)
    domain: Table = {"spacing": draft.spacing}
    if dice.random() < 0.15:
        angle = dice.uniform(0, 2 * pi)
        side = f"{cos(angle):.3f} * x + {sin(angle):.3f} * y < {dice.uniform(-0.3, 0.3):.3f}"
        domain["wave_speed"] = f"{side} ? {draft.spread(0.3, 1):.3f} : 1".replace("+ -", "- ")
    tables = {
        "title": f"A random case: {draft.kind}",
        "domain": domain,
        "scheme": scheme,
        "time": time,
        "initial": {"type": "random"},
    }
    if "springy" in toml(draft.grids):
        tables["boundary"] = {"springy": {"type": "robin", "a": draft.spread(0.1, 1000), "b": 1}}
    lines = [f"{key} = {toml(value)}" for key, value in tables.items()]
    lines += ["grid = [", *(f"  {toml(grid)}," for grid in draft.grids), "]", ""]
    draft.files[f"{name}.toml"] = "\n".join(lines)
    return draft

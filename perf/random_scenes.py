"""Seeded scenes of bodies that touch, cross and nearly meet, for bodies.py."""

from math import cos, pi, radians, sin
from random import Random

from random_cases import Draft, Table, toml


def gap(draft: Draft) -> float:
    """From nothing to two cells."""
    return draft.spacing * draft.dice.choice(
        [0, draft.spread(1e-9, 1e-2), draft.spread(1e-2, 2), draft.spread(1e-2, 2)]
    )


def place(draft: Draft, dimension: int, most: float) -> list[float]:
    return [draft.dice.uniform(-most, most) for _ in range(dimension)]


def turned(draft: Draft, dimension: int) -> Table:
    angles = [draft.dice.uniform(0, 360) for _ in range(3)]
    return {"rotate": angles[0] if dimension == 2 else angles}


def lump(draft: Draft, dimension: int) -> list[Table]:
    """An ellipsoid, a box, or a spiky polygon or a cylinder. Any of them may be a plate or a speck."""
    dice = draft.dice
    sizes = [draft.spread(0.1, 0.5) for _ in range(dimension)]
    sizes[0] *= dice.choice([1, 1, draft.spread(1e-4, 1)])
    shapes: list[Table] = [{"shape": "ellipsoid", "radii": sizes}, {"shape": "box", "size": sizes}]
    if dimension == 2:
        count = dice.randint(3, 14)
        spokes = [(draft.spread(0.05, 0.5), 2 * pi * n / count) for n in range(count)]
        shapes.append({"points": [[r * cos(a), r * sin(a)] for r, a in spokes]})
    else:
        shapes.append({"shape": "cylinder", "radius": sizes[0], "length": 3 * sizes[1]})
    body = {**dice.choice(shapes), **turned(draft, dimension), "center": place(draft, dimension, 1)}
    return [{**body, "scale": dice.choice([1, 1, 1, draft.spread(0.01, 1)])}]


def pair(draft: Draft, dimension: int) -> list[Table]:
    """Two balls or two blocks, side by side."""
    radius, angle = draft.spread(0.1, 0.35), draft.dice.choice([0, draft.dice.uniform(0, 90)])
    shape: Table = draft.dice.choice(
        [
            {"shape": "ellipsoid", "radii": [radius] * dimension},
            {"shape": "box", "size": [2 * radius] * dimension},
        ]
    )
    apart = radius + gap(draft) / 2
    step = [apart * cos(radians(angle)), apart * sin(radians(angle)), 0][:dimension]
    turn = angle if dimension == 2 else [0, 0, angle]
    copies = [step, [-part for part in step]]
    return [{**shape, "rotate": turn, "center": place(draft, dimension, 0.6), "copies": copies}]


def on_grid_lines(draft: Draft, dimension: int) -> list[Table]:
    """A block whose faces lie in planes of the grid."""
    cells = [draft.dice.randint(1, 6) for _ in range(dimension)]
    lowest = [draft.dice.randint(0, round(2 / draft.spacing) - count) for count in cells]
    middle = [-1 + draft.spacing * (low + count / 2) for low, count in zip(lowest, cells)]
    return [{"shape": "box", "size": [draft.spacing * count for count in cells], "center": middle}]


def by_a_side(draft: Draft, dimension: int) -> list[Table]:
    radius, middle = draft.spread(0.1, 0.4), place(draft, dimension, 0.8)
    middle[draft.dice.randrange(dimension)] = radius + gap(draft) - 1
    return [{"shape": "ellipsoid", "radii": [radius] * dimension, "center": middle}]


def random_scene(seed: str, dimension: int, *, driven: bool = False) -> str:
    """The case, in a closed or periodic box. If `driven`, the walls take data from a standing wave."""
    dice = Random(seed)
    draft = Draft(dice, "", 2 / (dice.randint(24, 40) if dimension == 2 else 16), wide=False)
    kinds = dice.choices([lump, pair, on_grid_lines, by_a_side], [4, 2, 1, 1], k=dice.randint(1, 5))
    bodies = [body for kind in kinds for body in kind(draft, dimension)]
    periodic = [axis for axis in "xyz"[:dimension] if dice.random() < 0.2]
    if not periodic and dice.random() < 0.25:
        room: Table = {"shape": "box", "size": [dice.uniform(1.5, 2)] * dimension}
        bodies.append({**room, **turned(draft, dimension), "domain": "inside"})
    stiffness = draft.spread(0.1, 1000)
    walls: list[Table] = [{"type": "neumann"}, {"type": "dirichlet"}]
    walls.append({"type": "robin", "a": stiffness, "b": 1})
    common = dice.choice([None, None, *walls])
    for number, body in enumerate(bodies):
        wall = common or dice.choices(walls, [3, 1, 1])[0]
        body |= {"name": f"body{number}", "boundary": wall | ({"value": "exact"} if driven else {})}
    sides = dice.choice(["neumann", "dirichlet"])
    wave = [f"{'cos' if sides == 'neumann' else 'sin'}(pi * {axis})" for axis in "xyz"[:dimension]]
    box: Table = {"name": "air", "type": "box", "min": [-1] * dimension, "max": [1] * dimension}
    tables: Table = {
        "domain": {"spacing": f"2 / {round(2 / draft.spacing)}"},
        "scheme": {"order": dice.choice([4, 4, 4, 8])},
        "time": {"end": 1},
        "exact": {"u": f"{' * '.join(wave)} * cos(pi * sqrt({dimension}) * t)"},
        "grid": [box | {"periodic": periodic, "boundary": sides}],
        "body": bodies,
    }
    if not driven and dice.random() < 0.15:
        tables["domain"]["wave_speed"] = f"x + y < {dice.uniform(-1, 1):.3f} ? 0.4 : 1"
    return "".join(f"{key} = {toml(value, digits=15)}\n" for key, value in tables.items())

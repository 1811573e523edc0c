#!/usr/bin/env python3
"""Makes surfaces of revolution as binary STL files. Run alone, it writes the shipped one."""

import struct
from collections.abc import Callable
from math import cos, pi, sin
from pathlib import Path

Profile = Callable[[float], tuple[float, float]]


def write_lathed(file: Path, profile: Profile, along: int, around: int) -> int:
    """The profile gives x and the radius for an angle from 0 to pi. Returns the facets' count."""
    turns = [(cos(2 * pi * n / around), sin(2 * pi * n / around)) for n in range(around)]
    rings = []
    for ring in range(along + 1):
        x, radius = profile(pi * ring / along)
        radius *= 0 < ring < along
        rings.append([(x, radius * c, radius * s) for c, s in turns])
    facets = []
    for ring in range(along):
        for n in range(around):
            a, b, c, d = (
                rings[ring][n - 1],
                rings[ring + 1][n - 1],
                rings[ring + 1][n],
                rings[ring][n],
            )
            facets += [(a, b, c)] * (ring < along - 1) + [(a, c, d)] * (ring > 0)
    records = (struct.pack("<12fH", 0, 0, 0, *a, *b, *c, 0) for a, b, c in facets)
    file.write_bytes(b"overwave".ljust(80) + struct.pack("<I", len(facets)) + b"".join(records))
    return len(facets)


def spheroid(length: float, radius: float) -> Profile:
    """By its semi-axes."""
    return lambda angle: (length * cos(angle), radius * sin(angle))


def bladder(angle: float) -> tuple[float, float]:
    """Two chambers and a waist, in millimetres."""
    return 25 * cos(angle), sin(angle) * (5 + 5 * (cos(angle) + 0.2) ** 2)


if __name__ == "__main__":
    write_lathed(
        Path(__file__).resolve().parent.parent / "cases/bodies/bladder.stl", bladder, 28, 24
    )

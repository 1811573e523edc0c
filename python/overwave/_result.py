"""What a job finds, as NumPy arrays."""

import csv
import io
import json
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._cases import real_array
from ._worker import worker

Array: TypeAlias = NDArray[Any]
Table: TypeAlias = dict[str, Array]


@dataclass
class Grid:
    """Its arrays are flat, and lists by axis have three entries, x first."""

    name: str
    dimension: int
    extent: list[int]
    origin: list[float]
    spacing: list[float]
    mask: Array
    points: Array
    fields: dict[str, Array]

    @property
    def shape(self) -> list[int]:
        return self.extent[self.dimension - 1 :: -1]

    def values(self, name: str) -> Array:
        """The parts "u_real_2" and "u_imag_2" make the complex field "u_2"."""
        if name in self.fields:
            return self.fields[name]
        real, imaginary = (name.replace("u", part, 1) for part in ("u_real", "u_imag"))
        if real not in self.fields:
            raise _core.InputError(
                f'there is no field "{name}"\n  There are: {", ".join(self.fields) or "none"}.'
            )
        return self.fields[real] + 1j * self.fields[imaginary]

    def coordinates(self) -> tuple[Array, ...]:
        axes = range(self.dimension)
        if self.points.size > 0:
            return tuple(self.points[axis::3].reshape(self.shape) for axis in axes)
        lines = [
            self.origin[axis] + self.spacing[axis] * np.arange(self.extent[axis]) for axis in axes
        ]
        return tuple(np.meshgrid(*lines[::-1], indexing="ij", copy=False)[::-1])


def parse_table(text: str) -> Table:
    """By column. The columns real and imag also make the complex column "value"."""
    names, *rows = csv.reader(io.StringIO(text))
    table = {
        name: np.array([row[n] for row in rows], dtype=str if name in ("name", "side") else float)
        for n, name in enumerate(names)
    }
    if "real" in table:
        table["value"] = table["real"] + 1j * table["imag"]
    return table


class Result:
    """What a job found. It holds copies, and can be pickled.

    Attributes:
        summary: what summary.json holds.
        times: the time of each step, if the case has receivers.
        traces: u at those times, by the receiver's name.
        tables: the other CSV files, by their stem and then by column.
    """

    def __init__(self, plain: dict[str, Any]) -> None:
        self.summary: dict[str, Any] = json.loads(plain["summary"])
        self.times: Array = plain["times"]
        rows = plain["traces"].reshape(len(self.times), len(plain["receivers"]))
        self.traces: dict[str, Array] = dict(zip(plain["receivers"], rows.T.copy(), strict=True))
        self.tables: dict[str, Table] = {
            name.removesuffix(".csv"): parse_table(text) for name, text in plain["tables"].items()
        }
        self._grids = {grid[0]: Grid(*grid) for grid in plain["grids"]}

    def __repr__(self) -> str:
        return f"<overwave.Result of {self.summary['command']}: grids {self.grids[:4]}, {len(self.traces)} traces>"

    def _table(self, name: str) -> Table:
        if name not in self.tables:
            raise AttributeError(f"this result has no {name}")
        return self.tables[name]

    def _grid(self, name: str | None) -> Grid:
        if not self._grids:
            raise _core.InputError(
                "this result has no fields\n  Set output.snapshots to 1 or more."
            )
        if name is not None and name not in self._grids:
            raise _core.InputError(
                f'there is no grid "{name}"\n  There are: {", ".join(self.grids[:10])}.'
            )
        return self._grids[name or self.grids[0]]

    @property
    def grids(self) -> list[str]:
        """Their names. Later ones win where they overlap."""
        return list(self._grids)

    @property
    def frequencies(self) -> Array:
        """Those of `output.frequencies`."""
        if "spectra" in self.tables:
            return self.tables["spectra"]["frequency"][:: len(self.traces)]
        table = self._table("far_field")
        return table["frequency"][(table["theta"] == 0) & (table.get("phi", 0) == 0)]

    @property
    def spectra(self) -> dict[str, Array]:
        """Each receiver's transfer function at the `frequencies`."""
        rows = self._table("spectra")["value"].reshape(-1, len(self.traces))
        return dict(zip(self.traces, rows.T, strict=True))

    @property
    def amplitudes(self) -> dict[str, complex]:
        """Each receiver's amplitude, from `helmholtz`."""
        table = self._table("amplitudes")
        return dict(zip(table["name"].tolist(), table["value"].tolist(), strict=True))

    @property
    def far_field(self) -> Table:
        """The columns of far_field.csv, with the complex F as "value"."""
        return self._table("far_field")

    @property
    def target_strength(self) -> Array:
        """In dB, at the `frequencies`."""
        return self._table("target_strength")["ts"]

    @property
    def omega(self) -> Array:
        """The natural angular frequencies, from `modes`."""
        return self._table("eigenvalues")["omega"]

    def field(self, grid: str | None = None, name: str = "u") -> np.ma.MaskedArray[Any, Any]:
        """A field on one grid, by default the first, with x as its last axis.

        Nodes that are not used are masked. `name` is "u", which is the last field or the complex
        amplitude; "peak"; "rms"; "mode_N"; or "u_N", for frequency N of `output.fields`.
        """
        found = self._grid(grid)
        return np.ma.masked_array(found.values(name), found.mask == 0).reshape(found.shape)

    def coordinates(self, grid: str | None = None) -> tuple[Array, ...]:
        """x, y and z at a grid's nodes, each in the shape of its field."""
        return self._grid(grid).coordinates()

    def sample(self, points: ArrayLike, name: str = "u") -> Array:
        """A field at any points, from whichever grid holds them, and NaN outside the domain.

        The last axis of `points` holds their coordinates.
        """
        dimension, places = self._grid(None).dimension, real_array(points, "points")
        if dimension == 1 and places.ndim < 2:
            places = places[..., None]
        if places.shape[-1:] != (dimension,):
            raise _core.InputError(
                f"points has the shape {places.shape}\n  Its last axis must hold {dimension} coordinates."
            )
        padded = np.zeros((*places.shape[:-1], 3))
        padded[..., :dimension] = places
        fields = [grid.values(name) for grid in self._grids.values()]

        def part(of: Any) -> Array:
            grids = [
                (
                    g.name,
                    g.dimension,
                    g.extent,
                    g.origin,
                    g.spacing,
                    g.mask,
                    g.points,
                    np.ascontiguousarray(of(values)),
                )
                for g, values in zip(self._grids.values(), fields, strict=True)
            ]
            return (
                worker.submit(lambda: _core.sample(grids, padded))
                .result()
                .reshape(places.shape[:-1])
            )

        return part(np.real) + 1j * part(np.imag) if np.iscomplexobj(fields[0]) else part(np.real)

    def plot(
        self, ax: Any = None, name: str | None = None, *, z: float | None = None, **style: Any
    ) -> Any:
        """Draws a field on Matplotlib axes, and returns them.

        It draws the real part, and in 3D the plane at `z`, by default the middle one. `style` goes
        to `imshow`, or in 1D to `plot`.
        """
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        name = name or ("mode_0" if "eigenvalues" in self.tables else "u")
        dimension = self._grid(None).dimension
        used = [
            [x.ravel()[grid.mask != 0] for x in grid.coordinates()]
            for grid in self._grids.values()
            if grid.mask.any()
        ]
        low = np.min([[x.min() for x in grid] for grid in used], axis=0)
        high = np.max([[x.max() for x in grid] for grid in used], axis=0)
        ax.set(
            title=self.summary.get("title", ""), xlabel="x", ylabel=name if dimension == 1 else "y"
        )
        if dimension == 1:
            x = np.linspace(low[0], high[0], 2000)
            ax.plot(x, self.sample(x, name).real, **style)
            return ax
        sizes = (high - low)[:2]
        counts = np.ceil(500 * sizes / sizes.max()).astype(int)
        lines = [low[k] + (np.arange(counts[k]) + 0.5) * sizes[k] / counts[k] for k in range(2)]
        if dimension == 3:
            lines.append(np.array([(low[2] + high[2]) / 2 if z is None else z]))
        image = self.sample(np.stack(np.meshgrid(*lines), axis=-1), name).real.reshape(counts[::-1])
        top = np.nanmax(np.abs(image), initial=0) or 1
        signed = name not in ("peak", "rms")
        scale = {} if "norm" in style else {"vmin": -top if signed else 0, "vmax": top}
        style = {"cmap": "RdBu_r" if signed else "magma", **scale, **style}
        drawn = ax.imshow(image, origin="lower", extent=(low[0], high[0], low[1], high[1]), **style)
        ax.figure.colorbar(drawn, ax=ax, label=name)
        return ax

"""A case that is solved step by step, or many times over."""

from dataclasses import dataclass
from typing import Any

from . import _core
from ._cases import CaseLike, Settings, changed_case, read_case
from ._jobs import Folder, folder_name, reported
from ._result import Array, Result
from ._worker import worker


@dataclass(frozen=True)
class Patch:
    """A box of one grid's nodes that this rank holds, absorbing layers included.

    `first` and `extent` are by axis, x first. Index 0 is the first line that the case states.
    """

    grid: str
    first: tuple[int, ...]
    extent: tuple[int, ...]


class Simulation:
    """A case that has been set up, at t = 0. The arguments are those of `run`."""

    def __init__(self, case: CaseLike, set: Settings = None) -> None:
        def make(_: _core.Watch) -> None:
            self._case = read_case(case, set)
            self._live = _core.Simulation(self._case)

        worker.call(make)

    def _clock(self) -> tuple[int, float, float, bool]:
        return worker.call(lambda _: self._live.clock())

    @property
    def steps_taken(self) -> int:
        """Since t = 0."""
        return self._clock()[0]

    @property
    def time(self) -> float:
        """That of the field."""
        return self._clock()[1]

    @property
    def dt(self) -> float:
        """The time step."""
        return self._clock()[2]

    @property
    def finished(self) -> bool:
        """Whether the case's end is reached."""
        return self._clock()[3]

    @property
    def patches(self) -> list[Patch]:
        """This rank's share of the grids."""
        found = worker.call(lambda _: self._live.patches())
        return [Patch(grid, tuple(first), tuple(extent)) for grid, first, extent in found]

    def step(self, count: int = 1) -> None:
        """Takes steps, also past the case's end."""
        worker.call(lambda watch: self._live.step(watch, count), progress=True)

    def result(self) -> Result:
        """A copy of the field as it stands, with the traces of the steps that `step` took."""
        return Result(worker.call(lambda _: self._live.results()))

    def run(
        self,
        set: Settings = None,
        *,
        output: Folder = None,
        overwrite: bool = False,
        progress: bool = True,
    ) -> Result:
        """Runs from t = 0 to the end, after `reset(set)` if there are changes or steps were taken."""
        if set or self.steps_taken > 0:
            self.reset(set)
        return reported(
            worker.call(
                lambda watch: self._live.run(watch, folder_name(output), overwrite), progress
            )
        )

    def reset(self, set: Settings = None) -> None:
        """Goes back to t = 0, and keeps the grids and the factors.

        `set` changes the case as it was first given. It may touch the sources, the receivers, the
        incident wave, the output and the end. Anything else raises InputError.
        """
        worker.call(lambda _: self._live.reset(changed_case(self._case, set)))

    def view(self, patch: int = 0) -> Array:
        """The solver's own memory for one of the `patches`, as an array that speaks DLPack.

        It has x as its last axis, and holds the field until the next step, less any incident wave.
        The memory lives as long as the array does. After writing to it, call `fields_changed`.
        """
        extent = self.patches[patch].extent
        array: Any = worker.call(lambda _: self._live.field(patch % len(self._live.patches())))
        return array[(0,) * extent[1:].count(1)]

    def fields_changed(self) -> None:
        """Sets the interpolation and wall points anew. Call it on every rank."""
        worker.call(lambda _: self._live.fields_changed())

"""Turns dicts and arrays into the text of a case, which the program checks as it does a file."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from . import _core

CaseLike = str | os.PathLike[str] | Mapping[str, Any]
Settings = Mapping[str, Any] | None

MEDIA = ("wave_speed", "density", "attenuation")
ARRAY_NUMBERS = count()


def real_array(value: Any, name: str) -> Any:
    """As doubles, in C's order. Raises InputError unless all are real and finite."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise _core.InputError(f"{name} is not an array: {error}") from None
    if array.dtype.kind not in "biuf" or np.ma.is_masked(value):
        held = "masked values" if np.ma.is_masked(value) else array.dtype
        raise _core.InputError(f"{name} holds {held}\n  Give real numbers.")
    array = np.asarray(array, dtype=np.float64, order="C")
    if not np.isfinite(array).all():
        index = tuple(np.argwhere(~np.isfinite(array))[0].tolist())
        raise _core.InputError(
            f"{name} holds {array[index]} at {list(index)}\n  Give finite numbers."
        )
    return array


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")


@dataclass
class Writer:
    """Writes values as TOML. A large array is kept aside, and a text stands for it."""

    arrays: dict[str, Any] = field(default_factory=dict)

    def value(self, value: Any, path: str) -> str:
        parts = path.split(".")
        if isinstance(value, Mapping):
            items = self.table(value, path)
            return "{" + ", ".join(items) + "}"
        if isinstance(value, str | os.PathLike):
            return quoted(os.fspath(value))
        if isinstance(value, bool | np.bool_):
            return str(bool(value)).lower()
        if isinstance(value, Integral):
            return str(int(value))
        if isinstance(value, Real):
            return repr(float(real_array(float(value), path)))
        if parts[-1] in ("vertices", "faces", "values") and parts[-2:-1] != ["absorption"]:
            name = f"\N{INVISIBLE SEPARATOR}array {next(ARRAY_NUMBERS)}"
            self.arrays[name] = real_array(value, path)
            return quoted(name)
        if hasattr(value, "__array__"):
            array = np.asarray(value)
            if parts[-1] in MEDIA and array.ndim > 0:
                raise _core.InputError(
                    f'{path} is a bare array\n  Give {{"values": array, "min": [...], "max": [...]}}.'
                )
            if array.dtype.kind == "f":
                real_array(value, path)
            return self.value(array.tolist(), path)
        if isinstance(value, list | tuple | range):
            return "[" + ", ".join(self.value(item, path) for item in value) + "]"
        raise _core.InputError(
            f"{path} is a {type(value).__name__}\n  Give a number, a text, a list, a dict or an array."
        )

    def table(self, table: Mapping[str, Any], path: str) -> list[str]:
        """A line for each key that is not None."""
        given = {str(key): value for key, value in table.items() if value is not None}
        # The tables within an entry, such as a wall's absorption, have `values` of their own.
        section, *within = path.split(".")
        has_values = "values" in given and len(within) < 2
        if has_values and section in ("grid", "body"):
            given["points"] = given.pop("values")
        if has_values and section in ("source", "incident"):
            given["values"] = signal_rows(given, path)
        return [
            f"{quoted(key)} = {self.value(value, f'{path}.{key}'.lstrip('.'))}"
            for key, value in given.items()
        ]

    def overrides(self, settings: Settings) -> list[str]:
        if not isinstance(settings, Mapping | None):
            raise _core.InputError('set is not a dict\n  Write set={"j": 4}.')
        return [f"{key}={self.value(value, key)}" for key, value in (settings or {}).items()]


def signal_rows(table: dict[str, Any], path: str) -> Any:
    """Rows of a time and a value. It takes `times` or `rate` out of the table."""
    values = real_array(table["values"], f"{path}.values")
    if "times" in table:
        times = real_array(table.pop("times"), f"{path}.times")
    elif "rate" in table:
        rate = real_array(table.pop("rate"), f"{path}.rate")
        if rate.ndim > 0 or rate <= 0:
            raise _core.InputError(f"{path}.rate is not a positive number")
        times = np.arange(values.size) / rate
    elif values.ndim == 1:
        raise _core.InputError(f"{path}.values has no times\n  Give times or rate beside it.")
    else:
        return values
    if values.ndim != 1 or times.shape != values.shape:
        raise _core.InputError(
            f"{path}.values has the shape {values.shape}, and its times {times.shape}\n  Give one value for each time."
        )
    return np.column_stack([times, values])


def read_case(case: CaseLike, settings: Settings, last: tuple[str, ...] = ()) -> _core.Case:
    writer = Writer()
    overrides = [*writer.overrides(settings), *last]
    if isinstance(case, Mapping):
        return _core.Case.from_text(
            "\n".join(writer.table(case, "")), "case", overrides, writer.arrays
        )
    if not isinstance(case, str | os.PathLike):
        raise _core.InputError(f"case is a {type(case).__name__}\n  Give a path or a dict.")
    if writer.arrays:
        return _core.Case.from_text(
            Path(case).read_text("utf-8-sig"), os.fspath(case), overrides, writer.arrays
        )
    return _core.Case.from_file(os.fspath(case), overrides)


def changed_case(case: _core.Case, settings: Settings) -> _core.Case:
    writer = Writer()
    return case.changed(writer.overrides(settings), writer.arrays)

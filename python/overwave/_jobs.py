"""The commands of the program, as functions."""

import os
import warnings
from typing import Any

from . import _core
from ._cases import CaseLike, Settings, read_case
from ._result import Result
from ._worker import in_new_process, worker

Folder = str | os.PathLike[str] | None


class OverwaveWarning(UserWarning):
    """One of the program's warnings. They are in `Result.summary["warnings"]` too."""


def folder_name(output: Folder) -> str:
    return "" if output is None else os.fspath(output) or "."


def reported(plain: dict[str, Any]) -> Result:
    result = Result(plain)
    for message in result.summary["warnings"] if worker.rank == 0 else ():
        warnings.warn(message, OverwaveWarning, stacklevel=3)
    return result


def perform(
    command: str, case: CaseLike, settings: Settings, progress: bool, *arguments: Any
) -> dict[str, Any]:
    if worker.is_forked:
        return in_new_process(perform, command, case, settings, progress, *arguments)
    job, last = getattr(_core, command), (_core.any_end,) if command == "modes" else ()
    return worker.call(
        lambda watch: job(watch, read_case(case, settings, last), *arguments), progress
    )


def restarts(restart: bool, output: Folder) -> bool:
    if restart and output is None:
        raise _core.InputError("restart needs output\n  Name the folder that holds the checkpoint.")
    return restart


def run(
    case: CaseLike,
    set: Settings = None,
    *,
    output: Folder = None,
    restart: bool = False,
    overwrite: bool = False,
    progress: bool = True,
) -> Result:
    """Solves a case in time.

    Args:
        case: the path of a case file, or a dict with its keys.
        set: keys or parameters to change, as `--set` does: `{"j": 4, "scheme.order": 8}`.
        output: a folder for the files that the command would write.
        restart: continue from the checkpoint in that folder.
        overwrite: replace a checkpoint there, or files of unknown origin.
        progress: show a bar once the job has taken two seconds.

    Raises:
        InputError: the case is wrong.
        RunError: the run blew up, or a file could not be written.
    """
    return reported(
        perform(
            "run", case, set, progress, folder_name(output), restarts(restart, output), overwrite
        )
    )


def helmholtz(
    case: CaseLike,
    set: Settings = None,
    *,
    output: Folder = None,
    restart: bool = False,
    overwrite: bool = False,
    progress: bool = True,
) -> Result:
    """Solves a case at the frequency of its `helmholtz` table, and gives a complex field.

    The arguments are those of `run`.
    """
    return reported(
        perform(
            "helmholtz",
            case,
            set,
            progress,
            folder_name(output),
            restarts(restart, output),
            overwrite,
        )
    )


def modes(
    case: CaseLike,
    count: int = 10,
    near: float = 0.0,
    set: Settings = None,
    *,
    output: Folder = None,
    overwrite: bool = False,
    progress: bool = True,
) -> Result:
    """Finds the `count` natural frequencies nearest to the angular frequency `near`.

    They are in `Result.omega`, and the shapes are the fields "mode_0", "mode_1" and so on.
    """
    return reported(
        perform("modes", case, set, progress, folder_name(output), overwrite, count, near)
    )


def stability(
    case: CaseLike,
    set: Settings = None,
    *,
    steps: int | None = None,
    output: Folder = None,
    overwrite: bool = False,
    progress: bool = True,
) -> Result:
    """Looks for growth under a case's step, in at most about `steps` steps.

    The verdict is in `Result.summary`, and the field is the least stable mode.
    """
    most = -1 if steps is None else max(steps, 0)
    return reported(perform("stability", case, set, progress, folder_name(output), overwrite, most))


def load(folder: str | os.PathLike[str], snapshot: int | None = None) -> Result:
    """Reads the folder that a job wrote. The field is that of `snapshot`, by default the last."""
    if worker.is_forked:
        return in_new_process(load, folder, snapshot)
    return Result(worker.call(lambda _: _core.load(os.fspath(folder), snapshot)))

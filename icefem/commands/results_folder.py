"""The steps that commands share: check the folder, stage the files, store the result, raise its failure."""

import fnmatch
import json
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, cast

from icefem.commands import Command, commands
from icefem.errors import ConvergenceError, InputError
from icefem.output.files import check_writable, refusing, staged
from icefem.output.result import Result
from icefem.output.storing import store

Out = str | os.PathLike[str] | None
Delivered = TypeVar("Delivered", bound=Result)

NOT_CONVERGED = "not-converged"


class ResultsFolder:
    """Where a command's files go, never over a user's own. Without `out`, nothing is written.

    Make it before the work is done, as it refuses a folder at once. `inputs` are what the command reads.
    A result's JSON file shows that the others beside it are icefem's, and that they are complete.
    """

    def __init__(self, command: Command, out: Out, inputs: Iterable[object] = ()) -> None:
        self._files = command.files
        self._inputs = [Path(each) for each in inputs if isinstance(each, str | os.PathLike)]
        self.path = None if out is None else Path(out)
        if self.path:
            self._check(self.path)

    def deliver(
        self,
        result: Delivered,
        write: Callable[[Delivered, Path], object] | None = None,
        *,
        failure: str | None = None,
        source: str = "",
    ) -> Delivered:
        """Store `result`, and let `write` put its other files in the folder that it is given.

        With a `failure` of the analysis of `source`, that is then raised as a `ConvergenceError`.
        """
        if folder := self.path:
            earlier = _results_with(folder, self._files).values() if failure else ()
            if any(each.get("converged", True) for each in earlier):
                folder /= NOT_CONVERGED
            if hasattr(result, "folder"):
                result = replace(cast(Any, result), folder=folder)
            with self.staged(folder) as scratch:
                vtu = next((name for name in self._files if name.endswith(".vtu")), None)
                store(result, scratch / self._files[0], vtu)
                if write:
                    write(result, scratch)
        if failure:
            message = f"{source}: {failure}" if source else failure
            raise ConvergenceError(
                f"{message}. What had converged is in {folder}" if folder else message, result
            )
        return result

    @contextmanager
    def staged(self, folder: Path) -> Iterator[Path]:
        """A scratch folder whose files replace all that the command left in `folder` before."""
        self._check(folder)
        with staged(folder, lambda: self._replaced(folder)) as scratch:
            yield scratch
        with suppress(OSError):
            if _stored((failed := folder / NOT_CONVERGED) / self._files[0]):
                for name in reversed(self._replaced(failed)):
                    (failed / name).unlink()
                failed.rmdir()

    def _check(self, folder: Path) -> None:
        check_writable(folder)
        with refusing(folder):
            found = [name for name in _listed(folder, self._files) if os.path.lexists(folder / name)]
            marks = _results_with(folder, [each for each in self._files if fnmatch.filter(found, each)])
            own = {
                name for each in commands().values() if marks.keys() & each.files[:1] for name in each.files
            }
            for path in (folder / name for name in found):
                if not any(fnmatch.fnmatchcase(path.name, name) for name in own) or path.is_dir():
                    raise InputError(
                        f"{path}: the results would replace it, and it is not part of an earlier result; "
                        "move it, or name another folder"
                    )
                if path.exists() and any(each.exists() and each.samefile(path) for each in self._inputs):
                    raise InputError(f"{path}: the results would replace this input; name another folder")

    def _replaced(self, folder: Path) -> list[str]:
        """The files in `folder` that give way to the command's, with the JSON file first."""
        names = list(self._files)
        if (earlier := _stored(folder / names[0])) and (owner := commands().get(str(earlier["command"]))):
            names += owner.files
        return [name for name in dict.fromkeys(_listed(folder, names)) if (folder / name).is_file()]


def _listed(folder: Path, names: Iterable[str]) -> Iterator[str]:
    """A name with a range in brackets stands for the numbered files in `folder` that match it."""
    for name in names:
        yield from sorted(path.name for path in folder.glob(name)) if "[" in name else [name]


def _stored(path: Path) -> dict[str, Any] | None:
    """The fields of a result's JSON file; None for any other file."""
    try:
        fields = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    return fields if isinstance(fields, dict) and {"command", "format", "version"} <= fields.keys() else None


def _results_with(folder: Path, files: Collection[str]) -> dict[str, dict[str, Any]]:
    """The results in `folder` that any of `files` would be part of, by the name of their JSON file."""
    marks = {each.files[0] for each in commands().values() if set(each.files) & set(files)}
    return {mark: fields for mark in marks if (fields := _stored(folder / mark))}

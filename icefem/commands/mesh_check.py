"""The second run of `--check-mesh`: its case, and its progress."""

from collections.abc import Callable
from typing import TypeVar

from icefem.case.imported_case import OwnCase, read_any_case
from icefem.case.model import Case
from icefem.errors import InputError
from icefem.progress import Progress

Model = TypeVar("Model")


def halved(case: Case | OwnCase, key: str, size_mm: float, build: Callable[[Case | OwnCase], Model]) -> Model:
    """The model with half of `size_mm` at `key`. Built ahead of both runs, so that a refusal loses none."""
    try:
        return build(read_any_case(case, {key: size_mm / 2}))
    except InputError as error:
        reason = str(error).removeprefix(f"{case.source}: ")
        raise InputError(f"{case.source}: `check_mesh` cannot halve the elements: {reason}") from None


def labelled(progress: Progress | None) -> Progress | None:
    return progress and (lambda line: progress(f"mesh check, {line}"))

"""From a TOML file or a dictionary to a validated case."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from icefem.case import size_limits
from icefem.case.fields import InputTable, as_typed, first_problem
from icefem.case.linked_files import assign
from icefem.case.model import FORMAT, Case, InputFile
from icefem.case.text import read_text
from icefem.errors import InputError
from icefem.version import __version__

CaseLike = Case | Mapping[str, Any] | str | PathLike[str]
File = TypeVar("File", bound=InputFile)
Given = TypeVar("Given")


def read_case(case: CaseLike, changes: Mapping[str, Any] | None = None) -> Case:
    """A validated case from a TOML file, a dictionary of the same shape, or another case.

    `changes` replaces values by dotted key, as in `{"grillage.plate_mm": 22}`; `None` removes a key.
    """
    if isinstance(case, Case) and not changes:
        return case
    return validate(Case, *case_data(case, changes))


def case_data(
    case: InputFile | Mapping[str, Any] | str | PathLike[str], changes: Mapping[str, Any] | None = None
) -> tuple[dict[str, Any], str]:
    """The keys of `case` with `changes` made, not yet validated, and its name for messages.

    Of a ship file they are those of one area, which a path names after a #.
    """
    file, area = split_area(case)
    data, source = file_data(file)
    if "areas" in data:
        data, source = _one_area(data, source, area)
    elif area is not None:
        raise InputError(f"{source}: has no [[areas]], so leave out #{area}")
    for key, value in (changes or {}).items():
        assign(data, key, deepcopy(value), f"{source}: {key}")
    _check_format(data.get("format", FORMAT), source)
    return data, source


def split_area(case: Given) -> tuple[Given | str, str | None]:
    """A file, and any area that follows it as in `ship.toml#Bow`. A file's own name may hold a # too."""
    if isinstance(case, str | PathLike) and not os.path.exists(typed := str(case)):  # noqa: PTH110
        for mark in re.finditer("#", typed):
            # Unlike Path, this takes a name that is too long for a file's.
            if os.path.isfile(typed[: mark.start()]):  # noqa: PTH113
                return typed[: mark.start()], typed[mark.end() :]
    return case, None


def file_stem(case: str | PathLike[str]) -> str:
    """What results are named after: `ship-bow` for `ship.toml#Bow`."""
    file, area = split_area(str(case))
    if area is None:
        return Path(file).stem
    from icefem.case.whole_ship.model import slug

    return f"{Path(file).stem}-{slug(area)}"


def _one_area(data: dict[str, Any], source: str, name: str | None) -> tuple[dict[str, Any], str]:
    # Imported here, as the ship's tables would add to the start-up of every run.
    from icefem.case.whole_ship.areas import area_data, area_source, find_area
    from icefem.case.whole_ship.model import WholeShip

    study = {key: data.pop(key) for key in ("vary", "study") if key in data}
    ship = validate(WholeShip, data, source)
    index = find_area(ship, name)
    return area_data(ship, index) | study, area_source(ship, index)


def file_data(case: InputFile | Mapping[str, Any] | str | PathLike[str]) -> tuple[dict[str, Any], str]:
    """The keys of a whole file, not yet validated, and its name for messages."""
    if isinstance(case, InputFile):
        data, source = case.model_dump(exclude_unset=True), case.source
    elif isinstance(case, Mapping):
        data, source = deepcopy(dict(case)), "case"
    elif isinstance(case, str | PathLike):
        data, source = {"name": Path(case).stem} | read_toml(Path(case)), str(case)
    else:
        raise InputError(f"a case must be a file's path, a dictionary or a case, not a {type(case).__name__}")
    _check_format(data.get("format", FORMAT), source)
    return data, source


def _check_format(number: Any, source: str) -> None:
    """Before all else, as a newer format may have keys that this one does not know."""
    if isinstance(number, bool) or not isinstance(number, int | float) or not number >= FORMAT:
        raise InputError(
            f"{source}: format = {as_typed(number)}: must be the number {FORMAT}, without quotes; "
            "the key may also be left out"
        )
    if number > FORMAT:
        raise InputError(
            f"{source}: format = {as_typed(number)}: the file is for a newer icefem, as {__version__} reads "
            f"format {FORMAT}; upgrade icefem"
        )


def validate(kind: type[File], data: Mapping[str, Any], source: str) -> File:
    """`data` as a `kind`, or an `InputError` about its first error."""
    if "vary" in data:
        raise InputError(f"{source}: [vary] makes this a study; run it with icefem study")
    try:
        valid = kind.model_validate(data)
    except ValidationError as error:
        raise InputError(f"{source}: {_with_its_table(first_problem(error), kind)}") from None
    valid._source = source
    return valid


def _with_its_table(problem: str, kind: type[InputFile]) -> str:
    """A key typed under the wrong heading is told its own, not the nearest spelling there."""
    if not (unknown := re.fullmatch(r"((?:\w+\.)?(\w+)(?: = .*)?: unknown key); .*", problem)):
        return problem
    homes = [
        f"under [{name}]"
        for name, field in kind.model_fields.items()
        for table in get_args(field.annotation) or [field.annotation]
        if isinstance(table, type) and issubclass(table, InputTable) and unknown[2] in table.model_fields
    ]
    if unknown[2] in InputFile.model_fields:
        homes.append("above the first table")
    return f"{unknown[1]} here; it belongs {' or '.join(homes)}" if homes else problem


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Put the file's name before any `InputError` raised inside that lacks it."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{source}:"):
            raise
        raise InputError(f"{source}: {error}") from None


def read_toml(path: Path) -> dict[str, Any]:
    # Text pasted from a mail or a word processor brings no-break spaces with it.
    text = read_text(path, size_limits.CASE_MB, comment="#").replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {_syntax_problem(str(error), text)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: not valid TOML: a value is too long or too deeply nested") from None


def _syntax_problem(message: str, text: str) -> str:
    place = re.search(r" \(at line (\d+), column \d+\)", message)
    if not place:
        return f"not valid TOML: {message}"
    line = text.split("\n")[int(place[1]) - 1].strip()
    problem = message[: place.start()]
    if re.search(r"[“”„‘’]", line):
        problem = 'use straight quotes (") around text'
    elif re.search(r"=\s*-?\d+,\d", line):
        problem = "write numbers with a decimal point and no thousands separator"
    elif re.search(r"=\s*-?[\d.]+ +\w", line):
        problem = "write the number alone, without spaces; its unit is in the key"
    elif re.search(r"=\s*(?!true|false)[A-Za-z]", line):
        problem = 'put text in quotes ("), and write true and false in lower case'
    return f"line {place[1]}: {line[:80]}: not valid TOML: {problem}"

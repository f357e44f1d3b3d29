"""A study file: a case with a `[vary]` table, and optionally a `[study]` table."""

import math
import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from datetime import date, time
from os import PathLike
from typing import Annotated, Any, Literal, Self, SupportsFloat

from pydantic import ValidationError, field_validator, model_validator

from icefem.case import size_limits
from icefem.case.fields import Between, InputTable, as_typed, first_problem, refuse
from icefem.case.linked_files import assign, key_path
from icefem.case.model import InputFile
from icefem.case.reading import case_data, naming
from icefem.errors import InputError

StudyLike = InputFile | Mapping[str, Any] | str | PathLike[str]

_EXAMPLE = '"grillage.plate_mm" = [18, 20]'
_METHODS = {"grid": "grid", "lhs": "latin hypercube", "latinhypercube": "latin hypercube"}
_RANGE_KEYS = ("from", "to", "step")


class StudyOptions(InputTable):
    method: Literal["grid", "latin hypercube"] = "grid"
    samples: Annotated[int, Between(1, 1e9)] | None = None
    seed: Annotated[int, Between(0, 2**32)] = 0

    @field_validator("method", mode="before")
    @classmethod
    def _any_spelling(cls, typed: Any) -> Any:
        return _METHODS.get(re.sub(r"[\s_-]", "", str(typed).lower()), typed)

    @model_validator(mode="after")
    def _samples_fit_the_method(self) -> Self:
        if self.method == "grid" and self.samples:
            raise refuse("samples", 'needs method = "latin hypercube"; a grid runs every combination')
        if self.method != "grid" and not self.samples:
            raise refuse("samples", "is missing; give the number of cases to draw")
        return self


@dataclass(frozen=True)
class Varied:
    """A key with its `levels`, or else with the `ends` of a continuous range."""

    key: str
    levels: tuple[Any, ...] = ()
    ends: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class Study:
    """`base` is the case without its varied values, which need not be valid by itself."""

    source: str
    base: dict[str, Any]
    varied: tuple[Varied, ...]
    options: StudyOptions

    def data(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The keys of the case that has these values."""
        data = deepcopy(self.base)
        # A table is replaced before a key inside it.
        for key in sorted(values, key=lambda key: len(key_path(key))):
            assign(data, key, deepcopy(values[key]), f'vary."{key}"')
        return data


def read_study(study: StudyLike, vary: Mapping[str, Any] | None = None) -> Study:
    """`vary` replaces the file's `[vary]` table."""
    base, source = case_data(study)
    table, settings = base.pop("vary", None), base.pop("study", {})
    table = table if vary is None else vary
    with naming(source):
        if not table or not isinstance(table, Mapping):
            raise InputError(
                f"[vary] is missing or empty; a study is a case with that table, holding as {_EXAMPLE}"
            )
        try:
            options = StudyOptions.model_validate(settings)
        except ValidationError as error:
            problem = first_problem(error)
            raise InputError(
                f"study.{problem}" if isinstance(settings, dict) else f"study: {problem}"
            ) from None
        varied = tuple(_varied(key, values, options) for key, values in _entries(table))
        keys = [each.key for each in varied]
        if twice := [key for key in keys if keys.count(key) > 1]:
            raise InputError(f'vary."{twice[0]}" is given twice; keep one')
        if options.samples:
            size_limits.CASES.check(options.samples, "study.samples asks for", "draw fewer")
        else:
            size_limits.CASES.check(
                math.prod(len(each.levels) for each in varied),
                "[vary] makes a grid of",
                'list fewer values, sample them with [study] method = "latin hypercube"',
            )
    return Study(source, base, varied, options)


def _entries(table: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    """A dotted key without its quotes arrives as tables within tables."""
    for name, values in table.items():
        key = above + re.sub(r"\s*\.\s*", ".", str(name).strip())
        if isinstance(values, Mapping) and values and not set(values) & {*_RANGE_KEYS}:
            yield from _entries(values, f"{key}.")
        else:
            yield key, values


def _varied(key: str, values: Any, options: StudyOptions) -> Varied:
    name = f"vary.{as_typed(key)}"
    if not re.fullmatch(r"\w+(\[[1-9]\d{0,3}\])*(\.\w+(\[[1-9]\d{0,3}\])*)*", key, re.ASCII):
        raise InputError(
            f'{name}: must be a key of the case, as "grillage.plate_mm" or "ship.stations[1].x_m"'
        )
    if isinstance(values, Mapping) and values:
        return _range(key, name, values, options)
    values = _plain(values, name)
    if not isinstance(values, list) or not values:
        raise InputError(
            f"{name} = {values!r}: must be a list of one or more values, or {{ from, to, step }}"
        )
    return Varied(key, tuple(values))


def _plain(value: Any, name: str) -> Any:
    """Without the arrays, ranges, paths and other cases' tables that a notebook may pass."""
    if isinstance(value, InputTable):
        return value.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {key: _plain(each, name) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(each, name) for each in value]
    if isinstance(value, date | time) or (isinstance(value, float) and not math.isfinite(value)):
        raise InputError(
            f"{name}: {value} is no value of any key; give numbers, text in quotes, lists or tables"
        )
    if value is None or isinstance(value, str | int | float):
        return value
    return float(value) if isinstance(value, SupportsFloat) else str(value)


def _range(key: str, name: str, table: Mapping[str, Any], options: StudyOptions) -> Varied:
    for word, number in table.items():
        if word not in _RANGE_KEYS:
            raise InputError(f"{name}.{str(word)[:80]}: unknown key; a range has from, to and step")
        if isinstance(number, bool) or not isinstance(number, int | float) or not abs(number) < 1e15:
            raise InputError(f"{name}.{word} = {number!r}: must be a number, without quotes")
    for word in _RANGE_KEYS[: 3 if options.method == "grid" else 2]:
        if word not in table:
            raise InputError(
                f"{name}.{word} is missing; write a range as {{ from = 18, to = 22, step = 0.5 }}"
            )
    low, high, step = table["from"], table["to"], table.get("step")
    if high <= low:
        raise InputError(f"{name}.to = {high:g}: must be above from, {low:g}")
    if step is None:
        return Varied(key, ends=(low, high))
    if not 0 < step <= high - low + 1e-9:
        raise InputError(f"{name}.step = {step:g}: must be from above 0 to {high - low:g}")
    size_limits.CASES.check((high - low) / step + 1, f"{name}.step = {step:g} makes", "take a longer step")
    count = math.floor((high - low) / step + 1e-9) + 1
    return Varied(key, tuple(round(low + index * step, 10) for index in range(count)))

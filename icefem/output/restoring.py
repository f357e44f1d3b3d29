"""Stored JSON back into the objects that it was made from, led by their type annotations.

Only the shape of the data is checked. The input checks of a later release may be stricter than those that
a stored case passed, so none of them is run.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
from pydantic import BaseModel

from icefem.case.side.section import Section
from icefem.errors import InputError

_SCALARS = {bool: "true or false", int: "a whole number", float: "a number", str: "text", Path: "text"}


class Misshapen(Exception):
    """The message names the place in the JSON and what should stand there."""


class NotAttached(Exception):
    """The JSON is only what a command printed, and the result needs more."""


class Restorer:
    """`attached` holds the fields that are not printed, by their dotted place; None if the file has none.

    `given` holds fields, by place too, that are to be taken as they are.
    """

    def __init__(self, attached: Mapping[str, Any] | None, given: Mapping[str, Any]) -> None:
        self._attached, self._given = attached, given

    def restore(self, kind: Any, value: Any, place: str = "") -> Any:
        origin, arguments = get_origin(kind) or kind, get_args(kind)
        if origin in (Union, UnionType):
            return self._one_of(arguments, value, place)
        if origin is Any:
            return _array(value, place) if isinstance(value, dict) and list(value) == ["array"] else value
        if origin is Literal:
            return self.restore(type(arguments[0]), value, place)
        if origin in _SCALARS:
            return _scalar(origin, value, place)
        if origin is np.ndarray:
            return _array(value, place)
        if origin is Section:
            return _section(_scalar(str, value, place), place)
        if is_dataclass(origin):
            return self._record(origin, _object(value, place), place)
        if issubclass(origin, BaseModel):
            return self._table(origin, _object(value, place), place)
        if issubclass(origin, Mapping):
            return self._mapping(arguments, _object(value, place), place)
        return self._sequence(origin, arguments, value, place)

    def _one_of(self, kinds: tuple[Any, ...], value: Any, place: str) -> Any:
        if value is None and NoneType in kinds:
            return None
        problems = []
        for kind in (each for each in kinds if each is not NoneType):
            try:
                return self.restore(kind, value, place)
            except Misshapen as problem:
                problems.append(problem)
        raise problems[0]

    def _record(self, kind: Any, data: dict[str, Any], place: str) -> Any:
        values = {}
        for field in (each for each in fields(kind) if each.init):
            inner = _below(place, field.name)
            if inner in self._given:
                values[field.name] = self._given[inner]
                continue
            if not field.repr and self._attached is None and field.default is not None:
                raise NotAttached
            source, key = (data, field.name) if field.repr else (self._attached or {}, inner)
            if key in source:
                values[field.name] = self.restore(_hints(kind)[field.name], source[key], inner)
            elif field.default is MISSING and field.default_factory is MISSING:
                raise Misshapen(f"{inner} is missing")
        try:
            return kind(**values)
        except (ArithmeticError, ValueError):
            # A result derives its verdict as it is made.
            raise Misshapen(f"{place or 'it'} holds values that icefem cannot have written") from None

    def _table(self, kind: type[BaseModel], data: dict[str, Any], place: str) -> BaseModel:
        values, typed = {}, set()
        for name, field in kind.model_fields.items():
            if name in data:
                values[name] = self.restore(_hints(kind)[name], data[name], _below(place, name))
                # Some commands warn of a key that was typed and has no effect; a default was not typed.
                if values[name] != field.get_default(call_default_factory=True):
                    typed.add(name)
            elif field.is_required():
                raise Misshapen(f"{_below(place, name)} is missing")
        return kind.model_construct(typed, **values)

    def _mapping(self, kinds: tuple[Any, ...], data: dict[str, Any], place: str) -> dict[Any, Any]:
        key_kind, item_kind = kinds
        try:
            keys = list(map(key_kind, data))
        except ValueError:
            raise Misshapen(f"{place} must have numbers as its keys") from None
        items = (self.restore(item_kind, item, _below(place, key)) for key, item in data.items())
        return dict(zip(keys, items, strict=True))

    def _sequence(self, origin: type, kinds: tuple[Any, ...], value: Any, place: str) -> Any:
        if not isinstance(value, list):
            raise Misshapen(f"{place} must be a list")
        if origin is not tuple or kinds[-1] is ...:
            kinds = kinds[:1] * len(value)
        if len(kinds) != len(value):
            raise Misshapen(f"{place} must list {len(kinds)} values")
        items = [self.restore(kind, value[index], _below(place, index)) for index, kind in enumerate(kinds)]
        return items if origin is list else tuple(items)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def _below(place: str, name: str | int) -> str:
    return f"{place}.{name}" if place else str(name)


def _object(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Misshapen(f"{place} must be an object in braces")
    return value


def _scalar(kind: type, value: Any, place: str) -> Any:
    if kind is float and value is None:
        return math.nan  # JSON has no other word for it
    numeric = kind in (int, float) and type(value) in (int, float)
    if not (numeric or type(value) is (str if kind is Path else kind)):
        raise Misshapen(f"{place} must be {_SCALARS[kind]}")
    return Path(value) if kind is Path else value


def _array(value: Any, place: str) -> np.ndarray:
    try:
        array = np.array(value["array"] if isinstance(value, dict) else value, dtype=float)
    except (KeyError, TypeError, ValueError, OverflowError):
        array = np.zeros(())
    if not array.ndim:
        raise Misshapen(f"{place} must be a list of numbers")
    return array


def _section(designation: str, place: str) -> Section:
    try:
        return Section.parse(designation)
    except InputError:
        # Sizes that were allowed when the result was stored.
        pair = r"(\d+(?:\.\d+)?)x(\d+(?:\.\d+)?)"
        if not (match := re.fullmatch(rf"(FB|HP|T|L) {pair}(?:/{pair})?", designation)):
            raise Misshapen(f"{place} must be a section") from None
        return Section(match[1], *(float(size) for size in match.groups()[1:] if size))

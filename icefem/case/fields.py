"""What every table of a case file shares: range-checked numbers, lenient words, and error messages."""

import tomllib
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Real
from pathlib import Path, PurePath
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    GetCoreSchemaHandler,
    Tag,
    ValidationError,
    model_validator,
)
from pydantic_core import PydanticCustomError, core_schema


def refuse(key: str, problem: str) -> PydanticCustomError:
    """An error for a model validator to raise about one of its keys, or a dotted path below it."""
    return PydanticCustomError("keyed", "{problem}", {"key": key, "problem": problem})


@dataclass(frozen=True)
class Between:
    """Annotates a number with its range, which is set to catch a wrong unit.

    Where the range includes zero, any other number must have an absolute value of `min_magnitude` or more.
    """

    low: float
    high: float
    unit: str = ""
    min_magnitude: float = 0

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        whole = source is int
        kind = "whole number" if whole else "number"
        allowed = f"a {kind} from {self.low:.10g} to {self.high:.10g} {self.unit}".rstrip()
        if self.min_magnitude:
            allowed += f": either 0, or {self.min_magnitude:g} or more in size"

        def check(value: Any) -> float:
            if isinstance(value, bool) or not isinstance(value, Real):
                raise ValueError(
                    f"must be {allowed}" + (", without quotes" if isinstance(value, str) else "")
                )
            number: Any = value
            in_range = self.low <= number <= self.high and not 0 < abs(number) < self.min_magnitude
            if not in_range or (whole and number != int(number)):
                raise ValueError(f"must be {allowed}")
            return source(number)

        bounds = (
            core_schema.int_schema(ge=int(self.low), le=int(self.high))
            if whole
            else core_schema.float_schema(ge=self.low, le=self.high)
        )
        return core_schema.no_info_before_validator_function(check, bounds)


def _not_in_metres(pair: tuple[float, float]) -> tuple[float, float]:
    if 0 < max(map(abs, pair)) < 1:
        raise ValueError("must be in mm: either [0, 0], or 1 or more in size")
    return pair


Coordinate = Annotated[float, Between(-1e6, 1e6, "mm")]
Position = Annotated[tuple[Coordinate, Coordinate], AfterValidator(_not_in_metres)]
PathAsText = BeforeValidator(lambda file: str(file) if isinstance(file, PurePath) else file)
OneOrSeveral = BeforeValidator(lambda names: (names,) if isinstance(names, str) else names)
OneOrMore = BeforeValidator(lambda typed: typed if isinstance(typed, list | tuple) else [typed])
FIRST, SECOND = Tag("<first>"), Tag("<second>")


def first_if(*types: type) -> Discriminator:
    """Annotates a key with two forms, so that an error is of the one that was typed."""
    return Discriminator(lambda value: FIRST.tag if isinstance(value, types) else SECOND.tag)


@dataclass(frozen=True)
class AnyCase:
    """Annotates a `Literal` of lower-case words so that letter case and outer spaces do not matter."""

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(
            lambda word: word.strip().lower() if isinstance(word, str) else word, handler(source)
        )


def _describe(schema: dict[str, Any], table: type[BaseModel]) -> None:
    """Only a JSON schema needs the keys' descriptions, so they are kept off the path of a run.

    The files of `descriptions/` have a table for each class.
    """
    texts: dict[str, dict[str, str]] = {}
    for path in Path(__file__).with_name("descriptions").glob("*.toml"):
        texts |= tomllib.loads(path.read_text(encoding="utf-8"))
    for kind in reversed(table.__mro__):
        for key, text in texts.get(kind.__name__, {}).items():
            schema["properties"][key]["description"] = text


class InputTable(BaseModel):
    """One table of a case file: immutable, and strict about its keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, json_schema_extra=_describe)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = list(cls.model_fields)
        for key in data:
            if key not in known:
                nearest = get_close_matches(str(key).lower(), known, n=1, cutoff=0.5)
                hint = f"did you mean {nearest[0]}?" if nearest else f"the keys here are {', '.join(known)}"
                raise refuse(str(key), f"unknown key; {hint}")
        return data


_PLAIN_WORDS = {
    "model_type": "must be a table of keys",
    "dict_type": "must be a table of keys",
    "tuple_type": "must be a list in square brackets",
    "string_type": "must be text in quotes",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
}


def first_problem(error: ValidationError) -> str:
    """The first input error as `key = value: what is allowed`."""
    detail = error.errors()[0]
    kind, value = detail["type"], detail["input"]
    steps = (part for part in detail["loc"] if part not in (FIRST.tag, SECOND.tag))
    path = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in steps)
    if kind == "keyed":
        path += f".{_one_line(detail['ctx']['key'])}"
        for part in detail["ctx"]["key"].split("."):
            value = value.get(part) if isinstance(value, dict) else getattr(value, part, None)
    path = path.lstrip(".")
    if kind == "missing" and path.endswith("]"):
        path, _, number = path[:-1].rpartition("[")
        return f"{path} = {as_typed(value)}: the list is too short; value number {number} is missing"
    if kind == "missing":
        return f"{path} is missing"
    problem = _PLAIN_WORDS.get(kind) or detail["msg"].removeprefix("Value error, ")
    problem = problem.replace("Input should be", "must be").replace("Tuple should", "must")
    problem = problem.replace(" after validation", "")
    if value is not None and not isinstance(value, dict | BaseModel):
        path += f" = {as_typed(value)}"
    return f"{path}: {problem}" if path else problem


def as_typed(value: Any) -> str:
    shown = f'"{value}"' if isinstance(value, str) else str(value)
    if isinstance(value, bool):
        return shown.lower()
    return _one_line(shown)


def _one_line(text: str) -> str:
    text = text.replace("\n", "\\n")
    return text if len(text) <= 80 else text[:77] + "..."

"""A case's keys as tables, and what its file says of itself."""

import re
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path, PureWindowsPath
from typing import Any

from pydantic import BaseModel

from icefem.case.reading import split_area
from icefem.output.html.page import Block, Cell, Finding, Grid, Section, Text

_UNITS = {"mm": "mm", "mpa": "MPa", "kn": "kN", "kw": "kW", "t": "t", "m": "m", "m2": "m²", "m3": "m³"}
_UNITS |= {"deg": "°", "knots": "knots", "mn": "MN", "mnm": "MNm", "min": "min", "h": "h"}
_UNITS |= {"rpm": "rpm", "knm": "kNm", "kgm2": "kg m²", "hz": "Hz"}
_WORDS = {
    "young": "Young's modulus",
    "poisson": "Poisson's ratio",
    "tangent": "tangent modulus",
    "yield": "yield stress",
    "mesh": "element size",
}
_LONGEST_VALUE = 600


def input_section(tables: Mapping[str, Any], given: BaseModel | None, remark: str) -> Section:
    """`tables` are models or plain keys, by name. What the case `given` left out is a default."""
    blocks: list[Block] = [Text(remark)]
    for name, table in tables.items():
        typed = getattr(given, name, None) if given else table
        # Which defaults of [ship] and [rules] count depends on the class; the checks' basis shows those.
        if rows := list(_rows("", table, typed, with_defaults=name not in ("ship", "rules"))):
            blocks.append(Grid(name.replace("_", " "), (), rows, "pairs"))
    return Section("Inputs", blocks, "columns")


def case_tables(case: BaseModel, *without: str) -> dict[str, Any]:
    skipped = ("document", *without)  # the title block shows it
    return {name: table for name, table in case if isinstance(table, BaseModel) and name not in skipped}


def _rows(above: str, table: Any, typed: Any, with_defaults: bool) -> Iterator[list[Cell]]:
    said = typed.model_fields_set if isinstance(typed, BaseModel) else typed or ()
    for key, value in dict(table).items():
        is_default = key not in said
        if value is None or value in ((), {}) or (is_default and (not with_defaults or _is_idle(table, key))):
            continue
        name, unit = _name_and_unit(key) if isinstance(table, BaseModel) or not above else (key, "")
        inner = getattr(typed, key, None) if isinstance(typed, BaseModel) else value
        if isinstance(value, BaseModel):
            yield from _rows(f"{above}{name}: ", value, inner, with_defaults)
        elif isinstance(value, tuple) and any(isinstance(item, BaseModel) for item in value):
            for number, item in enumerate(value, 1):
                text = (
                    _text(item.model_dump(exclude_unset=True))
                    if isinstance(item, BaseModel)
                    else _text(item, unit)
                )
                yield [Cell(f"{above}{name.removesuffix('s')} {number}"), Cell(text)]
        else:
            text = _text(value, unit) if key != "file" else file_name(str(value))
            yield [Cell(above + name), Cell(_shortened(text), "default" if is_default else "")]


def _is_idle(table: Any, key: str) -> bool:
    """A default that says nothing."""
    return key in ("sniped", "toe_mm") or (key == "bays" and table.is_drawn)


def _name_and_unit(key: str) -> tuple[str, str]:
    stem, _, ending = key.rpartition("_")
    name, unit = (stem, _UNITS[ending]) if stem and ending in _UNITS else (key, "")
    return _WORDS.get(name, name.replace("_", " ")), unit


def _text(value: Any, unit: str = "") -> str:
    if isinstance(value, Mapping):
        # Keys under a unit are the user's own names, of sets.
        named = [(*((key, unit) if unit else _name_and_unit(key)), item) for key, item in value.items()]
        return "; ".join(f"{name} {_text(item, own)}" for name, own, item in named)
    if isinstance(value, list | tuple):
        text = ", ".join(
            f"({_text(item)})" if isinstance(item, list | tuple | Mapping) else _text(item) for item in value
        )
    elif isinstance(value, bool):
        text = "yes" if value else "no"
    else:
        text = (
            f"{round(value, 2) if abs(value) > 10 else value:.8g}" if isinstance(value, float) else str(value)
        )
    return f"{text} {unit}".replace(" °", "°").rstrip()


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + " … (cut short)"


def file_name(path: str) -> str:
    """A report leaves the office, so it names no folders."""
    return PureWindowsPath(path).name


def synthetic(name: str, *files: str | PathLike[str]) -> list[Finding]:
    """A caution for each input that is called synthetic, by its name or in the comments that open it."""
    paths = (Path(split_area(file)[0]) for file in files)
    called = [file_name(str(path)) for path in paths if "synthetic" in _own_words(path).lower()]
    called = called or (["the case"] if "synthetic" in name.lower() else [])
    return [
        Finding("caution", f"Synthetic input: {each} is marked as invented, not a ship's own.")
        for each in called
    ]


def _own_words(path: Path) -> str:
    try:
        with path.open("rb") as file:
            # Enough of any encoding for one English word.
            head = file.read(2000).replace(b"\0", b"").decode("ascii", "ignore")
    except (OSError, ValueError):
        return ""
    comments = re.match(r"(\s*(#|\*\*|\$).*)*", head)
    return path.name + (comments[0] if comments else "")

"""A result on disk: its JSON, with what only its figures need attached, and its fields as a `.vtu`."""

import json
import zlib
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from icefem.output.result import Result, plain

if TYPE_CHECKING:
    import numpy as np

    from icefem.side.fields import Fields

ATTACHED = "attached"
# The metadata of a field that is too large for the JSON. Its command writes it to files of its own.
IN_MEMORY = {"stored": False}


def store(result: Result, path: Path, vtu: str | None = None) -> None:
    """Write `result` to `path`, and its `fields`, if it has any, beside that as `vtu`.

    Dataclass fields with `repr=False` are attached by their dotted place, which makes their names part
    of the format. `folder` is left out, as results are moved, and so is a field marked `IN_MEMORY`.
    """
    attached = dict(_unprinted(result, ""))
    if hasattr(result, "fields"):
        attached["fields"] = result.fields and _write_fields(result.fields, path.with_name(vtu or path.stem))
    text = result.to_json()
    if attached:
        # On one line, as thousands of numbers would bury what a person opens the file for.
        line = json.dumps(attached, separators=(",", ":"), allow_nan=False)
        text = text.removesuffix("\n}") + f',\n  "{ATTACHED}": {line}\n}}'
    path.write_text(text + "\n", encoding="utf-8")


def checksum(found: "Fields") -> int:
    """Of the numbers as a `.vtu` holds them, so that it tells a damaged file and one of another run."""
    mesh, total = found.mesh, 0
    quads_first = mesh.triangles.argsort(kind="stable")
    by_element = [mesh.elements, mesh.thickness, mesh.part, *_by_name(found.in_elements)]
    for values in (mesh.nodes, *_by_name(found.at_nodes), *(each[quads_first] for each in by_element)):
        total = zlib.crc32(values.astype("<f4").tobytes(), total)
    return total


def _by_name(arrays: "dict[str, np.ndarray]") -> "list[np.ndarray]":
    return [arrays[name] for name in sorted(arrays)]


def _write_fields(found: "Fields", path: Path) -> dict[str, Any]:
    from icefem.formats.writing import write_mesh

    path = path.with_suffix(".vtu")
    write_mesh(path, found.mesh, found.at_nodes, found.in_elements)
    return {"file": path.name, "parts": found.mesh.part_names, "crc32": checksum(found)}


def _unprinted(value: Any, place: str) -> Iterator[tuple[str, Any]]:
    if is_dataclass(value):
        for field in fields(value):
            name, item = place + field.name, getattr(value, field.name)
            if field.repr:
                yield from _unprinted(item, f"{name}.")
            elif (
                name not in ("fields", "folder") and item is not field.default and field.metadata != IN_MEMORY
            ):
                yield name, _attachment(item)
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from _unprinted(item, f"{place}{index}.")


def _attachment(value: Any) -> Any:
    if getattr(value, "ndim", 0):  # an array, told without loading numpy
        return {"array": plain(value)}
    if is_dataclass(value):
        return {field.name: _attachment(getattr(value, field.name)) for field in fields(value)}
    return plain(value)

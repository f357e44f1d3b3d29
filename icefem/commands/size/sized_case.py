"""A sized case as a file: the user's own text, with new scantlings."""

import tomllib
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

import tomlkit

from icefem.case import size_limits
from icefem.case.linked_files import key_path
from icefem.case.model import Case
from icefem.case.reading import file_stem, split_area
from icefem.case.text import read_text
from icefem.case.writing import as_typed_value, case_document, relink
from icefem.output.files import staged

_MARK = "# Plate, sections and frame spacing chosen by icefem size.\n"


def write_sized(given: Case, original: Path | None, changes: Mapping[str, Any], folder: Path) -> Path:
    """Write `given` with `changes` by dotted key, in the layout and with the comments of its `original`.

    An area of a ship file is written as a case of its own.
    """
    if original and split_area(given.source)[1] is None:
        text = read_text(original, size_limits.CASE_MB).removeprefix(_MARK)
        try:
            tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            text = text.replace("\xa0", " ")
    else:
        text = tomlkit.dumps(case_document(given))
    document: Any = tomlkit.parse(text)
    for key, value in changes.items():
        *tables, last = key_path(key)
        table = document
        for step in tables:
            if isinstance(step, str):
                table = table.setdefault(step, tomlkit.table())
            elif isinstance(table, list):  # One table alone may stand for a list of one.
                table = table[step]
        table[last] = as_typed_value(value)
    relink(document, Path(given.source).parent, folder)
    return _save(_MARK + tomlkit.dumps(document), folder, file_stem(given.source) if original else "case")


def _save(text: str, folder: Path, stem: str) -> Path:
    """Never over a file that differs: the user may have worked on it."""
    names = (f"{stem}-sized{f'-{number}' if number > 1 else ''}.toml" for number in count(1))
    content = text.encode()
    with staged(folder) as scratch:
        paths = (folder / name for name in names)
        path = next(
            path for path in paths if not path.exists() or (path.is_file() and path.read_bytes() == content)
        )
        (scratch / path.name).write_bytes(content)
    return path

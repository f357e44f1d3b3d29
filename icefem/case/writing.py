"""A case as a TOML document, laid out as a person would type it."""

import os
from pathlib import Path
from typing import Any

import tomlkit

from icefem.case.linked_files import file_keys, put
from icefem.case.model import InputFile

_LINE_LENGTH = 100


def case_document(case: InputFile) -> tomlkit.TOMLDocument:
    """With the keys that were given, and no defaults."""
    data = {"format": case.format} | case.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    document = tomlkit.document()
    for key, value in sorted(data.items(), key=lambda item: isinstance(item[1], dict | list)):
        if isinstance(value, list) and value:
            document[key] = tomlkit.aot()
            document[key].extend(map(_table, value))
        elif value != []:
            document[key] = _table(value) if isinstance(value, dict) else value
    return document


def relink(document: tomlkit.TOMLDocument, home: Path, folder: Path) -> None:
    """Name the files of a case from `home` as they are found from `folder`."""
    for path, name in list(file_keys(document.unwrap())):
        put(document, path, _seen_from(folder, home, name))


def as_typed_value(value: Any) -> Any:
    """Whole numbers without a decimal point."""
    if isinstance(value, list | tuple):
        return [as_typed_value(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _table(keys: dict[str, Any]) -> Any:
    table = tomlkit.table()
    for key, value in keys.items():
        item = _inline(value)
        if isinstance(value, list) and isinstance(value[0] if value else 0, dict | list):
            item.multiline(len(item.as_string()) > _LINE_LENGTH)
        table[key] = item
    return table


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list) and any(isinstance(each, dict) for each in value):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return tomlkit.item(as_typed_value(value))


def _seen_from(folder: Path, home: Path, name: str) -> str:
    if Path(name).is_absolute() or folder.resolve() == home.resolve():
        return name
    file = (home / name.replace("\\", "/")).resolve()
    try:
        return Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return file.as_posix()

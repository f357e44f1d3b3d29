"""The reference of case keys, from the JSON schema."""

import json
import re
from collections.abc import Iterator
from typing import Any

from icefem.case.fields import InputTable
from icefem.case.schema import case_schema
from validation.tables import markdown_table

Schema = dict[str, Any]
_FIRST = ("format", "name", "document", "ship", "steel", "grillage", "load", "gauges", "limits", "model")
_WORDS = {"string": "text", "boolean": "true or false", "object": "table"}


def escaped(text: str) -> str:
    """Plain text as Markdown. What stands in backticks is left alone."""
    return re.sub(r"(`[^`]*`)|([*<$])", lambda found: found[1] or _literal(found[2]), text)


def _literal(sign: str) -> str:
    return "&lt;" if sign == "<" else f"\\{sign}"


def _tables_in(value: Schema, listed: bool = False) -> Iterator[tuple[str, bool]]:
    """The definitions that a key may hold, and whether in a list."""
    if "$ref" in value:
        yield value["$ref"].rpartition("/")[2], listed
    for choice in value.get("anyOf", ()):
        yield from _tables_in(choice, listed)
    if isinstance(value.get("items"), dict):
        yield from _tables_in(value["items"], listed=True)


def _required(name: str, kind: type[InputTable] = InputTable) -> set[str]:
    """The schema marks no key as required, because a study may leave out any that it varies."""
    if kind.__name__ == name:
        return {key for key, field in kind.model_fields.items() if field.is_required()}
    return {key for subclass in kind.__subclasses__() for key in _required(name, subclass)}


class Keys:
    """Each table is described once, under the shortest path that leads to it."""

    def __init__(self) -> None:
        schema = case_schema()
        self.tables: dict[str, Schema] = schema["definitions"]
        keys = schema["properties"]
        self.tables["StudyOptions"] = keys["study"]
        keys["study"] = {"$ref": "StudyOptions", "description": "How a study draws its cases."}
        self.tables[""] = {"properties": {key: keys[key] for key in _FIRST if key in keys} | keys}
        self.paths: dict[str, str] = {"": ""}
        self.listed: set[str] = set()
        self.children: dict[str, list[str]] = {}
        waiting = [""]
        while waiting:
            waiting += self._place_children(waiting.pop(0))

    def _place_children(self, parent: str) -> list[str]:
        children = self.children.setdefault(parent, [])
        for key, value in self.tables[parent]["properties"].items():
            for name, listed in _tables_in(value):
                if name not in self.paths:
                    self.paths[name] = f"{self.paths[parent]}.{key}".lstrip(".")
                    self.listed |= {name} if listed else set()
                    children.append(name)
        return children

    def _allowed(self, value: Schema) -> str:
        if "$ref" in value:
            return f"[table](#{self.paths[next(_tables_in(value))[0]].replace('.', '')})"
        if "anyOf" in value:
            return ", or ".join(dict.fromkeys(map(self._allowed, value["anyOf"])))
        if "enum" in value or "const" in value:
            return ", ".join(f"`{json.dumps(each)}`" for each in value.get("enum") or [value["const"]])
        if isinstance(items := value.get("items"), list):
            return f"{len(items)} numbers"
        if items is not None:
            return f"list: {self._allowed(items)}"
        if "minimum" in value and "maximum" in value:
            return f"{value['minimum']:.10g} to {value['maximum']:.10g}"
        kind: str = value.get("type", "object")
        return _WORDS.get(kind, kind)

    def _row(self, key: str, value: Schema, required: bool) -> tuple[str, ...]:
        meaning, default = value.get("description", ""), value.get("default", "")
        shown = "" if default in ("", []) or "efault" in meaning else f"`{json.dumps(default)}`"
        shown = "required" if required else re.sub(r"(?<=\d)\.0\b", "", shown)
        return f"`{key}`", self._allowed(value), shown, escaped(meaning)

    def sections(self, name: str = "") -> Iterator[str]:
        if path := self.paths[name]:
            brackets = f"[[{path}]]" if name in self.listed else f"[{path}]"
            yield f"{'###' if '.' in path else '##'} `{brackets}`"
        required = _required(name)
        rows = [
            self._row(key, each, key in required) for key, each in self.tables[name]["properties"].items()
        ]
        yield markdown_table(("key", "value", "default", "meaning"), rows)
        for child in self.children[name]:
            yield from self.sections(child)

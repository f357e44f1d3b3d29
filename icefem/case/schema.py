"""The JSON schema of input files, for editors. `python -m icefem.case.schema` rewrites the shipped copy."""

import json
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import CoreSchema, core_schema

from icefem.case.imported_case import ImportedModelOptions, OwnCase
from icefem.case.machinery.line import ShaftLine
from icefem.case.model import Case
from icefem.case.rule_options import DeckStrip, PlateStructure, RuleOptions, Stem
from icefem.case.side.members import Part
from icefem.case.sizing import SizingOptions
from icefem.case.study import StudyOptions
from icefem.case.whole_ship.model import Area, WholeShip
from icefem.case.whole_ship.tables import Material, Rudder
from icefem.case.whole_ship.winterization import Component

SHIPPED = Path(__file__).with_name("icefem.schema.json")

_VARY = {
    "type": "object",
    "description": 'Makes this a study. Each key has a list of values or { from, to, step }, as "grillage.'
    'plate_mm" = [18, 20].',
    "additionalProperties": {"type": ["array", "object"]},
}
# Keys that also take text: a grade for a steel, an axis for a vector, one name for a list of names.
_ALSO_TEXT: dict[type, tuple[str, ...]] = {
    Part: ("steel",),
    **dict.fromkeys((Case, Area, Stem, PlateStructure, DeckStrip, Rudder, Material, Component), ("steel",)),
    RuleOptions: ("confirmed",),
    ShaftLine: ("engines",),
    ImportedModelOptions: ("surface", "along", "inboard"),
    SizingOptions: ("frames", "intermediate_frames", "stringers", "web_frames", "keep"),
}


class _ForToml(GenerateJsonSchema):
    """Draft 7, which TOML editors read, and without null, which TOML lacks."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        found = super().default_schema(schema)
        if isinstance(found.get("default"), dict | None):
            found.pop("default", None)
        return found

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        found = super().tuple_schema(schema)
        if "prefixItems" in found:
            found["items"] = found.pop("prefixItems")
        return found

    def tagged_union_schema(self, schema: core_schema.TaggedUnionSchema) -> JsonSchemaValue:
        return {"anyOf": [self.generate_inner(each) for each in schema["choices"].values()]}

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        found = super().model_schema(schema)
        for key in (key for kind in schema["cls"].__mro__ for key in _ALSO_TEXT.get(kind, ())):
            usual = found["properties"][key]
            told = {name: usual.pop(name) for name in ("description", "default") if name in usual}
            found["properties"][key] = told | {"anyOf": [usual, {"type": "string"}]}
        # A study may leave out any key that it varies. Class names and docstrings are not for users.
        return {key: value for key, value in found.items() if key not in ("required", "title", "description")}

    def field_title_should_be_set(self, schema: CoreSchema | Any) -> bool:
        return False


def case_schema() -> dict[str, Any]:
    """One schema for a case, a case with an imported mesh, a study and a ship."""
    _, found = models_json_schema(
        [(model, "validation") for model in (Case, OwnCase, StudyOptions, WholeShip)],
        ref_template="#/definitions/{model}",
        schema_generator=_ForToml,
    )
    tables = found["$defs"]
    keys = tables.pop("OwnCase")["properties"] | tables.pop("Case")["properties"]
    # An area's tables are a case's, which the reader validates only once it has merged them.
    area = tables["Area"]["properties"]
    area |= {key: keys[key] for key in area if key in keys and key not in ("name", "steel")}
    keys |= {key: each for key, each in tables.pop("WholeShip")["properties"].items() if key not in keys}
    tables["ModelOptions"]["properties"] |= tables.pop("ImportedModelOptions")["properties"]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "icefem case",
        "type": "object",
        "additionalProperties": False,
        "properties": keys | {"vary": _VARY, "study": tables.pop("StudyOptions")},
        "definitions": tables,
    }


if __name__ == "__main__":
    SHIPPED.write_text(json.dumps(case_schema(), indent=1) + "\n", encoding="ascii", newline="\n")

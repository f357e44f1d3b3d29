"""A case of a study as a row of scalars."""

from collections.abc import Mapping
from typing import Any

Row = dict[str, Any]
# A case's deflections in mm and loads in kN.
Curve = tuple[list[float], list[float]]

_NOT_OF_THE_CASE = (
    "format",
    "version",
    "command",
    "name",
    "mesh_check",
    "mesh_changes",
    "measured_curve",
    "imperfection_check",
    "outdated",
)


def figures_of(result: Mapping[str, Any] | None) -> Row:
    """The scalars in the JSON of `run`, then those of its last cycle, safety factors and checks."""
    if result is None:
        return {}
    row = {key: value for key, value in _scalars(result).items() if key not in _NOT_OF_THE_CASE}
    # Null or an object: only its kind is a scalar.
    row["collapse_mode"] = (result.get("collapse_mode") or {}).get("kind")
    if result["converged"] and result["cycles"]:
        row = row | _scalars(result["cycles"][-1]) | row
    row |= {f"safety_factor_{name}": factor for name, factor in result.get("safety_factors", {}).items()}
    if checks := [*result.get("checks", ()), *result.get("ship_checks", ())]:
        row["failed_checks"] = sum(check["ok"] is False for check in checks)
        row["max_utilisation"] = max(filter(None, (check["utilisation"] for check in checks)), default=None)
    return row | {"warnings": result["warnings"]}


def _scalars(record: Mapping[str, Any]) -> Row:
    return {key: value for key, value in record.items() if not isinstance(value, list | dict)}


def as_text(value: Any) -> str:
    """A varied value much as it is typed, without quotes."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_text(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_text, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else "-" if value is None else str(value)

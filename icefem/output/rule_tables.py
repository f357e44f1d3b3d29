"""The figures behind a rule load or a check, as short tables."""

from collections.abc import Mapping

from icefem.output.result import Table

# By the end of a key: its unit, and the format of its value.
_UNITS = {
    "_mn_per_m": ("MN/m", ".3f"),
    "_mpa": ("MPa", ".3f"),
    "_mnm": ("MNm", ".1f"),
    "_mn": ("MN", ".2f"),
    "_mm": ("mm", ".0f"),
    "_kn": ("kN", ".0f"),
    "_kw": ("kW", ".0f"),
}
_RAISED = {"cm2": "cm²", "cm3": "cm³", "cm4": "cm⁴", "m2": "m²", "m3": "m³"}


def unit_text(unit: str) -> str:
    """As a report prints it."""
    return _RAISED.get(unit, unit)


def _parts(key: str, value: float) -> tuple[str, str, str]:
    """A figure's name in words, its value and its unit."""
    ending = next((ending for ending in _UNITS if key.endswith(ending)), "")
    unit, form = _UNITS.get(ending, ("", ".3g"))
    return key.removesuffix(ending).replace("_", " "), format(value, "g" if "addition" in key else form), unit


def figure_rows(figures: Mapping[str, float | None]) -> list[tuple[str, str]]:
    parts = (_parts(key, value) for key, value in figures.items() if value is not None)
    return [(name, f"{value} {unit}".rstrip()) for name, value, unit in parts]


def basis_tables(basis: Mapping[str, Mapping[str, float]]) -> list[Table]:
    """One line for each member, of the figures that its checks used."""
    rows = [
        (member.replace("_", " "), ", ".join(map(" ".join, figure_rows(figures))))
        for member, figures in basis.items()
    ]
    return [Table("Basis", rows)] if rows else []

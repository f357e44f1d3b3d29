"""Section designations such as `T 260x9/70x11.5`."""

import re
from dataclasses import dataclass
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from icefem.errors import InputError

_SPELLINGS = str.maketrans({"×": "X", "*": "X", "Х": "X", "+": "/", ",": ".", "\xa0": " "})
_NUMBER = re.compile(r"\d+(?:\.\d*)?", re.ASCII)
_KINDS = {
    **dict.fromkeys(("FB", "FL", "FLAT", "FLATBAR"), "FB"),
    **dict.fromkeys(("HP", "BP", "BF", "BULB", "BULBFLAT"), "HP"),
    **dict.fromkeys(("T", "TEE"), "T"),
    **dict.fromkeys(("L", "ANGLE", "IA", "UA"), "L"),
}
_FORMS = "FB 200x12, T 260x9/70x11.5, L 200x9/90x14 or HP 200x10"


@dataclass(frozen=True)
class Section:
    """A stiffener's web and flange in mm. A bulb flat (HP) is stored as its equivalent angle."""

    kind: str
    web_height: float
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0

    @classmethod
    def parse(cls, designation: str) -> "Section":
        kind, sizes = _kind_and_sizes(designation)
        for width, thickness in zip(sizes[::2], sizes[1::2], strict=True):
            if not (2 <= thickness <= 200 and thickness < width <= 5000):
                raise InputError(
                    "each part must be width x thickness in mm: a thickness from 2 to 200, "
                    "and a width above the thickness, up to 5000"
                )
        if sizes[2:] and sizes[2] < sizes[1]:
            raise InputError("the flange must be at least as wide as the web is thick")
        return _equivalent_angle(*sizes) if kind == "HP" else cls(kind, *sizes)

    @property
    def web_area(self) -> float:
        return self.web_height * self.web_thickness

    @property
    def flange_area(self) -> float:
        return self.flange_width * self.flange_thickness

    @property
    def min_thickness(self) -> float:
        return min(self.web_thickness, self.flange_thickness or self.web_thickness)

    def __str__(self) -> str:
        if self.kind == "HP":
            return f"HP {self.web_height + self.flange_thickness:.10g}x{self.web_thickness:.10g}"
        flange = f"/{self.flange_width:.10g}x{self.flange_thickness:.10g}" if self.flange_width else ""
        return f"{self.kind} {self.web_height:.10g}x{self.web_thickness:.10g}{flange}"

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any | GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda value: value if isinstance(value, cls) else cls.parse(str(value)),
            json_schema_input_schema=core_schema.str_schema(),
            serialization=core_schema.to_string_ser_schema(when_used="always"),
        )


def _kind_and_sizes(designation: str) -> tuple[str, list[float]]:
    """The sizes are the web's height and thickness, and then any flange's width and thickness."""
    text = designation[:200].upper().translate(_SPELLINGS)
    sizes = [float(size) for size in _NUMBER.findall(text)]
    form = re.sub(r"MM|[\s()]", "", _NUMBER.sub("#", text))
    # Web and flange may each have their letter, as in W450x12+F120x15.
    form = re.sub(r"^W(?:EB)?(#X#/)F[BL]?#|^(#X#/)F[BL]?#", r"\1\2#", form)
    form = re.sub(r"(#X#/#X#)F[BL]$", r"\1", form)
    match = re.fullmatch(r"([A-Z.]*?)\.?(#(?:[X/]#)+)([A-Z.]*?)\.?", form)
    word, shape = (match[1] + match[3], match[2]) if match else ("", "")
    kind = _KINDS.get(word.replace(".", ""), "")
    if shape == "#X#" and kind in ("FB", "HP"):
        return kind, sizes
    if shape == "#X#/#X#" and (kind in ("T", "L") or not word):
        return kind or "T", sizes
    if shape in ("#X#X#", "#X#X#X#", "#X#X#/#") and kind in ("T", "L"):
        # A rolled section is named by its overall height and width, and then its thicknesses.
        height, width, web, flange = *sizes[:3], sizes[-1]
        if width <= web:
            raise InputError(
                "must be overall height x flange width x web thickness x flange thickness, as "
                "L 350x100x12x17; or web / flange, as L 333x12/100x17"
            )
        return kind, [round(height - flange, 9), web, width, flange]
    if shape == "#X#" and not word:
        raise InputError("may be a flat bar or a bulb flat; write FB or HP before it")
    raise InputError(
        f"must be written as {_FORMS} (web height x thickness / flange, in mm), or as L 350x100x12x17 or "
        "450x12+120x15"
    )


def _equivalent_angle(height: float, thickness: float) -> Section:
    """The angle that stands for a bulb flat, DNV-RU-SHIP Pt 3 Ch 3 Sec 7 [1.4.1]."""
    if not 60 <= height <= 430:
        raise InputError("a bulb flat's height must be from 60 to 430 mm")
    flange_thickness = height / 9.2 - 2
    alpha = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    flange_width = alpha * (thickness + height / 6.7 - 2)
    return Section("HP", height - flange_thickness, thickness, flange_width, flange_thickness)

"""The `[steel]` table: elastic constants, yield stress and hardening."""

import re
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, field_validator, model_validator

from icefem.case.fields import FIRST, SECOND, AnyCase, Between, InputTable, first_if, refuse

Stress = Annotated[float, Between(100, 2000, "MPa")]

# Minimum yield stress of hull steel by strength level, IACS UR W11.
_YIELD_BY_LEVEL = {"": 235.0, "32": 315.0, "36": 355.0, "40": 390.0}
# The marks that class societies put before a grade.
_SOCIETY = r"(?:GRADE|NV|VL|DNV(?:GL)?|GL|LR|ABS?|BV|RINA|RI|CCS|KR|NK|RS|[KR])?(?:GRADE)?"
_HULL_GRADE = re.compile(rf"{_SOCIETY}(?:([ABDE])|([ADEF])H?(32|36|40))")
_STRUCTURAL_GRADE = re.compile(r"S(235|275|355|420|460)(?:J[R02]|K2|[NMQ]L?|G\d\d?)?(?:\+[NM]|\+AR)?")
_NAMED_CURVE = re.compile(r"(?:DNV(?:GL)?)?(?:RP)?C208(S(?:235|275|355|420|460))?")
_DNV = "DNV-RP-C208"
# EN 10025 names a steel by its yield stress up to this thickness, and lowers that for thicker plate.
NAMED_YIELD_UP_TO_MM = 16


def _yield_of(grade: str) -> float:
    return float(grade[1:4]) if grade[0] == "S" else _YIELD_BY_LEVEL[grade[2:]]


def _bare(name: str) -> str:
    return re.sub(r"[\s/_:,\u2010-\u2015-]", "", name.upper())


def _known_curve(name: str) -> str:
    if not (match := _NAMED_CURVE.fullmatch(_bare(name))):
        raise ValueError(
            f'must be "{_DNV} S355", or the same with S235, S275, S420 or S460; or points of plastic strain '
            "and stress, as [[0, 355], [0.05, 450]]"
        )
    return f"{_DNV} {match[1] or ''}".strip()


_Named = Annotated[str, AfterValidator(_known_curve), FIRST]
_Points = Annotated[tuple[tuple[Annotated[float, Between(0, 2)], Stress], ...], SECOND]


class Steel(InputTable):
    yield_mpa: Stress | None = None
    grade: str | None = None
    young_mpa: Annotated[float, Between(50_000, 300_000, "MPa")] = 206_000.0
    poisson: Annotated[float, Between(0, 0.49)] = 0.3
    tangent_mpa: Annotated[float, Between(0, 40_000, "MPa", min_magnitude=10)] = 0.0
    curve: Annotated[_Named | _Points, first_if(str)] | None = None
    hardening: Annotated[Literal["isotropic", "kinematic"], AnyCase()] = "isotropic"

    @field_validator("grade")
    @classmethod
    def _known_grade(cls, grade: str | None) -> str | None:
        if grade is None:
            return None
        grade = _bare(grade)
        if _STRUCTURAL_GRADE.fullmatch(grade):
            return grade
        if not (match := _HULL_GRADE.fullmatch(grade)):
            raise ValueError(
                "must be A, B, D, E, or AH, DH, EH or FH with 32, 36 or 40, with or without a society's mark "
                "(NV A36); or S235, S275, S355, S420 or S460; else give yield_mpa"
            )
        return match[1] or f"{match[2]}H{match[3]}"

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        if self.yield_mpa is None and self.grade is None and not self.curve:
            raise refuse("yield_mpa", "is missing; give it, or a grade such as AH36, or a curve")
        level = _yield_of(self.grade) if self.grade else 0
        # Thick structural plate may have less than its name says.
        if self.yield_mpa and self.grade and not (self.yield_mpa == level or self._is_derated):
            raise refuse("yield_mpa", f"grade {self.grade} yields at {level:g} MPa; give one of the two")
        if self.curve is not None and self.tangent_mpa:
            raise refuse("tangent_mpa", "give either this or curve")
        if self.curve == _DNV and not self.is_structural:
            raise refuse("curve", f'needs a grade from S235 to S460; for another, name one: "{_DNV} S355"')
        if isinstance(self.curve, tuple):
            if not self.curve or self.curve[0][0] != 0:
                raise refuse("curve", "must start at a plastic strain of 0, as [[0, 355], [0.05, 450]]")
            if any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(self.curve)):
                raise refuse("curve", "plastic strain must rise from point to point, and stress not fall")
        return self

    @property
    def _is_derated(self) -> bool:
        return bool(self.is_structural and self.grade and self.yield_stress < _yield_of(self.grade))

    @property
    def is_structural(self) -> bool:
        """Whether the grade is one of EN 10025, and so none of the class societies'."""
        return bool(self.grade and self.grade[0] == "S")

    @property
    def curve_grade(self) -> str | None:
        """The grade whose curves are asked for by name."""
        if not isinstance(self.curve, str):
            return None
        return self.curve.removeprefix(_DNV).strip() or (self.grade or "")[:4]

    @property
    def yield_stress(self) -> float:
        """The nominal yield stress in MPa, as the rules use it."""
        if self.yield_mpa:
            return self.yield_mpa
        if grade := self.grade or self.curve_grade:
            return _yield_of(grade)
        assert isinstance(self.curve, tuple)
        return self.curve[0][1]

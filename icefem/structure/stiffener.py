"""One straight member on a plate: a frame, a primary member, a deck, or one of the user's own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from icefem.case.side.section import Section
from icefem.structure.form import Form
from icefem.structure.outline import Outline, Point
from icefem.structure.plates import Plate

# A sniped web falls at this angle to a nose of this height, and stops this far short of the member's end.
_SNIPE_DEG, _NOSE_MM, _SNIPE_GAP_MM = 30, 15, 25


@dataclass(frozen=True)
class Stiffener:
    """Its web lies where `axis` equals `position`, between the two `ends`, and from z = `foot` to `top`.

    `section` is without the corrosion `deduction`, which the member's fittings lose too.
    """

    part: str
    section: Section
    axis: int
    position: float
    ends: tuple[float, float]
    top: float
    foot: float = 0.0
    deduction: float = 0.0
    form: Form = Form()  # noqa: RUF009 (immutable)
    sniped: tuple[bool, bool] = (False, False)

    def point(self, along: float, z: float, aside: float = 0.0) -> Point:
        across = self.position + aside
        return (along, across, z) if self.axis else (across, along, z)

    @property
    def flange_edges(self) -> tuple[float, float]:
        """As drawn, from the web's mid-plane."""
        width = self.section.flange_width / self.form.stretch(self.axis, self.top)
        # An angle's flange starts at the web's mid-plane, and keeps its area.
        return (-width / 2, width / 2) if self.section.kind == "T" else (0.0, width)

    @property
    def full_ends(self) -> tuple[float, float]:
        """Of the length that has the whole section."""
        taper = _SNIPE_GAP_MM + (self.top - _NOSE_MM) / math.tan(math.radians(_SNIPE_DEG))
        return self.ends[0] + taper * self.sniped[0], self.ends[1] - taper * self.sniped[1]

    @property
    def web(self) -> Plate:
        start, end = self.full_ends
        return Plate.between(
            self.part, self.point(start, self.foot), self.point(end, self.top), self.section.web_thickness
        )

    def flange(self) -> Iterator[Plate]:
        if self.section.flange_width:
            one, other = (
                self.point(end, self.top, edge)
                for end, edge in zip(self.full_ends, self.flange_edges, strict=True)
            )
            yield Plate.between(self.part, one, other, self.section.flange_thickness)

    def snipes(self) -> Iterator[Plate]:
        for end, heel, inward, is_sniped in zip(self.ends, self.full_ends, (1, -1), self.sniped, strict=True):
            if is_sniped:
                nose = end + inward * _SNIPE_GAP_MM
                shape = ((heel, 0.0), (nose, 0.0), (nose, _NOSE_MM), (heel, self.top))
                outline = Outline.through([self.point(*corner) for corner in shape])
                yield Plate.polygon(self.part, outline, self.section.web_thickness)

    def plates(self) -> list[Plate]:
        return [self.web, *self.flange(), *self.snipes()]


def thinned(section: Section, deduction: float) -> Section:
    flange = section.flange_thickness and section.flange_thickness - deduction
    return replace(section, web_thickness=section.web_thickness - deduction, flange_thickness=flange)


def web_depth(section: Section, plate_mm: float, flange_offset: bool, rise: float = 1.0) -> float:
    """From the plate's mid-plane to the flange's, or to a flat bar's edge. `rise` is the web angle's sine."""
    return rise * section.web_height + flange_offset * (plate_mm + section.flange_thickness) / 2

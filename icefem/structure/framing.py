"""The spacings and span of a side. Without numpy, which would add a third to the time of `rules`."""

from typing import NamedTuple

from icefem.case.side.grillage import Grillage


class Framing(NamedTuple):
    """All that a class's design load asks about the structure, in mm. `spacing` and `span` are a frame's."""

    transverse: bool
    spacing: float
    span: float
    web_frame_spacing: float

    @property
    def name(self) -> str:
        return "transverse" if self.transverse else "longitudinal"

    @classmethod
    def of(cls, grillage: Grillage) -> "Framing":
        """Of a side with `bays`."""
        spacing, span = grillage.frame_spacing_mm, grillage.frame_span_mm
        return cls(grillage.framing == "transverse", spacing, span, grillage.spacing_mm("web_frames"))

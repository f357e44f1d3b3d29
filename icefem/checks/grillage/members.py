"""A panel's members as the rules see them: beams with a span, a spacing and an attached plate."""

import math
from dataclasses import dataclass, replace

from icefem.case.rule_options import RuleOptions
from icefem.case.side.section import Section
from icefem.checks.checklist import Checklist
from icefem.checks.grillage.panel import Panel
from icefem.errors import InputError
from icefem.rules.polar.sections import NetSection
from icefem.structure.section_properties import effective_breadth


@dataclass(frozen=True)
class Beam:
    """A diaphragm of a double side has the tee for its `section`, with the inner plate as the flange.

    `plate_strength` is the plate's yield stress over the member's, up to 1.
    """

    name: str
    section: Section
    spacing_mm: float
    span_mm: float
    chosen_breadth_mm: float | None
    cut_out_mm: float
    yield_mpa: float
    plate_strength: float
    web_angle_deg: float
    is_diaphragm: bool

    @property
    def spacing_m(self) -> float:
        return self.spacing_mm / 1000

    @property
    def span_m(self) -> float:
        return self.span_mm / 1000


def beam(panel: Panel, name: str) -> Beam:
    """A member with the span that `[rules]` gives it, or else the span that it has in the model."""
    member, options = panel.member(name), getattr(panel.rules, name)
    section, spacing, span = member.section, member.spacing_mm, options.span_mm or member.span_mm
    breadth, cut_out = options.effective_breadth_mm, getattr(options, "cut_out_mm", 0.0)
    if breadth and breadth > spacing:
        raise InputError(
            f"rules.{name}.effective_breadth_mm = {breadth:g}: must not exceed the spacing, {spacing:g} mm"
        )
    if cut_out >= section.web_height:
        raise InputError(
            f"rules.{name}.cut_out_mm = {cut_out:g}: "
            f"must be less than the web height, {section.web_height:g} mm"
        )
    double = panel.double_side
    if is_diaphragm := bool(name != "frames" and double and double.is_spanned_by(section)):
        assert double
        width = (breadth or effective_breadth(spacing, span)) * min(
            panel.inner_yield_mpa / member.yield_mpa, 1.0
        )
        section = replace(section, kind="T", flange_width=width, flange_thickness=double.plate_mm)
    return Beam(
        name=name,
        section=section,
        spacing_mm=spacing,
        span_mm=span,
        chosen_breadth_mm=breadth,
        cut_out_mm=cut_out or min(member.web_lost_mm, section.web_height - 1),
        yield_mpa=member.yield_mpa,
        plate_strength=min(panel.steel.yield_stress / member.yield_mpa, 1.0),
        web_angle_deg=_web_angle_deg(panel, name),
        is_diaphragm=is_diaphragm,
    )


def unshortened(panel: Panel, member: Beam) -> Beam:
    """The member for a clause that lets `span_mm` lengthen the distance between supports, not shorten it."""
    return replace(member, span_mm=max(member.span_mm, panel.member(member.name).span_mm))


def is_shortened(panel: Panel, name: str) -> bool:
    return (getattr(panel.rules, name).span_mm or math.inf) < panel.member(name).span_mm


def _web_angle_deg(panel: Panel, name: str) -> float:
    """The acute angle. The frames lean, and with them the primary members that run the same way."""
    if name == "frames" and panel.rules.frames.web_angle_deg < 90:
        return panel.rules.frames.web_angle_deg
    return 90.0 if name == _crossed(panel) else 90 - abs(90 - panel.web_angle_deg)


def _crossed(panel: Panel) -> str:
    return "stringers" if panel.transverse else "web_frames"


def has_end_brackets(panel: Panel) -> bool:
    return panel.rules.frames.end_brackets or panel.frames.has_end_brackets


def tripping_spacing_mm(panel: Panel) -> float | None:
    """As `[rules]` gives it, or else as the frames' brackets are modelled."""
    return panel.rules.frames.tripping_spacing_mm or panel.frames.tripping_spacing_mm


def web_stiffener_spacing_mm(panel: Panel, name: str) -> float | None:
    """As `[rules]` gives it, or else as they are modelled; None if they leave a bay unstiffened."""
    spacing = _stated_stiffener_spacing_mm(panel, name)
    return spacing if spacing and spacing <= _bay_mm(panel, name) else None


def note_sparse_stiffeners(
    panel: Panel, name: str, quantities: tuple[str, ...], checklist: Checklist
) -> None:
    if (spacing := _stated_stiffener_spacing_mm(panel, name)) and spacing > _bay_mm(panel, name):
        checklist.note(
            name,
            quantities,
            f"a web_stiffener_spacing_mm of {spacing:g} is ignored: it leaves a bay of "
            f"{_bay_mm(panel, name):g} mm without a stiffener",
        )


def _stated_stiffener_spacing_mm(panel: Panel, name: str) -> float | None:
    if name == "frames":
        return None
    return getattr(panel.rules, name).web_stiffener_spacing_mm or panel.member(name).web_stiffener_spacing_mm


def _bay_mm(panel: Panel, primary: str) -> float:
    """The spacing of the primary members that cross this one."""
    return (panel.web_frames if primary == "stringers" else panel.stringers).spacing_mm


def net_section(panel: Panel, member: Beam, shell_mm: float, internal_mm: float) -> NetSection:
    """A member without its corrosion additions, on one spacing of plate unless `[rules]` gives less."""
    if member.section.min_thickness <= internal_mm:
        raise InputError(
            f'grillage.{panel.member(member.name).table}.section = "{member.section}": '
            f"must be thicker than the corrosion addition, {internal_mm:g} mm"
        )
    # A weaker plate counts as a narrower one of the member's steel.
    breadth = (member.chosen_breadth_mm or member.spacing_mm) * member.plate_strength
    plate = max(panel.plate_mm - shell_mm, 0.0)
    return NetSection(member.section, internal_mm, plate, breadth, member.web_angle_deg)


def internal_addition_mm(rules: RuleOptions, minimum_mm: float) -> float:
    """The corrosion addition on webs and flanges: the rule's minimum, or more where the case says so."""
    chosen = rules.corrosion_mm or minimum_mm
    if chosen < minimum_mm:
        raise InputError(f"rules.corrosion_mm = {chosen:g}: must be at least the rule's {minimum_mm:g} mm")
    return chosen


def clear_web_mm(panel: Panel, primary: Beam, frame_height_mm: float) -> float:
    """c_1: a primary member's web height, less 0.8 of the frames' height where they pass through it."""
    crossed = primary.name == _crossed(panel)
    return max(primary.section.web_height - 0.8 * frame_height_mm * crossed, 0.0)

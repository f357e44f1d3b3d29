"""What the rules check on a side whose bays are all alike: its plate, and each kind of member."""

from dataclasses import replace

from icefem.case.model import Case
from icefem.case.side.fittings import even_gaps
from icefem.case.side.grillage import PRIMARY_MEMBERS
from icefem.case.side.members import Profile
from icefem.checks.grillage.panel import Panel, PanelMember, Subject


def regular_subjects(case: Case) -> list[Subject]:
    """With intermediate frames, a primary member must pass with either kind of frame."""
    grillage = case.grillage
    main = regular_panel(case)
    frames = {"frames": main}
    if grillage.intermediate_frames:
        frames["intermediate_frames"] = replace(main, frames=_frame(case, "intermediate_frames"))
    panels = {"plate": (main,)} | {name: (panel,) for name, panel in frames.items()}
    both = dict.fromkeys(PRIMARY_MEMBERS[::-1], tuple(frames.values()))
    return [Subject(name, name.replace("_", " "), name, each) for name, each in (panels | both).items()]


def regular_panel(case: Case) -> Panel:
    grillage = case.grillage
    return panel_of(
        case,
        frames=_frame(case, "frames"),
        stringers=_primary(case, "stringers", grillage.spacing_mm("web_frames")),
        web_frames=_primary(case, "web_frames", grillage.bays[1] * grillage.spacing_mm("stringers")),
    )


def panel_of(case: Case, frames: PanelMember, stringers: PanelMember, web_frames: PanelMember) -> Panel:
    """On the case's own plate, and in its own region."""
    grillage = case.grillage
    return Panel(
        rules=case.rules,
        region=case.ship.region or "" if case.ship else "",
        transverse=grillage.framing == "transverse",
        plate_table="plate",
        plate_mm=grillage.plate_mm,
        steel=case.steel,
        frames=frames,
        stringers=stringers,
        web_frames=web_frames,
        web_angle_deg=grillage.web_angle_deg,
        double_side=grillage.double_side,
        inner_yield_mpa=grillage.steel_of("inner_side", case.steel).yield_stress,
    )


def _member(case: Case, name: str, spacing: float, span: float) -> PanelMember:
    table: Profile = getattr(case.grillage, name)
    return PanelMember(name, table.section, table.steel or case.steel, spacing, span)


def _frame(case: Case, name: str) -> PanelMember:
    table, span = case.grillage.members[name], case.grillage.frame_span_mm
    spacing = table.tripping_brackets and table.tripping_brackets.spacing_mm
    return replace(
        _member(case, name, case.grillage.frame_spacing_mm, span),
        has_end_brackets=bool(table.end_brackets),
        tripping_spacing_mm=span / even_gaps(span, spacing) if spacing else None,
    )


def _primary(case: Case, name: str, span: float) -> PanelMember:
    table = getattr(case.grillage, name)
    bars = table.web_stiffeners
    return replace(
        _member(case, name, table.spacing_mm, span),
        web_lost_mm=_web_lost_mm(case, name) if table.holes or table.cut_outs else 0.0,
        web_stiffener_spacing_mm=bars and (bars.spacing_mm or case.grillage.frame_spacing_mm),
    )


def _web_lost_mm(case: Case, name: str) -> float:
    from icefem.structure.grillage import sample_side

    # A model of one bay the other way has nothing that crosses this member, and its holes may stand anywhere.
    along, up = (
        2 if kind == name else min(count, 2)
        for kind, count in zip(PRIMARY_MEMBERS, case.grillage.bays, strict=True)
    )
    outfits = sample_side(case, (along, up))[1]
    return max(outfit.height_lost for member, outfit in outfits.items() if member.part == name)

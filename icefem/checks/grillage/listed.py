"""The decks, bulkheads and deck strips that `[rules]` lists beside a grillage, as subjects of its checks."""

from collections.abc import Iterator
from dataclasses import replace

from icefem.case.model import Case
from icefem.case.rule_options import DeckStrip, PlateStructure, StringerOptions
from icefem.case.side.section import Section
from icefem.checks.grillage.panel import Panel, PanelMember, Subject
from icefem.errors import InputError
from icefem.rules.fsicr.loads import MINIMUM_LINE_LOAD_MN_PER_M


def listed_subjects(case: Case, panel: Panel) -> Iterator[Subject]:
    """Each meets the side at `panel`."""
    is_baltic = bool(case.ship and case.ship.family == "Baltic")
    for number, plated in enumerate(case.rules.plate_structures, 1):
        # The Baltic rules ask something only of one that stands in a frame's place.
        if not is_baltic or panel.transverse == (plated.kind == "bulkhead"):
            yield _plate_structure(case, panel, plated, number)
    for number, strip in enumerate(case.rules.deck_strips if is_baltic else (), 1):
        yield _deck_strip(case, panel, strip, number)


def _plate_structure(case: Case, panel: Panel, plated: PlateStructure, number: int) -> Subject:
    table = f"rules.plate_structures[{number}]"
    if plated.cut_out_mm >= panel.frames.spacing_mm:
        raise InputError(
            f"{table}.cut_out_mm = {plated.cut_out_mm:g}: must be less than the frame spacing, "
            f"{panel.frames.spacing_mm:g} mm"
        )
    parallel = panel.stringers if plated.kind == "deck" else panel.web_frames
    section, steel = Section("FB", plated.width_mm, plated.plate_mm), plated.steel or case.steel
    own = replace(
        panel,
        stringers=replace(panel.stringers, table=table, section=section, steel=steel),
        plated=plated,
        parallel_web_mm=parallel.section.web_height,
    )
    return Subject(f"{plated.kind}s", plated.name or f"{plated.kind} {number}", table, (own,))


def _deck_strip(case: Case, panel: Panel, strip: DeckStrip, number: int) -> Subject:
    table, breadth = f"rules.deck_strips[{number}]", case.ship.breadth_m if case.ship else None
    floor, distance = strip.minimum_line_load_mn_per_m, strip.belt_distance_mm
    if floor < MINIMUM_LINE_LOAD_MN_PER_M and not (breadth and strip.span_mm > 500 * breadth):
        raise InputError(
            f"{table}.minimum_line_load_mn_per_m = {floor:g}: may be under 0.15 only where span_mm is over "
            "half of ship.breadth_m"
        )
    spacing = panel.stringers.spacing_mm
    if distance >= spacing:
        raise InputError(
            f"{table}.belt_distance_mm = {distance:g}: must be under the stringer spacing, {spacing:g} mm"
        )
    steel = strip.steel or case.steel
    own = replace(
        panel,
        rules=panel.rules.model_copy(update={"stringers": StringerOptions()}),
        stringers=PanelMember(table, strip.section, steel, spacing, strip.span_mm),
        outside_belt_mm=(distance, spacing) if distance else None,
        double_side=None,
        web_angle_deg=90.0,
        strip=strip,
    )
    return Subject("deck_strips", strip.name or f"deck strip {number}", table, (own,))

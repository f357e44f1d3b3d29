"""What sizing may choose from at one frame spacing, and how the rules judge a choice."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from icefem.case.model import Case
from icefem.case.reading import read_case
from icefem.case.side.section import Section
from icefem.case.sizing import KINDS, SizingOptions
from icefem.checks.assessment import Check, make_checks
from icefem.checks.checklist import Checklist
from icefem.checks.grillage.panel import MEMBERS, Subject
from icefem.checks.subjects import check_subject, scope_of
from icefem.commands.size.scantlings import PRIMARY_MEMBERS, Scantlings, Size, given_spacing, kind
from icefem.errors import InputError
from icefem.structure.layout import lay_out
from icefem.structure.mass import KG_PER_M2_AND_MM, amount, densities, mass_kg_per_m2
from icefem.structure.section_properties import section_properties
from icefem.structure.standard_sizes import PLATES_MM, standard_diaphragms, standard_sections

_STRENGTH = ("thickness", "section_modulus", "shear_area")
# Where a web with its heaviest flange is this far short of strength, its other flanges need no check.
_MAX_WEB_UTILISATION = 1.1


@dataclass(frozen=True)
class Ruling:
    """The rules on one part. `failed` has the utilisation of each quantity that fails."""

    passes: bool
    reason: str = ""
    failed: Mapping[str, float] = field(default_factory=dict)

    @property
    def weakness(self) -> float:
        return max(self.failed.get(quantity, 0.0) for quantity in _STRENGTH)


class Choices:
    """`sizes` lists each part's choices, the lightest first.

    `unchecked` has the parts whose strength the rules leave open, with the reason. The rules would pass
    any such part, so it stays as given, or grows if it fails a limit on its proportions.
    """

    def __init__(self, case: Case, spacing: float) -> None:
        self.case = read_case(case, {"grillage.frames.spacing_mm": spacing} if spacing else {})
        self.options = case.size or SizingOptions()
        self.given = Scantlings.of(self.case)
        self.parts = self.given.parts
        self.ship_failures = sum(check.ok is False for check in make_checks(self.case).ship_checks)
        self._scope = scope_of(self.case)
        self.subjects = {
            part: [each for each in self._scope.subjects if each.table == part] for part in self.parts
        }
        self.given_checks = {part: self._checks(self.subjects[part], self.given) for part in self.parts}
        self.unchecked = {
            part: why for part, checks in self.given_checks.items() if (why := _why_open(checks))
        }
        self.sizes: dict[str, Sequence[Size]] = {part: self._sizes(part) for part in self.parts}
        self._density = densities(self.case.grillage)
        self._neighbours = {part: self._seen_by(part) for part in self.parts}
        self._rulings: dict[tuple[object, ...], Ruling] = {}
        members = (part for part in self.parts if kind(part) != "plate")
        self._heaviest = {(part, *_web(each)): each for part in members for each in self.sizes[part]}

    def ruling(self, design: Scantlings, part: str) -> Ruling:
        heaviest = design[part] if kind(part) == "plate" else self._heaviest.get((part, *_web(design[part])))
        if heaviest and heaviest != design[part]:
            bound = self._remembered(design.having(part, heaviest), part)
            if bound.weakness > _MAX_WEB_UTILISATION:
                return bound
        return self._remembered(design, part)

    def misfit(self, design: Scantlings) -> str:
        """Why the rest of the file refuses `design`, as when a hole is too large for a web; or else ""."""
        try:
            mass_kg_per_m2(design.put_into(self.case))
        except InputError as error:
            return self._refusal(error)
        return ""

    def passes(self, design: Scantlings, *changed: str) -> bool:
        """The `changed` parts are checked first, as the likeliest to fail."""
        parts = (*changed, *self.parts)
        return all(self.ruling(design, part).passes for part in parts) and not self.misfit(design)

    def lighter(self, design: Scantlings, part: str) -> Iterator[Scantlings]:
        """`design` with each lighter size of `part`, the lightest first."""
        own = self.part_mass(part, design[part])
        for size in self.sizes[part]:
            if self.part_mass(part, size) >= own:
                return
            yield design.having(part, size)

    def mass(self, design: Scantlings) -> float:
        """In kg/m2, of the parts that are chosen: without brackets and openings."""
        return sum(self.part_mass(part, design[part]) for part in self.parts)

    def part_mass(self, part: str, size: Size) -> float:
        return KG_PER_M2_AND_MM * amount(size) * self._density[part]

    def _sizes(self, part: str) -> Sequence[Size]:
        own = self.given[part]
        if kind(part) in self.options.keep:
            return [own]
        if kind(part) == "plate":
            plates = sorted(set(self.options.plates_mm or PLATES_MM))
            return [own, *(each for each in plates if each > own)] if part in self.unchecked else plates
        listed: dict[Section, None] = {}
        for entry in getattr(self.options, kind(part)) or [own.kind]:
            if entry not in KINDS:
                listed[Section.parse(entry)] = None
            elif kind(part) in PRIMARY_MEMBERS and self.case.grillage.is_diaphragm(own):
                listed |= dict.fromkeys([own, *standard_diaphragms(own.web_height)])
            else:
                listed |= dict.fromkeys(standard_sections(entry))
        # Of equal areas, the shallowest takes the least room.
        sections = sorted(listed, key=lambda section: (amount(section), section.web_height))
        if part in self.unchecked:
            return [own, *(each for each in sections if self._outdoes(each, own))]
        return sections

    def _outdoes(self, section: Section, own: Section) -> bool:
        if amount(section) <= amount(own) or section.web_area < own.web_area:
            return False
        plate, breadth = self._scope.panel.plate_mm, self.given.spacing or self._scope.panel.frames.spacing_mm
        new, old = (section_properties(each, plate, breadth) for each in (section, own))
        return new.plastic_modulus_mm3 >= old.plastic_modulus_mm3 and new.inertia_mm4 >= old.inertia_mm4

    def _seen_by(self, part: str) -> list[str]:
        """A member's checks see the plate and the frames round it, but never another primary member."""
        panels = [panel for subject in self.subjects[part] for panel in subject.panels]
        tables = {table for panel in panels for table in (panel.plate_table, panel.frames.table)}
        return [] if kind(part) == "plate" else [each for each in self.parts if each in tables]

    def _remembered(self, design: Scantlings, part: str) -> Ruling:
        key = part, design[part], *(design[each] for each in self._neighbours[part])
        if key not in self._rulings:
            # Openings make a check thirty times slower, and can only fail the member that has them.
            subjects = self.subjects[part]
            ruling = self._judge(design, part, lambda: [_solid(each) for each in subjects])
            if ruling.passes and any(_solid(each) != each for each in subjects):
                ruling = self._judge(design, part, lambda: scope_of(design.put_into(self.case)).subjects)
            self._rulings[key] = ruling
        return self._rulings[key]

    def _checks(self, subjects: Sequence[Subject], design: Scantlings) -> list[Check]:
        assert self.case.ship
        checklist, sizes = Checklist(), design.by_part()
        for subject in subjects:
            resized = replace(subject, panels=tuple(panel.resized(sizes) for panel in subject.panels))
            check_subject(resized, self.case.ship, checklist)
        return [check for check in checklist.checks if check.member != "intercostal"]

    def _judge(self, design: Scantlings, part: str, subjects: Callable[[], Sequence[Subject]]) -> Ruling:
        try:
            checks = self._checks([each for each in subjects() if each.table == part], design)
        except InputError as error:
            return Ruling(False, self._refusal(error))
        failed = [check for check in checks if check.ok is False]
        if kind(part) == "frames" and self.options.waive_frame_strength:
            failed = [check for check in failed if check.quantity not in _STRENGTH]
        if failed:
            worst = sorted(failed, key=lambda check: check.utilisation or 1.0)
            return Ruling(
                False, _failure(failed[0]), {each.quantity: each.utilisation or 1.0 for each in worst}
            )
        made = {(check.name, check.quantity) for check in self.given_checks[part] if check.ok is not None}
        for check in checks:
            # Leaving a formula's range is no way to pass it.
            if check.ok is None and (check.name, check.quantity) in made:
                return Ruling(False, f"cannot be checked: {check.reason}")
        return Ruling(True)

    def _refusal(self, error: InputError) -> str:
        return f"is refused: {str(error).removeprefix(f'{self.case.source}: ')}"


def spacings(case: Case) -> list[float]:
    """The frame spacings to try, the widest first. Each must divide the primary members' bay."""
    grillage = case.grillage
    if not (case.size and case.size.spacings_mm):
        return [given_spacing(grillage)]
    if not grillage.frames.spacing_mm:
        raise InputError(
            "size.spacings_mm: needs grillage.frames.spacing_mm; these frames are listed one by one"
        )
    primary = "web_frames" if grillage.framing == "transverse" else "stringers"
    for spacing in () if grillage.is_drawn else case.size.spacings_mm:
        bay = grillage.spacing_mm(primary)
        spaced = read_case(case, {"grillage.frames.spacing_mm": spacing})
        try:
            lay_out(spaced.grillage)
        except InputError:
            fewer = max(2, math.floor(bay / spacing))
            closer, wider = (round(bay / spaces, 1) for spaces in (fewer + 1, fewer))
            raise InputError(
                f"size.spacings_mm = {spacing:g}: must divide the {bay:g} mm between the "
                f"{primary.replace('_', ' ')}, as {closer:g} or {wider:g} do"
            ) from None
    return sorted(set(case.size.spacings_mm), reverse=True)


def _web(section: Section) -> tuple[str, float, float]:
    return section.kind, section.web_height, section.web_thickness


def _solid(subject: Subject) -> Subject:
    if subject.role not in MEMBERS or not any(
        panel.member(subject.role).web_lost_mm for panel in subject.panels
    ):
        return subject
    panels = (
        panel.having(subject.role, replace(panel.member(subject.role), web_lost_mm=0.0))
        for panel in subject.panels
    )
    return replace(subject, panels=tuple(panels))


def _why_open(checks: Sequence[Check]) -> str:
    """Why the rules leave a part's strength open; or else ""."""
    strength = [check for check in checks if check.quantity in (*_STRENGTH, "end_support")]
    if not strength:
        return "the rules have no check of it"
    return next((check.reason for check in strength if check.ok is None), "")


def _failure(check: Check) -> str:
    required, actual = (
        f"{value:.4g} {check.unit}" if isinstance(value, int | float) else value
        for value in (check.required, check.actual)
    )
    figures = f"{actual} against {required}" if check.required else check.reason
    return f"fails {check.clause} on {check.quantity.replace('_', ' ')}: {figures}"

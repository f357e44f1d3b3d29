"""A ship's side: the shell plate with its frames, stringers and web frames, and all that they carry."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from icefem.case import size_limits
from icefem.case.model import Case
from icefem.case.side.edges import EDGE_NAMES
from icefem.case.side.grillage import PLATED, PRIMARY_MEMBERS
from icefem.case.side.section import Section
from icefem.case.steel import Steel
from icefem.errors import InputError
from icefem.structure import extras, openings
from icefem.structure.form import Form
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.layout import Layout, lay_out
from icefem.structure.members import Member, singular
from icefem.structure.outfitting import Outfit, Outfitter
from icefem.structure.plates import COINCIDENT_MM, Plate, Structure, with_coordinate
from icefem.structure.stiffener import Stiffener, thinned, web_depth

# About what a bracket or an opening adds to a mesh: too many are refused before they are all drawn.
_DOFS_PER_DETAIL = 200


def build_grillage(case: Case, layout: Layout, deductions: Mapping[str, float]) -> Structure:
    """The plates of `case`, each part thinner by its deduction in mm, if it has one."""
    return _Side(case, layout, deductions).structure()


def as_built(case: Case, layout: Layout) -> tuple[Structure, dict[Member, Outfit]]:
    """The side without deductions, and what each member carries."""
    side = _Side(case, layout, {})
    return side.structure(), side.outfits


def sample_side(case: Case, bays: tuple[int, int] = (2, 2)) -> tuple[Structure, dict[Member, Outfit]]:
    """`as_built` for a few bays of a regular side, flat and without extras."""
    repeating = {"bays": bays, "edges": "pinned", "extra_members": (), "extra_sheets": ()}
    flat = {"vertical_radius_mm": None, "horizontal_radius_mm": None}
    grillage = case.grillage.model_copy(update=repeating | flat)
    return as_built(case.model_copy(update={"grillage": grillage}), lay_out(grillage))


class _Side:
    """Gives each member of the layout its depth and fittings, and adds the plates and the user's extras."""

    def __init__(self, case: Case, layout: Layout, deductions: Mapping[str, float]) -> None:
        self.case, self.grillage, self.layout = case, case.grillage, layout
        self.deductions = defaultdict(float, deductions)
        centre = case.load.centre or layout.origin
        self.form = _form(case, layout, centre)
        self.steels: dict[str, Steel] = {}
        self.outfits: dict[Member, Outfit] = {}
        # All strakes share one mid-plane. Webs have their clear height on the one under the patch.
        (x0, x1), (y0, y1), loaded = *layout.edges, layout.plating_at(centre)
        thickness = loaded.thickness - self.deductions[loaded.label]
        self.shell_plate = Plate(PLATE, (x0, y0, 0.0), (x1, y1, 0.0), thickness)
        self.inner_side = self._inner_side()
        self.stiffeners = {member: self._member(member) for member in layout.members}
        self.inner_frames = list(self._inner_frames())

    def structure(self) -> Structure:
        plates, details, held, holed = list(self._strakes()), 0, [], {}
        limit = self.inner_side.low[2] if self.inner_side else math.inf
        outfitter = Outfitter(self.layout, self.stiffeners, self.inner_frames, self._edge_tops(), limit)
        for member in self.layout.members:
            assert member.spec
            own = self.outfits.setdefault(member, outfitter.outfit(member)).plates
            if member.part in PLATED:
                held.append(len(plates))
            if own[0].holes:
                holed[len(plates)] = member.spec.key("holes")
            plates += self._owned(member.spec.steel, list(self._within_symmetry(member, own)))
            details += len(own[0].openings) + sum(plate.part != member.label for plate in own)
            size_limits.DOFS.check(
                _DOFS_PER_DETAIL * details,
                f"grillage: its first {details:,} brackets, web stiffeners and openings count as",
                "use fewer of them, or fewer bays",
            )
        outfitter.places.refuse_unused()
        if self.inner_side and (double := self.grillage.double_side):
            plates += self._owned(double.steel, [self.inner_side])
            for frame in self.inner_frames:
                plates += self._owned(double.steel, list(self._within_symmetry(frame, frame.plates())))
        plates += self._extra_members()
        keys = {}
        for number, extra in enumerate(self.grillage.extra_sheets, 1):
            key = keys[len(plates)] = f"grillage.extra_sheets[{number}]"
            plates += self._owned(
                extra.steel, [extras.extra_plate(extra, self.shell_plate, self.deductions[extra.name], key)]
            )
        structure = Structure(tuple(plates), self.steels, self.layout.conditions, self.form, tuple(held))
        self._refuse_tight_curve(max(plate.high[2] for plate in plates))
        openings.refuse_clashes(structure, holed)
        extras.refuse_loose(structure, keys)
        return structure

    def _owned(self, steel: Steel | None, plates: list[Plate]) -> list[Plate]:
        """Notes that `plates` are of this steel, or else of the case's."""
        parts = (part for plate in plates for part in (plate.part, *(rim.part for rim in plate.rims)))
        self.steels |= dict.fromkeys(parts, steel or self.case.steel)
        return plates

    def _strakes(self) -> Iterator[Plate]:
        for strake in self.layout.plating:
            (x0, x1), (y0, y1) = strake.ranges
            thickness = strake.thickness - self.deductions[strake.label]
            yield from self._owned(
                strake.steel, [Plate(strake.label, (x0, y0, 0.0), (x1, y1, 0.0), thickness)]
            )

    def _stiffener(self, part: str, section: Section, axis: int, position: float) -> Stiffener:
        """On the shell plate, from edge to edge."""
        deduction, ends = self.deductions[part], self.layout.edges[1 - axis].tolist()
        net = thinned(section, deduction)
        top = web_depth(net, self.shell_plate.thickness, self.case.model.flange_offset, self.form.rise(axis))
        if (
            self.inner_side
            and self.grillage.is_diaphragm(section)
            and kind_of(part) in (*PRIMARY_MEMBERS, *PLATED)
        ):
            top = self.inner_side.low[2]
        return Stiffener(part, net, axis, position, tuple(ends), top, 0.0, deduction, self.form)

    def _member(self, member: Member) -> Stiffener:
        spec, section = member.spec, member.section
        assert spec and section
        if self._inward(member) and section.flange_width:
            # Half of a member in a plane of symmetry has half of its flange.
            section = replace(section, kind="T")
        own = self._stiffener(member.label, section, member.axis, member.position)
        own = replace(own, ends=member.ends, sniped=self._sniped(member))
        if own.full_ends[1] - own.full_ends[0] < own.top and any(own.sniped):
            raise InputError(f"{spec.key('sniped')}: the {self.layout.name_of([member])} is too short for it")
        if (
            not self.inner_side
            or member.part in PLATED
            or (self.grillage.is_diaphragm(section) and not member.is_frame)
        ):
            return own
        if own.top > self.inner_side.low[2] - self.inner_side.thickness - section.flange_thickness:
            other = "" if member.is_frame else ", or be a flat bar (FB) as high as double_side.width_mm"
            raise InputError(f"{spec.typed_size}: must stay clear of the inner side{other}")
        return own

    def _sniped(self, member: Member) -> tuple[bool, bool]:
        """Not where the member goes on with another section."""
        assert member.spec
        names, asked = EDGE_NAMES[1 - member.axis], member.spec.sniped
        if not isinstance(asked, bool) and (wrong := set(asked) - set(names)):
            raise InputError(
                f'{member.spec.key("sniped")} = "{min(wrong)}": the ends of a '
                f'{singular(member.part, member.axis)} are "{names[0]}" and "{names[1]}"'
            )
        start, end = (
            (asked if isinstance(asked, bool) else name in asked)
            and len(self.layout.standing_at(member.axis, member.position, at)) == 1
            for name, at in zip(names, member.ends, strict=True)
        )
        return start, end

    def _edge_tops(self) -> list[float]:
        """An edge stands for a primary member, where the side has that kind."""
        tables = (getattr(self.grillage, name) for name in PRIMARY_MEMBERS)
        return [
            self._stiffener(PRIMARY_MEMBERS[axis], table.section, axis, 0.0).top if table else 0.0
            for axis, table in enumerate(tables)
        ]

    def _inward(self, member: Member | Stiffener) -> int:
        """For a member in a plane of symmetry, the side on which the model lies; else 0."""
        if self.layout.condition_at(member.axis, member.position) != "symmetric":
            return 0
        return 1 if member.position == self.layout.edges[member.axis][0] else -1

    def _within_symmetry(self, member: Member | Stiffener, plates: list[Plate]) -> Iterator[Plate]:
        """Half the thickness is exact for a web in a plane of symmetry, which keeps it from bending."""
        axis, plane, inward = member.axis, member.position, self._inward(member)
        for plate in plates:
            if not inward:
                yield plate
            elif plate.normal == axis:
                rims = (
                    rim._replace(offsets=(0, rim.offsets[1]) if inward > 0 else (rim.offsets[0], 0))
                    for rim in plate.rims
                )
                yield replace(plate, thickness=plate.thickness / 2, rims=tuple(rims))
            elif inward > 0 and plate.high[axis] > plane + COINCIDENT_MM:
                yield replace(plate, low=with_coordinate(plate.low, axis, plane))
            elif inward < 0 and plate.low[axis] < plane - COINCIDENT_MM:
                yield replace(plate, high=with_coordinate(plate.high, axis, plane))

    def _inner_side(self) -> Plate | None:
        if not (double := self.grillage.double_side):
            return None
        thickness = double.plate_mm - self.deductions["inner_side"]
        z = double.width_mm + self.case.model.flange_offset * (self.shell_plate.thickness + thickness) / 2
        return Plate("inner_side", (*self.shell_plate.low[:2], z), (*self.shell_plate.high[:2], z), thickness)

    def _inner_frames(self) -> Iterator[Stiffener]:
        """Opposite the main frames, and inside the double side."""
        section = self.grillage.double_side and self.grillage.double_side.frames
        if not (section and self.inner_side):
            return
        net, foot = thinned(section, self.deductions["inner_side"]), self.inner_side.low[2]
        rise = self.form.rise(self.layout.across)
        top = foot - web_depth(net, self.inner_side.thickness, self.case.model.flange_offset, rise)
        frames = [self.stiffeners[member] for member in self.layout.frames]
        clear = top - max(frame.top + frame.section.flange_thickness for frame in frames)
        mains = self.layout.of("frames")
        spacing = np.diff(np.unique([each.position for each in mains])).min(initial=math.inf)
        if clear < net.flange_thickness or net.flange_width >= spacing:
            raise InputError(
                f'grillage.double_side.frames = "{section}": must stay clear of each other '
                "and of the shell's frames"
            )
        joined: dict[tuple[float, float], float] = {}
        for frame in mains:
            joined[frame.position, frame.ends[1]] = joined.pop((frame.position, frame.ends[0]), frame.ends[0])
        for (position, end), start in joined.items():
            inner = Stiffener(
                "inner_frames", net, self.layout.across, position, (start, end), top, foot, form=self.form
            )
            yield (
                replace(inner, section=replace(net, kind="T"))
                if self._inward(inner) and net.flange_width
                else inner
            )

    def _extra_members(self) -> Iterator[Plate]:
        for number, extra in enumerate(self.grillage.extra_members, 1):
            key = f"grillage.extra_members[{number}]"
            axis, position, ends = extras.member_line(extra, self.shell_plate, key)
            member = replace(self._stiffener(extra.name, extra.section, axis, position), ends=ends)
            extras.refuse_beyond_edges(member.plates(), self.shell_plate, key)
            if self.inner_side and member.top > self.inner_side.low[2]:
                raise InputError(f'{key}.section = "{extra.section}": must not pass the inner side')
            yield from self._owned(extra.steel, member.plates())

    def _refuse_tight_curve(self, depth: float) -> None:
        axis, curvature = self.form.curved_axis, self.form.curvature
        girth = self.shell_plate.high[axis] - self.shell_plate.low[axis]
        minimum = max(girth / np.pi, 2 * depth)
        if abs(curvature) * minimum > 1:
            raise InputError(
                f"grillage.{('horizontal', 'vertical')[axis]}_radius_mm = {1 / curvature:g}: must be "
                f"at least {math.ceil(minimum)} mm in size: twice the members' depth, and enough to keep the "
                f"model's {girth:g} mm within half a circle"
            )


def _form(case: Case, layout: Layout, centre: tuple[float, float]) -> Form:
    grillage = case.grillage
    angle, axis = grillage.web_angle_deg, 0 if grillage.horizontal_radius_mm else 1
    radius = grillage.horizontal_radius_mm or grillage.vertical_radius_mm
    lean = math.tan(math.radians(90 - angle))
    return Form(layout.across, lean, axis, 1 / radius if radius else 0.0, centre[axis])

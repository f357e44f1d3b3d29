"""The `[grillage]` table: shell plate, frames and primary members (stringers and web frames)."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, field_validator, model_validator

from icefem.case.fields import AnyCase, Between, Coordinate, InputTable, OneOrMore, refuse
from icefem.case.side.edges import AnyEdges, Conditions, conditions
from icefem.case.side.fittings import Thickness
from icefem.case.side.members import Corrosion, Deck, Extent, Frames, Part, PrimaryMember, Profile, Strake
from icefem.case.side.section import Section
from icefem.case.steel import Steel

BayCount = Annotated[int, Between(1, 50)]

FRAMES = ("frames", "intermediate_frames")
# By the axis along which they are spaced.
PRIMARY_MEMBERS = ("web_frames", "stringers")
PLATED = ("bulkheads", "decks")
FITTINGS = ("end_brackets", "tripping_brackets", "holes", "cut_outs", "web_stiffeners")
_RESERVED_NAMES = re.compile(r"plate|inner_(side|frames)|((intermediate_|web_)?frames|stringers)(_.*)?")
_MIN_RADIUS_MM = 500
_Decks = Annotated[tuple[Deck, ...], Field(max_length=100), OneOrMore]


class DoubleSide(Part):
    width_mm: Annotated[float, Between(200, 5000, "mm")]
    plate_mm: Thickness
    frames: Section | None = None

    def is_spanned_by(self, section: Section) -> bool:
        return section.kind == "FB" and section.web_height == self.width_mm


class Extra(Part):
    name: str = "extra"

    @field_validator("name")
    @classmethod
    def _plain_and_free(cls, name: str) -> str:
        # It names a set and a material in exported decks.
        name = re.sub(r"[\s-]+", "_", name.strip().lower())
        if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", name):
            raise ValueError(
                "must be up to 40 letters a to z, digits and underscores, and begin with a letter"
            )
        if _RESERVED_NAMES.fullmatch(name):
            raise ValueError("is the name of one of the grillage's own parts; choose another")
        return name


class ExtraMember(Extra):
    section: Section
    from_mm: tuple[Coordinate, Coordinate]
    to_mm: tuple[Coordinate, Coordinate]


class ExtraPlate(Extra):
    thickness_mm: Thickness
    corners_mm: Annotated[
        tuple[tuple[Coordinate, Coordinate, Coordinate], ...], Field(min_length=3, max_length=200)
    ]


class Grillage(InputTable):
    framing: Annotated[Literal["transverse", "longitudinal"], AnyCase()] = "transverse"
    plate_mm: Thickness
    bays: tuple[BayCount, BayCount] = (5, 3)
    x_mm: Extent | None = None
    y_mm: Extent | None = None
    first_frame: Annotated[int, Between(-1000, 10_000)] | None = None
    edges: AnyEdges = "pinned"
    strakes: Annotated[tuple[Strake, ...], Field(max_length=100), OneOrMore] = ()
    frames: Frames
    stringers: PrimaryMember | None = None
    web_frames: PrimaryMember | None = None
    decks: _Decks = ()
    bulkheads: _Decks = ()
    intermediate_frames: Profile | None = None
    double_side: DoubleSide | None = None
    vertical_radius_mm: Coordinate | None = None
    horizontal_radius_mm: Coordinate | None = None
    web_angle_deg: Annotated[float, Between(30, 150, "degrees")] = 90.0
    corrosion_mm: Corrosion | None = None
    plate_corrosion_mm: Corrosion | None = None
    extra_members: tuple[ExtraMember, ...] = ()
    extra_sheets: tuple[ExtraPlate, ...] = ()

    @model_validator(mode="after")
    def _bays_or_coordinates(self) -> Self:
        if self.is_drawn:
            if not (self.x_mm and self.y_mm):
                raise refuse("y_mm" if self.x_mm else "x_mm", "is missing; give both x_mm and y_mm")
            # A stored case has the default filled in.
            if self.bays != type(self).model_fields["bays"].default:
                raise refuse("bays", "cannot stand beside x_mm and y_mm; give one or the other")
            return self
        for key in self._keys_of_a_drawing():
            raise refuse(key, "is a place on the ship, and needs grillage.x_mm and y_mm in place of bays")
        for name in ("frames", *PRIMARY_MEMBERS[::-1]):
            if (member := getattr(self, name)) is None or member.spacing_mm is None:
                raise refuse(f"{name}.spacing_mm" if member else name, "is missing")
        return self

    def _keys_of_a_drawing(self) -> Iterator[str]:
        yield from (key for key in ("strakes", *PLATED) if getattr(self, key))
        if self.first_frame is not None:
            yield "first_frame"
        for name, member in self.members.items():
            keys = ("at_mm", "omit_mm", "x_mm", "y_mm", "ranges")
            yield from (f"{name}.{key}" for key in keys if getattr(member, key, None))

    @model_validator(mode="after")
    def _one_cylinder(self) -> Self:
        for key in ("vertical_radius_mm", "horizontal_radius_mm"):
            if (radius := getattr(self, key)) is not None and abs(radius) < _MIN_RADIUS_MM:
                raise refuse(
                    key, f"must be at least {_MIN_RADIUS_MM} mm in size; leave it out for a flat shell"
                )
        if self.vertical_radius_mm and self.horizontal_radius_mm:
            raise refuse("horizontal_radius_mm", "the shell is a cylinder: give this or vertical_radius_mm")
        return self

    @model_validator(mode="after")
    def _members_fit_together(self) -> Self:
        crossed, parallel = PRIMARY_MEMBERS[:: -1 if self.framing == "transverse" else 1]
        for path, table in self.tables():
            kind = re.split(r"[.\[]", path)[0]
            if kind in (parallel, PLATED[PRIMARY_MEMBERS.index(parallel)]) and getattr(
                table, "cut_outs", None
            ):
                raise refuse(
                    f"{path}.cut_outs", f"{self.framing} frames pass through the {crossed}, not these"
                )
        if self.frames.spacing_mm:
            self._check_frame_spacing()
        sections = (
            getattr(table, "section", None)
            for path, table in self.tables()
            if path.startswith(PRIMARY_MEMBERS)
        )
        joined = self.decks or self.bulkheads or any(each and self.is_diaphragm(each) for each in sections)
        if self.double_side and not joined:
            raise refuse(
                "double_side.width_mm",
                "no primary member reaches the inner side; give the web frames or the stringers a section of "
                f'this height without a flange, as "FB {self.double_side.width_mm:g}x12"',
            )
        return self

    def _check_frame_spacing(self) -> None:
        if self.plate_mm >= self.frame_spacing_mm:
            raise refuse("plate_mm", f"must be less than the frame spacing, {self.frame_spacing_mm:g} mm")
        if self.intermediate_frames:
            widest = max(self.frames.section.flange_width, self.intermediate_frames.section.flange_width)
            if widest >= self.frame_spacing_mm:
                raise refuse(
                    "frames.spacing_mm",
                    f"with intermediate frames it must exceed twice the flange width, {2 * widest:g} mm",
                )

    @model_validator(mode="after")
    def _one_steel_for_each_name(self) -> Self:
        first: dict[str, Extra] = {}
        for key in ("extra_members", "extra_sheets"):
            for number, extra in enumerate(getattr(self, key), 1):
                other = first.setdefault(extra.name, extra)
                if any(getattr(self, kind) and extra.name.startswith(kind) for kind in PLATED):
                    raise refuse(f"{key}[{number}].name", "is the name of one of the grillage's own parts")
                if (extra.steel, extra.corrosion_mm) != (other.steel, other.corrosion_mm):
                    raise refuse(
                        f"{key}[{number}].name",
                        f"all that is named {extra.name} must have the same steel and corrosion_mm",
                    )
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _strakes_alone(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        """Without `plate_mm` the strakes must cover the model."""
        if not (isinstance(data, dict) and data.get("strakes") and "plate_mm" not in data):
            return handler(data)
        grillage = handler(data | {"plate_mm": 2})
        for (x0, x1), (y0, y1) in grillage.between_strakes():
            where = f"y = {y0:g} to {y1:g} mm" + (
                "" if (x0, x1) == grillage.x_mm else f", x = {x0:g} to {x1:g}"
            )
            raise refuse("plate_mm", f"is missing, and the strakes leave a gap at {where}")
        return grillage.model_copy(update={"plate_mm": min(each.plate_mm for each in grillage.strakes)})

    @property
    def is_drawn(self) -> bool:
        """Whether places are in the ship's own coordinates."""
        return bool(self.x_mm or self.y_mm)

    @property
    def is_regular(self) -> bool:
        """Whether one bay stands for all."""
        members = self.members.values()
        fittings = (getattr(member, key, None) for member in members for key in FITTINGS)
        is_sniped = any(member.sniped for member in members)
        return not (self.is_drawn or is_sniped) and all(each.is_regular for each in fittings if each)

    @property
    def conditions(self) -> Conditions:
        return conditions(self.edges)

    def spacing_mm(self, name: str) -> float:
        """Of a kind of member that has one, as all have with `bays`."""
        return getattr(self, name).spacing_mm

    @property
    def frame_span_mm(self) -> float:
        """With `bays`, the frames' span: between stringers, or for longitudinals between web frames."""
        return self.spacing_mm("stringers" if self.framing == "transverse" else "web_frames")

    @property
    def frame_spacing_mm(self) -> float:
        """With `bays`, from one frame to the next, be that a main or an intermediate one."""
        return self.spacing_mm("frames") / (2 if self.intermediate_frames else 1)

    @property
    def members(self) -> dict[str, Profile]:
        """The table of each kind of frame and primary member that the side has."""
        return {name: table for name in (*FRAMES, *PRIMARY_MEMBERS[::-1]) if (table := getattr(self, name))}

    def tables(self) -> Iterator[tuple[str, Part]]:
        """Every table that gives or changes a member, with its key as in messages."""
        for name, member in self.members.items():
            yield name, member
            for key in ("ranges", "at_mm"):
                for number, entry in enumerate(getattr(member, key, ()), 1):
                    if isinstance(entry, Part):
                        yield f"{name}.{key}[{number}]", entry
        for name in PLATED[::-1]:
            yield from ((f"{name}[{number}]", deck) for number, deck in enumerate(getattr(self, name), 1))

    def between_strakes(self) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
        """The ranges of x and y of each rectangle of a drawn side that no strake covers."""
        assert self.x_mm and self.y_mm
        (aft, fore), (bottom, top) = self.x_mm, self.y_mm
        covered = sorted((each.x_mm or self.x_mm, each.y_mm or self.y_mm) for each in self.strakes)
        seams = sorted({bottom, top, *(y for _, ys in covered for y in ys if bottom < y < top)})
        for low, high in pairwise(seams):
            start = aft
            for x0, x1 in [*(xs for xs, ys in covered if ys[0] <= low and high <= ys[1]), (fore, fore)]:
                if start < min(x0, fore):
                    yield (start, min(x0, fore)), (low, high)
                start = max(start, x1)

    @property
    def parts(self) -> dict[str, Part]:
        """Everything but the shell plate, by name."""
        extras = {extra.name: extra for extra in (*self.extra_members, *self.extra_sheets)}
        inner = {"inner_side": self.double_side} if self.double_side else {}
        return {**self.members, **inner, **extras}

    def steel_of(self, name: str, default: Steel) -> Steel:
        part = self.parts.get(name)
        return (part and part.steel) or default

    def is_diaphragm(self, section: Section) -> bool:
        """Whether a primary member of this section is a plate from the shell to the inner side."""
        return self.double_side is not None and self.double_side.is_spanned_by(section)

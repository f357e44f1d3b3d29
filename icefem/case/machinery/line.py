"""`[machinery.line]`: the shaft line as lumped masses, springs and gears."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from icefem.case.fields import Between, InputTable, OneOrSeveral, refuse
from icefem.case.machinery.quantities import (
    MAX_ENTRIES,
    Amplitude,
    Few,
    GearRatio,
    Name,
    Torque,
    refuse_twins,
    words,
)

Damping = Annotated[float, Between(0, 1e4, "kNms/rad")]
_MAX_SPEED_RATIO = 1000


class LineMass(InputTable):
    name: Name
    inertia_kgm2: Annotated[float, Between(1e-3, 1e7, "kgm2")]
    damping_knms_per_rad: Damping = 0.0


class LineSpring(InputTable):
    between: tuple[Name, Name]
    name: Name | None = None
    stiffness_mnm_per_rad: Annotated[float, Between(1e-4, 1e5, "MNm/rad")]
    damping_knms_per_rad: Damping = 0.0
    vibratory_torque_knm: Amplitude | None = None

    @property
    def label(self) -> str:
        return self.name or " to ".join(self.between)


class LineGear(InputTable):
    between: tuple[Name, Name]
    ratio: GearRatio


class Link(NamedTuple):
    """A spring or a gear, from the mass nearer the propeller to the other. `ratio` is the latter's speed."""

    near: str
    far: str
    part: LineSpring | LineGear
    ratio: float


class ShaftLine(InputTable):
    masses: Annotated[tuple[LineMass, ...], Field(min_length=2, max_length=MAX_ENTRIES)]
    springs: Annotated[tuple[LineSpring, ...], Field(min_length=1, max_length=MAX_ENTRIES)]
    gears: Annotated[tuple[LineGear, ...], Few] = ()
    propeller: Name = "propeller"
    engines: Annotated[tuple[Name, ...], Field(min_length=1, max_length=MAX_ENTRIES), OneOrSeveral] = (
        "engine",
    )
    damping_ratio: Annotated[float, Between(0, 0.3)] = 0.0
    torque_curve: Annotated[tuple[tuple[Annotated[float, Between(0, 2500, "rpm")], Torque], ...], Few] = ()
    steady_speed: bool = False
    method: Annotated[
        Literal["time", "frequency", "shortcut"], words(time_domain="time", frequency_domain="frequency")
    ] = "time"

    @model_validator(mode="after")
    def _is_a_tree(self) -> Self:
        names = [mass.name for mass in self.masses]
        refuse_twins("masses", names)
        refuse_twins("springs", (spring.label for spring in self.springs))
        for key, name in self._references():
            if name not in names:
                raise refuse(key, f'there is no mass "{name}"; the masses are {", ".join(names)}')
        if self.propeller in self.engines or len(set(self.engines)) < len(self.engines):
            raise refuse("engines", "must name each driven mass once, and not the propeller")
        links = self.links()
        reached = {self.propeller, *(link.far for link in links)}
        if loose := [name for name in names if name not in reached]:
            raise refuse("springs.between", f'nothing joins the mass "{loose[0]}" to the propeller')
        if len(links) < len(self.springs) + len(self.gears):
            raise refuse(
                "springs.between", "the springs and gears close a loop; a line may branch, not rejoin"
            )
        for link in links:
            if not 1 / _MAX_SPEED_RATIO <= link.ratio <= _MAX_SPEED_RATIO:
                raise refuse(
                    "gears.ratio", f'"{link.far}" would turn {link.ratio:g} times as fast as the propeller'
                )
        return self

    @model_validator(mode="after")
    def _speeds_rise(self) -> Self:
        speeds = [speed for speed, _ in self.torque_curve]
        if speeds != sorted(set(speeds)):
            raise refuse("torque_curve", "must be pairs of [rpm, kNm] with rising speeds")
        return self

    def _references(self) -> Iterator[tuple[str, str]]:
        for key in ("springs", "gears"):
            for number, part in enumerate(getattr(self, key), 1):
                yield from ((f"{key}[{number}].between", name) for name in part.between)
        yield "propeller", self.propeller
        yield from (("engines", name) for name in self.engines)

    def links(self) -> list[Link]:
        """Outward from the propeller, so that each link follows the one that leads to it."""
        ratios, links = {self.propeller: 1.0}, []
        parts: tuple[LineSpring | LineGear, ...] = (*self.springs, *self.gears)
        for near in (queue := [self.propeller]):
            for part in (each for each in parts if near in each.between):
                first, second = part.between
                far, step = second if near == first else first, getattr(part, "ratio", 1.0)
                if far not in ratios:
                    ratios[far] = ratios[near] * (step if near == first else 1 / step)
                    links.append(Link(near, far, part, ratios[far]))
                    queue.append(far)
        return links

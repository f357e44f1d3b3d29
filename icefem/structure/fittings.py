"""Brackets and web stiffeners, as the plates that each adds to its member."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from icefem.case.side.fittings import Brackets, EndBrackets, TrippingBrackets, WebStiffeners
from icefem.case.side.section import Section
from icefem.errors import InputError
from icefem.structure.outline import Outline, Point
from icefem.structure.plates import COINCIDENT_MM, Plate, Rim
from icefem.structure.stiffener import Stiffener

MINIMUM_ARM_MM = 20


class Station(NamedTuple):
    """A place along a member, and the z from which and up to which its web is free there."""

    along: float
    foot: float
    top: float


class Heel(NamedTuple):
    """Where a bracket meets a support that reaches to z = `top`. It points `way`, 1 or -1, into a `span`."""

    along: float
    way: int
    top: float
    span: float


def stations(member: Stiffener, places: Sequence[float], crossing: Sequence[Stiffener]) -> list[Station]:
    """`crossing` are the frames of the shell and the inner side that meet the member, the deepest last."""
    feet = {each.position: each.top for each in crossing if not each.foot}
    tops = {each.position: each.top for each in crossing if each.foot}
    start, end = member.full_ends
    inside = (at for at in places if start < at < end)
    return [Station(at, feet.get(at, 0.0), min(tops.get(at, np.inf), member.top)) for at in inside]


def end_bracket(member: Stiffener, spec: EndBrackets, heel: Heel, key: str) -> Plate:
    """A triangle on the member's top."""
    rise, room = member.form.rise(member.axis), heel.top - member.top
    if room < MINIMUM_ARM_MM:
        raise InputError(
            f"{key}: they stand on the member and against what supports it, which must be at least "
            f"{MINIMUM_ARM_MM} mm deeper, and is {abs(room):.0f} mm {'deeper' if room >= 0 else 'shallower'} "
            f"at {'xy'[1 - member.axis]} = {heel.along:g} mm"
        )
    if spec.length_mm > heel.span / 2:
        raise InputError(
            f"{key}.length_mm = {spec.length_mm:g}: must not exceed half the span, {heel.span / 2:g} mm"
        )
    height = rise * (spec.height_mm or spec.length_mm)
    if spec.height_mm and height > room + COINCIDENT_MM:
        raise InputError(
            f"{key}.height_mm = {spec.height_mm:g}: must not exceed the {room / rise:.1f} mm by which the "
            "support is deeper than the member"
        )
    # A sliver of web between the bracket and the support's flange is closed.
    top = heel.top if height > room - MINIMUM_ARM_MM / 2 else member.top + height
    toe = heel.along + heel.way * spec.length_mm
    nose = member.top + _toe_height(spec, top - member.top, key)
    shape = [(heel.along, member.top), (toe, member.top), (toe, nose), (heel.along, top)]
    edge = member.point(*shape[2]), member.point(*shape[3])
    return _bracket(member, spec, [member.point(*each) for each in dict.fromkeys(shape)], edge, key)


def tripping_brackets(
    member: Stiffener,
    spec: TrippingBrackets,
    station: Station,
    lengths: dict[int, tuple[float, float]],
    key: str,
) -> Iterator[Plate]:
    """Plates square to the web, from the flange down to a toe. By side: the usual and the maximum length."""
    outstand = max(map(abs, member.flange_edges))
    for side, (usual, maximum) in lengths.items():
        length, tip = spec.length_mm or usual, member.flange_edges[side > 0]
        if not outstand <= length <= maximum:
            raise InputError(
                f"{key}.length_mm = {length:g}: must be from the flange's outstand, "
                f"{outstand:.4g} mm, to {maximum:g} mm"
            )
        _need_room(station, key)
        _, foot, top = station
        nose = foot + _toe_height(spec, top - foot, key)
        shape = [(0, foot), (side * length, foot), (side * length, nose), (tip, top), (0, top)]
        corners = [member.point(station.along, z, aside) for aside, z in shape]
        yield _bracket(member, spec, list(dict.fromkeys(corners)), (corners[2], corners[3]), key)


def _toe_height(spec: Brackets, height: float, key: str) -> float:
    if spec.toe_mm > height / 2:
        raise InputError(
            f"{key}.toe_mm = {spec.toe_mm:g}: must not exceed half the bracket's height, {height / 2:.0f} mm"
        )
    return spec.toe_mm


def _bracket(
    member: Stiffener, spec: Brackets, corners: Sequence[Point], free_edge: tuple[Point, Point], key: str
) -> Plate:
    thickness = net_thickness(member, spec.thickness_mm, f"{key}.thickness_mm")
    plate = Plate.polygon(f"{member.part}_brackets", Outline.through(corners), thickness)
    if not spec.flange:
        return plate
    flange = rim(member, "bracket_flanges", Outline.through(free_edge), spec.flange, f"{key}.flange")
    return replace(plate, rims=(flange,))


def rim(member: Stiffener, name: str, edge: Outline, bar: Section, key: str) -> Rim:
    half = bar.web_height / 2
    return Rim(f"{member.part}_{name}", edge, (-half, half), net_thickness(member, bar.web_thickness, key))


def web_stiffener(
    member: Stiffener, spec: WebStiffeners, station: Station, side: int, maximum: float, key: str
) -> Plate:
    """A flat bar across the web, on one `side` of it."""
    height = spec.section.web_height
    if height > maximum:
        raise InputError(f'{key}.section = "{spec.section}": must be no higher than {maximum:g} mm')
    thickness = net_thickness(member, spec.section.web_thickness, f"{key}.section")
    _need_room(station, key)
    along, foot, top = station
    corners = member.point(along, foot), member.point(along, top, side * height)
    return Plate.between(f"{member.part}_stiffeners", *corners, thickness)


def net_thickness(member: Stiffener, built_mm: float | None, key: str) -> float:
    """A fitting's thickness in the model; by default the web's."""
    if built_mm is None:
        return member.section.web_thickness
    if built_mm <= member.deduction:
        raise InputError(
            f"{key}: {built_mm:g} mm must exceed the corrosion deduction, {member.deduction:g} mm"
        )
    return built_mm - member.deduction


def _need_room(station: Station, key: str) -> None:
    if station.top - station.foot < MINIMUM_ARM_MM:
        raise InputError(
            f"{key}: they stand on the frames, so the web must be {MINIMUM_ARM_MM} mm deeper or more"
        )

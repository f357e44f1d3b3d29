"""What a case's ice class means for its finite-element model: the load, and the steel taken off."""

from collections.abc import Iterator

from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.case.side.grillage import Grillage
from icefem.checks import arctic_load
from icefem.checks.class_load import DesignLoad
from icefem.checks.grillage import arctic, baltic, polar
from icefem.errors import InputError
from icefem.rules.common import OutOfRange
from icefem.structure.framing import Framing
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.members import MemberSpec
from icefem.structure.placing import place_members

__all__ = ["DesignLoad", "class_load", "deductions", "design_load"]


def class_load(ship: Ship, rules: RuleOptions, framing: Framing) -> DesignLoad:
    """The design load, or `OutOfRange` with the reason why the rules give this region none."""
    if ship.family == "Vanern":
        raise OutOfRange(
            f"SJÖFS 2003:16 gives class {ship.ice_class} a draught and an engine output, but no ice load; "
            "for the hull, give the Baltic class that it is built to"
        )
    if ship.family == "Arctic":
        return arctic_load.design_load(ship)
    return (polar if ship.family == "Polar" else baltic).design_load(ship, rules, framing)


def design_load(case: Case | OwnCase, framing: Framing) -> DesignLoad | None:
    """The class's load. None without `[ship]`, and where the rules put no ice load on the region."""
    if case.ship is None:
        return None
    with naming(case.source):
        try:
            return class_load(case.ship, case.rules, framing)
        except OutOfRange:
            return None


def deductions(case: Case) -> dict[str, float]:
    """The thickness in mm to take off the plate and off each other part, by name.

    It is what `[grillage]` gives. Failing that, Polar and Arctic classes are judged on net scantlings,
    and Baltic ones as built.
    """
    ship, grillage = case.ship, case.grillage
    shell = internal = 0.0
    found = {}
    with naming(case.source):
        if ship is not None and ship.family in ("Polar", "Arctic") and case.rules.net_scantlings:
            shell, internal = (polar if ship.family == "Polar" else arctic).additions_mm(case.rules, ship)
        if grillage.corrosion_mm is not None:
            shell = internal = grillage.corrosion_mm
        if grillage.plate_corrosion_mm is not None:
            shell = grillage.plate_corrosion_mm
        for name, own, typed, thickness in _thinnest(grillage):
            is_shell = kind_of(name) == PLATE
            found[name] = (shell if is_shell else internal) if own is None else own
            if thickness <= found[name]:
                loss = "corrosion and abrasion addition" if is_shell else "corrosion addition"
                raise InputError(f"{typed}: must be thicker than the {loss}, {found[name]:g} mm")
    return found


def _thinnest(grillage: Grillage) -> Iterator[tuple[str, float | None, str, float]]:
    """Each part's name and own deduction, the key that gives its thicknesses, and their minimum."""
    specs = [(name, MemberSpec.of(table, name)) for name, table in grillage.members.items()]
    if grillage.is_drawn:
        placing = place_members(grillage)
        yield from (
            (each.label, each.corrosion_mm, each.typed_size, each.thickness) for each in placing.plating
        )
        specs += [(each.label, each.spec) for each in placing.members if each.spec]
    else:
        yield PLATE, None, f"grillage.plate_mm = {grillage.plate_mm:g}", grillage.plate_mm
    for name, spec in specs:
        yield name, spec.corrosion_mm, spec.typed_size, spec.section.min_thickness
    if double := grillage.double_side:
        inner = "inner_side", double.corrosion_mm
        yield *inner, f"grillage.double_side.plate_mm = {double.plate_mm:g}", double.plate_mm
        if double.frames:
            yield *inner, f'grillage.double_side.frames = "{double.frames}"', double.frames.min_thickness
    for number, member in enumerate(grillage.extra_members, 1):
        typed = f'grillage.extra_members[{number}].section = "{member.section}"'
        yield member.name, member.corrosion_mm, typed, member.section.min_thickness
    for number, plate in enumerate(grillage.extra_sheets, 1):
        typed = f"grillage.extra_sheets[{number}].thickness_mm = {plate.thickness_mm:g}"
        yield plate.name, plate.corrosion_mm, typed, plate.thickness_mm

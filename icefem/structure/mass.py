"""The steel in a side."""

from collections import defaultdict

from icefem.case.model import Case
from icefem.case.side.grillage import FITTINGS, PLATED, PRIMARY_MEMBERS, Grillage
from icefem.case.side.section import Section
from icefem.structure.grillage import as_built, sample_side
from icefem.structure.labels import PLATE, kind_of
from icefem.structure.layout import Layout, lay_out
from icefem.structure.plates import Structure

KG_PER_M2_AND_MM = 7.85


def mass_kg_per_m2(case: Case) -> float:
    """As built and flat, without decks, bulkheads and extras: of the repeating pattern, or all that is drawn.

    Webs have their clear height, and steel that two members share at a crossing counts for both.
    Brackets that stand only at the edges of a regular side count once in each bay.
    """
    grillage = case.grillage
    sizes = scantlings(grillage)
    thickness = sum(density * amount(sizes[table]) for table, density in densities(grillage).items())
    if double := grillage.double_side:
        thickness += double.plate_mm + (
            _inner_density(grillage) * amount(double.frames) if double.frames else 0
        )
    if not grillage.is_regular:
        thickness += _fittings_mm(as_built(case, lay_out(grillage))[0], 1)
    elif any(getattr(member, key, None) for member in grillage.members.values() for key in FITTINGS):
        # Of the sample's two bays each way, only one has a primary member.
        thickness += _fittings_mm(sample_side(case)[0], 2)
    return KG_PER_M2_AND_MM * thickness


def amount(size: float | Section) -> float:
    """A plate's thickness in mm, or a section's area in mm2."""
    return size.web_area + size.flange_area if isinstance(size, Section) else size


def scantlings(grillage: Grillage) -> dict[str, float | Section]:
    """The thickness or section that each table gives, by its key, as plate, strakes[1] or frames."""
    strakes = {f"strakes[{number}]": each.plate_mm for number, each in enumerate(grillage.strakes, 1)}
    tables = ((path, getattr(table, "section", None)) for path, table in grillage.tables())
    sections = {path: section for path, section in tables if section and not path.startswith(PLATED)}
    return {PLATE: grillage.plate_mm, **strakes, **sections}


def densities(grillage: Grillage) -> dict[str, float]:
    """For each table that is in use, its plate's area or its members' length over the shell's area."""
    layout = lay_out(grillage)
    if not layout.is_drawn:
        parallel, crossed = (PRIMARY_MEMBERS[axis] for axis in (layout.across, layout.along))
        mains = round(grillage.spacing_mm(parallel) / grillage.spacing_mm("frames"))
        bay = mains * grillage.spacing_mm("frames")
        found = {PLATE: 1.0, "frames": (mains - 1) / bay, parallel: 1 / bay, crossed: 1 / layout.span}
        return found | ({"intermediate_frames": mains / bay} if grillage.intermediate_frames else {})
    found, area = defaultdict(float), _area(layout)
    for strake in layout.plating:
        (x0, x1), (y0, y1) = strake.ranges
        found[strake.table] += (x1 - x0) * (y1 - y0) / area
    for member in layout.members:
        if member.spec and member.part not in PLATED:
            share = 0.5 if layout.condition_at(member.axis, member.position) == "symmetric" else 1.0
            found[member.spec.tables["section"]] += share * (member.ends[1] - member.ends[0]) / area
    return dict(found)


def _area(layout: Layout) -> float:
    (x0, x1), (y0, y1) = layout.edges
    return float((x1 - x0) * (y1 - y0))


def _inner_density(grillage: Grillage) -> float:
    return sum(density for table, density in densities(grillage).items() if table.startswith("frames"))


def _fittings_mm(structure: Structure, primary_count: int) -> float:
    """Their volume less that of the openings, over the shell's area."""
    volume = 0.0
    for plate in (plate for plate in structure.plates if not plate.part.startswith(PLATED)):
        added = plate.area if kind_of(plate.part).endswith(("_brackets", "_collars", "_stiffeners")) else 0.0
        own = plate.thickness * (added - sum(opening.area for opening in plate.openings))
        own += sum(rim.area * rim.thickness for rim in plate.rims)
        volume += own * (primary_count if plate.part.startswith(PRIMARY_MEMBERS) else 1)
    return volume / structure.shell_plate.area

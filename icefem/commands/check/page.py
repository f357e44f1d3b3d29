"""The report of a whole ship."""

from collections.abc import Sequence

from icefem.case.whole_ship.model import WholeShip
from icefem.checks.checklist import Check
from icefem.checks.whole_ship.assessment import SYMBOLS as SHIP_SYMBOLS
from icefem.checks.whole_ship.assessment import Side
from icefem.commands.check.profile import profile_figure
from icefem.commands.check.result import (
    AreaResult,
    ShipResult,
    area_table,
    class_notes,
    class_table,
    place_table,
    span_text,
)
from icefem.output.check_tables import failures_text
from icefem.output.html.checks import check_blocks
from icefem.output.html.inputs import case_tables, input_section, synthetic
from icefem.output.html.page import (
    Block,
    Cell,
    Finding,
    Grid,
    Page,
    Points,
    Section,
    Text,
    grid,
    plural,
    warning_section,
)
from icefem.output.html.workings import (
    SCOPE,
    basis_blocks,
    governing,
    headline,
    load_blocks,
    scantling_blocks,
    waterline_blocks,
    worked_blocks,
)
from icefem.output.result import Table
from icefem.output.rule_tables import figure_rows, unit_text
from icefem.output.workings import SYMBOLS, Legend, Symbols, lines, number

_NAMED = 6


def ship_page(result: ShipResult, file: WholeShip, sides: Sequence[Side], machinery: Sequence[Check]) -> Page:
    """`machinery` are those of the ship's checks that get a section of their own."""
    family, legend, counted = file.ship.family, Legend(), result.counted()
    symbols = {**SYMBOLS[family], **SHIP_SYMBOLS}
    hull = [each for each in result.ship_checks if each not in machinery]
    overview: list[Block] = [
        profile_figure(result, file),
        *([grid(area_table(result.areas), "wide")] if result.areas else []),
    ]
    sections = [
        Section("Profile", overview),
        *(
            _area(index, area, side, family, legend)
            for index, (area, side) in enumerate(zip(result.areas, sides, strict=True), 1)
        ),
        Section("Regions", _regions(result)),
        Section("Engine output", waterline_blocks(result.waterlines, legend)),
        Section("Rest of the ship", worked_blocks(hull, "Checks", symbols, legend, bool(result.waterlines))),
        Section("Machinery", _machinery(result, machinery, symbols, legend)),
        Section("Design values", _design_values(result, symbols, legend)),
        Section("To be confirmed by a person", _checklist(result)),
        Section("Other classes", _classes(result)),
        warning_section(result.warnings),
        input_section(
            _inputs(file), file, "As the ship file gives them. Each area's scantlings are in its section."
        ),
    ]
    notation = [f"Winterization {file.winterization.notation}"] if file.winterization else []
    findings = [*_findings(result, counted, machinery), *synthetic(file.name, file.source)]
    return Page(
        "Ice class check",
        result.name,
        [result.ice_class, *notation, result.rule_set],
        headline(result.verdict, counted, findings),
        *governing(counted),
        findings=findings,
        sections=sections,
        scope=SCOPE,
        verdict=result.verdict,
        document=file.document,
    )


def _findings(result: ShipResult, counted: Sequence[Check], machinery: Sequence[Check]) -> list[Finding]:
    """Few enough for the profile to stand on the first page. The sections have every reason."""
    findings = []
    if result.failed:
        findings.append(Finding("fail", f"{failures_text(counted)}."))
    if bare := [each.name for each in result.regions if each.gaps]:
        findings.append(Finding("caution", f"Not wholly covered by areas: {_few(bare)}."))
    if unsettled := [area.name for area in result.areas if any(each.ok is None for each in area.counted())]:
        findings.append(Finding("caution", f"Some checks were not made in: {_few(unsettled)}."))
    others = (
        each for each in result.ship_checks if each.ok is None and each.member not in ("hull", "checklist")
    )
    if names := list(dict.fromkeys("machinery" if each in machinery else each.name for each in others)):
        findings.append(Finding("caution", f"Not checked, or not wholly: {_few(names)}."))
    waiting, total = (
        sum(not each.confirmed for each in result.checklist),
        plural(len(result.checklist), "item"),
    )
    if waiting:
        findings.append(
            Finding("caution", f"A person must still confirm {waiting} of the checklist's {total}.")
        )
    else:
        findings.append(
            Finding("note", f"The file confirms the checklist's {total}; icefem did not compute them.")
        )
    if doubted := sum(bool(each.doubt) and each.ok is not None for each in counted):
        findings.append(
            Finding("caution", f"{plural(doubted, 'check')} with a doubtful reading of the rule.")
        )
    if result.warnings:
        findings.append(Finding("note", f"{plural(len(result.warnings), 'warning')}, listed near the end."))
    return findings


def _few(names: Sequence[str]) -> str:
    return "; ".join(names[:_NAMED]) + (f"; and {len(names) - _NAMED} more" if len(names) > _NAMED else "")


def _area(index: int, area: AreaResult, side: Side, family: str, legend: Legend) -> Section:
    place = f"{span_text(area.x_m)} m abaft the stem" if area.x_m else "standing for all of it"
    blocks: list[Block] = [Text(f"Region: {area.region}, {place}. Verdict: {area.verdict}.")]
    if side.built:
        blocks += scantling_blocks(side.case)
    elif area.suggested:
        sizes = "; ".join(f"{part.replace('_', ' ')} {size}" for part, size in area.suggested.items())
        blocks.append(Text(f"It has no scantlings. The required values hold for these, which pass: {sizes}."))
    blocks += load_blocks(area, family, SYMBOLS[family], legend)
    blocks += [*worked_blocks(area.checks, "Rule checks", SYMBOLS[family], legend), *basis_blocks(area)]
    if area.analysis_checks:
        blocks += [
            Text(_analysis_text(area)),
            *check_blocks(area.analysis_checks, "Finite element analysis", "wide"),
        ]
    return Section(
        f"Area {index}: {area.name}", [*blocks, *([Points(area.warnings)] if area.warnings else [])]
    )


def _analysis_text(area: AreaResult) -> str:
    parts = []
    if area.capacity_kn:
        design = f", against a design load of {area.design_load_kn:.0f} kN" if area.design_load_kn else ""
        parts.append(
            f"The capacity is {area.capacity_kn:.0f} kN on one frame{design}; {area.governed_by} governs."
        )
        parts.append("It is an assessment, which no class asks for.")
    if area.direct_utilisation is not None:
        parts.append(
            f"The direct analysis of the stringers and web frames reaches {area.direct_utilisation:.2f}."
        )
    if len(area.counted()) < len(area.checks) + len(area.analysis_checks):
        parts.append("It takes the place of their strength checks that were not made.")
    if area.reserve_factor:
        parts.append(f"Its reserve factor is {area.reserve_factor:.2f}.")
    return " ".join(parts) or "The analyses gave no figures."


def _regions(result: ShipResult) -> list[Block]:
    if not result.regions:
        return []
    ends = [
        (each.before, "-" if each.x_m is None else f"{each.x_m:.2f}", each.source, each.basis, each.key)
        for each in result.boundaries
    ]
    rows = [
        (
            each.name,
            span_text(each.x_m),
            span_text(each.z_m, 2),
            "; ".join(each.areas) or ("-" if each.strengthened else "needs no strengthening"),
            f"not checked: {'; '.join(each.gaps)}" if each.gaps else "-",
        )
        for each in result.regions
    ]
    columns = ("region", "abaft the stem, m", "above the base line, m", "areas", "left uncovered")
    blocks: list[Block] = [
        grid(
            Table("Boundaries", ends, ("aft end of", "abaft the stem, m", "source", "basis", "set by")),
            "wide",
        ),
        grid(Table("Coverage", rows, columns), "wide"),
    ]
    if result.ice_class.startswith("PC"):
        blocks.append(
            Text(
                "Unless rules.icebelt_mm gives them, the icebelt's heights are defaults. "
                "Confirm them, and each default boundary, by the rule's figure of the hull areas."
            )
        )
    return [*blocks, *([grid(place_table(result.places))] if result.places else [])]


def _machinery(result: ShipResult, checks: Sequence[Check], symbols: Symbols, legend: Legend) -> list[Block]:
    if not checks:
        return []
    loads = (
        [grid(Table("Design loads", rows), "pairs")] if (rows := figure_rows(result.machinery_loads)) else []
    )
    remark = Text("The report of icefem machinery has the load cases and the steps to these.")
    return [*loads, *worked_blocks(checks, "Checks", symbols, legend), remark]


def _design_values(result: ShipResult, symbols: Symbols, legend: Legend) -> list[Block]:
    rows, values = [], result.design_values
    for each in values:
        line = next(iter(lines(each.formula, each.terms)), None)
        working = (line.formula, line.numbers) if line else ("", "")
        rows.append((each.name, each.clause, *working, number(each.value), unit_text(each.unit)))
    if not rows:
        return []
    table = Table("To design for", rows, ("", "clause", "formula", "with the numbers", "value", "unit"))
    doubts = [f"A doubtful reading, for {each.name}: {each.doubt}." for each in values if each.doubt]
    words = " ".join([legend.explain((each.terms, symbols) for each in values), *doubts]).strip()
    return [grid(table, "wide"), *([Text(words)] if words else [])]


def _checklist(result: ShipResult) -> list[Block]:
    rows = [
        [
            Cell(each.key),
            Cell(each.clause),
            Cell(each.text),
            Cell("confirmed") if each.confirmed else Cell("open", "caution"),
        ]
        for each in result.checklist
    ]
    head = [Cell(text) for text in ("item", "clause", "in short; the clause governs", "state")]
    return [Text("An item is confirmed where rules.confirmed lists it."), Grid("", head, rows, "wide")]


def _classes(result: ShipResult) -> list[Block]:
    if not result.classes:
        return []
    blocks: list[Block] = [
        Text(
            "By the rule formulas, at the same spacings, and with no part lighter than it is. The added "
            "steel is that of both sides, over each area's length and height in profile."
        )
    ]
    for other in result.classes:
        blocks += [grid(class_table(other), "wide")] if other.areas else []
        blocks += [Points(notes)] if (notes := class_notes(other)) else []
        blocks += check_blocks(other.failures(), f"What fails as {other.ice_class}", "wide")
    return blocks


def _inputs(file: WholeShip) -> dict[str, object]:
    tables = case_tables(file, "steel", "load", "model", "limits", "direct", "size", "imperfection")
    return {name: table for name, table in tables.items() if name in file.model_fields_set}

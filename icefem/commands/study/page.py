"""The HTML report of a study, from its rows and plots."""

from collections.abc import Callable, Mapping
from pathlib import Path

from icefem.case.study import Study
from icefem.commands.study.labels import labelled, short_labels
from icefem.commands.study.result import StudyResult, row_tables
from icefem.commands.study.rows import Row, as_text
from icefem.output.html.inputs import file_name, input_section, synthetic
from icefem.output.html.page import (
    Block,
    Cell,
    Finding,
    Page,
    Points,
    Section,
    Text,
    Tone,
    grid,
    plural,
    tone_of,
    warning_findings,
    warning_section,
)
from icefem.output.html.plots import picture
from icefem.output.result import Table

# About ten printed pages. The spreadsheet has them all.
_MAX_ROWS = 500
_MAX_TEXT = 200
_MAX_LEVELS = 20


def study_page(result: StudyResult, study: Study, pictures: Path) -> Page:
    """`pictures` is the folder that holds the result's plots."""
    rows = result.rows
    solved = [row for row in rows if row["status"] == "ok"]
    findings = [
        *_findings(result, solved),
        *synthetic(result.name, study.source),
        *warning_findings(result.warnings),
    ]
    varied = {each.key for each in study.varied}
    tables = {
        name: _fixed(table, f"{name}.", varied)
        for name, table in study.base.items()
        if isinstance(table, Mapping) and name not in varied
    }
    remark = "What all cases share, as the study gives it. Keys that are not listed have their defaults."
    sections = [
        Section("Cases", _cases(result)),
        warning_section(result.warnings),
        Section("Plots", _plots(pictures) if solved else []),
        Section("What was varied", [grid(_varied(study), "pairs")]),
        input_section(tables, None, remark),
        Section("Assumptions", [Points(_ASSUMPTIONS)]),
    ]
    facts = [f"{plural(len(rows), 'case')}, by {result.method}"]
    if study.source != "case":
        facts.append(file_name(study.source))
    figure, meaning = _governing(solved)
    return Page(
        subject="Parameter study",
        name=result.name,
        facts=facts,
        headline=Finding(tone_of(result.verdict, findings), _headline(rows, solved)),
        figure=figure,
        meaning=meaning,
        findings=findings,
        sections=sections,
        verdict=result.verdict,
    )


_ASSUMPTIONS = (
    "Each case is a nonlinear shell analysis of the side, loaded and unloaded. To see one case's model, "
    "assumptions and checks, run it alone with icefem run.",
    "Each load is the ice pressure summed over one frame's strip, one spacing wide.",
    "A case's capacity is the lowest load that leaves the allowable permanent set in the frame or in the "
    "plate, or at which the side collapses.",
)


def _is_weak(row: Row) -> bool:
    return (capacity := row.get("capacity_kn")) is not None and capacity < (row.get("design_load_kn") or 0)


def _is_dented(row: Row) -> bool:
    largest = max(row.get("permanent_set_mm") or 0, row.get("plate_dent_mm") or 0)
    return not row.get("capacity_kn") and largest > row["limit_set_mm"]


_COUNTED: list[tuple[Tone, str, Callable[[Row], object]]] = [
    ("fail", "The capacity is below the design load", _is_weak),
    ("fail", "The last permanent set or plate dent exceeds the limit", _is_dented),
    ("fail", "A rule check fails", lambda row: row.get("failed_checks")),
    ("caution", "The side collapses before the allowable permanent set", lambda row: row.get("collapse_kn")),
    ("caution", "A check that a pass needs was not made", lambda row: row["verdict"] == "incomplete"),
    ("note", "No rule check was made", lambda row: row.get("failed_checks") is None),
]


def _headline(rows: tuple[Row, ...], solved: list[Row]) -> str:
    done = f"{len(solved):,} of {plural(len(rows), 'case')} gave a result"
    failing = sum(row["verdict"] == "fail" for row in solved)
    return f"{done}; a check or a limit is not met in {failing:,}" if failing else done


def _governing(solved: list[Row]) -> tuple[str, str]:
    capacities = {row["case"]: capacity for row in solved if (capacity := row.get("capacity_kn"))}
    sets = {row["case"]: row["permanent_set_mm"] for row in solved if row.get("permanent_set_mm") is not None}
    if not (values := capacities or sets):
        return "No result", "No case reached its end."
    low, high = min(values, key=values.__getitem__), max(values, key=values.__getitem__)
    form, unit, name = (
        (".1f", "kN", "capacity on one frame") if capacities else (".2f", "mm", "last permanent set")
    )
    ends = " to ".join(dict.fromkeys(format(values[case], form) for case in (low, high)))
    return f"{ends} {unit}", f"is the {name}, with its minimum in case {low} and its maximum in case {high}."


def _findings(result: StudyResult, solved: list[Row]) -> list[Finding]:
    findings = []
    if unsolved := len(result.rows) - len(solved):
        text = f"No result in {plural(unsolved, 'case')}, refused or not converged; the reasons are below."
        findings.append(Finding("fail", text))
    for tone, what, applies in _COUNTED:
        if count := sum(bool(applies(row)) for row in solved):
            findings.append(Finding(tone, f"{what} in {plural(count, 'case')}."))
    sound = [row for row in solved if row.get("failed_checks") == 0 and row["verdict"] != "fail"]
    if lightest := min(
        sound, key=lambda row: (row["verdict"] != "pass", row["mass_kg_per_m2"]), default=None
    ):
        passes = lightest["verdict"] == "pass"
        what = "passes" if passes else "fails no check that could be made"
        shown = labelled(result.rows, result.varied)[result.rows.index(lightest)]
        values = ", ".join(f"{key} = {as_text(shown[key])}" for key in result.varied)
        text = (
            f"Case {lightest['case']} is the lightest that {what}, at "
            f"{lightest['mass_kg_per_m2']:.1f} kg/m²: {values}."
        )
        findings.append(Finding("ok" if passes else "note", text))
    return findings


def _plots(pictures: Path) -> list[Block]:
    return [
        picture((pictures / "study.png").read_bytes(), "The outcome against each varied key."),
        picture((pictures / "curves.png").read_bytes(), "Load against deflection, case by case.", 85),
    ]


def _cases(result: StudyResult) -> list[Block]:
    cases, *failed = row_tables(result, _MAX_ROWS)
    table = grid(cases, "wide" if len(cases.columns) > 8 else "")
    rows = [
        [
            Cell(cell.text, "number fail")
            if name == "failed checks" and cell.text not in ("0", "-")
            else cell
            for name, cell in zip(cases.columns, row, strict=True)
        ]
        for row in table.rows
    ]
    # In words, so that a long key can wrap.
    head = [cell._replace(text=cell.text.replace(".", " ").replace("_", " ")) for cell in table.head]
    blocks: list[Block] = [table._replace(title="", head=head, rows=rows), *map(grid, failed)]
    if len(result.rows) > _MAX_ROWS:
        blocks.append(Text(f"These are the first {_MAX_ROWS} cases. study.xlsx has all of them."))
    if errors := [
        row["equilibrium_error"] for row in result.rows if row.get("equilibrium_error") is not None
    ]:
        blocks.append(
            Text(f"The largest equilibrium error at a last peak is {max(errors):.1e} of the applied force.")
        )
    return blocks


def _varied(study: Study) -> Table:
    rows = []
    for each in study.varied:
        levels = list(map(_explained, short_labels(each.levels), map(as_text, each.levels)))
        if len(levels) > _MAX_LEVELS:
            levels = [*levels[:3], "…", f"{levels[-1]} ({len(levels):,} values)"]
        rows.append((each.key, "; ".join(levels) or f"from {each.ends[0]:g} to {each.ends[1]:g}"))
    return Table("", rows)


def _explained(label: str, text: str) -> str:
    return text if label == text else f"{label}: {text[:_MAX_TEXT]}{'…' if len(text) > _MAX_TEXT else ''}"


def _fixed(table: Mapping, above: str, varied: set[str]) -> dict:
    """Without the keys that each case replaces."""
    return {
        key: _fixed(value, f"{above}{key}.", varied) if isinstance(value, Mapping) else value
        for key, value in table.items()
        if above + key not in varied
    }

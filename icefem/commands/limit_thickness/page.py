"""The report of a limit ice thickness."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from icefem.case.document import Document
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.commands.limit_thickness.figures import LimitThickness
from icefem.commands.limit_thickness.plots import limit_figure
from icefem.commands.limit_thickness.tables import (
    interval_text,
    limit_table,
    limit_text,
    load_tables,
    model_note,
    other_tables,
    scope_note,
)
from icefem.commands.loads.plots import return_period_figure
from icefem.commands.loads.tables import left_out_notes
from icefem.ice.options import LogOptions
from icefem.output.html.inputs import case_tables, file_name, input_section, synthetic
from icefem.output.html.page import (
    Block,
    Finding,
    Page,
    Points,
    Section,
    Text,
    grid,
    warning_findings,
    warning_section,
    worst,
)
from icefem.output.html.plots import picture

if TYPE_CHECKING:
    from icefem.output.picture import Picture

_MAX_PLOTS = 6
# Of the page's width, so that two plots share a page.
_PER_CENT = 80
_LIMIT_CAPTION = "The design load in each thickness of ice, against the capacity."
_FIT_CAPTION = "The maxima and their fits, against the return period."
_CASE_REMARK = "It was run to its capacity, without any given peaks. icefem run gives its own report."
_HEADLINES = {
    "exact": "The design load reaches the capacity in {:.2f} m of ice",
    "at least": "No limit within the known loads: the design load stays below the capacity up to {:.2f} m",
    "below": "The design load exceeds the capacity even in the thinnest ice, at {:.2f} m",
}
_MEANINGS = {
    "exact": "is the limit ice thickness",
    "at least": "is a lower bound on the limit ice thickness; the loads say nothing of thicker ice",
    "below": "is an upper bound on the limit ice thickness; the loads show no ice to be safe",
}


@dataclass(frozen=True)
class LimitInputs:
    """What a result does not carry: the log's files and how they were read, the voyage, and the cases."""

    files: Sequence[str | PathLike[str]]
    options: LogOptions
    plan: Sequence[tuple[float, float]]
    cases: Sequence[Case | OwnCase]


def limit_page(result: LimitThickness, inputs: LimitInputs, pictures: Path) -> Page:
    """`pictures` is the folder that holds the result's plots."""
    invented = _synthetic([*inputs.files, *(case.source for case in inputs.cases)])
    findings = [*invented, *_findings(result, inputs), *warning_findings(result.warnings)]
    cases = [case for place, case in enumerate(inputs.cases) if case not in inputs.cases[:place]]
    sections = [
        Section(
            "Limit thickness",
            [
                grid(limit_table(result))._replace(title=""),
                *_plots(result, limit_figure, pictures / "limit-thickness.png", _LIMIT_CAPTION),
                *map(grid, other_tables(result)),
            ],
        ),
        warning_section(result.warnings),
        _inputs(result, inputs),
        *(
            input_section(case_tables(case, "direct", "size", "ice"), case, _CASE_REMARK)._replace(
                title=f"The case {case.name}"
            )
            for case in cases
        ),
        Section("Assumptions", [Points(_assumptions(result))]),
        Section("Measured loads" if result.is_measured else "Borrowed loads", _fits(result, pictures)),
    ]
    gauge = f", at {result.gauge}" if len(result.gauges) > 1 else ""
    headline = _HEADLINES[result.bound].format(result.limit_thickness_m)
    tone = worst(findings)
    return Page(
        "Limit ice thickness",
        result.name or (file_name(result.source) if result.is_measured else "Unnamed ship"),
        [
            f"Log {file_name(result.source)}" if result.is_measured else f"Loads: {result.source}",
            *(count.gauge for count in result.counts),
        ],
        Finding(tone, ("Synthetic input. " if invented else "") + headline),
        limit_text(result),
        f"{_MEANINGS[result.bound]}. It is for a capacity of {result.capacity_kn:.0f} kN on one "
        f"frame{gauge}, with {result.risk:g} exceedances expected in {result.exposure_h:g} h.",
        findings,
        sections,
        scope_note(result),
        document=_shared_document(cases),
    )


def _synthetic(files: Sequence[str | PathLike[str]]) -> list[Finding]:
    """One caution for all the files that are marked so."""
    marked = list(dict.fromkeys(file_name(str(file)) for file in files if synthetic("", file)))
    if len(marked) < 2:
        return synthetic("", *files)[:1]
    return [
        Finding("caution", f"Synthetic input: {', '.join(marked)} are marked as invented, not a ship's own.")
    ]


def _shared_document(cases: Sequence[Case | OwnCase]) -> Document | None:
    """The entries of the title block in which all the cases agree."""
    entries = [set(case.document or ()) for case in cases]
    return Document.model_construct(None, **dict(set.intersection(*entries))) if entries else None


def _plots(result: LimitThickness, draw: Callable[..., "Picture"], saved: Path, caption: str) -> list[Block]:
    """Side by side, as they are `saved`, the plots of several gauges are too small to read in print."""
    if not 1 < len(result.gauges) <= _MAX_PLOTS:
        return [picture(saved.read_bytes(), caption, _PER_CENT if len(result.gauges) == 1 else 100)]
    return [
        picture(draw(replace(result, gauges=(gauge,), counts=(count,))).png(), caption, _PER_CENT)
        for gauge, count in zip(result.gauges, result.counts, strict=True)
    ]


def _model_findings(result: LimitThickness) -> list[Finding]:
    if not result.is_measured:
        return [Finding("caution", f"Nothing was measured on this ship. {model_note(result)}")]
    texts = [f"The {100 * result.confidence:g} % interval from the fits' scatter: {interval_text(result)}."]
    if result.class_limit and result.trend:
        texts.append(
            f"By classes the limit is {limit_text(result.class_limit)}, and by the trend "
            f"{limit_text(result.trend)}."
        )
    return [Finding("note", text) for text in texts]


def _findings(result: LimitThickness, inputs: LimitInputs) -> list[Finding]:
    findings = _model_findings(result)
    if result.bound == "below":
        findings.insert(
            0, Finding("fail", "The capacity is too low for the thinnest ice whose loads are known.")
        )
    elif result.bound == "at least":
        findings.insert(
            0, Finding("caution", "The figure is the end of the known loads, not a limit that was found.")
        )
    if result.capacity_name == "collapse":
        findings.append(Finding("caution", "The capacity is a collapse load, with no reserve beyond it."))
    elif result.governed_by:
        findings.append(Finding("note", f"The capacity is governed by the {result.capacity_name}."))
    elif not inputs.cases:
        findings.append(Finding("note", "The capacity was given, not computed here."))
    if limit := result.yield_limit:
        thickness = limit_text(limit)
        text = (
            f"Against first yield, {result.yield_kn:.0f} kN at a risk of {result.yield_risk:g}: {thickness}."
        )
        findings.append(Finding("note", text))
    return findings


def _inputs(result: LimitThickness, inputs: LimitInputs) -> Section:
    criteria = {
        "exposure_h": result.exposure_h,
        "risk": result.risk,
        "yield_risk": result.yield_risk,
        "planned_voyage": "; ".join(f"{hours:g} h in {metres:g} m" for metres, hours in inputs.plan) or None,
    }
    if not result.is_measured:
        return input_section({"criteria": criteria}, None, f"The loads: {result.source}.")
    remark = f"The log is {file_name(result.source)}. Values marked as default were not given."
    return input_section({"log": inputs.options, "criteria": criteria}, None, remark)


def _assumptions(result: LimitThickness) -> list[str]:
    periods = 60 * result.exposure_h / result.period_min
    maxima = f"the {result.period_min:g}-minute maxima of the load on one frame"
    distributions = {
        "trend": (
            f"At any ice thickness, {maxima} follow a Gumbel distribution. Successive ones may be correlated."
        ),
        "reference": "A frame takes Uikku's line load over its own spacing.",
    }
    points = [
        "The method is that of Kujala, Kõrgesaar and Kämäräinen (2018), sections 2 and 5.",
        distributions.get(
            result.model,
            f"Within each class of ice thickness, {maxima} are independent, and follow a Gumbel "
            "distribution.",
        ),
        f"The design load is the one that {result.risk:g} of the {periods:g} maxima in "
        f"{result.exposure_h:g} h are expected to exceed.",
        model_note(result),
        "Between the known thicknesses the design load is interpolated, and beyond them nothing is assumed.",
    ]
    if not result.is_measured:
        return [
            *points,
            "The loads are taken to hold for this hull form, speed and operation. They have no interval.",
        ]
    return [
        *points,
        "The intervals cover the scatter of the fits. They leave out any error in the gauges, the ice "
        "thickness and the capacity.",
    ]


def _fits(result: LimitThickness, pictures: Path) -> list[Block]:
    blocks: list[Block] = list(map(grid, load_tables(result)))
    notes = left_out_notes(result.counts, result.period_min)
    if not result.is_measured:
        return [*blocks, *map(Text, notes)]
    counts = [f"{count.gauge}: {count.periods:,} maxima were classed." for count in result.counts]
    return [
        *blocks,
        Text(" ".join([*counts, *notes])),
        *_plots(result, return_period_figure, pictures / "return-periods.png", _FIT_CAPTION),
    ]

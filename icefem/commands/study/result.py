"""The result of a study: a row for each case."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from icefem.checks.verdict import Verdict, worst_verdict
from icefem.commands.study import COMMAND
from icefem.commands.study.labels import labelled
from icefem.commands.study.rows import Curve, Row, as_text
from icefem.output.result import Result, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_SHOWN = {
    "mass_kg_per_m2": ("kg/m2", ".1f"),
    "first_yield_kn": ("first yield kN", ".1f"),
    "capacity_kn": ("capacity kN", ".1f"),
    "governed_by": ("governed by", "s"),
    "load_at_limit_set_kn": ("frame limit kN", ".1f"),
    "permanent_set_mm": ("set mm", ".2f"),
    "failed_checks": ("failed checks", "d"),
    "verdict": ("verdict", "s"),
}
_ROWS_SHOWN = 40
# Of the columns that may be empty throughout, these hold words.
_TEXTS = ("governed_by", "collapse_mode", "rule_set", "hash")


@dataclass(frozen=True, kw_only=True)
class StudyResult(Result):
    """Many runs, side by side.

    Attributes:
        verdict: The worst of its rows'. That of a case without a result is "incomplete".
        rows: For each case: its number `case`, the varied keys, `verdict`, `status` ("ok", or "failed" with a
            `reason`), every scalar of `RunResult` and of its last cycle, `safety_factor_capacity` and its
            like, `failed_checks` and `max_utilisation` of the rule checks, `mass_kg_per_m2`, `warnings`, and
            `hash`, its name in the folder `cases`.
        varied, method: The keys that were varied, and how.
        computed, reused: How many cases were run now, and how many were found in the results folder.
    """

    command = COMMAND.name
    has_report = True

    verdict: Verdict = field(init=False)
    name: str
    method: str
    varied: tuple[str, ...]
    computed: int
    reused: int
    rows: tuple[Row, ...]
    warnings: tuple[str, ...]
    curves: tuple[Curve | None, ...] = field(default=(), repr=False)
    folder: Path | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        rows: tuple[Row, ...] = tuple(
            row | {"verdict": row.get("verdict") or "incomplete"} for row in self.rows
        )
        object.__setattr__(self, "rows", rows)
        object.__setattr__(self, "verdict", worst_verdict(row["verdict"] for row in rows))

    @property
    def failed(self) -> bool:
        """Whether a case failed, or a check of one."""
        return self.verdict == "fail" or any(row["status"] != "ok" for row in self.rows)

    def to_frame(self) -> "DataFrame":
        """The rows as a pandas table.

        Returns:
            A row for each case. A figure that does not apply is NaN. A varied key whose values are lists,
                tables or long texts also has the column `KEY label`, to group and plot by.
        """
        from pandas import DataFrame

        table = DataFrame(self.rows).set_index("case")
        empty = [key for key in table if key not in _TEXTS and table[key].isna().all()]
        table = table.astype(dict.fromkeys(empty, float))
        rows = labelled(self.rows, self.varied)
        for key in self.varied:
            pairs = [(row[key], short[key]) for row, short in zip(self.rows, rows, strict=True)]
            if any(isinstance(value, list | dict | str) and value != label for value, label in pairs):
                labels = [as_text(label) for _, label in pairs]
                table.insert(list(table).index(key) + 1, f"{key} label", labels)
        return table

    def overview_figure(self) -> "Figure":
        """The capacity, or the set that given cycles leave, against each varied key and the mass."""
        from icefem.commands.study.plots import overview_figure

        return overview_figure(
            self.name, labelled(self.rows, self.varied), self.varied, is_grid=self.method == "grid"
        )

    def curve_figure(self) -> "Figure":
        """The load against the deflection, of every case."""
        from icefem.commands.study.plots import curves_figure

        return curves_figure(self.name, labelled(self.rows, self.varied), self.varied, self.curves)

    def tables(self) -> list[Table]:
        return row_tables(self, _ROWS_SHOWN)

    def notes(self) -> list[str]:
        count = f"{len(self.rows)} case(s): {self.computed} run now, {self.reused} stored before."
        count += f" The first {_ROWS_SHOWN} are shown." if len(self.rows) > _ROWS_SHOWN else ""
        tally = Counter(row["verdict"] for row in self.rows)
        verdict = f"Verdict: {self.verdict} ({', '.join(f'{n} {word}' for word, n in tally.items())})."
        return [
            *super().notes(),
            verdict,
            count,
            "This is an assessment of capacity, not class approval.",
        ]


def row_tables(result: StudyResult, most: int) -> list[Table]:
    """The first `most` cases; then, if any failed, the reasons."""
    shown = [key for key in _SHOWN if any(row.get(key) is not None for row in result.rows)]
    if all(row.get("load_at_limit_set_kn") for row in result.rows if row.get("permanent_set_mm")):
        shown = [key for key in shown if key != "permanent_set_mm"]
    # Only an outdated row has the frame's load and no capacity.
    if all(row.get("capacity_kn") for row in result.rows if row.get("load_at_limit_set_kn")):
        shown = [key for key in shown if key != "load_at_limit_set_kn"]
    rows = [
        (
            str(row["case"]),
            *(as_text(row[key]) for key in result.varied),
            *("-" if row[key] is None else f"{row[key]:{_SHOWN[key][1]}}" for key in shown),
            "FAILED" if row["status"] != "ok" else "ok, warned" if row["warnings"] else "ok",
        )
        for row in labelled(result.rows, result.varied)[:most]
    ]
    columns = ("case", *result.varied, *(_SHOWN[key][0] for key in shown), "run")
    tables = [Table(result.name or "Study", rows, columns)]
    if failed := [(str(row["case"]), row["reason"]) for row in result.rows if row["status"] != "ok"]:
        title = "Failed cases" + (f", the first {most}" if len(failed) > most else "")
        tables.append(Table(title, failed[:most]))
    return tables

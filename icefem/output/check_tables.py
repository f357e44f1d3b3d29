"""Rule checks as tables."""

from collections.abc import Iterable, Sequence

from icefem.checks.checklist import Check
from icefem.output.result import Table

_COLUMNS = ("member", "quantity", "clause", "required", "actual", "margin", "unit", "utilisation", "result")
_VERDICTS = {True: "ok", False: "FAILS", None: "not checked"}
_NAMED = 4
_DECIMALS = (
    dict.fromkeys(("m", "m2", ""), 2)
    | dict.fromkeys(("cm3", "cm4", "kW", "kN", "h", "no."), 0)
    | {"m rad": 4}
)


def check_tables(checks: Sequence[Check], title: str = "Rule checks") -> list[Table]:
    """The checks under a count of their results, then the reasons and doubts that they point to."""
    if not checks:
        return []
    notes: dict[str, int] = {}
    rows = []
    for check in checks:
        marks = [notes.setdefault(note, len(notes) + 1) for note in _notes(check)]
        decimals = _decimals(check)
        required = _value(check.required, decimals)
        rows.append(
            (
                check.name,
                check.quantity.replace("_", " ") + (" (at most)" if check.limit == "max" else ""),
                check.clause,
                required,
                _value(check.actual, decimals),
                "-" if check.margin is None else f"{round(check.margin, 9) + 0:+.{decimals}f}",
                check.unit,
                utilisation_text(check.utilisation, not check.ok),
                " ".join([_VERDICTS[check.ok], *(f"[{mark}]" for mark in marks)]),
            )
        )
    tables = [Table(f"{title}: {summary(checks)}", rows, _COLUMNS)]
    if notes:
        tables.append(Table("Notes", [(f"[{mark}]", note) for note, mark in notes.items()]))
    return tables


def check_name(check: Check) -> str:
    return f"{check.name}, {check.quantity}".replace("_", " ")


def grounds(check: Check) -> str:
    """Its utilisation and clause; without a utilisation, its reason or its values."""
    if check.utilisation:
        figure = f"utilisation {max(check.utilisation, 1.01 if check.ok is False else 0):.2f}"
    else:
        figure = check.reason or f"{_value(check.actual, 1)} against {_value(check.required, 1)}"
    return ", ".join(filter(None, (figure, check.clause.strip("-"))))


def failures_text(checks: Iterable[Check]) -> str:
    """The worst of the checks that fail, each with its grounds."""
    failed = sorted((each for each in checks if each.ok is False), key=lambda each: -(each.utilisation or 0))
    named = [f"{check_name(each)} ({grounds(each)})" for each in failed[:_NAMED]]
    if more := len(failed) - len(named):
        named.append(f"and {more} more")
    return "; ".join(named)


def by_remark(remarks: Iterable[tuple[Check, str]]) -> list[str]:
    """Each remark once, after the names of the checks that it is about."""
    by_text: dict[str, list[Check]] = {}
    for check, remark in remarks:
        by_text.setdefault(remark, []).append(check)
    groups: dict[str, dict[str, dict[str, None]]] = {remark: {} for remark in by_text}
    for remark, checks in by_text.items():
        # Many members of a drawn side go by their kind; the table has each.
        is_long = len({check.name for check in checks}) >= _NAMED
        for check in checks:
            groups[remark].setdefault(check.member if is_long else check.name, {})[check.quantity] = None
    return [
        "; ".join(f"{member}, {' and '.join(each)}" for member, each in members.items()).replace("_", " ")
        + f": {remark}"
        for remark, members in groups.items()
    ]


def summary(checks: Sequence[Check]) -> str:
    """As "7 ok, 1 failed, 2 not checked"."""
    words = {True: "ok", False: "failed", None: "not checked"}
    counts = {word: sum(check.ok is result for check in checks) for result, word in words.items()}
    return ", ".join(f"{count} {word}" for word, count in counts.items() if count)


def _notes(check: Check) -> list[str]:
    return [note for note in (check.reason, check.doubt and f"doubtful reading: {check.doubt}") if note]


def _decimals(check: Check) -> int:
    """Enough for the unit, and for a narrow failure not to read as a tie."""
    decimals = _DECIMALS.get(check.unit, 1)
    while check.ok is False and check.margin and abs(check.margin) < 10**-decimals and decimals < 4:
        decimals += 1
    return decimals


def _value(value: float | str | None, decimals: int) -> str:
    return "-" if value is None else value if isinstance(value, str) else f"{value:.{decimals}f}"


def utilisation_text(utilisation: float | None, fails: bool) -> str:
    """A narrow failure does not read as 1.00."""
    return "-" if utilisation is None else f"{max(utilisation, 1.01) if fails else utilisation:.2f}"

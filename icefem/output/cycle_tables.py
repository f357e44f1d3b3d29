"""Cycles, hits and slides as tables."""

from collections.abc import Sequence

from icefem.capacity.analysis import CycleResult
from icefem.case.load import Load
from icefem.output.result import Table

_COLUMNS = ("peak kN", "total kN", "deflection mm", "set mm", "plate dent mm", "plastic strain")
# More hits than this do not fit across a terminal; the JSON has them all.
_WIDEST = 10


def cycle_tables(cycles: Sequence[CycleResult], load: Load) -> list[Table]:
    if not cycles:
        return []
    if not load.moves:
        return [Table("Cycles", [_row(cycle) for cycle in cycles], _COLUMNS)]
    rows = [(*_row(cycle), *(f"{round(place) + 0:.0f}" for place in cycle.at_mm)) for cycle in cycles]
    tables = [Table("Hits" if load.hits or load.history else "Slides", rows, (*_COLUMNS, "read at x", "y"))]
    if 1 < (count := len(cycles[0].sets_mm)) <= _WIDEST:
        rows = [(str(number), *map(_mm, cycle.sets_mm)) for number, cycle in enumerate(cycles, 1)]
        columns = ("after hit", *(f"at {number + 1}" for number in range(count)))
        tables.append(Table("Set at the place of each hit, mm", rows, columns))
    return tables


def largest_set_mm(cycles: Sequence[CycleResult]) -> float:
    """After any of them, at any place that is read. A later hit can deepen an earlier one's dent."""
    return max(abs(each) for cycle in cycles for each in (cycle.permanent_set_mm, *cycle.sets_mm))


def _row(cycle: CycleResult) -> tuple[str, ...]:
    return (
        f"{cycle.peak_kn:.1f}",
        f"{cycle.total_force_kn:.0f}",
        *map(_mm, (cycle.deflection_mm, cycle.permanent_set_mm, cycle.plate_dent_mm)),
        f"{cycle.max_plastic_strain:.4f}",
    )


def _mm(length: float) -> str:
    return f"{round(length, 2) + 0:.2f}"

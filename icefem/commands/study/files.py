"""The files that a study leaves in its results folder."""

from pathlib import Path

from icefem.case.study import Study
from icefem.commands.study.labels import labelled
from icefem.commands.study.page import study_page
from icefem.commands.study.result import StudyResult
from icefem.commands.study.rows import as_text
from icefem.output.sheets import write_csv, write_xlsx

_LONGEST_CELL = 1000


def write_study(result: StudyResult, folder: Path, study: Study) -> None:
    records = [
        row | {key: _cell(row[key], short[key]) for key in result.varied if isinstance(row[key], list | dict)}
        for row, short in zip(result.rows, labelled(result.rows, result.varied), strict=True)
    ]
    write_csv(folder / "study.csv", records)
    write_xlsx(folder / "study.xlsx", {"study": records})
    result.overview_figure().savefig(folder / "study.png", dpi=110)
    result.curve_figure().savefig(folder / "curves.png", dpi=110)
    study_page(result, study, folder).write(folder)


def _cell(value: object, label: str) -> str:
    """A varied list or table keeps to one cell. study.json has one that is too long for that."""
    return text if len(text := as_text(value)) <= _LONGEST_CELL else label

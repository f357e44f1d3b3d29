"""The checks of a whole ship as a workbook, with every figure as a number."""

from pathlib import Path

from icefem.case.whole_ship.model import WholeShip
from icefem.commands.check.result import ShipResult
from icefem.output.result import plain
from icefem.output.sheets import Records, summary_records, write_xlsx
from icefem.output.workings import SYMBOLS, check_records, step_records
from icefem.rules.fsicr import power_formulas

_OWN_SHEETS = ("checks", "analysis_checks", "load_formula", "load_terms", "basis", "warnings")


def write_workbook(result: ShipResult, file: WholeShip, path: Path) -> None:
    facts = {
        "name": result.name,
        "class": result.ice_class,
        "rules": result.rule_set,
        "verdict": result.verdict,
    }
    areas, symbols = result.areas, SYMBOLS[file.ship.family]
    sheets: dict[str, Records] = {
        "summary": summary_records(facts, file.document, result.warnings),
        "areas": _without(plain(areas), *_OWN_SHEETS),
        "loads": [
            row
            for each in areas
            for row in step_records(each.load_formula, each.load_terms, symbols, area=each.name)
        ],
        "area checks": [
            row
            for each in areas
            for row in check_records((*each.checks, *each.analysis_checks), area=each.name)
        ],
        "ship checks": check_records(result.ship_checks),
        "engine output": [
            row
            for each in result.waterlines
            for row in step_records(
                each.formula, each.terms, power_formulas.SYMBOLS, waterline=f"{each.draught_m:g} m"
            )
        ],
        "design values": _without(plain(result.design_values), "terms"),
        "boundaries": plain(result.boundaries),
        "regions": plain(result.regions),
        "places": plain(result.places),
        "checklist": plain(result.checklist),
        "other classes": [
            {"class": other.ice_class, **row}
            for other in result.classes
            for row in _without(plain(other.areas), "failing")
        ],
        "failing in other classes": [
            row
            for other in result.classes
            for row in check_records(other.failures(), **{"class": other.ice_class})
        ],
    }
    write_xlsx(path, {title: records for title, records in sheets.items() if records})


def _without(records: Records, *keys: str) -> Records:
    return [{key: value for key, value in record.items() if key not in keys} for record in records]

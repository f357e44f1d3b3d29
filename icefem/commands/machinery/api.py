"""`machinery`, the function behind `icefem machinery`."""

from functools import partial
from pathlib import Path

from icefem.case.reading import naming
from icefem.case.ship_file import ShipFile, ShipLike, read_ship
from icefem.checks.machinery.assessment import NO_RULES, assess_machinery
from icefem.commands.machinery import COMMAND
from icefem.commands.machinery.result import MachineryResult
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.errors import InputError
from icefem.output.result import plain
from icefem.output.sheets import write_csv

__all__ = ["MachineryResult", "machinery"]


def machinery(ship: ShipLike, *, out: Out = None) -> MachineryResult:
    """Find the ice loads on a ship's propeller, shaft line and thruster, and check their strength.

    Args:
        ship: A TOML file's path, a dictionary of the same shape, or a case. It needs `[ship]`, with the
            propellers' pitch and diameter, and `[machinery]`.
        out: The results folder. Without it, nothing is written.

    Returns:
        The design loads in kN and kNm, the torsional response of a given shaft line, and the checks.

    Raises:
        InputError: The input cannot be used, or describes a propeller that cannot exist.

    Example:
        >>> ship = {"ice_class": "IA", "propellers": {"pitch": "controllable", "diameter_m": 5}}
        >>> shaft = {"prime_mover": "diesel", "speed_rpm": 120, "blades": 4, "hub_diameter_m": 1.5}
        >>> shaft |= {"area_ratio": 0.6, "pitch_m": 4}
        >>> round(icefem.machinery({"ship": ship, "machinery": shaft}).ice_torque_knm)
        649
    """
    file, folder = read_ship(ship), ResultsFolder(COMMAND, out, [ship])
    with naming(file.source):
        if file.ship.family == "Vanern":
            raise InputError(f'ship.ice_class = "{file.ship.ice_class}": {NO_RULES}')
        if file.machinery is None:
            raise InputError("[machinery] is missing; for an example, run: icefem new machinery-ia")
        figures = dict(vars(assess_machinery(file.ship, file.machinery, file.rules)))
    checks = (*figures.pop("checks"), *figures.pop("not_checked"))
    result = MachineryResult(**figures, name=file.name, ice_class=file.ship.ice_class, checks=checks)
    return folder.deliver(result, partial(_write, file))


def _write(file: ShipFile, result: MachineryResult, folder: Path) -> None:
    from icefem.commands.machinery.page import machinery_page

    write_csv(folder / "machinery.csv", plain(result.checks))
    machinery_page(result, file).write(folder)
    if not (result.line and result.line.histories):
        return
    sweeps = [
        {
            "spring": spring.name,
            "domain": domain,
            "speed_rpm": round(rpm, 3),
            "peak_torque_knm": round(knm, 3),
        }
        for spring in result.line.springs
        for domain, peak in (("time", spring.time), ("frequency", spring.frequency))
        if peak
        for rpm, knm in zip(peak.sweep_rpm, peak.sweep_knm, strict=True)
    ]
    write_csv(folder / "torque-sweep.csv", sweeps)
    histories = [
        {"spring": each.spring, "case": each.case, "time_s": time, "torque_knm": knm, "speed_rpm": rpm}
        for each in result.line.histories
        for time, knm, rpm in zip(each.time_s, each.torque_knm, each.speed_rpm, strict=True)
    ]
    write_csv(folder / "torque-histories.csv", histories)

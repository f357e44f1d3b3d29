"""The result of `icefem machinery`, and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from icefem.checks.checklist import Check
from icefem.checks.machinery.assessment import MachineryFigures
from icefem.checks.machinery.loads import LoadCase
from icefem.checks.machinery.torsion.records import LineResponse, PeakTorque
from icefem.commands.machinery import COMMAND
from icefem.output.check_tables import check_tables
from icefem.output.judged import Judged
from icefem.output.result import Table

METHODS = {
    "shortcut": "by the shortcut",
    "time": "in the time domain",
    "frequency": "in the frequency domain",
    "given": "as given",
}
_LOADS = (
    ("backward blade force Fb", "backward_force_kn"),
    ("forward blade force Ff", "forward_force_kn"),
    ("spindle torque Qsmax", "spindle_torque_knm"),
    ("ice torque Qmax", "ice_torque_knm"),
    ("engine torque Qemax", "engine_torque_knm"),
    ("peak torque Qpeak", "peak_torque_knm"),
    ("design thrust Tr", "design_thrust_kn"),
    ("load cycles Nice", "load_cycles"),
    ("blade failure load Fex", "failure_load_kn"),
    ("its spindle torque Qsex", "failure_spindle_torque_knm"),
    ("block impact on the thruster Fti", "thruster_impact_kn"),
    ("ridge load on the thruster Ftr", "thruster_ridge_kn"),
)
_STRENGTH = (
    ("blade stress", "blade_stress_mpa"),
    ("static safety factor", "static_safety"),
    ("fatigue strength that exempts", "fatigue_exemption_mpa"),
    ("reduced fatigue strength", "fatigue_strength_mpa"),
    ("equivalent fatigue stress", "fatigue_stress_mpa"),
    ("fatigue safety factor", "fatigue_safety"),
    ("shaft diameter for blade failure", "shaft_bending_diameter_mm"),
    ("shaft diameter for torque", "shaft_torsion_diameter_mm"),
)
_FORMATS = {
    "kn": "{:.1f} kN",
    "knm": "{:.1f} kNm",
    "mpa": "{:.1f} MPa",
    "mm": "{:.1f} mm",
    "safety": "{:.2f}",
    "cycles": "{:.3g}",
}
_MODES_SHOWN = 8


@dataclass(frozen=True, kw_only=True)
class MachineryResult(MachineryFigures, Judged):
    """One shaft line. Forces are magnitudes, and None where the class has none or an input is lacking.

    Attributes:
        design_class, rule_set: The class that the loads are for, and its text.
        backward_force_kn, forward_force_kn, spindle_torque_knm, load_cases: On one blade.
        ice_torque_knm, engine_torque_knm, design_thrust_kn: The rule's Q_max, Q_emax and T_r.
        peak_torque_knm, torque_method: In the propeller shaft; by "shortcut", "time", "frequency" or as
            "given".
        load_cycles, weibull_shape: The spectrum of one blade.
        failure_load_kn, failure_spindle_torque_knm: At which the blade bends.
        blade_stress_mpa, static_safety: At the worst place.
        fatigue_exemption_mpa: The material's fatigue strength from which no calculation is needed.
        fatigue_amplitude_mpa, fatigue_stress_mpa, fatigue_strength_mpa, fatigue_safety: At the worst place;
            `fatigue_estimated` is true if they come from the root formula.
        shaft_bending_diameter_mm, shaft_torsion_diameter_mm: Required of the propeller shaft.
        thruster_impact_kn, thruster_ridge_kn: Along the thruster, going ahead. `thruster_load_cases` has all,
            and another may be higher.
        natural_frequencies_hz, resonances_rpm, resonance_band_rpm: The resonances are those in the band,
            which forbid the shortcut.
        line: For each of its `springs`, `shortcut_knm`, and under `time` and `frequency` the `torque_knm`,
            `amplitude_knm`, `speed_rpm` and `case`.
        checks: Those that were made, and then those that were not.
    """

    command = COMMAND.name
    has_report = True

    name: str
    ice_class: str
    checks: tuple[Check, ...]
    folder: Path | None = field(default=None, repr=False, compare=False)

    def _rows(self) -> tuple[Sequence[Check], Sequence[Check]]:
        return self.checks, ()

    def tables(self) -> list[Table]:
        opening = [("rules", self.rule_set), ("class", self.class_text), *self._figures(_LOADS)]
        tables = [Table(self.name or "Machinery", opening), self.strength_table(), *self.load_case_tables()]
        return [table for table in (*tables, *self.line_tables(), *check_tables(self.checks)) if table.rows]

    @property
    def class_text(self) -> str:
        return self.ice_class + (
            f", designed as {self.design_class}" if self.design_class != self.ice_class else ""
        )

    def load_table(self) -> Table:
        return Table("Design loads", self._figures(_LOADS))

    def strength_table(self) -> Table:
        return Table("Strength", self._figures(_STRENGTH))

    def load_case_tables(self) -> list[Table]:
        cases = (
            ("Load cases of a blade", self.load_cases),
            ("Load cases of the thruster", self.thruster_load_cases),
        )
        return [_case_table(title, each) for title, each in cases if each]

    def line_tables(self) -> list[Table]:
        if not self.natural_frequencies_hz:
            return []
        shown = self.natural_frequencies_hz[:_MODES_SHOWN]
        rows = [("natural frequencies", ", ".join(f"{each:.4g}" for each in shown) + " Hz")]
        if self.resonance_band_rpm:
            found = ", ".join(f"{each:.1f} rpm" for each in self.resonances_rpm or ()) or "none"
            rows.append(
                ("blade-order resonance, {:.0f} to {:.0f} rpm".format(*self.resonance_band_rpm), found)
            )
        if self.line and self.line.stall_rpm:
            rows.append(("milling stops the line from up to", f"{self.line.stall_rpm:.0f} rpm"))
        return [Table("Shaft line", rows), *([_spring_table(self.line)] if self.line else [])]

    def _figures(self, names: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
        texts = {
            key: _FORMATS[key.rpartition("_")[2]].format(value)
            for _, key in names
            if (value := getattr(self, key)) is not None
        }
        if "peak_torque_knm" in texts:
            texts["peak_torque_knm"] += f", {METHODS[self.torque_method]}"
        if "fatigue_stress_mpa" in texts and self.fatigue_estimated:
            texts["fatigue_stress_mpa"] += ", estimated by the root formula"
        return [(name, texts[key]) for name, key in names if key in texts]


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.1f}"


def _case_table(title: str, cases: Sequence[LoadCase]) -> Table:
    rows = [
        (each.name, _number(each.force_kn), "; ".join(filter(None, (each.area, each.note)))) for each in cases
    ]
    return Table(title, rows, ("case", "force, kN", "uniform pressure on"))


def _spring_table(line: LineResponse) -> Table:
    def cells(peak: PeakTorque | None) -> tuple[str, ...]:
        return (_number(peak.torque_knm), f"{peak.speed_rpm:.0f}", str(peak.case)) if peak else ("-",) * 3

    rows = [
        (
            spring.name,
            f"{spring.gear_ratio:.4g}",
            _number(spring.shortcut_knm),
            *cells(spring.time),
            _number(spring.time.amplitude_knm if spring.time else None),
            *cells(spring.frequency),
        )
        for spring in line.springs
    ]
    columns = ("spring", "gear ratio", "shortcut", "time domain", "from rpm", "case", "amplitude")
    return Table("Peak torques, kNm", rows, (*columns, "frequency domain", "at rpm", "case"))

"""The design torque of each part: the user's own, the shaft line's response, or the rule's shortcut."""

from typing import NamedTuple

from icefem.case.machinery.shafting import Clutch, ElasticCoupling, TorquePart
from icefem.checks.machinery.loads import figure_of
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Figure, Lacking, joined, need
from icefem.checks.machinery.torsion.records import LineResponse, PeakTorque, SpringResponse
from icefem.rules.machinery import torque

_AT_PROPELLER = ("shaft", "propeller_fit", "propeller_flange")
_UNPROVEN = "the peak torque is the shortcut's, which holds only without a blade-order resonance"
_RAMP_DOUBT = "the milling sequence's ramps follow the rule's words, without its figure"
_STEADY = "with machinery.line.steady_speed the impacts do not follow the falling speed, as the rule asks"


class PartTorque(NamedTuple):
    """Q_peak, Q_Amax and the engine's mean torque, in kNm at the part's own speed."""

    peak: Figure
    amplitude: Figure
    mean: Figure
    gear_ratio: float
    method: str


class DesignTorques:
    """`resonances_rpm` are the blade-order resonances that forbid the shortcut; None where unknown."""

    def __init__(self, plant: Plant, ice_torque_knm: float) -> None:
        machinery = plant.machinery
        self._plant, self._ice_knm = plant, ice_torque_knm
        self._used_springs: set[str] = set()
        self._used_shortcut = False
        self.line: LineResponse | None = None
        if machinery.line:
            # numpy and scipy take longer to load than all the other checks to run.
            from icefem.checks.machinery.torsion.response import line_response

            self.line = line_response(plant, machinery.line, ice_torque_knm)
        frequencies = self.line.natural_frequencies_hz if self.line else machinery.natural_frequencies_hz
        lowest = (machinery.minimum_speed_rpm or 0) / 60
        low, high = torque.resonance_band(plant.design_class, lowest, plant.bollard_speed, plant.speed)
        self.band_rpm = 60 * low, 60 * high
        self.frequencies_hz = tuple(sorted(frequencies or ()))
        speeds = (frequency / machinery.blades for frequency in self.frequencies_hz)
        self.resonances_rpm = (
            tuple(60 * each for each in speeds if low <= each <= high) if frequencies else None
        )

    def of(self, key: str, name: str, part: TorquePart) -> PartTorque:
        spring = self._spring(key, name, part)
        if spring:
            self._used_springs.add(spring.name)
        ratio = spring.gear_ratio if spring else part.gear_ratio or 1.0
        engine = self._plant.engine_torque
        if engine.value:
            engine = engine._replace(value=engine.value * (spring.engine_share if spring else 1) / ratio)
        if part.response_torque_knm:
            method = "given"
            peak = Figure(part.response_torque_knm, f"under machinery.{key}.response_torque_knm")
            amplitude = Figure(None, f"give machinery.{key}.response_amplitude_knm")
        elif spring:
            method, peak, amplitude = self._from_line(spring, engine)
        elif self.line:
            method, peak = "", Figure(None, f"give machinery.{key}.spring")
            amplitude = peak
        else:
            method, peak = "shortcut", figure_of(lambda: self._unaided(part, engine, ratio))
            amplitude = Figure(None, f"give machinery.line, or machinery.{key}.response_amplitude_knm")
        if part.response_amplitude_knm is not None:
            amplitude = Figure(part.response_amplitude_knm)
        return PartTorque(peak, amplitude, engine, ratio, method if peak.value is not None else "")

    def shortcut_in(self, spring: SpringResponse) -> Figure:
        """Without a value where a resonance forbids it, or an input is lacking."""

        def formula() -> Figure:
            engine = self._plant.engine_torque
            own = engine._replace(value=engine.need() * spring.engine_share / spring.gear_ratio)
            return self._shortcut(own, spring.vibratory_torque_knm, spring.gear_ratio, spring.inertia_ratio)

        return figure_of(formula)

    def close(self) -> None:
        """Once every part has its torque: the check that the shortcut rests on, and the warnings."""
        plant, (low, high) = self._plant, self.band_rpm
        if self._used_shortcut:
            with plant.part("shaft_line", "torque").check("blade_order_resonance") as entry:
                if self.resonances_rpm is None:
                    raise Lacking("give machinery.line or machinery.natural_frequencies_hz")
                entry.row.verdict(True, "none", "none", f"from {low:.0f} to {high:.0f} rpm")
        if self.line:
            self._warn_of_line(self.line)
        elif plant.machinery.vibratory_torque_knm and plant.machinery.prime_mover != "direct-two-stroke":
            plant.warn(
                "The shortcut adds machinery.vibratory_torque_knm for a direct two-stroke engine only."
            )

    def _warn_of_line(self, line: LineResponse) -> None:
        plant, given = self._plant, self._plant.machinery.line
        assert given
        if line.omitted:
            plant.warn(f"The shaft line's response to ice is not calculated: {line.omitted}.")
        if given.method == "shortcut" and self.resonances_rpm:
            plant.warn(f"The time domain is used in place of the shortcut: {self._forbidden()}.")
        simulated, shortcut = line.propeller_spring.time, self.shortcut_in(line.propeller_spring).value
        if given.method == "shortcut" and simulated and shortcut and simulated.torque_knm > shortcut:
            plant.warn(
                f"The rule allows the shortcut's {shortcut:.0f} kNm, but the time domain gives "
                f"{simulated.torque_knm:.0f} kNm."
            )
        if line.stall_rpm and line.stall_rpm >= 60 * plant.bollard_speed * (1 - 1e-9):
            plant.warn(
                f"A milling sequence stops the shaft line from {line.stall_rpm:.0f} rpm, so the engine may "
                "be too weak for this service. The torques are those up to the stop."
            )
        if any(spring.time and not spring.frequency for spring in line.springs):
            plant.warn(
                "A resonance of the shaft line has no damping, so the frequency domain gives no torque."
            )
        if bare := [spring.name for spring in line.springs if spring.name not in self._used_springs]:
            plant.warn(f"No part is checked under the torque of these springs: {', '.join(bare)}.")

    def _spring(self, key: str, name: str, part: TorquePart) -> SpringResponse | None:
        if not self.line:
            return None
        named = next((spring for spring in self.line.springs if spring.name == (part.spring or name)), None)
        first = self.line.propeller_spring
        return named or (first if key in _AT_PROPELLER and first.gear_ratio == 1 else None)

    def _forbidden(self) -> str:
        speeds = " and ".join(f"{speed:.0f}" for speed in self.resonances_rpm or ())
        return f"a blade-order resonance at {speeds} rpm forbids the shortcut"

    def _shortcut(
        self, engine: Figure, vibratory: float | None, ratio: float, inertia: float | None
    ) -> Figure:
        if self.resonances_rpm:
            raise Lacking(f"{self._forbidden()}; give machinery.line")
        is_direct = self._plant.machinery.prime_mover == "direct-two-stroke"
        own = need(vibratory, "vibratory_torque_knm") if is_direct else 0.0
        value = torque.shortcut_torque_knm(
            engine.need(), own, self._ice_knm / ratio, need(inertia, "inertia_ratio")
        )
        return Figure(value, joined(engine.note, _UNPROVEN if self.resonances_rpm is None else ""))

    def _unaided(self, part: TorquePart, engine: Figure, ratio: float) -> Figure:
        machinery = self._plant.machinery
        vibratory = machinery.vibratory_torque_knm and machinery.vibratory_torque_knm / ratio
        figure = self._shortcut(engine, vibratory, ratio, part.inertia_ratio or machinery.inertia_ratio)
        self._used_shortcut = True
        if self._plant.is_geared and isinstance(part, ElasticCoupling | Clutch) and not part.gear_ratio:
            return figure._replace(note=joined(figure.note, "without a gear_ratio, at the propeller's speed"))
        return figure

    def _from_line(self, spring: SpringResponse, engine: Figure) -> tuple[str, Figure, Figure]:
        """The method, Q_peak and Q_Amax."""
        assert self.line and self._plant.machinery.line
        method = self._plant.machinery.line.method
        if self.line.omitted or (method == "shortcut" and not self.resonances_rpm):
            amplitude = self._dynamic(spring, spring.time, engine, "time")[1]
            if self.resonances_rpm:
                return "", amplitude, amplitude
            self._used_shortcut = True
            return "shortcut", self.shortcut_in(spring), amplitude
        if method == "frequency":
            return method, *self._dynamic(spring, spring.frequency, engine, method)
        return "time", *self._dynamic(spring, spring.time, engine, "time")

    def _dynamic(
        self, spring: SpringResponse, found: PeakTorque | None, engine: Figure, method: str
    ) -> tuple[Figure, Figure]:
        machinery, line = self._plant.machinery, self._plant.machinery.line
        assert self.line and line
        if found is None:
            return (Figure(None, self.line.omitted or "give machinery.line.damping_ratio"),) * 2
        notes = ["" if line.torque_curve else engine.note, _STEADY if line.steady_speed else ""]
        if spring.vibratory_torque_knm is None and machinery.prime_mover == "direct-two-stroke":
            return (Figure(None, "give machinery.vibratory_torque_knm"),) * 2
        if spring.vibratory_torque_knm is None and self._plant.is_diesel:
            notes.append("without machinery.vibratory_torque_knm, the engine's firing pulses are left out")
        doubt = _RAMP_DOUBT if method == "time" else self._table_doubt(found.case)
        peak = Figure(found.torque_knm, joined(*notes), doubt)
        return peak, peak._replace(value=found.amplitude_knm)

    def _table_doubt(self, case: int) -> str:
        printed = torque.POLAR_FIRST_HARMONICS.get((self._plant.machinery.blades, case))
        if printed and self._plant.is_polar:
            return f"C_q1 = {printed:g} of KR Table 2.16 is used as printed; the Baltic table has less"
        return ""

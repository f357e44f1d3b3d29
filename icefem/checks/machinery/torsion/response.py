"""The peak torque in each spring of a plant's shaft line, over its speeds and the rule's excitation cases."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from icefem.case.machinery.line import ShaftLine
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Lacking
from icefem.checks.machinery.torsion.drive import Drive
from icefem.checks.machinery.torsion.harmonic import magnification
from icefem.checks.machinery.torsion.modes import ModalLine, modal_line
from icefem.checks.machinery.torsion.records import LineResponse, PeakTorque, SpringResponse, TorqueHistory
from icefem.checks.machinery.torsion.transient import Ice, Run, Transients, simulate
from icefem.rules.common import OutOfRange
from icefem.rules.machinery import torque
from icefem.rules.machinery.torque import Milling

# Of the nominal speed: where the sweep starts unless told, and how far a resonance may draw it down or up.
_LOWEST, _LOWEST_RESONANCE, _JUST_ABOVE = 0.25, 0.05, 1.2
# The ratio of one speed to the next, less 1.
_TIME_STEP, _FREQUENCY_STEP = 0.025, 0.004
_REFINEMENT = np.linspace(-1, 1, 11) * _TIME_STEP
_UNBOUNDED = 1e4
_HISTORY_POINTS = 600


def _natural_modes(plant: Plant, line: ShaftLine) -> tuple[ModalLine, LineResponse]:
    """The line's modes, and a response that has its frequencies and no peak torques."""
    modal, springs = modal_line(line), []
    shares = zip(
        modal.gear_ratios.tolist(), modal.engine_shares.tolist(), modal.inertia_ratios.tolist(), strict=True
    )
    for spring, (ratio, engine, inertia) in zip(modal.springs, shares, strict=True):
        vibratory, common = spring.vibratory_torque_knm, plant.machinery.vibratory_torque_knm
        if vibratory is None and common is not None:
            vibratory = common * engine / ratio
        springs.append(SpringResponse(spring.label, ratio, engine, inertia, vibratory))
    return modal, LineResponse(tuple(modal.frequencies_hz.tolist()), tuple(springs))


def line_response(plant: Plant, line: ShaftLine, ice_torque_knm: float) -> LineResponse:
    modal, response = _natural_modes(plant, line)
    blades = plant.machinery.blades
    ice = Ice(ice_torque_knm, blades, torque.milling_revolutions(plant.design_class))
    try:
        cases, drive = torque.milling_cases(plant.design_class, blades), _drive(plant, line)
        span = _speed_range(plant, modal.frequencies_hz / blades)
        harmonic = _frequency_domain(modal, response, drive, ice, cases, span)
        response = _time_domain(modal, response, drive, ice, cases, span)
    except (Lacking, OutOfRange) as reason:
        return replace(response, omitted=str(reason))
    springs = (
        replace(spring, frequency=peak) for spring, peak in zip(response.springs, harmonic, strict=True)
    )
    return replace(response, springs=tuple(springs))


def _drive(plant: Plant, line: ShaftLine) -> Drive:
    if line.torque_curve:
        curve = {speed / 60: knm for speed, knm in line.torque_curve}
    else:
        # A fixed-pitch diesel's Q_emax is that at bollard speed, and it still gives Q_n when running free.
        bollard = plant.engine_torque.need()
        curve = {plant.bollard_speed: bollard, plant.speed: max(bollard, plant.nominal_torque_knm or 0)}
    return Drive(tuple(curve), tuple(curve.values()), plant.bollard_speed, plant.speed, line.steady_speed)


def _speed_range(plant: Plant, resonances: np.ndarray) -> tuple[float, float]:
    nominal, given = plant.speed, plant.machinery.minimum_speed_rpm
    unasked = np.clip(resonances.min(), _LOWEST_RESONANCE * nominal, _LOWEST * nominal)
    is_just_above = ((resonances > nominal) & (resonances <= _JUST_ABOVE * nominal)).any()
    lowest = given / 60 if given else float(unasked)
    return min(lowest, plant.bollard_speed), nominal * (torque.OVERSPEED if is_just_above else 1.0)


def _sweep(span: tuple[float, float], step: float, marked: np.ndarray) -> np.ndarray:
    """Speeds in equal ratios, and those of `marked` that lie within `span`."""
    even = np.geomspace(*span, 2 + int(np.log(span[1] / span[0]) / step))
    return np.unique(np.append(even, marked[(marked >= span[0]) & (marked <= span[1])]))


def _peak(peaks: np.ndarray, amplitude: float, speeds: np.ndarray) -> PeakTorque:
    """From (cases, speeds) of one spring."""
    case, at = np.unravel_index(peaks.argmax(), peaks.shape)
    sweep = tuple((60 * speeds).tolist()), tuple(peaks.max(0).tolist())
    return PeakTorque(float(peaks.max()), float(amplitude), float(60 * speeds[at]), int(case) + 1, *sweep)


def _frequency_domain(
    line: ModalLine,
    response: LineResponse,
    drive: Drive,
    ice: Ice,
    cases: list[Milling],
    span: tuple[float, float],
) -> list[PeakTorque | None]:
    """None for a spring whose resonance has no damping to bound it."""
    orders = [multiple * ice.blades for multiple in (1, 2, 4)]
    marked = np.append(
        [line.frequencies_hz / order for order in orders], [drive.bollard_speed, drive.nominal_speed]
    )
    speeds = _sweep(span, _FREQUENCY_STEP, marked)
    gains = {order: magnification(line, drive, speeds, order) for order in orders}
    ice_knm = ice.torque_knm * np.maximum(speeds / drive.bollard_speed, 1) ** torque.SPEED_EXPONENT
    means = np.outer([case.mean for case in cases], ice_knm)
    first = [ice.blades * case.blocks for case in cases]
    shares = np.array(
        [
            case.first * gains[order] + case.second * gains[2 * order]
            for case, order in zip(cases, first, strict=True)
        ]
    )
    found: list[PeakTorque | None] = []
    for number, spring in enumerate(response.springs):
        ratio, vibratory = spring.gear_ratio, spring.vibratory_torque_knm or 0.0
        swing = ice_knm * shares[..., number] / ratio
        engine = drive.limit(speeds) * spring.engine_share / ratio
        peaks = torque.harmonic_torque_knm(engine, vibratory, means / ratio, spring.inertia_ratio, swing)
        is_bounded = shares[..., number].max() < _UNBOUNDED
        found.append(_peak(peaks, swing.max() + vibratory, speeds) if is_bounded else None)
    return found


def _extremes(found: Transients, response: LineResponse) -> tuple[np.ndarray, np.ndarray]:
    """(runs, springs) of Q_peak and Q_Amax. The engine's own vibration is added at its worst phase."""
    ratios = np.array([spring.gear_ratio for spring in response.springs])
    vibratory = np.array([spring.vibratory_torque_knm or 0.0 for spring in response.springs])
    peaks, amplitudes = np.maximum(found.highest, -found.lowest), (found.highest - found.lowest) / 2
    return peaks / ratios + vibratory, amplitudes / ratios + vibratory


def _time_domain(
    line: ModalLine,
    response: LineResponse,
    drive: Drive,
    ice: Ice,
    cases: list[Milling],
    span: tuple[float, float],
) -> LineResponse:
    """A sweep of all cases, and then finer steps about each spring's worst run."""
    speeds = _sweep(span, _TIME_STEP, np.array([drive.bollard_speed, drive.nominal_speed]))
    coarse = simulate(line, drive, ice, [Run(case, speed) for case in cases for speed in speeds.tolist()])
    peaks, amplitudes = (each.reshape(len(cases), len(speeds), -1) for each in _extremes(coarse, response))
    runs = _refined_runs(response, cases, speeds, peaks)
    fine = simulate(line, drive, ice, runs)
    fine_peaks, fine_amplitudes = _extremes(fine, response)
    springs, histories = [], []
    for number, spring in enumerate(response.springs):
        rising = fine_peaks[:, number].argsort().tolist()
        own = [each for each in rising if number in runs[each].watched]
        amplitude = max(amplitudes[..., number].max(), fine_amplitudes[:, number].max())
        worst, highest = runs[own[-1]], float(fine_peaks[own[-1], number])
        peak = _peak(peaks[..., number], amplitude, speeds)
        peak = replace(peak, torque_knm=highest, speed_rpm=60 * worst.speed, case=worst.case.number)
        springs.append(replace(spring, time=peak))
        for _, each in sorted({runs[each].case.number: each for each in own}.items()):
            histories.append(_history(spring, runs[each], np.hstack(fine.legs[each, number])))
    stalled = speeds[coarse.stalled.reshape(len(cases), -1).any(0)]
    stall = float(60 * stalled.max()) if len(stalled) else None
    return replace(response, springs=tuple(springs), stall_rpm=stall, histories=tuple(histories))


def _refined_runs(
    response: LineResponse, cases: list[Milling], speeds: np.ndarray, peaks: np.ndarray
) -> list[Run]:
    """About each spring's worst speed in its worst case; for the propeller's spring, in every case."""
    watched: dict[tuple[Milling, float], list[int]] = defaultdict(list)
    for number, spring in enumerate(response.springs):
        worst = int(peaks[..., number].max(1).argmax())
        for case in range(len(cases)) if spring is response.propeller_spring else [worst]:
            around = speeds[peaks[case, :, number].argmax()] * (1 + _REFINEMENT)
            for speed in np.unique(around.clip(speeds[0], speeds[-1])).tolist():
                watched[cases[case], speed].append(number)
    return [Run(case, speed, tuple(springs)) for (case, speed), springs in watched.items()]


def _history(spring: SpringResponse, run: Run, samples: np.ndarray) -> TorqueHistory:
    """Thinned, but with every turning point."""
    torques = samples[1]
    turns = 1 + np.flatnonzero(np.diff(np.sign(np.diff(torques.round(3)))))
    even = np.linspace(0, len(torques) - 1, _HISTORY_POINTS).astype(int)
    time, knm, speed = samples[:, np.union1d(even, turns)] * [[1], [1 / spring.gear_ratio], [60]]
    rows = (tuple(each.round(digits).tolist()) for each, digits in ((time, 5), (knm, 3), (speed, 2)))
    return TorqueHistory(spring.name, run.case.number, 60 * run.speed, *rows)

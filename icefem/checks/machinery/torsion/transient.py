"""Milling sequences in the time domain, many at once.

Each run starts in equilibrium, and its state is its departure from steady rotation. The line is linear, so
its damped modes z are uncoupled but for the torques of the engine and the propeller:

    z' = pole z + engine Q_e - propeller Q_p

Modes far above a run's blade frequency follow these statically, which keeps the equations from being stiff.
A run's clock counts revolutions at its starting speed, so that slow and fast runs take the same steps.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from icefem.checks.machinery.torsion.drive import Drive
from icefem.checks.machinery.torsion.modes import DampedModes, ModalLine, damped_modes
from icefem.rules.common import OutOfRange
from icefem.rules.machinery.milling import impacts, mean_impact, ramp
from icefem.rules.machinery.torque import Milling

# Modes up to this many times the blade frequency are integrated.
CUTOFF = 24
# A line has stopped at this share of its starting speed.
STALL = 0.05
# The runs advance together by a leg of half a revolution, and those that have ended then drop out.
_LEG, _SAMPLES = 0.5, 360
_TOLERANCE = 3e-5
# How fast the water may damp the propeller, per revolution. A ship's stays under 10.
_MAX_DECAY = 300


class Ice(NamedTuple):
    torque_knm: float
    blades: int
    revolutions: float


class Run(NamedTuple):
    """`speed` is in rev/s. The histories of the springs `watched` are kept."""

    case: Milling
    speed: float
    watched: tuple[int, ...] = ()


@dataclass(frozen=True)
class Transients:
    """`highest` and `lowest` are (runs, springs), at the propeller's speed, and include the mean torque.

    `legs` has the history of a run and a spring in pieces, each with the rows time, torque and mean speed.
    """

    highest: np.ndarray
    lowest: np.ndarray
    stalled: np.ndarray
    legs: dict[tuple[int, int], list[np.ndarray]]


class _Batch:
    """The equations of some runs. A state is (..., runs, 1 + modes): the propeller's lead, and then z."""

    def __init__(
        self, modes: DampedModes, drive: Drive, ice: Ice, runs: Sequence[Run], cutoff: float
    ) -> None:
        self.modes, self.drive, self.ice = modes, drive, ice
        self.speed = np.array([run.speed for run in runs])
        self.mean = drive.mean(self.speed)
        self.ice_knm = ice.torque_knm * np.array([run.case.magnitude for run in runs])
        self.duration = np.array([run.case.duration_deg / 360 for run in runs])
        self.spacing = np.array([1 / (ice.blades * run.case.blocks) for run in runs])
        self.mean_impact = mean_impact(self.duration, self.spacing)
        self.dynamic = abs(modes.poles) <= 2 * np.pi * cutoff * ice.blades * self.speed[:, None]
        self.pace = self.dynamic / self.speed[:, None]

    def turned(self, clock: np.ndarray | float, state: np.ndarray) -> np.ndarray:
        """The propeller's angle, in revolutions."""
        return clock + state[..., 0].real

    def speeds(self, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the line as a whole, and of the propeller, in rev/s."""
        change = (state[..., 1:] @ self.modes.speeds).real * (0 if self.drive.steady else 1 / (2 * np.pi))
        return self.speed + change[..., 0], self.speed + change[..., 1]

    def _loads(self, clock: np.ndarray | float, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The changes of Q_e and Q_p along a last axis, and the propeller's speed over that at the start."""
        whole, propeller = self.speeds(state)
        ratio, turned = propeller / self.speed, self.turned(clock, state)
        ice = self.ice_knm * ramp(turned, self.ice.revolutions)
        loads = np.empty((*ratio.shape, 2))
        loads[..., 0] = self.drive.governed(self.mean, ice * self.mean_impact, whole) - self.mean
        loads[..., 1] = ice * impacts(turned, self.duration, self.spacing) + self.mean * (
            ratio * abs(ratio) - 1
        )
        return loads, ratio

    def rates(self, clock: float, flat: np.ndarray) -> np.ndarray:
        state = flat.reshape(len(self.speed), -1)
        (loads, ratio), rates = self._loads(clock, state), np.empty_like(state)
        rates[:, 0] = ratio - 1
        rates[:, 1:] = self.pace * (self.modes.poles * state[:, 1:] + loads @ self.modes.forcing)
        return rates.ravel()

    def torques(self, clock: np.ndarray, state: np.ndarray) -> np.ndarray:
        """The change in each spring: (samples, runs, springs)."""
        modes, (loads, _) = self.modes, self._loads(clock, state)
        static = -modes.forcing * (~self.dynamic / np.where(self.dynamic, 1, modes.poles))[:, None]
        compliance = (static @ modes.torque).real + modes.residual
        followed = (loads.swapaxes(0, 1) @ compliance).swapaxes(0, 1)
        return np.tensordot(state[..., 1:], modes.torque, 1).real + followed

    def advance(self, clocks: np.ndarray, state: np.ndarray) -> np.ndarray:
        """The states at `clocks`, from `state` at the first of them."""
        # Each mode's tolerance follows its static response to the ice torque.
        loaded = abs(self.modes.forcing).max(0)
        rate = np.maximum(abs(self.modes.poles), 2 * np.pi * self.speed[:, None])
        sizes = self.ice.torque_knm * np.maximum(loaded, 0.01 * loaded.max()) / rate
        solution = solve_ivp(
            self.rates,
            clocks[[0, -1]],
            state.ravel(),
            t_eval=clocks,
            rtol=1e-8,
            atol=_TOLERANCE * np.column_stack([self.duration / 10, sizes]).ravel(),
            # The error estimate misses much of the kink at each end of an impact.
            max_step=self.duration.min() / 16,
        )
        if not solution.success:
            raise OutOfRange(f"the time integration failed ({solution.message}); check the line's units")
        return solution.y.T.reshape(len(clocks), *state.shape)


def simulate(
    line: ModalLine, drive: Drive, ice: Ice, runs: Sequence[Run], cutoff: float = CUTOFF
) -> Transients:
    """Each run lasts until the line stalls, or until it has rung for a while after the last impact."""
    speeds = np.array([run.speed for run in runs])
    modes = damped_modes(line, 2 * np.pi * cutoff * ice.blades * speeds.max())
    _refuse_too_light(modes, drive)
    means = np.outer(drive.mean(speeds), line.engine_shares)
    found = Transients(means.copy(), means.copy(), np.zeros(len(runs), bool), defaultdict(list))
    ringing, ends = np.clip(speeds / line.frequencies_hz[0], 1, ice.revolutions), np.full(len(runs), np.inf)
    active, state, clock = np.arange(len(runs)), np.zeros((len(runs), 1 + len(modes.poles)), complex), 0.0
    while len(active):
        batch = _Batch(modes, drive, ice, [runs[each] for each in active.tolist()], cutoff)
        clocks = clock + np.linspace(0, _LEG, _SAMPLES + 1)
        states, clock = batch.advance(clocks, state), clocks[-1]
        torques = means[active] + batch.torques(clocks[:, None], states)
        _record(found, runs, active, clocks, torques, batch.speeds(states)[0])
        is_clear = batch.turned(clock, states[-1]) >= ice.revolutions
        ends[active] = np.where(is_clear, np.minimum(ends[active], clock + ringing[active]), ends[active])
        goes_on = ~found.stalled[active] & (clock < ends[active])
        active, state = active[goes_on], states[-1, goes_on]
    return found


def _refuse_too_light(modes: DampedModes, drive: Drive) -> None:
    nominal = np.array(drive.nominal_speed)
    mobility = abs(modes.forcing[1] * modes.speeds[:, 1]).sum()
    if mobility * drive.propeller_damping(nominal) / nominal > _MAX_DECAY:
        raise OutOfRange("the propeller is far too light for its torque; check the unit of inertia_kgm2")


def _record(
    found: Transients,
    runs: Sequence[Run],
    active: np.ndarray,
    clocks: np.ndarray,
    torques: np.ndarray,
    speeds: np.ndarray,
) -> None:
    """Adds a leg of the `active` runs, each as far as it turns."""
    turning = np.logical_and.accumulate(
        speeds > STALL * np.array([runs[each].speed for each in active.tolist()])
    )
    found.stalled[active] = ~turning[-1]
    counted = turning[..., None]
    found.highest[active] = np.maximum(found.highest[active], torques.max(0, where=counted, initial=-np.inf))
    found.lowest[active] = np.minimum(found.lowest[active], torques.min(0, where=counted, initial=np.inf))
    for place, number in enumerate(active.tolist()):
        for spring in runs[number].watched:
            leg = np.array([clocks / runs[number].speed, torques[:, place, spring], speeds[:, place]])
            found.legs[number, spring].append(leg[:, turning[:, place]][:, :_SAMPLES])

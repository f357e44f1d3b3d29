"""Milling sequences in the time domain, many at once.

Each run starts in equilibrium, and its state is its departure from steady rotation. Its clock counts
revolutions at its starting speed, so that slow and fast runs take the same steps. Modes far above a run's
blade frequency follow their load statically (the mode-acceleration method), which keeps the steps long.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from icefem.checks.machinery.torsion.drive import Drive
from icefem.checks.machinery.torsion.modes import ModalLine
from icefem.rules.common import OutOfRange
from icefem.rules.machinery.milling import milling_torque
from icefem.rules.machinery.torque import Milling

# Modes up to this many times the blade frequency are integrated.
CUTOFF = 24
# A line has stopped at this share of its starting speed.
STALL = 0.05
_SAMPLES = 360
_LEG = 0.5
_TOLERANCE = 1e-4


class Ice(NamedTuple):
    torque_knm: float
    blades: int
    revolutions: float


class Run(NamedTuple):
    """`speed` is in rev/s. The history of the spring `watched` is kept."""

    case: Milling
    speed: float
    watched: int | None = None


@dataclass(frozen=True)
class Transients:
    """`highest` and `lowest` are (runs, springs), at the propeller's speed, and include the mean torque.

    Each history has the rows time, torque and mean speed, and is empty for a run that watches no spring.
    """

    highest: np.ndarray
    lowest: np.ndarray
    stalled: np.ndarray
    histories: list[np.ndarray]


class _Batch:
    """The equations of some runs. A state is (..., runs, 2, modes): displacements, then velocities."""

    def __init__(
        self, line: ModalLine, drive: Drive, ice: Ice, runs: Sequence[Run], modes: int, cutoff: float
    ) -> None:
        self.line, self.drive, self.ice, self.modes = line, drive, ice, modes
        self.speed = np.array([run.speed for run in runs])
        self.mean = drive.mean(self.speed)
        self.pulses = np.array(
            [
                (run.case.magnitude, run.case.duration_deg / 360, 1 / (ice.blades * run.case.blocks))
                for run in runs
            ]
        ).T
        self.omega = line.omega[:modes]
        self.dynamic = self.omega <= 2 * np.pi * cutoff * ice.blades * self.speed[:, None]
        self.pace = self.dynamic / self.speed[:, None]
        self.at_propeller = line.propeller[:modes] / (2 * np.pi)
        # The modal forces of the engine's torque, the propeller's, and each modal velocity.
        self.forcing = np.vstack([line.engine, -line.propeller, -line.damping[:modes]])

    def turned(self, clock: np.ndarray | float, state: np.ndarray) -> np.ndarray:
        """The propeller's angle, in revolutions."""
        return clock + (0 * self.speed if self.drive.steady else state[..., 0, :] @ self.at_propeller)

    def mean_speed(self, state: np.ndarray) -> np.ndarray:
        return self.speed + (0 if self.drive.steady else self.at_propeller[0]) * state[..., 1, 0]

    def _causes(self, clock: np.ndarray | float, state: np.ndarray) -> np.ndarray:
        """What `forcing` multiplies."""
        causes = np.zeros((*state.shape[:-2], self.modes + 2))
        magnitude, duration, spacing = self.pulses
        ice = milling_torque(self.turned(clock, state), magnitude, duration, spacing, self.ice.revolutions)
        causes[..., 1], causes[..., 2:] = self.ice.torque_knm * ice, state[..., 1, :]
        if not self.drive.steady:
            ratio = 1 + state[..., 1, :] @ self.at_propeller / self.speed
            causes[..., 0] = self.drive.governed(self.speed, self.mean, self.mean_speed(state)) - self.mean
            causes[..., 1] += self.mean * (ratio * abs(ratio) - 1)
        return causes

    def rates(self, clock: float, flat: np.ndarray) -> np.ndarray:
        state = flat.reshape(-1, 2, self.modes)
        rates = np.empty_like(state)
        forces = self._causes(clock, state) @ self.forcing[:, : self.modes]
        rates[:, 0] = self.pace * state[:, 1]
        rates[:, 1] = self.pace * (forces - self.omega**2 * state[:, 0])
        return rates.ravel()

    def torques(self, clock: np.ndarray, state: np.ndarray) -> np.ndarray:
        """(samples, runs, springs)."""
        line, modes, causes = self.line, self.modes, self._causes(clock, state)
        static = self.forcing[:, 1:] / line.omega[1:] ** 2
        kept = np.where(self.dynamic[:, 1:], state[..., 0, 1:], causes @ static[:, : modes - 1])
        residual = static[:, modes - 1 :] @ line.torque[:, modes:].T
        return kept @ line.torque[:, 1:modes].T + causes @ residual + np.outer(self.mean, line.engine_shares)

    def _tolerances(self) -> np.ndarray:
        """Each mode's follows its static response to the ice torque."""
        omega = np.maximum(self.omega, 2 * np.pi * self.speed[:, None])
        loaded = np.maximum(abs(self.forcing[:2, : self.modes]).max(0), 0.01 * self.line.propeller[0])
        size = _TOLERANCE * self.ice.torque_knm * loaded
        return np.stack([size / omega**2, size / omega], axis=1).ravel()

    def _is_stiff(self) -> bool:
        """Whether a damper, the water or the governor acts faster than the highest mode that is kept."""
        line, kept = self.line, slice(self.modes)
        water = np.outer(self.drive.propeller_damping(self.speed), line.propeller[kept] ** 2)
        decay = line.damping.diagonal()[kept] + water
        decay[:, 0] += self.drive.gain / (2 * np.pi) * line.engine[0] ** 2
        return bool((self.pace * decay).max() > 4 * np.pi * CUTOFF * self.ice.blades)

    def advance(self, clocks: np.ndarray, state: np.ndarray) -> np.ndarray:
        """The states at `clocks`, from `state` at the first of them."""
        band = 2 * self.modes - 1
        solution = solve_ivp(
            self.rates,
            clocks[[0, -1]],
            state.ravel(),
            t_eval=clocks,
            rtol=1e-8,
            atol=self._tolerances(),
            max_step=self.pulses[1].min() / 8,
            **({"method": "LSODA", "lband": band, "uband": band} if self._is_stiff() else {"method": "RK45"}),
        )
        if not solution.success:
            raise OutOfRange(f"the time integration failed ({solution.message}); check the line's units")
        return solution.y.T.reshape(len(clocks), *state.shape)


def simulate(
    line: ModalLine, drive: Drive, ice: Ice, runs: Sequence[Run], cutoff: float = CUTOFF
) -> Transients:
    """Each run lasts until the line stalls, or until it has rung for a while after the last impact."""
    speeds = np.array([run.speed for run in runs])
    modes = int(np.searchsorted(line.frequencies_hz, cutoff * ice.blades * speeds.max(), "right")) + 1
    highest = np.outer(drive.mean(speeds), line.engine_shares)
    found = Transients(highest, highest.copy(), np.zeros(len(runs), bool), [np.empty((3, 0))] * len(runs))
    ringing = np.clip(speeds / line.frequencies_hz[0], 1, ice.revolutions)
    ends = np.full(len(runs), np.inf)
    active, state, clock = np.arange(len(runs)), np.zeros((len(runs), 2, modes)), 0.0
    while len(active):
        batch = _Batch(line, drive, ice, [runs[each] for each in active.tolist()], modes, cutoff)
        clocks = clock + np.linspace(0, _LEG, _SAMPLES + 1)
        states, clock = batch.advance(clocks, state), clocks[-1]
        _record(found, batch, runs, active, clocks, states)
        is_clear = batch.turned(clock, states[-1]) >= ice.revolutions
        ends[active] = np.where(is_clear, np.minimum(ends[active], clock + ringing[active]), ends[active])
        goes_on = ~found.stalled[active] & (clock < ends[active])
        active, state = active[goes_on], states[-1, goes_on]
    return found


def _record(
    found: Transients,
    batch: _Batch,
    runs: Sequence[Run],
    active: np.ndarray,
    clocks: np.ndarray,
    states: np.ndarray,
) -> None:
    torques, speeds = batch.torques(clocks[:, None], states), batch.mean_speed(states)
    turning = np.logical_and.accumulate(speeds > STALL * batch.speed)
    found.stalled[active] = ~turning[-1]
    counted = turning[..., None]
    found.highest[active] = np.maximum(found.highest[active], torques.max(0, where=counted, initial=-np.inf))
    found.lowest[active] = np.minimum(found.lowest[active], torques.min(0, where=counted, initial=np.inf))
    for place, number in enumerate(active):
        if (spring := runs[number].watched) is not None:
            leg = np.array([clocks / runs[number].speed, torques[:, place, spring], speeds[:, place]])
            found.histories[number] = np.hstack([found.histories[number][:, :-1], leg[:, turning[:, place]]])

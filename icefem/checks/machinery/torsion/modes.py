"""A shaft line reduced to the propeller's speed, in the coordinates of its undamped modes.

Units are kNm, t m2, rad and s. With the modes V scaled so that V' M V = 1, and the angles V x,

    x'' + D x' + omega^2 x = engine Q_e - propeller Q_p

where mode 0 is the rigid rotation.
"""

from dataclasses import dataclass

import numpy as np

from icefem.case.machinery.line import LineSpring, ShaftLine


@dataclass(frozen=True)
class ModalLine:
    """`torque` has a row for each spring: its torque at the propeller's speed, positive when driving."""

    omega: np.ndarray
    damping: np.ndarray
    engine: np.ndarray
    propeller: np.ndarray
    torque: np.ndarray
    springs: tuple[LineSpring, ...]
    gear_ratios: np.ndarray
    engine_shares: np.ndarray
    inertia_ratios: np.ndarray

    @property
    def frequencies_hz(self) -> np.ndarray:
        return self.omega[1:] / (2 * np.pi)


def modal_line(line: ShaftLine) -> ModalLine:
    # Masses that mesh share a degree of freedom. Spring i leads to degree i + 1.
    degrees, ratios, springs, nearer, speeds = {line.propeller: 0}, {line.propeller: 1.0}, [], [], []
    for link in line.links():
        ratios[link.far], degrees[link.far] = link.ratio, degrees[link.near]
        if isinstance(link.part, LineSpring):
            springs.append(link.part)
            nearer.append(degrees[link.near])
            speeds.append(link.ratio)
            degrees[link.far] = len(springs)
    inertia, drag, drive = np.zeros((3, len(springs) + 1))
    for mass in line.masses:
        degree, square = degrees[mass.name], ratios[mass.name] ** 2
        inertia[degree] += square * mass.inertia_kgm2 / 1000
        drag[degree] += square * mass.damping_knms_per_rad
        drive[degree] += (mass.name in line.engines) / len(line.engines)
    gear_ratios = np.array(speeds)
    stiffness = gear_ratios**2 * [1000 * spring.stiffness_mnm_per_rad for spring in springs]
    dashpots = gear_ratios**2 * [spring.damping_knms_per_rad for spring in springs]
    twist = np.eye(len(inertia))[1:] - np.eye(len(inertia))[nearer]
    omega, shapes = _modes(inertia, stiffness, twist)
    twists = twist @ shapes
    damping = (
        twists.T * dashpots @ twists + shapes.T * drag @ shapes + np.diag(2 * line.damping_ratio * omega)
    )
    return ModalLine(
        omega=omega,
        damping=damping,
        engine=drive @ shapes,
        propeller=shapes[0],
        torque=stiffness[:, None] * twists,
        springs=tuple(springs),
        gear_ratios=gear_ratios,
        engine_shares=_beyond(drive, nearer),
        inertia_ratios=_beyond(inertia, nearer) / inertia.sum(),
    )


def _modes(inertia: np.ndarray, stiffness: np.ndarray, twist: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From singular values, which keep a soft coupling's mode exact beside a very stiff flange's."""
    _, omega, vectors = np.linalg.svd(
        np.sqrt(stiffness)[:, None] * twist / np.sqrt(inertia), full_matrices=False
    )
    rigid = np.full(len(inertia), inertia.sum() ** -0.5)
    return np.append(0.0, omega[::-1]), np.column_stack([rigid, (vectors[::-1] / np.sqrt(inertia)).T])


def _beyond(values: np.ndarray, nearer: list[int]) -> np.ndarray:
    """For each spring, the sum over the masses on its far side."""
    sums = values.copy()
    for spring in reversed(range(len(nearer))):
        sums[nearer[spring]] += sums[spring + 1]
    return sums[1:]


@dataclass(frozen=True)
class DampedModes:
    """The first-order modes z, one of each conjugate pair. A quantity is the real part of z @ its array.

    `forcing` has a row for Q_e and one for Q_p. `speeds` gives the line's mean speed and the propeller's.
    `residual` gives the springs' torques from Q_e and Q_p, through the modes that were left out.
    """

    poles: np.ndarray
    forcing: np.ndarray
    speeds: np.ndarray
    torque: np.ndarray
    residual: np.ndarray


def damped_modes(line: ModalLine, fastest: float) -> DampedModes:
    """Those up to `fastest` rad/s. The state is (omega x, x'), in which an undamped line's are orthogonal."""
    elastic, coupling = len(line.omega) - 1, np.diag(line.omega)[1:]
    poles, shapes = np.linalg.eig(
        np.block([[np.zeros((elastic, elastic)), coupling], [-coupling.T, -line.damping]])
    )
    loads = np.vstack([np.zeros((elastic, 2)), np.column_stack([line.engine, -line.propeller])])
    forcing = np.linalg.solve(shapes, loads).T
    torque = (line.torque[:, 1:] / line.omega[1:] @ shapes[:elastic]).T
    speeds = np.column_stack([line.propeller[0] * shapes[elastic], line.propeller @ shapes[elastic:]])
    slow = abs(poles) <= fastest
    residual = -(forcing[:, ~slow] / poles[~slow] @ torque[~slow]).real
    kept = slow & (poles.imag >= 0)
    weights = np.where(poles[kept].imag > 0, 2, 1)[:, None]
    return DampedModes(
        poles[kept], forcing[:, kept], weights * speeds[kept], weights * torque[kept], residual
    )

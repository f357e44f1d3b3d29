"""The two-node beam: Timoshenko's, with fibres, rigid offsets and rotations of any size.

With the unit chord e, and the section's axes y and z at each end, a beam has six deformations that no rigid
motion changes: the stretch of the chord; the slopes asin(-e.y) and asin(-e.z) at both ends; and the twist
asin((z1.y2 - y1.z2) / 2). Between the ends it is cubic, and its bowing adds to the axial strain.

With large deflections a fibre's strain is logarithmic, and the section shrinks as the beam stretches.
"""

from typing import NamedTuple

import numpy as np

from icefem.solver.elements.fibres import fibres_of, returned
from icefem.solver.model import BeamState, ShellModel, State

# Lobatto's points along the beam, so that a hinge forms where the moment is largest.
_STATIONS, _WEIGHTS = np.array([-1.0, 0, 1]), np.array([1, 4, 1]) / 6
_SLOPES = (slice(1, 3), slice(3, 5))
_COMPLEX_STEP = 1e-30j


class Pose(NamedTuple):
    """Of k beams: the `chord` (k, 3), and at each end the arm from the node, y and z, as (k, 2, 3, 3)."""

    chord: np.ndarray
    ends: np.ndarray


class BeamElements:
    def __init__(self, model: ShellModel) -> None:
        beams, self._model = model.beams, model
        self.ends, self.trusses = beams.ends, beams.trusses
        used, self._section = np.unique(beams.section, return_inverse=True)
        sections = [fibres_of(beams.sections[index]) for index in used]
        width = max(len(each.areas) for each in sections)
        self._areas = np.array([np.pad(each.areas, (0, width - len(each.areas))) for each in sections])
        places = np.array([np.pad(each.places, ((0, width - len(each.areas)), (0, 0))) for each in sections])
        # (section, fibre, 3): from the axial strain and the two curvatures to a fibre's strain.
        self._levers = np.concatenate([np.ones((len(sections), width, 1)), -places], axis=2)
        self._reach = np.abs(self._levers).max(axis=1)

        def each_beam(name: str) -> np.ndarray:
            return np.array([getattr(each, name) for each in sections])[self._section]

        across = beams.axes(model.mesh.nodes)[:, 1:]
        arms = beams.offsets + each_beam("centroid")[:, None] @ across
        across = np.stack([each_beam("turn") @ across] * 2, axis=1)
        points = model.mesh.nodes[self.ends] + arms
        self.rest = Pose(points[:, 1] - points[:, 0], np.concatenate([arms[:, :, None], across], axis=2))
        self._length = np.linalg.norm(self.rest.chord, axis=1)
        table = [
            (each.young, each.poisson, each.curve[0][1] if each.curve else np.inf) for each in model.materials
        ]
        self._young, poisson, strength = np.array(table)[beams.material].T
        self._strength = np.where(each_beam("can_yield"), strength, np.inf)
        poissons = np.array([each.finite_poisson for each in model.materials])
        self._power = -1 - poissons[beams.material, None, None]
        moments = np.einsum("sf,sfi->si", self._areas, self._levers**2)[self._section]
        self._rigidity = self._young[:, None] * moments
        modulus = self._young / (2 * (1 + poisson))
        self._set_operators(modulus * each_beam("torsion"), modulus[:, None], each_beam("shear_areas"))
        self._rest_gradient = _gradient(self.rest)

    def _set_operators(self, torsion: np.ndarray, modulus: np.ndarray, shear_areas: np.ndarray) -> None:
        count, length, bending = len(self.ends), self._length[:, None], self._rigidity[:, 1:]
        # The share of an antisymmetric deformation that is bending. The rest is shear.
        share = 1 / (1 + 12 * bending / modulus / shear_areas / length**2)
        self._straining = np.zeros((count, len(_STATIONS), 3, 6))
        self._straining[:, :, 0, 0] = 1 / length
        self._elastic, self._bowing = np.zeros((2, count, 6, 6))
        self._elastic[:, 5, 5] = torsion / self._length
        for plane, slopes in enumerate(_SLOPES):
            part, bends = share[:, plane, None, None], bending[:, plane, None, None]
            self._straining[:, :, 1 + plane, slopes] = ([-1, 1] + 3 * _STATIONS[:, None] * part) / length[
                :, None
            ]
            self._elastic[:, slopes, slopes] = 3 * bends * part * (1 - part) / length[:, None]
            bow = np.array([[1, -1], [-1, 1]]) / 12 + part**2 / 20
            self._bowing[:, slopes, slopes] = bow * (bends > 0)

    def forces(self, start: State, trial: State, nodal: np.ndarray) -> BeamState:
        """Add the beams' forces to `nodal` (n, 6), and return what their steel has been through."""
        every = np.arange(len(self.ends))
        _, gradient, deformation = self._deformed(trial, every)
        strain, rates = self._strains(deformation, every)
        resultants, _, history = self._stretched_sections(start.beams, strain, every)
        forces = self._end_forces(deformation, rates, resultants, every)
        np.add.at(nodal, self.ends, (forces[:, None] @ gradient).reshape(-1, 2, 6))
        return history

    def stiffness(self, start: State, trial: State, chosen: np.ndarray) -> np.ndarray:
        """(k, 12, 12): the tangents of the `chosen` beams."""
        pose, gradient, deformation = self._deformed(trial, chosen)
        strain, rates = self._strains(deformation, chosen)
        resultants, moduli, _ = self._stretched_sections(start.beams, strain, chosen)
        lengths = (self._length[chosen, None] * _WEIGHTS)[..., None, None]
        local = self._elastic[chosen] + (lengths * rates.swapaxes(2, 3) @ moduli @ rates).sum(axis=1)
        matrices = gradient.swapaxes(1, 2) @ local @ gradient
        if self._model.large_deflection:
            forces = self._end_forces(deformation, rates, resultants, chosen)
            matrices += self._geometric(pose, gradient, forces, chosen)
        return matrices

    def geometric_stiffness(self, state: State) -> np.ndarray:
        """(b, 12, 12) of the undeformed beams, under the forces of a linear `state`."""
        every = np.arange(len(self.ends))
        pose, gradient, deformation = self._deformed(state, every)
        strain, rates = self._strains(deformation, every)
        forces = self._end_forces(deformation, rates, self._rigidity[:, None] * strain, every)
        return self._geometric(pose, gradient, forces, every)

    def stresses(self, state: State) -> np.ndarray:
        """(b, 2): each beam's lowest and highest axial stress."""
        every = np.arange(len(self.ends))
        strain = self._strains(self._deformed(state, every)[2], every)[0]
        if self._model.large_deflection:
            strain = _finite(strain, self._power)
        strain = self._fibre_strains(strain, every)
        if len(state.beams.yielded):
            strain[state.beams.yielded] -= state.beams.plastic[..., 0]
        return self._young[:, None] * np.column_stack([strain.min(axis=(1, 2)), strain.max(axis=(1, 2))])

    def _deformed(self, state: State, chosen: np.ndarray) -> tuple[Pose, np.ndarray, np.ndarray]:
        """The pose, the gradient (k, 6, 12) of the deformations, and those (k, 6)."""
        rest, moved = Pose(*(each[chosen] for each in self.rest)), state.displacement[self.ends[chosen]]
        if not self._model.large_deflection:
            gradient = self._rest_gradient[chosen]
            return rest, gradient, (gradient @ moved.reshape(-1, 12, 1))[..., 0]
        turned = turned_by(state.rotation[self.ends[chosen], None], rest.ends)
        shift = np.diff(moved[..., :3] + turned[:, :, 0], axis=1)[:, 0]
        pose = Pose(rest.chord + shift, rest.ends + turned)
        # A truss's nodes need not turn with it.
        sines = _sines(pose) * ~self.trusses[chosen, None]
        stretch = _dot(shift, rest.chord + pose.chord) / (self._length[chosen] + _norm(pose.chord))
        return pose, _gradient(pose, self.trusses[chosen]), np.column_stack([stretch, np.arcsin(sines)])

    def _strains(self, deformation: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(k, station, 3): the axial strain and the curvatures; and their rates by the deformations."""
        rates = self._straining[chosen]
        strain = (rates @ deformation[:, None, :, None])[..., 0]
        if self._model.large_deflection:
            bow = (self._bowing[chosen] @ deformation[..., None])[..., 0]
            strain[..., 0] += _dot(bow, deformation)[:, None] / 2
            rates[:, :, 0] += bow[:, None]
        return strain, rates

    def _fibre_strains(self, strain: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        return strain @ self._levers[self._section[chosen]].swapaxes(1, 2)

    def _stretched_sections(
        self, before: BeamState, strain: np.ndarray, chosen: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, BeamState]:
        """As `_sections`, with the forces and tangent brought back from the finite strains to `strain`."""
        if not self._model.large_deflection:
            return self._sections(before, strain, chosen)
        power = self._power[chosen]
        finite, stretch = _finite(strain, power), 1 + strain[..., :1]
        resultants, moduli, history = self._sections(before, finite, chosen)
        rates = np.eye(3) * (stretch**power)[..., None]
        rates[..., :1, 0], rates[..., 1:, 0] = 1 / stretch, power * finite[..., 1:] / stretch
        moduli = rates.swapaxes(2, 3) @ moduli @ rates
        bending = _dot(resultants[..., 1:], finite[..., 1:])
        moduli[..., 0, 0] += ((power * (power - 1))[..., 0] * bending - resultants[..., 0]) / stretch[
            ..., 0
        ] ** 2
        coupling = power * resultants[..., 1:] * stretch ** (power - 1)
        moduli[..., 0, 1:] += coupling
        moduli[..., 1:, 0] += coupling
        return (resultants[..., None, :] @ rates)[..., 0, :], moduli, history

    def _sections(
        self, before: BeamState, strain: np.ndarray, chosen: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, BeamState]:
        """The axial force and moments (k, station, 3), their tangent (k, station, 3, 3), and the history."""
        rigidity = np.repeat(self._rigidity[chosen, None], len(_STATIONS), axis=1)
        resultants, moduli = rigidity * strain, rigidity[..., None] * np.eye(3)
        had_yielded = np.isin(chosen, before.yielded)
        utilisation = self._utilisation(strain * ~had_yielded[:, None, None], chosen)
        rows = np.flatnonzero(had_yielded | (utilisation > 1))
        beams, section = chosen[rows], self._section[chosen[rows]]
        fibres = self._fibre_strains(strain[rows], beams)
        old = np.zeros((*fibres.shape, 3))
        if had_yielded.any():
            old[had_yielded[rows]] = before.plastic[np.searchsorted(before.yielded, chosen[had_yielded])]
        stress, slope, new = np.empty_like(fibres), np.empty_like(fibres), np.empty_like(old)
        material = self._model.beams.material[beams]
        for index in np.unique(material):
            at = material == index
            stress[at], slope[at], new[at] = returned(self._model.materials[index], fibres[at], old[at])
        levers, areas = self._levers[section], self._areas[section, None]
        resultants[rows] = stress * areas @ levers
        moduli[rows] = (levers.swapaxes(1, 2)[:, None] * (slope * areas)[:, :, None]) @ levers[:, None]
        kept, flows = new.any(axis=(1, 2, 3)), (new != old).any(axis=(1, 2, 3))
        return resultants, moduli, BeamState(beams[kept], new[kept], beams[flows], float(utilisation.max()))

    def _utilisation(self, strain: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        """(k,): exact where it is the largest or above 1. Elsewhere an upper bound spares the fibres."""
        scale = self._young[chosen] / self._strength[chosen]
        found = _dot(np.abs(strain), self._reach[self._section[chosen], None]).max(axis=1) * scale

        def settle(rows: np.ndarray) -> None:
            found[rows] = (
                np.abs(self._fibre_strains(strain[rows], chosen[rows])).max(axis=(1, 2)) * scale[rows]
            )

        settle(top := found.argmax(keepdims=True))
        settle(np.flatnonzero(found > min(found[top[0]], 1)))
        return found

    def _end_forces(
        self, deformation: np.ndarray, rates: np.ndarray, resultants: np.ndarray, chosen: np.ndarray
    ) -> np.ndarray:
        """(k, 6), which work on the deformations."""
        along = np.einsum("s,ksi,ksij->kj", _WEIGHTS, resultants, rates) * self._length[chosen, None]
        return along + (self._elastic[chosen] @ deformation[..., None])[..., 0]

    def _geometric(
        self, pose: Pose, gradient: np.ndarray, forces: np.ndarray, chosen: np.ndarray
    ) -> np.ndarray:
        """How the nodal forces change with the pose alone. A complex step differentiates them exactly."""
        steps = _COMPLEX_STEP * np.eye(12)[3:].reshape(9, 1, 2, 6)
        turned = np.cross(steps[..., None, 3:], pose.ends)
        chord = pose.chord + np.diff(steps[..., :3] + turned[..., 0, :], axis=2)[:, :, 0]
        stepped = Pose(chord.reshape(-1, 3), (pose.ends + turned).reshape(-1, 2, 3, 3))
        changes = np.tile(forces, (9, 1))[:, None] @ _gradient(stepped, np.tile(self.trusses[chosen], 9)).imag
        rows = changes.reshape(9, -1, 12).swapaxes(0, 1) / _COMPLEX_STEP.imag
        rows = np.concatenate([-rows[:, 3:6], rows], axis=1)
        bowing = (forces[:, 0] * self._length[chosen])[:, None, None] * self._bowing[chosen]
        return (rows + rows.swapaxes(1, 2)) / 2 + gradient.swapaxes(1, 2) @ bowing @ gradient


def _finite(strain: np.ndarray, power: np.ndarray) -> np.ndarray:
    """(..., 3): the logarithmic strain, and the curvatures for a fibre's first place.

    A beam stretched by s turns over s times the length, and its fibres draw in: together s^`power`.
    """
    return np.concatenate([np.log1p(strain[..., :1]), strain[..., 1:] * (1 + strain[..., :1]) ** power], -1)


def turned_by(quaternions: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """The change of `vectors` (..., 3) in the rotations (..., 4)."""
    twice = 2 * np.cross(quaternions[..., 1:], vectors)
    return quaternions[..., :1] * twice + np.cross(quaternions[..., 1:], twice)


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("...i,...i", a, b)


def _norm(a: np.ndarray) -> np.ndarray:
    """Analytic, unlike NumPy's, as the complex step needs."""
    return np.sqrt(_dot(a, a))


def _sines(pose: Pose) -> np.ndarray:
    """(k, 5): of the slopes along y at both ends, of those along z, and of the twist."""
    along, y, z = (pose.chord / _norm(pose.chord)[:, None])[:, None], pose.ends[:, :, 1], pose.ends[:, :, 2]
    twist = (_dot(z[:, 0], y[:, 1]) - _dot(y[:, 0], z[:, 1])) / 2
    return np.column_stack([-_dot(along, y), -_dot(along, z), twist])


def _gradient(pose: Pose, trusses: np.ndarray | None = None) -> np.ndarray:
    """(k, 6, 12): of the deformations, by the translation and spin of each node."""
    length, sines = _norm(pose.chord)[:, None], _sines(pose)
    along, y, z = pose.chord / length, pose.ends[:, :, 1], pose.ends[:, :, 2]
    by_chord = np.zeros((len(along), 6, 3), along.dtype)
    by_spin = np.zeros((len(along), 6, 2, 3), along.dtype)
    by_chord[:, 0] = along
    for row, (axis, end) in enumerate(((y, 0), (y, 1), (z, 0), (z, 1)), 1):
        by_chord[:, row] = -(axis[:, end] + sines[:, row - 1, None] * along) / length
        by_spin[:, row, end] = np.cross(along, axis[:, end])
    by_spin[:, 5, 0] = (np.cross(z[:, 0], y[:, 1]) - np.cross(y[:, 0], z[:, 1])) / 2
    by_spin[:, 5, 1] = -by_spin[:, 5, 0]
    by_translation = by_chord[:, :, None] * np.array([[-1], [1]])
    by_spin += np.cross(pose.ends[:, None, :, 0], by_translation)
    gradient = np.concatenate([by_translation, by_spin], axis=3).reshape(-1, 6, 12)
    gradient[:, 1:] /= np.sqrt(1 - (sines if trusses is None else sines * ~trusses[:, None]) ** 2)[..., None]
    return gradient

"""All the elements of a model: their forces, stiffness and stresses in a given state."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from icefem.solver.compiled.threads import in_parallel, thread_count
from icefem.solver.elements.element import FORCES, STIFFNESS, STRAINS, evaluate, scratch, spin_nodes
from icefem.solver.elements.plasticity import LAYER_HEIGHTS
from icefem.solver.elements.shapes import element_data
from icefem.solver.model import GAUSS_POINTS, LAYERS, YIELDING, ShellModel, State

if TYPE_CHECKING:
    from scipy.sparse import sparray

_NOTHING = np.zeros((0, 24, 24))
_CHUNK = 32
_ELEMENTS_PER_THREAD = 300


class Elements:
    """`always_layered` integrates through the thickness even where an element has never yielded.

    A tangent is summed from `pieces` of four nodes. Here those are the shells; `JoinedElements` has more.
    """

    def __init__(self, model: ShellModel, always_layered: bool = False) -> None:
        self.model = model
        self.data = element_data(model)
        self.pieces = self.data.corners
        self.count = len(model.mesh.elements)
        self.threads = max(1, min(thread_count(), self.count // _ELEMENTS_PER_THREAD))
        self._always_layered = always_layered
        self._scratch = [scratch(len(model.mesh.nodes)) for _ in range(self.threads)]
        # Dealt out in rotations, as yielding elements cost more and lie together.
        owner = np.arange(self.count) // _CHUNK % self.threads
        self._shares = [np.flatnonzero(owner == thread) for thread in range(self.threads)]

    def rest(self) -> State:
        """The unloaded structure."""
        nodes = len(self.data.nodes)
        zero = np.zeros((nodes, 6))
        return State(zero, np.tile([1.0, 0, 0, 0], (nodes, 1)), *self._history(), zero, zero)

    def _history(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        count, width = self.count, 7 if self.data.is_kinematic.any() else 4
        return np.zeros((count, GAUSS_POINTS, LAYERS, width)), np.zeros(count, np.int8), np.zeros(count)

    def begin_step(self, start: State) -> State:
        """A trial state at `start`, with its own arrays for the plastic history of the step."""
        return State(start.displacement, start.rotation, *self._history(), start.internal, start.force)

    def predicted(self, start: State, step: np.ndarray) -> State:
        """The first trial state of a load step: `start` displaced by `step` (n, 6)."""
        return self.moved(start, self.begin_step(start), step)

    def moved(self, start: State, trial: State, step: np.ndarray) -> State:
        """`trial` displaced by `step` (n, 6), in a load step from `start`. Its arrays are reused."""
        rotation = trial.rotation
        if self.model.large_deflection:
            rotation = np.empty_like(rotation)
            spin_nodes(trial.rotation, step, rotation)
        trial = replace(trial, displacement=trial.displacement + step, rotation=rotation)

        def work(thread: int) -> None:
            self._scratch[thread].nodal.fill(0)
            self._evaluate(start, trial, self._shares[thread], FORCES, thread, _NOTHING)

        in_parallel(work, self.threads)
        internal = sum((work.nodal for work in self._scratch[1:]), self._scratch[0].nodal + 0)
        return replace(trial, internal=internal)

    def stiffness_of(
        self, start: State, trial: State, elements: np.ndarray, thread: int, out: np.ndarray
    ) -> None:
        """Fill `out` with the tangents (24, 24) of `elements`, using one thread's working space."""
        self._evaluate(start, trial, elements, STIFFNESS, thread, out)

    def stiffness(self, start: State, trial: State) -> np.ndarray:
        """(pieces, 24, 24): every piece's tangent at `trial`, in a load step from `start`."""
        self.begin_tangent(start, trial)
        out = np.empty((len(self.pieces), 24, 24))
        ends = np.linspace(0, len(out), self.threads + 1).astype(int)
        in_parallel(
            lambda i: self.piece_stiffness(
                start, trial, np.arange(*ends[i : i + 2]), i, out[ends[i] : ends[i + 1]]
            ),
            self.threads,
        )
        return out

    def begin_tangent(self, start: State, trial: State) -> np.ndarray:
        """Comes before `piece_stiffness`, and marks the pieces that must be renewed whatever their state."""
        return np.zeros(self.count, bool)

    def piece_stiffness(
        self, start: State, trial: State, pieces: np.ndarray, thread: int, out: np.ndarray
    ) -> None:
        self.stiffness_of(start, trial, pieces, thread, out)

    def pieces_at(self, shells: np.ndarray) -> np.ndarray:
        """Pieces that have every node on which these `shells` depend."""
        return shells

    def yielding(self, state: State) -> np.ndarray:
        """Which pieces are."""
        return state.status == YIELDING

    def held(self, fixed: np.ndarray) -> np.ndarray:
        """(n, 6): what a tangent does not solve for, given the supports."""
        return fixed

    def under(self, state: State, force: np.ndarray) -> State:
        """`state` with what its constraints transfer under `force`."""
        return state

    def gathered(self, force: np.ndarray) -> np.ndarray:
        """`force` (n, 6) on the independent degrees of freedom of the last tangent."""
        return force

    def gathered_columns(self, forces: "sparray") -> "sparray":
        """The same for each column of `forces` (6 n, k)."""
        return forces

    def spread(self, displacement: np.ndarray) -> np.ndarray:
        """From the independent degrees of freedom of the last tangent to all."""
        return displacement

    def resistance(self, state: State, step: np.ndarray) -> np.ndarray:
        """(n, 6): the elastic forces from a small `step`, in which few nodes move."""
        corners = self.data.corners
        touched = np.flatnonzero(np.asarray(step.any(axis=1))[corners].any(axis=1))
        matrices = np.empty((len(touched), 24, 24))
        self.stiffness_of(state, self.predicted(state, 0 * step), touched, 0, matrices)
        forces = np.zeros_like(step)
        nodal = matrices @ step[corners[touched]].reshape(-1, 24, 1)
        np.add.at(forces, corners[touched], nodal.reshape(-1, 4, 6))
        return forces

    def beam_stresses(self, state: State) -> np.ndarray:
        """(b, 2): each beam's lowest and highest axial stress."""
        return np.zeros((0, 2))

    def elastic_stiffness(self, elements: np.ndarray) -> np.ndarray:
        """(k, 24, 24): the tangents of `elements` at rest."""
        rest, out = self.rest(), np.empty((len(elements), 24, 24))
        self.stiffness_of(rest, self.begin_step(rest), elements, 0, out)
        return out

    def strains(self, state: State, elements: np.ndarray | None = None) -> np.ndarray:
        """(k, Gauss point, layer, 3): total xx, yy and engineering xy in the own axes of `elements`.

        With large deflections they are logarithmic.
        """
        data, chosen = self.data, np.arange(self.count) if elements is None else elements
        section = np.empty((len(chosen), 6, GAUSS_POINTS))
        self._evaluate(state, state, chosen, STRAINS, 0, section)
        section = section.swapaxes(1, 2)[:, :, None]
        heights = data.thickness[data.shape[chosen], None, None, None] * np.array(LAYER_HEIGHTS)[:, None]
        return section[..., :3] + heights * section[..., 3:]

    def stresses(self, state: State, elements: np.ndarray | None = None) -> np.ndarray:
        """(k, Gauss point, layer, 3): true xx, yy and xy in the own axes of `elements`, by default all."""
        data, chosen = self.data, slice(None) if elements is None else elements
        strain = self.strains(state, elements) - state.plastic[chosen][..., :3]
        moduli = plane_stress_moduli(data.elastic)[data.material[data.shape[chosen]]]
        return (strain.reshape(-1, GAUSS_POINTS * LAYERS, 3) @ moduli).reshape(strain.shape)

    def _evaluate(
        self, start: State, trial: State, elements: np.ndarray, wanted: int, thread: int, out: np.ndarray
    ) -> None:
        evaluate(
            self.data,
            elements,
            trial.displacement,
            trial.rotation,
            start.plastic,
            start.status,
            trial.plastic,
            trial.status,
            trial.utilisation,
            self.model.large_deflection,
            self._always_layered,
            wanted,
            self._scratch[thread],
            out,
        )


def plane_stress_moduli(elastic: np.ndarray) -> np.ndarray:
    """(k, 3, 3), from rows of Young's modulus and Poisson's ratio."""
    return np.array(
        [e / (1 - v * v) * np.array([[1, v, 0], [v, 1, 0], [0, 0, (1 - v) / 2]]) for e, v in elastic]
    )


def von_mises(stress: np.ndarray) -> np.ndarray:
    xx, yy, xy = np.moveaxis(stress, -1, 0)
    return np.sqrt(xx * xx - xx * yy + yy * yy + 3 * xy * xy)

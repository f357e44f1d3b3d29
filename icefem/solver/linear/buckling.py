"""Elastic buckling: the multiples of a load at which the undeformed structure loses its stiffness.

With the elastic stiffness K = L L^T, and the geometric stiffness S of the membrane forces N under the load,

    (K + factor S) mode = 0,    mode . S mode = integral of N_ab (du/dx_a . du/dx_b) over the shells.

Beams and rigid links add their own S. Lanczos iteration finds the largest eigenvalues 1 / factor of
-L^-1 S L^-T. Substructures without any of S stay condensed throughout. The Rayleigh quotient then takes the
factors' single precision out of the result.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from icefem.errors import ConvergenceError
from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.elements.assembly import von_mises
from icefem.solver.elements.joined import JoinedElements
from icefem.solver.elements.membrane import Membranes
from icefem.solver.linear.condensed import PartialSweeps
from icefem.solver.linear.elastic import ElasticModel
from icefem.solver.model import ShellModel, State

_TOLERANCE = 1e-7
_MAX_RESTARTS = 100


@dataclass(frozen=True, eq=False)
class BucklingModes:
    """`factors` (k,) on the load, in rising order; `modes` (k, n, 6), each with a largest translation of 1.

    `displacement` (n, 6) is the linear response to the load itself, and `first_yield` the factor at which
    that response first yields a surface.
    """

    factors: np.ndarray
    modes: np.ndarray
    displacement: np.ndarray
    first_yield: float


def buckling_modes(
    model: ShellModel, force: np.ndarray, count: int = 1, imposed: np.ndarray | None = None
) -> BucklingModes:
    """The `count` lowest modes under the nodal `force` (n, 6), which keeps its direction.

    The `imposed` displacements (n, 6) of the supports are part of the load.
    Planes of symmetry among the boundary conditions hide the modes that are not symmetric.
    """
    try:
        elastic = ElasticModel(model)
        state = elastic.equilibrium(force, imposed)
    except ConvergenceError as error:
        raise ConvergenceError(f"{error}, so it has no buckling load") from None
    strengths = np.array([material.curve[0][1] if material.curve else np.inf for material in model.materials])
    utilisation = von_mises(elastic.elements.stresses(state)).max(axis=(1, 2)) / strengths[model.mesh.part]
    in_beams = np.abs(elastic.elements.beam_stresses(state)).max(axis=1) / strengths[model.beams.material]
    utilisation = np.append(utilisation, in_beams)
    membranes = Membranes(elastic.elements, np.arange(elastic.elements.count))
    factors, modes = lowest_modes(
        elastic, membranes, membranes.stress(state.displacement), count, whole=state
    )
    first_yield = 1 / float(utilisation.max()) if utilisation.any() else np.inf
    return BucklingModes(factors, modes, state.displacement, first_yield)


def lowest_modes(
    elastic: ElasticModel,
    membranes: Membranes,
    stress: np.ndarray,
    count: int = 1,
    tolerance: float = _TOLERANCE,
    max_ratio: float = np.inf,
    whole: State | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Factors up to `max_ratio` times the lowest, and modes, where only the `membranes` are softened.

    Given the `whole` linear state, the beams and links are softened by their forces in it too.
    There are fewer modes, or none, where the rest would need a compressive strain above one.
    """
    shape, elements, others, in_beams = elastic.model.fixed.shape, elastic.elements, None, np.zeros(0)
    if whole is not None and isinstance(elements, JoinedElements):
        others, in_beams = elements.geometric_stiffness(whole), elements.beam_stresses(whole)
    largest = max(np.abs(stress).max(initial=0), np.abs(in_beams).max(initial=0))
    if not (peak := max(compression(stress).max(initial=0), -in_beams.min(initial=0))) > 1e-9 * largest:
        return np.empty(0), np.empty((0, *shape))
    strain = peak / min(material.young for material in elastic.model.materials)
    nodes = np.unique(membranes.corners)
    softening = membranes.geometric_stiffness(stress / -strain)[nodes][:, nodes]
    sweeps = PartialSweeps(elastic.tangent, membranes.chosen if others is None else None)
    force = np.zeros(shape)

    def softened(mode: np.ndarray) -> np.ndarray:
        force[nodes, :3] = softening @ mode[nodes, :3]
        return force if others is None else force - (others @ mode.ravel()).reshape(shape) / strain

    def product(reduced: np.ndarray) -> np.ndarray:
        return sweeps.reduce(softened(sweeps.recover(reduced)))

    with single_blas_thread():
        inverses, vectors = _lanczos(
            LinearOperator((sweeps.size,) * 2, product, dtype=float), count, tolerance
        )
        found = [
            _normalised(sweeps.recover_all(each))
            for each in vectors.T[inverses > max(1, inverses.max() / max_ratio)]
        ]
        modes = np.reshape(found, (-1, *shape))
        energy = np.array([np.vdot(mode, elastic.displaced(mode).internal) for mode in modes])
        work = np.array([np.vdot(mode, softened(mode)) for mode in modes])
    factors = energy / work / strain
    return np.sort(factors), modes[np.argsort(factors)]


def compression(stress: np.ndarray) -> np.ndarray:
    """The most compressive principal stress of (..., 3), positive in compression."""
    xx, yy, xy = np.moveaxis(stress, -1, 0)
    return np.hypot((xx - yy) / 2, xy) - (xx + yy) / 2


def _lanczos(operator: LinearOperator, count: int, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    size = operator.shape[0]
    try:
        return eigsh(
            operator,
            min(count, size - 2),
            which="LA",
            v0=np.random.default_rng(0).standard_normal(size),
            # Convergence is tested only once all these vectors are made.
            ncv=min(size, max(3 * count, 24 if tolerance <= _TOLERANCE else 12)),
            tol=tolerance,
            maxiter=_MAX_RESTARTS,
        )
    except ArpackNoConvergence:
        raise ConvergenceError(f"the search for the {count} lowest buckling modes did not converge") from None


def _normalised(mode: np.ndarray) -> np.ndarray:
    """Of equal peaks, as a symmetric structure has, the first gives the sign, whatever the round-off."""
    translations = mode[:, :3].ravel()
    peak = translations[np.argmax(np.abs(translations) > 0.999 * np.abs(translations).max())]
    return mode * (np.sign(peak) / np.linalg.norm(mode[:, :3], axis=1).max())

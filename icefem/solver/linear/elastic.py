"""A model with elastic steel and small deflections, factorised once for any number of loads."""

from dataclasses import replace

import numpy as np

from icefem.errors import ConvergenceError
from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.elements.choice import elements_of
from icefem.solver.linear.condensed import CondensedTangent
from icefem.solver.model import ShellModel, State

# Of the out-of-balance forces in the energy norm. Each correction gains three digits or more.
_TOLERANCE = 1e-7
_MAX_CORRECTIONS = 8
_MECHANISM = "the structure can move without straining"


class ElasticModel:
    """`tangent.solve` has the single precision of the factors, and `equilibrium` corrects it."""

    def __init__(self, model: ShellModel) -> None:
        self.model = model.linear()
        self.elements = elements_of(self.model)
        self.tangent = CondensedTangent(self.elements, model.fixed, once=True)
        self._rest = self.elements.rest()
        self.tangent.refresh(self._rest, self.elements.begin_step(self._rest))
        if self.tangent.negative_pivots:
            raise ConvergenceError(_MECHANISM)

    def displaced(self, displacement: np.ndarray) -> State:
        """The state with these displacements (n, 6), and its internal forces."""
        return self.elements.predicted(self._rest, displacement)

    def equilibrium(self, force: np.ndarray, imposed: np.ndarray | None = None) -> State:
        """Under the nodal `force` (n, 6), with the supports displaced by `imposed` (n, 6)."""
        tangent = self.tangent
        with single_blas_thread():
            if imposed is None:
                state = self.displaced(tangent.solve(force))
                work = float(np.vdot(force, state.displacement))
            else:
                state = self.displaced(imposed + tangent.solve(force - self.displaced(imposed).internal))
                work = float(np.vdot(state.internal, state.displacement))
            for _ in range(_MAX_CORRECTIONS):
                residual = tangent.reduce(force - state.internal)
                if tangent.work(residual, residual) <= _TOLERANCE**2 * work:
                    return replace(self.elements.under(state, force), force=force)
                state = self.displaced(state.displacement + tangent.recover(residual))
        raise ConvergenceError(_MECHANISM)

"""What the solver is given, and the states it returns."""

from dataclasses import dataclass, field, replace

import numpy as np

from icefem.mesh.beams import Beams
from icefem.mesh.constraints import Constraints
from icefem.mesh.shell import ShellMesh

LAYERS = 5
GAUSS_POINTS = 4
DRILLING = 1e-4
# Hull steel may tear beyond about this plastic strain.
MAX_VALID_STRAIN = 0.2

# What an element's material has been through.
VIRGIN, YIELDED, YIELDING = 0, 1, 2


@dataclass(frozen=True)
class Material:
    """Von Mises steel that hardens: its yield surface grows or, if `kinematic`, moves.

    `curve` holds (plastic strain, stress) from a strain of zero, and is flat past its last point. With large
    deflections those are logarithmic strain and true stress. Without it the material stays elastic.
    """

    young: float
    poisson: float
    curve: tuple[tuple[float, float], ...] = ()
    kinematic: bool = False

    @property
    def hardens(self) -> bool:
        """Whether it does so at strains where results hold."""
        strains, stresses = np.transpose(self.curve or [(0, 0)])
        return bool(np.interp(MAX_VALID_STRAIN, strains, stresses) > stresses[0])

    @property
    def finite_poisson(self) -> float:
        """By which a section shrinks as it stretches. Steel's large strains are plastic, and keep volume."""
        return 0.5 if self.curve else self.poisson


@dataclass(frozen=True, eq=False)
class ShellModel:
    """A mesh with its materials, one for each part, and its boundary conditions.

    `fixed` (n, 6) marks the constrained degrees of freedom. `drilling` is the stiffness against rotation
    about the shell's normal, as a fraction of the shear stiffness; for all elements, or for each.
    Beams may use further materials, after the parts'.
    """

    mesh: ShellMesh
    materials: tuple[Material, ...]
    fixed: np.ndarray
    large_deflection: bool = True
    drilling: float | np.ndarray = DRILLING
    beams: Beams = field(default_factory=Beams)
    constraints: Constraints = field(default_factory=Constraints)

    def linear(self) -> "ShellModel":
        """The same model with elastic steel and small deflections."""
        elastic = tuple(replace(material, curve=()) for material in self.materials)
        return replace(self, materials=elastic, large_deflection=False)


@dataclass(frozen=True, eq=False)
class BeamState:
    """Only the beams that have `yielded` keep their fibres' strains."""

    yielded: np.ndarray = field(default_factory=lambda: np.arange(0))  # (k,) rising
    # (k, station, fibre, 3): the plastic strain, the equivalent one and the back stress
    plastic: np.ndarray = field(default_factory=lambda: np.zeros((0, 0, 0, 3)))
    yielding: np.ndarray = field(default_factory=lambda: np.arange(0))
    utilisation: float = 0.0  # of the others


_ELASTIC_BEAMS = BeamState()


@dataclass(frozen=True, eq=False)
class State:
    """A deformed structure. Nothing changes a state once it has converged, so any can be returned to."""

    displacement: np.ndarray  # (n, 6); the last three sum the spins, which is the rotation while it is small
    rotation: np.ndarray  # (n, 4) unit quaternions, scalar first
    # (m, Gauss point, layer, 4): plastic strains xx, yy, xy and the equivalent one. With kinematic steel in
    # the model three more follow, the back stress's (xx + yy) / 2, (xx - yy) / 2 and xy.
    plastic: np.ndarray
    status: np.ndarray  # (m,) VIRGIN, YIELDED or YIELDING
    utilisation: np.ndarray  # (m,) the largest elastic trial stress over the first yield stress
    internal: np.ndarray  # (n, 6) the nodal forces that the stresses balance
    force: np.ndarray  # (n, 6) the applied nodal forces
    beams: BeamState = _ELASTIC_BEAMS
    transferred: np.ndarray | None = None  # (n, 6) the nodal forces that multi-point constraints balance

    @property
    def resisting(self) -> np.ndarray:
        """(n, 6): the nodal forces that the stresses and the multi-point constraints balance."""
        return self.internal if self.transferred is None else self.internal + self.transferred

    @property
    def is_yielding(self) -> bool:
        return bool((self.status == YIELDING).any() or len(self.beams.yielding))

    @property
    def has_yielded(self) -> bool:
        return bool((self.status != VIRGIN).any() or len(self.beams.yielded))

    @property
    def max_utilisation(self) -> float:
        return max(float(self.utilisation.max(initial=0)), self.beams.utilisation)

    @property
    def reactions(self) -> np.ndarray:
        """(n, 6): the supports' forces on the structure, and elsewhere what is left out of balance."""
        return self.resisting - self.force

    @property
    def max_plastic_strain(self) -> float:
        """The largest equivalent plastic strain."""
        in_shells = self.plastic[self.status != VIRGIN, :, :, 3]
        return float(max(in_shells.max(initial=0), self.beams.plastic[..., 1].max(initial=0)))

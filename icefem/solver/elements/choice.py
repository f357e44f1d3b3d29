"""The kind of assembly that a model needs."""

from icefem.solver.elements.assembly import Elements
from icefem.solver.model import ShellModel


def elements_of(model: ShellModel, always_layered: bool = False) -> Elements:
    if not (len(model.beams) or model.constraints):
        return Elements(model, always_layered)
    # It needs SciPy, whose import a model of shells alone is spared.
    from icefem.solver.elements.joined import JoinedElements

    return JoinedElements(model, always_layered)

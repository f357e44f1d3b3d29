"""`plot`, for every result that has fields."""

from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Viewable:
    """Mixed into a result that has `fields`."""

    def plot(
        self,
        field: str | None = None,
        *,
        state: str | int | None = None,
        scale: float | None = None,
        save: str | PathLike[str] | None = None,
    ) -> "Figure":
        """The deformed structure, coloured by "plastic_strain", "von_mises", "displacement" or "thickness".

        `state` is "peak" or "unloaded", or the number of a run's or deck's step or of a mode. `scale`
        multiplies the displacements. With `save`, the picture is written to that PNG file. Without it, a
        notebook shows the picture, and elsewhere a window opens in which the structure can be turned.
        """
        from icefem.output.view.showing import plot

        return plot(self, field, state, scale, save)

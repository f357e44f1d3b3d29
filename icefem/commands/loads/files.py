"""What the results of `loads` and `limit-thickness` share: their folder, and their figures in a notebook."""

import base64
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, cast

from icefem.commands.loads.plots import return_period_figure
from icefem.output.result import Result
from icefem.output.sheets import Records, write_csv, write_xlsx

if TYPE_CHECKING:
    from icefem.commands.loads.fits import LoadFits
    from icefem.output.picture import Picture


@dataclass(frozen=True, kw_only=True, eq=False)
class PlottedResult(Result):
    folder: Path | None = field(default=None, repr=False, compare=False)

    def return_period_figure(self) -> "Picture":
        """Each class's maxima and its fit, against the return period."""
        return return_period_figure(cast("LoadFits", self))

    def _figures(self) -> dict[str, "Picture"]:
        """The matplotlib figures, by the names of their files. The main one comes first."""
        return {"return-periods": self.return_period_figure()}

    def _repr_html_(self) -> str:
        name, figure = next(iter(self._figures().items()))
        image = f"data:image/png;base64,{base64.b64encode(figure.png()).decode()}"
        return f'{super()._repr_html_()}<img alt="{name}" style="max-height: 500px" src="{image}">'


def write_fits(result: PlottedResult, folder: Path) -> None:
    """Its tables and plots."""
    fields = result.to_dict()
    sheets: dict[str, Records] = {
        key: fields[key] for key in ("gauges", "classes", "trend_loads", "counts") if fields.get(key)
    }
    sheets["warnings"] = [{"warning": warning} for warning in fields["warnings"]]
    write_csv(folder / f"{result.command}.csv", fields["classes"])
    write_xlsx(folder / f"{result.command}.xlsx", sheets)
    for title, figure in result._figures().items():
        figure.savefig(folder / f"{title}.png")

"""Redraws the manual's sketches: `python -m validation.manual.sketches`."""

from validation.manual.sketches import analyses, gauges, loads, structure
from validation.tables import FIGURES

for draw in (*structure.SKETCHES, *loads.SKETCHES, *analyses.SKETCHES, *gauges.SKETCHES):
    draw().save(FIGURES / f"{draw.__name__.replace('_', '-')}.svg", draw.__doc__ or "")

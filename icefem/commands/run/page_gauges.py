"""The section of a run's report on its gauges."""

from icefem.commands.run.readings import MICRO, gauge_table
from icefem.commands.run.result import RunResult
from icefem.output.curve_chart import AXIS_LABELS
from icefem.output.drawings.svg import COLOURS
from icefem.output.html.page import Block, Text, grid
from icefem.output.html.plots import curves
from icefem.output.result import Table


def gauge_blocks(result: RunResult) -> list[Block]:
    gauges, loads = result.gauges, result.curve.load_kn
    places = [
        (
            gauge.name,
            ", ".join(f"{each:.1f}" for each in gauge.at_mm),
            ", ".join(f"{each:.3g}" for each in gauge.direction),
        )
        for gauge in gauges
    ]
    blocks: list[Block] = [
        Text(
            "Each gauge reads the nearest point of the structure, on the nearer face. Its strain is the "
            "total one, and a shear strain the engineering one. gauges.csv has every step."
        ),
        grid(Table("", places, ("gauge", "reads at x, y, z, mm", "direction"))),
        grid(gauge_table(result.curve, gauges)),
    ]
    for first in range(0, len(gauges), len(COLOURS)):
        some = gauges[first : first + len(COLOURS)]
        lines = [(gauge.name, [MICRO * strain for strain in gauge.strain], loads) for gauge in some]
        blocks.append(curves(lines, ("microstrain", AXIS_LABELS[1]), "Load against each gauge's strain."))
    return blocks

"""The rule's load, derived factor by factor, as a report shows it."""

from icefem.commands.direct.problem import Problem
from icefem.commands.direct.result import DirectResult, applied_patches
from icefem.output.html.page import Block, Text, grid
from icefem.output.result import Table


def load_blocks(result: DirectResult, problem: Problem) -> list[Block]:
    rows = [
        (
            f"{each.length_mm:.0f}",
            f"{each.height_mm:.0f}",
            f"{each.pressure_mpa:.3f}",
            f"{each.length_mm * each.height_mm * each.pressure_mpa / 1000:.0f}",
            *(" to ".join(dict.fromkeys(str(round(end)) for end in ends)) for ends in (each.x_mm, each.y_mm)),
        )
        for each in result.patches
    ]
    columns = ("length, mm", "height, mm", "pressure, MPa", "force, kN", "centre's x, mm", "centre's y, mm")
    title = f"The patches, tried in a linear analysis at {result.positions:,} positions"
    return [
        grid(Table(title, rows, columns)),
        *(Text(f"The load applied in the cycles is {text}.") for text in applied_patches(result)),
    ]

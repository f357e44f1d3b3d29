"""The flags of `icefem demo`."""

import icefem
from icefem.commands.flags import JsonOption, OutOption, solve_and_show


def command(out: OutOption = None, as_json: JsonOption = False) -> None:
    """Run MT Uikku's bow, from scantlings to the load that leaves a permanent set of s/12.

    Files go to demo-results.

    Example:
        icefem demo
    """
    solve_and_show(lambda progress: icefem.demo(out=out or "demo-results", progress=progress), as_json)

"""`icefem run`: a side's capacity, or the permanent set that given loads leave."""

from icefem.commands import SHELLS, Command

FILES = (
    "result.json",
    "result.vtu",
    "curve.csv",
    "curve.png",
    "report.html",
    "run-view.png",
    "weakest.png",
    "gauges.csv",
    "steps.pvd",
    "step-[0-9][0-9][0-9][0-9][0-9].vtu",
)
COMMAND = Command("run", SHELLS, function="run", result="RunResult", files=FILES)

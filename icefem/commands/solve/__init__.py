"""`icefem solve`: the static and buckling steps of an Abaqus or CalculiX shell deck."""

from icefem.commands import DECKS, Command

FILES = ("result.json", "result.vtu", "displacements.csv", "solve-view.png")
COMMAND = Command("solve", DECKS, function="solve", result="SolveResult", files=FILES)

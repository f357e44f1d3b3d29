"""`icefem direct`: stringers and web frames under the rule's patch, where it does the most harm."""

from icefem.commands import SHELLS, Command

FILES = (
    "direct.json",
    "direct.vtu",
    "direct-view.png",
    "direct.csv",
    "direct-map.csv",
    "direct-sections.csv",
    "direct-connections.csv",
    "direct-map.png",
    "report.html",
)
COMMAND = Command("direct", SHELLS, function="direct", result="DirectResult", files=FILES)

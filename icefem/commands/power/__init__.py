"""`icefem power`: the engine output that an ice class requires."""

from icefem.commands import CLASS, Command

FILES = ("power.json", "power.csv", "power.xlsx", "report.html")
COMMAND = Command("power", CLASS, function="required_power", result="PowerResult", files=FILES)

"""`icefem check`: a whole ship against its ice class, in one report."""

from icefem.commands import CLASS, Command

FILES = ("check.json", "check.xlsx", "report.html")
COMMAND = Command("check", CLASS, function="check_ship", result="ShipResult", files=FILES)

"""`icefem machinery`: a ship's propeller, shaft line and thruster against its ice class."""

from icefem.commands import CLASS, Command

FILES = ("machinery.json", "machinery.csv", "torque-sweep.csv", "torque-histories.csv", "report.html")
COMMAND = Command("machinery", CLASS, function="machinery", result="MachineryResult", files=FILES)

"""`icefem rules`: the class's ice load, and the scantlings against its requirements."""

from icefem.commands import CLASS, Command

FILES = ("rules.json", "rules.csv", "rules.xlsx", "report.html")
COMMAND = Command("rules", CLASS, function="check_rules", result="RulesResult", files=FILES)

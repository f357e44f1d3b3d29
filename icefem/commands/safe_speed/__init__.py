"""`icefem safe-speed`: the speed at which a collision with ice takes the bow's side to its capacity."""

from icefem.commands import ICE, Command

FILES = ("safe-speed.json", "safe-speed.csv", "safe-speed.png", "report.html")
COMMAND = Command("safe-speed", ICE, function="safe_speed", result="SafeSpeedResult", files=FILES)

"""`icefem frame-loads`: shear gauges on frames calibrated, and the loads in a log of their strains."""

from icefem.commands import ICE, Command

FILES = ("frame-loads.json", "influence.csv", "frame-loads.csv")
COMMAND = Command("frame-loads", ICE, function="frame_loads", result="FrameLoadsResult", files=FILES)

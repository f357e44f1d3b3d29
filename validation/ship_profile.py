"""Redraws the profile in docs/whole-ship.md: `python -m validation.ship_profile`."""

from pathlib import Path

from icefem.case.ship_file import read_whole_ship
from icefem.commands.check.api import check_ship
from icefem.commands.check.profile import Profile
from icefem.examples import example_path

if __name__ == "__main__":
    ship = read_whole_ship(example_path("ship-pc6"))
    target = Path(__file__).parents[1] / "docs" / "figures" / "ship-profile.svg"
    Profile(check_ship(ship), ship).draw().save(target, ship.name)

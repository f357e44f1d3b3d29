import tomllib

import pytest

import icefem
from icefem.case.linked_files import assign
from icefem.examples import example_path


@pytest.fixture(scope="session")
def ship():
    """The keys of an example ship, without its machinery, and with some changed by dotted key."""

    def keys(name, changes=None):
        data = tomllib.loads(example_path(name).read_text(encoding="utf-8"))
        data.pop("machinery", None)
        if name == "ship-pc6":
            del data["areas"][4]  # It has no scantlings.
        for key, value in (changes or {}).items():
            assign(data, key, value, key)
        return data

    return keys


@pytest.fixture(scope="session")
def checked(ship):
    """`result["stem", "thickness"]` is a check of the rest of the ship, or a design value."""

    class Checked:
        def __init__(self, name, changes=None, **options):
            self.result = icefem.check_ship(ship(name, changes) if isinstance(name, str) else name, **options)
            self.rows = {(each.name, each.quantity): each for each in self.result.counted()}
            self.values = {each.name: each.value for each in self.result.design_values}
            self.ends = {each.before: each.x_m for each in self.result.boundaries}
            self.gaps = {each.symbol: each.gaps for each in self.result.regions if each.gaps}

        def __getitem__(self, key):
            return self.rows[key]

        def __contains__(self, key):
            return key in self.rows

    return Checked


@pytest.fixture(scope="session")
def arctic7():
    """The ship of the errata's Arctic spot check: p = 7833 kPa and b = 1.047 m in the bow."""

    def keys(changes=None):
        data = {
            "ship": {
                "ice_class": "Arctic7",
                "displacement_t": 20_000,
                "length_m": 150,
                "breadth_m": 24,
                "waterlines": [{"draught_m": 6}, {"draught_m": 9}],
                "stations": [{"x_m": 15, "waterline_angle_deg": 30, "frame_angle_deg": 40}],
            },
            "steel": "EH36",
            "areas": [
                {
                    "name": "Bow",
                    "region": "A1",
                    "grillage": {
                        "plate_mm": 34,
                        "frames": {"section": "T 400x26/120x26", "spacing_mm": 400},
                        "stringers": {"section": "T 900x30/200x30", "spacing_mm": 2000},
                        "web_frames": {"section": "T 1400x36/400x40", "spacing_mm": 2400},
                    },
                }
            ],
        }
        for key, value in (changes or {}).items():
            assign(data, key, value, key)
        return data

    return keys


@pytest.fixture(scope="session")
def example():
    return example_path

"""One area of a ship file, read as a case."""

import shutil

import pytest
import tomlkit
from hypothesis import given, settings
from hypothesis import strategies as st

import icefem
from icefem.case.study import read_study
from icefem.examples import example_path


@pytest.fixture
def path(tmp_path):
    return shutil.copy(example_path("ship-ia"), tmp_path / "hull #2.toml")


@pytest.mark.parametrize("typed", ["Holds", "holds", " HOLDS ", "2", "ho"])
def test_an_area_by_name_number_or_beginning(path, typed):
    case = icefem.read_case(f"{path}#{typed}", {"grillage.plate_mm": 30})
    assert (case.ship.region, case.grillage.framing, case.grillage.plate_mm) == (
        "midbody",
        "longitudinal",
        30,
    )
    assert (case.source, case.document.revision) == (f"{path}#holds", "A")


@pytest.mark.parametrize("typed", ["", "#", "#deck", "#4", "#0"])
def test_without_one_area_they_are_listed(path, typed):
    with pytest.raises(icefem.InputError, match='The areas are 1 "Bow"; 2 "Holds"; 3 "Stern"'):
        icefem.read_case(f"{path}{typed}")


def test_the_only_area_needs_no_name_and_lies_over_the_ships_tables(path):
    data = tomlkit.parse(path.read_text(encoding="utf-8")).unwrap()
    own = {"steel": "D", "rules": {"web_frames": {"shear_ratio": 0.8}, "confirmed": "rudder"}}
    case = icefem.read_case(data | {"areas": data["areas"][2] | own})
    assert (case.steel.grade, case.rules.web_frames.span_mm, case.rules.web_frames.shear_ratio) == (
        "D",
        6000,
        0.8,
    )
    assert {"welds", "rudder"} <= set(case.rules.confirmed)
    assert not icefem.check_rules(case).warnings  # The ship's stem is not this area's.


def test_a_case_has_no_areas():
    with pytest.raises(icefem.InputError, match=r"has no \[\[areas\]\], so leave out #bow"):
        icefem.read_case(f"{example_path('small-panel')}#bow")


def test_a_study_of_one_area(path):
    path.write_text(
        path.read_text(encoding="utf-8") + '[vary]\n"grillage.plate_mm" = [12, 14]\n', encoding="utf-8"
    )
    assert read_study(f"{path}#stern").base["ship"]["region"] == "stern"


def test_each_area_has_its_own_results_folder(cli, path, tmp_path):
    assert cli("draw", f"{path}#Stern").returncode == 0
    assert (tmp_path / "hull #2-stern-drawings").is_dir()


@settings(max_examples=15)
@given(st.lists(st.text(max_size=6), min_size=2, max_size=3))
def test_the_name_in_a_message_picks_that_area(tmp_path_factory, names):
    data = tomlkit.parse(example_path("ship-ia").read_text(encoding="utf-8")).unwrap()
    data["areas"] = [
        area | {"name": name.replace("\x1b", "")} for area, name in zip(data["areas"], names, strict=False)
    ]
    (file := tmp_path_factory.mktemp("ship") / "ship.toml").write_text(tomlkit.dumps(data), encoding="utf-8")
    for area in icefem.check_ship(file).areas:
        case = icefem.read_case(f"{file}#{area.name}")
        assert case.ship.region == area.region == icefem.read_case(case.source).ship.region


def test_a_sized_area_is_a_case_of_its_own(path, tmp_path):
    sized = icefem.size(f"{path}#stern", out=tmp_path).case
    assert sized.name == "hull #2-stern-sized.toml" and icefem.check_rules(sized).verdict == "pass"

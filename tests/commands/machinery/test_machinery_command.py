"""`icefem machinery` as a user meets it: its examples, its files and its refusals."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import icefem
from icefem.errors import InputError
from icefem.examples import example_path
from tests.checks.machinery.ships import assess, ship, two_masses

LINE = two_masses()
MASSES, SPRINGS = LINE["masses"], LINE["springs"]


def test_the_baltic_example_passes_and_is_stored_whole(tmp_path):
    data = tomllib.loads(example_path("machinery-ia").read_text(encoding="utf-8"))
    data["machinery"]["elastic_couplings"][1]["name"] = data["machinery"]["line"]["springs"][2]["name"] = (
        "=<b>"
    )
    result = icefem.machinery(data, out=tmp_path)
    assert (result.verdict, result.warnings) == ("pass", ())
    assert icefem.read_result(tmp_path) == result
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for words in ("Load cases of a blade", "Weibull shape", "Campbell diagram", "Torque during the milling"):
        assert words in page
    assert "=<b>" not in page and "=&lt;b&gt;" in page
    assert "\n'=<b>,1," in (tmp_path / "torque-histories.csv").read_text(encoding="utf-8-sig")


def test_the_polar_example_from_the_command_line(cli, tmp_path):
    done = cli("machinery", example_path("machinery-pc5"), "--json", "--strict")
    found = json.loads(done.stdout)
    assert (done.returncode, found["verdict"], found["torque_method"]) == (0, "incomplete", "time")
    assert all(check["reason"].startswith("give ") for check in found["checks"] if check["ok"] is None)
    assert (tmp_path / "machinery-pc5-machinery" / "report.html").exists()


def test_a_whole_ship_file_is_read_and_a_mistyped_table_is_not():
    data = ship() | {"steel": {"yield_mpa": 355}, "areas": [{"region": "bow", "grillage": {}}]}
    assert icefem.machinery(data).ice_torque_knm == approx(649.4, rel=1e-3)
    with pytest.raises(InputError, match="did you mean machinery"):
        icefem.machinery({"ship": data["ship"], "machinary": data["machinery"]})


def test_the_manuals_shaft_line_completes_the_example_that_it_names():
    page = (Path(__file__).parents[3] / "docs" / "machinery.md").read_text(encoding="utf-8")
    data = tomllib.loads(example_path("ship-ia").read_text(encoding="utf-8"))
    data["machinery"] |= tomllib.loads("".join(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)))[
        "machinery"
    ]
    result = icefem.machinery(data)
    assert result.torque_method == "time" and result.backward_force_kn and result.failure_load_kn


def test_words_may_be_typed_loosely():
    loose = assess(prime_mover=" Direct Two_Stroke", position="Center", blade__alloy="Bronze", pitch="CP")
    assert loose == assess(prime_mover="direct-two-stroke")


def test_a_key_of_another_class_is_named():
    assert assess(blade__tip_mm=30).warnings == ("Without effect in class IA: machinery.blade.tip_mm.",)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hub_diameter_m": 5.2}, "machinery.hub_diameter_m = 5.2: must be 0.4 to 3.25 m"),
        ({"pitch_m": 19}, "machinery.pitch_m = 19: must be 0.5 to 15 m"),
        ({"speed_rpm": 750}, "machinery.speed_rpm = 750: the blade tips would run at 196 m/s"),
        ({"blades": 1}, "machinery.blades = 1"),
        ({"area_ratio": 60}, "machinery.area_ratio = 60"),
        ({"area_ratio": None}, "machinery.area_ratio is missing"),
        ({"diameter_m": None}, "ship.propellers.diameter_m is missing"),
        ({"inertia_ratio": 1.2}, "machinery.inertia_ratio = 1.2"),
        ({"peak_torque_knm": 150}, "machinery.peak_torque_knm = 150: must be 0.5 to 10 times"),
        ({"drive": "electric"}, 'machinery.prime_mover = "diesel"'),
        ({"ice_class": "IB", "shaft_depth_m": None}, "machinery.shaft_depth_m is missing"),
        ({"ice_class": "IBV"}, "no rules for the machinery"),
        ({"blade__tensile_mpa": 200}, "machinery.blade.tensile_mpa = 200: must be at least yield_mpa"),
        ({"blade__grade": "13Cr 4Ni"}, "is a steel, but alloy is"),
        (
            {"blade__sections": [{"radius_m": 0.6, "chord_m": 1, "thickness_mm": 99}]},
            "sections[1].radius_m = 0.6",
        ),
        (
            {"blade__sections": [{"radius_m": 2.6, "chord_m": 1, "thickness_mm": 99}]},
            "sections[1].radius_m = 2.6",
        ),
        ({"blade__sections": [{"radius_m": 1, "chord_m": 1, "thickness_mm": 0.2}]}, "thickness_mm = 0.2"),
        ({"blade__sections": [{"radius_m": 1, "chord_m": 0.2, "thickness_mm": 220}]}, "less than the chord"),
        ({"shaft": {"diameter_mm": 300, "bore_mm": 300}}, "machinery.shaft.bore_mm = 300"),
        ({"shaft": {"spring": "tail"}}, 'has no spring "tail"'),
        ({"flanges": [{"shaft": "tail"}]}, 'there is no shaft "tail"'),
        ({"line": LINE | {"engines": "motor"}}, 'there is no mass "motor"'),
        ({"line": LINE | {"masses": [*MASSES, MASSES[0]]}}, 'two are called "propeller"'),
        (
            {"line": LINE | {"masses": [*MASSES, {"name": "pump", "inertia_kgm2": 5}]}},
            'nothing joins the mass "pump"',
        ),
        ({"line": LINE | {"springs": [*SPRINGS, SPRINGS[0] | {"name": "twin"}]}}, "close a loop"),
        ({"line": two_masses(stiffness=2e7)}, "springs[1].stiffness_mnm_per_rad = 20000000"),
    ],
)
def test_what_cannot_be_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        assess(**changes)


def _leaves(table, path=()):
    for key, value in table.items() if isinstance(table, dict) else enumerate(table):
        yield from _leaves(value, (*path, key)) if isinstance(value, dict | list) else [(*path, key)]


@given(st.data(), st.sampled_from(["IA", "ID", "PC4", "Arctic6", "Icebreaker5"]))
def test_a_changed_or_missing_key_gives_a_message_or_a_result(data, ice_class):
    file = tomllib.loads(example_path("machinery-ia").read_text(encoding="utf-8"))
    table, file["ship"]["ice_class"] = file["machinery"], ice_class
    del table["line"], table["intermediate_shafts"][0]["spring"], table["fits"][0]["spring"]
    table |= {"inertia_ratio": 0.6, "thruster": {"impact_radius_m": 0.6, "area_m2": 12}}
    table["shaft"]["response_amplitude_knm"] = 500
    for *above, key in data.draw(st.sets(st.sampled_from(list(_leaves(table))), max_size=6)):
        holder = table
        for step in above:
            holder = holder[step]
        if (factor := data.draw(st.sampled_from([None, None, 0, 0.1, 0.5, 2, 8]))) is None or isinstance(
            holder[key], str
        ):
            del holder[key]
        else:
            holder[key] *= factor
    try:
        result = icefem.machinery(file)
    except InputError as error:
        assert "machinery" in str(error)
    else:
        assert all(check.reason for check in result.checks if check.ok is None)
        assert result.verdict != "pass" and json.loads(result.to_json())["checks"]

"""`safe-speed` on the shell model. `run` under the returned patch is the reference."""

import json
import math

import pytest

import icefem
from icefem import ConvergenceError, InputError
from icefem.case.imported_case import read_side
from icefem.examples import example_path
from icefem.ice.collision import KNOT_M_PER_S

SHOULDER = {"x_m": 24, "half_breadth_m": 9, "waterline_angle_deg": 20, "normal_frame_angle_deg": 20}
ONE = {"ship.stations": [SHOULDER]}


@pytest.fixture(scope="module")
def result(bow, tmp_path_factory):
    case = bow({"name": "<b>$x^$", "ice.floe_m": [50, 5000], "document.project": "Hull 512"})
    return icefem.safe_speed(case, speed_knots=5, out=tmp_path_factory.mktemp("speed"))


def under(case, contact, **load):
    patch = {"length_mm": contact.length_mm, "height_mm": contact.height_mm}
    return icefem.run(read_side(case, {"load": patch | load}))


def test_a_run_at_each_station_meets_its_capacity(bow, result):
    assert result.runs <= 10
    for capacity in (station.capacity for station in result.stations):
        assert under(bow(), capacity).capacity_kn == pytest.approx(capacity.frame_load_kn, rel=0.03)


def test_a_run_at_the_yield_speed_just_yields(bow):
    """On a finer mesh than the others, as first yield jumps with the lines of a coarse one."""
    case = bow(ONE | {"model.mesh_mm": 100})
    first = icefem.safe_speed(case).stations[0].first_yield
    assert under(case, first, cycles_kn=[10]).first_yield_kn == pytest.approx(first.frame_load_kn, rel=0.03)


def test_the_returned_force_leaves_the_allowable_set(bow, result):
    point = result.points[-1]
    low, high = (
        under(bow(), point, cycles_kn=[share * point.frame_load_kn]).cycles[0] for share in (0.97, 1.03)
    )
    assert low.permanent_set_mm < 400 / 12 < high.permanent_set_mm
    assert low.total_force_kn == pytest.approx(0.97 * point.force_kn)


def test_the_speeds_energy_is_spent_at_the_returned_force(result):
    """Daley's closed form for a wedge, written out."""
    limited = [point for point in result.points if point.speed_knots]
    assert {point.floe_m for point in limited} == {50, 5000}
    for point in limited:
        (station,) = (each for each in result.stations if each.x_m == point.station_x_m)
        alpha, beta = map(math.radians, (station.waterline_angle_deg, station.normal_frame_angle_deg))
        shape = (math.tan(math.radians(75)) / math.sin(beta) / math.cos(beta) ** 2) ** 0.9
        normal = point.speed_knots * KNOT_M_PER_S * math.sin(alpha) * math.cos(beta)
        energy = point.effective_mass_t / 1000 * normal**2 / 2
        assert point.force_kn == pytest.approx(
            1000 * (2 * shape) ** (1 / 2.8) * (2.8 * energy) ** (1.8 / 2.8)
        )
        assert point.yield_speed_knots < point.speed_knots


def test_thin_ice_breaks_first(result):
    thin = result.points[0]
    assert (thin.thickness_m, thin.speed_knots) == (0.5, None)
    assert thin.force_kn == pytest.approx(1200 * 0.7 * 0.5**2 / math.sin(math.radians(20)))
    assert [each.speed_knots is None for each in result.points] == [
        each.thickness_m < result.breaking_thickness_m for each in result.points
    ]
    assert result.limit_thickness_m == result.breaking_thickness_m < result.limits[0].limit_thickness_m


def test_files_and_report(result):
    stored = icefem.read_result(result.folder)
    assert (stored.to_dict(), str(stored)) == (result.to_dict(), str(result))
    labels = stored.speed_figure().axes[0].get_legend_handles_labels()[1]
    assert {"POLARIS IA, normal", "capacity, floe of 50 m", "first yield, floe of 5000 m"} <= set(labels)
    page = (result.folder / "report.html").read_text(encoding="utf-8")
    for words in ("&lt;b&gt;$x^$", "Hull 512", "own default", "speed and ridges", "not an ice certificate"):
        assert words in page
    assert result.uikku.is_thinner and "MT Uikku" in result.warnings[0] and "By MT Uikku" in page


def test_a_stronger_side_is_faster(bow):
    changes = [{}, {"grillage.plate_mm": 20}, {"grillage.plate_mm": 20, "steel.grade": "AH36"}]
    first, second, third = (icefem.safe_speed(bow(ONE | each)).points[-1].speed_knots for each in changes)
    assert first < second < third


@pytest.mark.parametrize("ice_class", ["None", None])
def test_a_hull_without_a_class(bow, ice_class):
    """A Baltic side is taken as built, so its class changes nothing."""
    case = bow(ONE | {"ship.ice_class": ice_class, "ship.engine_output_kw": None})
    found = icefem.safe_speed(case)
    assert found.points[-1].speed_knots == pytest.approx(
        icefem.safe_speed(bow(ONE)).points[-1].speed_knots, rel=0.01
    )
    assert (found.ice_class, found.polaris.alone_m) == ("no ice class", 0.15)
    for command in (icefem.check_rules, icefem.required_power, icefem.direct, icefem.size):
        with pytest.raises(InputError, match=r"ship.ice_class .*; this needs the rules of an ice class"):
            command(case)


@pytest.mark.parametrize("ice_class", ["IBV", "PC7", "Arctic4"])
def test_every_family_of_classes(bow, ice_class):
    region = "C1" if ice_class == "Arctic4" else "bow"
    case = bow(ONE | {"ship.ice_class": ice_class, "ship.region": region})
    found = icefem.safe_speed(case)
    point = found.points[-1]
    assert under(case, point).capacity_kn == pytest.approx(point.frame_load_kn, rel=0.03)
    assert (
        (found.polaris is None)
        == any("--ice-class" in each for each in found.warnings)
        == (ice_class != "PC7")
    )


def test_given_values_replace_the_estimates(bow):
    """Held in all but surge, the ship has the mass M / l² along the normal."""
    stiff = {f"{axis}_radius_m": 250 for axis in ("roll", "pitch", "yaw")} | {"lcg_m": 24, "kg_m": 7}
    added = {f"{axis}_added_mass": 20 for axis in ("sway", "heave", "roll", "pitch", "yaw")}
    ice = {
        "ice.crushing_mpa": 2,
        "ice.flexural_mpa": 0.3,
        "ship.inertia": stiff | added | {"surge_added_mass": 0},
    }
    found = icefem.safe_speed(bow(ONE | ice), speed_knots=0.5)
    forward = math.sin(math.radians(20)) * math.cos(math.radians(20))
    assert found.stations[0].mass_reduction == pytest.approx(forward**2 + (1 - forward**2) / 21, rel=1e-3)
    assert [each for each in found.unconfirmed if "default" in each or "Popov" in each] == []
    assert found.limit_thickness_m is None and "no limit" in str(found)


def test_a_patch_that_outgrows_the_model_is_cut_with_a_warning(bow):
    found = icefem.safe_speed(bow(ONE | {"grillage.bays": [1, 1], "ice.crushing_mpa": 0.6}))
    assert found.stations[0].capacity.length_mm > found.patch_runs[-1].length_mm == 2400
    assert any("larger than the 2400 by 1800 mm" in each for each in found.warnings)


def test_a_run_that_stops_short_gives_no_speed(bow, monkeypatch):
    def stalled(case, progress):
        raise ConvergenceError(f"{case.source}: no equilibrium")

    monkeypatch.setattr("icefem.commands.safe_speed.side.run", stalled)
    with pytest.raises(
        ConvergenceError, match=r"safe-speed.toml: under the case's own patch, no equilibrium"
    ):
        icefem.safe_speed(bow())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ship": None}, "ship.stations is missing"),
        ({"ship.stations": None}, "ship.stations is missing"),
        ({"ship.depth_m": None, "ship.breadth_m": None}, "ship.breadth_m, ship.depth_m are missing"),
        ({"ship.depth_m": 6}, "ship.draught_m = 7: must be less than depth_m"),
        ({"ship.block_coefficient": 70}, "ship.block_coefficient = 70: must be a number from 0.3 to 1"),
        (
            {"ship.block_coefficient": 0.9},
            "ship.block_coefficient = 0.9: must not exceed waterplane_coefficient",
        ),
        ({"ship.midship_coefficient": 0.6}, "must not exceed midship_coefficient"),
        ({"ship.displacement_t": 30000}, "ship.displacement_t = 30000: must not exceed the 17220 t"),
        ({"ship.stations[2].half_breadth_m": 12}, r"ship.stations\[2\].half_breadth_m: is 12"),
        ({"ship.stations[2].half_breadth_m": None}, r"ship.stations\[2\].half_breadth_m is missing"),
        ({"ship.stations[3].x_m": 100}, r"ship.stations\[3\].x_m = 100: is measured from the stem"),
        ({"ship.stations[4].normal_frame_angle_deg": 0}, "normal_frame_angle_deg = 0: the side is vertical"),
        ({"ship.inertia.lcg_m": 130}, "ship.inertia.lcg_m = 130"),
        ({"ice.crushing_mpa": 2000}, "ice.crushing_mpa = 2000: must be a number from"),
        ({"ice.thickness_m": [50, 100]}, r"ice.thickness_m\[1\] = 50"),
        ({"ice.type": "glacial"}, "ice.type"),
    ],
)
def test_refusal(bow, changes, message):
    with pytest.raises(InputError, match=f"safe-speed.toml: .*{message}"):
        icefem.safe_speed(bow(changes))


def test_command_line(cli, tmp_path):
    text = example_path("safe-speed").read_text(encoding="utf-8").replace("mesh_mm = 66", "mesh_mm = 200")
    (tmp_path / "bow.toml").write_text(text.replace('"first-year"', '"Multi year"'), encoding="utf-8")
    printed = json.loads(cli("safe-speed", "bow.toml", "--speed-knots", 8, "--json").stdout)
    assert (printed["crushing_mpa"], printed["limit_thickness_m"]) == (4, printed["breaking_thickness_m"])
    assert (tmp_path / "bow-safe-speed" / "safe-speed.png").read_bytes().startswith(b"\x89PNG")
    refused = cli("safe-speed", "bow.toml", "--speed-knots", -3)
    assert (refused.returncode, "--speed-knots -3.0: must be" in refused.stderr) == (2, True)

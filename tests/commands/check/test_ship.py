import json
import re
from html.parser import HTMLParser

import openpyxl
import pytest
import tomlkit
from pytest import approx

import icefem
from icefem.case.ice_class import FAMILIES
from icefem.commands.check import analyses
from icefem.rules.confirmation import ITEMS
from icefem.rules.formula import evaluate

NAMES = ["<script>alert(1)</script>", "=SUM(A1:A9)"]
PANEL = {"plate_mm": 13, "bays": [3, 2], "frames": {"section": "T 200x10/70x12", "spacing_mm": 400}}
PANEL |= {name: {"section": "T 450x14/120x16", "spacing_mm": 1200} for name in ("stringers", "web_frames")}
SMALL = {"ship": {"ice_class": "PC7", "displacement_t": 6000}, "steel": "DH36", "model": {"mesh_mm": 200}}
SMALL |= {"direct": {"mesh_mm": 200}, "areas": [{"region": "Si", "grillage": PANEL}]}


def saved(folder, data):
    (path := folder / "ship.toml").write_text(tomlkit.dumps(data), encoding="utf-8")
    return path


@pytest.mark.parametrize("name", ["ship-ia", "ship-pc6"])
def test_an_areas_checks_are_those_of_rules_on_the_same_side(ship, name, tmp_path):
    data = ship(name)
    result, path = icefem.check_ship(data), saved(tmp_path, data)
    for area, keys in zip(result.areas, data["areas"], strict=True):
        case = {"ship": data["ship"] | {"region": area.region_symbol}, "steel": data["steel"]}
        case |= {"grillage": keys["grillage"], "rules": data["rules"] | keys.get("rules", {})}
        for alone in (icefem.check_rules(case), icefem.check_rules(f"{path}#{area.name}")):
            assert area.checks and area.checks == alone.checks
            assert (area.region, area.design_pressure_mpa) == (alone.region, alone.design_pressure_mpa)


def test_the_command(cli, example, tmp_path):
    done = cli("check", example("ship-ia"), "--json", "--strict", "--class", "IB,1A Super", "--at", "30,5.5")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["places"][0]["region"]) == (0, "incomplete", "bow")
    assert [each["ice_class"] for each in result["classes"]] == ["IB", "IA Super"]
    assert any(each["name"].startswith("blade") and each["ok"] for each in result["ship_checks"])
    assert icefem.read_result(tmp_path / "ship-ia-check").to_dict() == result
    assert "Bow" in (tmp_path / "ship-ia-check/report.html").read_text(encoding="utf-8")


def test_nothing_passes_that_was_not_checked(checked):
    every = {"rules.confirmed": [item.key for item in ITEMS]}
    found = checked("ship-ia", every)
    assert [name for name, check in found.rows.items() if not check.ok] == [("machinery", "propulsion")]
    assert found.result.verdict == "incomplete"
    assert checked("ship-ia")["checklist", "confirmed_items"].ok is None
    assert checked("ship-ia", every | {"areas[1].grillage.plate_mm": 19}).result.verdict == "fail"


def test_a_lake_vanern_ship_passes_once_its_items_are_confirmed(example):
    data = tomlkit.parse(example("power-vanern").read_text(encoding="utf-8")).unwrap()
    data["ship"] |= {"engine_output_kw": 2000, "displacement_t": 4000, "forward_draught_m": 3}
    data["ship"]["waterlines"] = data["ship"]["waterlines"][:1] * 2
    result = icefem.check_ship(data)
    assert result.verdict == "incomplete"
    data["rules"] = {"confirmed": [item.key for item in result.checklist]}
    assert icefem.check_ship(data).verdict == "pass"


def test_the_checklist_follows_the_class_and_notation(checked):
    def keys(name, changes=None):
        found = [item.key for item in checked(name, changes).result.checklist]
        assert len(found) == len(set(found))
        return set(found)

    assert keys("ship-ia", {"rules.rule_set": "kr"}) - keys("ship-ia") >= {"towing", "bilge-keels"}
    assert "steering-gear" in keys("ship-ia", {"ship.ice_class": "IC"})  # FSICR 5; not so KR Ch 1 401.4
    assert "steering-gear" not in keys("ship-ia", {"ship.ice_class": "IC", "rules.rule_set": "kr"})
    mild, moderate, severe = (
        keys("ship-pc6", {"winterization.notation": each}) for each in ("E3", "E2", "E1")
    )
    assert mild < moderate < severe


@pytest.mark.parametrize("ice_class", FAMILIES)
def test_a_ship_of_any_class_with_no_more_than_that_gets_a_report(ice_class, tmp_path):
    result = icefem.check_ship({"ship": {"ice_class": ice_class}}, out=tmp_path)
    assert result.verdict == "incomplete" and all(
        each.ok is not None or each.reason for each in result.ship_checks
    )


def test_an_area_without_scantlings_gets_what_a_side_would_need(checked):
    built = checked("ship-ia").result.areas[2]
    bare = checked("ship-ia", {"areas[3].grillage": None}).result.areas[2]
    assert bare.design_pressure_mpa == built.design_pressure_mpa and "400 mm apart" in bare.warnings[0]
    assert bare.verdict == "incomplete" and all(each.actual is None for each in bare.checks)
    wanted = {(each.member, each.quantity): each.required for each in built.checks}
    for check in (each for each in bare.checks if each.member != "web_frames"):
        assert check.required == wanted[check.member, check.quantity]
    assert set(bare.suggested) == {"plate", "frames", "stringers", "web_frames"}


def test_another_class(checked, ship):
    weaker, stronger = checked("ship-ia", classes="IB, IAS").result.classes
    assert weaker.added_steel_t == 0 and not any(area.failing for area in weaker.areas)
    holds, super_ia = stronger.areas[1], {"ship.ice_class": "IAS"}
    alone = icefem.check_ship(ship("ship-ia", super_ia)).areas[1]
    assert holds.failing == tuple(each for each in alone.checks if each.ok is False) != ()
    sizes = {"plate_mm": float(holds.scantlings["plate"][:-3]), "frames.section": holds.scantlings["frames"]}
    heavier = ship("ship-ia", super_ia | {f"areas[2].grillage.{key}": size for key, size in sizes.items()})
    assert icefem.check_ship(heavier).areas[1].verdict == "pass"
    # Both sides, 66.6 m long, from 1.2 m under the lower waterline to 0.6 m over the upper.
    assert holds.added_steel_t == approx(holds.added_kg_per_m2 * 2 * 66.6 * 4.3 / 1000)
    assert holds.added_kg_per_m2 > 7.85 * (sizes["plate_mm"] - 18)
    assert ("rudder", "design_speed") in {(each.name, each.quantity) for each in stronger.failing}


def test_a_class_that_needs_more_input_is_not_passed(checked):
    polar = checked("ship-ia", {"ship.stations": None, "areas[3]": None, "areas[2]": None}, classes="PC7")
    bow = polar.result.classes[0].areas[0]
    assert polar.result.classes[0].verdict == "incomplete" and "ship.stations" in bow.note
    assert bow.added_steel_t is None


def test_each_ship_checks_formula_gives_its_value(checked, arctic7):
    for found in (checked("ship-ia"), checked("ship-pc6"), checked(arctic7())):
        worked = [each for each in found.result.ship_checks if "=" in each.formula]
        assert worked and [evaluate(each.formula, each.terms) for each in worked] == approx(
            [each.required for each in worked]
        )


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text(ship, name, tmp_path):
    keys = ("name", "document.project", "areas[1].name", "tanks[1].name", "materials[1].name")
    path = saved(tmp_path, ship("ship-pc6", dict.fromkeys(keys, name)))
    icefem.check_ship(path, out=tmp_path / "check")
    icefem.check_rules(f"{path}#{name}", out=tmp_path / "rules")
    icefem.required_power(ship("ship-ia", {"name": name}), out=tmp_path / "power")
    for command in ("check", "rules", "power"):
        parser, tags, texts = HTMLParser(), [], []
        parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append  # noqa: B023
        parser.feed((tmp_path / command / "report.html").read_text(encoding="utf-8"))
        assert tags.count("script") == 1 and any(text.startswith(name) for text in texts)
        book = openpyxl.load_workbook(tmp_path / command / f"{command}.xlsx")
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        assert any(str(cell.value).startswith(name) for cell in cells)
        assert not any(cell.data_type == "f" for cell in cells)


def test_analyses_settle_a_polar_area_and_are_not_repeated(tmp_path, monkeypatch):
    assert icefem.check_ship(SMALL).areas[0].verdict == "incomplete"
    result = icefem.check_ship(SMALL, fe=True, workers=1, out=tmp_path)
    area, alone = result.areas[0], icefem.read_case(SMALL)
    assert area.verdict == "pass" and area.checks == icefem.check_rules(alone).checks
    assert area.direct_utilisation == approx(icefem.direct(alone).governing.utilisation, rel=1e-6)
    assert area.capacity_kn > area.design_load_kn
    monkeypatch.setattr(analyses, "_run", None)
    renamed = SMALL | {"name": "other", "rules": {"confirmed": "welds"}}
    assert icefem.check_ship(renamed, fe=True, out=tmp_path).areas[0].capacity_kn == area.capacity_kn


def test_an_analysis_that_failed_settles_nothing(monkeypatch):
    def refused(jobs, *_):
        return [(name, {"result": None, "reason": "no room", "final": False}) for name in jobs]

    monkeypatch.setattr(analyses, "_run", refused)
    area = icefem.check_ship(SMALL, fe=True).areas[0]
    assert area.verdict == "incomplete" and [each.reason for each in area.analysis_checks] == ["no room"] * 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ship.region": "bow"}, 'ship.region = "bow": belongs to each of [[areas]]'),
        ({"areas[3].region": "Mi"}, 'areas[3].region: "Mi" must be bow, midbody or stern'),
        ({"areas[3].region": None}, "areas[3].region is missing; give x_m, or"),
        ({"areas[1].x_m": [44, 0]}, "the forward end first"),
        ({"areas[1].x_m": [0, 400]}, "areas[1].x_m: ends far abaft"),
        ({"areas[2].grillage.plate_mm": 0.018}, "case#holds: grillage.plate_mm = 0.018: must be"),
        ({"areas[2].grillage.frames.section": None}, "case#holds: grillage.frames.section is missing"),
        ({"areas[2].grilage": {}}, "did you mean grillage?"),
        ({"grillage": {}}, "write it as [areas.grillage]"),
        ({"rules.confirmed": ["weld"]}, 'did you mean "welds"?'),
        ({"winterization.notation": "H"}, "give H its temperature"),
        ({"winterization.notation": "E4(-30)"}, "must be one or more of H(t)"),
        ({"hull.stern_start_m": 141}, "hull.stern_start_m = 141: must not exceed ship.length_m"),
    ],
)
def test_bad_input(ship, changes, message):
    with pytest.raises(icefem.InputError, match=re.escape(message)):
        icefem.check_ship(ship("ship-ia", changes))


@pytest.mark.parametrize(
    "typed", ["winterisation h (−32 °C), s(b)", "H(-31.5) S(B)", "Winterization H(-32); Winterization S(B)"]
)
def test_a_notation_as_typed(checked, typed):
    found = checked("ship-pc6", {"winterization": {"notation": typed}})
    assert found["Bow: plate", "winter_steel_grade"].terms["temperature"] == -32
    assert "winterization icing, mass" in found.values

"""Named steel curves, and kinematic hardening from a case or a deck to the stresses."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import icefem
from icefem.case.steel import Steel
from icefem.formats.reading import read_mesh
from icefem.side.building import build_any_model
from icefem.side.imported.steel import all_of
from icefem.side.material import material
from tests.formats.plates import SIDE

NAMED = {"steel": {"curve": "DNV-RP-C208 S355"}}


def first_stresses(changes):
    shell = build_any_model(icefem.read_case(SIDE | NAMED, changes)).shell
    return {name: each.curve[0][1] for name, each in zip(shell.mesh.part_names, shell.materials, strict=True)}


@given(st.floats(0.015, 2))
def test_the_curve_of_s355_is_dnvs_power_law(strain):
    """DNV-RP-C208, 4.6.6, for plate up to 16 mm."""
    curve = material(Steel(curve="DNV-RP-C208 S355"), 16).curve
    assert curve[:3] == ((0, 320), (0.004, 357), (0.015, 363.3))
    law = 740 * (strain - 0.015 + (363.3 / 740) ** (1 / 0.166)) ** 0.166
    assert np.interp(strain, *np.transpose(curve)) == approx(law, rel=1e-3)


@pytest.mark.parametrize(
    ("grade", "nominal"),
    [
        ("S235", (235, 225, 215)),
        ("S275", (275, 265, 255)),
        ("S355", (355, 345, 335)),
        ("S420", (420, 400, 390)),
        ("S460", (460, 440, 415)),
    ],
)
def test_each_curve_starts_from_the_nominal_yield_stress(grade, nominal):
    """A check on the transcription: proportionality ends at 0.9 f, and the nominal stress at yield is f."""
    for thickness, stress in zip((16, 40, 63), nominal, strict=True):
        start, first, second = material(Steel(grade=grade, curve="DNV-RP-C208"), thickness).curve[:3]
        assert start[1] == approx(0.9 * stress, rel=3e-3)
        assert first[1] == approx(stress * (1 + first[0] + stress / 210_000), abs=0.1)
        assert first[1] < second[1] < 1.04 * first[1]


@pytest.mark.parametrize(
    "steel",
    [
        {"curve": "dnvgl-rp-c208, s355"},
        {"curve": "DNV RP C208", "grade": "S355J2+N"},
        {"curve": "C208 S355", "grade": "DH36"},
    ],
)
def test_a_name_as_people_type_it(steel):
    assert material(Steel(**steel), 10) == material(Steel(**NAMED["steel"]), 10)
    assert Steel(**steel).yield_stress == 355
    assert Steel(**Steel(**steel).model_dump()) == Steel(**steel)


@pytest.mark.parametrize("tangent", [0, 206, 2000])
def test_the_tangent_modulus_holds_wherever_results_do(tangent):
    strain, stress = np.transpose(material(Steel(yield_mpa=355, tangent_mpa=tangent), 10).curve)
    reached = np.interp(0.2, strain, stress)
    assert (reached - 355) / (0.2 + (reached - 355) / 206_000) == approx(tangent)
    assert np.diff(stress)[-1] / np.diff(strain)[-1] >= 355 - 1e-9


def test_with_small_deflections_perfectly_plastic_steel_is_flat_for_good():
    assert material(Steel(yield_mpa=355), 10, large_deflection=False).curve == ((0, 355),)


def test_each_part_takes_the_curve_of_its_thickness_as_built():
    found = first_stresses({"grillage.plate_mm": 17, "grillage.corrosion_mm": 2})
    assert (found["plate"], found["frames"]) == (311, 320)


def test_an_imported_mesh_takes_the_curve_of_each_thickness(tmp_path):
    case = icefem.read_case(SIDE, {"grillage.plate_mm": 17})
    mesh = all_of(Steel(**NAMED["steel"]), read_mesh(icefem.export(case, tmp_path / "side.inp").path))
    first = np.array([each.curve[0][1] for each in mesh.materials])[mesh.material]
    assert (first == np.where(mesh.thickness > 16, 311, 320)).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"steel.curve": "DNV-RP-C208 S690"}, r'steel.curve = "DNV-RP-C208 S690": must be .*S460'),
        ({"steel.curve": "DNV-RP-C208", "steel.grade": "AH36"}, "needs a grade from S235"),
        ({"steel.tangent_mpa": 1000}, "either this or curve"),
        ({"steel.curve": "DNV-RP-C208 S460", "grillage.plate_mm": 70}, "70 mm thick.*end at 63 mm"),
        ({"steel.hardening": "mixed"}, "steel.hardening .*isotropic.*kinematic"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(icefem.InputError, match=message):
        first_stresses(changes)


@pytest.mark.parametrize("suffix", [".inp", ".bdf"])
@pytest.mark.parametrize("hardening", ["isotropic", "Kinematic"])
def test_a_deck_keeps_the_kind_of_hardening(tmp_path, suffix, hardening):
    case = icefem.read_case(SIDE, {"steel.tangent_mpa": 2000, "steel.hardening": hardening})
    steels = read_mesh(icefem.export(case, tmp_path / f"side{suffix}").path).materials
    assert {each.kinematic for each in steels} == {hardening == "Kinematic"}

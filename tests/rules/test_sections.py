import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from icefem.case.side.section import Section
from icefem.rules import hull_angles
from icefem.rules.polar.sections import NetSection
from icefem.structure.section_properties import section_properties

tees = st.builds(
    Section, st.just("T"), st.integers(80, 900), st.integers(6, 30), st.integers(40, 400), st.integers(6, 40)
)
plates = st.tuples(st.integers(6, 50), st.integers(100, 1500))


def test_a_rectangle_has_its_textbook_moduli():
    found = section_properties(Section.parse("FB 180x20"), 20, 20)
    assert found.elastic_modulus_mm3 == approx(20 * 200**2 / 6)
    assert found.plastic_modulus_mm3 == approx(20 * 200**2 / 4)
    assert found.shear_area_mm2 == 3600


@given(tees, plates)
def test_properties_agree_with_integration_in_thin_slices(tee, plate):
    heights = (plate[0], tee.web_height, tee.flange_thickness)
    areas = np.repeat((plate[1], tee.web_thickness, tee.flange_width), np.multiply(heights, 20)) / 20
    z = (np.arange(len(areas)) + 0.5) / 20
    centroid, axis = np.average(z, weights=areas), z[np.searchsorted(areas.cumsum(), areas.sum() / 2)]
    elastic = areas @ (z - centroid) ** 2 / max(centroid, sum(heights) - centroid)
    found = section_properties(tee, *plate)
    assert found.elastic_modulus_mm3 == approx(elastic, rel=1e-4)
    assert found.plastic_modulus_mm3 == approx(areas @ abs(z - axis), rel=1e-4)


@given(tees, plates)
def test_the_polar_modulus_is_exact_for_an_axis_in_the_web_and_else_safe(tee, plate):
    net = NetSection(tee, 0.0, *plate)
    exact = section_properties(tee, *plate).plastic_modulus_mm3 / 1000
    assert net.plastic_modulus_cm3() <= exact * (1 + 1e-12)
    assert net.plate_holds_axis or net.plastic_modulus_cm3() == approx(exact)


def test_the_polar_modulus_against_an_independent_calculation():
    tee = Section.parse("T 250x12/100x15")
    assert section_properties(tee, 25, 400).plastic_modulus_mm3 / 1000 == approx(867, abs=0.5)
    assert NetSection(tee, 0, 25, 400).plastic_modulus_cm3() == approx(818, abs=0.51)


def test_equivalent_angles_match_the_catalogue_of_bulb_flats(shared):
    # The angle is an approximation, known to be up to 2.1 % low in area and 3.8 % off in inertia.
    with (shared / "data" / "hp_bulb_flats.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        found = section_properties(Section.parse(f"HP {row['height_mm']}x{row['web_mm']}"), 0, 0)
        assert found.area_mm2 / 100 == approx(float(row["area_cm2"]), rel=0.025)
        assert found.inertia_mm4 / 1e4 == approx(float(row["inertia_cm4"]), rel=0.04)


@pytest.mark.parametrize(("alpha", "gamma"), [(30, 25), (10, 70), (60, 15)])
def test_hull_angles_follow_from_the_shells_normal(alpha, gamma):
    a, g = np.radians([alpha, gamma])
    normal = np.cross((np.cos(a), np.sin(a), 0), (np.cos(g), 0, -np.sin(g)))  # waterline x buttock
    beta = hull_angles.frame_angle_from_buttock(alpha, gamma)
    assert beta == approx(np.degrees(np.arctan(abs(normal[2] / normal[1]))))
    dip = np.degrees(np.arcsin(abs(normal[2]) / np.linalg.norm(normal)))
    assert hull_angles.normal_frame_angle(alpha, beta) == approx(dip)
    assert hull_angles.frame_angle_from_normal(alpha, dip) == approx(beta)

"""What a Nastran model has besides plain shells. The card layouts are those of the Quick Reference Guide."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from icefem import InputError
from icefem.formats.reading import read_mesh

PLATE = """BEGIN BULK
GRID,1,,0.,0.,0.
GRID,2,,400.,0.,0.
GRID,3,,400.,300.,0.
GRID,4,,0.,300.,0.
CQUAD4,1,1,1,2,3,4
PSHELL,1,1,10.,1
MAT1,1,206000.,,.3
"""
# Its x is the basic y, and its y the basic -x.
TURNED = "CORD2R,5,,10.,0.,0.,10.,0.,1.\n,10.,1.,0.\n"
EVERYTHING = f"""{PLATE}{TURNED}CORD1C,6,1,4,2
GRID,5,6,100.,30.,50.,6
GRID,6,5,7.,8.,9.,5,13
PBEAML,2,1,,T
,60.,200.,12.,10.
CBEAM,2,2,1,2,0.,0.,1.,GOO
,,,0.,199.,0.,0.,199.,0.
PBARL,3,1,,BOX
,60.,80.,5.,6.
CBAR,3,3,3,4,5
PBEAM,4,1,100.,2000.,3000.,0.,50.
CBEAM,4,4,2,3,0.,0.,1.
PROD,5,1,30.
CROD,5,5,1,3
RBE2,6,5,123,1,2,1.-5
RBE3,7,,6,123456,1.,123,1,2
,3,2.,123,4
RBAR,8,3,4,123456
MPC,1,2,3,1.,3,3,-1.
SPC1,1,2,5
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("nastran") / "side.fem"

    def mesh(text):
        path.write_text(text, encoding="utf-8")
        return read_mesh(path)

    return mesh


@pytest.mark.parametrize(
    ("cards", "point"),
    [
        (f"{TURNED}GRID,9,5,1.,2.,3.", (8, 1, 3)),
        (f"{TURNED}CORD2C,6,5,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID,9,6,2.,90.,3.", (8, 0, 3)),
        ("CORD2S,6,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID,9,6,2.,60.,90.", (0, 3**0.5, 1)),
        ("CORD1R,7,2,3,1,6,1,2,4\nGRID,9,6,1.,2.,3.", (3, 1, 2)),
    ],
)
def test_a_grid_in_another_system(read, cards, point):
    assert read(PLATE + cards).nodes[-1] == approx(point)


def test_grdset_gives_what_a_grid_leaves_blank(read):
    mesh = read(f"{PLATE}{TURNED}GRDSET,,5,,,,5,15\nGRID,9,0,1.,2.,3.,0,3")
    assert mesh.nodes[[1, 4]] == approx(np.array([[10, 400, 0], [1, 2, 3]]))
    assert [np.flatnonzero(row).tolist() for row in mesh.fixed[[1, 4]]] == [[1, 3], [2]]


def test_a_support_askew_is_an_equation(read):
    mesh = read(f"{PLATE}CORD2C,6,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID,9,,3.,4.,0.,6,1456")
    assert mesh.fixed[4].tolist() == [0, 0, 0, 1, 1, 1]
    assert mesh.constraints.terms[:, 1:].tolist() == [[4, 1], [4, 0]]
    assert mesh.constraints.coefficients == approx([0.8, 0.6])


def properties(section):
    """The area, and the centroid in y and z."""
    areas = [wall.length * wall.thickness for wall in section.walls]
    middles = np.array(section.walls)[:, :4].reshape(-1, 2, 2).mean(axis=1)
    return sum(areas), *np.average(middles, axis=0, weights=areas)


@pytest.mark.parametrize(
    ("shape", "sizes", "area", "y", "z"),
    [
        ("BAR", "10.,100.", 1000, 0, 0),
        ("T", "100.,110.,10.,10.", 2000, -27.5, 0),
        ("T2", "100.,110.,10.,10.", 2000, 27.5, 0),
        ("T1", "100.,100.,10.,10.", 2000, 0, -27.5),
        ("L", "100.,110.,10.,10.", 2000, 27.5, 22.5),
        ("I", "120.,100.,100.,10.,10.,10.", 3000, 0, 0),
        ("I1", "90.,10.,100.,120.", 3000, 0, 0),
        ("H", "100.,20.,100.,10.", 3000, 0, 0),
        ("Z", "90.,10.,100.,120.", 3000, 0, 0),
        # Thin-walled theory has the shear centre 3 b^2 / (6 b + h) behind the web.
        ("CHAN", "100.,120.,10.,10.", 3000, 0, 30 + 3 * 95**2 / (6 * 95 + 110)),
        ("BOX", "100.,60.,5.,10.", 2000, 0, 0),
    ],
)
def test_a_beam_lies_on_its_shear_centre_and_a_bar_on_its_centroid(read, shape, sizes, area, y, z):
    for kind, expected in (("BEAM", (area, y, z)), ("BAR", (area, 0, 0))):
        mesh = read(f"{PLATE}P{kind}L,2,1,,{shape}\n,{sizes}\nC{kind},2,2,1,2,0.,0.,1.")
        assert properties(mesh.beams.sections[0]) == approx(expected, abs=1e-9)
        assert mesh.beam_sets[f"P{kind}L 2"].tolist() == [0]


@pytest.mark.parametrize(
    "cards",
    [
        "CBAR,2,2,1,2,0.,0.,1.\n,,,0.,5.,70.,0.,5.,70.",
        "CBAR,2,2,1,2,0.,0.,1.,BOO\n,,,0.,70.,-5.,0.,70.,-5.",
        "GRID,9,,50.,0.,8.\nCBAR,2,2,1,2,9\n,,,0.,5.,70.,0.,5.,70.",
        "BAROR,,2,,,0.,0.,1.\nCBAR,7,,1,2\n,,,0.,5.,70.,0.,5.,70.",
        f"{TURNED}GRDSET,,,,,,5\nCBAR,2,2,1,2,0.,0.,1.\n,,,5.,0.,70.,5.,0.,70.",
    ],
)
def test_each_way_to_orient_and_offset_a_bar(read, cards):
    mesh = read(f"{PLATE}PBAR,2,1,100.,2000.,3000.,50.\n{cards}")
    assert mesh.beams.axes(mesh.nodes)[0, 1] == approx([0, 0, 1])
    assert mesh.beams.offsets[0] == approx(np.array([[0, 5, 70]] * 2))
    assert mesh.beams.sections[0].inertia == (2000, 3000, 0)


def test_a_pbeam_with_all_of_its_rows(read):
    rows = "PBEAM,2,1,100.,2000.,3000.,40.,50.\n,1.\n,YES,1.,100.\n,1.\n,.5,.6\n,,,,,7.,8.,7.,8."
    (section,) = read(f"{PLATE}{rows}\nCBEAM,2,2,1,2,0.,0.,1.").beams.sections
    assert (section.inertia, section.torsion) == ((2000, 3000, 40), 50)
    assert (section.shear_areas, section.centroid) == ((50, 60), (7, 8))


def test_rigid_elements_and_equations_allow_a_rigid_motion(read):
    mesh = read(EVERYTHING.replace("MPC,1,2,3,1.,3,3,-1.\nSPC1,1,2,5\n", ""))
    assert mesh.constraints.links.tolist() == [[4, 0], [4, 1], [2, 3]]
    assert mesh.constraints.linked.sum(axis=1).tolist() == [3, 3, 6]
    spin = np.array([0.1, -0.2, 0.3])
    motion = np.hstack([np.cross(spin, mesh.nodes) + 5, np.tile(spin, (6, 1))])
    equation, node, dof = mesh.constraints.terms.T
    assert np.bincount(equation, mesh.constraints.coefficients * motion[node, dof]) == approx(
        [0] * 6, abs=1e-9
    )


def test_an_mpc_counts_only_where_it_is_selected(read):
    text = f"{PLATE}MPC,4,2,3,1.,3,3,-2.\n,,4,1,3."
    assert read(f"CEND\nMPC = 4\n{text}").constraints.coefficients.tolist() == [1, -2, 3]
    assert not read(f"CEND\n{text}").constraints


def test_quadratic_offset_and_tapered_shells(read):
    middles = "GRID,5,,200.,0.,0.\nGRID,6,,400.,150.,0.\nGRID,7,,200.,300.,0.\nGRID,8,,0.,150.,0.\n"
    text = PLATE.replace("CQUAD4,1,1,1,2,3,4", "CQUAD8,1,1,1,2,3,4,5,6\n,7,8,9.,9.,11.,11.,,5.") + middles
    mesh = read(f'{text}SET1,3,1\n$HMNAME PROP      1"Shell plate"')
    assert mesh.nodes[8] == approx([200, 150, 0]) and mesh.element_ids.tolist() == [1] * 4
    assert (mesh.thickness.tolist(), mesh.offset.tolist()) == ([10] * 4, [0.5] * 4)
    assert len(mesh.element_sets["SET1 3"]) == len(mesh.element_sets["SHELL PLATE"]) == 4
    assert "mean thickness" in mesh.warnings[0]


def test_cards_without_effect(read):
    assert not read(f"{PLATE}MAT4,1,.05\nPCOMP,9\nMAT8,9\nCONM2,9,1\nEIGRL,1\nDESVAR,1").warnings


def test_every_obstacle_is_listed_at_once(read):
    cards = "CHEXA,8\nCHEXA,9\nCBUSH,7\nMAT8,1\nPBAR,2,1,1.\nCBAR,2,2,1,2,0.,0.,1.\n,456\nCQUAD4,3,1,1,2,3,77"
    with pytest.raises(InputError) as refusal:
        read(PLATE + cards)
    for words in (
        r"5 kinds",
        r"line 9: CHEXA.*\(2 in all\)",
        "line 11: CBUSH",
        "MAT8",
        "pin flags",
        "grid 77",
    ):
        assert re.search(words, str(refusal.value))


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        ("CORD2R,5,5\nGRID,9,5", "through itself"),
        ("CORD2R,5\nGRID,9,5", "on one line"),
        ("PBARL,2,1,,HAT\nCBAR,2,2,1,2,0.,0.,1.", "one of the library's"),
        ("PBARL,2,1,,T\n,50.,10.,20.,5.\nCBAR,2,2,1,2,0.,0.,1.", "too thick"),
        ("PBEAML,2,1,,BAR\n,5.,50.,,NO,1.,5.,40.\nCBEAM,2,2,1,2,0.,0.,1.", "varies along the beam"),
        ("PBAR,2,1,5.,5.\nCBAR,2,2,1,2,1.,0.,0.", "does not lie along it"),
        ("CQUAD8,2,1,1,2,3,4,1", "all of its mid-side grids"),
    ],
)
def test_what_cannot_be_taken_is_named(read, cards, words):
    with pytest.raises(InputError, match=words):
        read(PLATE + cards)


WORDS = [
    "",
    "0",
    "0.",
    "-1.",
    "1",
    "2",
    "5",
    "6",
    "1.-300",
    "1.+29",
    "THRU",
    "YES",
    "UM",
    "\n",
    "nan",
    "9" * 20,
]


@given(st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(WORDS)), min_size=1, max_size=4))
def test_a_damaged_model_is_read_or_refused(read, damage):
    words = re.split(r"([,\n])", EVERYTHING)
    for place, word in damage:
        words[2 * (place % (len(words) // 2))] = word
    try:
        mesh = read("".join(words))
    except InputError as error:
        assert "side.fem" in str(error)
    else:
        assert np.isfinite([*mesh.nodes.flat, *mesh.constraints.coefficients, *mesh.beams.offsets.flat]).all()

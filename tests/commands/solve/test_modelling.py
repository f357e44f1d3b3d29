"""Beams, constraints, amplitudes and procedures in decks, against beam theory."""

import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import icefem
from icefem import InputError
from icefem.commands.solve.checks import checked
from icefem.formats.abaqus.deck import read_deck, read_inp_mesh
from tests.formats.plates import (
    BENDING,
    CLAMPED,
    LENGTH,
    SHEAR,
    THICKNESS,
    TIP,
    WIDTH,
    YOUNG,
    strip,
    tip_load,
)

PER_NEWTON = LENGTH**3 / (3 * BENDING) + LENGTH / SHEAR
PER_MPA = WIDTH * (LENGTH**4 / (8 * BENDING) + LENGTH**2 / (2 * SHEAR))
EULER = np.pi**2 * BENDING / (2 * LENGTH) ** 2
STEEL = f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{YOUNG}, 0\n*DENSITY\n8e-9\n"
POINT = "*NODE, NSET=POINT\n90, 130, 10, 0\n91, 0, 0, 0\n*SURFACE, NAME=END, TYPE=NODE\nTIP\n"
AS_A_BAR = "*BOUNDARY\nROOT, XSYMM\nROOT, 3\n2, 2\n"


def lift(result, step=-1):
    return result.steps[step].displacements[TIP][2]


def step(cards, procedure="*STATIC", options=""):
    return f"*STEP{options}\n{procedure}\n{cards}\n*NODE PRINT\nU\n*END STEP\n"


def beam(section, load="*CLOAD\n3, 3, 1", element="B33\n1, 1, 2\n2, 2, 3"):
    """A cantilever of 1000 along x, whose 1-direction is y."""
    element = element.replace("\n", ", ELSET=BAR\n", 1)
    nodes = "*NODE\n1, 0\n2, 500\n3, 1000\n4, 0, 50\n"
    return f"{nodes}*ELEMENT, TYPE={element}\n{STEEL}{section}\n*BOUNDARY\n1, 1, 6\n{step(load)}"


def shaped(shape, sizes):
    return f"*BEAM SECTION, ELSET=BAR, MATERIAL=STEEL, SECTION={shape}\n{sizes}\n0, 1, 0"


@pytest.mark.parametrize(
    ("section", "inertia"),
    [
        (shaped("RECT", "10, 30"), 10 * 30**3 / 12),
        (shaped("RECT", "10, 30").removesuffix("\n0, 1, 0"), 30 * 10**3 / 12),
        (shaped("CIRC", "10"), np.pi * 10**4 / 4),
        (shaped("CIRC", "20, 20"), np.pi * 10**4 / 4),
        (shaped("PIPE", "10, 2"), np.pi * (10**4 - 8**4) / 4),
        (shaped("BOX", "20, 40, 2, 3, 2, 3"), (20 * 40**3 - 16 * 34**3) / 12),
        (shaped("I", "20, 40, 30, 30, 3, 3, 2"), (30 * 40**3 - 28 * 34**3) / 12),
        (shaped("I", "0, 40, 0, 30, 0, 4, 2"), 2 * 36**3 / 12 + 30 * 4**3 / 12 + 72 * 120 / 192 * 20**2),
        (shaped("ARBITRARY", "3, 0, -20, 0, 20, 2\n0, 30, 0\n0, 31, 0"), 2 * 40**3 / 12),
        (f"*BEAM GENERAL SECTION, ELSET=BAR\n100, 3e4, 0, 1e4, 5e3\n0, 1, 0\n{YOUNG}, 8e4", 3e4),
        (f"*BEAM GENERAL SECTION, ELSET=BAR\n100, 3e4, 0, 1e4, 5e3\n\n{YOUNG}, 8e4", 1e4),
    ],
)
def test_beam_sections_have_their_inertia(solve, section, inertia):
    assert solve(beam(section)).steps[0].displacements[3][2] == approx(1e9 / (3 * YOUNG * inertia))


def test_quadratic_and_oriented_beams_carry_their_weight(solve, tmp_path):
    section, bending = shaped("RECT", "10, 30").removesuffix("\n0, 1, 0"), YOUNG * 10 * 30**3 / 12
    for load, per_mm in (("BAR, GRAV, 1e4, 0, 0, -1", -8e-9 * 300 * 1e4), ("BAR, PZ, 0.5", 0.5)):
        result = solve(beam(section, f"*DLOAD\n{load}", "B32\n1, 1, 2, 3, 4"), out=tmp_path / "out")
        assert result.steps[0].displacements[3][2] == approx(per_mm * 1e12 / (8 * bending), rel=1e-3)
        assert result.steps[0].total_reaction[2] == approx(-1000 * per_mm)


def test_a_beams_offset_bends_it_under_a_pull(solve):
    """CalculiX's OFFSET2=0.5 puts the nodes on the +2 face, so a pull there bends the tip down."""
    result = solve(beam(shaped("RECT, OFFSET2=0.5", "10, 30"), "*CLOAD\n3, 1, 100"))
    assert result.steps[0].displacements[3][2] == approx(-100 * 15 * 1e6 / (2 * YOUNG * 22_500))


def test_a_centroid_off_the_nodes_bends_a_beam_under_a_pull(solve):
    section = (
        f"*BEAM GENERAL SECTION, ELSET=BAR\n100, 3e4, 0, 1e4, 5e3\n0, 1, 0\n{YOUNG}, 8e4\n*CENTROID\n0, 15"
    )
    result = solve(beam(section, "*CLOAD\n3, 1, 100"))
    assert result.steps[0].displacements[3][2] == approx(100 * 15 * 1e6 / (2 * YOUNG * 3e4))


def test_a_shell_whose_nodes_lie_on_its_top_bends_down_under_a_pull(solve):
    result = solve(strip(tip_load(100, 1)).replace("MATERIAL=STEEL", "MATERIAL=STEEL, OFFSET=SPOS"))
    assert lift(result) == approx(-100 * THICKNESS / 2 * LENGTH**2 / (2 * BENDING), rel=1e-4)


def test_perturbations_have_their_own_loads_and_stay_elastic(solve):
    steps = step(tip_load(1000), options=", PERTURBATION") + step(
        "*DLOAD\nEALL, P, 1", options=", PERTURBATION"
    )
    result = solve(strip(plastic="*PLASTIC\n300, 0\n") + steps)
    assert [lift(result, 0), lift(result)] == approx([1000 * PER_NEWTON, PER_MPA], rel=3e-3)
    with pytest.raises(InputError, match="on top of earlier loads"):
        solve(strip(tip_load(1)) + steps)


def test_a_buckling_step_may_repeat_its_supports_for_the_modes(solve):
    held = "".join(f"*BOUNDARY, OP=NEW, LOAD CASE={case}\nROOT, ENCASTRE\n" for case in (1, 2))
    text = strip() + step(held + tip_load(-1, 1), "*BUCKLE\n1, , 2, 30", ", NLGEOM=NO, PERTURBATION")
    assert solve(text).buckling_factors == approx([EULER], rel=5e-3)
    with pytest.raises(InputError, match="other supports for the modes"):
        solve(text.replace("2\nROOT, ENCASTRE", "2\nROOT, XASYMM"))


def test_a_truss_props_a_strip_and_takes_no_moment(solve):
    prop = "*NODE\n90, 100, 10, -50\n*ELEMENT, TYPE=T3D2, ELSET=ROD\n90, 90, 32\n"
    held = f"{prop}*SOLID SECTION, ELSET=ROD, MATERIAL=STEEL\n0.002\n{CLAMPED}90, 1, 3\n"
    assert lift(solve(strip(tip_load(1), held=held))) == approx(1 / (1 / PER_NEWTON + 8), rel=3e-3)
    with pytest.raises(InputError, match="no element resists the load on node 90 in its degree of freedom 4"):
        solve(strip("*CLOAD\n90, 4, 1", held=held))


@pytest.mark.parametrize(
    "cards",
    [
        "*RIGID BODY, NSET=TIP, REF NODE=90, ROT NODE=91",
        "*RIGID BODY, REF NODE=90, TIE NSET=TIP",
        "*KINEMATIC COUPLING, REF NODE=90\nTIP",
        "*COUPLING, CONSTRAINT NAME=C, REF NODE=90, SURFACE=END\n*KINEMATIC",
        "*COUPLING, CONSTRAINT NAME=C, REF NODE=90, SURFACE=END\n*DISTRIBUTING\n1, 6",
        "*SURFACE, NAME=EDGE\n19, E2\n20, S4\n*COUPLING, REF NODE=90, SURFACE=EDGE\n*DISTRIBUTING",
        "*ELEMENT, TYPE=DCOUP3D, ELSET=D\n90, 90\n*DISTRIBUTING COUPLING, ELSET=D\nTIP, 1.",
        "*ORIENTATION, NAME=O\n0, 0, 1, 1, 0, 0\n*KINEMATIC COUPLING, REF NODE=90, ORIENTATION=O\n"
        "TIP, 1, 2\nTIP, 6",
        "*MPC\nBEAM, TIP, 90",
    ],
)
def test_a_force_on_a_reference_node_brings_its_moment(solve, cards):
    result = solve(strip("*CLOAD\n90, 3, 1", held=f"{POINT}{cards}\n{CLAMPED}"))
    assert lift(result) == approx(PER_NEWTON + 30 * LENGTH**2 / (2 * BENDING), rel=5e-3)
    assert result.steps[0].total_reaction == approx((0, 0, -1), abs=1e-6)


def test_a_rotation_node_turns_its_body(solve):
    held = f"{POINT}*RIGID BODY, NSET=TIP, REF NODE=90, ROT NODE=91\n{CLAMPED}"
    result = solve(strip("*CLOAD\n91, 2, -10", "*CLOAD, OP=NEW\n*BOUNDARY\n91, 2, 2, -0.01", held=held))
    assert [lift(result, 0), lift(result)] == approx([10 * LENGTH**2 / (2 * BENDING), 0.01 * LENGTH / 2])


def test_equations_take_sets_and_pass_on_a_prescribed_displacement(solve):
    held = f"{POINT}*EQUATION\n2\nTIP, 3, 2.,\n90, 1, -1.\n{CLAMPED}"
    result = solve(strip("*BOUNDARY\n90, 1, 1, 3.", held=held))
    assert lift(result) == approx(1.5)
    with pytest.raises(InputError, match="contradicts a constraint at nodes"):
        solve(strip("*BOUNDARY\n90, 1, 1, 3.\nTIP, 3", held=held))


def test_a_hinge_of_constraints_is_found_to_be_a_mechanism(solve):
    held = f"{POINT}*RIGID BODY, PIN NSET=ROOT, REF NODE=90\n*BOUNDARY\n90, 1, 6\n"
    with pytest.raises(InputError, match="free to rotate about y"):
        solve(strip(tip_load(1), held=held))


def test_a_transform_turns_supports_and_their_reactions(solve):
    """The tip slides on a plane at 45 degrees to x and z, so a pull lifts it as far as it stretches."""
    held = f"*TRANSFORM, NSET=TIP\n1, 0, 1, 0, 1, 0\n{CLAMPED}TIP, 3\n"
    found = solve(strip(tip_load(100, 1), held=held)).steps[0]
    along = 100 * np.sqrt(2) / (YOUNG * WIDTH * THICKNESS / LENGTH + 1 / PER_NEWTON)
    assert found.displacements[TIP] == approx((along, 0, along), rel=1e-3, abs=1e-9)
    assert found.reactions[TIP][0] == approx(-found.reactions[TIP][2])
    assert found.total_reaction == approx((-100 / np.sqrt(2), 0, -100 / np.sqrt(2)), abs=1e-6)


def halves(second, tie="*TIE, NAME=T\nB, A"):
    """Two strips of ten by two quads, and the second's placement."""
    part, _, rest = strip(held="").partition("*MATERIAL")
    section = rest[rest.index("*SHELL") :]
    return (
        f"*PART, NAME=P\n{part}{section}*END PART\n*ASSEMBLY, NAME=A\n*INSTANCE, NAME=ONE, PART=P\n"
        "*END INSTANCE\n"
        f"*INSTANCE, NAME=TWO, PART=P\n{second}\n*END INSTANCE\n*SURFACE, NAME=A, TYPE=NODE\nONE.TIP\n"
        f"*SURFACE, NAME=B, TYPE=NODE\nTWO.ROOT\n{tie}\n*END ASSEMBLY\n{STEEL}*BOUNDARY\nONE.ROOT, 1, 6\n"
        + step("*CLOAD\nTWO.32, 3, 1")
    )


@pytest.mark.parametrize(
    ("second", "tie", "length"),
    [
        ("100, 0, 0", "*TIE, NAME=T\nB, A", 200),
        ("100, 0, 2", "*TIE, NAME=T\nB, A", 200),
        ("100, 0, 0", "*MPC\nTIE, TWO.ROOT, ONE.TIP", 200),
        ("90, 0, 2", "*TIE, NAME=T\nB, ONE.TOP", 190),
    ],
)
def test_tied_instances_bend_as_one(solve, tmp_path, second, tie, length):
    result = solve(halves(second, tie), out=tmp_path / "out")
    assert result.steps[0].displacements["TWO.32"][2] == approx(length**3 / (3 * BENDING), rel=5e-3)
    assert icefem.read_result(tmp_path / "out").steps == result.steps
    assert read_inp_mesh(tmp_path / "deck.inp").constraints


def test_a_tie_interpolates_between_the_main_surfaces_nodes(solve):
    """Half an element to the side, two nodes lie midway between others, and one beyond the edge."""
    result = solve(halves("100, 5, 0"))
    moved = result.steps[0].displacements
    assert moved["TWO.1"] == approx(np.add(moved["ONE.31"], moved["ONE.32"]) / 2)
    assert any("leaves out node TWO.3" in each for each in result.warnings)


def test_a_tie_that_reaches_nothing_is_refused(solve):
    with pytest.raises(InputError, match="ties no node, as the nearest lies 20 off"):
        solve(halves("120, 0, 0"))


@pytest.mark.parametrize("kind", ["S8R", "S6"])
def test_quadratic_shells_carry_a_pressure(solve, kind):
    text = strip("*DLOAD\nEALL, P, 0.01")
    rows = []
    for a in range(1, 31, 6):
        if kind == "S8R":
            rows.append((a, a + 6, a + 8, a + 2, a + 3, a + 7, a + 5, a + 1))
        else:
            rows += [(a, a + 6, a + 8, a + 3, a + 7, a + 4), (a, a + 8, a + 2, a + 4, a + 5, a + 1)]
    lines = "".join(f"{number}, {str(row)[1:-1]}\n" for number, row in enumerate(rows, 1))
    result = solve(re.sub(r"S4, ELSET=EALL\n[^*]*", f"{kind}, ELSET=EALL\n{lines}", text))
    assert lift(result) == approx(0.01 * PER_MPA, rel=0.01)
    assert not result.warnings


def test_nodal_thickness_tapers_a_bar(solve):
    given = "".join(f"{node}, {2 - (node - 1) // 3 / 10}\n" for node in range(1, 34))
    text = strip(tip_load(100, 1), held=f"*NODAL THICKNESS\n{given}{CLAMPED}")
    result = solve(text.replace("MATERIAL=STEEL", "MATERIAL=STEEL, NODAL THICKNESS"))
    assert result.steps[0].displacements[TIP][0] == approx(
        100 * LENGTH * np.log(2) / (YOUNG * WIDTH), rel=1e-3
    )


def test_gravity_and_spin_load_the_mass(solve):
    steps = "*DLOAD\nEALL, GRAV, 1e4, 0, 0, 2", "*DLOAD, OP=NEW\nEALL, CENTRIF, 1e4, 0, 0, 0, 0, 1, 0"
    result = solve(strip(*steps, plastic="*DENSITY\n8e-9\n"))
    assert lift(result, 0) == approx(8e-9 * THICKNESS * 1e4 * PER_MPA, rel=1e-3)
    stretch = 8e-9 * 1e4 * LENGTH**3 / (3 * YOUNG)
    assert result.steps[1].displacements[TIP] == approx((stretch, 0, 0), rel=0.01, abs=1e-9)


def test_amplitudes_of_step_time_stay_and_those_of_total_time_go_on(solve):
    curves = "*AMPLITUDE, NAME=A\n0, 0, 2, 1\n*AMPLITUDE, NAME=T, TIME=TOTAL TIME\n0, 0, 4, 4\n"
    steps = tip_load(2, option=", AMPLITUDE=A"), "*DLOAD, AMPLITUDE=T\nEALL, P, 0.01", "", tip_load(5)
    result = solve(strip(*steps, held=curves + CLAMPED))
    expected = np.array([1, 1, 1, 5]) * PER_NEWTON + np.array([0, 2, 3, 4]) * 0.01 * PER_MPA
    assert [lift(result, k) for k in range(4)] == approx(expected, rel=3e-3)


def test_an_amplitude_that_loads_and_unloads_leaves_a_set(solve):
    held = "*AMPLITUDE, NAME=A\n0, 0, 0.5, 1, 1, 0\n" + AS_A_BAR
    pull = tip_load(350 * WIDTH * THICKNESS, 1, ", AMPLITUDE=A")
    (found,) = solve(strip(pull, held=held, plastic="*PLASTIC\n300, 0\n400, 0.1\n")).steps
    assert found.displacements[TIP][0] == approx(0.05 * LENGTH, rel=1e-3)


def test_buckling_factors_under_a_force_and_under_a_shortening(solve):
    text = strip() + step(tip_load(-10, 1), "*BUCKLE\n2") + step("*BOUNDARY\nTIP, 1, 1, -0.001", "*BUCKLE\n1")
    result = solve(text)
    assert result.to_dict()["buckling_factors"][0] == approx(EULER / 10, rel=5e-3)
    assert result.steps[1].buckling_factors[0] == approx(EULER * LENGTH / (YOUNG * 40 * 0.001), rel=5e-3)
    assert "Buckling factors" in str(result)


def test_an_imperfection_from_another_deck_grows_as_southwell_found(solve, tmp_path):
    (tmp_path / "Modes.inp").write_text(strip() + step(tip_load(-1, 1), "*BUCKLE\n1"))
    held = f"*IMPERFECTION, FILE=Modes, STEP=1\n1, 0.1\n{CLAMPED}"
    assert lift(solve(strip((", NLGEOM", tip_load(-EULER / 2, 1)), held=held))) == approx(0.1, rel=0.01)
    with pytest.raises(InputError, match=r"there is no other\.inp"):
        solve(strip("", held=held.replace("Modes", "other")))


def test_riks_follows_a_two_bar_truss_over_its_limit_point(solve):
    """Von Mises's truss: P = 2 N h / l at the height h, with the true N = E A ln(L / l) L / l."""

    def load(height):
        shortening = np.hypot(100, 10) / np.hypot(100, height)
        return 2 * YOUNG * np.log(shortening) * shortening * height / np.hypot(100, height)

    model = "*NODE\n1, -100\n2, 0, 0, 10\n3, 100\n*ELEMENT, TYPE=T3D2, ELSET=BAR\n1, 1, 2\n2, 2, 3\n"
    model += f"{STEEL}*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL\n1\n*BOUNDARY\n1, 1, 3\n3, 1, 3\n"
    riks = "*STATIC, RIKS\n0.1, 1, , , , 2, 3, -14"
    (found,) = solve(model + step("*CLOAD\n2, 3, -1", riks, ", NLGEOM")).steps
    assert max(found.load_factors) == approx(load(np.linspace(0, 10, 999)).max(), rel=2e-3)
    assert (found.displacements[2][2], found.load_factors[-1]) == approx((-14, load(-4)), rel=1e-3)
    (found,) = solve(model + step("*CLOAD\n2, 3, -1", "*STATIC, RIKS\n0.1, 1, , , 50", ", NLGEOM")).steps
    assert found.displacements[2][2] == approx(brentq(lambda h: load(h) - 50, 6, 10) - 10, rel=1e-3)


def test_riks_lets_a_pressure_follow_the_surface(solve):
    riks = solve(strip() + step("*DLOAD\nEALL, P, 0.1", "*STATIC, RIKS\n0.1, 1, , , 6", ", NLGEOM"))
    plain = solve(strip((", NLGEOM", "*DLOAD\nEALL, P, 0.6")))
    assert riks.steps[0].displacements[TIP] == approx(plain.steps[0].displacements[TIP], rel=2e-3, abs=1e-6)


def test_a_refusal_lists_every_obstacle_with_its_count_and_first_line(solve):
    extra = "*ELEMENT, TYPE=C3D8\n50, 1\n51, 1\n*SPRING\n*SPRING\n*SPRING\n*MASS\n*MPC\nPLANE, 1, 2, 3, 4\n"
    text = strip("*DLOAD\nEALL, HP, 1", held=extra + CLAMPED)
    with pytest.raises(InputError, match="5 kinds of obstacle") as refusal:
        solve(text)
    first = text[: text.index(extra)].count("\n") + 1
    assert re.search(rf"line {first}: .*C3D8 .*\(2 in all\)", str(refusal.value))
    assert re.search(rf"line {first + 3}: \*SPRING.*\(3 in all\)", str(refusal.value))


EVERYTHING = (
    "*NODE, NSET=ALL\n1, 0\n2, 10\n3, 10, 10\n4, 0, 10\n5, 5\n6, 10, 5\n7, 5, 10\n8, 0, 5\n9, 20\n"
    "10, 30\n11, 40\n"
    "12, 0\n13, 5, 4, 0.5\n14, 30, 5\n*ELEMENT, TYPE=S8R, ELSET=S\n1, 1, 2, 3, 4, 5, 6, 7, 8\n"
    "*ELEMENT, TYPE=B32, ELSET=BAR\n2, 2, 9, 10\n*ELEMENT, TYPE=T3D2, ELSET=ROD\n3, 10, 3\n"
    f"{STEEL}*PLASTIC\n300, 0\n*SHELL SECTION, ELSET=S, MATERIAL=STEEL, OFFSET=SPOS, NODAL THICKNESS\n1\n"
    f"*NODAL THICKNESS\nALL, 1\n{shaped('I', '2, 4, 3, 3, 0.3, 0.3, 0.2')}\n*NORMAL\n2, 9, 0, 0, 1\n"
    "*SOLID SECTION, ELSET=ROD, MATERIAL=STEEL\n2\n*NSET, NSET=N\n4, 8\n*TRANSFORM, NSET=N, TYPE=C\n"
    "5, 0, 0, 5, 0, 1\n"
    "*NSET, NSET=R\n10\n*RIGID BODY, NSET=R, REF NODE=11, ROT NODE=12\n*SURFACE, NAME=F\nS, SPOS\n"
    "*SURFACE, NAME=E\n1, E2\n*SURFACE, NAME=P, TYPE=NODE\n13, 1\n*TIE, NAME=T, POSITION TOLERANCE=1\nP, F\n"
    "*COUPLING, REF NODE=14, SURFACE=E\n*DISTRIBUTING\n1, 6\n*EQUATION\n2\n6, 3, 1, 7, 3, -1\n*MPC\n"
    "LINEAR, 5, 1, 2\n"
    "*IMPERFECTION\n3, 0, 0, 0.1\n*AMPLITUDE, NAME=A\n0, 0, 0.5, 1\n*BOUNDARY\nN, 1, 6\n1, 1, 6\n"
    + step("*CLOAD\n11, 1, -1", "*BUCKLE\n2")
    + step("*DLOAD, AMPLITUDE=A\nS, GRAV, 1, 0, 0, 1\nBAR, PZ, 0.01\nS, P, 0.01")
    + step("*CLOAD\n12, 2, 1", "*STATIC, RIKS\n0.1, 1, , , 2, 11, 3, -1")
)
WORDS = re.split(r"([,=\n])", EVERYTHING)
DAMAGE = st.sampled_from(["", "0", "-1", "1e29", "1e-300", "99", ",", "\n", "X.1", *sorted(set(WORDS))])


def test_all_of_it_together_is_in_equilibrium(solve):
    result = solve(EVERYTHING)
    assert result.steps[-1].total_reaction == approx((0, 0, -0.01 * 20 - 0.01 * 100), abs=5e-3)


@settings(max_examples=150, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(st.integers(0, len(WORDS) - 1), DAMAGE), min_size=1, max_size=2))
def test_a_damaged_deck_is_read_or_refused_by_name(tmp_path, damage):
    words = list(WORDS)
    for place, text in damage:
        words[place] = text
    (path := tmp_path / "deck.inp").write_text("".join(words))
    try:
        mesh = checked(read_deck(path)).mesh
    except InputError as error:
        assert "deck.inp" in str(error)
    else:
        assert np.isfinite(mesh.nodes).all() and np.isfinite(mesh.constraints.coefficients).all()

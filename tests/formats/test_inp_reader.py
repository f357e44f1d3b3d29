"""Decks as people and programs write them, and those that must be refused."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from icefem import InputError
from icefem.commands.solve.checks import checked
from icefem.formats.abaqus.deck import read_deck
from icefem.formats.includes import included_files
from tests.formats.plates import CLAMPED, TIP, strip, tip_load

DECK = strip(
    (", NLGEOM", tip_load(3) + "\n*DLOAD\nEALL, P, 0.01"),
    "*BOUNDARY\nTIP, 3, 3, 1.5\n*DSLOAD\nTOP, P, 0.02",
    plastic="*PLASTIC\n300., 0.\n400., 0.1\n",
)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("decks") / "deck.inp"

    def deck(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_deck(path)

    return deck


def meaning(deck):
    mesh = deck.mesh
    model = [
        mesh.node_ids,
        mesh.nodes,
        mesh.elements,
        mesh.thickness,
        [each.curve for each in mesh.materials],
    ]
    steps = [
        [s.large_deflection, s.constrained, s.target, s.force, s.pressure, s.printed] for s in deck.steps
    ]
    return [np.asarray(each).tolist() for part in (model, *steps) for each in part]


@given(
    st.randoms(use_true_random=True),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
)
def test_spelling_does_not_matter(read, random, newline, encoding):
    lines = []
    for line in DECK.splitlines():
        line = random.choice([str.lower, str.upper, str.title])(line)
        line = line.replace(", ", random.choice([",", " ,\t", ",   "])).replace(
            "=", random.choice(["=", " = "])
        )
        if line[0] == "*" and random.random() < 0.3:
            line = line.replace(",", f",{newline}** goes on{newline}", 1)
        lines += random.choice([[], [], ["** Größe, *NODE"], [""], ["  **"]])
        lines.append(random.choice(["", " ", "\t"]) + line + random.choice(["", "", ",", "  ", " ** note"]))
    assert meaning(read(newline.join(lines), encoding)) == meaning(read(DECK))


@given(
    st.lists(
        st.tuples(
            st.integers(0, 10**6),
            st.text('*,=.-"\n019eEPS \0é', max_size=4)
            | st.sampled_from(
                ["1e999", "nan", "9" * 30, "EALL", "\n*STEP\n", "\n*PART, NAME=A\n", "\n*INCLUDE, INPUT=\n"]
            ),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_deck_is_read_or_refused_by_name(read, damage):
    words = re.split(r"([,=\n])", DECK)
    for place, text in damage:
        words[-1 - place % len(words)] = text
    try:
        deck = checked(read("".join(words)))
    except InputError as error:
        assert "deck.inp" in str(error)
    else:
        assert np.isfinite(deck.mesh.nodes).all() and (deck.mesh.thickness > 0).all()


@given(
    st.integers(1, 33),
    st.integers(0, 10**12),
    st.integers(1, 7),
    st.sets(st.integers(1, 33), min_size=1, max_size=9),
)
def test_sets_generate_nest_and_grow(read, first, more, step, listed):
    sets = (
        f"*NSET, NSET=A, GENERATE\n{first}, {first + more}, {step}\n*NSET, NSET=B\nA, ROOT\n"
        f"*NSET, NSET=B\n{', '.join(map(str, listed))}\n*ELSET, ELSET=LAST\n20\n*NSET, NSET=B, ELSET=LAST\n"
    )
    mesh = read(strip("", held=CLAMPED + sets)).mesh
    wanted = {*range(first, min(first + more, 33) + 1, step), 1, 2, 3, *listed, 29, 30, 32, 33}
    assert set(mesh.node_ids[mesh.node_sets["B"]]) == wanted


def test_blocks_in_any_order_and_fortran_numbers(read):
    text = DECK.replace("\n4, 10, 0, 0", "\n*NODE, NSET=NALL\n4, 1.D1").replace(
        "\n5, 10, 10, 0", "\n5, 1.+1, .1e2,,"
    )
    text = text.replace("\n3, 4, 7, 8, 5", "\n*Element, elset=Eall, type=S4R\n3, 4, 7,\n8, 5")
    text = text.replace("GENERATE", "GEN").replace("FREQUENCY", "FREQ")
    steel = re.search(r"\*MATERIAL.*?(?=\*SHELL)", text, re.DOTALL)[0]
    assert meaning(read(steel + text.replace(steel, ""))) == meaning(read(DECK))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("*BOUNDARY\nROOT", "*SPRING\nROOT", "keyword is not supported"),
        ("*BOUNDARY\nROOT", "*BOUNDRY\nROOT", r"did you mean \*BOUNDARY"),
        ("*BOUNDARY\nROOT", "*INITIAL CONDITIONS, TYPE=STRESS\nROOT", "not supported"),
        ("*BOUNDARY\nROOT", "*MASS, ELSET=EALL\nROOT", "not supported"),
        ("*STATIC", "*DYNAMIC", "not supported"),
        ("*STATIC", "*STATIC, STABILIZE=2e-4", "STABILIZE is not supported"),
        ("*CLOAD", "*CLOAD, AMPLITUDE=A", r"no \*AMPLITUDE named A"),
        ("*CLOAD", "*CLOAD, FOLLOWER", "FOLLOWER is not supported"),
        ("*PLASTIC", "*PLASTIC, HARDENING=COMBINED", "must be ISOTROPIC"),
        ("*ELASTIC", "*ELASTIC, TYPE=LAMINA", "LAMINA is not supported"),
        ("MATERIAL=STEEL", "MATERIAL=STEEL, OFFSET=TOP", "must be a number"),
        ("MATERIAL=STEEL", "MATERIAL=STEL", "did you mean STEEL"),
        ("TYPE=S4", "TYPE=SC8R", "SC8R are not supported"),
        ("EALL, P, 0.01", "EALL, HP, 1, 0, -1", "only uniform pressure"),
        ("ROOT, 1, 6", "ROOTS, 1, 6", "did you mean ROOT"),
        ("ROOT, 1, 6", "ROOT, 11, 11", "a shell has 1 to 6"),
        ("1, 2, 3\n", "1, 2, 77\n", "node 77 is not defined"),
        ("3, 4, 7, 8, 5", "3, 4, 7, 8, 500", "node 500 is not defined"),
        ("3, 4, 7, 8, 5", "3, 4, 7, 8", "needs 4"),
        ("3, 4, 7, 8, 5", "2, 4, 7, 8, 5", "element 2 is already defined"),
        ("5, 10, 10, 0", "4, 10, 10, 0", "node 4 is already defined"),
        ("5, 10, 10, 0", "5, 10, 1O, 0", "must be a number"),
        ("400., 0.1", "400., 0.1, 20.", "several temperatures"),
        ("300., 0.", "300., 0.002", "plastic strain of 0"),
    ],
)
def test_what_would_change_the_answer_is_refused_with_its_line(read, old, new, words):
    line = DECK[: DECK.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=rf"deck\.inp, line {line}: .*{words}"):
        read(DECK.replace(old, new, 1))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no shell elements"),
        (strip(), r"no \*STEP"),
        (DECK[: DECK.rindex("*END")], r"no \*END STEP"),
        (
            DECK.replace("\n3, 4, 7", "\n*ELEMENT, TYPE=S4\n3, 4, 7"),
            "SECTION covers elements 3, 4, 5, 6 and 14",
        ),
        (DECK.replace("3, 4, 7, 8, 5", "3, 4, 7, 5, 8"), r"element 3 \(at 15, 5, 0\).* crossed"),
    ],
    ids=range(5),
)
def test_an_incomplete_model_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        checked(read(text))


def test_includes_nest_and_name_their_own_lines(read, tmp_path, monkeypatch):
    head, nodes, rest = re.match(r"(\*NODE.*?)\n(.*?)(\*ELEMENT.*)", DECK, re.DOTALL).groups()
    (tmp_path / "mesh").mkdir()
    (tmp_path / "mesh/Nodes 1.inp").write_text(nodes)
    (tmp_path / "mesh/all.inp").write_text(f'{head}\n*include, input="NODES 1.INP"\n{rest}')
    (main := tmp_path / "main.inp").write_text("*INCLUDE, INPUT=mesh\\all.inp")
    assert meaning(read_deck(main)) == meaning(read(DECK))
    assert [path.name for path in included_files(main)] == ["all.inp", "Nodes 1.inp"]
    for variable, limit, place in (
        ("ICEFEM_MAX_INCLUDE_DEPTH", 1, "all.inp, line 2"),
        ("ICEFEM_MAX_MODEL_MB", (len(DECK) - 1) / 1e6, "Nodes 1.inp"),
    ):
        with monkeypatch.context() as patch, pytest.raises(InputError, match=f"{place}: .*{variable}"):
            patch.setenv(variable, str(limit))
            read_deck(main)
    for text, words in (
        ("*CONTACT PAIR", "not supported"),
        ("*INCLUDE, INPUT=main.inp", "itself"),
        ("*INCLUDE, INPUT=.", "no file"),
    ):
        (tmp_path / "mesh/Nodes 1.inp").write_text(f"{nodes}{text}")
        with pytest.raises(InputError, match=rf"Nodes 1\.inp, line 34: .*{words}"):
            read_deck(main)


def from_cae(placement=""):
    """The strip as Abaqus/CAE lays a deck out. The part and the assembly each have a Set-1."""
    mesh = strip().partition("*NSET")[0].replace(", NSET=NALL", "").replace("S4, ELSET=EALL", "S4R")
    return f"""*Heading
** Job name: Job-1 Model name: Model-1
*Preprint, echo=NO, model=NO, history=NO, contact=NO
*Part, name="Unused part"
*Node
1, 5., 5., 5.
*End Part
*Part, name=Part-1
{mesh}*Nset, nset=Set-1, generate
  1,  33,   1
*Elset, elset=Set-1, generate
  1,  20,   1
*Shell Section, elset=Set-1, material="Mild steel"
2., 5
*End Part
*Assembly, name=Assembly
*Instance, name=Part-1-1, part=Part-1
{placement}
*End Instance
*Nset, nset=Set-1, instance=Part-1-1
 1, 2, 3
*Elset, elset=_Surf-1_SNEG, internal, instance=Part-1-1, generate
  1,  20,   1
*Surface, type=ELEMENT, name=Surf-1
_Surf-1_SNEG, SNEG
*End Assembly
*Material, name="Mild steel"
*Density
 7.85e-09,
*Elastic
200000., 0.
*Boundary
Set-1, ENCASTRE
*Step, name=Step-1, nlgeom=NO
Load the plate, once
*Static
1., 1., 1e-05, 1.
*Dsload
Surf-1, P, 0.01
*Cload
Part-1-1.32, 3, 0.
*Restart, write, frequency=0
*Output, field, variable=PRESELECT
*Node Print, nset=Part-1-1.Set-1
U,
*End Step
"""


def test_a_deck_from_abaqus_cae(solve):
    _, _, lift = solve(strip("*DLOAD\nEALL, P, 0.01")).steps[0].displacements[TIP]
    assert solve(from_cae()).steps[0].displacements[TIP] == approx((0, 0, lift), abs=1e-7)
    # Moved, and then turned by a right angle about a line along x.
    turned = solve(from_cae("0., 5., 0.\n0., 0., 1., 1., 0., 1., 90."))
    assert turned.steps[0].displacements[TIP] == approx((0, -lift, 0), abs=1e-7)
    assert turned.fields.mesh.nodes[0] == approx((0, 1, 6))
    with pytest.raises(InputError, match=r"elements PART-1-2\.1, .* has no supports"):
        solve(from_cae("*End Instance\n*Instance, name=Part-1-2, part=Part-1"))


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (["*NSET, NSET=TWICE\n32, 32\n*CLOAD\nTWICE, 3, 1"], "loaded once"),
        (["*DSLOAD\nTOP, P, 1", "*DLOAD, OP=NEW"], "only this keyword's"),
        (["*DSLOAD\nTOP, P, 1", "*SURFACE, NAME=ONE\n1, SPOS\n*DSLOAD\nONE, P, 1"], "adds to an earlier"),
        (["*SURFACE, NAME=TWICE\n1, SPOS\nEALL, SPOS\n*DSLOAD\nTWICE, P, 1"], "loaded once"),
        (["*CLOAD\n32, 3, 1.000000000000000000000e-1"], "first 20 characters, as 1."),
        ([(", NLGEOM", "*BOUNDARY\nTIP, 4, 5, 0.3")], "several axes"),
    ],
)
def test_where_the_two_programs_differ_it_is_said(read, steps, words):
    (warning,) = read(strip(*steps)).mesh.warnings
    assert words in warning and "CalculiX would" in warning

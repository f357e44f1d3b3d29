"""LS-DYNA keyword files, laid out as its Keyword User's Manual has them; and files of other formats."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from icefem import InputError
from icefem.formats.reading import further_files, read_mesh

MODEL = """*KEYWORD
$ synthetic
*NODE
1,0,0,0,7,7
2,400,0,0,4
3,400,300,0
4,0,300,0
5,0,0,100
*ELEMENT_SHELL
1,1,1,2,3,4
*ELEMENT_SHELL_THICKNESS
2,1,1,2,5,5
8,8,8,8
*ELEMENT_BEAM_OFFSET
1,2,1,4,5
0,0,7,0,0,7
*PART
Plate
1,1,1
Frames
2,2,1
*SECTION_SHELL_TITLE
shell
1,16
14,14,14,14,1
*SECTION_BEAM
2,1,,2,0
160,160,12,12,-1,0
*MAT_PIECEWISE_LINEAR_PLASTICITY
1,7.85e-9,206000,0.3,285,0,0.2
40,5,9


*DEFINE_CURVE
9,0,1,1000
0,0.355
0.1,0.5
*SET_NODE_LIST_TITLE
Edge
4
3,4
*BOUNDARY_SPC_SET_ID
1,edge
4,0,0,0,1,0,0,0
*CONSTRAINED_NODAL_RIGID_BODY
4
*CONTROL_TERMINATION
1
*END
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dyna")

    def mesh(text, name="side.k"):
        (folder / name).write_text(text, encoding="utf-8")
        return read_mesh(folder / name)

    return mesh


def in_columns(text, usual):
    lines, keyword = [], ""
    for line in text.split("\n"):
        keyword = line if line[:1] == "*" else keyword
        widths = [usual] * 10
        if usual == 10:
            is_ids = keyword.startswith("*ELEMENT") and line[:1] in "12"
            widths = [
                8 if is_ids else {"*ELEMENT_SHELL_THICKNESS": 16, "*DEFINE_CURVE": 20}.get(keyword, 10)
            ] * 10
            widths = [8, 16, 16, 16, 8, 8] if keyword == "*NODE" else [10] * 8 if line[:2] == "9," else widths
        lines.append("".join(map(str.rjust, line.split(","), widths)) if "," in line else line)
    return "\n".join(lines)


@pytest.mark.parametrize(
    "text",
    [
        MODEL,
        MODEL.lower(),
        in_columns(MODEL, 10),
        in_columns(MODEL, 20).replace("*KEYWORD", "*KEYWORD LONG=Y"),
    ],
    ids=["commas", "small letters", "columns", "long"],
)
def test_a_model_in_each_layout(read, text):
    mesh = read(text)
    assert mesh.nodes[2].tolist() == [400, 300, 0] and mesh.elements.tolist() == [[0, 1, 2, 3], [0, 1, 4, 4]]
    assert (mesh.thickness.tolist(), mesh.offset.tolist()) == ([14, 8], [-0.5, -0.5])
    assert [np.flatnonzero(row).tolist() for row in mesh.fixed] == [[*range(6)], [0, 1], [2], [2], []]
    assert mesh.materials[0].curve == ((0, 355), (0.1, 500))
    assert mesh.beams.sections[0].walls == ((0, 0, 160, 0, 12),)
    assert mesh.beams.axes(mesh.nodes)[0, 1] == approx([0, 0, 1]) and (mesh.beams.offsets[..., 2] == 7).all()
    assert mesh.element_sets["PLATE"].tolist() == [0, 1] and mesh.beam_sets["PART 2"].tolist() == [0]
    assert mesh.node_sets["EDGE"].tolist() == [2, 3] and mesh.constraints.links.tolist() == [[2, 3]]
    assert "strain rate; failure strain" in mesh.warnings[0]


def test_etan_is_the_slope_against_total_strain(read):
    steel = "*MAT_PLASTIC_KINEMATIC\n1,0,200000,0.3,300,2000,1\n"
    (_, (strain, stress)) = read(re.sub(r"\*MAT[^*]*", steel, MODEL)).materials[0].curve
    assert (stress - 300) / (strain + (stress - 300) / 200_000) == approx(2000)


@pytest.mark.parametrize(("beta", "kinematic"), [("", True), ("0.3", True), ("1", False)])
def test_beta_chooses_the_hardening(read, beta, kinematic):
    steel = f"*MAT_PLASTIC_KINEMATIC\n1,0,200000,0.3,300,2000,{beta}\n"
    mesh = read(re.sub(r"\*MAT[^*]*", steel, MODEL))
    assert mesh.materials[0].kinematic == kinematic
    assert any("mixed hardening" in each for each in mesh.warnings) == (beta == "0.3")


def test_an_included_file_ends_at_its_own_end(read):
    head, rest = MODEL.split("*PART\n")
    with pytest.raises(InputError, match="no part 2"):
        read(f"{head}*END\n*ELEMENT_SOLID", "Mesh.k")
    mesh = read(f"*KEYWORD\n*INCLUDE\nmesh.k\n*PART\n{rest}")
    assert len(mesh.elements) == 2 and len(further_files(mesh.source)) == 1
    with pytest.raises(InputError, match="includes itself"):
        read("*INCLUDE\nside.k")


def test_every_obstacle_is_listed_at_once(read):
    text = MODEL.replace("*END", "*CONTACT_AUTOMATIC_GENERAL\n*ELEMENT_SOLID\n*ELEMENT_SOLID")
    with pytest.raises(InputError) as refusal:
        read(text.replace("PIECEWISE_LINEAR_PLASTICITY", "RIGID").replace("2,1,,2,0", "2,1,,-3,2"))
    for words in ("4 kinds", "line 49: .CONTACT", r"SOLID.*\(2 in all\)", "MAT_RIGID", "INTEGRATION_BEAM"):
        assert re.search(words, str(refusal.value))


def test_the_size_limits_hold(read, monkeypatch):
    for variable, value in (("ICEFEM_MAX_UNKNOWNS", "12"), ("ICEFEM_MAX_MODEL_MB", "0.0001")):
        monkeypatch.setenv(variable, value)
        with pytest.raises(InputError, match=variable):
            read(MODEL)


WORDS = ["", "0", "-1", "1", "2", "9", "2.5", "1e-300", "1e29", "&t", "*", "*PART", "\n", "nan", "9" * 20]


@given(st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(WORDS)), min_size=1, max_size=4))
def test_a_damaged_model_is_read_or_refused(read, damage):
    words = re.split(r"([,\n])", MODEL)
    for place, word in damage:
        words[2 * (place % (len(words) // 2))] = word
    try:
        mesh = read("".join(words))
    except InputError as error:
        assert "side.k" in str(error)
    else:
        assert np.isfinite(mesh.nodes).all()


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        (MODEL, "side.inp", "is an LS-DYNA keyword file, not an Abaqus.*name it .k"),
        ("*NODE, NSET=ALL\n1, 0, 0, 0\n", "side.dat", "is an Abaqus or CalculiX deck, not Nastran"),
        ("BEGIN BULK\nGRID,1\n", "side.k", "is Nastran bulk data"),
        ("IDENT    1.00000000E+00  1.00000000E+00\n", "T1.FEM", "is a Sesam interface file"),
        ("/PREP7\nNBLOCK,6,SOLID\n", "side.cdb", "is an ANSYS archive"),
        ("ISO-10303-21;\nHEADER;\n", "side.stp", "is a STEP geometry; mesh"),
    ],
)
def test_a_file_of_another_format_is_named_as_such(read, text, name, words):
    with pytest.raises(InputError, match=words):
        read(text, name)

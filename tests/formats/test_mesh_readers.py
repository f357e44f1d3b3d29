"""Nastran, gmsh and VTK files."""

import re

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from icefem import InputError, read_case
from icefem.formats.reading import read_mesh
from icefem.side.imported.mesh import prepare_mesh
from tests.formats.writers import Model, as_bdf, as_msh

NODES = np.array([[0, 0, 0], [400, 0, 0], [400, 300, 0], [0, 300, 0], [400, 150, -120.5]], float)
ELEMENTS = np.array([[0, 1, 2, 3], [1, 2, 4, 4]])
SMALL = Model(NODES, ELEMENTS, np.array([20.0, 9.0]), np.array([True, False]), np.array([0, 3]))
BDF = as_bdf(SMALL, lambda: "free")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("meshes")

    def mesh(text, suffix=".bdf"):
        (folder / f"side{suffix}").write_text(text, encoding="utf-8")
        return read_mesh(folder / f"side{suffix}")

    return mesh


@given(st.randoms(use_true_random=True))
def test_nastran_fields_of_any_width(read, random):
    text = as_bdf(SMALL, lambda: random.choice(["small", "large", "free"]))
    mesh = read(random.choice([str.lower, str.upper])(text))
    assert mesh.nodes == approx(NODES) and (mesh.elements == ELEMENTS).all()
    assert list(mesh.thickness) == [20, 9]
    assert np.argwhere(mesh.fixed).tolist() == [[node, axis] for node in (0, 3) for axis in range(3)]
    assert (mesh.materials[0].young, mesh.materials[0].curve[0]) == (206_000, (0, 285))


def test_nastran_tables_sums_and_corner_thicknesses(read):
    table = "MATS1,7,3,PLASTIC,,1,1,206.\nTABLES1,3\n,0.,0.,.001,206.,.052,412.,ENDT"
    text = (
        re.sub("MATS1.*", table, BDF)
        .replace("SPC = 5", "SPC=8")
        .replace("1,2,3,4", "1,2,3,4,,,+A\n+A,,,7.,7.,7.,7.")
    )
    mesh = read(text.replace("ENDDATA", "SPCADD\t8\t5\t9\nSPC,9,5,46,0.\nSET1,4,2,THRU,4\nENDDATA"))
    assert np.array(mesh.materials[0].curve) == approx(np.array([[0, 206], [0.05, 412]]))
    assert list(mesh.thickness) == [7, 9]
    assert mesh.fixed.sum(axis=1).tolist() == [3, 0, 0, 3, 2]
    assert mesh.node_sets["SET1 4"].tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("ENDDATA", "CBAR,9,1,1,2,0.,0.,1.", "no PBAR or PBARL 1"),
        ("ENDDATA", "CELAS2,9,1.,2,3", "card is not supported"),
        ("GRID,2,,", "GRID,2,4,", "coordinate system 4"),
        ("1,2,3,4", "1,2,3,40", "grid 40 is not defined"),
        (",7,,7", "", "plain shell"),
        ("PLASTIC", "NLELAST", "only TYPE PLASTIC"),
        ("SPC = 5", "SPC = 4", "no SPC or SPC1 set 4"),
        ("ENDDATA", "SPC,5,2,3,1.5", "must be zero"),
    ],
)
def test_nastran_refusals_name_the_line(read, old, new, words):
    line = BDF[: BDF.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=rf"side\.bdf, line {line}: .*{words}"):
        read(BDF.replace(old, new, 1))


@pytest.mark.parametrize(
    "cards",
    [
        "SPC1,5,456,2,,,,,,+A\nSPC1,5,4,2\n+A,3,5",
        "+A,3,,,,,,,,+B\nSPC1,5,4,2\n+B,5\nSPC1,5,456,2,+A",
        "SPC1    5       456     2".ljust(72) + "+A\nSPC1    5       4       2\n+A      3\n        5",
        "SPC1,5,4,2,,,,,,+A\n+A,2\nSPC1,5,456,2,,,,,,+A\n+A,3,5",
    ],
)
def test_nastran_continuations_go_by_their_markers(read, cards):
    assert read(BDF.replace("ENDDATA", cards)).fixed[:, 3:].sum(axis=1).tolist() == [0, 3, 3, 0, 3]


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        ("SPC1,5,4,2,+A\n+B,3", "0 lines end in the marker B"),
        ("SPC1,5,4,2,+A\nSPC1,5,5,2,+A\nSPC1,5,6,2\n+A,3", "2 lines end in the marker A"),
        ("SPC1,5,4,2,+A\n+A,3\n+A,5", "already continued"),
        ("+A,3,+A", "continues no card"),
    ],
)
def test_nastran_markers_that_do_not_pair_are_refused(read, cards, words):
    with pytest.raises(InputError, match=words):
        read(BDF.replace("ENDDATA", cards))


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("TABLES1,3\n,0.,0.,.001,206.,.03,SKIP,SKIP,9.\n,.052,412.,ENDT", [[0, 206], [0.05, 412]]),
        ("+,1\nTABLES1,3\n,0.,206.,.052,412.,ENDT", [[0, 206], [0.052, 412]]),
        ("+,0\nTABLES1,3\n,0.,206.,.052,412.,ENDT", "without strain"),
        ("+,JHCOOK,1.\nTABLES1,3\n,0.,206.,ENDT", "only give TYPSTRN"),
        ("TABLES1,3\n,0.,0.,.001,206.,.052,ENDT", "must be pairs"),
    ],
)
def test_nastran_curves_are_read_whole_or_refused(read, rest, expected):
    text = re.sub("MATS1.*", f"MATS1,7,3,PLASTIC,,1,1,206.\n{rest}", BDF)
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            read(text)
    else:
        assert np.array(read(text).materials[0].curve) == approx(np.array(expected))


@pytest.mark.parametrize(("name", "value"), [("thickness_mm", 15.0), ("thickness", 1.5)])
def test_a_thickness_named_in_mm_is_not_scaled(tmp_path, name, value):
    cells = [("quad", ELEMENTS[:1])]
    meshio.write(
        tmp_path / "side.vtu", meshio.Mesh(NODES / 10, cells, {"edge": np.ones(5)}, {name: [[value]]})
    )
    model = {
        "file": str(tmp_path / "side.vtu"),
        "units": "cm",
        "surface": "all",
        "supports": {"edge": "1236"},
    }
    shell, _ = prepare_mesh(
        read_case({"model": model, "steel": {"yield_mpa": 355}, "load": {"height_mm": 300}})
    )
    assert shell.mesh.thickness.tolist() == [15]
    # The support on the drilling rotation is released.
    assert not shell.fixed[:, 3:].any()


def test_nastran_supports_must_be_chosen_among_several(read):
    with pytest.raises(InputError, match=r"supports \[5, 6\]"):
        read(BDF.replace("SPC = 5", ""))


@pytest.mark.parametrize(("text", "suffix"), [(BDF, ".bdf"), (as_msh(SMALL), ".msh")], ids=["bdf", "msh"])
@given(
    st.lists(
        st.tuples(
            st.integers(0, 10**6),
            st.text("*+,.-$\n017E\t", max_size=4) | st.sampled_from(["THRU", "nan", "9" * 20]),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_file_is_read_or_refused_by_name(read, text, suffix, damage):
    words = re.split(r"([, \n])", text)
    for place, word in damage:
        words[-1 - place % len(words)] = word
    try:
        mesh = read("".join(words), suffix)
    except InputError as error:
        assert f"side{suffix}" in str(error)
    else:
        assert np.isfinite(mesh.nodes[mesh.elements]).all()


def test_gmsh_text_as_an_editor_saves_it(read):
    assert read("\ufeff" + as_msh(SMALL).replace("\n", "\r"), ".msh").nodes == approx(NODES)


def test_gmsh_data_out_of_order_is_not_misread(read):
    data = '$ElementData\n1\n"thickness"\n0\n3\n0\n1\n6\n{}\n$EndElementData\n'
    rows = ["1 0", "2 0", "3 20", "4 20", "5 9", "6 9"]
    assert list(read(as_msh(SMALL) + data.format("\n".join(rows)), ".msh").thickness) == [20, 9]
    assert list(read(as_msh(SMALL) + data.format("\n".join(rows[::-1])), ".msh").thickness) == [20, 9]


def test_vtk_labels_become_sets_and_solids_are_refused(tmp_path):
    cells = [("quad", ELEMENTS[:1]), ("triangle", ELEMENTS[1:, :3])]
    data = {"Thickness": [[20.0], [9.0]], "PID": [[7], [8]]}
    meshio.write(tmp_path / "side.vtu", meshio.Mesh(NODES, cells, {"edge": np.array([1, 0, 0, 1, 0])}, data))
    mesh = read_mesh(tmp_path / "side.vtu")
    assert list(mesh.thickness) == [20, 9]
    assert (mesh.element_sets["PID 8"].tolist(), mesh.node_sets["EDGE"].tolist()) == ([1], [0, 3])
    meshio.write(tmp_path / "side.vtu", meshio.Mesh(NODES, [*cells, ("tetra", [[0, 1, 2, 4]])]))
    with pytest.raises(InputError, match="tetra"):
        read_mesh(tmp_path / "side.vtu")


def test_a_bare_deck_from_gmsh_names_nodes_by_its_lines(read):
    nodes = "\n".join(f"{number}, {x}, {y}, {z}" for number, (x, y, z) in enumerate(NODES, 1))
    cells = "*ELEMENT, type=T3D2, ELSET=Line1\n1, 1, 4\n*ELEMENT, type=CPS4, ELSET=Surface1\n2, 1, 2, 3, 4"
    mesh = read(f"*NODE\n{nodes}\n{cells}\n*ELSET,ELSET=edges\n1,\n*ELSET,ELSET=shell\n2,\n", ".inp")
    assert (mesh.node_sets["EDGES"].tolist(), mesh.element_sets["SHELL"].tolist()) == ([0, 3], [0])
    assert np.isnan(mesh.thickness).all()

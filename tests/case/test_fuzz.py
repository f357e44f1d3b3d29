"""Damaged files: each is read, or refused in one line, and never crashes its reader."""

import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import icefem
from icefem import InputError
from icefem.case.reading import naming
from icefem.case.side.section import Section
from icefem.case.study import read_study
from icefem.commands.solve.checks import checked
from icefem.commands.study.plan import plan
from icefem.examples import example_path
from icefem.formats.abaqus.deck import read_deck
from icefem.formats.reading import read_mesh
from icefem.ice.log import read_log
from icefem.ice.options import LogOptions
from icefem.structure.mass import mass_kg_per_m2
from tests.formats.plates import strip, tip_load
from tests.formats.test_mesh_readers import BDF

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NUMBERS = ["0", "1", "2", "-1", "0.5", "7", "40", "99", "150", "900", "5000", "1e-320", "1e29", "1e308"]
WORDS = [
    *NUMBERS,
    *(
        "",
        "nan",
        "inf",
        "9" * 30,
        "9" * 5000,
        "²",
        "٣",
        "1_0",
        "1,5",
        "true",
        "1979-05-27",
        "24:00",
        "[]",
        "{}",
    ),
    *(
        "\n",
        "\r",
        "\t",
        " ",
        '"',
        "'",
        ",",
        ";",
        "=",
        "*",
        "#",
        "$",
        "+",
        "-",
        ".",
        "\0",
        "\x1a",
        "\ufeff",
        "é",
    ),
]
LOG = "time,load (kN),ice (cm),side\n" + "".join(
    f"2024-03-13 0{row // 3}:{row % 3 * 20:02},{100 + 7 * row}.5,{30 + row}-90,{'PS'[row % 2]}\n"
    for row in range(8)
)
DECK = strip(
    (", NLGEOM", tip_load(3) + "\n*DLOAD\nEALL, P, 0.01"),
    "*BOUNDARY, OP=NEW\nROOT, ENCASTRE\nTIP, 3, 3, 1.5\n*DSLOAD\nTOP, P, 0.02",
    plastic="*PLASTIC\n300., 0.\n400., 0.1\n",
)


def example(name):
    return re.sub(r"#.*", "", example_path(name).read_text(encoding="utf-8"))


def damaged(text, words):
    """`text` with a few of its words and signs replaced, or others put before them."""
    tokens = re.findall(r"[\d.]+|\w+| +|\W", text)
    numeric = [index for index, token in enumerate(tokens) if token[0].isdigit()]
    anywhere = st.tuples(
        st.integers(0, len(tokens) - 1), st.sampled_from(words + sorted(set(tokens))), st.booleans()
    )
    other_number = st.tuples(st.sampled_from(numeric), st.sampled_from(NUMBERS), st.just(False))

    def edited(edits):
        found = tokens.copy()
        for index, word, keeps in edits:
            found[index] = word + found[index] * keeps
        return "".join(found)

    return st.lists(anywhere | other_number, min_size=1, max_size=4).map(edited)


def judge(path):
    icefem.check_rules(path).to_json()
    with naming(str(path)):
        mass_kg_per_m2(icefem.read_case(path))


def log(path):
    read_log(path, LogOptions(load="load", thickness="ice"))


READERS = {
    "baltic.toml": (example("web-frame-openings"), judge),
    "polar.toml": (example("pc6-bow"), judge),
    "arctic.toml": (example("arctic5-midbody"), judge),
    "ship.toml": (example("power-ia"), lambda path: icefem.required_power(path).to_json()),
    "study.toml": (example("study-grid"), lambda path: plan(read_study(path))),
    "log.csv": (LOG, log),
    "semicolons.csv": (LOG.replace(",", ";").replace(".", ",").replace("2024-03-13", "13.3.2024"), log),
    "deck.inp": (DECK, lambda path: checked(read_deck(path))),
    "mesh.bdf": (BDF, read_mesh),
}
DAMAGED = {name: damaged(text, WORDS) for name, (text, _) in READERS.items()}


def read_or_refuse(folder, name, text):
    (folder / name).write_bytes(text.encode())
    try:
        READERS[name][1](folder / name)
    except InputError as error:
        message = str(error).replace(str(folder), "")
        # Several obstacles have a line each, under a title.
        lines = message.split("\n")[1 if "kinds of obstacle" in message else 0 :]
        assert all(name in line and len(line) < 700 for line in lines)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.mark.parametrize("name", READERS)
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused(folder, name, data):
    read_or_refuse(folder, name, data.draw(DAMAGED[name]))


@pytest.mark.parametrize("key", ["9" * 5000, '"two\\nlines"'], ids=["long", "broken"])
def test_a_wild_key_is_named_in_one_short_line(folder, key):
    text = f"{key} = 1\n{READERS['ship.toml'][0]}"
    read_or_refuse(folder, "ship.toml", text)
    with pytest.raises(InputError, match="unknown key"):
        icefem.required_power(folder / "ship.toml")


@given(damaged("T 260x9/70x11.5", [*WORDS, "HP", "FB", "L"]) | damaged("HP 200x10", WORDS))
def test_a_section_that_is_read_is_written_as_the_same_one(text):
    with suppress(InputError):
        section = Section.parse(text)
        assert section.web_area > 0
        assert str(Section.parse(str(section))) == str(section)

"""Case files as people type and save them."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import icefem
from icefem.case.side.section import Section
from icefem.examples import example_path

TEXT = example_path("uikku-bow-ia").read_text(encoding="utf-8").replace("Uikku bow, IA", "Jäänmurtaja, keula")


def read(tmp_path, content):
    path = tmp_path / "side.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return icefem.read_case(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_way_of_saving_gives_the_same_case(tmp_path, encoding, newline):
    assert read(tmp_path, TEXT.replace("\n", newline).encode(encoding)) == read(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Ледокол", "cp1251"), ("破冰船", "gbk"), ("船首ソ", "cp932")]
)
def test_a_doubtful_code_page_is_named_unless_it_is_only_in_comments(tmp_path, name, encoding):
    plain = TEXT.replace("ää", "aa")
    with pytest.raises(icefem.InputError, match=r"line 3: name = .*save it as UTF-8"):
        read(tmp_path, plain.replace("keula", name).encode(encoding))
    assert read(tmp_path, f"# {name}\n{plain}".encode(encoding)) == read(tmp_path, plain)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("plate_mm = 20", "plate_mm = 0.02", "grillage.plate_mm = 0.02: must be a number from 2 to 150 mm"),
        ("plate_mm = 20", "plate_mm = nan", "grillage.plate_mm = nan: must be a number"),
        ("plate_mm = 20", "plate_mm = true", "grillage.plate_mm = true: must be a number"),
        ("plate_mm = 20", 'plate_mm = "20"', "without quotes"),
        ("plate_mm = 20", "plate_mm = 20,5", "decimal point"),
        ("plate_mm = 20", "plate_mm = 20 mm", "its unit is in the key"),
        ("plate_mm = 20", "", "grillage.plate_mm is missing"),
        ("yield_mpa = 285", "yield_mpa = 285e6", "steel.yield_mpa = 285000000.0: must be a number from 100"),
        ("yield_mpa = 285", "yeild_mpa = 285", "unknown key; did you mean yield_mpa?"),
        ("yield_mpa = 285", 'grade = "St 52"', 'steel.grade = "St 52": must be A, B, D, E'),
        ("yield_mpa = 285", "curve = [[0, 355], [0.1, 300]]", "stress not fall"),
        ('"peaked"', "“peaked”", "straight quotes"),
        ('"s/12"', '"12"', 'limits.permanent_set = "12": must be a fraction of the frame spacing'),
        ("T 260x9/70x11.5", "T 260x9", "must be written as FB 200x12"),
        ("format = 1", "format = 2", "format = 2: the file is for a newer icefem"),
    ],
)
def test_a_mistake_is_named_with_what_is_allowed(tmp_path, old, new, message):
    assert old in TEXT
    with pytest.raises(icefem.InputError) as raised:
        read(tmp_path, TEXT.replace(old, new))
    assert str(raised.value).startswith(f"{tmp_path / 'side.toml'}: ")
    assert message in str(raised.value)


def test_changes_leave_the_original_alone():
    data = tomllib.loads(TEXT)
    changed = icefem.read_case(data, {"grillage.frames.spacing_mm": 400, "ship": None})
    assert (changed.grillage.frames.spacing_mm, changed.ship) == (400, None)
    assert data == tomllib.loads(TEXT)


@given(
    st.integers(100, 900),
    st.integers(4, 80).map(lambda half: half / 2),
    st.sampled_from(["x", "X", "×", "*", " x "]),
    st.sampled_from(["/", "+", " / "]),
    st.sampled_from(".,"),
    st.sampled_from(["T ", "t", " T  "]),
)
def test_a_section_reads_the_same_however_it_is_spelt(height, thickness, times, join, point, kind):
    typed = f"{kind}{height}{times}{thickness}{join}90{times}12.5".replace(".", point)
    section = Section.parse(typed)
    assert section == Section("T", height, thickness, 90, 12.5) == Section.parse(str(section))


def _keys(table, prefix=""):
    for key, value in table.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from _keys(value, f"{prefix}{key}.")


SCALARS = st.floats() | st.integers() | st.booleans() | st.text(max_size=8) | st.dates()
VALUES = st.recursive(
    SCALARS, lambda each: st.lists(each, max_size=3) | st.dictionaries(st.text(max_size=3), each, max_size=2)
)


@given(st.sampled_from(sorted(_keys(tomllib.loads(TEXT)))), VALUES)
def test_any_value_is_read_so_that_it_can_be_stored_or_is_refused_by_name(key, value):
    try:
        case = icefem.read_case(tomllib.loads(TEXT), {key: value})
    except icefem.InputError as error:
        assert key.split(".")[0] in str(error)
    else:
        assert icefem.read_case(case.model_dump(mode="json", exclude_none=True)) == case

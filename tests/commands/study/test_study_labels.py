"""A study's table in pandas, and the labels of its long values."""

from hypothesis import given
from hypothesis import strategies as st

from icefem import StudyResult
from icefem.commands.study.labels import short_labels
from icefem.commands.study.rows import as_text

FRAMES = [{"section": f"T {height}x10/80x12", "spacing_mm": 350, "sniped": False} for height in (200, 240)]
VALUES = st.recursive(
    st.none() | st.integers() | st.text(max_size=60),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("abc"), inner),
    max_leaves=6,
)


def test_long_values_are_labelled_by_what_differs():
    assert short_labels(FRAMES) == ["section = T 200x10/80x12", "section = T 240x10/80x12"]
    files = [f"measurements/winter/2025/bow/{name}/panels.csv" for name in ("north", "south")]
    assert short_labels(files) == ["…north…", "…south…"]
    assert short_labels([list(range(30)), list(range(30, 60)), list(range(30))]) == [
        "no. 1",
        "no. 2",
        "no. 1",
    ]


@given(st.lists(VALUES, max_size=5))
def test_labels_are_short_and_as_distinct_as_their_values(values):
    labels = short_labels(values)
    assert len(set(labels)) == len(set(map(as_text, values))) and all(len(each) <= 32 for each in labels)


def test_numbers_stay_numbers_in_the_frame():
    common = {"collapse_kn": None, "governed_by": None, "status": "ok", "warnings": []}
    rows = tuple(
        {"case": number, "plate_mm": plate, "frames": frames} | common
        for number, (plate, frames) in enumerate(zip((12, None), FRAMES, strict=True), 1)
    )
    study = StudyResult(
        name="", method="grid", varied=("plate_mm", "frames"), computed=2, reused=0, rows=rows, warnings=()
    )
    table = study.to_frame()
    assert list(table.select_dtypes("number")) == ["plate_mm", "collapse_kn"]
    assert list(table["frames"]) == FRAMES and list(table["frames label"]) == short_labels(FRAMES)
    assert "sniped" not in str(study)

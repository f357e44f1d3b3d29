"""Each notebook is stored with its results, and runs from top to bottom in an empty folder."""

import json
import math
import re

import nbformat
import numpy as np
import pytest
from pytest import approx

import icefem
from validation.experiments.solids import PANELS
from validation.notebooks import NOTEBOOKS, executed

each_notebook = pytest.mark.parametrize("file", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda file: file.stem)


def pictures(book):
    return [
        any("image/png" in each.get("data", ()) for each in cell.get("outputs", ())) for cell in book.cells
    ]


@pytest.fixture
def execute(tmp_path, monkeypatch):
    """Runs a notebook, and gives the value that an expression has at its end."""
    monkeypatch.setenv("ICEFEM_THREADS", "1")
    monkeypatch.delenv("MPLBACKEND", raising=False)

    def run(name, expression):
        book = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
        stored = pictures(book)
        book.cells.append(nbformat.v4.new_code_cell(f"import json; print(json.dumps({expression}))"))
        book = executed(book, tmp_path)
        assert pictures(book)[:-1] == stored
        return json.loads(book.cells[-1].outputs[0].text)

    return run


@each_notebook
def test_a_notebook_opens_with_its_question_and_uses_public_names(file):
    cells = nbformat.read(file, as_version=4).cells
    assert re.fullmatch(r"# .+\?", cells[0].source.splitlines()[0])
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert set(re.findall(r"\bicefem\.(\w+)", code)) <= set(icefem.__all__)
    assert "from icefem" not in code


@each_notebook
def test_a_notebook_is_stored_small_with_the_outputs_of_one_clean_run(file):
    book = nbformat.read(file, as_version=4)
    code = [cell for cell in book.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert any(pictures(book)) and file.stat().st_size < 400_000
    outputs = [each for cell in code for each in cell.outputs]
    assert not any(each.output_type == "error" or each.get("name") == "stderr" for each in outputs)
    texts = (each.get("text") or each.data["text/plain"] for each in outputs)
    assert not any(re.search(r"(^|[\s'\"(])(/\w+/|[A-Z]:\\)", text) for text in texts)


def test_a_drawn_side_under_zones_of_pressure(execute):
    runs = execute("side-as-drawn", "[each.to_dict() for each in runs.values()]")
    for run, sigma in zip(runs[1:], (250, 150, 75), strict=True):
        strip, whole = (math.erf(half / (sigma * math.sqrt(2))) for half in (150, 3 * sigma))
        # The bell's integral over the frame's strip, in closed form.
        assert run["measured_kn"] == approx(10 * 2 * math.pi * sigma**2 * strip * whole / 1000, rel=2e-3)
    assert (np.diff([run["cycles"][0]["total_force_kn"] for run in runs]) < 0).all()


def test_a_ship_on_borrowed_loads(execute):
    capacity, limit, limits = execute(
        "ship-without-a-log", "[capacity.capacity_kn, limit.to_dict(), variants['limit_m'].tolist()]"
    )
    thicknesses, loads = zip(
        *((each["upper_m"], each["design_load_kn"]) for each in limit["classes"]), strict=True
    )
    assert limit["limit_thickness_m"] == approx(np.interp(capacity, loads, thicknesses), rel=1e-3)
    assert limits == sorted(limits) and limits[1] == approx(limit["limit_thickness_m"], rel=1e-3)


def test_a_panel_against_its_model_in_solids(execute):
    solids, ratios = execute(
        "comparison-with-a-test", "[solids.to_numpy().tolist(), compared['ratio'].tolist()]"
    )
    loads, deflections = zip(*solids[1:], strict=True)
    assert (loads[:-1], deflections) == (PANELS[0].load_kn, (*PANELS[0].deflection_mm, PANELS[0].set_mm))
    # CalculiX's 20-node bricks.
    assert ratios == approx([1, 1, 1], abs=0.05)

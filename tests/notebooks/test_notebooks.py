"""Each notebook runs from top to bottom in an empty folder, and a figure from it is checked."""

import json
import math
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from pytest import approx

import icefem
from icefem.examples.voyage import BOW_GUMBEL_KN

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


@pytest.fixture
def execute(tmp_path, monkeypatch):
    """Runs a notebook, and gives the value that an expression has at its end."""
    monkeypatch.setenv("ICEFEM_THREADS", "1")
    monkeypatch.delenv("MPLBACKEND", raising=False)

    def run(name, expression):
        book = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
        book.cells.append(nbformat.v4.new_code_cell(f"import json; print(json.dumps({expression}))"))
        NotebookClient(book, timeout=900, resources={"metadata": {"path": tmp_path}}).execute()
        for cell in book.cells:
            if cell.cell_type == "code" and re.search(r"\.plot\(\"|_figure\(", cell.source):
                assert "image/png" in cell.outputs[-1].data
        return json.loads(book.cells[-1].outputs[0].text)

    return run


@pytest.mark.parametrize("file", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda file: file.stem)
def test_a_notebook_opens_with_its_question_and_uses_public_names(file):
    cells = nbformat.read(file, as_version=4).cells
    assert re.fullmatch(r"# .+\?", cells[0].source.splitlines()[0])
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert set(re.findall(r"\bicefem\.(\w+)", code)) <= set(icefem.__all__)
    assert "from icefem" not in code
    assert not any(cell.get("outputs") for cell in cells)


def test_uikku_from_scantlings_to_limit_thickness(execute):
    capacity, limit = execute("uikku-limit-thickness", "[capacity.to_dict(), limit.to_dict()]")
    # Kujala, Korgesaar and Kamarainen (2018), Table 3.
    assert (capacity["design_load_kn"], capacity["three_hinge_kn"]) == approx((348, 602), abs=0.5)
    # CalculiX 2.20 with S4 shells of the same size gives 850 kN; the two elements agree within 3 %.
    assert capacity["load_at_limit_set_kn"] == approx(850, rel=0.03)
    # The paper's eq. 4, on the distributions that the synthetic voyage was drawn from.
    loads = [mode - scale * math.log(-math.log(1 - 0.1 / 72)) for mode, scale in BOW_GUMBEL_KN.values()]
    true_m = np.interp(capacity["capacity_kn"], loads, list(BOW_GUMBEL_KN))
    assert limit["bound"] == "exact" and limit["interval_m"][0] < true_m < limit["interval_m"][1]


def test_web_frame_with_openings(execute):
    try:
        import gmsh  # noqa: F401
    except (ImportError, OSError):
        pytest.skip("gmsh does not load")
    opened, solid, cycle = execute(
        "web-frame-openings", "[opened.to_dict(), solid.to_dict(), loaded.to_dict()['cycles'][0]]"
    )
    holed, whole = (
        next(check for check in result["checks"] if check["quantity"] == "shear_stress")
        for result in (opened, solid)
    )
    # FSICR 4.2.2 and 4.1, by hand: 1.8 times the bow's pressure on the governing load length.
    size_factor = (30 * math.sqrt(12000 * 4500) / 1000 + 230) / 1000
    pressure = 1.8 * size_factor * math.sqrt(600 / holed["patch"]["length_mm"]) * 5.6
    assert holed["patch"]["pressure_mpa"] == approx(pressure)
    assert holed["required"] == approx(315 / math.sqrt(3))
    # The web of 14 mm, from the plate's mid-plane to the flange's.
    assert whole["shear_area_cm2"] == approx(14 * (600 + 16 / 2 + 18 / 2) / 100, rel=0.01)
    # Statics: no section carries more than the patch, and a net web is worse off than a solid one.
    assert abs(holed["shear_force_kn"]) < holed["patch"]["force_kn"]
    assert whole["utilisation"] < holed["utilisation"] < 1
    assert cycle["patch"] == opened["governing"]["patch"] and cycle["carried"] == 1
    assert any(check["quantity"] == "opening_stress" for check in opened["checks"])


def test_own_pressure_field_in_a_study(execute):
    rows = execute("pressure-field-study", "rows.to_dict('records')")
    assert len(rows) == 6 and all(row["status"] == "ok" for row in rows)
    for row in rows:
        sigma = row["sigma_mm"]
        strip, length, height = (math.erf(half / (sigma * math.sqrt(2))) for half in (175, 525, 450))
        # The bell's integral in closed form; the panels sample it by the midpoint rule.
        assert row["measured_kn"] == approx(5.0 * 2 * math.pi * sigma**2 * strip * height / 1000, rel=2e-3)
        assert row["total_force_kn"] == approx(row["load_at_limit_set_kn"] * length / strip, rel=2e-3)
    # Rows by plate and columns by width: more steel takes more, and so does a wider zone.
    forces = np.reshape([row["total_force_kn"] for row in rows], (2, 3))
    assert (np.diff(forces, axis=0) > 0).all() and (np.diff(forces, axis=1) > 0).all()

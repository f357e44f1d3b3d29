"""What a surveyor looks for in the report of a direct analysis."""

import re

import numpy as np
import pytest
from pytest import approx

import icefem
from icefem.examples import example_path

COARSE = {"direct.mesh_mm": 400, "direct.steps_per_bay": 2}


def rows(page):
    return [re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row) for row in re.findall(r"<tr>.*?</tr>", page)]


def report(case, folder, beams=False):
    result = icefem.direct(case, beams=beams, out=folder)
    return result, (folder / "report.html").read_text(encoding="utf-8")


def test_a_baltic_report(baltic, tmp_path):
    result, page = report(baltic(COARSE | {"document": {"project": "<i>Hull 7", "revision": 2}}), tmp_path)
    assert "<dd>&lt;i&gt;Hull 7</dd>" in page and "<dd>2</dd>" in page
    derived = [row for row in rows(page) if row[0] == "pressure of a direct analysis"]
    assert [float(row[3]) for row in derived] == approx(
        [each.pressure_mpa for each in result.patches], rel=1e-3
    )
    assert {row[-1] for row in derived} == {"FSICR 4.1"}
    stress = next(index for index, row in enumerate(rows(page)) if row[1:2] == ["shear stress"])
    assert "permissible" in rows(page)[stress - 1]
    assert page.count("at true proportions") == page.count("The lowest buckling mode") == 2
    for each in icefem.read_result(tmp_path).reactions:
        total = np.sum(list(each.forces_kn.values()), axis=0)
        assert total == approx([0, 0, -each.patch.force_kn], abs=1e-3)


@pytest.mark.parametrize(("example", "impact"), [("pc6-bow", "I2.3.2.1"), ("pc6-midbody", "I2.3.2.2")])
def test_a_polar_load_is_derived_with_the_iacs_numbers(example, impact, tmp_path):
    case = icefem.read_case(example_path(example), {"direct.peak_factor": 1.1})
    result, page = report(case, tmp_path, beams=True)
    (pressure,) = (row for row in rows(page) if row[1:2] == ["p = AF · PPF · P_avg"])
    assert float(pressure[3]) == approx(result.patches[0].pressure_mpa, rel=1e-3)
    assert impact in page and "213.5(2); I2.17.5" in page

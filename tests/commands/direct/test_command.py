"""`icefem direct` as a user runs it."""

import csv
import json

from pytest import approx

import icefem
from icefem.examples import example_path


def test_json_files_and_strict(cli, tmp_path):
    done = cli("direct", example_path("longitudinal-hp"), "--json", "--strict", "--out", "here")
    result = json.loads(done.stdout)
    assert done.returncode == int(any(check["ok"] is False for check in result["checks"]))
    assert result["governing"] in result["checks"]
    stored = json.loads((tmp_path / "here/direct.json").read_text())
    assert stored.pop("attached") and stored == result
    assert (tmp_path / "here/direct-map.png").read_bytes().startswith(b"\x89PNG")

    def rows(name):
        return list(csv.DictReader((tmp_path / "here" / name).read_text("utf-8-sig").splitlines()))

    assert len(rows("direct.csv")) == len(result["checks"])
    assert len(rows("direct-map.csv")) == len(result["map"]["x_mm"]) * len(result["map"]["y_mm"])
    forces = [float(row["shear_force_kn"]) for row in rows("direct-sections.csv")]
    nominal, connection = (
        max(
            (check for check in result["stress_checks"] if check["unit"] == unit),
            key=lambda check: check["utilisation"],
        )
        for unit in ("MPa", "kN")
    )
    assert approx(nominal["shear_force_kn"], abs=1e-3) in forces
    forces = [float(row["shear_force_kn"]) for row in rows("direct-connections.csv")]
    assert approx(connection["actual"], abs=1e-3) in forces


def test_a_weak_side_fails_and_its_name_stays_text(baltic, tmp_path):
    case = baltic(
        {"name": "<b>$x^$", "grillage.web_frames.section": "FB 200x10", "direct.search_y_mm": [0, 0]}
    )
    result = icefem.direct(case, beams=True, out=tmp_path)
    assert result.failed
    assert "FAILS" in str(result)
    assert "<b>" not in result._repr_html_()

"""The reports as a browser shows them. In one file, so that parallel workers make each report once."""

import csv
import json
import re
import shutil
from contextlib import contextmanager

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import icefem

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
# The part of a canvas that is painted, and the part in the warm colours of plastic strain.
PAINTED = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let painted = 0, warm = 0;
  for (let at = 0; at < data.length; at += 4) {
    painted += data[at + 2] < 250;
    warm += data[at] > data[at + 2] + 40;
  }
  return [4 * painted / data.length, 4 * warm / data.length];
}"""
POINTS = "lines => lines.map((line) => line.getAttribute('points'))"
OVERFLOWING = """() => [...document.querySelectorAll("table, svg text, img, canvas")]
  .filter((each) => {
    const box = each.getBoundingClientRect();
    const frame = (each.ownerSVGElement || document.body).getBoundingClientRect();
    return box.left < frame.left - 1 || box.right > frame.right + 1 || box.bottom > frame.bottom + 1;
  })
  .map((each) => each.textContent)"""


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("no chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture(scope="module")
def opened(browser):
    """Opens a folder's report, and holds that it logs nothing and asks for nothing but itself."""
    page, complaints, requests = browser.new_context(offline=True).new_page(), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: requests.append(request.url))

    @contextmanager
    def report(folder):
        address = (folder / "report.html").as_uri()
        del complaints[:], requests[:]
        page.emulate_media(media="screen")
        page.set_viewport_size({"width": 1000, "height": 900})
        page.goto(address)
        yield page
        assert complaints == []
        assert [url for url in requests if not url.startswith("data:")] == [address]

    return report


def stored(folder, name="result"):
    return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))


def test_every_kind_draws_offline_fits_a4_and_keeps_text_as_text(kind, results, opened, hostile):
    with opened(results(kind)) as page:
        assert page.evaluate("window.hurt") is None
        text = page.inner_text("body")
        assert hostile["column" if kind == "limit thickness" else "name"] in text
        assert kind != "own mesh" or hostile["set"] in text
        assert "not class approval" in page.inner_text("#verdict")
        assert f"icefem {icefem.__version__}" in text
        assert not re.search(r"\b(nan|inf|undefined|NaN)\b|None(?![. ])", text)
        assert not re.search(r"nan|inf", "".join(page.locator("polyline").evaluate_all(POINTS)))

        assert page.locator("figure").count() >= 2
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 500)")
        assert page.locator("canvas").count() == page.locator(".viewer").count()
        # A4, less the margins.
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 669, "height": 1000})
        assert page.evaluate(OVERFLOWING) == []
        for canvas in page.locator("canvas").all():
            assert canvas.is_visible() and 0.1 < canvas.evaluate(PAINTED)[0] < 0.9


def test_the_3d_view_shows_plastic_strain_turns_and_prints(results, opened):
    with opened(results("limit set")) as page:
        viewer = page.locator(".viewer").last
        canvas = viewer.locator("canvas")
        first, (_, warm) = canvas.evaluate("canvas => canvas.toDataURL()"), canvas.evaluate(PAINTED)
        assert warm > 0.02
        largest = stored(results("limit set"))["cycles"][-1]["max_plastic_strain"]
        assert f"to {100 * largest:.3g}" in viewer.locator(".legend").inner_text()

        canvas.hover(position={"x": 200, "y": 200})
        page.mouse.down()
        canvas.hover(position={"x": 400, "y": 250})
        page.mouse.up()
        page.evaluate("() => new Promise(requestAnimationFrame)")
        assert canvas.evaluate("canvas => canvas.toDataURL()") != first
        viewer.get_by_role("button", name="Reset").click()
        assert canvas.evaluate("canvas => canvas.toDataURL()") == first

        viewer.get_by_title("Colour").select_option(label="von Mises stress, MPa")
        # Perfectly plastic steel that has yielded stands at its yield stress.
        viewer.get_by_title("State").select_option(index=1)
        assert "The largest von Mises stress is 285 MPa" in viewer.inner_text()

        pdf = page.pdf(prefer_css_page_size=True)
        assert len(re.findall(rb"/Subtype /Image\s+/Width 1600", pdf)) >= 2
        assert re.search(rb"/MediaBox \[0 0 59[45]\.?\d* 84[12]\.?\d*\]", pdf)


def test_a_run_leads_with_its_capacity_and_its_failed_checks(results, opened):
    result = stored(results("limit set"))
    failed = [check for check in result["checks"] if check["ok"] is False]
    with opened(results("limit set")) as page:
        assert page.inner_text("#verdict strong") == f"{result['load_at_limit_set_kn']:.1f} kN"
        assert page.get_attribute("#verdict", "class") == "fail"
        verdict = page.inner_text("#verdict")
        assert failed and all(check["clause"] in verdict for check in failed)
        assert "could not be made" in verdict and "Synthetic input" in verdict and "Mesh check" in verdict
        assert page.locator("td.fail").count() == len(failed)

        curve = page.locator("svg", has_text="deflection of the frame").text_content()
        for key in ("design_load_kn", "first_yield_kn", "three_hinge_kn", "load_at_limit_set_kn"):
            assert f"{result[key]:.1f} kN" in curve
        assert f"{result['cycles'][0]['equilibrium_error']:.1e} of the applied force" in page.inner_text(
            "body"
        )
        defaults = page.locator("tr:has(td.default)").all_inner_texts()
        assert "Young's modulus\t206000 MPa" in defaults and "height\t300 mm" in defaults
        assert not any(row.startswith(("plate", "yield stress")) for row in defaults)


@pytest.mark.parametrize(
    ("case", "tone", "words"),
    [
        ("not converged", "fail", ["Not converged", "short of 5000 kN"]),
        ("collapse", "caution", ["collapses before the allowable", "web buckling", "No rule check was made"]),
        ("polar", "caution", ["could not be made", "The highest load put on is 0."]),
        ("limit thickness", "caution", ["at least 2.00 m", "lower bound", "Synthetic input"]),
        ("study", "fail", ["2 of 3 cases gave a result", "A rule check fails in 1 case"]),
    ],
)
def test_what_qualifies_a_result_stands_in_the_verdict(results, opened, case, tone, words):
    with opened(results(case)) as page:
        assert page.get_attribute("#verdict", "class") == tone
        verdict = page.inner_text("#verdict")
        assert [each for each in words if each not in verdict] == []
        assert case != "not converged" or "meets" not in page.inner_text(".headline")


def test_the_set_of_hits_is_the_largest_after_any_of_them(results, opened):
    largest = max(np.max(cycle["sets_mm"]) for cycle in stored(results("hits"))["cycles"])
    with opened(results("hits")) as page:
        assert page.inner_text("#verdict strong") == f"{largest:.2f} mm"


def test_a_direct_analysis_leads_with_its_governing_check(results, opened):
    governing = stored(results("direct"), "direct")["governing"]
    with opened(results("direct")) as page:
        assert page.inner_text("#verdict strong") == f"{governing['utilisation']:.3f}"
        assert governing["quantity"].replace("_", " ") in page.inner_text(".governing")


@pytest.mark.parametrize(("case", "name"), [("limit thickness", "limit-thickness"), ("study", "study")])
def test_spreadsheets_hold_no_formula(results, case, name):
    cells = [cell for sheet in load_workbook(results(case) / f"{name}.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if "SUM(" in str(cell.value)} == {"s"}
    with (results(case) / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        assert {cell[:2] for row in csv.reader(file) for cell in row if "SUM(" in cell} == {"'="}


def test_the_mesh_check_is_a_run_at_half_the_size(results, small):
    result = stored(results("limit set"))
    check, fine = result["mesh_check"], icefem.run(small({"grillage.plate_mm": 11, "model.mesh_mm": 60}))
    assert (check["mesh_mm"], check["nodes"], check["converged"]) == (60, fine.nodes, True)
    change = check["changes"][0]
    assert (change["quantity"], change["coarse"]) == ("load_at_limit_set_kn", result["load_at_limit_set_kn"])
    assert change["fine"] == approx(fine.load_at_limit_set_kn, rel=5e-3)
    assert change["change"] == approx(change["fine"] / change["coarse"] - 1)
    assert fine.mesh_check is None
    assert f"{100 * change['change']:+.1f} %" in str(icefem.read_result(results("limit set")))


def test_the_mesh_check_of_a_direct_analysis_has_every_utilisation(results):
    result = stored(results("direct"), "direct")
    check = result["mesh_check"]
    assert check["mesh_mm"] == 175 and check["nodes"] > 2 * result["nodes"]
    assert [each["coarse"] for each in check["changes"]] == [each["utilisation"] for each in result["checks"]]


def test_a_mesh_check_that_cannot_be_made_is_refused_before_any_run(results, small, tmp_path, monkeypatch):
    steps, options = [], {"check_mesh": True, "out": tmp_path / "out"}
    own = {"model": {"file": results("own mesh").with_suffix(".inp")}, "load": {"height_mm": 300}}
    with pytest.raises(icefem.InputError, match=r"`check_mesh` .* model\.refine = false forbids"):
        icefem.run(icefem.read_case(own, {"model.refine": False}), progress=steps.append, **options)
    with pytest.raises(icefem.InputError, match="`check_mesh` needs the shell model"):
        icefem.direct(small(), beams=True, progress=steps.append, **options)
    monkeypatch.setenv("ICEFEM_MAX_UNKNOWNS", str(6 * stored(results("limit set"))["nodes"]))
    with pytest.raises(
        icefem.InputError, match=r"`check_mesh` cannot halve the elements: .*degrees of freedom"
    ):
        icefem.run(small(), progress=steps.append, **options)
    assert not steps and not options["out"].exists()

"""The manual's pictures of results. Those of reports need chromium.

python -m validation.manual.pictures [PART]
"""

import argparse
import io
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import Page, sync_playwright

import icefem
from icefem.case.ship_file import read_whole_ship
from icefem.commands.check.profile import Profile
from icefem.examples import example_path
from validation.tables import DOCS, FIGURES

WIDTH = 1520
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
SIDE_BY_SIDE = """() => {
  const viewer = [...document.querySelectorAll(".viewer")].pop();
  const curve = [...document.querySelectorAll("svg")].find((svg) => svg.textContent.includes("deflection"));
  viewer.querySelector(".controls").remove();
  viewer.querySelector("canvas").style = "height: 370px; object-fit: cover";
  viewer.querySelector(".legend").style.flexBasis = "7.5rem";
  viewer.style = "flex: 0 0 480px; min-width: 0; border: 0";
  curve.style = "flex: 0 0 720px";
  document.body.style = "display: flex; align-items: center; max-width: none; padding: 8px";
  document.body.replaceChildren(viewer, curve);
}"""


def save(name: str, picture: Figure | bytes) -> None:
    """With a palette, which keeps the file small."""
    file = io.BytesIO(picture if isinstance(picture, bytes) else b"")
    if isinstance(picture, Figure):
        picture.savefig(file, format="png", dpi=WIDTH / picture.get_figwidth())
    image = Image.open(file).convert("RGB")
    image.thumbnail((WIDTH, 2 * WIDTH), Image.Resampling.LANCZOS)
    image.quantize(256, Image.Quantize.FASTOCTREE).save(FIGURES / f"{name}.png", optimize=True)


@contextmanager
def report(folder: str, width: int) -> Iterator[Page]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page = browser.new_page(viewport={"width": width, "height": 900}, device_scale_factor=2.5)
        page.goto(Path(folder, "report.html").resolve().as_uri())
        yield page


def readme() -> None:
    icefem.demo(out="demo")
    with report("demo", 1216) as page:
        page.evaluate(SIDE_BY_SIDE)
        save("demo", page.locator("body").screenshot())


def drawings() -> None:
    shutil.copy(icefem.draw(example_path("pc6-side")).drawings[0], FIGURES / "pc6-side.svg")
    ship = read_whole_ship(example_path("ship-pc6"))
    Profile(icefem.check_ship(ship), ship).draw().save(FIGURES / "ship-profile.svg", ship.name)


def tutorial() -> None:
    """Takes the case from the page, and writes the loads that it prints back into it."""
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    Path("side.toml").write_text(text.split("```toml\n")[1].split("```")[0], encoding="utf-8")
    shutil.copy(icefem.draw("side.toml").drawings[0], FIGURES / "tutorial-side.svg")
    result = icefem.run(icefem.size("side.toml").sized, out="side")
    save("tutorial-curve", result.curve_figure())
    result.plot(state="unloaded", save="dent.png")
    save("tutorial-dent", Path("dent.png").read_bytes())
    with report("side", 860) as page:
        verdict = page.locator("#verdict").bounding_box()
        assert verdict
        height = verdict["y"] + verdict["height"] + 12
        save("tutorial-report", page.screenshot(clip={"x": 0, "y": 0, "width": 860, "height": height}))
    loads = str(result.tables()[0]).partition("\n")[2]
    text = re.sub(r"  load on one frame[^`]*", lambda _: f"{loads}\n", text)
    (DOCS / "tutorial.md").write_text(text, encoding="utf-8")


def thickness() -> None:
    log = icefem.new("synthetic-voyage").path
    limit = icefem.limit_thickness(log, "bow_kn", "thickness_m", case=example_path("uikku-bow-ia"))
    save("return-periods", limit.return_period_figure())
    save("limit-thickness", limit.limit_figure())


def direct() -> None:
    result = icefem.direct(example_path("pc6-side"))
    save("direct-map", result.map_figure())
    result.plot(save="stress.png")
    save("direct-stress", Path("stress.png").read_bytes())


def notebook() -> None:
    """Runs the guide's own code, as far as its plot."""
    text = (DOCS / "guide-notebook.md").read_text(encoding="utf-8").partition("![")[0]
    names: dict[str, Any] = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), names)
    figure = names["axes"].figure
    figure.set(size_inches=(8, 4), layout_engine="constrained")
    save("gauge-history", figure)


def study() -> None:
    save("study", icefem.study(example_path("study-grid"), workers=1).overview_figure())


def speed() -> None:
    save("safe-speed", icefem.safe_speed(example_path("safe-speed"), speed_knots=5).speed_figure())


def main() -> None:
    makers = (readme, drawings, tutorial, thickness, direct, notebook, study, speed)
    parts = {maker.__name__: maker for maker in makers}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="by default all")
    asked = parser.parse_args().part
    for name in [asked] if asked else parts:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            parts[name]()


if __name__ == "__main__":
    main()

"""Runs the notebooks, and stores them with their outputs: `python -m validation.notebooks`."""

import base64
import io
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
_WIDEST, _COLOURS = 900, 128


def executed(book: nbformat.NotebookNode, folder: str | Path) -> nbformat.NotebookNode:
    resources = {"metadata": {"path": folder}}
    return NotebookClient(book, timeout=900, record_timing=False, resources=resources).execute()


def _smaller(png: str) -> str:
    """With a palette, which takes a third of the room."""
    picture, packed = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA"), io.BytesIO()
    paper = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    paper.thumbnail((_WIDEST, 2 * _WIDEST), Image.Resampling.LANCZOS)
    paper.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        packed, "png", optimize=True
    )
    return base64.b64encode(packed.getvalue()).decode()


def store(file: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        book = executed(nbformat.read(file, as_version=4), folder)
    book.metadata.language_info = {"name": "python"}
    for data in (output.get("data", {}) for cell in book.cells for output in cell.get("outputs", ())):
        if "image/png" in data:
            data["image/png"] = _smaller(data["image/png"])
    nbformat.write(book, file)
    print(f"{file.name}: {file.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    for name in sys.argv[1:] or sorted(file.stem for file in NOTEBOOKS.glob("*.ipynb")):
        store(NOTEBOOKS / f"{name}.ipynb")

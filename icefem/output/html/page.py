"""What a report is made of, and its HTML."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from jinja2 import Environment, FileSystemBytecodeCache, FileSystemLoader, StrictUndefined, Template
from jinja2.bccache import Bucket
from markupsafe import Markup

from icefem.case.document import Document
from icefem.checks.verdict import Verdict
from icefem.output.result import Table
from icefem.version import __version__

Tone = Literal["ok", "note", "caution", "fail"]

_ASSETS = Path(__file__).with_name("assets")
_NUMBER = re.compile(r"[-+]?[\d,]*\.?\d*(e[-+]\d+)?( %)?")
_SEVERITY = ("note", "ok", "caution", "fail")
_GRAVEST_FIRST = _SEVERITY[::-1]
_TONES: dict[Verdict, Tone] = {"pass": "ok", "incomplete": "caution", "fail": "fail"}
_WARNINGS_QUOTED = 5


class Cell(NamedTuple):
    text: str
    style: str = ""


class Finding(NamedTuple):
    tone: Tone
    text: str


# Each block's `kind` tells the template how to set it.
class Text(NamedTuple):
    text: str
    kind: str = "text"


class Points(NamedTuple):
    points: Sequence[str]
    kind: str = "points"


class Grid(NamedTuple):
    title: str
    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    style: str = ""
    kind: str = "grid"


class Figure(NamedTuple):
    """`drawing` is markup that has escaped its own text."""

    drawing: Markup
    caption: str
    kind: str = "figure"


Block = Text | Points | Grid | Figure


class Section(NamedTuple):
    """One without blocks is left out."""

    title: str
    blocks: Sequence[Block]
    style: str = ""


@dataclass(frozen=True)
class Page:
    """`headline` is the verdict in a few words, `figure` the governing one, and `meaning` says what it is."""

    subject: str
    name: str
    facts: Sequence[str]
    headline: Finding
    figure: str
    meaning: str
    findings: Sequence[Finding]
    sections: Sequence[Section]
    scope: str = "This is an assessment of capacity, not class approval."
    verdict: Verdict | None = None
    document: Document | None = None

    def write(self, folder: Path) -> None:
        html = _template().render(
            page=self,
            findings=sorted(self.findings, key=lambda each: _GRAVEST_FIRST.index(each.tone)),
            sections=[section for section in self.sections if section.blocks],
            version=__version__,
            today=date.today().isoformat(),
            style=_asset("page.css"),
            script=_asset("painter.js") + _asset("viewer.js"),
        )
        # A file's name may hold bytes that are no text.
        (folder / "report.html").write_bytes(html.encode("utf-8", "replace"))


def grid(table: Table, style: str = "") -> Grid:
    """With its columns of numbers set to the right, and its failures marked."""
    numeric = [
        all(map(_NUMBER.fullmatch, column)) and any(column) for column in zip(*table.rows, strict=True)
    ]
    styles = ["number" if each else "" for each in numeric]
    rows = [
        [Cell(text, style or _marked(text)) for text, style in zip(row, styles, strict=True)]
        for row in table.rows
    ]
    return Grid(table.title, list(map(Cell, table.columns, styles)), rows, style)


def worst(findings: Iterable[Finding]) -> Tone:
    return max((finding.tone for finding in findings), key=_SEVERITY.index, default="note")


def tone_of(verdict: Verdict, findings: Iterable[Finding]) -> Tone:
    """The verdict's colour. A finding can only make it graver, so nothing but a pass is green."""
    return worst([Finding(_TONES[verdict], ""), *findings])


def warning_findings(warnings: Sequence[str]) -> list[Finding]:
    texts = list(warnings[:_WARNINGS_QUOTED])
    if more := len(warnings) - len(texts):
        texts.append(f"{plural(more, 'more warning')} below.")
    return [Finding("caution", text) for text in texts]


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' if count != 1 else ''}"


def warning_section(warnings: Sequence[str]) -> Section:
    return Section("Warnings", [Points(warnings) if warnings else Text("None.")])


def _marked(text: str) -> str:
    if text.startswith(("FAILS", "FAILED")) or text == "fail":
        return "fail"
    return "caution" if text.startswith("not checked") or text == "incomplete" else ""


class _CompiledTemplates(FileSystemBytecodeCache):
    """Compiling takes as long as all the rest of a page. A read-only install does it each time."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


@cache
def _template() -> Template:
    return Environment(
        loader=FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        bytecode_cache=_CompiledTemplates(str(_ASSETS.with_name("__pycache__"))),
    ).get_template("page.html")


def _asset(name: str) -> Markup:
    return Markup((_ASSETS / name).read_text(encoding="utf-8"))

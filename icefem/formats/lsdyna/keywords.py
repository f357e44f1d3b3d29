"""An LS-DYNA file as keywords, each with its cards in fixed or comma-separated fields."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from icefem.case import size_limits
from icefem.case.text import read_text
from icefem.formats.includes import DeckText, Line, file_size

LS_DYNA_SUFFIXES = (".k", ".key", ".dyn")
_STANDARD = (10,) * 8
_LONG = 20
_KEYWORD = re.compile(r"\*(\w*)(.*)")


class Row(NamedTuple):
    """One card."""

    line: Line
    fields: list[str]

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def whole(self, index: int, what: str) -> int:
        return self.line.whole(self.text(index), what)

    def real(self, index: int, what: str, blank: float | None = 0.0) -> float:
        return self.line.real(self.text(index), what, blank)

    def has(self, index: int) -> bool:
        """Whether the field is neither blank nor zero."""
        return bool(self.text(index).strip("0."))


@dataclass(frozen=True)
class Keyword:
    """`name` is without a closing _TITLE or _ID, which `is_titled` tells of. `form` is +, % or neither."""

    line: Line
    name: str
    is_titled: bool
    form: str
    lines: list[Line] = field(default_factory=list)

    def row(self, line: Line, widths: Sequence[int] = _STANDARD) -> Row:
        if "," in line.text:
            return Row(line, [each.strip() for each in line.text.split(",")])
        if self.form:
            widths = [_LONG if self.form == "+" else max(each, 10) for each in widths]
        ends = accumulate(widths, initial=0)
        return Row(line, [line.text[start:end].strip() for start, end in pairwise(ends)])

    def rows(self, skip: int = 0, widths: Sequence[int] = _STANDARD) -> list[Row]:
        """The cards that are not blank, after any title and `skip` more."""
        return [self.row(line, widths) for line in self.lines[self.is_titled + skip :] if line.text]

    def records(self, count: int) -> Iterator[list[Line]]:
        """Each run of `count` cards. Those missing at the end are blank."""
        for start in range(0, len(self.lines), count):
            lines = self.lines[start : start + count]
            if any(each.text for each in lines):
                yield lines + [lines[-1]._replace(text="")] * (count - len(lines))

    def cards(self, count: int) -> Iterator[list[Row]]:
        """`records` of standard fields, each without its title."""
        for lines in self.records(count + self.is_titled):
            yield [self.row(line) for line in lines[self.is_titled :]]

    def head(self) -> Row:
        """The first card after any title."""
        return next(self.cards(1), [Row(self.line, [])])[0]


class _KeywordText(DeckText):
    """Keeps blank lines, which are cards of defaults."""

    def _lines(self, path: Path, above: tuple[Path, ...]) -> Iterator[Line]:
        self.files.append(path)
        self._bytes += file_size(path, self._bytes)
        text = read_text(path, size_limits.MODEL_MB).replace("\xa0", " ").replace("\ufeff", "")
        is_including, name, chain = False, "", (*above, path.resolve())
        for number, typed in enumerate(text.split("\n"), 1):
            line = Line(path, number, typed.rstrip())
            if typed[:1] == "*":
                if line.text.upper().split()[0] == "*END":
                    return
                is_including = line.text.upper() == "*INCLUDE"
            if typed[:1] == "$" or (is_including and typed[:1] == "*"):
                continue
            if not is_including:
                yield line
            elif line.text.endswith(" +"):
                name += line.text[:-2].strip()
            elif line.text:
                yield from self._lines(self._find(line, name + line.text.strip(), chain), chain)
                name = ""


def read_keywords(path: Path) -> list[Keyword]:
    keywords: list[Keyword] = []
    forms: dict[Path, str] = {}
    for line in _KeywordText(path):
        if match := _KEYWORD.match(line.text.upper()):
            name, rest = match[1], match[2].replace(" ", "")
            if name == "KEYWORD" and (wide := "+" if "LONG=Y" in rest else "%" if "I10=Y" in rest else ""):
                forms[line.file] = wide
            usual = forms.get(line.file, forms.get(path, ""))
            bare = re.sub("_(TITLE|ID)$", "", name)
            keywords.append(Keyword(line, bare, bare != name, {"+": "+", "%": "%", "-": ""}.get(rest, usual)))
        elif keywords:
            keywords[-1].lines.append(line)
    return keywords


def keyword_files(path: Path) -> list[Path]:
    """Those that the file at `path` includes."""
    text = _KeywordText(path)
    for _ in text:
        pass
    return list(dict.fromkeys(text.files[1:]))

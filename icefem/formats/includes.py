"""The lines of a text deck, with the files that it includes put in their place."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from icefem.case import size_limits
from icefem.case.text import read_text
from icefem.errors import InputError

NASTRAN_SUFFIXES = (".bdf", ".nas", ".dat", ".blk", ".fem")
_WITH_INPUT = ("*NODE", "*ELEMENT", "*EQUATION", "*MPC", "*NODALTHICKNESS", "*IMPERFECTION")
_MAX_FILES = 10_000
_INPUT = re.compile(r""",\s*input\s*=\s*("[^"]*"|'[^']*'|[^,]*)""", re.IGNORECASE)
_NASTRAN_INCLUDE = re.compile(r"\s*include\b(.*)", re.IGNORECASE)
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d+))?", re.IGNORECASE)
_LINE = re.compile("^.*", re.MULTILINE)
_MAX_MAGNITUDE = 1e30


def check_nodes(path: Path, count: int, so_far: bool = False) -> None:
    nodes = "nodes so far" if so_far else "nodes"
    size_limits.DOFS.check(6 * count, f"{path}: its {count:,} {nodes} have", "coarsen the mesh")


class Refusal(InputError):
    """Of one line of a deck. `problem` is the message without the line."""

    problem = ""


class Line(NamedTuple):
    file: Path
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.number}"

    def refused(self, problem: str) -> InputError:
        shown = "".join(letter if letter.isprintable() else " " for letter in self.text.strip()[:200])
        error = Refusal(f"{self.place}: {shown if len(shown) <= 70 else shown[:67] + '...'}: {problem}")
        error.problem = problem
        return error

    def real(self, field: str, what: str, blank: float | None = None) -> float:
        """A number as Fortran reads it: `1.5e3`, `1.5D3` or `1.5+3`."""
        if not field and blank is not None:
            return blank
        try:
            value = float(field)
        except ValueError:
            match = _NUMBER.fullmatch(field) if len(field) < 100 else None
            value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.nan
        if not abs(value) < _MAX_MAGNITUDE or "_" in field:
            raise self.refused(f"{what} {_is(field)}; must be a number, of a size below {_MAX_MAGNITUDE:g}")
        return value

    def whole(self, field: str, what: str) -> int:
        if not (is_label(field) and int(field)):
            raise self.refused(f"{what} {_is(field)}; must be a whole number from 1, of 15 digits at most")
        return int(field)


def is_label(field: str) -> bool:
    """Whether `field` is a node's or an element's number, not a set's name."""
    return field.isdecimal() and len(field) <= 15


def _is(field: str) -> str:
    return f"is {field[:30]!r}" if field else "is missing"


class DeckText:
    """Iterates over the lines that are not comments. `files` lists what has been opened."""

    def __init__(self, path: Path) -> None:
        self.files: list[Path] = []
        self._path = path
        self._bytes = 0
        self._is_nastran = path.suffix.lower() in NASTRAN_SUFFIXES

    def __iter__(self) -> Iterator[Line]:
        return self._lines(self._path, ())

    def _lines(self, path: Path, above: tuple[Path, ...]) -> Iterator[Line]:
        self.files.append(path)
        self._bytes += file_size(path, self._bytes)
        # Files that were joined end to end keep their byte-order marks.
        text = read_text(path, size_limits.MODEL_MB).replace("\xa0", " ").replace("\ufeff", "")
        comment = "$" if self._is_nastran else "**"
        for number, typed in enumerate(_LINE.finditer(text), 1):
            line = Line(path, number, typed[0].partition(comment)[0].rstrip())
            if not line.text:
                continue
            rest, name = _include(line, self._is_nastran)
            if rest:
                yield rest
            if name is not None:
                chain = (*above, path.resolve())
                yield from self._lines(self._find(line, name.strip().strip("\"'"), chain), chain)

    def _find(self, line: Line, name: str, chain: tuple[Path, ...]) -> Path:
        """Beside the main deck, where a job is run; else beside the file that names it."""
        candidates = [folder / name.replace("\\", "/") for folder in (self._path.parent, line.file.parent)]
        found = next(filter(None, map(existing, candidates)), None)
        if not found:
            raise line.refused(f"there is no file {candidates[0]}" if name else "names no file")
        if found.resolve() in chain:
            raise line.refused(f"{found} includes itself")
        size_limits.INCLUDE_DEPTH.check(len(chain), f"{line.place}: {found.name} is included")
        if len(self.files) >= _MAX_FILES:
            raise line.refused(f"the deck includes more than {_MAX_FILES:,} files")
        return found


def _include(line: Line, is_nastran: bool) -> tuple[Line | None, str | None]:
    """What stays of the line, and the file that it includes or takes its data lines from."""
    if is_nastran:
        match = _NASTRAN_INCLUDE.match(line.text)
        return (None, match[1]) if match else (line, None)
    text = line.text.lstrip()
    if text[0] != "*":
        return line, None
    keyword, match = "".join(text.partition(",")[0].split()).upper(), _INPUT.search(text)
    if keyword == "*INCLUDE":
        if not match:
            raise line.refused("must be *INCLUDE, INPUT=file")
        return None, match[1]
    if match and keyword in _WITH_INPUT:
        return line._replace(text=text[: match.start()] + text[match.end() :]), match[1]
    return line, None


def existing(path: Path) -> Path | None:
    """The file, also where a deck from Windows spells its name in another letter case."""
    try:
        if path.is_file():
            return path
        alike = [each for each in path.parent.iterdir() if each.name.lower() == path.name.lower()]
        return alike[0] if len(alike) == 1 and alike[0].is_file() else None
    except (OSError, ValueError):
        return None


def file_size(path: Path, already: int = 0) -> int:
    """The size in bytes of a file that is within the limit, on top of what was read `already`."""
    try:
        size = path.stat().st_size
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    size_limits.MODEL_MB.check((already + size) / 1e6, f"{path}: with it, the model's files come to")
    return size


def included_files(path: Path) -> list[Path]:
    """Every file that the deck at `path` reads besides itself; none for a file of another kind."""
    if path.suffix.lower() not in (".inp", *NASTRAN_SUFFIXES):
        return []
    text = DeckText(path)
    for _ in text:
        pass
    return list(dict.fromkeys(text.files[1:]))

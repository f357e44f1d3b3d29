"""The parts of an LS-DYNA file, each with its title, section and material."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from icefem.formats.imported_mesh import FileMaterial
from icefem.formats.lsdyna.keywords import Keyword, Row
from icefem.formats.lsdyna.materials import CARD_COUNTS, read_material
from icefem.formats.obstacles import Obstacles
from icefem.mesh.beams import BeamSection, Wall

# Membranes, and plane or axisymmetric solids.
_NO_SHELLS = (5, 9, 12, 13, 14, 15)
_INTEGRATED, _RESULTANT, _TRUSS = (0, 1, 4, 5, 11), (2, 12, 13), 3


class ShellSection(NamedTuple):
    """At the four corners; zero where the file gives none. `offset` is a fraction of the thickness."""

    thicknesses: tuple[float, ...] = (0.0,) * 4
    offset: float = 0.0


class Part(NamedTuple):
    section: ShellSection | BeamSection | None
    material: int


class Parts:
    """Only those that an element uses are read. What the file lacks, the case must give."""

    def __init__(self, keywords: Sequence[Keyword], obstacles: Obstacles) -> None:
        self.materials: list[FileMaterial] = []
        self.left_out: dict[str, None] = {}
        self.titles: dict[int, str] = {}
        self._obstacles = obstacles
        self._rows: dict[int, Row] = {}
        self._sections = dict(self._definitions(keywords, "SECTION_"))
        self._steels = dict(self._definitions(keywords, "MAT_"))
        self._curves = {each.head().text(0): each for each in keywords if each.name == "DEFINE_CURVE"}
        self._parts: dict[int, Part | None] = {}
        self._indices: dict[str, int] = {}
        for keyword in (each for each in keywords if each.name == "PART"):
            for title, line in keyword.records(2):
                with obstacles.noting("PART"):
                    number = (row := keyword.row(line)).whole(0, "the part")
                    if self._rows.setdefault(number, row) is not row:
                        raise line.refused(f"this id is already defined, at {self._rows[number].line.place}")
                    self.titles[number] = title.text.strip().upper()

    def part(self, number: int) -> Part | None:
        """None for one whose obstacle has been noted."""
        if number not in self._parts:
            self._parts[number] = None if number in self._rows else Part(None, -1)
            if row := self._rows.get(number):
                material = self._material(row.text(2))
                with self._obstacles.noting():
                    self._parts[number] = Part(self._section(row.text(1)), material)
        return self._parts[number]

    def _definitions(
        self, keywords: Sequence[Keyword], start: str
    ) -> Iterator[tuple[str, tuple[str, list[Row]]]]:
        """By id, the keyword and cards of each."""
        counts, seen = CARD_COUNTS | {"SECTION_SHELL": 2, "SECTION_BEAM": 2}, dict[str, Row]()
        for keyword in keywords:
            if keyword.name.startswith(start) and not keyword.name.startswith(("MAT_ADD", "MAT_THERMAL")):
                # *MAT_123 may have a fifth card.
                is_alone = keyword.name not in counts or keyword.name.startswith(("MAT_123", "MAT_MODIFIED"))
                for rows in keyword.cards(max(len(keyword.lines), 4) if is_alone else counts[keyword.name]):
                    if (first := seen.setdefault(rows[0].text(0), rows[0])) is not rows[0]:
                        self._obstacles.add(
                            rows[0].line, f"this id is already defined, at {first.line.place}"
                        )
                    yield rows[0].text(0), (keyword.name, rows)

    def _material(self, name: str) -> int:
        if name not in self._indices and name in self._steels:
            self._indices[name] = -1
            with self._obstacles.noting():
                steel, left_out = read_material(*self._steels[name], self._curves)
                self._indices[name] = len(self.materials)
                self.materials.append(steel)
                self.left_out |= dict.fromkeys(left_out)
        return self._indices.get(name, -1)

    def _section(self, name: str) -> ShellSection | BeamSection | None:
        if name not in self._sections:
            return None
        kind, rows = self._sections[name]
        if kind not in ("SECTION_SHELL", "SECTION_BEAM"):
            raise rows[0].line.refused(f"*{kind[:60]} is not supported; use *SECTION_SHELL or *SECTION_BEAM")
        return _shell_section(*rows) if kind == "SECTION_SHELL" else _beam_section(*rows)


def _shell_section(head: Row, sizes: Row) -> ShellSection:
    if head.real(1, "ELFORM") in _NO_SHELLS or head.has(6) or head.real(5, "QR/IRID") < 0:
        raise head.line.refused(
            "must be a plain shell: no membrane, 2D solid, composite or *INTEGRATION_SHELL"
        )
    first = sizes.real(0, "T1")
    thicknesses = tuple(sizes.real(index, "a thickness") or first for index in range(4))
    # NLOC = 1 puts the nodes on the top face.
    return ShellSection(thicknesses, -sizes.real(4, "NLOC") / 2 + 0.0)


def _beam_section(head: Row, sizes: Row) -> BeamSection:
    """The beam's s and t are its y and z."""
    kind = head.real(1, "ELFORM")
    if kind in _INTEGRATED and head.real(3, "QR/IRID") >= 0 and head.real(4, "CST") in (0, 1):
        return _tube(sizes) if head.has(4) else _rectangle(sizes)
    if kind not in (*_RESULTANT, _TRUSS) or sizes.text(0).upper().startswith("SECTION"):
        raise head.line.refused(
            "the beam must be a rectangle, a tube, a truss, or have A, ISS, ITT and J; *INTEGRATION_BEAM, "
            "the numbered shapes and discrete beams are not supported"
        )
    if not (area := sizes.real(0, "A")) > 0:
        raise sizes.line.refused(f"A is {area:g}; must be above zero")
    if kind == _TRUSS:
        return BeamSection(area=area)
    about_s, about_t, torsion, shear = (sizes.real(index, "a section property") for index in (1, 2, 3, 4))
    if min(about_s, about_t, torsion, shear) < 0 or sizes.has(5):
        raise sizes.line.refused("ISS, ITT, J and SA must not be negative, and IST must be zero")
    return BeamSection(
        area=area,
        inertia=(about_t, about_s, 0.0),
        torsion=torsion or about_s + about_t,
        shear_areas=(shear, shear) if shear else None,
    )


def _even(sizes: Row, index: int, what: str) -> float:
    size = sizes.real(index, what)
    if size < 0 or sizes.real(index + 1, what) not in (0, size):
        raise sizes.line.refused(f"{what} must be the same at both ends, and not negative")
    return size


def _tube(sizes: Row) -> BeamSection:
    outer, inner = _even(sizes, 0, "TS"), _even(sizes, 2, "TT")
    if inner >= outer or sizes.has(4) or sizes.has(5):
        raise sizes.line.refused("a tube's TT must be below its TS, and its NSLOC and NTLOC zero")
    return BeamSection(radii=(outer / 2, inner / 2))


def _rectangle(sizes: Row) -> BeamSection:
    s, t = _even(sizes, 0, "TS"), _even(sizes, 2, "TT")
    if not min(s, t) > 0:
        raise sizes.line.refused("TS and TT must be above zero")
    # NSLOC = 1 puts the nodes on the face at +s.
    y, z = -sizes.real(4, "NSLOC") * s / 2, -sizes.real(5, "NTLOC") * t / 2
    return BeamSection(
        (Wall(y - s / 2, z, y + s / 2, z, t) if s >= t else Wall(y, z - t / 2, y, z + t / 2, s),)
    )

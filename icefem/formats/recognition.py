"""Which program's format a file has, from its first lines, for the message when it cannot be read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from icefem.case.text import detect_encoding
from icefem.errors import InputError

_HEAD_BYTES = 1 << 16
_EXPORT = "export the model as Nastran bulk data (.bdf) or an Abaqus deck (.inp)"
_MESH_IT = "mesh its mid-surfaces with shells, and save that as .inp, .bdf or .msh"


class Format(NamedTuple):
    name: str
    sign: str
    remedy: str = _EXPORT


def _readable(name: str, sign: str, suffix: str) -> Format:
    return Format(name, sign, f"name it {suffix}, and give it to icefem run as [model] file")


LS_DYNA = _readable("an LS-DYNA keyword file", r"^\*(KEYWORD|ELEMENT_(SHELL|BEAM|SOLID)|SECTION_SHELL)", ".k")
ABAQUS = _readable("an Abaqus or CalculiX deck", r"^\*(HEADING|NODE *,|ELEMENT *,|PART *,)", ".inp")
NASTRAN = _readable("Nastran bulk data", r"^(BEGIN +BULK|CEND *$|(GRID|CQUAD4|CTRIA3)\*?[ ,\t]+\d)", ".bdf")
GMSH = _readable("a gmsh mesh", r"^\$MeshFormat", ".msh")
VTU = _readable("a VTK unstructured grid", r"<VTKFile[^>]{0,200}UnstructuredGrid", ".vtu")
_FORMATS = (
    Format("a zip archive", r"\APK\x03\x04", "unpack it"),
    Format("an HDF5 database", r"\A.HDF\s"),
    Format("a STEP geometry", r"\AISO-10303", _MESH_IT),
    Format("an IGES geometry", r"\A.{72}S[ 0]{6}1\s", _MESH_IT),
    Format("an STL surface", r"^ *facet normal", _MESH_IT),
    Format("a legacy VTK file", r"\A# vtk DataFile", "save it as .vtu"),
    Format("a Sesam interface file", r"^(IDENT|GNODE|GCOORD|GELMNT1) +\d\.\d+E"),
    Format("an ANSYS archive or APDL script", r"^ *(/PREP7|/COM, *ANSYS|[NE]BLOCK,)"),
    Format("a Radioss deck", r"^#RADIOSS"),
    Format("a Femap neutral file", r"\A *-1\s+100\s"),
    Format("an I-DEAS universal file", r"\A *-1\s+(151|164|2411|2420)\s"),
    Format("a Fluent mesh", r'\A\s*\((0 +"|1 +"|2 +[23]\))'),
    GMSH,
    VTU,
    LS_DYNA,
    ABAQUS,
    NASTRAN,
)


def recognised(path: Path) -> Format | None:
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except (OSError, ValueError):
        return None
    text = head.decode(detect_encoding(head), "replace").replace("\r\n", "\n")
    return next((each for each in _FORMATS if re.search(each.sign, text, re.MULTILINE | re.IGNORECASE)), None)


@contextmanager
def naming_other_formats(path: Path, expected: Format | None) -> Iterator[None]:
    """Where the file is refused and has another format than the `expected`, say that in its place."""
    try:
        yield
    except InputError:
        if (found := recognised(path)) in (None, expected):
            raise
        assert found
        instead = f", not {expected.name}" if expected else ""
        raise InputError(f"{path}: is {found.name}{instead}; {found.remedy}") from None

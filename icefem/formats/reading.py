"""An imported mesh from a file, in the format that its suffix names."""

from pathlib import Path

from icefem.errors import InputError
from icefem.formats import recognition
from icefem.formats.abaqus.deck import read_inp_mesh
from icefem.formats.gmsh.msh import read_msh
from icefem.formats.imported_mesh import ImportedMesh
from icefem.formats.includes import NASTRAN_SUFFIXES, included_files
from icefem.formats.lsdyna.keywords import LS_DYNA_SUFFIXES, keyword_files
from icefem.formats.lsdyna.model import read_ls_dyna
from icefem.formats.nastran.bulk_data import read_nastran
from icefem.formats.vtu import read_vtu

_READERS = {
    ".inp": (read_inp_mesh, recognition.ABAQUS),
    ".msh": (read_msh, recognition.GMSH),
    ".vtu": (read_vtu, recognition.VTU),
    **dict.fromkeys(NASTRAN_SUFFIXES, (read_nastran, recognition.NASTRAN)),
    **dict.fromkeys(LS_DYNA_SUFFIXES, (read_ls_dyna, recognition.LS_DYNA)),
}


def read_mesh(path: Path) -> ImportedMesh:
    read, expected = _READERS.get(path.suffix.lower(), (None, None))
    with recognition.naming_other_formats(path, expected):
        if not read:
            raise InputError(f"{path}: the file's name must end in one of {', '.join(_READERS)}")
        return read(path)


def further_files(path: Path) -> list[Path]:
    """Every file that reading the model at `path` opens besides itself."""
    return keyword_files(path) if path.suffix.lower() in LS_DYNA_SUFFIXES else included_files(path)

"""`write_case`: a case as a TOML file."""

from os import PathLike
from pathlib import Path

import tomlkit

from icefem.case.imported_case import OwnCase, read_any_case
from icefem.case.reading import CaseLike
from icefem.case.writing import case_document, relink
from icefem.errors import InputError
from icefem.output.files import refusing, staged


def write_case(case: CaseLike | OwnCase, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
    """Save a case as a TOML file, from which `read_case` and the commands get the same case.

    Args:
        case: A case, a dictionary of the same shape, a case file's path, or the `input` of a result.
        path: The file to write. A mesh or table that the case names is not copied, but found from there.
        overwrite: Replace a file that is there and differs.

    Returns:
        The path.

    Raises:
        InputError: The case is not valid, or the file cannot be written.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"grillage.plate_mm": 14})
        >>> icefem.read_case(icefem.write_case(case, "thicker.toml")).grillage.plate_mm
        14.0
    """
    valid, file = read_any_case(case), Path(path)
    document = case_document(valid)
    relink(document, Path(valid.source).parent, file.parent)
    content = tomlkit.dumps(document).encode("utf-8", "replace")
    with refusing(file.parent):
        if file.exists() and not (file.is_file() and (overwrite or file.read_bytes() == content)):
            raise InputError(f"{file}: is there already; name another file, or give `overwrite=True`")
    with staged(file.parent) as scratch:
        (scratch / file.name).write_bytes(content)
    return file

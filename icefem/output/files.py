"""Files that appear in a folder together or not at all, even if the process is killed."""

import os
import platform
import re
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from icefem.errors import InputError

_SCRATCH = re.compile(r"\.writing-(.*)-(\d{1,9})-[0-9a-f]{8}")
# Whether a process on another machine still lives cannot be known, but none writes for this long.
_ABANDONED_S = 24 * 3600


@contextmanager
def staged(folder: Path, replaced: Callable[[], list[str]] | None = None) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all of them are written.

    The files that `replaced` then names leave first, in that order, and come back if a move fails.
    """
    scratch = folder / f".writing-{_host()}-{os.getpid()}-{os.urandom(4).hex()}"
    new, earlier = scratch / "new", scratch / "earlier"
    with refusing(folder):
        try:
            new.mkdir(parents=True)
            yield new
            if replaced:
                _swap(folder, new, earlier, replaced())
            else:
                for file in sorted(new.iterdir()):
                    file.replace(folder / file.name)
        finally:
            if not _is_half_swapped(folder, scratch):
                shutil.rmtree(scratch, ignore_errors=True)


def check_writable(folder: Path) -> None:
    """Refuse a folder before the work is done, not after."""
    with refusing(folder):
        _clear_abandoned(folder)
    with staged(folder):
        pass


@contextmanager
def refusing(folder: Path) -> Iterator[None]:
    """Turns the system's errors about `folder` into input errors."""
    try:
        yield
    except OSError as error:
        # On Windows, a file that a spreadsheet has open cannot be moved.
        in_use = [name for name in (error.filename, error.filename2) if name and Path(name).parent == folder]
        if isinstance(error, PermissionError) and in_use and Path(in_use[0]).is_file():
            advice = "close it if it is open, or name another folder"
            raise InputError(f"{in_use[0]}: cannot be replaced: {error.strerror}; {advice}") from None
        reason = error.strerror or error
        raise InputError(f"{folder}: cannot write there: {reason}; name another folder") from None


def _swap(folder: Path, new: Path, earlier: Path, replaced: list[str]) -> None:
    """All the old files leave before a new one comes, so that the folder never holds both."""
    written = _json_last(new)
    try:
        earlier.mkdir()
        for name in replaced:
            (folder / name).replace(earlier / name)
        for file in written:
            file.replace(folder / file.name)
    except BaseException:
        for file in reversed(written):
            if not file.exists():
                (folder / file.name).replace(file)
        for file in _json_last(earlier) if earlier.exists() else ():
            file.replace(folder / file.name)
        with suppress(OSError):
            earlier.rmdir()
        raise


def _json_last(folder: Path) -> list[Path]:
    return sorted(folder.iterdir(), key=lambda file: (file.suffix == ".json", file.name))


def _is_half_swapped(folder: Path, scratch: Path) -> bool:
    marks = (scratch / "new").glob("*.json")
    return (scratch / "earlier").is_dir() and any(not (folder / mark.name).exists() for mark in marks)


def _clear_abandoned(folder: Path) -> None:
    """Remove what killed processes left. One that was killed among its moves has them finished."""
    for scratch in folder.glob(".writing-*"):
        with suppress(OSError):
            if (owner := _SCRATCH.fullmatch(scratch.name)) and _is_abandoned(scratch, *owner.groups()):
                if _is_half_swapped(folder, scratch):
                    for file in _json_last(scratch / "new"):
                        file.replace(folder / file.name)
                shutil.rmtree(scratch)


def _is_abandoned(scratch: Path, host: str, process: str) -> bool:
    import psutil

    is_old = time.time() - scratch.stat().st_mtime > _ABANDONED_S
    return is_old or (host == _host() and not psutil.pid_exists(int(process)))


def _host() -> str:
    return re.sub(r"[^A-Za-z0-9]", "", platform.node())[:20]

"""One case of a study as it travels to a worker, with every file that it reads."""

import hashlib
import json
import os
import tempfile
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from icefem.case.imported_case import OwnCase, read_any_case
from icefem.case.linked_files import file_keys, put
from icefem.case.model import Case
from icefem.errors import ConvergenceError, InputError
from icefem.solver.compiled.threads import sharing_cores
from icefem.version import __version__

# These do not bear on a run, so changing them repeats no case.
_UNHASHED_KEYS = ("format", "name", "document", "size", "direct")


@dataclass(frozen=True)
class Job:
    """`files` has the SHA-256 of each file by its path within the job, as the keys of `data` name it."""

    data: dict[str, Any]
    files: dict[str, str]
    version: str = __version__

    @property
    def hash(self) -> str:
        text = json.dumps([self.version, self.data, self.files], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:24]


@dataclass
class Packer:
    """Makes jobs, reading each file once. `contents` has the files by their SHA-256."""

    folder: Path
    contents: dict[str, bytes] = field(default_factory=dict)
    _bundles: dict[Path, dict[str, str]] = field(default_factory=dict)

    def job(self, case: Case | OwnCase) -> Job:
        data = case.model_dump(mode="json", exclude_unset=True, exclude=set(_UNHASHED_KEYS))
        files: dict[str, str] = {}
        for key_path, name in list(file_keys(data)):
            home = ".".join(map(str, key_path))
            bundle = {f"{home}/{path}": digest for path, digest in self._bundle(name, home).items()}
            put(data, key_path, next(iter(bundle)))
            files |= bundle
        return Job(data, files)

    def _bundle(self, name: str, key: str) -> dict[str, str]:
        """The file, then those that it includes, by their paths below the folder that holds them all."""
        from icefem.formats.includes import file_size
        from icefem.formats.reading import further_files

        main = self.folder / name.replace("\\", "/")
        if main not in self._bundles:
            try:
                file_size(main)
                found = [main, *further_files(main)]
                paths = [Path(os.path.normpath(path.absolute())) for path in found]
                root = os.path.commonpath([path.parent for path in paths])
                names = [path.relative_to(root).as_posix() for path in paths]
                self._bundles[main] = dict(zip(names, map(self._keep, found), strict=True))
            except (OSError, ValueError) as error:
                raise InputError(f'{key} = "{name}": {getattr(error, "strerror", None) or error}') from None
        return self._bundles[main]

    def _keep(self, path: Path) -> str:
        content = path.read_bytes()
        digest = hashlib.sha256(content).hexdigest()
        self.contents[digest] = content
        return digest


def work(job: Job, contents: Mapping[str, bytes], threads: int) -> dict[str, Any]:
    """Run a job on a worker. `result` is the JSON of `run`, and `reason` says why the case failed.

    `final` is whether another try would end the same way.
    """
    from icefem.commands.run.api import run

    outcome: dict[str, Any]
    # dask gives each of a worker's cores a case of its own.
    with sharing_cores(threads), tempfile.TemporaryDirectory(prefix="icefem-") as folder:
        for name, digest in job.files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(contents[digest])
        data, homes = deepcopy(job.data), set()
        for key_path, name in list(file_keys(data)):
            put(data, key_path, str(Path(folder, name)))
            homes.add(str(Path(folder, ".".join(map(str, key_path)))) + os.sep)
        try:
            outcome = {"result": run(read_any_case(data)).to_dict(), "reason": "", "final": True}
        except ConvergenceError as error:
            outcome = {"result": error.result and error.result.to_dict(), "reason": str(error), "final": True}
        except InputError as error:
            outcome = {"result": None, "reason": str(error), "final": False}
    outcome["reason"] = outcome["reason"].removeprefix("case: ")
    text = json.dumps(outcome)
    for home in homes:
        text = text.replace(json.dumps(home)[1:-1], "")
    return json.loads(text)

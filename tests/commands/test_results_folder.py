"""Earlier results and the user's own files outlive whatever happens to a run."""

import errno
import json
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

import icefem
from icefem import InputError
from icefem.commands import commands
from icefem.commands.results_folder import ResultsFolder
from icefem.examples import example_path

RESULT_FILES = {name: each.files for name, each in commands().items() if each.files}
NAMES = ("result.json", "curve.csv", "result.vtu")
KILLED = """
import os, sys
from pathlib import Path
from icefem.commands.results_folder import ResultsFolder
from icefem.commands.run import COMMAND
left, move = [int(sys.argv[2])], Path.replace
def dying(*paths):
    if not left[0]:
        os._exit(9)
    left[0] -= 1
    return move(*paths)
Path.replace = dying
with ResultsFolder(COMMAND, sys.argv[1]).staged(Path(sys.argv[1])) as scratch:
    for name in sys.argv[4:]:
        (scratch / name).write_text(sys.argv[3])
"""


def claim(folder, command):
    return ResultsFolder(commands()[command], folder)


def staged(folder, command):
    return claim(folder, command).staged(folder)


def text(run, command="run"):
    return json.dumps({"format": 1, "version": run, "command": command})


def write(folder, run, names=NAMES, command="run"):
    with staged(folder, command) as scratch:
        for name in names:
            (scratch / name).write_text(text(run, command))


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def whole(run):
    return dict.fromkeys(NAMES, text(run).encode())


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), PermissionError(errno.EACCES, "In use")])
@pytest.mark.parametrize("moves_first", [False, True])
def test_a_failure_at_any_move_puts_the_earlier_files_back(tmp_path, monkeypatch, failure, moves_first):
    write(tmp_path, "old")
    move = Path.replace
    for failing in range(2 * len(NAMES)):

        def replace(*paths, calls=count(), failing=failing):  # noqa: B008
            fails = next(calls) == failing
            if moves_first or not fails:
                move(*paths)
            if fails:
                raise failure

        monkeypatch.setattr(Path, "replace", replace)
        with pytest.raises((KeyboardInterrupt, InputError)):
            write(tmp_path, "new")
        assert contents(tmp_path) == whole("old")


@pytest.mark.parametrize("moves", range(2 * len(NAMES)))
def test_a_killed_process_leaves_no_mixture_and_the_next_one_tidies_up(tmp_path, moves):
    write(tmp_path, "old")
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(moves), text("new"), *NAMES])
    assert killed.returncode == 9
    assert len(set(filter(None, contents(tmp_path).values()))) <= 1
    claim(tmp_path, "run")
    assert contents(tmp_path) == whole("new" if moves else "old")


def test_a_living_process_keeps_its_scratch_folder(tmp_path):
    with staged(tmp_path, "run") as scratch:
        claim(tmp_path, "direct")
        assert scratch.is_dir()


def test_a_full_disk(tmp_path):
    write(tmp_path, "old")
    with pytest.raises(InputError, match="No space left"), staged(tmp_path, "run") as scratch:
        (scratch / "result.json").write_text("{")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(tmp_path) == whole("old")


def test_no_file_of_an_earlier_result_stays_beside_the_new_one(tmp_path):
    write(tmp_path, "old")
    (tmp_path / "notes.txt").write_text("mine")
    write(tmp_path, "new", ["result.json", "displacements.csv"], "solve")
    assert set(contents(tmp_path)) == {"result.json", "displacements.csv", "notes.txt"}


@pytest.mark.parametrize("command", RESULT_FILES)
def test_the_users_own_files_are_not_replaced(tmp_path, command):
    for name in (each.replace("[0-9]", "7") for each in RESULT_FILES[command]):
        (own := tmp_path / name).write_text('{"mine": 1}')
        with pytest.raises(InputError, match=f"{name}: .*not part of an earlier result"):
            claim(tmp_path, command)
        assert contents(tmp_path) == {name: b'{"mine": 1}'}
        own.unlink()


def test_a_log_is_not_replaced_by_its_own_results(tmp_path):
    write(tmp_path, "old", ["loads.json"], "loads")
    (log := tmp_path / "loads.csv").write_text("load_kn\n1\n2\n4\n")
    with pytest.raises(InputError, match="would replace this input"):
        icefem.fit_loads(log, "load", out=tmp_path)


def test_a_run_that_does_not_converge_is_kept_apart_from_one_that_did(tmp_path):
    def run(peak):
        changes = {"load.cycles_kn": [peak], "model.large_deflection": False, "model.mesh_mm": 200}
        icefem.run(icefem.read_case(example_path("small-panel"), changes), out=tmp_path)

    run(50)
    good = contents(tmp_path)
    assert set(good) <= set(RESULT_FILES["run"])
    with pytest.raises(icefem.ConvergenceError, match="not-converged"):
        run(5000)
    assert contents(tmp_path) == good | {"not-converged": False}
    assert not json.loads((tmp_path / "not-converged/result.json").read_bytes())["converged"]
    run(60)
    assert set(contents(tmp_path)) == set(good)

"""A kernel is never served from the cache of another source."""

import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import icefem
from icefem.solver.compiled import jit
from icefem.solver.compiled.jit import source_stamp
from icefem.solver.compiled.machine_code import MachineCode


def test_an_edit_or_a_move_at_any_depth_changes_the_stamp(tmp_path):
    module = tmp_path / "elements" / "beams" / "constants.py"
    module.parent.mkdir(parents=True)
    stamps = []
    for text in ("LAYERS = 5", "LAYERS = 7"):
        module.write_text(text)
        stamps.append(source_stamp(tmp_path))
    module.rename(tmp_path / "constants.py")
    assert len({*stamps, source_stamp(tmp_path)}) == 3


def test_kernels_and_all_that_they_import_are_under_the_stamp():
    root = Path(icefem.__file__).parent
    texts = {path.relative_to(root): path.read_text(encoding="utf-8") for path in root.rglob("*.py")}
    compiled = {path: text for path, text in texts.items() if re.search(r"^@(kernel|inlined)$", text, re.M)}
    assert {path.parts[0] for path in compiled} == {"solver"}
    assert set(re.findall(r"from icefem\.(\w+)", "".join(compiled.values()))) == {"solver"}


def test_a_damaged_file_is_not_taken_for_a_kernel(tmp_path):
    path, code = tmp_path / "a.kernel", MachineCode(b"machine code", needs_numba=False)
    assert MachineCode.read(path) is None
    code.write(path)
    whole = path.read_bytes()
    assert MachineCode.read(path) == code
    for damaged in (b"", whole[:-1], whole[:8] + b"?" + whole[9:]):
        path.write_bytes(damaged)
        assert MachineCode.read(path) is None


class Scaling(NamedTuple):
    factor: float
    is_on: bool


def test_a_kernel_takes_numbers_tuples_and_any_layout(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_FOLDER", tmp_path)

    def scale(values, scaling, rows):
        for row in range(rows * scaling.is_on):
            values[row, 1] *= scaling.factor
        return len(values)

    compiled = jit.kernel(scale)
    for values in (np.ones((3, 2)), np.ones((2, 6), np.float32).T[::2]):
        assert compiled(values, Scaling(-2.5, True), np.int32(2)) == 3
        assert compiled(values, Scaling(7.0, False), 2) == 3
        assert values.tolist() == [[1, -2.5], [1, -2.5], [1, 1]]
    assert len(list(tmp_path.glob("*.kernel"))) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere numba supplies the mathematical functions")
def test_a_second_run_does_without_numba():
    script = (
        "import icefem, sys; from icefem.examples import example_path as path;"
        "icefem.run(icefem.read_case(path('small-panel'), {'model.mesh_mm': 88}));"
        "print('numba' in sys.modules)"
    )
    for _ in range(2):
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "False"

"""The deformed structure, with a screen and OpenGL and without."""

import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from pytest import approx

import icefem
from icefem.output.view import opengl, raster
from icefem.output.view.scene import compose


@pytest.fixture
def result(format_1):
    return icefem.read_result(format_1 / "written")


@pytest.fixture
def no_screen(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)


@pytest.fixture
def aborting_vtk(tmp_path, monkeypatch):
    """What VTK may do without OpenGL."""
    (tmp_path / "stubs").mkdir()
    (tmp_path / "stubs" / "pyvista.py").write_text("import os\nos.abort()\n")
    monkeypatch.syspath_prepend(tmp_path / "stubs")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "stubs"), prepend=os.pathsep)


def yielded(image):
    """Which pixels are yellow to red."""
    pixels = np.asarray(image).astype(int)
    return pixels[..., 0] - pixels[..., 2] > 40


def test_the_scene_is_the_chosen_state_and_field_at_the_chosen_scale(result):
    fields, scene = result.fields, compose(result, "Von Mises", "unloaded", 7)
    assert scene.points == approx(fields.mesh.nodes + 7 * fields.at_nodes["displacement_unloaded_mm"])
    assert np.array_equal(scene.values, fields.in_elements["von_mises_unloaded_mpa"])
    assert "unloaded from 840 kN" in scene.caption and "times 7" in scene.caption
    default = compose(result, None, None, None)
    assert np.array_equal(default.values, fields.in_elements["plastic_strain_peak"])


@pytest.mark.parametrize(
    ("file", "state", "words"),
    [("dent.json", None, "on one frame"), ("buckling.json", 1, "mode 1"), ("solve", "1", "end of step 1")],
)
def test_other_results_with_fields_are_drawn_too(format_1, file, state, words):
    scene = compose(icefem.read_result(format_1 / "written" / file), None, state, None)
    assert words in scene.caption
    assert (raster.draw(scene, scene.cameras[0], (90, 60), lines=False) < 255).any(axis=2).mean() > 0.1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"field": "stress"}, "`field=stress`: must be one of plastic_strain, von_mises"),
        ({"state": "top"}, "`state=top`: must be peak or unloaded"),
        ({"scale": float("nan")}, "`scale=nan`: must be a number"),
        ({"save": "view.jpg"}, r"ends in \.png"),
    ],
)
def test_a_wrong_choice_is_refused_with_the_right_ones(result, arguments, message):
    with pytest.raises(icefem.InputError, match=message):
        result.plot(**arguments)


@given(st.integers(0, 10_000))
def test_the_depth_buffer_shows_the_triangle_that_a_ray_meets_first(seed):
    corners = np.random.default_rng(seed).uniform(-5, 25, (4, 3, 3))
    elements = np.arange(12).reshape(4, 3)[:, [0, 1, 2, 2]]
    rows, columns = np.mgrid[:16, :20] + 0.5
    # Barycentric coordinates of each pixel's middle.
    frames = np.concatenate([corners[..., :2], np.ones((4, 3, 1))], axis=2)
    weights = np.stack([columns, rows, np.ones_like(rows)], axis=-1) @ np.linalg.inv(frames)[:, None]
    near = np.where(
        (weights > 0).all(axis=-1), (weights * corners[:, None, None, :, 2]).sum(axis=-1), -np.inf
    )
    expected = np.where(np.isfinite(near).any(axis=0), near.argmax(axis=0), -1)
    assert np.array_equal(raster.nearest_elements(corners.reshape(12, 3), elements, (20, 16)), expected)


def test_pyvista_and_the_depth_buffer_draw_the_same_picture(result):
    scene, size = compose(result, None, None, None), (600, 400)
    if not (images := opengl.pictures(scene, [size])):
        pytest.skip("OpenGL does not work here")
    ours = raster.draw(scene, scene.cameras[0], size, lines=True)
    assert ((images[0] == 255).all(axis=2) == (ours == 255).all(axis=2)).mean() > 0.98
    # They differ along the elements' edges.
    assert (yielded(images[0]) & yielded(ours)).sum() > 0.8 * (yielded(images[0]) | yielded(ours)).sum()


def test_if_vtk_aborts_plot_still_gives_the_picture(result, aborting_vtk, tmp_path):
    result.plot(save=tmp_path / "new" / "side.png")
    assert yielded(Image.open(tmp_path / "new" / "side.png"))[:, :1200].mean() > 0.01
    with pytest.warns(UserWarning, match="No window could be opened"):
        assert result.plot()._repr_png_().startswith(b"\x89PNG")


def test_without_a_window_the_command_writes_a_picture(cli, format_1, tmp_path, no_screen, aborting_vtk):
    shutil.copytree(format_1 / "written", tmp_path / "results")
    done = cli("view", "results", "--state", "unloaded")
    assert (done.returncode, done.stderr) == (0, "") and "run-view.png" in done.stdout
    assert yielded(Image.open(tmp_path / "results" / "run-view.png"))[:, :1200].mean() > 0.01
    done = cli("view", "results/rules.json")
    assert done.returncode == 2 and "a result of rules has no deformed structure" in done.stderr


@pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")
def test_at_a_screen_a_window_stays_until_it_is_closed(format_1, tmp_path):
    shutil.copytree(format_1 / "written", tmp_path / "results")
    server = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x900x24"]
    with subprocess.Popen(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            env = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}"}
            command = [sys.executable, "-m", "icefem", "view", "results"]
            view, seen = subprocess.Popen(command, cwd=tmp_path, env=env), False
            deadline = time.monotonic() + 120
            while view.poll() is None and time.monotonic() < deadline:
                close = ["xdotool", "search", "--name", "icefem: Stored side", "windowfocus", "key", "q"]
                seen |= subprocess.run(close, env=env, capture_output=True).returncode == 0
                time.sleep(0.3)
        finally:
            screen.terminate()
    assert view.wait(30) == 0 and seen
    assert not (tmp_path / "results" / "run-view.png").exists()

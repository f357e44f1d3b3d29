"""A load from Python as keys of the case: grids of pressure, and their history.

So the run's `input` holds the whole load. It is stored, saved as TOML and run again like any other case.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from icefem.case.imported_case import OwnCase, read_any_case
from icefem.case.load import MAX_PRESSURE_MPA, Load
from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.checks.design_load import DesignLoad, design_load
from icefem.checks.patch_place import placed_layout
from icefem.errors import InputError
from icefem.side.building import build_any_model
from icefem.side.ice_patch import patch_sizes
from icefem.structure.layout import Layout
from load_patches import LoadHistory, Patch, PressureMap

# A smooth pressure becomes about this many cells each way, each with its mean.
_CELLS = 60
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
# Of the highest pressure: a function that is cut off at more than this is warned of.
_NEGLIGIBLE = 0.02
_SHAPE_KEYS = ("line_mm", "line_share", "zones", "file", "sheet", "decimal", "columns", "maps", "history")
_HISTORY_KEYS = ("cycles_kn", "factors", "hits", "slide_mm")


def with_load(case: Case | OwnCase, load: Any) -> tuple[Case | OwnCase, tuple[str, ...]]:
    """The case with `load` in place of its own pressure, and warnings about that."""
    warnings: tuple[str, ...] = ()
    with naming(case.source):
        if case.load.indenter_mm:
            raise InputError("`load` cannot stand beside load.indenter_mm; leave one of them out")
        if isinstance(load, LoadHistory):
            keys = dict.fromkeys(_HISTORY_KEYS) | _history_keys(load.steps)
        else:
            patch, warnings = (load, ()) if isinstance(load, Patch) else _as_patch(case, load)
            keys = {"maps": [_grid(patch)], **_place([patch])}
    keys = dict.fromkeys((*_SHAPE_KEYS, "length_mm", "height_mm")) | {"shape": "table"} | keys
    return read_any_case(case, {f"load.{key}": value for key, value in keys.items()}), warnings


@dataclass(frozen=True)
class _FunctionPatch(Patch):
    function: Callable[..., Any]

    def shape(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        try:
            values = self.function(x, y)
        except (TypeError, ValueError):  # written for one point at a time, with `if` or `math`
            values = self._point_by_point(x, y)
        try:
            return np.broadcast_to(np.asarray(values, float), x.shape)
        except (TypeError, ValueError):
            raise InputError("`load`: the function must give one pressure in MPa for each x and y") from None

    def _point_by_point(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        try:
            return np.vectorize(self.function, otypes=[float])(x, y)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"`load`: the function must take x and y and give a pressure: {error}"
            ) from error


def _as_patch(case: Case | OwnCase, load: Any) -> tuple[Patch, tuple[str, ...]]:
    if not (callable(load) or hasattr(load, "columns")):
        raise InputError(
            "`load` must be a patch or a history of load_patches, a function of x and y, or a pandas "
            f"DataFrame, not a {type(load).__name__}; a table's file is the case's load.file"
        )
    layout, design = _surroundings(case)
    length, height = patch_sizes(case.load, layout, design)
    if not callable(load):
        from icefem.side.measured_patch import table_patch

        return table_patch(load, case, layout, (length, height))
    if not height:
        raise InputError("load.height_mm is missing; give the height over which the function acts")
    patch = _FunctionPatch(length, height, load)
    return patch, _cut_off(patch, case.load)


def _surroundings(case: Case | OwnCase) -> tuple[Layout, DesignLoad | None]:
    if isinstance(case, Case):
        placed, layout = placed_layout(case)
        return layout, design_load(placed, layout.framing)
    probe = {"at_mm": case.load.tracks[0][0], "length_mm": 10, "height_mm": 10}
    as_it_is = {"model.refine": False, "model.mesh_mm": None, "imperfection": None}
    side = build_any_model(read_any_case(case, {"load": probe} | as_it_is))
    return side.layout, side.design


def _cut_off(patch: _FunctionPatch, given: Load) -> tuple[str, ...]:
    """Only where the size is a default, which the user may not have had in mind."""
    x, y = np.meshgrid(*(np.linspace(-1.001, 1.001, 41) * size / 2 for size in (patch.length, patch.height)))
    values = np.nan_to_num(patch.shape(x, y))
    rims = {"length_mm": values[:, [0, -1]], "height_mm": values[[0, -1]]}
    cut = [
        key for key, rim in rims.items() if rim.max() > _NEGLIGIBLE * values.max() and not getattr(given, key)
    ]
    warning = (
        f"The function is cut off at the edges of the default patch, {patch.length:.0f} by "
        f"{patch.height:.0f} mm. To take more of it, give load.{' and load.'.join(cut)}."
    )
    return (warning,) if cut else ()


def _history_keys(steps: Sequence[Patch]) -> dict[str, Any]:
    if strange := [step for step in steps if not isinstance(step, Patch)]:
        raise InputError(f"`load`: a history's steps must be patches, not a {type(strange[0]).__name__}")
    if not (loaded := [step for step in steps if step.pressure]):
        raise InputError("`load`: the history must have a step with a pressure")
    if min(step.pressure for step in loaded) < 0:
        raise InputError("`load`: the history has a pressure below zero; ice only pushes inboard")
    # Each shape is kept once, at its highest pressure.
    shapes: list[Patch] = []
    for step in sorted(loaded, key=lambda each: -each.pressure):
        if not any(_is_alike(step, shape) for shape in shapes):
            shapes.append(step)
    history = [_step(step, shapes, loaded[0].centre) for step in steps]
    keys = {"maps": [_grid(shape) for shape in shapes], **_place(loaded)}
    is_standing = len(shapes) == 1 and len({step.centre for step in loaded}) == 1
    if is_standing and not any(step.pressure for step in steps[1::2]):
        return keys | {"factors": [step["factor"] for step in history if step["factor"]]}
    return keys | {"history": history}


def _is_alike(one: Patch, other: Patch) -> bool:
    return replace(one, pressure=other.pressure, centre=other.centre) == other


def _step(step: Patch, shapes: Sequence[Patch], start: tuple[float, float]) -> dict[str, Any]:
    if not step.pressure:
        return {"factor": 0.0}
    index = next(index for index, shape in enumerate(shapes) if _is_alike(step, shape))
    shift = np.subtract(step.centre, start).tolist()
    return {"factor": step.pressure / shapes[index].pressure, "map": index + 1, "shift_mm": shift}


def _place(patches: Sequence[Patch]) -> dict[str, Any]:
    """A load that stays at (0, 0) stands where the case puts its patch."""
    return {"at_mm": list(patches[0].centre)} if any(any(patch.centre) for patch in patches) else {}


def _grid(patch: Patch) -> dict[str, Any]:
    """Exact where the pressure is constant between the patch's creases. Elsewhere its force is."""
    patch = patch.at(0, 0)
    if isinstance(patch, PressureMap):
        edges, means = list(patch.lines()), patch.pressure * np.array(patch.values)
    else:
        edges = [_divided(lines) for lines in patch.lines()]
        x, y = ((each[:-1, None] + np.diff(each)[:, None] * (1 + _POINTS) / 2) for each in edges)
        values = patch(x[:, None, :, None], y[None, :, None, :])
        means = np.einsum("ijab,a,b->ij", values, _WEIGHTS / 2, _WEIGHTS / 2)
    _refuse_unlike_ice(means, edges)
    means = np.vectorize(lambda value: float(f"{value:.7g}"))(np.maximum(means, 0))
    for axis in (0, 1):
        changes = np.flatnonzero(np.diff(means, axis=axis).any(axis=1 - axis)) + 1
        means, edges[axis] = means.take([0, *changes], axis), edges[axis][[0, *changes, -1]]
    x_mm, y_mm = ((each.round(6) + 0.0).tolist() for each in edges)
    return {"x_mm": x_mm, "y_mm": y_mm, "pressure_mpa": means.tolist()}


def _divided(lines: np.ndarray) -> np.ndarray:
    counts = np.ceil(np.diff(lines) / np.ptp(lines) * _CELLS - 1e-6).astype(int).clip(1)
    cells = (np.linspace(lines[at], lines[at + 1], count + 1)[1:] for at, count in enumerate(counts))
    return np.concatenate([lines[:1], *cells])


def _refuse_unlike_ice(means: np.ndarray, edges: Sequence[np.ndarray]) -> None:
    is_bad = ~((means >= -1e-9) & (means <= MAX_PRESSURE_MPA))
    if is_bad.any():
        cell = np.argwhere(is_bad)[0]
        x, y = (each[index : index + 2].mean() for each, index in zip(edges, cell, strict=True))
        raise InputError(
            f"`load`: the pressure is {means[*cell]:.4g} at x = {x:.0f}, y = {y:.0f} mm from the patch "
            f"centre; must be from 0 to {MAX_PRESSURE_MPA} MPa"
        )
    if not means.max() > 0:
        raise InputError("`load`: the pressure is zero all over the patch; x and y are in mm from its centre")
    if min(map(np.ptp, edges)) < 10:
        raise InputError("`load`: the patch must be 10 mm or more each way; its sizes are in mm")

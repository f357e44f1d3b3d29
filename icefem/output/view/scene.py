"""What a picture of a result shows, whoever draws it."""

import math
import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from icefem.errors import InputError
from icefem.output.result import flagged
from icefem.output.view.camera import Camera, cameras
from icefem.side.fields import Fields

_LABELS = {
    "plastic_strain": ("plastic strain", ""),
    "von_mises": ("von Mises stress", "MPa"),
    "displacement": ("displacement", "mm"),
    "thickness": ("thickness", "mm"),
}
_STEP_FIELDS = {"plastic_strain": "plastic_strain", "von_mises": "von_mises_mpa"}
# It would hide all the rest of a double side.
_LID = ("inner_side", "inner_frames")
# The largest displacement as drawn by default, as a fraction of the close view's height.
_SHOWN_MOVE = 0.05
_MAX_SCALE = 1e9


@dataclass(frozen=True, eq=False)
class Scene:
    """`points` are displaced. `values` has one for each element, from 0 to `top`."""

    points: np.ndarray
    elements: np.ndarray
    values: np.ndarray
    top: float
    zero_is_grey: bool
    label: str
    title: str
    caption: str
    cameras: tuple[Camera, ...]


def compose(result: Any, field: str | None, state: str | int | None, scale: float | None) -> Scene:
    """`result` has `fields`. The other arguments are the user's."""
    found: Fields = _kept_step(result, state) or result.fields
    states = _states(found)
    if not states:
        raise InputError("this result has no step or mode to show")
    state = _chosen_state(state if found is result.fields else None, states)
    displacements = found.at_nodes[states[state]]
    available = _values(found, state, displacements)
    field = _chosen_field(field, available)
    shown = np.setdiff1d(np.arange(len(found.mesh.elements)), found.mesh.elements_of(*_LID))
    has_lid = 0 < len(shown) < len(found.mesh.elements)
    shown = shown if has_lid else np.arange(len(found.mesh.elements))
    sizes = np.linalg.norm(displacements, axis=1)
    views = cameras(
        found.mesh, found.mesh.nodes[sizes >= 0.25 * sizes.max()], _is_on_a_web_frame(found, available)
    )
    is_mode = state.startswith("mode")
    scale = _chosen_scale(scale, float(sizes.max()), views[0], is_mode)
    top = float(sizes.max() if field == "displacement" else available[field].max())
    name, unit = _LABELS[field]
    if result.command == "solve":
        unit = unit and "in the deck's units"
    elif is_mode and field == "displacement":
        unit = "relative"
    words = [
        _state_in_words(result, state),
        f"largest {name} {top:.3g}" + (f" {unit}" if unit in ("mm", "MPa") else ""),
        "true to scale" if scale == 1 else f"displacements times {scale:g}",
    ]
    words = words[:1] if is_mode and field == "displacement" else words
    title = result.deck.name if result.command == "solve" else result.name
    return Scene(
        points=found.mesh.nodes + scale * displacements,
        elements=found.mesh.elements[shown],
        values=available[field][shown],
        top=top or 1.0,
        zero_is_grey=field == "plastic_strain",
        label=", ".join(filter(None, (name, unit))),
        title=flagged(title, getattr(result, "converged", True)),
        caption="; ".join([*words, "the inner side is not drawn"] if has_lid else words),
        cameras=views,
    )


def _kept_step(result: Any, asked: str | int | None) -> Fields | None:
    """The fields of a run's step, named as those of a deck's step are."""
    if result.command != "run" or not (
        number := re.fullmatch(r"(?:step[\s_]*)?(-?[0-9]{1,9})", str(asked).strip())
    ):
        return None
    found, name = result.fields_at(int(number[1])), f"step_{int(number[1]) % len(result.curve.load_kn)}"
    values = {f"{field}_{name}": found.in_elements[key] for field, key in _STEP_FIELDS.items()}
    return Fields(found.mesh, {f"displacement_{name}": found.at_nodes["displacement_mm"]}, values)


def _states(found: Fields) -> dict[str, str]:
    """The name of each state's displacements, the default state first."""
    pattern = r"(?:displacement_)?(peak|unloaded|last|step_\d+|mode_\d+)(?:_mm)?"
    states = [(match[1], name) for name in found.at_nodes if (match := re.fullmatch(pattern, name))]
    return dict(states[::-1] if states and states[0][0].startswith("step") else states)


def _chosen_state(asked: str | int | None, states: dict[str, str]) -> str:
    if asked is None:
        return next(iter(states))
    word = _word(asked)
    for name in (word, f"step_{word}", f"mode_{word}"):
        if name in states:
            return name
    kind, _, number = next(iter(states)).partition("_")
    allowed = f"a {kind} from 1 to {len(states)}" if number else " or ".join(states)
    why = ", as the run ended in a collapse or did not converge" if "last" in states else ""
    raise InputError(f"`state={asked}`: must be {allowed} for this result{why}")


def _values(found: Fields, state: str, displacements: np.ndarray) -> dict[str, np.ndarray]:
    """Each field that the state has, by element, the default first."""
    values = {
        field: array
        for field in _LABELS
        for name, array in found.in_elements.items()
        if name.removesuffix("_mpa") == f"{field}_{state}"
    }
    sizes = np.linalg.norm(displacements, axis=1)[found.mesh.elements].mean(axis=1)
    return values | {"displacement": sizes, "thickness": found.mesh.thickness}


def _chosen_field(asked: str | None, available: dict[str, np.ndarray]) -> str:
    field = next(iter(available)) if asked is None else _word(asked)
    if field not in available:
        raise InputError(f"`field={asked}`: must be one of {', '.join(available)} for this result")
    return field


def _chosen_scale(asked: float | None, largest: float, camera: Camera, is_mode: bool) -> float:
    if asked is None:
        wanted = _SHOWN_MOVE * 2 * camera.half_height / largest if largest else 1.0
        if is_mode:
            return wanted
        wanted = min(max(wanted, 1.0), _MAX_SCALE)
        decade = 10.0 ** math.floor(math.log10(wanted))
        return decade * max(step for step in (1, 2, 5) if step == 1 or step * decade <= wanted)
    if isinstance(asked, bool) or not isinstance(asked, Real) or not 0 <= asked <= _MAX_SCALE:
        raise InputError(f"`scale={asked!r}`: must be a number from 0 to {_MAX_SCALE:g}; 1 is true to scale")
    return float(asked)


def _is_on_a_web_frame(found: Fields, available: dict[str, np.ndarray]) -> bool:
    """Whether that is what suffers most."""
    suffering = next(values for values in available.values() if values.any())
    return bool(np.isin(suffering.argmax(), found.mesh.elements_of("web_frames")))


def _state_in_words(result: Any, state: str) -> str:
    kind, _, number = state.partition("_")
    if kind == "mode":
        mode = result.modes[int(number) - 1]
        return f"mode {number}: {mode.kind} at {mode.load_kn:.0f} kN, drawn at an arbitrary size"
    if kind == "step" and result.command == "run":
        return f"step {number}, {result.curve.load_kn[int(number)]:.0f} kN on one frame"
    if kind == "step":
        return f"end of step {number}"
    if result.command == "direct":
        return _direct_state(result, kind)
    if kind == "last":
        return f"last converged state, {result.curve.load_kn[-1]:.0f} kN"
    return f"{'at' if kind == 'peak' else 'unloaded from'} {result.cycles[-1].peak_kn:.0f} kN on one frame"


def _direct_state(result: Any, kind: str) -> str:
    patch = f"the governing patch, {result.governing.patch.force_kn:.0f} kN"
    if kind == "last":
        return f"last converged state, collapsing short of {patch}"
    if kind == "unloaded":
        return f"unloaded from {patch}"
    return f"{'linear elastic, ' if result.method == 'linear' else ''}under {patch}"


def _word(typed: str | int) -> str:
    return re.sub(r"[\s-]+", "_", str(typed).strip().lower())

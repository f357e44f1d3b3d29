"""Writes docs/reference-*.md from the code: `python -m validation.manual.reference`."""

import inspect
import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from typing import Any

from typer.main import get_command

import icefem
import load_patches
from icefem.checks.checklist import Check
from icefem.cli.app import app
from icefem.commands import commands
from icefem.commands.loads.fits import FLAGS
from icefem.formats.abaqus import cards, elements
from icefem.formats.abaqus.body_loads import BODY_LOADS
from icefem.formats.abaqus.constraints import MPC_TYPES
from icefem.formats.abaqus.pressures import PRESSURE_LABELS
from icefem.formats.lsdyna import materials as lsdyna_materials
from icefem.formats.lsdyna import model as lsdyna
from icefem.formats.nastran import bulk_data
from icefem.formats.nastran import sections as nastran_sections
from icefem.ice.polaris import EXCLUDED_LIMITS_M, ICE_TYPES
from icefem.output.result import Result
from icefem.rules.confirmation import ITEMS
from validation.manual.keys import Keys, escaped
from validation.tables import DOCS, markdown_table

STAMP = "<!-- Written by python -m validation.manual.reference from the code. Edit the code. -->"


def _codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def keys_page() -> Iterator[str]:
    yield "# Keys"
    yield (
        "Every key of a [case](case-file.md), [study](studies.md) or [ship](whole-ship.md) file. "
        "A table that serves in several places is described once."
    )
    yield from Keys().sections()


def _flag(parameter: Any) -> tuple[str, str]:
    is_option, is_switch = parameter.opts[0].startswith("-"), getattr(parameter, "is_flag", False)
    words = [parameter.opts[0]] if is_option else []
    words += [] if is_switch else [parameter.metavar]
    default = f" Default: {parameter.default}." if parameter.default and not is_switch else ""
    return f"`{' '.join(words)}`".replace("|", "` or `"), escaped(parameter.help or "") + default


def commands_page() -> Iterator[str]:
    yield "# Commands and flags"
    yield "What `icefem COMMAND --help` prints. [Commands](commands.md) has what they all share."
    mounted: dict[str, Any] = get_command(app).commands  # type: ignore[attr-defined]
    for name, command in mounted.items():
        declared = commands()[name]
        yield f"## `{name}`"
        yield escaped(inspect.cleandoc(command.help))
        yield "\n".join(["```sh", *command.example, "```"])
        yield markdown_table(("argument", "meaning"), map(_flag, command.params))
        if declared.files:
            yield f"It may write {_codes(declared.files)}."
        if declared.function:
            result = f"[`{declared.result}`](reference-results.md#{declared.result.lower()})"
            yield f"In Python, `icefem.{declared.function}` returns its {result}."
    yield "## Examples"
    examples = icefem.new().examples.items()
    yield markdown_table(("for `icefem new`", "holds"), [(f"`{name}`", text) for name, text in examples])
    yield "## Ice types"
    yield markdown_table(("for `polaris`", "thickness"), map(_ice_type, ICE_TYPES))


def _ice_type(name: str) -> tuple[str, str]:
    upper_m = ICE_TYPES[name]
    bound = "under" if upper_m in EXCLUDED_LIMITS_M else "up to"
    return f"`{name}`", f"{bound} {upper_m:g} m" if math.isfinite(upper_m) else "any thicker"


def attributes(kind: type) -> tuple[str, dict[tuple[str, ...], str]]:
    """A class's docstring without its `Attributes:`, and those by their names."""
    text, _, listed = inspect.cleandoc(kind.__doc__ or "").partition("\nAttributes:\n")
    entries = re.findall(r"^    (\w[\w, ]*): (.*(?:\n        .*)*)", listed, re.MULTILINE)
    text = "" if text.startswith(f"{kind.__name__}(") else text.strip()  # a dataclass without a docstring
    return text, {tuple(names.split(", ")): " ".join(meaning.split()) for names, meaning in entries}


def results() -> list[type]:
    public = (getattr(icefem, name) for name in dir(icefem))
    return [each for each in public if isinstance(each, type) and issubclass(each, Result)]


def results_page() -> Iterator[str]:
    yield "# Result fields"
    yield (
        "What `--json` prints, and a result has as attributes in Python. A figure that does not apply is "
        "`null`, or `None`. `warnings` say what to know before trusting the figures, and `verdict` is "
        "[one of three](commands.md#the-verdict). Every list of checks has the rows of [`Check`](#check)."
    )
    for kind in (*results(), Check):
        text, described = attributes(kind)
        yield f"## `{kind.__name__}`"
        yield escaped(text)
        if described:
            rows = [(_codes(names), escaped(meaning)) for names, meaning in described.items()]
            yield markdown_table(("field", "holds"), rows)
        named = {name for names in described for name in names}
        if others := [each.name for each in fields(kind) if each.repr and each.name not in named]:
            yield f"{'Further fields' if described else 'Fields'}: {_codes(others)}."
    yield "## Flags of a fit"
    yield markdown_table(("flag", "meaning"), [(f"`{flag}`", meaning) for flag, meaning in FLAGS.items()])


def python_page() -> Iterator[str]:
    yield "# Python API"
    yield "The built site fills this page from the docstrings. Without it, `help(icefem.run)` shows the same."
    names = [name for name in dir(icefem) if not name.startswith("_")]
    result_names = [kind.__name__ for kind in results()]
    yield "## Functions"
    yield from (f"::: icefem.{name}" for name in names if name.islower())
    yield "## Results"
    yield "Their fields are in [Result fields](reference-results.md)."
    for name in result_names:
        public = [each for each in dir(getattr(icefem, name)) if _is_public_method(each)]
        options = f"members: [{', '.join(public)}]", "merge_init_into_class: false"
        yield "\n      ".join([f"::: icefem.{name}\n    options:", *options])
    yield "## Other classes"
    yield from (f"::: icefem.{name}" for name in names if not name.islower() and name not in result_names)
    yield "## `load_patches`"
    yield from (f"::: load_patches.{name}" for name in load_patches.__all__)


def _is_public_method(name: str) -> bool:
    """A result's other methods serve its printout and its report."""
    return re.fullmatch(r"plot|failed|fields_at|(to_[a-z_]+|[a-z][a-z_]*_(figure|frame))", name) is not None


def _scope(scope: str) -> str:
    choices = (choice.replace("_", " ").replace("|", " or ") for choice in scope.split())
    return "; ".join(choices).replace("fsicr", "FSICR").replace("kr", "KR's text")


def checklist_page() -> Iterator[str]:
    yield "# The checklist"
    yield (
        "What the rules ask and no formula settles. [`icefem check`](whole-ship.md) lists the items of the "
        "ship's class, and `rules.confirmed` takes the keys of those that a person has confirmed."
    )
    rows = []
    for item in ITEMS:
        clause = f"{item.clause}; FSICR {item.fsicr}" if item.fsicr else item.clause
        rows.append((clause, f"`{item.key}`", _scope(item.scope), item.text))
    yield markdown_table(("clause", "key", "for", "to confirm"), rows)


def _parameter(name: str, values: tuple[str, ...]) -> str:
    return f"`{name}`" + (f" ({_codes(filter(None, values))})" if values else "")


def formats_page() -> Iterator[str]:
    yield "# Keywords and cards"
    yield "What the readers accept. [Decks](decks.md) and [Imported models](own-models.md) say what it means."
    yield "## Abaqus and CalculiX"
    yield "Blanks in a parameter's name do not count. Values in brackets are the only ones that are read."
    rows = [
        (f"`*{keyword}`", ", ".join(_parameter(*each) for each in parameters.items()))
        for keyword, parameters in cards._READ.items()
    ]
    yield markdown_table(("keyword", "parameters"), rows)
    kinds = {
        "shells": elements._SHELLS,
        "beams": elements.BEAMS,
        "trusses": elements.TRUSSES,
        "shells, in a mesh without steps": elements._FACES,
        "types of `*MPC`": MPC_TYPES,
        "types of `*DLOAD`": (*PRESSURE_LABELS, *BODY_LOADS),
        "ignored keywords": [f"*{name}" for name in cards._WITHOUT_EFFECT.split(", ")],
    }
    yield markdown_table(("kind", "names"), [(kind, _codes(names)) for kind, names in kinds.items()])
    yield "## Nastran"
    refused_in_use = {*bulk_data.OTHER_MATERIALS, *bulk_data.OTHER_PROPERTIES}
    yield f"Cards: {_codes(sorted(bulk_data._READ - refused_in_use))}."
    yield f"Shapes of `PBARL` and `PBEAML`: {_codes(nastran_sections._COUNTS)}."
    yield "## LS-DYNA"
    yield f"Beside elements, sections and sets: {_codes(f'*{name}' for name in lsdyna._READ)}."
    yield f"Materials: {_codes(f'*{name}' for name in lsdyna_materials.CARD_COUNTS)}."


PAGES: dict[str, Callable[[], Iterator[str]]] = {
    "reference-keys.md": keys_page,
    "reference-commands.md": commands_page,
    "reference-results.md": results_page,
    "reference-python.md": python_page,
    "reference-checklist.md": checklist_page,
    "reference-formats.md": formats_page,
}


def page_text(name: str) -> str:
    title, *blocks = filter(None, PAGES[name]())
    return "\n\n".join([title, STAMP, *blocks]) + "\n"


if __name__ == "__main__":
    for page in PAGES:
        (DOCS / page).write_text(page_text(page), encoding="utf-8", newline="\n")

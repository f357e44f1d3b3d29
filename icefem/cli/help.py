"""How `--help` shows switches and examples."""

import inspect
from typing import Any

from typer.core import TyperCommand

_HEADING = "\nExample:\n"


def without_switch_types(parameters: list[Any]) -> list[Any]:
    """typer would print `<bool>` after a switch, as if it took a value."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    return parameters


class CommandWithExample(TyperCommand):
    """The `Example:` that ends a command's docstring is printed last, unwrapped, so that it can be pasted."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        text, _, example = (self.help or "").partition(_HEADING)
        self.help = text.strip()
        self.example = inspect.cleandoc(f"\n{example}").splitlines()

    def get_params(self, ctx: Any) -> list[Any]:
        return without_switch_types(super().get_params(ctx))

    def format_help(self, ctx: Any, formatter: Any) -> None:
        super().format_help(ctx, formatter)
        formatter.write("\n".join([" Example:", *(f"   {line}" for line in self.example)]))

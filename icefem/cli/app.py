"""The `icefem` command: its subcommands and exit statuses."""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from icefem.cli.group import Commands
from icefem.cli.help import CommandWithExample
from icefem.commands import GROUPS, commands
from icefem.errors import ConvergenceError, InputError
from icefem.version import __version__

BAD_INPUT, NO_CONVERGENCE = 2, 3

app = typer.Typer(cls=Commands, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"icefem {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """The ice load that a ship's side can take. Start with: icefem demo"""


for _command in sorted(commands().values(), key=lambda each: GROUPS.index(each.group)):
    _mount = app.command(_command.name, cls=CommandWithExample, rich_help_panel=_command.group)
    _mount(_command.load("cli", "command"))


def main() -> None:
    # The solver runs its own threads, and idle BLAS threads would spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Collecting among the imported modules, on the way in and out, costs a fifth of a short run.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        # A case's name may hold letters that a Windows console's code page lacks.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="icefem")
    except (InputError, ConvergenceError) as error:
        print(f"icefem: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else NO_CONVERGENCE)
    finally:
        gc.freeze()


# CPython maps its frame stack in 16 kB chunks, and a loop that calls across the end of one maps and frees a
# chunk at every call: up to a sixth of a short run. One frame of over 512 kB makes it a single chunk of 1 MB.
main.__code__ = main.__code__.replace(co_stacksize=1 << 16)

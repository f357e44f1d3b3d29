"""What holds for the flags of every command."""

from collections import Counter
from typing import Any

from typer.core import TyperGroup

from icefem.cli.help import without_switch_types
from icefem.errors import InputError, with_flags


class Commands(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return without_switch_types(super().get_params(ctx))

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """Refuses a flag that takes one value and is given twice, where the last would win in silence."""
        name, command, rest = super().resolve_command(ctx, args)
        if command is not None:
            # Resilient, so that other input errors are left for the command's own parsing to report.
            trial = command.context_class(command, info_name=name, parent=ctx, resilient_parsing=True)
            _, _, given = command.make_parser(trial).parse_args(list(rest))
            for option, count in Counter(given).items():
                if count > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                    raise InputError(
                        f"{option.opts[0]} is given {count} times; it takes one value, so give it once"
                    )
        return name, command, rest

    def invoke(self, ctx: Any) -> Any:
        """Where an input error names an argument of the command's function, it is told as the flag."""
        try:
            return super().invoke(ctx)
        except InputError as error:
            command = self.commands.get(ctx.invoked_subcommand, self)
            raise InputError(with_flags(str(error), [each.name for each in command.params])) from None

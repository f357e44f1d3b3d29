"""The flags of `icefem rules`."""

import icefem
from icefem.commands.flags import CaseArgument, JsonOption, OutOption, StrictOption, show


def command(
    case: CaseArgument, out: OutOption = None, strict: StrictOption = False, as_json: JsonOption = False
) -> None:
    """Check the scantlings against the ice-class rules, without finite elements.

    Files are written only with --out.

    Example:
        icefem new pc6-midbody
        icefem rules pc6-midbody.toml --out checked
    """
    show(icefem.check_rules(case, out=out), as_json, strict)

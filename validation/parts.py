"""The command line of a script whose parts each measure one table of the manual."""

import argparse
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from validation.tables import markdown_table, write_table


class Measured(NamedTuple):
    """`passed` is false where a figure lies outside the tolerance that the script's docstring gives."""

    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    note: str = ""
    passed: bool = True


def percent(fraction: float, digits: int = 1) -> str:
    rounded = round(100 * fraction, digits)
    return f"{rounded:+.{digits}f} %" if rounded else f"{0:.{digits}f} %"


def percent_range(fractions: Iterable[float], digits: int = 1) -> str:
    ordered = sorted(fractions)
    low, high = percent(ordered[0], digits), percent(ordered[-1], digits)
    return low if low == high else f"{low.removesuffix(' %')} to {high}"


def run_parts(
    script: str,
    description: str | None,
    parts: Mapping[str, Callable[..., Measured]],
    cases: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """Run the part that the command line names, or all, and write each into the table `script-part`.

    A part that has `cases` is called with them. With others from the command line, its table is only printed.
    """
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", nargs="?", choices=parts, help="by default all")
    parser.add_argument("cases", nargs="*", metavar="CASE", help="in place of the part's own")
    asked, cases, passed = parser.parse_args(), cases or {}, True
    if asked.cases and asked.part not in cases:
        parser.error(f"{asked.part} takes no CASE")
    for name in [asked.part] if asked.part else parts:
        start = time.process_time()
        found = parts[name](asked.cases or cases[name]) if name in cases else parts[name]()
        if asked.cases:
            print(markdown_table(found.header, found.rows), found.note, sep="\n\n")
        else:
            command = f"python -m validation.{script} {name}"
            try:
                write_table(f"{script}-{name}", command, found.header, found.rows, found.note)
            except LookupError as unasked:
                print(f"only printed, as {unasked}", file=sys.stderr)
        print(f"{name} took {time.process_time() - start:.0f} s of processor time", file=sys.stderr)
        passed &= found.passed
    sys.exit(0 if passed else 1)

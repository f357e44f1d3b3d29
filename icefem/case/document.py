"""The `[document]` table: the title block of a report."""

from datetime import date
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from icefem.case.fields import InputTable


def _as_text(typed: Any) -> Any:
    """A drawing or revision is often typed as a bare number or date."""
    return str(typed) if isinstance(typed, int | float | date) and not isinstance(typed, bool) else typed


Entry = Annotated[str, Field(max_length=200), BeforeValidator(_as_text)]


class Document(InputTable):
    project: Entry = ""
    drawing: Entry = ""
    revision: Entry = ""
    author: Entry = ""

    def entries(self) -> list[tuple[str, str]]:
        return [(key.capitalize(), text) for key, text in self if text]

"""An extension of griffe, which reads the docstrings for the site."""

from typing import Any

from griffe import Extension, Object


class DoctestExamples(Extension):
    """griffe sets a doctest as code only under the heading `Examples:`."""

    def on_instance(self, *, obj: Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = obj.docstring.value.replace("\nExample:\n", "\nExamples:\n")

"""The generated reference against the code, and the hooks of the site."""

from dataclasses import fields

import pytest
from mkdocs.exceptions import PluginError

from icefem.case.schema import case_schema
from validation.manual import hooks, reference
from validation.manual.keys import Keys
from validation.tables import DOCS


@pytest.mark.parametrize("name", reference.PAGES)
def test_the_page_is_current(name):
    is_current = (DOCS / name).read_text(encoding="utf-8") == reference.page_text(name)
    assert is_current, "run python -m validation.manual.reference"


def test_every_key_is_described():
    keys = Keys()
    assert set(case_schema()["definitions"]) <= set(keys.paths)
    tables = [(keys.paths[name], table["properties"]) for name, table in keys.tables.items()]
    assert [(path, key) for path, each in tables for key in each if not each[key].get("description")] == []


@pytest.mark.parametrize("kind", reference.results(), ids=lambda kind: kind.__name__)
def test_a_result_has_the_attributes_that_it_describes(kind):
    described = {name for names in reference.attributes(kind)[1] for name in names}
    assert described - {each.name for each in fields(kind)} - set(dir(kind)) == set()


def test_an_equation_becomes_mathml():
    page = hooks.on_page_content(r'<div class="arithmatex">\[\frac{a}{b} &lt; 1\]</div>')
    assert 'display="block"' in page and "<mfrac>" in page and "arithmatex" not in page


def test_a_command_that_cannot_be_set_stops_the_build():
    with pytest.raises(PluginError, match="nosuch"):
        hooks.mathml(r"\nosuch{a}", displayed=False)

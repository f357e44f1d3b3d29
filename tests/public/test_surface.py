"""What users may rely on, against surface.txt. docs/architecture.md, under Compatibility, gives the rules."""

import ast
import inspect
import json
import re
import subprocess
import sys
import typing
from collections import defaultdict
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

import icefem
import load_patches
from icefem.case.model import Case
from icefem.case.schema import case_schema
from icefem.cli.app import app

COMMANDS = get_command(app).commands
FUNCTIONS = {name: name.replace("-", "_") for name in COMMANDS if name != "view"} | {
    "check": "check_ship",
    "rules": "check_rules",
    "power": "required_power",
    "loads": "fit_loads",
}
# What docs/python.md and docs/results.md show of a result, besides its JSON fields.
MEMBERS = re.compile(r"failed|fields|fields_at|plot|sized|to_\w+|[a-z]\w*_figure")


def assert_pinned(kind, found):
    """`found` holds pairs of a place and a name. A line of surface.txt is `kind place: name name …`."""
    pinned = set()
    for line in Path(__file__).with_name("surface.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith(f"{kind} "):
            place, names = line.removeprefix(f"{kind} ").split(": ")
            pinned |= {(place, name) for name in names.split()}
    found = set(found)
    assert found
    if gone := pinned - found:
        pytest.fail(f"Users' programs rely on these, so bring them back:\n{as_lines(kind, gone)}")
    if added := found - pinned:
        pytest.fail(f"If these are to be public for good, add them to surface.txt:\n{as_lines(kind, added)}")


def as_lines(kind, pairs):
    names = defaultdict(list)
    for place, name in sorted(pairs):
        names[place].append(name)
    return "\n".join(f"{kind} {place}: {' '.join(each)}" for place, each in names.items())


def arguments(place, function):
    """Each with its position, unless it is a keyword alone, and its default."""
    given = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for position, each in enumerate(given, 1):
        default = "" if each.default is each.empty else f"={each.default!r}".replace(" ", "")
        yield place, f"{position}." * (each.kind != each.KEYWORD_ONLY) + each.name + default


def result_class(command):
    return inspect.signature(getattr(icefem, FUNCTIONS[command])).return_annotation


def python_names():
    for package in (icefem, load_patches):
        for name in package.__all__:
            yield package.__name__, name
            place, thing = f"{package.__name__}.{name}", getattr(package, name)
            if name.endswith("Result"):
                continue  # for annotations and isinstance; what a result has is pinned by its command
            if inspect.isfunction(thing) or is_dataclass(thing):
                yield from arguments(f"{place}()", thing)
            if is_dataclass(thing):
                shown = re.compile(r"[a-z]\w*|__add__|__call__")
                yield from members(place, thing, shown, dir(thing.__base__))
            if inspect.isclass(thing):
                yield f"{place}.__base__", thing.__base__.__name__
    for command in FUNCTIONS:
        yield from members(f"result of {command}", result_class(command), MEMBERS)


def members(place, kind, shown, inherited=()):
    for name in filter(shown.fullmatch, {*dir(kind), *(each.name for each in fields(kind))} - {*inherited}):
        yield place, name
        if inspect.isroutine(member := getattr(kind, name, None)):
            yield from arguments(f"{place}.{name}()", member)


def test_python_names_and_arguments():
    assert_pinned("python", python_names())


def test_commands_and_flags():
    found = [("icefem", name) for name in COMMANDS]
    for name, command in {"icefem": get_command(app), **COMMANDS}.items():
        for position, each in enumerate(command.params, 1):
            words = each.opts if each.param_type_name == "option" else [f"{position}.{each.metavar}"]
            found += [(name, word + "!" * each.required) for word in words]
    assert_pinned("command", found)


@pytest.mark.parametrize("command", FUNCTIONS)
def test_each_flag_is_a_keyword_of_the_function(command):
    options = (each for each in COMMANDS[command].params if each.param_type_name == "option")
    flags = {each.opts[0][2:].replace("-", "_") for each in options} - {"json", "strict"}
    flags = {"classes" if flag == "class" else flag for flag in flags}  # a reserved word of Python
    keywords = arguments("", getattr(icefem, FUNCTIONS[command]))
    assert flags <= {re.search(r"[a-z]\w*", name)[0] for _, name in keywords}


def case_keys(place, node, tables):
    if isinstance(node, list):
        for each in node:
            yield from case_keys(place, each, tables)
    elif isinstance(node, dict):
        if "$ref" in node:
            node = tables[node["$ref"].rpartition("/")[2]]
        yield from ((f"{place} =", word.replace(" ", "_")) for word in node.get("enum", ()))
        yield from case_keys(place, [node.get("items"), node.get("anyOf")], tables)
        for key, inner in node.get("properties", {}).items():
            yield place, key
            if "default" in inner:
                yield f"{place} defaults", f"{key}={json.dumps(inner['default'])}".replace(" ", "")
            # Every part's steel is the one table, and an area has the tables of a case.
            is_shared = key == "steel" or (place == "case.areas" and key in Case.model_fields)
            yield from case_keys(f"{'case' if is_shared else place}.{key}", inner, tables)


def test_keys_of_a_case_file():
    schema = case_schema()
    assert_pinned("key", case_keys("case", schema, schema["definitions"]))


def declared_fields(place, kind):
    """Also those below a field that is null or empty in the runs of this test."""
    if is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        for name in (each.name for each in fields(kind) if each.repr):
            yield place, name
            yield from declared_fields(f"{place}.{name}", hints[name])
    for inner in typing.get_args(kind):
        yield from declared_fields(place, inner)


def printed_fields(place, value):
    if isinstance(value, list):
        for item in value:
            yield from printed_fields(place, item)
    elif isinstance(value, dict):
        for name, inner in value.items():
            if name.isidentifier():  # not a node's number, or a study's varied key
                yield place, name
            if name in ("member", "quantity") and place.endswith("checks"):
                yield f"{place}.{name} =", inner
            elif name not in ("input", "terms", "load_terms"):  # a formula's symbols are its wording
                yield from printed_fields(f"{place}.{name}", inner)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Pairs of a command and its result, and the folder that holds each command's files."""
    folder = tmp_path_factory.mktemp("surface")

    def example(name):
        return icefem.new(name, out=folder).path

    def call(command, *given, **options):
        return command, getattr(icefem, FUNCTIONS[command])(*given, out=folder / command, **options)

    case = icefem.read_case(example("small-panel"), {"model.mesh_mm": 88})
    gauged = icefem.read_case(example("gauged-frames"), {"model.mesh_mm": 88})
    log = (example("synthetic-voyage"), "bow_kn", "thickness_m")
    return folder, [
        call("new", "small-panel"),
        call("draw", case),
        ("run", icefem.run(case)),
        ("run", gauged_run := icefem.run(gauged, steps=[1], out=folder / "run")),
        call("frame-loads", gauged, gauged_run.to_frame()),
        call("dent", case, 5),
        call("buckling", case, modes=1),
        call("direct", case),
        call("size", case),
        call("study", case, {"grillage.plate_mm": [13]}, workers=1),
        ("export", icefem.export(icefem.read_case(case, {"load.cycles_kn": [100]}), folder / "side.inp")),
        call("solve", folder / "side.inp"),
        *(call("rules", example(name)) for name in ("uikku-bow-ia", "pc6-bow", "arctic5-midbody")),
        call("power", example("power-ia")),
        call("machinery", example("machinery-ia")),
        call("check", example("ship-ia"), classes="IAS", at=[(30, 5.5)]),
        call("safe-speed", icefem.read_case(example("safe-speed"), {"model.mesh_mm": 200}), speed_knots=5),
        call("loads", *log),
        call("limit-thickness", *log, capacity_kn=800),
        ("polaris", icefem.polaris("PC6", {"thick-fy": 6})),
    ]


def test_json_fields(results):
    assert result_class("demo") is result_class("run")
    assert {command for command, _ in results[1]} == FUNCTIONS.keys() - {"demo"}
    found = []
    for command, result in results[1]:
        printed = json.loads(result.to_json())
        assert all(hasattr(result, name) for name in printed)
        assert {name for place, name in declared_fields("", type(result)) if not place} <= printed.keys()
        found += [*declared_fields(command, type(result)), *printed_fields(command, printed)]
    assert_pinned("json", found)


def test_arrays_of_fields(results):
    found = []
    for command, result in results[1]:
        kept = {command: getattr(result, "fields", None)}
        if command == "run" and result.steps:
            kept["run.fields_at()"] = result.fields_at(result.steps[0])
        for place, arrays in ((place, arrays) for place, arrays in kept.items() if arrays):
            assert arrays.mesh.elements.max() < len(arrays.mesh.nodes)
            found += [
                (f"{place}.{at}", name) for at in ("at_nodes", "in_elements") for name in getattr(arrays, at)
            ]
    assert_pinned("array", found)


def test_result_files(results):
    files = (path for path in results[0].glob("*/*") if not path.name.startswith("."))
    assert_pinned("file", ((path.parent.name, path.name) for path in files))


def test_type_checkers_see_the_same_names():
    tree = ast.parse(Path(icefem.__file__).read_text(encoding="utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    homes = {name.name: node.module for node in imports for name in node.names if "icefem" in node.module}
    del homes["commands"]
    assert homes.keys() == set(icefem.__all__)
    assert all(getattr(import_module(home), name) is getattr(icefem, name) for name, home in homes.items())


def test_importing_the_package_loads_no_library():
    code = "import icefem, sys; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "pydantic"} & set(loaded.split())

"""An Abaqus or CalculiX deck as keyword cards, and which keywords and parameters are understood."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches

from icefem.formats.includes import Line, check_nodes

_ANY: tuple[str, ...] = ()
_OP: dict[str, tuple[str, ...]] = {"OP": ("MOD", "NEW")}
_LOAD = {**_OP, "AMPLITUDE": _ANY, "TIMEDELAY": _ANY}
_BEAM_SHAPES = ("RECT", "CIRC", "PIPE", "BOX", "I", "L", "ARBITRARY")
SECTIONS = (
    "SHELL SECTION",
    "BEAM SECTION",
    "BEAM GENERAL SECTION",
    "SOLID SECTION",
    "NODAL THICKNESS",
    "NORMAL",
    "CENTROID",
)
CONSTRAINTS = (
    *("EQUATION", "MPC", "TIE", "RIGID BODY", "KINEMATIC COUPLING", "DISTRIBUTING COUPLING"),
    *("COUPLING", "KINEMATIC", "DISTRIBUTING"),
)
# These are checked only where a load or a coupling needs them.
ON_USE = ("AMPLITUDE", "DENSITY", "ORIENTATION")
_SET = {"GENERATE": _ANY, "INSTANCE": _ANY, "INTERNAL": _ANY, "UNSORTED": _ANY}

# Each keyword's parameters, with the values that are supported. Blanks do not count in either program.
_READ: dict[str, dict[str, tuple[str, ...]]] = {
    "NODE": {"NSET": _ANY, "SYSTEM": ("R",)},
    "ELEMENT": {"TYPE": _ANY, "ELSET": _ANY},
    "NSET": {"NSET": _ANY, "ELSET": _ANY, **_SET},
    "ELSET": {"ELSET": _ANY, **_SET},
    "SURFACE": {"NAME": _ANY, "TYPE": ("ELEMENT", "NODE"), "INTERNAL": _ANY},
    "SHELL SECTION": {
        **dict.fromkeys(("ELSET", "MATERIAL", "OFFSET", "ORIENTATION", "CONTROLS", "DENSITY"), _ANY),
        "SECTIONINTEGRATION": ("SIMPSON", "GAUSS"),
        "NODALTHICKNESS": _ANY,
    },
    "NODAL THICKNESS": {},
    "NORMAL": {"TYPE": ("ELEMENT",)},
    "BEAM SECTION": {
        **dict.fromkeys(
            ("ELSET", "MATERIAL", "OFFSET1", "OFFSET2", "ORIENTATION", "POISSON", "TEMPERATURE"), _ANY
        ),
        "SECTION": _BEAM_SHAPES,
    },
    "BEAM GENERAL SECTION": {
        **dict.fromkeys(("ELSET", "MATERIAL", "DENSITY", "POISSON", "ZERO"), _ANY),
        "SECTION": ("GENERAL", *_BEAM_SHAPES),
    },
    "SOLID SECTION": dict.fromkeys(("ELSET", "MATERIAL", "ORIENTATION", "CONTROLS"), _ANY),
    "CENTROID": {},
    "EQUATION": {},
    "MPC": {},
    "TIE": dict.fromkeys(("NAME", "POSITIONTOLERANCE", "ADJUST", "NOROTATION", "NOTHICKNESS", "TYPE"), _ANY),
    "RIGID BODY": {
        **dict.fromkeys(("REFNODE", "ROTNODE", "NSET", "ELSET", "TIENSET", "PINNSET"), _ANY),
        "POSITION": ("INPUT",),
    },
    "KINEMATIC COUPLING": {"REFNODE": _ANY, "ORIENTATION": _ANY},
    "DISTRIBUTING COUPLING": {"ELSET": _ANY},
    "COUPLING": dict.fromkeys(("CONSTRAINTNAME", "REFNODE", "SURFACE", "ORIENTATION"), _ANY),
    "KINEMATIC": {},
    "DISTRIBUTING": {
        "WEIGHTINGMETHOD": ("UNIFORM",),
        "COUPLING": ("CONTINUUM",),
        "ROTATIONALCOUPLING": ("CONTINUUM",),
    },
    "TRANSFORM": {"NSET": _ANY, "TYPE": ("R", "C", "S")},
    "IMPERFECTION": {"FILE": _ANY, "STEP": _ANY, "NSET": _ANY, "SYSTEM": ("R",)},
    "AMPLITUDE": {
        **dict.fromkeys(("NAME", "SCALEX", "SCALEY", "SHIFTX", "SHIFTY", "SMOOTH"), _ANY),
        "DEFINITION": ("TABULAR", "SMOOTH STEP"),
        "TIME": ("STEP TIME", "TOTAL TIME"),
        "VALUE": ("RELATIVE",),
    },
    "DENSITY": {},
    "ORIENTATION": {
        "NAME": _ANY,
        "SYSTEM": ("RECTANGULAR", "R", "CYLINDRICAL", "C"),
        "DEFINITION": ("COORDINATES",),
    },
    "MATERIAL": {"NAME": _ANY},
    "ELASTIC": {"TYPE": ("ISO", "ISOTROPIC")},
    "PLASTIC": {"HARDENING": ("ISOTROPIC", "KINEMATIC")},
    "PART": {"NAME": _ANY},
    "END PART": {},
    "ASSEMBLY": {"NAME": _ANY},
    "END ASSEMBLY": {},
    "INSTANCE": {"NAME": _ANY, "PART": _ANY},
    "END INSTANCE": {},
    "BOUNDARY": {**_LOAD, "FIXED": _ANY, "LOADCASE": ("1", "2"), "TYPE": ("DISPLACEMENT",)},
    "STEP": {
        **dict.fromkeys(("NAME", "INC", "INCF", "UNSYMM", "EXTRAPOLATION", "CONVERTSDI", "SOLVER"), _ANY),
        "NLGEOM": ("", "YES", "NO"),
        "AMPLITUDE": ("RAMP", "STEP"),
        "PERTURBATION": _ANY,
    },
    "STATIC": dict.fromkeys(("SOLVER", "DIRECT", "TIMERESET", "TOTALTIMEATSTART", "RIKS"), _ANY),
    "BUCKLE": {"SOLVER": _ANY, "EIGENSOLVER": _ANY},
    "CLOAD": _LOAD,
    "DLOAD": _LOAD,
    "DSLOAD": _LOAD,
    "NODE PRINT": dict.fromkeys(
        ("NSET", "FREQUENCY", "FREQUENCYF", "TOTALS", "GLOBAL", "SUMMARY", "TIMEPOINTS"), _ANY
    ),
    "END STEP": {},
}
# Output, solver settings, and data that only an unsupported keyword or parameter could put to use.
_WITHOUT_EFFECT = (
    "HEADING, PREPRINT, RESTART, OUTPUT, NODE OUTPUT, ELEMENT OUTPUT, ENERGY OUTPUT, CONTACT OUTPUT, "
    "NODE FILE, EL FILE, EL PRINT, ENERGY FILE, ENERGY PRINT, SECTION PRINT, CONTACT FILE, CONTACT PRINT, "
    "FILE FORMAT, PRINT, MONITOR, TIME POINTS, CONTROLS, SOLVER CONTROLS, SOLUTION TECHNIQUE, "
    "SECTION CONTROLS, HOURGLASS STIFFNESS, PHYSICAL CONSTANTS, EXPANSION, "
    "CONDUCTIVITY, SPECIFIC HEAT, DAMPING"
)
_IGNORED = {name.replace(" ", "") for name in _WITHOUT_EFFECT.split(",")}
_SPELLING = {name.replace(" ", ""): name for name in _READ}
_FIELD = re.compile(r'((?:"[^"]*"|[^,])*),')


@dataclass
class Card:
    """A keyword line and its data lines. Names and values are in capitals."""

    line: Line
    keyword: str
    parameters: dict[str, str]
    data: list[Line] = field(default_factory=list)

    def required(self, parameter: str) -> str:
        if not (value := self.parameters.get(parameter)):
            raise self.line.refused(f"{parameter}= is missing")
        return value

    def rows(self, width: int = 0) -> Iterator[tuple[Line, list[str]]]:
        """Each data line's fields. With `width`, they are filled up with blanks to that many."""
        for line in self.data:
            row = fields(line.text)
            if width and len(row) > width:
                raise line.refused(f"has {len(row)} values; *{self.keyword} takes {width} at most here")
            if row:
                yield line, row + [""] * (width - len(row))

    def check(self) -> None:
        """Refuse a keyword or parameter that is not understood, as it could change the answer."""
        if self.keyword not in _READ:
            nearest = get_close_matches(self.keyword[:40], _READ, n=1, cutoff=0.85)
            hint = (
                f"; did you mean *{nearest[0]}?"
                if nearest
                else "; icefem solves shells and beams in static steps"
            )
            raise self.line.refused(f"this keyword is not supported, and could change the answer{hint}")
        known = _READ[self.keyword]
        for name, value in self.parameters.items():
            if name not in known:
                raise self.line.refused(
                    f"the parameter {name[:40]} is not supported, and could change the answer; "
                    f"*{self.keyword} takes {', '.join(known) or 'none'}"
                )
            if known[name] and value.replace(" ", "") not in (each.replace(" ", "") for each in known[name]):
                allowed = " or ".join(filter(None, known[name]))
                raise self.line.refused(f"{name}={value[:40]} is not supported; must be {allowed}")


def fields(text: str) -> list[str]:
    parts = _FIELD.findall(text + ",") if '"' in text else text.split(",")
    row = [part.replace('"', "").strip().upper() for part in parts]
    while row and not row[-1]:
        row.pop()
    return row


def read_cards(lines: Iterable[Line]) -> list[Card]:
    """The cards that can bear on the answer, not yet checked."""
    cards: list[Card] = []
    continued, nodes = False, 0
    for line in lines:
        text = line.text.lstrip()
        if text[0] == "*":
            keyword, *parameters = fields(text[1:]) or [""]
            name = "".join(keyword.split())
            cards.append(Card(line, _SPELLING.get(name, name), _parameters(parameters)))
        elif not cards:
            raise line.refused("a deck must begin with a keyword such as *NODE; comments begin with **")
        elif continued and _continues(cards[-1], text):
            cards[-1].parameters |= _parameters(fields(text))
        else:
            cards[-1].data.append(line)
            if cards[-1].keyword == "NODE" and not (nodes := nodes + 1) % 10_000:
                check_nodes(line.file, nodes, so_far=True)
        continued = text.endswith(",") and not cards[-1].data
    for card in cards:
        card.parameters = {_in_full(card.keyword, name): value for name, value in card.parameters.items()}
    return [card for card in cards if not _is_idle(card)]


def _is_idle(card: Card) -> bool:
    if card.keyword == "INITIALCONDITIONS":
        # A temperature strains nothing until a *TEMPERATURE changes it.
        return card.parameters.get("TYPE") == "TEMPERATURE"
    # Abaqus/CAE returns to the global axes with an empty *SYSTEM.
    return card.keyword in _IGNORED or (card.keyword == "SYSTEM" and not card.data)


def degree_of_freedom(line: Line, field: str) -> int:
    """From 0."""
    if (number := line.whole(field, "the degree of freedom")) > 6:
        raise line.refused(f"the degree of freedom is {number}; a shell has 1 to 6")
    return number - 1


def _continues(card: Card, text: str) -> bool:
    """A comma ends a keyword line that goes on, but people also leave one before the data."""
    first = "".join(text.partition(",")[0].split()).upper()
    takes_names = card.keyword in ("NSET", "ELSET", "SURFACE", "BOUNDARY", "CLOAD", "DLOAD", "DSLOAD")
    if takes_names or card.keyword in (
        "NODE PRINT",
        "NODAL THICKNESS",
        "NORMAL",
        "IMPERFECTION",
        *CONSTRAINTS,
    ):
        return "=" in text or (first in _READ[card.keyword] and len(fields(text)) == 1)
    return first[:1].isalpha()


def _in_full(keyword: str, name: str) -> str:
    """Abaqus takes a parameter by its first letters, as GEN for GENERATE."""
    known = _READ.get(keyword, {})
    longer = [each for each in known if each.startswith(name)]
    is_clear = len(name) >= 3 and longer and all(each.startswith(longer[0]) for each in longer)
    return longer[0] if is_clear else name


def _parameters(parts: list[str]) -> dict[str, str]:
    pairs = (part.partition("=") for part in parts if part)
    return {"".join(name.split()): value.strip() for name, _, value in pairs}

"""A model from Nastran bulk data: its shells, beams, materials, constraints and sets."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from icefem.case import size_limits
from icefem.case.text import read_text
from icefem.errors import InputError
from icefem.formats.imported_mesh import ImportedMesh, Numbering
from icefem.formats.includes import DeckText, check_nodes
from icefem.formats.nastran.beams import DEFAULTS, LINES, BeamReader
from icefem.formats.nastran.cards import read_bulk
from icefem.formats.nastran.constraints import RIGID, read_constraints, read_supports
from icefem.formats.nastran.deck import BulkDeck
from icefem.formats.nastran.grids import SYSTEMS, Grids, members
from icefem.formats.nastran.materials import OTHER_MATERIALS, Materials
from icefem.formats.nastran.sections import SECTIONS
from icefem.formats.nastran.shells import OTHER_PROPERTIES, SHELLS, read_shells
from icefem.formats.records import add_to_set, gathered_beams, members_by_group, shell_mesh
from icefem.mesh.constraints import joined

_READ = {
    *(
        "GRID",
        "GRDSET",
        "PSHELL",
        "MAT1",
        "MATS1",
        "TABLES1",
        "SPC",
        "SPC1",
        "SPCADD",
        "MPC",
        "MPCADD",
        "SET1",
    ),
    *(*SYSTEMS, *SHELLS, *LINES, *DEFAULTS.values(), *SECTIONS, *RIGID, *OTHER_MATERIALS, *OTHER_PROPERTIES),
}
_LOADS = re.compile(
    r"(FORCE|MOMENT)[12]?|PLOAD[124]?|GRAV|ACCEL1?|RFORCE1?|LOAD(ADD)?|LSEQ|SLOAD|SPCD|DEFORM|"
    r"TEMP(D|P1|RB)?|DAREA|DLOAD|[RT]LOAD[12]|DELAY|DPHASE|TIC"
)
_WITHOUT_EFFECT = re.compile(
    "|".join(
        (
            # Solution controls and output.
            r"PARAM|MDLPRM|NLPARM|NLPCI|NLSTEP|NLCNTL|NLADAPT|NLOUT|NLMON|EIG[A-Z]+|FREQ\d?|TSTEP(NL|1)?",
            r"RAND(PS|T1)|PLOTEL\d?|SET[23]?|MON(PNT\d|DSP1)|[AQ]SET1?|OMIT1?|USET1?|SEQGP|ECHO(ON|OFF)",
            # Mass, damping, heat, fatigue and failure criteria.
            r"CONM[12]|[CP]MASS\d?|NSML?1?|NSMADD|[CP]DAMP\d?|[CP]VISC|MAT([45]|10|T\d+|FT?|FAT|FTG)",
            r"TAB(LE[DM]\d|DMP1|RND[1G])|CHBDY[EGP]|PHBDY|P?CONVM?|RAD(M|BC|SET|CAV)|Q(BDY\d|VOL|VECT|HBDY)",
            # An element that would use one of these is refused itself.
            r"PL?SOLID|PSHEAR|PELAST?|PBUSH(T|1D)?|PGAP|PBEND|PBCOMP|PWELD|PFAST|[SE]POINT",
            # Optimisation, which starts from the properties as they stand.
            r"DESVAR|DVGRID|TOPVAR|DV(PREL|MREL|CREL)[12]|DRESP\d|DCON(STR|ADD)|DOPTPRM|DSCREEN|DLINK|DEQATN|DTABLE|DDVAL",
        )
    )
)
# The comments in which HyperMesh, Femap and Patran keep a property's name.
_NAMES = [
    re.compile(pattern)
    for pattern in (
        r'\$HMNAME PROP +(?P<id>\d{1,15}) *"(?P<name>[^"\n]{1,80})"',
        r"\$ Femap[ \w]{0,30} Property (?P<id>\d{1,15}) : (?P<name>.{1,80})",
        r'\$ Pset: "(?P<name>[^"\n]{1,80})" will be imported as: "\w{1,8}\.(?P<id>\d{1,15})"',
    )
]
_SOLIDS = ("CHEXA", "CPENTA", "CTETRA", "CPYRAM")


def read_nastran(path: Path) -> ImportedMesh:
    text = DeckText(path)
    deck = BulkDeck(*read_bulk(text))
    _note_unsupported(deck)
    check_nodes(path, len(deck.named("GRID")))
    grids, materials = Grids(deck), Materials(deck)
    shells, lines = read_shells(deck, grids, materials), BeamReader(deck, grids, materials)
    beams = gathered_beams(lines.records, grids.points, deck.obstacles)
    fixed, askew = read_supports(deck, grids)
    constraints = joined([read_constraints(deck, grids), askew])
    sets = dict(deck.read(deck.by_id("SET1").values(), lambda card: (f"SET1 {card.text(0)}", card.ranges(1))))
    deck.obstacles.refuse()
    if not shells:
        raise InputError(f"{path}: has no CQUAD4 or CTRIA3 elements, nor other shells")
    mesh, properties = shell_mesh(path, grids.numbering.ids, grids.points, shells)
    names = list(_property_names(text.files))
    shell_sets = _sets(mesh.element_ids, properties, sets, names, lambda _: "PSHELL")
    groups = np.array([each.group for each in lines.records], int)
    mesh = replace(
        mesh,
        fixed=np.pad(fixed, ((0, len(mesh.nodes) - len(fixed)), (0, 0))),
        materials=tuple(materials.used),
        beams=beams,
        constraints=constraints,
        node_sets={name: members(grids.numbering, ranges) for name, ranges in sets.items()}
        | {name: np.unique(nodes) for name, nodes in lines.curves.items()},
        element_sets=shell_sets,
        beam_sets=_sets(beams.ids, groups, sets, names, lambda number: lines.properties[number].name),
    )
    if lines.curves:
        mesh = mesh.warning(f"The CBAR lines in {path} have no section, so they only name nodes.")
    return mesh.warning_of_loads() if any(map(_LOADS.fullmatch, deck.cards)) else mesh


def _property_names(files: list[Path]) -> Iterator[tuple[str, int]]:
    for file in dict.fromkeys(files):
        text = read_text(file, size_limits.MODEL_MB)
        for match in (match for pattern in _NAMES for match in pattern.finditer(text)):
            yield match["name"].strip().upper(), int(match["id"])


def _sets(
    ids: np.ndarray,
    properties: np.ndarray,
    listed: dict[str, list[tuple[int, int]]],
    names: list[tuple[str, int]],
    card_of: Callable[[int], str],
) -> dict[str, np.ndarray]:
    """Of elements with these `ids`: by their property's name, by its card and id, and those `listed`."""
    by_property, numbering, sets = (
        members_by_group(properties),
        Numbering("element", ids),
        dict[str, np.ndarray](),
    )
    for name, number in names:
        if number in by_property:
            add_to_set(sets, name, by_property[number])
    sets |= {f"{card_of(number)} {number}": each for number, each in by_property.items() if number}
    return sets | {name: members(numbering, ranges) for name, ranges in listed.items()}


def _note_unsupported(deck: BulkDeck) -> None:
    for name, cards in deck.cards.items():
        if name in _SOLIDS:
            deck.obstacles.add(
                cards[0].line, "solids are not supported; use shells and beams", len(cards), name
            )
        elif not (name in _READ or _LOADS.fullmatch(name) or _WITHOUT_EFFECT.fullmatch(name)):
            problem = "this card is not supported, and could change the answer"
            deck.obstacles.add(cards[0].line, problem, len(cards), name)

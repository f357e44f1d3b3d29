"""Other people's decks, solved by icefem and by CalculiX.

    python -m validation.public_decks FOLDER [FOLDER ...]

Of the decks below the folders, it takes the static and buckling ones of isotropic shells without contact or
solids, each text once. The difference is in the first buckling factor, or else in the displacement of the
node that CalculiX moves most in the last step. Exits with status 1 if fewer than 80 % of the decks run.

The manual's table is of the GitHub repositories calculix/examples, spolanski/CoFEA and
jrHoss/Abaqus-Scrypting, and Debian's calculix-ccx-test. The decks that do not run there have temperatures,
springs, a pre-tension section, a softening steel, a stray first line, or a moment about a shell's normal.
The differences over 5 % were traced to these causes:

- One to four quadratic shells, too few for either program. Refined to 64 S8R for each, they agree, least well
  where a rotation is prescribed at a point. icefem warns of such meshes.
- Zero-energy modes of CalculiX's S4R, S8R and beams. They agree when fully integrated or remeshed in S8R.
- CalculiX's S3, S4 and S6 are too stiff. Refined or in S8R, it comes to icefem's answer. Its 48 linear shells
  hardly deflect the NAFEMS hemisphere at all.
- The deck: loads that cancel, a model that is free to slide, a set that lists a loaded node three times.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import icefem
from icefem.commands.solve.result import SolveResult
from icefem.formats.includes import DeckText
from validation.peers import calculix
from validation.processes import timed
from validation.tables import markdown_table, write_table

TOLERANCE, MIN_SHARE = 0.05, 0.8
_NEEDED = (r"^\*SHELLSECTION", r"^\*(STATIC|BUCKLE)")
_OUT_OF_SCOPE = re.compile(
    r"^\*(CONTACTPAIR|SURFACEINTERACTION|DYNAMIC|FREQUENCY|HEATTRANSFER|USERMATERIAL|SUBSTRUCTURE)"
    r"|TYPE=(C3D|ENGINEERING|ORTHO|ANISO)|,COMPOSITE",
    re.MULTILINE,
)
_REDUCED = re.compile(r"(TYPE *= *(?:S4|S8|B31|B32))R\b", re.IGNORECASE)
_OUTPUT = re.compile(
    r"^\*(NODE|EL|SECTION) *(PRINT|FILE|OUTPUT).*\n([^*].*\n)*", re.MULTILINE | re.IGNORECASE
)


def decks(folders: list[Path]) -> Iterator[tuple[Path, str]]:
    """Each with its includes put in."""
    seen = set()
    for path in (path for folder in folders for path in sorted(folder.rglob("*.inp"))):
        try:
            text = "".join(line.text.strip() + "\n" for line in DeckText(path))
        except icefem.InputError:
            continue
        plain = text.upper().replace(" ", "")
        wanted = all(re.search(each, plain, re.MULTILINE) for each in _NEEDED)
        if wanted and not _OUT_OF_SCOPE.search(plain) and plain not in seen:
            seen.add(plain)
            yield path, text


def printed_by_calculix(text: str, nodes: np.ndarray, limit_s: float) -> str:
    """Its `.dat` file, with the displacements of `nodes`; empty unless it finishes."""
    every = "*NSET, NSET=EVERY\n" + "".join(f"{node}\n" for node in nodes)
    text = re.sub(r"(?im)^\*STEP\b", lambda found: every + found[0], _OUTPUT.sub("", text), count=1)
    text = re.sub(
        r"(?im)^\*END ?STEP", "*NODE PRINT, NSET=EVERY, GLOBAL=YES, FREQUENCY=9999\nU\n*END STEP", text
    )
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "deck.inp").write_text(text)
        timed(["sh", "-c", "exec ccx deck > deck.log"], folder, 1, limit_s)
        finished = "Job finished" in (folder / "deck.log").read_text(errors="replace")
        return (folder / "deck.dat").read_text() if finished else ""


def difference(result: SolveResult, text: str, limit_s: float) -> float | None:
    ids = result.fields.at_nodes["node_id"]
    printed = printed_by_calculix(text, ids[ids > 0], limit_s)
    if result.buckling_factors:
        factors = [float(each) for each in re.findall(r"^ +\d+ +(0\.\d+E\S+)$", printed, re.MULTILINE)]
        return result.buckling_factors[0] / factors[0] - 1 if factors else None
    rows = re.findall(r"^ +(\d+) +(\S+) +(\S+) +(\S+)", printed.rpartition("displacements")[2], re.MULTILINE)
    if not rows:
        return None
    table = np.array(rows, float)
    table = table[np.isin(table[:, 0], ids[result.fields.mesh.elements])]
    node, *theirs = table[np.linalg.norm(table[:, 1:], axis=1).argmax()]
    ours = result.fields.at_nodes[f"displacement_step_{len(result.steps)}"][ids == node][0]
    sign = np.sign(np.linalg.norm(ours) - np.linalg.norm(theirs))
    return float(sign * np.linalg.norm(ours - theirs) / (np.linalg.norm(theirs) or 1))


def _shown(gap: float | None) -> str:
    return "CalculiX gives no result" if gap is None else f"{gap:+.1%}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--limit-s", type=float, default=25, help="for each CalculiX run")
    parser.add_argument("--only", default="", help="a pattern that the decks' paths must have")
    options = parser.parse_args()
    if not calculix.is_installed():
        raise SystemExit(calculix.MISSING)
    found = [each for each in decks(options.folders) if re.search(options.only, str(each[0]))]
    differences: list[float | None] = []
    for path, text in sorted(found, key=lambda each: len(each[1])):
        try:
            result = icefem.solve(path)
        except (icefem.InputError, icefem.ConvergenceError) as error:
            print(f"{path}: does not run: {error}", flush=True)
            continue
        differences.append(gap := difference(result, text, options.limit_s))
        outcome = _shown(gap)
        if gap and abs(gap) > TOLERANCE and (full := _REDUCED.sub(r"\1", text)) != text:
            outcome += f"; {_shown(difference(result, full, options.limit_s))} with full integration"
        print(f"{path}: {result.elements:,} elements, {outcome}", flush=True)
    compared = [abs(each) for each in differences if each is not None]
    agreeing = sum(each <= TOLERANCE for each in compared)
    counts = (len(found), len(differences), len(compared), agreeing)
    header = ("decks", "icefem runs", f"CalculiX finishes in {options.limit_s:g} s", "the same within 5 %")
    if options.only:
        print(markdown_table(header, [counts]))
    else:
        write_table("public-decks", "python -m validation.public_decks FOLDER", header, [counts])
    return int(len(differences) < MIN_SHARE * len(found))


if __name__ == "__main__":
    sys.exit(main())

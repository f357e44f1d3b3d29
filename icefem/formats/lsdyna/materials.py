"""Elastic and elastic-plastic steel from LS-DYNA's *MAT keywords."""

from itertools import pairwise

from icefem.formats.imported_mesh import FileMaterial, checked_material
from icefem.formats.lsdyna.keywords import Keyword, Row

_ELASTIC = ("MAT_ELASTIC", "MAT_001")
_KINEMATIC = ("MAT_PLASTIC_KINEMATIC", "MAT_003")
_PIECEWISE = (
    "MAT_PIECEWISE_LINEAR_PLASTICITY",
    "MAT_024",
    "MAT_MODIFIED_PIECEWISE_LINEAR_PLASTICITY",
    "MAT_123",
)
# The cards of one material.
CARD_COUNTS = dict.fromkeys(_ELASTIC, 1) | dict.fromkeys(_KINEMATIC, 2) | dict.fromkeys(_PIECEWISE, 4)
# Far beyond the strains at which results hold.
_LAST_STRAIN = 2.0

Curve = list[tuple[float, float]]


def read_material(name: str, rows: list[Row], curves: dict[str, Keyword]) -> tuple[FileMaterial, list[str]]:
    """With what icefem leaves out of it."""
    first = rows[0]
    if name not in CARD_COUNTS:
        raise first.line.refused(
            f"*{name[:60]} is not supported; the steel must be *MAT_024, *MAT_123, *MAT_003 or *MAT_001"
        )
    young, poisson = first.real(2, "E", None), first.real(3, "PR")
    checked_material(FileMaterial("", young, poisson), first.line)
    curve: Curve = []
    left_out, kinematic = {}, False
    if name in _KINEMATIC:
        curve, beta = _bilinear(first, young), first.real(6, "BETA")
        kinematic = first.has(5) and beta < 0.5
        left_out = {
            "strain rate": rows[1].has(0),
            "failure strain": rows[1].has(2) and rows[1].real(2, "FS") < _LAST_STRAIN,
            "mixed hardening, which is taken as the nearer pure kind": first.has(5) and 0 < beta < 1,
        }
    elif name in _PIECEWISE:
        curve = _tabulated(rows, curves) or _bilinear(first, young)
        left_out = {
            "strain rate": rows[1].has(0) or rows[1].has(3),
            "failure strain": first.has(6) and first.real(6, "FAIL") < _LAST_STRAIN,
        }
    is_falling = any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(curve))
    if curve and (is_falling or curve[0][0] != 0 or curve[0][1] <= 0):
        raise first.line.refused(
            "the yield stress must be above zero at a plastic strain of zero, and must not fall from there"
        )
    steel = FileMaterial(f"*MAT {first.text(0)}", young, poisson, tuple(curve), kinematic)
    return steel, [what for what, is_given in left_out.items() if is_given]


def _bilinear(row: Row, young: float) -> Curve:
    stress, tangent = row.real(4, "SIGY"), row.real(5, "ETAN")
    if not 0 <= tangent < young:
        raise row.line.refused(f"ETAN is {tangent:g}; must be from zero to below E")
    return [(0.0, stress), (_LAST_STRAIN, stress + _LAST_STRAIN * tangent / (1 - tangent / young))]


def _tabulated(rows: list[Row], curves: dict[str, Keyword]) -> Curve:
    """From the curve LCSS, or else from the eight pairs EPS and ES."""
    if not rows[1].has(2):
        pairs = ((rows[2].real(index, "EPS"), rows[3].real(index, "ES")) for index in range(8))
        return [each for each in pairs if any(each)]
    if not (curve := curves.get(str(int(rows[1].real(2, "LCSS"))))) or not curve.rows(1):
        raise rows[1].line.refused("LCSS must be a *DEFINE_CURVE with points; tables are not supported")
    head = curve.head()
    scales, shifts = (
        [head.real(index, "a scale") or 1 for index in (2, 3)],
        [head.real(4, "OFFA"), head.real(5, "OFFO")],
    )
    strains, stresses = (
        [scales[axis] * (row.real(axis, "a value") + shifts[axis]) for row in curve.rows(1, (20, 20))]
        for axis in (0, 1)
    )
    return list(zip(strains, stresses, strict=True))

"""The low-fractile steel curves of DNV-RP-C208 (2019, amended 2022), 4.6.6: true stress, true plastic strain.

The figures are from one transcription of its tables, not from DNV's own copy.
"""

import math
from typing import NamedTuple

from icefem.errors import InputError

_YIELD_STRAIN = 0.004
# Chords over this ratio of strains stay within 0.1 % of the power law.
_STRAIN_RATIO = 1.25


class Row(NamedTuple):
    """The stresses at the proportional limit, at yield and at the plateau's end; and the power law's K."""

    up_to_mm: float
    proportional: float
    first_yield: float
    second_yield: float
    k: float


# By grade: the plastic strain at the plateau's end, the power law's n, and a row for each range of thickness.
_GRADES = {
    "S235": (0.020, 0.166, (
        Row(16, 211.7, 236.2, 243.4, 520), Row(40, 202.7, 226.1, 233.2, 520),
        Row(100, 193.7, 216.1, 223.0, 520),
    )),
    "S275": (0.017, 0.166, (
        Row(16, 247.8, 276.5, 282.8, 620), Row(40, 238.8, 266.4, 272.6, 620),
        Row(63, 229.8, 256.3, 262.4, 620),
    )),
    "S355": (0.015, 0.166, (
        Row(16, 320.0, 357.0, 363.3, 740), Row(40, 311.0, 346.9, 353.1, 740),
        Row(63, 301.9, 336.9, 342.9, 725), Row(100, 283.9, 316.7, 322.5, 725),
    )),
    "S420": (0.012, 0.140, (
        Row(16, 378.7, 422.5, 427.6, 738), Row(40, 360.6, 402.4, 407.3, 703),
        Row(63, 351.6, 392.3, 397.1, 686),
    )),
    "S460": (0.010, 0.120, (
        Row(16, 414.8, 462.8, 466.9, 772), Row(40, 396.7, 442.7, 446.6, 745),
        Row(63, 374.2, 417.5, 421.2, 703),
    )),
}  # fmt: skip


def dnv_curve(grade: str, thickness_mm: float, last_strain: float) -> tuple[tuple[float, float], ...]:
    """(plastic strain, MPa) to `last_strain` or a little beyond: two straight lines, then a power law."""
    plateau, n, rows = _GRADES[grade]
    # A thickness that had its corrosion taken off and put back may be off in its last digit.
    if not (row := next((each for each in rows if thickness_mm <= each.up_to_mm + 1e-6), None)):
        raise InputError(
            f'steel.curve = "DNV-RP-C208 {grade}": a plate is {thickness_mm:g} mm thick, and the curves end '
            f"at {rows[-1].up_to_mm:g} mm; give the curve as points"
        )
    start = (row.second_yield / row.k) ** (1 / n)
    count = math.ceil(math.log(1 + last_strain / start, _STRAIN_RATIO))
    strains = (start * _STRAIN_RATIO**step for step in range(1, count + 1))
    return (
        (0.0, row.proportional),
        (_YIELD_STRAIN, row.first_yield),
        (plateau, row.second_yield),
        *((plateau + strain - start, row.k * strain**n) for strain in strains),
    )

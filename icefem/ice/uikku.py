"""MT Uikku's measured design load, read backwards from Kujala, Kõrgesaar and Kämäräinen (2018).

Its Table 3 gives the bow's capacity in three ice classes, and its Table 4 the ice thickness at which the
design load on the bow shoulder reaches each.
"""

import numpy as np

from icefem.ice.extremes import Floats
from icefem.ice.limit import Bound, bounded, first_crossing

TITLE = "MT Uikku's bow shoulder"
DISPLACEMENT_T = 22_650  # not in the paper; it gives the paper's design pressures
SPACING_MM = 350
RISK, EXPOSURE_H = 0.1, 24
OPERATION = "in convoy on the Kara Sea in April 1998, mostly at 10 to 15 knots"

# The paper joins its classes at 0.7, 1.2 and 2.0 m by straight lines, so the line through the IB and IA bows
# holds down to 0.7 m. The IA Super bow is safe in the thickest class, where the load is thus at most its own.
THICKNESS_M = np.array([0.7, 1.0, 1.2, 2.0])
_LOAD_KN = np.array([697 - 0.3 * (804 - 697) / 0.2, 697, 804, 1050])
UPPER_BOUND_FROM_M = 1.2


def design_loads_kn(spacing_mm: float) -> Floats:
    """On one transverse frame, at the same line load."""
    return _LOAD_KN * (spacing_mm / SPACING_MM)


def limit_thickness(capacity_kn: float, spacing_mm: float) -> tuple[float, Bound]:
    return bounded(THICKNESS_M, first_crossing(THICKNESS_M, design_loads_kn(spacing_mm), capacity_kn)[0])

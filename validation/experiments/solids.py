"""Two clamped panels against models of them in solids: `python -m validation.experiments.solids`."""

from dataclasses import dataclass, replace

import numpy as np

import icefem
from validation.tables import write_table
from validation.uikku_reference import load_ratios


@dataclass(frozen=True)
class SolidPanel:
    """One cycle by CalculiX, in 20-node bricks of 45 mm, under a follower pressure over two spacings.

    The panel is six frame spaces by one span, as built. Deflections are of the plate's mid-plane.
    """

    plate_mm: float
    frame: str
    spacing_mm: float
    span_mm: float
    patch_height_mm: float
    yield_mpa: float
    load_kn: tuple[float, ...]
    deflection_mm: tuple[float, ...]
    set_mm: float

    def case(self, mesh_mm: float | None = None) -> dict:
        return {
            "steel": {"yield_mpa": self.yield_mpa, "tangent_mpa": 1000},
            "grillage": {
                "plate_mm": self.plate_mm,
                "bays": [1, 1],
                "edges": "clamped",
                "frames": {"section": self.frame, "spacing_mm": self.spacing_mm},
                "stringers": {"section": "FB 600x20", "spacing_mm": self.span_mm},
                "web_frames": {"section": "FB 600x20", "spacing_mm": 6 * self.spacing_mm},
            },
            "load": {"shape": "uniform", "height_mm": self.patch_height_mm, "length_mm": 2 * self.spacing_mm},
            "model": {"mesh_mm": mesh_mm, "check_pull_in": False, "check_imperfection": False},
            "limits": {"permanent_set": f"{self.set_mm} mm"},
        }

    def ratios(self, mesh_mm: float | None = None) -> np.ndarray:
        """icefem's load over the solids', at each of their deflections and then at their permanent set."""
        result = icefem.run(self.case(mesh_mm))
        at_set = (result.load_at_limit_set_kn or np.nan) / self.load_kn[-1]
        return np.append(load_ratios(result, self.deflection_mm, self.load_kn), at_set)


# fmt: off
PANELS = (
    SolidPanel(11.5, "T 100x9/50x10", 350, 1220, 300, 285,
               (231.6, 347.4, 463.2, 579), (3.51, 14.01, 24.59, 34.54), 30.43),
    SolidPanel(40, "FB 260x32", 400, 1800, 600, 355,
               (1836, 2754, 3672, 4590), (2.66, 5.39, 13.01, 37.59), 31.55),
)
# fmt: on


def main() -> None:
    rows = []
    # The shell's web reaches the mid-planes of plate and flange, so this one has the solid web's area.
    same_area = replace(PANELS[0], frame=f"T 100x{9 * 100 / (100 + (11.5 + 10) / 2):.2f}/50x10")
    for panel in (*PANELS, same_area):
        changes = [*panel.ratios(), panel.ratios(panel.spacing_mm / 24)[-1]]
        name = (
            "the first, with equal web area"
            if panel is same_area
            else f"{panel.plate_mm:g} mm, {panel.frame}"
        )
        rows.append((name, *(f"{100 * (each - 1):+.1f} %" for each in changes)))
    header = (
        "plate, frame",
        "at 40 %",
        "60 %",
        "80 %",
        "100 %",
        "at equal set",
        "half the mesh",
    )
    write_table("solid-panels", "python -m validation.experiments.solids", header, rows)


if __name__ == "__main__":
    main()

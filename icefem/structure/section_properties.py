"""Properties of a stiffener with its attached plate, in mm.

The web stands on the plate and the flange lies on the web. Bending is about an axis parallel to the
plate, which holds an angle or a bulb flat sideways, so these have the properties of the like tee.
"""

from dataclasses import dataclass

from icefem.case.side.section import Section


@dataclass(frozen=True)
class SectionProperties:
    """Heights are measured from the plate's outer face."""

    area_mm2: float
    centroid_mm: float
    inertia_mm4: float
    elastic_modulus_mm3: float  # the lesser of those at the flange and at the plate
    plastic_modulus_mm3: float
    shear_area_mm2: float  # the web between plate and flange


def section_properties(section: Section, plate_mm: float, breadth_mm: float) -> SectionProperties:
    """The exact properties of `section` on a plate strip `breadth_mm` wide and `plate_mm` thick."""
    web_top = plate_mm + section.web_height
    top = web_top + section.flange_thickness
    # Each rectangle as its width, bottom and top.
    parts = (
        (breadth_mm, 0.0, plate_mm),
        (section.web_thickness, plate_mm, web_top),
        (section.flange_width, web_top, top),
    )
    area = sum(width * (high - low) for width, low, high in parts)
    centroid = sum(width * (high**2 - low**2) / 2 for width, low, high in parts) / area
    inertia = sum(width * ((high - centroid) ** 3 - (low - centroid) ** 3) / 3 for width, low, high in parts)

    axis, below = 0.0, area / 2
    for width, low, high in parts:
        if below <= width * (high - low) and width:
            axis = low + below / width
            break
        below -= width * (high - low)
    plastic = sum(
        width * ((high - axis) * abs(high - axis) - (low - axis) * abs(low - axis)) / 2
        for width, low, high in parts
    )
    elastic = inertia / max(centroid, top - centroid)
    return SectionProperties(area, centroid, inertia, elastic, plastic, section.web_area)


def effective_breadth(spacing_mm: float, span_mm: float) -> float:
    """The plate that bends with a member: a tenth of its span on either side, up to the spacing."""
    return min(spacing_mm, 0.2 * span_mm)

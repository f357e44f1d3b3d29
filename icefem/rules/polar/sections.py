"""A member's net shear area and plastic modulus, which the Arctic classes use too. KR 2024 Ch 2 205.1."""

from dataclasses import dataclass, replace

from icefem.case.side.section import Section
from icefem.rules.common import cos, sin
from icefem.structure.section_properties import section_properties


@dataclass(frozen=True)
class NetSection:
    """An as-built `section`, less `corrosion_mm` on web and flange, on a plate that is already net."""

    section: Section
    corrosion_mm: float
    plate_mm: float
    breadth_mm: float
    web_angle_deg: float = 90.0

    @property
    def web_mm(self) -> float:
        return self.section.web_thickness - self.corrosion_mm

    @property
    def flange_mm(self) -> float:
        return max(self.section.flange_thickness - self.corrosion_mm, 0.0)

    @property
    def flange_area_cm2(self) -> float:
        return self.section.flange_width * self.flange_mm / 100

    @property
    def area_mm2(self) -> float:
        return 100 * self.flange_area_cm2 + self.section.web_height * self.web_mm

    @property
    def plate_holds_axis(self) -> bool:
        """Whether the plastic neutral axis lies in the plate, so that 205.1(8) applies and not (9)."""
        return self.area_mm2 <= self.plate_mm * self.breadth_mm

    @property
    def _angle_deg(self) -> float:
        return 90.0 if self.web_angle_deg >= 75 else self.web_angle_deg

    def shear_area_cm2(self, cut_out_mm: float = 0.0) -> float:
        """A_w, over the full depth. KR 2024 Ch 2 205.1(7)."""
        depth = self.section.web_height + self.section.flange_thickness - cut_out_mm
        return depth * self.web_mm * sin(self._angle_deg) / 100

    def plastic_modulus_cm3(self) -> float:
        """Z_p. KR 2024 Ch 2 205.1(8) and (9).

        A_pn is read as the frame's area. The plate's, as printed, gives more than the exact modulus.
        """
        section, web, plate = self.section, self.web_mm, self.plate_mm
        height, flange = section.web_height, 100 * self.flange_area_cm2
        upright, leaning = sin(self._angle_deg), cos(self._angle_deg)
        offset = (section.flange_width - section.web_thickness) / 2 if section.kind in ("L", "HP") else 0.0
        flange_arm = (height + section.flange_thickness / 2) * upright - offset * leaning
        frame_area, plate_area = self.area_mm2, plate * self.breadth_mm
        if self.plate_holds_axis:
            return (frame_area * plate / 2 + height**2 * web * upright / 2 + flange * flange_arm) / 1000
        axis = (frame_area - plate_area) / (2 * web)
        if axis > height:
            # The rule's formula has no case for a neutral axis in the flange.
            net = replace(section, web_thickness=web, flange_thickness=self.flange_mm)
            return section_properties(net, plate, self.breadth_mm).plastic_modulus_mm3 * upright / 1000
        plate_and_web = plate_area * (axis + plate / 2) + ((height - axis) ** 2 + axis**2) * web / 2
        return (plate_and_web * upright + flange * (flange_arm - axis * upright)) / 1000

    def local_modulus_cm3(self, spacing_mm: float) -> float:
        """z_p, of the flange and of half a spacing of plate, each on its own. KR 2024 Ch 2 205.2(3)."""
        return (self.section.flange_width * self.flange_mm**2 + spacing_mm / 2 * self.plate_mm**2) / 4000

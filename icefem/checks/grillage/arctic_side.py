"""The plate and framing of an Arctic side, clause by clause. KR 2024 Ch 3 207 to 214."""

import math
from dataclasses import dataclass

from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.checks.checklist import Checklist, Row
from icefem.checks.class_load import DesignLoad
from icefem.checks.grillage.members import (
    Beam,
    beam,
    clear_web_mm,
    has_end_brackets,
    internal_addition_mm,
    net_section,
    unshortened,
    web_stiffener_spacing_mm,
)
from icefem.checks.grillage.panel import MEMBERS, Panel
from icefem.rules.arctic import formulas, longitudinal, plating, stability, transverse
from icefem.rules.formula import Terms
from icefem.rules.polar.framing import longitudinal_load_height_m

# The readings of a damaged or unclear print that a check rests on, by clause.
_DOUBTS = {
    "209.5": "beta is (2 - alpha) l_s / (alpha d_w), and 2.5 t is of the face plate",
    "209.6": "the web height, printed as a least value, is a greatest one",
    "210.2": "n counts the frames between deep frames",
    "210.7": "7.5 t is of the face plate",
    "211.1": "psi_f is at most 1.4 k_f squared, as printed; without the square less is required",
    "211.6": "an unstiffened web has the factors of the row above its blank one in Table 3.33",
    "212.2": "a_0 is the spacing of the longitudinals",
    "213.1": "the first k_g has 0.33 beta for the printed 0.33, which never asks for less",
}


def additions_mm(rules: RuleOptions, ship: Ship) -> tuple[float, float]:
    """The additions for wear of the shell, and of webs and flanges."""
    internal = internal_addition_mm(rules, plating.internal_addition_mm(rules.deep_tank))
    return plating.shell_addition_mm(ship.ice_class, ship.hull_region), internal


def fixed_supports(panel: Panel) -> int:
    """j of Table 3.29. Of two adjacent frames, one may be an intermediate frame with free ends."""
    fixed, free = panel.rules.frames.fixed_ends, panel.rules.frames.free_ends
    return max(fixed + min(fixed, 2 - free), 2)


@dataclass(frozen=True)
class _Member:
    """A beam with its net plastic modulus in cm3 and net web area in cm2 (208)."""

    beam: Beam
    modulus: float
    area: float


class ArcticSide:
    """The terms that the checks of one grillage share, in the rule's units: kPa and m."""

    def __init__(self, panel: Panel, ship: Ship, load: DesignLoad, checklist: Checklist) -> None:
        assert load.length_mm
        self.panel, self.checklist, self.region = panel, checklist, ship.hull_region
        self.pressure = 1000 * load.pressure_mpa
        self.height = load.height_mm / 1000
        self.length = load.length_mm / 1000
        self.stress = panel.steel.yield_stress
        self.shell_wear, self.wear = additions_mm(panel.rules, ship)
        checklist.basis["plate"] = {"pressure_mpa": load.pressure_mpa, "addition_mm": self.shell_wear}
        self.members = []
        for name in MEMBERS:
            # The rule defines the spans of frames and stringers by the spacing of what carries them.
            member = beam(panel, name) if name == "web_frames" else unshortened(panel, beam(panel, name))
            net = net_section(panel, member, self.shell_wear, self.wear)
            self.members.append(
                _Member(member, net.plastic_modulus_cm3(), net.shear_area_cm2(member.cut_out_mm))
            )
            checklist.basis[name] = {
                "pressure_mpa": load.pressure_mpa,
                "span_mm": member.span_mm,
                "effective_breadth_mm": net.breadth_mm / member.plate_strength,
                "addition_mm": self.wear,
            }
        self.frames, self.stringers, self.webs = self.members
        self.spacing, self.span = self.frames.beam.spacing_m, self.frames.beam.span_m
        self.options = panel.rules.frames
        self.between_crossings = self.span / 2 if self.options.intercostal else self.span
        self.loaded_m = min(self.height, self.between_crossings) if panel.transverse else self.span
        self.net_plate_mm = plating.plate_mm(self.pressure, self.spacing, self.loaded_m, self.stress)
        self.shared = {
            "p": self.pressure,
            "b": self.height,
            "l_p": self.length,
            "a": self.spacing,
            "l": self.span,
            "a_1": self.webs.beam.spacing_m,
            "sigma_p": self.stress,
            "t_p": panel.plate_mm,
            "t_s": self.shell_wear,
            "t_c": self.wear,
            "d_f": stability.web_height_cm(self.frames.beam.section),
        }
        self.factors: dict[str, float] = {}

    def terms(self, member: _Member) -> Terms:
        """What the member's formulas need, with the `factors` that its checks have found so far."""
        section = member.beam.section
        flange = 1.5 * section.web_thickness if section.kind == "HP" else section.flange_thickness
        own = {"d_w": stability.web_height_cm(section), "t_w": section.web_thickness, "sigma_y": self.stress}
        own["t_f"] = flange if member is self.frames else section.flange_thickness
        return self.shared | own | self.factors

    def row(
        self, member: _Member, quantity: str, clause: str, doubt: str | None = None, formula: str = ""
    ) -> Row:
        """`doubt` is the clause whose doubt the check shares, if not its own; "" is none."""
        reading = _DOUBTS.get(clause if doubt is None else doubt, "")
        row = self.checklist.row(member.beam.name, quantity, f"KR Ch 3 {clause}", reading)
        return row.by(formula, self.terms(member)) if formula else row

    def scantling(
        self,
        member: _Member,
        dimension: str,
        minimum: float,
        formula: str,
        clause: str,
        doubt: str | None = None,
    ) -> None:
        """One dimension of the member's section against its minimum."""
        self.row(member, dimension, clause, doubt, formula).at_least(
            minimum, getattr(member.beam.section, dimension)
        )

    def check_plate(self) -> None:
        terms = self.shared | {"c": self.loaded_m, "sigma_y": self.stress}
        self.checklist.row("plate", "thickness", "KR Ch 3 207").by(formulas.PLATE, terms).at_least(
            self.net_plate_mm + self.shell_wear, self.panel.plate_mm
        )

    def check_frames(self) -> None:
        terms = (self.pressure, self.height, self.spacing, self.span, self.stress)
        strengthened = (self.options.strengthened_span_mm or self.frames.beam.span_mm) / 1000
        fixed, overlap = fixed_supports(self.panel), transverse.overlap_factor(strengthened, self.span)
        modulus = transverse.fixity_factor(fixed) * overlap * self._base_modulus(self.span)
        self.factors |= {"j": fixed, "E": overlap, "k_4": 0.9 if self.options.intercostal else 1.0}
        self.factors["k_k"] = 0.9 if has_end_brackets(self.panel) else 1.0
        area = transverse.frame_web_area_cm2(*terms, bool(self.options.intercostal))
        self._strength(self.frames, "209", modulus, area, formulas.FRAME)
        self._frame_stability(self.pressure * self.spacing, modulus / self.frames.modulus, "209")

    def check_longitudinals(self) -> None:
        terms = (self.pressure, self.height, self.spacing, self.span, self.stress)
        panting = self.options.intercostal and self.region[1] != "4"
        c = longitudinal.panting_factor(self.height, self.spacing) if panting else 1.0
        modulus = longitudinal.longitudinal_modulus_cm3(*terms, c)
        area, self.factors["c_p"] = longitudinal.longitudinal_web_area_cm2(*terms, c), c
        self._strength(self.frames, "212", modulus, area, formulas.longitudinal(self.height / self.spacing))
        line_load = self.pressure * longitudinal_load_height_m(self.height, self.spacing)
        self._frame_stability(line_load, modulus / self.frames.modulus, "212")

    def check_stringers(self) -> None:
        stringers = self.stringers
        span = stringers.beam.span_m
        k_s = transverse.stringer_length_factor(self.length, span)
        q = transverse.stringer_share(
            self.height, stringers.beam.spacing_m, self._count(self.webs, stringers)
        )
        modulus = transverse.stringer_modulus_cm3(self.pressure, self.height, span, self.stress, k_s, q)
        count = self._count(stringers, self.frames)
        self.factors |= {"a_1": span, "k_s": k_s, "Q": q, "n": count}
        self.row(stringers, "section_modulus", "210.1", None, formulas.STRINGER[0]).at_least(
            modulus, stringers.modulus
        )
        if stringers.beam.span_mm > self.webs.beam.spacing_mm:
            # Deep frames stand on frames, so a longer span is taken to the next whole frame space.
            k_s = transverse.stringer_length_factor(self.length, (count + 1) * self.spacing)
        area = transverse.stringer_web_area_cm2(
            self.pressure, self.height, self.spacing, self.stress, k_s, q, count
        )
        self.factors["k_s"] = k_s
        area_usage = self._web_area(stringers, "210", area, formulas.STRINGER[1])
        web_panel = (
            clear_web_mm(self.panel, stringers.beam, 10 * stability.web_height_cm(self.frames.beam.section)),
            web_stiffener_spacing_mm(self.panel, "stringers") or 1000 * span,
        )
        web = stability.primary_web_mm(web_panel, area_usage, self.stress) + self.wear
        self.factors |= {"c_1": min(web_panel), "c_2": max(web_panel), "r_Z": modulus / stringers.modulus}
        self.scantling(stringers, "web_thickness", web, formulas.STRINGER_WEB, "210.4", "210.2")
        self._depth(stringers, "210.5")
        if not stringers.beam.is_diaphragm:
            self._stringer_flange(modulus / stringers.modulus)
        if self.region[1] in "12":
            spacing = stringers.beam.spacing_mm / (2 if self.options.intercostal else 1)
            self.row(stringers, "spacing", "205.1(9)").at_most(
                transverse.MAXIMUM_STRINGER_SPACING_MM, spacing
            )

    def _stringer_flange(self, usage: float) -> None:
        stringers, section = self.stringers, self.stringers.beam.section
        self.scantling(
            stringers, "flange_thickness", section.web_thickness, formulas.FLANGE_THICKNESS, "210.6"
        )
        if section.flange_width:
            breadth = stability.stringer_flange_mm(section, usage, self.stress)
            formula = formulas.primary_flange(*stability.STRINGER_FLANGE_FACTORS)
            self.scantling(stringers, "flange_width", breadth, formula, "210.7")

    def check_side_stringers(self) -> None:
        """With longitudinal framing, 214 asks something only of a double side's diaphragms."""
        if not self.stringers.beam.is_diaphragm:
            self.checklist.warnings.append(
                "With longitudinal framing, KR Ch 3 gives the stringers no scantlings of their own."
            )
            return
        spacing = self.webs.beam.spacing_m
        self.factors["k_wf"] = k_wf = transverse.deep_frame_length_factor(self.length, spacing)
        area = longitudinal.deep_frame_web_area_cm2(
            self.pressure, self.height, self.spacing, spacing, self.stress, k_wf
        )
        formula = formulas.transverse_web(self.height / self.spacing)[1]
        self.row(self.stringers, "shear_area", "214.3", None, formula).at_least(
            area + stability.wear_area_cm2(self.stringers.beam.section, self.wear), self.stringers.area
        )

    def check_deep_frames(self) -> None:
        webs, count = self.webs, self._count(self.webs, self.stringers)
        # The frames that load a deep frame most lie between side stringers, wholly in the strengthened zone.
        span = self.stringers.beam.spacing_m
        ratio = self.frames.modulus / self._base_modulus(span)
        share = transverse.deep_frame_share(self.height, span, count, ratio)
        frames = _between(webs.beam.spacing_mm, self.frames.beam.spacing_mm)
        g = share * frames
        k_wf = transverse.deep_frame_length_factor(self.length, webs.beam.spacing_m)
        terms = (self.pressure, self.height, self.spacing, self.stress, k_wf, g, count)
        modulus = transverse.deep_frame_modulus_cm3(*terms, webs.beam.span_m)
        doubt = "211.1" if count > 2 else ""
        self.factors |= {"n": frames, "Q": share, "k_wf": k_wf, "m": count, "k_m": transverse.K_M[count]}
        area, self.factors["l_w"] = transverse.deep_frame_web_area_cm2(*terms), webs.beam.span_m
        area_usage = self._strength(webs, "211", modulus, area, formulas.DEEP_FRAME, doubt)
        self._deep_frame_stability(modulus / webs.modulus, area_usage, ("211.4", "211.5", "211.6"))

    def check_transverses(self) -> None:
        webs = self.webs
        k_wf = transverse.deep_frame_length_factor(self.length, webs.beam.spacing_m)
        terms = (self.pressure, self.height, self.spacing, webs.beam.spacing_m, self.stress, k_wf)
        count = self._count(webs, self.frames)
        modulus = longitudinal.deep_frame_modulus_cm3(*terms, count)
        self.factors |= {"n": count, "k_wf": k_wf}
        shown = formulas.transverse_web(self.height / self.spacing)
        area_usage = self._strength(webs, "213", modulus, longitudinal.deep_frame_web_area_cm2(*terms), shown)
        self._depth(webs, "213.5")
        self._deep_frame_stability(modulus / webs.modulus, area_usage, ("213.4", "213.6", "213.7"))

    def _base_modulus(self, span_m: float) -> float:
        return transverse.frame_base_modulus_cm3(
            self.pressure,
            self.height,
            self.spacing,
            span_m,
            self.frames.beam.yield_mpa,
            has_end_brackets(self.panel),
        )

    @staticmethod
    def _count(carrier: _Member, carried: _Member) -> int:
        return _between(carrier.beam.span_mm, carried.beam.spacing_mm)

    def _strength(
        self,
        member: _Member,
        clause: str,
        modulus: float,
        net_area: float,
        shown: tuple[str, str],
        doubt: str | None = None,
    ) -> float:
        """Enters modulus and web area, paragraphs 1 and 2 of each clause; returns the area's utilisation."""
        self.row(member, "section_modulus", f"{clause}.1", doubt, shown[0]).at_least(modulus, member.modulus)
        self.factors["r_Z"] = modulus / member.modulus
        return self._web_area(member, clause, net_area, shown[1], doubt)

    def _web_area(
        self, member: _Member, clause: str, net_area: float, formula: str, doubt: str | None = None
    ) -> float:
        area = net_area + stability.wear_area_cm2(member.beam.section, self.wear)
        self.row(member, "shear_area", f"{clause}.2", doubt, formula).at_least(area, member.area)
        self.factors["r_A"] = area / member.area
        return area / member.area

    def _depth(self, primary: _Member, clause: str) -> None:
        minimum = stability.PRIMARY_DEPTH_RATIO * 10 * stability.web_height_cm(self.frames.beam.section)
        self.row(primary, "web_height", clause, None, formulas.PRIMARY_HEIGHT).at_least(
            minimum, 10 * stability.web_height_cm(primary.beam.section)
        )

    def _frame_stability(self, line_load: float, usage: float, clause: str) -> None:
        frames, section, crosswise = self.frames, self.frames.beam.section, self.panel.transverse
        height = stability.web_height_cm(section)
        web = stability.frame_web_mm(line_load, usage, height, self.stress, crosswise) + self.wear
        self.factors["q"] = line_load
        self.scantling(frames, "web_thickness", web, formulas.frame_web(crosswise), f"{clause}.4")

        # A frame needs either a sufficient face plate, or a stocky web that is supported at short intervals.
        # Stringers of either kind support a frame, deep frames alone a longitudinal. Brackets do not count.
        unsupported = frames.beam.span_mm / (2 if crosswise and self.options.intercostal else 1)
        tallest = stability.flangeless_height_cm(section.web_thickness - self.wear, self.stress)
        stocky = height <= tallest and unsupported <= stability.MAXIMUM_UNSUPPORTED_MM
        breadth, self.factors["l_s"] = math.inf, unsupported / 1000
        if section.flange_width:
            plate = self.panel.plate_mm
            breadth = stability.frame_flange_mm(
                section, usage, self.stress, plate, self.spacing, unsupported / 1000
            )
        if section.flange_width and (section.flange_width >= breadth or not stocky):
            self.scantling(frames, "flange_width", breadth, formulas.FRAME_FLANGE, f"{clause}.5", "209.5")
        else:
            self.row(frames, "web_height", f"{clause}.6", "209.6", formulas.FLANGELESS_HEIGHT).at_most(
                10 * tallest, 10 * height
            )
            self.row(frames, "tripping_spacing", f"{clause}.6", "").at_most(
                stability.MAXIMUM_UNSUPPORTED_MM, unsupported
            )

        if intercostal := self.options.intercostal:
            depth, thickness = ("210.8", "210.9") if crosswise else ("214.1", "214.2")
            minimum = stability.INTERCOSTAL_DEPTH_RATIO * 10 * height
            self.row(frames, "intercostal_height", depth, None, formulas.INTERCOSTAL_HEIGHT).at_least(
                minimum, 10 * stability.web_height_cm(intercostal)
            )
            self.row(
                frames, "intercostal_thickness", thickness, None, formulas.frame_web(crosswise)
            ).at_least(web, intercostal.web_thickness)

    def _deep_frame_stability(self, usage: float, area_usage: float, clauses: tuple[str, str, str]) -> None:
        webs, section = self.webs, self.webs.beam.section
        stiffeners = web_stiffener_spacing_mm(self.panel, "web_frames")
        web_panel = section.web_height, min(stiffeners or math.inf, self.stringers.beam.spacing_mm)
        self.factors |= {"c_1": min(web_panel), "c_2": max(web_panel)}
        row = self.row(webs, "web_thickness", clauses[0], None, formulas.DEEP_FRAME_WEB)
        with row.if_defined(section.web_thickness):
            crushing = stability.deep_frame_web_mm(self.pressure * self.spacing, usage, self.stress)
            buckling = stability.primary_web_mm(web_panel, area_usage, self.stress)
            row.at_least(max(crushing, buckling) + self.wear, section.web_thickness)
        if webs.beam.is_diaphragm:
            return  # The inner side is its flange, and no face plate.
        self.scantling(webs, "flange_thickness", section.web_thickness, formulas.FLANGE_THICKNESS, clauses[1])
        if section.flange_width:
            breadth = stability.deep_frame_flange_mm(section, usage, self.stress, bool(stiffeners))
            formula = formulas.primary_flange(*stability.DEEP_FRAME_FLANGE_FACTORS[bool(stiffeners)])
            self.scantling(webs, "flange_width", breadth, formula, clauses[2], "" if stiffeners else "211.6")


def _between(length_mm: float, spacing_mm: float) -> int:
    """How many members at a spacing lie inside a length. A bay 1 % over its share counts as even."""
    return max(math.ceil(length_mm / spacing_mm / 1.01) - 1, 0)

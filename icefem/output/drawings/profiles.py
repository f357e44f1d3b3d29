"""The members' cross-sections, to one scale and with their dimensions."""

from icefem.case.model import Case
from icefem.case.side.grillage import PLATED, PRIMARY_MEMBERS
from icefem.case.side.section import Section
from icefem.output.drawings.scaled import Canvas, Sheet
from icefem.output.drawings.svg import INK, NAVY, WIDTH, Drawing
from icefem.structure.layout import Layout
from icefem.structure.members import Member

_TALLEST = 170
_LETTERING = 90
_ACROSS = 5


def profiles(case: Case, layout: Layout, plate_mm: float, canvas: Canvas) -> Sheet:
    """Each distinct section of the model, on a plate of `plate_mm`."""
    grillage = case.grillage
    groups: dict[tuple[str, Section], list[Member]] = {}
    for member in (*layout.of("frames"), *layout.members):
        if member.section and member.part not in PLATED:
            groups.setdefault((member.part, member.section), []).append(member)
    kinds = [part for part, _ in groups]
    names = {
        key: layout.name_of(group) if kinds.count(key[0]) > 1 else key[0].replace("_", " ")
        for key, group in groups.items()
    }
    names |= {(extra.name, extra.section): extra.name.replace("_", " ") for extra in grillage.extra_members}
    members = list(names)
    columns = min(len(members), _ACROSS)
    scale = min(
        _TALLEST / max(section.web_height + section.flange_thickness for _, section in members),
        50 / max(1, *(section.flange_width / (1 + (section.kind == "T")) for _, section in members)),
    )
    depths = [scale * (section.web_height + section.flange_thickness) for _, section in members]
    rows = [max(depths[start : start + columns]) + _LETTERING for start in range(0, len(members), columns)]
    drawing = canvas(sum(rows))
    for place, (name, section) in enumerate(members):
        x, y = (place % columns + 0.5) * WIDTH / columns + 8, sum(rows[: place // columns + 1]) - 58
        _draw(drawing, x, y, scale, section, plate_mm, case.model.flange_offset)
        if double_side := name in PRIMARY_MEMBERS and grillage.is_diaphragm(section) and grillage.double_side:
            top = y - scale * section.web_height
            drawing.box([(x - 55, top), (x + 55, top - scale * double_side.plate_mm)], INK)
            drawing.text(x, top - 16, f"inner side {double_side.plate_mm:g}")
        drawing.text(x, y + 32, _shortened(names[name, section], WIDTH // columns // 7), font_weight="bold")
        drawing.text(x, y + 48, str(section))
    heights = (
        "clear heights" if case.model.flange_offset else "taken between the mid-planes of plate and flange"
    )
    caption = f"Sections as built, in mm and to one scale. Web heights are {heights}."
    if any(section.kind == "HP" for _, section in members):
        caption += " A bulb flat is modelled, and drawn, as its equivalent angle."
    return Sheet("profiles", drawing, caption)


def _shortened(text: str, letters: int) -> str:
    return text if len(text) <= letters else text[: letters - 1] + "…"


def _draw(
    drawing: Drawing, x: float, y: float, scale: float, section: Section, plate_mm: float, is_clear: bool
) -> None:
    """With the foot of the web's dimension at `x`, `y`."""
    plate, flange = scale * plate_mm, scale * section.flange_thickness
    web, width = scale * section.web_thickness, scale * section.flange_width
    top = y - scale * section.web_height
    inward = 0 if is_clear else 0.5
    drawing.box([(x - web / 2, y), (x + web / 2, top)], NAVY)
    drawing.box([(x - 55, y - inward * plate), (x + 55, y + (1 - inward) * plate)], INK)
    left = x - (width if section.kind == "T" else web) / 2
    if width:
        face = top - (1 - inward) * flange
        drawing.box([(left, face), (left + width, face + flange)], NAVY)
        label = f"{section.flange_width:.4g} × {section.flange_thickness:.3g}"
        drawing.dimension((left, face - 9), (left + width, face - 9), label)
    for level in (y, top):
        drawing.line([(x - 68, level), (left - 3, level)], INK, 0.3)
    drawing.dimension((x - 64, y), (x - 64, top), f"{section.web_height:.4g}")
    drawing.text(x + web / 2 + 5, min((y + top) / 2, y - 8), f"{section.web_thickness:g}", "start")
    drawing.text(x, y + plate + 9, f"plate {plate_mm:g}")

"""A synthetic side as a yard would write it: coarse shells, with the frames as offset beams."""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import numpy as np

from icefem.case.side.section import Section

Point = tuple[float, float, float]


@dataclass(frozen=True)
class YardSide:
    """`per_spacing` elements lie between two frames. The primary members are shells, or else beams too.

    With `bays_per_hold`, decks and bulkheads stand so many bays apart, as supports like the edges.
    """

    plate_mm: float = 14
    frames: str = "T 160x9/50x10"
    stringers: str = "T 400x12/100x14"
    web_frames: str = "T 500x12/120x15"
    spacing_mm: float = 350
    span_mm: float = 1400
    frames_per_bay: int = 4
    bays: tuple[int, int] = (3, 3)
    yield_mpa: float = 285
    per_spacing: int = 1
    primaries_as_beams: bool = False
    bays_per_hold: int = 0

    def case(self) -> dict[str, Any]:
        """The same side for icefem's generator."""
        grillage = {
            "plate_mm": self.plate_mm,
            "bays": list(self.bays),
            "edges": "clamped",
            "frames": {"section": self.frames, "spacing_mm": self.spacing_mm},
            "stringers": {"section": self.stringers, "spacing_mm": self.span_mm},
            "web_frames": {"section": self.web_frames, "spacing_mm": self.spacing_mm * self.frames_per_bay},
        }
        return {"steel": {"yield_mpa": self.yield_mpa}, "grillage": grillage}

    def bulk_data(self) -> str:
        """The plate is PSHELL 1. Webs are two shells deep, and have bars as their face plates."""
        deck, per_bay = _Deck(), self.frames_per_bay * self.per_spacing
        per_span = round(self.span_mm / self.spacing_mm * self.per_spacing / 2) * 2
        xs = np.arange(self.bays[0] * per_bay + 1) * self.spacing_mm / self.per_spacing
        ys = np.arange(self.bays[1] * per_span + 1) * self.span_mm / per_span
        deck.cards += [f"PSHELL,1,1,{self.plate_mm:f},1,,1", "MAT1,1,206000.,,0.3"]
        deck.cards.append(f"MATS1,1,,PLASTIC,0.,1,1,{self.yield_mpa:f}")
        for (x0, x1), (y0, y1) in product(pairwise(xs), pairwise(ys)):
            deck.add("CQUAD4", 1, [(x0, y0, 0), (x1, y0, 0), (x1, y1, 0), (x0, y1, 0)])
        upright = [[(x, y) for y in ys] for x in xs]
        frames = [upright[i] for i in range(0, len(xs), self.per_spacing) if i % per_bay]
        stringers = [[(x, y) for x in xs] for y in ys[per_span:-1:per_span]]
        self._beams(deck, 2, self.frames, frames)
        levels = sorted({self._depth(each) for each in (self.stringers, self.web_frames)} | {0})
        for number, section, lines in (
            (3, self.stringers, stringers),
            (4, self.web_frames, upright[per_bay:-1:per_bay]),
        ):
            if self.primaries_as_beams:
                self._beams(deck, number, section, lines)
            else:
                self._webs(deck, number, section, lines, sorted([*levels, levels[1] / 2]))
        held_x, held_y = (
            {*lines[:: step * (self.bays_per_hold or len(lines))], lines[-1]}
            for lines, step in ((xs, per_bay), (ys, per_span))
        )
        edges = (number for (x, y, _), number in deck.grids.items() if x in held_x or y in held_y)
        supports = [f"SPC1,1,123456,{number}" for number in edges]
        grids = [f"GRID,{number},,{x:f},{y:f},{z:f}" for (x, y, z), number in deck.grids.items()]
        return "\n".join(
            ["SOL 106", "CEND", "SPC = 1", "BEGIN BULK", *grids, *deck.cards, *supports, "ENDDATA", ""]
        )

    def _depth(self, designation: str) -> float:
        section = Section.parse(designation)
        return section.web_height + (self.plate_mm + section.flange_thickness) / 2

    def _beams(self, deck: "_Deck", number: int, designation: str, lines: list) -> None:
        """A PBEAML's axis is its shear centre: a flat bar's middle, or where web and flange meet."""
        section = Section.parse(designation)
        height, web, flange = section.web_height, section.web_thickness, section.flange_thickness
        shape, sizes = (
            "T" if section.kind == "T" else "L",
            (section.flange_width, height + flange, flange, web),
        )
        shape, given = (shape, [*sizes]) if flange else ("BAR", [web, height])
        deck.cards.append(f"PBEAML,{number},1,,{shape}\n," + ",".join(f"{each:f}" for each in given))
        offset = self._depth(designation) if flange else (self.plate_mm + height) / 2
        # The library's angle has its flange at the bottom.
        rest = f",0.,0.,{-1 if section.kind in ('L', 'HP') else 1}.\n,,,0.,0.,{offset:f},0.,0.,{offset:f}"
        for start, end in (pair for line in lines for pair in pairwise(line)):
            deck.add("CBEAM", number, [(*start, 0), (*end, 0)], rest)

    def _webs(self, deck: "_Deck", number: int, designation: str, lines: list, levels: list[float]) -> None:
        section, top = Section.parse(designation), self._depth(designation)
        deck.cards.append(f"PSHELL,{number},1,{section.web_thickness:f},1,,1")
        deck.cards.append(f"PBARL,1{number},1,,BAR\n,{section.flange_width:f},{section.flange_thickness:f}")
        for start, end in (pair for line in lines for pair in pairwise(line)):
            for low, high in pairwise(each for each in levels if each <= top):
                deck.add("CQUAD4", number, [(*start, low), (*end, low), (*end, high), (*start, high)])
            deck.add("CBAR", 10 + number, [(*start, top), (*end, top)], ",0.,0.,1.")


class _Deck:
    def __init__(self) -> None:
        self.grids: dict[Point, int] = {}
        self.cards: list[str] = []

    def add(self, name: str, number: int, points: list, rest: str = "") -> None:
        grids = ",".join(str(self.grids.setdefault(each, len(self.grids) + 1)) for each in points)
        self.cards.append(f"{name},{len(self.cards) + 1},{number},{grids}{rest}")

"""The lightest scantlings that pass the rules and also take a target load in the shell model.

A run takes seconds and the lists hold billions of combinations, so an estimate of the load picks what to
run. It only proposes: the answer is always a choice that was run, and so is the next step lighter in each
of its parts.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from icefem.case.side.grillage import FRAMES
from icefem.checks.grillage.members import beam
from icefem.checks.subjects import scope_of
from icefem.commands.size.choices import Choices
from icefem.commands.size.scantlings import Scantlings, Size, kind
from icefem.commands.size.surrogate import DRIFT, NOISE, SLOPES, Features, LoadModel, distance
from icefem.side.three_hinge import three_hinge_kn

_MAX_LOG_STEP = 0.5
# The slopes are measured within this distance of the target, in log F.
_NEAR_TARGET = 0.05
# A part's mass is raised by this factor to measure its slope.
_PROBE_MASS_RATIO = 1.12
# A run must promise to save this fraction of the mass; more if the estimate gives it only an outside chance.
_MIN_SAVING, _MIN_UNCERTAIN_SAVING = 0.001, 0.006


class TargetSearch:
    """`analyse` gives the load in kN that scantlings take, or None if it found none.

    After `run`, `best` is the lightest that reached the target, and `settled` says whether the search
    ended by itself, within its runs. The anchor is the run nearest the target.
    """

    def __init__(
        self,
        choices: Choices,
        start: Scantlings,
        target_kn: float,
        analyse: Callable[[Scantlings], float | None],
    ) -> None:
        self.choices, self.start, self.target, self.analyse = choices, start, target_kn, analyse
        self.loads: dict[Scantlings, float | None] = {}
        self.best: Scantlings | None = None
        self.settled = False
        self._panel = scope_of(choices.case).panel.resized(start.by_part())
        self._origin = {part: self._strength(part, start[part]) for part in choices.parts}
        self._strengths = {
            part: np.array([self._strength(part, size) for size in sizes]) - self._origin[part]
            for part, sizes in choices.sizes.items()
        }

    def run(self, lightest: Scantlings | None = None) -> None:
        """`lightest` is the lightest of the choices, where the search does not start from it."""
        for design in self._proposals():
            if self.best == (lightest or self.start):
                break
            if len(self.loads) == self.choices.options.max_runs:
                return
            load = self.loads[design] = self.analyse(design)
            if load and load >= self.target and self.choices.mass(design) < self._mass_to_beat():
                self.best = design
        self.settled = True

    def _proposals(self) -> Iterator[Scantlings]:
        yield self.start
        if not self.loads[self.start]:
            return
        is_probed = False
        while True:
            anchor = min(self.loads, key=lambda design: abs(self._shortfall(design)))
            runs = [(self._features(design), np.log(load)) for design, load in self.loads.items() if load]
            model = LoadModel.fitted(runs, self._features(anchor))
            if not is_probed and (len(self.loads) > 3 or abs(self._shortfall(anchor)) < _NEAR_TARGET):
                is_probed = True
                yield from filter(self._is_new, self._probes(model, anchor))
            elif design := self._by_model(model, anchor) or self._step_lighter(model):
                yield design
            else:
                return

    def _is_new(self, design: Scantlings) -> bool:
        return design not in self.loads

    def _mass_to_beat(self) -> float:
        return self.choices.mass(self.best) if self.best else np.inf

    def _shortfall(self, design: Scantlings) -> float:
        load = self.loads[design]
        return np.log(self.target / load) if load else np.inf

    def _strength(self, part: str, size: Size) -> np.ndarray:
        if kind(part) == "plate":
            return np.log([size])
        span = beam(self._panel, "frames" if kind(part) in FRAMES else kind(part)).span_mm
        # Only the ratios between sections matter, so a typical patch and any yield stress will do.
        is_crossed = kind(part) in FRAMES and self.choices.case.grillage.framing == "transverse"
        hinges = three_hinge_kn(size, self._panel.plate_mm, span, span * (0.2 if is_crossed else 0.6), 1.0)
        return np.log([hinges, size.web_area, size.web_thickness][: len(SLOPES[kind(part)])])

    def _features(self, design: Scantlings) -> Features:
        return {part: self._strength(part, design[part]) - origin for part, origin in self._origin.items()}

    def _probes(self, model: LoadModel, anchor: Scantlings) -> Iterator[Scantlings]:
        for part in self.choices.parts:
            enough = _PROBE_MASS_RATIO * self.choices.part_mass(part, anchor[part])
            size, _, _ = self._ladder(model, part, anchor, enough)[-1]
            if not self.choices.misfit(probe := anchor.having(part, size)):
                yield probe

    def _ladder(
        self, model: LoadModel, part: str, design: Scantlings, enough: float
    ) -> list[tuple[Size, float, float]]:
        """Size, mass and score of each size that passes in `design` and outdoes all the lighter ones.

        It ends with the first whose mass is `enough`.
        """
        choices = self.choices
        highest = -np.inf
        rungs = []
        for size, score in zip(choices.sizes[part], self._strengths[part] @ model.slopes[part], strict=True):
            if score > highest and choices.ruling(design.having(part, size), part).passes:
                highest, mass = score, choices.part_mass(part, size)
                rungs.append((size, mass, score))
                if mass >= enough:
                    break
        return rungs or [(design[part], choices.part_mass(part, design[part]), 0.0)]

    def _front(self, model: LoadModel, anchor: Scantlings) -> list[tuple[Scantlings, float]]:
        """The choices that no lighter one outdoes, the lightest first, each with its gain in log F."""
        parts = self.choices.parts
        mass, log = np.zeros(1), model.levels[:1]
        picks = np.zeros((1, 0), int)
        ladders = []
        for part in parts:
            ladder = self._ladder(model, part, self.start, 2 * self.choices.part_mass(part, anchor[part]))
            sizes, masses, scores = zip(*ladder, strict=True)
            ladders.append(sizes)
            mass = np.add.outer(mass, masses).ravel()
            log = model.joined(log[:, None], part, np.array(scores)).ravel()
            order = np.lexsort((-log, mass))
            kept = order[np.diff(np.maximum.accumulate(log[order]), prepend=-np.inf) > 0]
            mass, log = mass[kept], log[kept]
            picks = np.column_stack([picks[kept // len(sizes)], kept % len(sizes)])
        chosen = ([sizes[pick] for sizes, pick in zip(ladders, row, strict=True)] for row in picks)
        designs = (replace(anchor, sizes=tuple(sizes)) for sizes in chosen)
        return list(zip(designs, log - model.log_load(self._features(anchor)), strict=True))

    def _by_model(self, model: LoadModel, anchor: Scantlings) -> Scantlings | None:
        needed = np.clip(self._shortfall(anchor), -_MAX_LOG_STEP, _MAX_LOG_STEP)
        if not self.best:
            # Aim higher after each failure, or the search could creep up to the target and never pass it.
            needed += NOISE * (len(self.loads) / 8) ** 2
        front = self._front(model, anchor)
        enough = (design for design, gain in front if gain >= needed)
        if design := self._best_candidate(enough, model, _MIN_SAVING):
            return design
        if not self.best:
            strongest = self._repaired(front[-1][0], model)
            return strongest if strongest and self._is_new(strongest) else None
        known = [self._features(design) for design in self.loads]

        def error(design: Scantlings) -> float:
            features = self._features(design)
            return DRIFT * min(distance(features, other) for other in known)

        near = (each for each, gain in front if gain > needed - _NEAR_TARGET and gain + error(each) >= needed)
        return self._best_candidate(near, model, _MIN_UNCERTAIN_SAVING)

    def _best_candidate(
        self, designs: Iterable[Scantlings], model: LoadModel, min_saving: float
    ) -> Scantlings | None:
        """The lightest of the first few `designs`, once they are repaired."""
        found, heaviest = None, (1 - min_saving) * self._mass_to_beat()
        for tried, design in enumerate(designs):
            if self.choices.mass(design) >= heaviest or (found and tried > 20):
                break
            repaired = self._repaired(design, model)
            if repaired and self._is_new(repaired) and self.choices.mass(repaired) < heaviest:
                found, heaviest = repaired, self.choices.mass(repaired)
        return found

    def _repaired(self, design: Scantlings, model: LoadModel) -> Scantlings | None:
        """With each part that fails beside the others replaced by the lightest as strong that passes."""
        choices = self.choices
        for part in choices.parts:
            if not choices.ruling(design, part).passes:
                slopes = model.slopes[part]
                indices = np.flatnonzero(
                    self._strengths[part] @ slopes >= self._features(design)[part] @ slopes
                )
                others = (design.having(part, choices.sizes[part][int(index)]) for index in indices)
                other = next((each for each in others if choices.ruling(each, part).passes), None)
                if other is None:
                    return None
                design = other
        return design if choices.passes(design) else None

    def _step_lighter(self, model: LoadModel) -> Scantlings | None:
        """The best, with one part replaced by the strongest of its lighter sizes that pass the rules."""
        choices = self.choices
        if self.best is None:
            return None
        for part in choices.parts:
            lighter = list(choices.lighter(self.best, part))
            scores = self._strengths[part][: len(lighter)] @ model.slopes[part]
            ranked = (lighter[index] for index in np.argsort(-scores, kind="stable"))
            step = next((each for each in ranked if choices.passes(each, part)), None)
            if step and self._is_new(step):
                return step
        return None

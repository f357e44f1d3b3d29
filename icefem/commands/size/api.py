"""`size`, the function behind `icefem size`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from icefem.case.load import WITHOUT_PEAKS
from icefem.case.model import Case
from icefem.case.reading import CaseLike, naming, read_case
from icefem.checks.assessment import assess_rules
from icefem.commands.results_folder import Out
from icefem.commands.size.by_rules import lightest_by_rules
from icefem.commands.size.choices import Choices, spacings
from icefem.commands.size.result import SizedPart, SizeResult, SpacingResult, Trial
from icefem.commands.size.scantlings import (
    PRIMARY_MEMBERS,
    Scantlings,
    given_spacing,
    kind,
    part_words,
    size_name,
)
from icefem.errors import ConvergenceError, InputError
from icefem.output.files import check_writable, staged
from icefem.progress import Progress
from icefem.structure.layout import lay_out
from icefem.structure.mass import mass_kg_per_m2

_CAPACITY_ALONE: dict[str, Any] = WITHOUT_PEAKS | {"model.check_pull_in": False}


def size(
    case: CaseLike,
    *,
    target_kn: float | None = None,
    spacings_mm: Sequence[float] | None = None,
    out: Out = None,
    progress: Progress | None = None,
) -> SizeResult:
    """Find the lightest plate and sections that pass the rules, and that take a target load if one is given.

    Args:
        case: A case file's path, a dictionary of the same shape, or what `read_case` returns.
        target_kn: The capacity wanted, in kN on one frame. It replaces that of the case's `[size]` table.
        spacings_mm: The frame spacings to try, in mm. They replace those of `[size]`.
        out: The folder for the sized case and the result. Without it, nothing is written.
        progress: Called with a line of text after each run of the shell model.

    Returns:
        The scantlings, their mass in kg/m2 and their checks. `sized` is the case for `run`.

    Raises:
        InputError: The input cannot be used, or no choice reaches the target.
        ConvergenceError: No run of the shell model gave a capacity.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> icefem.check_rules(icefem.size(case).sized).failed
        False
    """
    original = Path(case) if isinstance(case, str | PathLike) else None
    asked = {"size.target_kn": target_kn, "size.spacings_mm": None if spacings_mm is None else [*spacings_mm]}
    overrides = {key: value for key, value in asked.items() if value is not None}
    given = read_case(case, overrides)
    with naming(given.source):
        _refuse_unsizable(given)
        if out is not None:
            check_writable(Path(out))
        sizing = _Sizing(given, progress)
        best = sizing.lightest()
    own = Scantlings.of(given).by_key()
    changes = {key: value for key, value in best.design.by_key().items() if value != own.get(key)}
    result = _result(sizing, best, read_case(given, changes))
    if out is None:
        return result
    from icefem.commands.size.sized_case import write_sized
    from icefem.output.storing import store

    kept = {key: getattr(given.size, key.removeprefix("size.")) for key in overrides}
    file = write_sized(given, original, changes | kept, Path(out))
    result = replace(result, case=file)
    with staged(file.parent) as scratch:
        store(result, scratch / file.with_suffix(".json").name)
    return result


def _refuse_unsizable(case: Case) -> None:
    if case.ship is None:
        raise InputError("[ship] is missing; sizing needs its ice_class and region")
    lay_out(case.grillage)
    found = assess_rules(case)
    if found.load is None:
        reason = found.checks[0].reason if found.checks else " ".join(found.warnings).removesuffix(".")
        raise InputError(f"there is nothing to size by: {reason}")
    if case.size and case.size.waive_frame_strength and not case.size.target_kn:
        raise InputError("size.waive_frame_strength = true: needs a target_kn to size the frames by")
    if case.size and case.size.target_kn and case.load.moves:
        raise InputError("size.target_kn: needs one standing patch; leave out load.hits and load.slide_mm")


@dataclass(frozen=True)
class _Candidate:
    """The lightest at one spacing."""

    choices: Choices
    design: Scantlings
    target_kn: float | None = None
    load_kn: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def mass(self) -> float:
        return mass_kg_per_m2(self.design.put_into(self.choices.case))

    @property
    def flaws(self) -> int:
        """A spacing that takes a part out of the rules' range, or fails the stem, is no rival by mass."""
        return len(self.choices.unchecked) + self.choices.ship_failures


@dataclass
class _Sizing:
    given: Case
    progress: Progress | None
    trials: list[Trial] = field(default_factory=list)
    by_spacing: dict[float, SpacingResult] = field(default_factory=dict)
    errors: list[InputError | ConvergenceError] = field(default_factory=list)

    def lightest(self) -> _Candidate:
        candidates = []
        for spacing in spacings(self.given):
            try:
                choices = Choices(self.given, spacing)
                candidates.append(self._noted(_Candidate(choices, lightest_by_rules(choices))))
            except InputError as error:
                self._failed(spacing, error)
        best = None
        for candidate in sorted(candidates, key=lambda each: (each.flaws, each.mass)):
            if best and candidate.flaws > best.flaws:
                self._noted(candidate, "set aside: fewer checks are made or passed")
            elif not candidate.choices.options.target_kn:
                best = best or candidate
            elif best and candidate.mass >= best.mass:
                self._noted(candidate, "not run: heavier by the rules alone")
            else:
                try:
                    reached = self._noted(self._reach_target(candidate))
                except (InputError, ConvergenceError) as error:
                    self._failed(candidate.design.spacing, error)
                else:
                    best = min(best or reached, reached, key=lambda each: each.mass)
        if best is None:
            raise self.errors[-1]
        return best

    def _noted(self, candidate: _Candidate, note: str = "") -> _Candidate:
        spacing = candidate.design.spacing
        self.by_spacing[spacing] = SpacingResult(spacing, candidate.mass, _names(candidate.design), note)
        return candidate

    def _failed(self, spacing: float, error: InputError | ConvergenceError) -> None:
        self.errors.append(error)
        self.by_spacing[spacing] = SpacingResult(
            spacing, note=str(error).removeprefix(f"{self.given.source}: ")
        )

    def _reach_target(self, start: _Candidate) -> _Candidate:
        from icefem.commands.run.api import run
        from icefem.commands.size.by_target import TargetSearch

        choices, options = start.choices, start.choices.options
        assert options.target_kn
        # A wider strip takes more ice, in proportion at most. A narrower one may take no less.
        target = options.target_kn * max(
            1.0, start.design.spacing / (given_spacing(self.given.grillage) or 1)
        )
        warnings: dict[Scantlings, tuple[str, ...]] = {}

        def analyse(design: Scantlings) -> float | None:
            case = read_case(choices.case, design.by_key() | _CAPACITY_ALONE)
            try:
                result = run(case)
                load, warnings[design] = result.capacity_kn, result.warnings
            except ConvergenceError:
                load = None
            self.trials.append(Trial(design.spacing, _names(design), mass_kg_per_m2(case), load))
            if self.progress:
                self.progress(_progress_line(len(self.trials), self.trials[-1]))
            return load

        search = TargetSearch(choices, _first_to_run(start), target, analyse)
        search.run(start.design)
        loads = [load for load in search.loads.values() if load]
        if not loads:
            raise ConvergenceError(
                f"{self.given.source}: the shell model found no capacity for the lightest "
                "scantlings that pass the rules; size without a target, and run that case to see why"
            )
        if search.best is None:
            remedy = "list heavier sizes, or keep fewer parts" if search.settled else "raise size.max_runs"
            raise InputError(
                f"size.target_kn = {options.target_kn:g}: the most that any choice took in "
                f"{len(search.loads)} run(s) is {max(loads):.4g} kN; {remedy}"
            )
        notes = list(warnings[search.best])
        if not search.settled:
            notes.append(
                f"The search stopped at size.max_runs = {options.max_runs}; a lighter choice may exist."
            )
        if lost := len(search.loads) - len(loads):
            notes.append(f"{lost} run(s) did not converge and count as too weak; a lighter choice may exist.")
        return _Candidate(choices, search.best, target, search.loads[search.best], tuple(notes))


def _first_to_run(lightest: _Candidate) -> Scantlings:
    """The rules' own choice: with its strength waived, the lightest frame may be too weak to analyse."""
    if lightest.choices.options.waive_frame_strength:
        strict = read_case(lightest.choices.case, {"size.waive_frame_strength": False})
        with suppress(InputError):
            return lightest_by_rules(Choices(strict, lightest.design.spacing))
    return lightest.design


def _names(design: Scantlings) -> dict[str, str]:
    return {part: size_name(size) for part, size in design.by_part().items()}


def _progress_line(number: int, trial: Trial) -> str:
    load = f"{trial.load_kn:.1f} kN" if trial.load_kn else "no convergence"
    return f"run {number}: {load} at {trial.mass_kg_per_m2:.1f} kg/m2: {', '.join(trial.scantlings.values())}"


def _result(sizing: _Sizing, best: _Candidate, sized: Case) -> SizeResult:
    given, found = sizing.given, assess_rules(sized)
    spacing = given_spacing(given.grillage)
    before = best.choices if best.design.spacing == spacing else Choices(given, spacing)
    given_mass = mass_kg_per_m2(given)
    return SizeResult(
        name=given.name,
        case=None,
        mass_kg_per_m2=best.mass,
        given_mass_kg_per_m2=given_mass,
        saving=1 - best.mass / given_mass,
        spacing_mm=best.design.spacing,
        given_spacing_mm=before.given.spacing,
        parts=tuple(_part(part, before, best) for part in best.choices.parts if part in before.parts),
        spacings=tuple(sizing.by_spacing[spacing] for spacing in sorted(sizing.by_spacing)),
        target_kn=best.target_kn,
        load_kn=best.load_kn,
        runs=tuple(sizing.trials),
        checks=found.checks,
        ship_checks=found.ship_checks,
        warnings=tuple(dict.fromkeys([*_warnings(best), *best.warnings, *found.warnings])),
        sized=sized,
    )


def _part(part: str, before: Choices, best: _Candidate) -> SizedPart:
    failed = any(check.ok is False for check in before.given_checks[part])
    return SizedPart(
        part,
        size_name(before.given[part]),
        size_name(best.design[part]),
        before.part_mass(part, before.given[part]),
        best.choices.part_mass(part, best.design[part]),
        False if failed else None if part in before.unchecked else True,
    )


def _warnings(best: _Candidate) -> list[str]:
    choices, design, warnings = best.choices, best.design, []
    for reason in dict.fromkeys(choices.unchecked.values()):
        parts = [
            part
            for part, why in choices.unchecked.items()
            if why == reason and kind(part) not in choices.options.keep
        ]
        if parts:
            names = " and ".join(map(part_words, parts))
            warnings.append(
                f"Made no lighter than given, as the strength is not checked: the {names}; {reason}."
            )
    if choices.options.waive_frame_strength:
        warnings.append(
            "The frames are sized by the target load instead of the rules' modulus and shear area, "
            "so the side may not meet its class."
        )
    frames = max((design[part].web_height for part in design.parts if kind(part) == "frames"), default=0)
    for part in design.parts:
        if kind(part) in PRIMARY_MEMBERS and design[part].web_height < frames:
            warnings.append(
                f"The {part_words(part)} are shallower than the frames; "
                f"list deeper ones in size.{kind(part)}."
            )
    return warnings

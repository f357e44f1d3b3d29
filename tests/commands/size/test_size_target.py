"""Sizing to a target load: against brute force, on the shell model and on a formula in its place."""

from itertools import product

import pytest

import icefem
from icefem.commands.size.by_rules import lightest_by_rules
from icefem.commands.size.by_target import TargetSearch
from icefem.commands.size.choices import Choices
from icefem.structure.mass import mass_kg_per_m2

PLATES, FRAMES = [11, 13, 15], ["FB 120x10", "FB 130x11", "FB 150x12"]
LISTS = f'[size]\nplates_mm = {PLATES}\nframes = {FRAMES}\nkeep = ["stringers", "web_frames"]\n'


def test_the_lightest_that_takes_the_target_in_the_shell_model(small):
    path, found = small(LISTS), []
    for plate, frames in product(PLATES, FRAMES):
        case = icefem.read_case(path, {"grillage.plate_mm": plate, "grillage.frames.section": frames})
        run = icefem.run(case)
        assert not run.failed
        found.append((mass_kg_per_m2(case), run.capacity_kn))
    loads = sorted(load for _, load in found)
    target = (loads[4] + loads[5]) / 2
    lines = []
    result = icefem.size(path, target_kn=target, progress=lines.append)
    assert (result.mass_kg_per_m2, result.load_kn) == min(each for each in found if each[1] >= target)
    assert len(lines) == len(result.runs)


def test_a_target_that_the_rules_meet_takes_one_run_whatever_the_cycles(small):
    result = icefem.size(small("[load]\ncycles_kn = [5]\n" + LISTS), target_kn=50)
    assert len(result.runs) == 1
    assert result.load_kn > 50
    assert result.sized.load.cycles_kn == (5,)


def test_the_target_grows_with_a_wider_spacing_and_never_shrinks(small):
    path = small('[size]\ntarget_kn = 10\nframes = "FB"\nkeep = ["stringers", "web_frames"]\n')
    assert [icefem.size(path, spacings_mm=[each]).target_kn for each in (280, 700)] == [10, 20]


def test_a_target_out_of_reach_says_what_was_reached(small):
    with pytest.raises(icefem.InputError, match=r"small\.toml: size\.target_kn = 5000: the most .* heavier"):
        icefem.size(small(LISTS), target_kn=5000)


def weakest_link(design):
    """A synthetic load in kN, in which weak girders cap what the frames can take."""
    frames = 0.03 * design["frames"].web_area * design["frames"].web_height ** 0.4 * design["plate"] ** 0.3
    return (frames**-4 + (0.25 * design["stringers"].web_area) ** -4) ** -0.25


@pytest.fixture
def choices(small):
    case = icefem.read_case(small('[size]\nplates_mm = [11, 12, 14]\nstringers = "HP"\nkeep = "web_frames"'))
    return Choices(case, 350)


@pytest.mark.parametrize("target", [700, 1200])
def test_the_search_strengthens_the_girders_when_they_govern(choices, target):
    start = lightest_by_rules(choices)
    search = TargetSearch(choices, start, target, weakest_link)
    search.run()
    designs = (
        start.having("plate", plate).having("frames", frames).having("stringers", stringers)
        for plate, frames, stringers in product(*(choices.sizes[part] for part in choices.parts[:3]))
    )
    reaching = sorted((design for design in designs if weakest_link(design) >= target), key=choices.mass)
    assert search.settled
    assert choices.passes(search.best)
    assert weakest_link(search.best) >= target
    # The search is not exact, and leaves a choice that promises under 0.6 % untried.
    assert choices.mass(search.best) <= 1.006 * choices.mass(next(filter(choices.passes, reaching)))


def test_a_run_without_a_result_is_never_the_answer(choices):
    def analyse(design):
        return None if design["frames"].web_height == 140 else weakest_link(design)

    search = TargetSearch(choices, lightest_by_rules(choices), 600, analyse)
    search.run()
    assert None in search.loads.values()
    assert search.loads[search.best] >= 600


def test_frames_go_below_the_rules_only_when_waived_and_then_it_says_so(small):
    lists = (
        '[size]\nframes = ["FB 80x8", "FB 80x9", "FB 120x10"]\nkeep = ["plate", "stringers", "web_frames"]\n'
    )
    assert icefem.size(small(lists), target_kn=50).parts[1].sized == "FB 120x10"
    path = small(lists + "waive_frame_strength = true")
    result = icefem.size(path, target_kn=50)
    # The least web of 9 mm, FSICR 4.4.4.2, still holds.
    assert (result.parts[1].sized, result.failed) == ("FB 80x9", True)
    assert "may not meet its class" in result.warnings[0]
    with pytest.raises(icefem.InputError, match="needs a target_kn"):
        icefem.size(path)


def test_a_region_that_the_class_does_not_strengthen_is_refused(panel):
    ship = {"ice_class": "ID", "region": "midbody", "displacement_t": 6700, "engine_output_kw": 3100}
    with pytest.raises(icefem.InputError, match=r"nothing to size by: .*strengthens the bow alone"):
        icefem.size(panel({"ship": ship}))

"""Sizing by the rules. The reference is brute force over `check_rules`, which tests/rules verifies."""

import json
import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import icefem
from icefem.case.side.section import Section
from icefem.case.sizing import KINDS
from icefem.examples import example_path
from icefem.structure.mass import mass_kg_per_m2
from icefem.structure.standard_sizes import standard_sections
from validation.sizing import lighter_in_one_part, passes

MEMBERS = ("frames", "stringers", "web_frames")
FRAMES = [
    "T 200x13/110x16",
    "T 220x10/90x15",
    "T 240x10/90x14",
    "T 260x9/80x12",
    "T 280x11/110x14",
    "FB 280x20",
]
PRIMARY = [
    "T 450x8/100x8",
    "T 500x12/140x14",
    "T 600x13/250x18",
    "T 600x14/160x16",
    "T 900x18/250x24",
]


def case_of(example, **options):
    return icefem.read_case(example_path(example), {"size": options})


def kept(case, *parts):
    return icefem.read_case(case, {"size.keep": parts})


@settings(max_examples=8)
@given(
    st.sampled_from(["uikku-bow-ib", "arctic5-midbody"]),
    st.lists(st.integers(16, 24), min_size=2, max_size=3, unique=True),
    st.lists(st.sampled_from(FRAMES), min_size=2, max_size=3, unique=True),
    st.floats(8000, 24000),
)
def test_short_lists_give_the_lightest_of_all_combinations(example, plates, frames, displacement):
    case = case_of(
        example,
        plates_mm=plates,
        frames=frames,
        stringers=PRIMARY[:4],
        web_frames=PRIMARY[2:],
    )
    case = icefem.read_case(case, {"ship.displacement_t": displacement})
    keys = ["grillage.plate_mm", *(f"grillage.{name}.section" for name in MEMBERS)]
    choices = [
        dict(zip(keys, each, strict=True)) for each in product(plates, frames, PRIMARY[:4], PRIMARY[2:])
    ]
    masses = [mass_kg_per_m2(icefem.read_case(case, each)) for each in choices if passes(case, each)]
    if masses:
        assert icefem.size(case).mass_kg_per_m2 == pytest.approx(min(masses))
    else:
        with pytest.raises(icefem.InputError, match="nothing in the list passes"):
            icefem.size(case)


def test_a_thicker_plate_is_taken_where_it_saves_a_heavy_frame():
    case = icefem.read_case(example_path("uikku-bow-ia"), {"size.web_frames": "T 1000x18/250x25"})
    light = "T 260x9.5/60x11.5"

    def frames_pass(plate):
        changed = icefem.read_case(case, {"grillage.plate_mm": plate, "grillage.frames.section": light})
        return all(check.ok for check in icefem.check_rules(changed).checks if check.member == "frames")

    assert not frames_pass(20.5)
    assert frames_pass(26)
    options = {"size.plates_mm": [20.5, 26], "size.frames": [light, "T 500x20/200x20"]}
    grillage = icefem.size(kept(icefem.read_case(case, options), "stringers")).sized.grillage
    assert (grillage.plate_mm, str(grillage.frames.section)) == (26, light)


@pytest.mark.parametrize(
    ("example", "members"),
    [("uikku-stern-ib", MEMBERS), ("pc6-midbody", MEMBERS[:1]), ("arctic5-midbody", MEMBERS[:1])],
)
def test_the_result_passes_and_no_lighter_standard_size_does(example, members):
    case = icefem.read_case(example_path(example))
    if example.startswith("arctic"):
        case = kept(case, "stringers", "web_frames")
    sized = icefem.size(case).sized
    assert passes(sized, {})
    # The 300 nearest of each list; validation/sizing.py tries them all.
    lighter = [each for name in members for each in list(lighter_in_one_part(sized, (name,)))[-300:]]
    lighter.append({"grillage.plate_mm": sized.grillage.plate_mm - 0.5})
    assert len(lighter) > 300
    assert not any(passes(sized, changes) for changes in lighter)


def test_mass_by_hand():
    """A bay of 2.8 by 2 m has seven frames, a stringer and a web frame."""
    result = icefem.size(case_of("uikku-bow-ia", frames="HP", stringers="FB", web_frames="FB"))
    volume = 20 * 2800 * 2000 + 7 * 2000 * (260 * 9 + 70 * 11.5)
    volume += 2800 * (580 * 16 + 145 * 21) + 2000 * (700 * 15 + 60 * 15)
    assert result.given_mass_kg_per_m2 == pytest.approx(7850e-9 * volume / 5.6)
    assert sum(part.mass_kg_per_m2 for part in result.parts) == pytest.approx(result.mass_kg_per_m2)


def test_girders_without_a_strength_formula_are_never_made_lighter():
    case = case_of("pc6-midbody", frames="HP", stringers=["FB 100x20", "T"])
    result = icefem.size(case)
    assert result.sized.grillage.stringers == case.grillage.stringers
    assert re.match("Made no lighter .*: the stringers and web frames;", result.warnings[0])

    slender = Section.parse("T 500x9/130x16")
    grown = icefem.size(icefem.read_case(case, {"grillage.stringers.section": str(slender)}))
    assert not grown.failed
    assert grown.sized.grillage.stringers.section.web_area >= slender.web_area


def test_the_best_spacing_is_the_best_of_each_alone():
    case = case_of("size-ia-bow", frames="HP", stringers=PRIMARY, web_frames=PRIMARY)
    alone = {spacing: icefem.size(case, spacings_mm=[spacing]).mass_kg_per_m2 for spacing in (280, 400, 560)}
    together = icefem.size(case, spacings_mm=list(alone))
    assert {each.spacing_mm: each.mass_kg_per_m2 for each in together.spacings} == alone
    assert together.sized.grillage.frames.spacing_mm == min(alone, key=alone.get)


def test_a_spacing_outside_the_plate_formula_does_not_win():
    """FSICR 4.3.2 ends at h/s = 1.8, which 125 mm longitudinals under a 300 mm patch exceed."""
    case = case_of(
        "size-ia-bow",
        frames="HP",
        stringers=PRIMARY,
        web_frames=PRIMARY,
        spacings_mm=[125, 500],
    )
    changes = {"grillage.framing": "longitudinal", "grillage.frames.spacing_mm": 400, "ship.region": "stern"}
    result = icefem.size(icefem.read_case(case, changes))
    assert result.spacing_mm == 500
    assert "set aside" in result.spacings[0].note


def test_a_web_is_chosen_for_what_its_holes_leave():
    """FSICR 4.5.1 asks 61 cm2 of these stringers: 500x14 has 70, and 42 through a hole of 200 mm."""
    stringers = ["T 190x40/180x40", "T 500x14/140x14", "T 600x16/120x16"]
    case = case_of("size-ia-bow", frames="HP 240x12", stringers=stringers, web_frames=PRIMARY)
    holed = icefem.read_case(case, {"grillage.stringers.holes": {"diameter_mm": 200}})
    assert [icefem.size(each).parts[2].sized for each in (case, holed)] == stringers[1:]


def test_intermediate_frames_are_sized_too():
    case = case_of("size-ia-bow", frames="HP", stringers=PRIMARY, web_frames=PRIMARY, plates_mm=[19, 20])
    changes = {"grillage.intermediate_frames": {"section": "HP 300x12"}, "grillage.frames.spacing_mm": 700}
    result = icefem.size(icefem.read_case(case, changes))
    assert not result.failed
    assert result.parts[2].mass_kg_per_m2 < result.parts[2].given_mass_kg_per_m2
    assert sum(part.mass_kg_per_m2 for part in result.parts) == pytest.approx(result.mass_kg_per_m2)


@pytest.mark.parametrize(
    ("example", "changes", "message"),
    [
        ("uikku-bow-ia", {"ship": None}, r"\[ship\] is missing"),
        ("uikku-bow-ia", {"size.plates_mm": [10, 12]}, "size.plates_mm: .* 12 mm fails FSICR 4.3.2"),
        ("uikku-bow-ia", {"size.frames": ["FB 100x10"]}, "size.frames: .* FB 100x10 fails"),
        ("uikku-bow-ia", {"size.keep": "plate"}, "size.keep holds the plate at 20 mm, which fails"),
        ("uikku-bow-ia", {"size.frames": ["HP", "I 200"]}, r'size.frames\[2\] = "I 200"'),
        ("uikku-bow-ia", {"size.frames": []}, "size.frames"),
        ("uikku-bow-ia", {"size.spacings_mm": [360]}, "must divide the 2800 mm .* as 350 or 400"),
        ("uikku-bow-ia", {"size.target_kn": -1}, "size.target_kn = -1"),
        ("uikku-bow-ia", {"size.target_kn": 900, "load.slide_mm": [500, 0]}, "one standing patch"),
        ("pc6-bow", {"steel.grade": "AH36", "ship.ice_class": "PC5"}, "on steel grade: AH36 against [DE]H"),
    ],
)
def test_refusals_name_the_file_and_key(example, changes, message):
    with pytest.raises(icefem.InputError, match=rf"{example}\.toml: .*{message}"):
        icefem.size(icefem.read_case(example_path(example), changes))


@pytest.mark.parametrize("kind", KINDS)
def test_standard_sections_survive_being_written(kind):
    assert all(Section.parse(str(section)) == section for section in standard_sections(kind)[::7])


def test_the_command_keeps_comments_and_its_file_passes(cli, tmp_path):
    text = example_path("size-ia-bow").read_text().replace("plate_mm = 20", "plate_mm = 20  # Åke's guess")
    text += 'stringers = ["T 500x14/100x14", "T 600x16/120x16"]\nweb_frames = "T 900x16/200x20"\n'
    (tmp_path / "bow.toml").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    done = cli("size", "bow.toml", "--json", "--spacings-mm", 400)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    written = (tmp_path / result["case"]).read_text(encoding="utf-8")
    comments = [line[line.index("#") :] for line in text.splitlines() if "#" in line]
    assert all(comment in written for comment in comments)
    assert "spacings_mm = [400]" in written
    assert mass_kg_per_m2(icefem.read_case(tmp_path / result["case"])) == result["mass_kg_per_m2"]
    assert cli("rules", result["case"], "--strict").returncode == 0


def test_any_layout_is_written_back_and_nothing_is_overwritten(tmp_path):
    path = tmp_path / "dotted.toml"
    path.write_text(
        'size.frames = "hp"\nsize.stringers = "fb"\nsize.web_frames = "fb"\nsteel.yield_mpa = 285\n'
        'ship = { ice_class = "IB", region = "stern", displacement_t = 22654, engine_output_kw = 5300 }\n'
        '[grillage.frames]\nsection = "FB 90x9"\nspacing_mm = 350\n'
        '[load]\nshape = "table"\nfile = "data/ice.csv"\n'
        '[grillage]\nplate_mm = 9\nstringers.section = "FB 300x20"\nstringers.spacing_mm = 1220\n'
        'web_frames = { section = "FB 300x20", spacing_mm = 2100 }'
    )
    first = icefem.size(path, out=tmp_path / "out", spacings_mm=[300])
    read = icefem.read_case(first.case)
    assert (read.grillage, read.size) == (first.sized.grillage, first.sized.size)
    assert read.load.file == "../data/ice.csv"
    assert icefem.size(path, out=tmp_path / "out", spacings_mm=[300]).case == first.case

    first.case.write_text("# my notes")
    assert icefem.size(path, out=tmp_path / "out").case.name == "dotted-sized-2.toml"
    assert first.case.read_text() == "# my notes"


def test_a_case_from_python_is_written_too(tmp_path):
    result = icefem.size(case_of("pc6-bow", frames="HP"), out=tmp_path)
    assert icefem.read_case(result.case).model_dump() == result.sized.model_dump()

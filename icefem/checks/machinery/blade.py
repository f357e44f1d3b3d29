"""A propeller blade's static strength and fatigue, from its root sections or the user's stresses."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from icefem.case.machinery.blade import BladeSection, FatigueFactors
from icefem.checks.machinery.loads import PropellerLoads, blade_strengths, root_sections
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Figure, Lacking, need
from icefem.rules.machinery import blade

_ESTIMATE = "an estimate by the root formula; the rule asks for principal stresses from a model of the blade"


@dataclass(frozen=True, kw_only=True)
class BladeStrength:
    """Each at the place where its safety factor is lowest. Fatigue is estimated if by the root formula."""

    blade_stress_mpa: float | None = None
    static_safety: float | None = None
    fatigue_exemption_mpa: float | None = None
    fatigue_amplitude_mpa: float | None = None
    fatigue_strength_mpa: float | None = None
    fatigue_stress_mpa: float | None = None
    fatigue_safety: float | None = None
    fatigue_estimated: bool = False


class _Place(NamedTuple):
    """`key` is its table below `[machinery]`, and `stress` the von Mises stress or the amplitude there."""

    name: str
    key: str
    stress: float
    thickness_mm: float | None = None
    mean_mpa: float | None = None
    note: str = ""


class _Fatigue(NamedTuple):
    safety: float
    amplitude: float
    strength: float
    stress: float
    is_estimate: bool


def check_blade(plant: Plant, loads: PropellerLoads) -> BladeStrength:
    stress, safety = _check_static(plant, loads)
    exemption = None
    with suppress(Lacking):
        if plant.machinery.blade.sn_slope is None:
            reference = blade.reference_strength_mpa(*blade_strengths(plant))
            exemption = blade.exemption_mpa(reference, loads.cycles.need(), plant.machinery.ducted)
    worst = _check_fatigue(plant, loads, exemption if (safety or 0) >= blade.STATIC_SAFETY else None)
    if exemption and (doubt := _out_of_range(loads.cycles.need())):
        plant.warn(f"The blade's fatigue figures are extrapolated: {doubt}.")
    return BladeStrength(
        blade_stress_mpa=stress,
        static_safety=safety,
        fatigue_exemption_mpa=exemption,
        fatigue_amplitude_mpa=worst.amplitude if worst else None,
        fatigue_strength_mpa=worst.strength if worst else None,
        fatigue_stress_mpa=worst.stress if worst else None,
        fatigue_safety=worst.safety if worst else None,
        fatigue_estimated=worst.is_estimate if worst else False,
    )


def _root_places(plant: Plant, force_kn: float, note: str = "") -> list[_Place]:
    ratio = plant.machinery.blade.stress_ratio

    def place(section: BladeSection) -> _Place:
        sizes = section.radius_m, section.chord_m, section.thickness_mm / 1000
        stress = blade.root_stress_mpa(force_kn, plant.diameter_m, *sizes, ratio or blade.STRESS_RATIO)
        own = note or (f"with machinery.blade.stress_ratio = {ratio:g}" if ratio else "")
        return _Place(f"blade at {section.radius_m:g} m", "blade", stress, section.thickness_mm, note=own)

    return [place(section) for section in root_sections(plant)]


def _model_places(plant: Plant, force_kn: float) -> list[_Place]:
    """The user's von Mises stresses. At the root, the Baltic texts accept the formula's if it is lower."""
    places, formula = [], None
    with suppress(Lacking):
        formula = max(place.stress for place in _root_places(plant, force_kn))
    for each in plant.machinery.blade.stresses:
        if each.von_mises_mpa is None:
            continue
        place = _Place(f"blade, {each.name}", "blade", each.von_mises_mpa)
        at_root = each.radius_m is not None and each.radius_m < blade.ROOT_AREA * plant.diameter_m / 2
        if at_root and formula and formula < place.stress and not plant.is_polar:
            note = f"the root formula's stress is accepted in place of the model's {place.stress:g} MPa"
            place = place._replace(stress=formula, note=note)
        places.append(place)
    return places


def _check_static(plant: Plant, loads: PropellerLoads) -> tuple[float | None, float | None]:
    """The highest stress, and its safety factor."""
    half_radius = blade.ROOT_AREA * plant.diameter_m / 2
    radii = [each.radius_m for each in plant.machinery.blade.stresses if each.von_mises_mpa]
    places, safety = _model_places(plant, loads.greater), None
    if all(radius is not None and radius >= half_radius for radius in radii):
        try:
            places += _root_places(plant, loads.greater)
        except Lacking as reason:
            plant.part("blade", "blade stress", "blade root").unchecked("stress", str(reason))
    highest = max((place.stress for place in places), default=None)
    for place in places:
        with plant.part("blade", "blade stress", place.name).check("stress", "MPa") as entry:
            reference = blade.reference_strength_mpa(*blade_strengths(plant))
            entry.mark(place.note)
            entry.at_most(reference / blade.STATIC_SAFETY, place.stress)
            safety = min(safety or float("inf"), reference / place.stress)
    if all(radius is not None and radius < half_radius for radius in radii):
        plant.part("blade", "blade stress", "outer blade").unchecked(
            "stress", "give machinery.blade.stresses, from a model of the blade under the load cases"
        )
    return highest, safety


def _fatigue_places(plant: Plant, loads: PropellerLoads) -> list[_Place]:
    places = [
        _Place(
            f"blade, {each.name}",
            f"blade.stresses[{number}]",
            blade.stress_amplitude_mpa(each.forward_mpa, each.backward_mpa),
            each.thickness_mm,
            each.mean_mpa,
        )
        for number, each in enumerate(plant.machinery.blade.stresses, 1)
        if each.forward_mpa is not None and each.backward_mpa is not None
    ]
    with suppress(Lacking):
        return places or _root_places(
            plant, blade.stress_amplitude_mpa(loads.forward, loads.backward), _ESTIMATE
        )
    return []


def _check_fatigue(plant: Plant, loads: PropellerLoads, exemption: float | None) -> _Fatigue | None:
    """`exemption` is None where it cannot be claimed. The figures are given for an exempt blade too."""
    places, found = _fatigue_places(plant, loads), []
    is_exempt = _check_exemption(plant, loads, exemption, places)
    for place in places:
        with suppress(Lacking):
            found.append(_fatigue(plant, place, loads.cycles.need()))
        if not is_exempt:
            _check_place(plant, loads.cycles, place)
    if not is_exempt and (not places or places[0].note == _ESTIMATE):
        plant.part("blade", "blade fatigue").unchecked(
            "fatigue_stress", "give machinery.blade.stresses, with forward_mpa and backward_mpa"
        )
    worst = min(found, default=None)
    if is_exempt and worst and worst.safety < blade.FATIGUE_SAFETY:
        plant.warn(
            f"The rule exempts the blade from a fatigue calculation, but one gives a safety factor of "
            f"{worst.safety:.2f}, under {blade.FATIGUE_SAFETY:g}."
        )
    return worst


def _check_exemption(
    plant: Plant, loads: PropellerLoads, exemption: float | None, places: list[_Place]
) -> bool:
    """The criterion was derived for the default reduction factors, so others rule it out."""
    given = plant.machinery.blade
    has_own_factors = given.fatigue_factors or any(place.mean_mpa is not None for place in places)
    if exemption is None or has_own_factors or not (given.fatigue_mpa or given.grade):
        return False
    material = _material_strength(plant)
    if material.need() < exemption:
        return False
    with plant.part("blade", "blade fatigue").check("fatigue_exemption", "MPa") as entry:
        entry.mark(doubt=_out_of_range(entry.using(loads.cycles)))
        entry.at_least(exemption, entry.using(material))
    return True


def _check_place(plant: Plant, cycles: Figure, place: _Place) -> None:
    part, doubt = plant.part("blade", "blade fatigue", place.name), ""
    with part.check("fatigue_stress", "MPa") as entry:
        found = _fatigue(plant, place, entry.using(cycles))
        entry.using(_material_strength(plant))
        doubt = "" if plant.machinery.blade.sn_slope else _out_of_range(cycles.need())
        entry.mark(place.note, doubt)
        entry.at_most(found.strength / blade.FATIGUE_SAFETY, found.stress)
    if doubt:
        with part.check("fatigue_stress_by_miner", "MPa") as entry:
            stress = blade.miner_factor(entry.using(cycles), plant.machinery.ducted) * place.stress
            entry.mark(place.note)
            entry.at_most(found.strength / blade.FATIGUE_SAFETY, stress)


def _out_of_range(cycles: float) -> str:
    """The doubt on the two-slope fit, where there is one."""
    low, high = blade.FITTED_CYCLES
    outside = f"{cycles:.3g} load cycles are outside the range of the two-slope fit, 5e6 to 1e8"
    return "" if low <= cycles <= high else outside


def _material_strength(plant: Plant) -> Figure:
    """Sigma_exp."""
    given = plant.machinery.blade
    if given.fatigue_mpa or not given.grade:
        return Figure(need(given.fatigue_mpa, "blade.fatigue_mpa"))
    return Figure(blade.FATIGUE_MPA[given.grade], f"the fatigue strength of {given.grade} is KR Table 2.21's")


def _fatigue(plant: Plant, place: _Place, cycles: float) -> _Fatigue:
    slope, ducted = plant.machinery.blade.sn_slope, plant.machinery.ducted
    strength = _material_strength(plant).need() * _reduction(plant, place)
    if slope:
        rho = blade.one_slope_factor(slope, cycles, ducted)
    else:
        rho = blade.two_slope_factor(place.stress, strength, cycles, ducted)
    stress = rho * place.stress
    return _Fatigue(strength / stress, place.stress, strength, stress, place.note == _ESTIMATE)


def _reduction(plant: Plant, place: _Place) -> float:
    """The product of the factors gamma."""
    given = plant.machinery.blade
    own = given.fatigue_factors or FatigueFactors()
    size, mean = own.scatter_and_size, own.mean_stress
    if size is None and plant.is_polar:
        thickness = need(place.thickness_mm, f"{place.key}.thickness_mm") / 1000
        size = blade.polar_scatter_and_size(need(given.metal, "blade.alloy"), thickness)
    if mean is None and place.mean_mpa is not None:
        mean = blade.mean_stress_factor(place.mean_mpa, need(given.tensile_mpa, "blade.tensile_mpa"))
    variable = own.variable_amplitude or blade.VARIABLE_AMPLITUDE
    return (size or blade.SCATTER_AND_SIZE) * variable * (mean or blade.MEAN_STRESS)

"""`*AMPLITUDE`: how a load varies with time."""

from dataclasses import dataclass

import numpy as np

from icefem.formats.abaqus.cards import Card
from icefem.formats.imported_mesh import suggestion


@dataclass(frozen=True, eq=False)
class Amplitude:
    """Constant before its first point and after its last."""

    times: np.ndarray
    values: np.ndarray
    in_total_time: bool
    is_smooth: bool

    def at(self, time: float) -> float:
        place = np.interp(time, self.times, np.arange(len(self.times)))
        if self.is_smooth:
            part = place % 1
            place += part**3 * (10 - 15 * part + 6 * part**2) - part
        return float(np.interp(place, np.arange(len(self.times)), self.values))


def _delay(load: Card) -> float:
    return load.line.real(load.parameters.get("TIMEDELAY", ""), "TIME DELAY", 0.0)


def amplitude_key(load: Card) -> str:
    """The same for all cards that vary alike with time; empty for one without an amplitude."""
    return f"{load.required('AMPLITUDE')}, {_delay(load)}" if "AMPLITUDE" in load.parameters else ""


def amplitude_of(load: Card, defined: dict[str, Card]) -> Amplitude:
    if (name := load.required("AMPLITUDE")) not in defined:
        raise load.line.refused(f"there is no *AMPLITUDE named {name}; {suggestion(name, defined)}")
    card = defined[name]
    card.check()
    numbers = [line.real(field, "a time or an amplitude", 0.0) for line, row in card.rows() for field in row]
    times, values = np.array(numbers[::2]), np.array(numbers[1::2])
    if not numbers or len(times) != len(values) or (np.diff(times) < 0).any():
        raise card.line.refused("must be followed by pairs of a time and an amplitude, in the order of time")
    # A jump becomes a steep ramp, so that the loads reach both its ends.
    times[1:] += 1e-6 * np.ptp(times) * np.cumsum(np.diff(times) == 0)

    def given(parameter: str, default: float) -> float:
        return card.line.real(card.parameters.get(parameter, ""), parameter, default)

    if not given("SCALEX", 1) > 0:
        raise card.line.refused("SCALEX must be above zero")
    return Amplitude(
        times * given("SCALEX", 1) + given("SHIFTX", 0) + _delay(load),
        values * given("SCALEY", 1) + given("SHIFTY", 0),
        card.parameters.get("TIME", "").startswith("TOTAL"),
        card.parameters.get("DEFINITION", "").startswith("SMOOTH"),
    )

"""Miner's sum over a load spectrum, and the root finding that the implicit formulas share."""

from collections.abc import Callable, Iterable


def damage(blocks: Iterable[tuple[float, float]], endurance: Callable[[float], float]) -> float:
    """D, of blocks of a load and its cycles. `endurance` gives cycles to failure. KR 2024 Ch 2 306.2(2)."""
    return sum(cycles / endurance(load) for load, cycles in blocks)


def crossing(falling: Callable[[float], float], low: float) -> float:
    """Where a function that falls above `low` comes down to 1.

    By bisection, as importing scipy.optimize would double the time of a ship without a shaft line.
    """
    high = 2 * low + 1
    while falling(high) > 1:
        high *= 2
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > 1 else (low, middle)
    return high

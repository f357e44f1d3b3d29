"""Short runs of numbers that kernels compute with as one, in the processor's vector registers.

The compiler vectorises long loops by itself, but not the runs of four to eight that a shell is made of.
Lanes take + - * / with their like and with numbers, and an index gives one of them. Nothing here checks
bounds, and a negative index does not count from the end.

These are declarations. Their machine instructions are in `lane_code.py`, which only compiling imports.
"""

from typing import Any

import numpy as np

Lanes = Any
# Missing last indices are zero.
Index = Any


def read4(array: np.ndarray, index: Index) -> Lanes:
    """Four numbers that follow each other in memory."""


def read6(array: np.ndarray, index: Index) -> Lanes:
    """Six numbers that follow each other in memory."""


def peek6(array: np.ndarray, index: Index) -> Lanes:
    """As `read6` in one load, which also reads the two numbers behind. They must exist, and are ignored."""


def read8(array: np.ndarray, index: Index) -> Lanes:
    """Eight numbers that follow each other in memory."""


def read20(array: np.ndarray, index: Index) -> Lanes:
    """Twenty numbers that follow each other in memory."""


def write(array: np.ndarray, index: Index, lanes: Lanes) -> None:
    """To the memory from array[index] on."""


def lanes_of(numbers: tuple[float, ...]) -> Lanes:
    """From a tuple of floats."""


def total(lanes: Lanes) -> Any:
    """Their sum."""


def root(lanes: Lanes) -> Lanes:
    """The square root of each."""


def is_positive(lanes: Lanes) -> Lanes:
    """1 or 0 for each."""


def fetch_row(array: np.ndarray, row: int) -> None:
    """Ask for the memory of all of array[row] before it is needed."""


def fetch_ahead(array: np.ndarray, index: Index) -> None:
    """Ask for the memory at array[index] before it is needed. The index may lie outside the array."""

"""A clause's formula as text that can be worked out, so that a report shows the sum that was done.

A formula is a few steps, as "f = 1 - 0.2 * h / s; Z = f * p * l^2", and the last gives its value. Its terms
are the symbols that no step defines. Angles are in degrees. Text without "=" names a table of the rule.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

from icefem.rules.common import atan, cos, sin, tan

Terms = Mapping[str, float]

SYMBOL = re.compile(r"\b[A-Za-z]\w*\b(?!\()")
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "abs": abs,
    "floor": math.floor,
    "sin": sin,
    "cos": cos,
    "tan": tan,
    "atan": atan,
}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


class Step(NamedTuple):
    """`known` has the value of each symbol in the `expression`."""

    symbol: str
    expression: str
    known: Terms
    value: float


@cache
def _definitions(formula: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(step.split(" = ")) for step in formula.split("; ") if " = " in step)


@cache
def inputs(formula: str) -> tuple[str, ...]:
    """The symbols that the formula needs, in the order in which it uses them."""
    defined, needed = set[str](), []
    for symbol, expression in _definitions(formula):
        needed += [name for name in SYMBOL.findall(expression) if name not in defined]
        defined.add(symbol)
    return tuple(dict.fromkeys(needed))


def used(formula: str, terms: Terms) -> dict[str, float]:
    """Those of `terms` that the formula needs. A table is entered with all of them."""
    return {name: terms[name] for name in inputs(formula)} if _definitions(formula) else dict(terms)


def steps(formula: str, terms: Terms) -> list[Step]:
    known, found = dict(terms), []
    for symbol, expression in _definitions(formula):
        own = {name: known[name] for name in SYMBOL.findall(expression)}
        known[symbol] = _value(_parsed(expression), own)
        found.append(Step(symbol, expression, own, known[symbol]))
    return found


def evaluate(formula: str, terms: Terms) -> float:
    return steps(formula, terms)[-1].value


@cache
def _parsed(expression: str) -> ast.expr:
    return ast.parse(expression.replace("^", "**"), mode="eval").body


def _value(node: Any, known: Terms) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name):
            return known[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand, known)
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_value(left, known), _value(right, known))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _FUNCTIONS[name](*(_value(each, known) for each in arguments))
    raise ValueError(f"{ast.unparse(node)} is no part of a formula")

"""A profile's formulas: arithmetic and conditions on the ratings, evaluated by simpleeval.

>>> Formula("1000 if S > 8 else S * O * D")({"S": 9, "O": 1, "D": 1})
1000
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

from simpleeval import InvalidExpression, SimpleEval

from fmea_graph.analysis.ranks import steady
from fmea_graph.model.errors import InputError

_LONGEST = 500
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "min": min,
    "max": max,
    "abs": abs,
    "round": round,
    "sqrt": math.sqrt,
    "log": math.log,
    "log10": math.log10,
    "exp": math.exp,
}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,  # In floating point, a tower of powers overflows at once.
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Not: operator.not_,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_SYNTAX = (ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.And, ast.Or, ast.Load)


class Formula:
    """Checked when it is made. Its value is None while one of the figures in it is unknown."""

    def __init__(self, text: str, variables: tuple[str, ...] = ("S", "O", "D")) -> None:
        self.text = text
        self._variables = variables
        self._tree = self._parse()
        for node in ast.walk(self._tree):
            self._require_allowed(node)
        names = {node.id for node in ast.walk(self._tree) if isinstance(node, ast.Name)}
        self.needs = tuple(name for name in variables if name in names)

    def __call__(self, figures: Mapping[str, float | None]) -> float | None:
        names = {name: figures[name] for name in self.needs}
        if None in names.values():
            return None
        evaluator = SimpleEval(operators=_OPERATORS, functions=_FUNCTIONS, names=names)
        try:
            value = float(evaluator.eval(self.text, previously_parsed=self._tree))
            if not math.isfinite(value):
                raise OverflowError("the result is too large")
        except (ArithmeticError, ValueError, TypeError, InvalidExpression) as error:
            place = ", ".join(f"{name} = {figure}" for name, figure in names.items())
            raise self._refusal(f"has no value at {place or 'all'} ({error})") from error
        # Without the rounding, 0.1 * 3 and 0.3 would not tie, nor fall in the same band.
        value = steady(value)
        return int(value) if value.is_integer() and abs(value) < 2**53 else value

    def _parse(self) -> ast.expr:
        if len(self.text) > _LONGEST:
            raise InputError(f"A formula may have at most {_LONGEST} characters.")
        try:
            # In a spreadsheet ^ is a power, and its users write it so.
            return ast.parse(" ".join(self.text.split()).replace("^", "**"), mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            example = "'S * O' or '1000 if S > 8 else S * O * D'"
            raise self._refusal(f"cannot be read. Write it like {example}") from error

    def _require_allowed(self, node: ast.AST) -> None:
        if isinstance(node, ast.Name):
            if node.id not in self._variables and node.id not in _FUNCTIONS:
                known = ", ".join([*self._variables, *_FUNCTIONS])
                raise self._refusal(f"names '{node.id}'. It may name {known}")
            return
        if isinstance(node, ast.Constant):
            allowed = type(node.value) in (int, float)
        elif isinstance(node, ast.Call):
            allowed = isinstance(node.func, ast.Name) and node.func.id in _FUNCTIONS
        else:
            allowed = isinstance(node, _SYNTAX) or type(node) in _OPERATORS
        if not allowed:
            raise self._refusal("may hold only numbers, arithmetic, comparisons and 'if ... else'")

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"The formula '{self.text}' {reason}.")

"""log Π f = Σ log f, as likelihoods and rates are worked with: each factor is positive."""

import re
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.latex import Doubt, Place, Reading
from stepcheck.latex.translation.extrema import POSITIVE_FACTORS, split_logarithm


def with_split_logarithms(
    reading: Reading, conditions: list[sp.Basic], has_definitions: bool, place: Place
) -> Reading:
    """Only where the author has split them, so that fewer different logarithms are left.

    Of plain variables the search can find the condition. Of unknown functions it cannot.
    """
    sides = sp.Tuple(reading.left, reading.right)
    logarithms = sp.Tuple(*sides.atoms(sp.log))
    numbers = (x for x in logarithms.free_symbols if x.is_commutative)
    is_real = not logarithms.has(sp.I) and all(x.is_real for x in numbers)
    if not (logarithms and is_real and (has_definitions or logarithms.has(AppliedUndef, sp.Product))):
        return reading
    if any(isinstance(c, sp.Lt | sp.Le) and c.rhs.is_nonpositive for c in conditions):
        return reading
    ways = (split_logarithm, lambda argument: split_logarithm(_as_one_fraction(argument)))
    splits = (sides.replace(sp.log, way) for way in ways)
    if (split := next((s for s in splits if len(_arguments(s)) < len(_arguments(sides))), None)) is None:
        return reading
    doubts = (
        *reading.doubts,
        Doubt("special", POSITIVE_FACTORS, POSITIVE_FACTORS, place, 0, POSITIVE_FACTORS),
    )
    return replace(reading, left=split[0], right=split[1], doubts=doubts)


def _as_one_fraction(argument: sp.Expr) -> sp.Expr:
    """1 + S/I is (I + S)/I."""
    below = {
        p.base
        for term in sp.Add.make_args(argument)
        for p in sp.Mul.make_args(term)
        if p.is_Pow and p.exp == -1
    }
    if not argument.is_Add or len(below) != 1:
        return argument
    (divisor,) = below
    return sp.Add(*(term * divisor for term in argument.args)) / divisor


def _arguments(sides: sp.Tuple) -> set[str]:
    """Whatever their indices are called."""
    indices = "|".join(re.escape(str(x)) for x in sp.ordered(sides.atoms(sp.Symbol) - sides.free_symbols))
    found = (call.args[0] for call in sides.atoms(sp.log) if not call.is_number)
    return {re.sub(rf"\b(?:{indices})\b", "", str(argument)) for argument in found}

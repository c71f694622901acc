"""Asks Z3 for a point at which a goal fails. If there is none, the goal is proved."""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
import z3

from stepcheck.functions import record_of
from stepcheck.functions.shapes import U
from stepcheck.proofs.inequalities.checking import Way, check
from stepcheck.proofs.inequalities.goal import Goal, Outcome
from stepcheck.proofs.inequalities.translation import Translation, Untranslatable

#: Z3's own count of its steps, which unlike a clock is the same on every run.
_WORK = 600_000
_METHOD = "real algebra"
_DIGITS = 40


def decide(goal: Goal) -> Outcome:
    told = Translation()
    for condition in goal.conditions:
        told.assume(condition)
    divisors = list(_divisors(sp.Tuple(goal.lhs, goal.rhs)))
    try:
        lhs, rhs = told.number(goal.lhs), told.number(goal.rhs)
        fails = [told.number(divisor).is_nonzero() for divisor in divisors]
    except Untranslatable:
        return Outcome()
    if goal.relation == "==":
        fails.append(~lhs.equals(rhs))
    else:
        fails += [lhs.imag == 0, rhs.imag == 0, lhs.re >= rhs.re if goal.relation == "<" else lhs.re > rhs.re]
    # A model may lie where a branch or a condition divides by zero.
    powers = sp.Tuple(goal.lhs, goal.rhs, *goal.conditions).atoms(sp.Pow)
    told.is_exact &= all(p.base in divisors or p.base.is_nonzero for p in powers if p.exp.is_negative)
    return _refuted(told, fails, goal.symbols)


def is_real_throughout(expr: sp.Expr, conditions: Sequence[sp.Basic]) -> bool:
    """Is it certain to be defined and real wherever the conditions hold?"""
    needs = [_need(node) for node in sp.preorder_traversal(expr)]
    if all(need is sp.true for need in needs):
        return True
    told = Translation()
    for condition in conditions:
        told.assume(condition)
    try:
        return _refuted(told, [~told.truth(sp.And(*needs))], []).is_proved
    except Untranslatable:
        return False


def _need(node: sp.Basic) -> sp.Basic:
    """What makes one operation on real numbers give a real number."""
    if node.is_Atom:
        return sp.true if node.is_real else sp.false
    if node.is_Pow:
        base, power = node.args
        return (
            sp.Or(sp.Ne(base, 0), power >= 0) if power.is_integer else (base > 0) | (base >= 0) & (power > 0)
        )
    if (record := record_of(node)) and record.known and len(node.args) == 1:
        return record.known.where.xreplace({U: node.args[0]})
    return sp.true if isinstance(node, sp.Add | sp.Mul | sp.Abs | sp.Max | sp.Min) else sp.false


def _divisors(expr: sp.Basic) -> Iterator[sp.Expr]:
    """What cannot be 0 where `expr` has a value. A branch or a bound variable may get round a division."""
    if (record := record_of(expr)) and record.quotient:
        yield from _divisors(record.quotient(*expr.args))
        return
    if (expr.is_Pow and expr.exp.is_negative) or isinstance(expr, sp.log):
        yield expr.args[0]
    if isinstance(expr, sp.Tuple | sp.Add | sp.Mul | sp.Pow | sp.Abs | sp.Max | sp.Min) or (
        record and record.known
    ):
        for argument in expr.args:
            yield from _divisors(argument)


def _refuted(told: Translation, fails: list[Any], symbols: Sequence[sp.Symbol]) -> Outcome:
    """Tells Z3 more at each attempt, since it is quickest with the fewest facts."""
    # Functions and constants make each step dearer.
    work = _WORK if told.is_exact else _WORK // 8
    attempts: list[tuple[list[Any], Way]] = [([], "ordered")]
    attempts += [(told.bounds, "ordered")] * bool(told.bounds)
    attempts += [(told.bounds + told.wholes, "with integers")] * bool(told.wholes)
    names = sorted(head.__name__ for head in told.functions)
    found = Outcome()
    for more, way in attempts:
        formulas, has_integers = [*told.facts, *fails, *more], way == "with integers"
        answer, model = check(formulas, min(work, _WORK // 10) if has_integers else work, way)
        if answer == z3.unknown and not has_integers and told.is_exact:
            answer, model = check(formulas, work // 2, "reordered")
        if answer == z3.unsat:
            known = [f"the standard bounds of {', '.join(names)}"] if names else []
            return Outcome((_METHOD,), ("Z3", *known))
        if answer == z3.sat:
            lead = {symbol: _value(model, told, symbol) for symbol in symbols}
            is_false = told.is_exact and (has_integers or not told.wholes)
            found = Outcome(leads=(lead, *found.leads), is_false=is_false)
    return found


def _value(model: Any, told: Translation, symbol: sp.Symbol) -> sp.Expr:
    parts = told.number(symbol)
    real, imaginary = (_exact(model.eval(part, model_completion=True)) for part in (parts.re, parts.imag))
    return sp.floor(real) if symbol.is_integer else real + sp.I * imaginary


def _exact(value: Any) -> sp.Expr:
    rational = value.approx(_DIGITS) if z3.is_algebraic_value(value) else value
    return sp.Rational(rational.numerator_as_long(), rational.denominator_as_long())

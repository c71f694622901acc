"""Turns an inequality in several variables into an easier one that implies it."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations

import sympy as sp

from stepcheck.proofs.inequalities.goal import Goal, Outcome, conditions_of
from stepcheck.proofs.inequalities.solver import is_real_throughout

Prover = Callable[[Goal], Outcome]

_MOST_TRIES = 6


def by_substitution(goal: Goal, prove: Prover) -> Outcome:
    """Where, but for a positive factor, the gap depends on one combination such as kx or a/b."""
    gap = goal.rhs - goal.lhs
    for combination, x in list(_combinations(gap))[:_MOST_TRIES]:
        start, slope = combination.xreplace({x: sp.S.Zero}), combination.diff(x)
        if (
            slope.has(x)
            or not (slope.is_nonzero and start.is_real)
            or sp.expand(combination - start - slope * x)
        ):
            continue
        signs = {"positive": combination.is_positive, "nonnegative": combination.is_nonnegative}
        t = sp.Dummy("t", real=True, **{sign: True for sign, holds in signs.items() if holds})
        moved = {combination: t, x: (t - start) / slope}
        factor, rest = sp.factor_terms(sp.expand_log(gap.xreplace(moved))).as_independent(t, as_Add=False)
        if rest.free_symbols == {t} and factor.is_positive:
            conditions = tuple(_cleared(c, moved, t) for c in goal.conditions if c.is_Relational)
            if (found := prove(Goal(sp.S.Zero, goal.relation, rest, conditions))).is_proved:
                return found._replace(methods=("change of variable", *found.methods))
            break
    return Outcome()


def _combinations(gap: sp.Expr) -> Iterator[tuple[sp.Expr, sp.Symbol]]:
    symbols = list(sp.ordered(gap.free_symbols))
    arguments = sp.ordered(
        {a for call in gap.atoms(sp.Function) for a in call.args if len(a.free_symbols) > 1}
    )
    ratios = (a / b for a, b in combinations(symbols, 2) if a.is_positive and b.is_positive)
    for combination in (*arguments, *ratios) if len(symbols) > 1 else ():
        yield from ((combination, x) for x in symbols if combination.has(x) and x.is_real)


def _cleared(condition: sp.Basic, moved: dict[sp.Expr, sp.Expr], t: sp.Symbol) -> sp.Basic:
    difference = sp.factor_terms((condition.lhs - condition.rhs).xreplace(moved))
    factor, rest = difference.as_independent(t, as_Add=False)
    return condition.func(rest if factor.is_positive else difference, 0, evaluate=False)


def by_periods(goal: Goal, prove: Prover) -> Outcome:
    """Takes whole periods out of each floor. Z3 can try all the values that are left to it."""
    steps = sp.Tuple(goal.lhs, goal.rhs).atoms(sp.floor, sp.ceiling)
    moved, ranges = {}, []
    for x in goal.symbols:
        slopes = [step.args[0].coeff(x) for step in steps if step.has(x)]
        if slopes and x.is_real and all(slope.is_Rational for slope in slopes):
            period = math.lcm(*(slope.q for slope in slopes))
            rest = sp.Dummy(integer=True) if x.is_integer else sp.Dummy(real=True)
            moved[x] = period * sp.Dummy(integer=True) + rest
            ranges += [rest >= 0, rest < period, *conditions_of(x)]
    if not moved:
        return Outcome()
    lhs, rhs = (side.xreplace(moved).replace(_is_step, _split) for side in (goal.lhs, goal.rhs))
    conditions = tuple(c.xreplace(moved) for c in (*goal.conditions, *ranges) if c.is_Relational)
    found = prove(Goal(lhs, goal.relation, rhs, conditions))
    return found._replace(methods=("whole periods", *found.methods)) if found.is_proved else Outcome()


def _is_step(expr: sp.Basic) -> bool:
    return isinstance(expr, sp.floor | sp.ceiling)


def _split(step: sp.Expr) -> sp.Expr:
    return step.func(sp.expand_mul(step.args[0]))


def by_monotonicity(goal: Goal, prove: Prover) -> Outcome:
    """Where the sides meet at one value of a variable and part from there, whatever the others are."""
    gap = goal.rhs - goal.lhs
    symbols = list(sp.ordered(gap.free_symbols))
    if goal.relation != "<=" or len(symbols) < 2 or gap.has(sp.Abs, sp.Max, sp.Min):
        return Outcome()
    meetings = (
        (x, start)
        for x in symbols
        for start in (sp.S.Zero, sp.S.One, *symbols)
        if start != x and x.is_real and not x.is_rational and gap.xreplace({x: start}) == 0
    )
    tries = (
        _from(gap, x, start, goal, prove) for (x, start), _ in zip(meetings, range(_MOST_TRIES), strict=False)
    )
    return next((found for found in tries if found.is_proved), Outcome())


def _from(gap: sp.Expr, x: sp.Symbol, start: sp.Expr, goal: Goal, prove: Prover) -> Outcome:
    # Only linear conditions on x are kept, so that they hold all the way from the start.
    y = sp.Dummy(x.name, real=True)
    others = tuple(c for c in goal.conditions if not c.has(x))
    own = [c for c in (*goal.conditions, *conditions_of(x)) if isinstance(c, sp.Lt | sp.Le | sp.Gt | sp.Ge)]
    linear = [
        c for c in own if c.has(x) and (c.gts - c.lts).is_polynomial(x) and not (c.gts - c.lts).diff(x).has(x)
    ]
    kept = [c for c in linear if (c.gts - c.lts).xreplace({x: start}).is_nonnegative]
    way = (*others, *(c.xreplace({x: y}) for c in kept), sp.Ne(y, start))
    gap = gap.xreplace({x: y})
    slope = gap.diff(y)
    is_smooth = is_real_throughout(gap, (*others, sp.Eq(y, start))) and is_real_throughout(gap, way)
    if not (is_smooth and is_real_throughout(slope, way)):
        return Outcome()
    found = prove(Goal(sp.S.Zero, "<=", (y - start) * slope, way))
    found = found._replace(trusts=tuple(dict.fromkeys(("Z3", *found.trusts))))
    return found._replace(methods=(f"monotonicity in {x}", *found.methods)) if found.is_proved else Outcome()

"""Proves an inequality in a whole number from its first case, and from each case to the next."""

from collections.abc import Callable

import sympy as sp

from stepcheck.claims.binders import substitute
from stepcheck.proofs.inequalities.goal import Goal, Outcome, conditions_of, has_plain_type
from stepcheck.proofs.inequalities.solver import decide, is_real_throughout

_RECURRENT = (sp.Sum, sp.Product, sp.harmonic, sp.factorial)
_LATEST_START = 100


def by_induction(goal: Goal, prove: Callable[[Goal], Outcome]) -> Outcome:
    """`prove` is asked for the first case, and for whether the gap between the sides widens or narrows."""
    for n in goal.symbols if goal.relation != "==" else ():
        if n.is_integer and _counts(sp.Tuple(goal.lhs, goal.rhs), n) and (found := _on(goal, n, prove)):
            return found
    return Outcome()


def _counts(sides: sp.Tuple, n: sp.Symbol) -> bool:
    powers = (power.exp for power in sides.atoms(sp.Pow))
    return any(part.has(n) for part in (*sides.atoms(*_RECURRENT, sp.binomial), *powers))


def _on(goal: Goal, n: sp.Symbol, prove: Callable[[Goal], Outcome]) -> Outcome | None:
    # Each case leans on the one before, so a condition that may leave gaps is dropped.
    others = tuple(condition for condition in goal.conditions if not condition.has(n))
    first = _least(n, [*goal.conditions, *conditions_of(n)])
    if first is None or not has_plain_type(n) or n.is_nonpositive or (first <= 0 and n.is_zero is False):
        return None
    conditions = (*others, sp.Ge(n, first, evaluate=False))
    sides = sp.Tuple(goal.lhs, goal.rhs).replace(sp.binomial, _in_factorials)
    names: dict[sp.Expr, sp.Expr] = {}
    following: dict[sp.Expr, sp.Expr] = {}
    for call in sp.ordered(call for call in sides.atoms(*_RECURRENT) if call.has(n)):
        names[call] = sp.Dummy(positive=True) if isinstance(call, sp.factorial) else sp.Dummy(real=True)
        if (step := _next(call, names[call], n, first, conditions)) is None:
            return None
        following[call] = step
    now, then = sides.xreplace(names), sides.xreplace({**following, n: n + 1})
    # A case in which a side has no real value would break the chain.
    if not all(is_real_throughout(side, conditions) for side in (*now, *then)):
        return None
    start = substitute(sides, {n: first}).doit()
    if not all(is_real_throughout(side, others) for side in start):
        return None
    if not (base := prove(Goal(start[0], goal.relation, start[1], others))).is_proved:
        return None
    hypothesis = sp.Rel(*now, goal.relation, evaluate=False)
    step = decide(Goal(then[0], goal.relation, then[1], (*conditions, hypothesis)))
    method, trusts = f"induction on {n}", base.trusts
    if not step.is_proved:
        # The lead of the greater side is its ratio to the lesser if both are products, else their difference.
        by_ratio = all(side.is_positive and not side.is_Add for side in (*now, *then)) and not sides.has(
            sp.Sum
        )
        gain = _lead(then, by_ratio) - _lead(now, by_ratio)
        step = prove(Goal(sp.S.Zero, "<=", gain, conditions))
        if not step.is_proved and _tends_to_zero(_lead(sides, by_ratio), n):
            step = prove(Goal(gain, goal.relation, sp.S.Zero, conditions))
            method, trusts = f"the gap falls to 0 as {n} grows", ("a limit by SymPy",)
    return (
        Outcome((method, *step.methods), tuple(dict.fromkeys(("Z3", *trusts, *step.trusts))))
        if step.is_proved
        else None
    )


def _lead(sides: sp.Tuple, by_ratio: bool) -> sp.Expr:
    lesser, greater = (sp.expand_log(sp.log(side)) if by_ratio else side for side in sides)
    return sp.expand_mul(greater - lesser)


def _tends_to_zero(gap: sp.Expr, n: sp.Symbol) -> bool:
    """By SymPy's limit, which the values far out must bear out."""
    if gap.free_symbols != {n} or gap.has(sp.Sum, sp.Product) or not gap.has(sp.factorial, sp.harmonic):
        return False
    x = sp.Dummy(positive=True)
    smooth = gap.replace(lambda e: isinstance(e, sp.log) and isinstance(e.args[0], sp.factorial), _log_gamma)
    smooth = smooth.replace(sp.harmonic, lambda *a: _digamma(*a) if len(a) == 1 else sp.nan).xreplace({n: x})
    if smooth.has(sp.factorial, sp.nan):
        return False
    near, nearer = (abs(smooth.xreplace({x: sp.Float(10**k, 80)}).evalf(80)) for k in (6.0, 12.0))
    return bool(nearer.is_Float and nearer < min(near / 100, 1e-5) and sp.limit(smooth, x, sp.oo) == 0)


def _digamma(count: sp.Expr) -> sp.Expr:
    return sp.digamma(count + 1) + sp.EulerGamma


def _log_gamma(call: sp.Expr) -> sp.Expr:
    return sp.loggamma(call.args[0].args[0] + 1)


def _in_factorials(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    is_regular = bottom.is_nonnegative and (top - bottom).is_nonnegative
    if not is_regular:
        return sp.binomial(top, bottom)
    return sp.factorial(top) / sp.factorial(bottom) / sp.factorial(top - bottom)


def _least(n: sp.Symbol, conditions: list[sp.Basic]) -> sp.Integer | None:
    ends = []
    for condition in conditions:
        if isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
            end = sp.expand(n - (condition.gts - condition.lts))
            if end.is_Rational:
                ends.append(sp.floor(end) + 1 if condition.rel_op in ("<", ">") else sp.ceiling(end))
    return max(ends) if ends and abs(max(ends)) <= _LATEST_START else None


def _next(
    call: sp.Expr, name: sp.Expr, n: sp.Symbol, first: sp.Integer, conditions: tuple[sp.Basic, ...]
) -> sp.Expr | None:
    """The call at n + 1, from its value at n, if it is real from the first case on."""
    if isinstance(call, sp.Sum | sp.Product):
        term, (k, low, high) = call.function, call.limits[0]
        if len(call.limits) > 1 or term.has(n) or not low.is_Integer:
            return None
    else:
        k, low, high = sp.Dummy(), sp.S.One, call.args[0]
        term = k if isinstance(call, sp.factorial) else k ** -(*call.args, sp.S.One)[1]
    offset, pace = high.subs(n, 0), sp.expand(high.subs(n, n + 1) - high)
    if term.has(n) or pace not in (1, 2, 3, 4) or not offset.is_Integer or high != pace * n + offset:
        return None
    if not 0 <= pace * first + offset - low + 1 <= _LATEST_START:
        return None
    added = [term.subs(k, high + i + 1) for i in range(pace)]
    earlier = [term.subs(k, i) for i in range(low, pace * first + offset + 1)]
    if not all(is_real_throughout(each, conditions) for each in added + earlier):
        return None
    return (sp.Add if isinstance(call, sp.Sum | sp.harmonic) else sp.Mul)(name, *added)

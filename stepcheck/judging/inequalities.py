"""Puts a claim to the provers of inequalities, the cheapest first."""

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.size import TooLarge
from stepcheck.evaluation.ranges import by_subdivision
from stepcheck.proofs.inequalities.goal import Goal, Outcome

_PIECEWISE = (sp.Abs, sp.Max, sp.Min, sp.Piecewise, sp.sign, sp.Heaviside, sp.floor, sp.ceiling)
_ALGEBRAIC = (*_PIECEWISE, sp.re, sp.im, sp.conjugate)
_FARTHEST = 10**6
_LARGEST = 200  # operations


def suits(claim: Claim) -> bool:
    """Is it an inequality that they may settle, or an identity in real algebra with roots or cases?"""
    sides = sp.Tuple(claim.lhs, claim.rhs)
    if sides.has(sp.Integral, sp.Limit, sp.Derivative, sp.Subs) or sp.count_ops(sides) > _LARGEST:
        return False
    if claim.step.kind == "inequality":
        return not claim.has_infinite_range
    has_roots = any(not power.exp.is_Integer for power in sides.atoms(sp.Pow))
    return _is_algebraic(sides) and (has_roots or sides.has(*_PIECEWISE))


def settle_claim(claim: Claim) -> Outcome:
    try:
        found = settle(Goal.of(claim))
    except TooLarge:
        return Outcome()
    # A far point at which a prover merely gave up may be dear to test.
    near = tuple(lead for lead in found.leads if all(abs(number) < _FARTHEST for number in lead.values()))
    return found if found.is_false else found._replace(leads=near)


def settle(goal: Goal) -> Outcome:
    # Z3 is loaded only when it is needed.
    from stepcheck.proofs.inequalities.induction import by_induction
    from stepcheck.proofs.inequalities.reductions import by_monotonicity, by_periods, by_substitution

    found = _directly(goal)
    if found.is_proved or found.is_false:
        return found
    is_algebraic = _is_algebraic(sp.Tuple(goal.lhs, goal.rhs))
    for reduction in (by_periods,) if is_algebraic else (by_induction, by_substitution, by_monotonicity):
        if (reduced := reduction(goal, _directly)).is_proved:
            return reduced
    return found


def _directly(goal: Goal) -> Outcome:
    from stepcheck.proofs.inequalities.solver import decide

    sides = sp.Tuple(goal.lhs, goal.rhs)
    # In one variable subdivision needs to be told no bound of a function.
    is_analytic = len(sides.free_symbols) <= 1 and not _is_algebraic(sides)
    leads: tuple = ()
    for prover in (by_subdivision, decide) if is_analytic else (decide, by_subdivision):
        found = prover(goal)
        if found.is_proved or found.is_false:
            return found
        leads += found.leads
    return Outcome(leads=leads)


def _is_algebraic(sides: sp.Tuple) -> bool:
    calls, powers = sides.atoms(sp.Function, sp.Sum, sp.Product), sides.atoms(sp.Pow)
    return all(isinstance(call, _ALGEBRAIC) for call in calls) and all(p.exp.is_Rational for p in powers)

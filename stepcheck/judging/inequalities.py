"""Puts a claim to the provers of inequalities, the cheapest first."""

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.evaluation.ranges import by_subdivision
from stepcheck.proofs.inequalities.goal import Goal, Outcome

_PIECEWISE = (sp.Abs, sp.Max, sp.Min, sp.Piecewise, sp.sign, sp.Heaviside, sp.floor, sp.ceiling)
_ALGEBRAIC = (*_PIECEWISE, sp.re, sp.im, sp.conjugate)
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
    return settle(Goal.of(claim))


def settle(goal: Goal) -> Outcome:
    # Z3 is loaded only when it is needed.
    from stepcheck.proofs.inequalities.induction import by_induction

    found = _directly(goal)
    if found.is_proved or found.is_false or goal.relation == "==":
        return found
    inductive = by_induction(goal, _directly)
    return inductive if inductive.is_proved else found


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

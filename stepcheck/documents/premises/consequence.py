"""The verdict on an equation where its premises hold."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from stepcheck.claims.declarations import Scope
from stepcheck.claims.printing import plain
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.premises.elimination import Elimination, divisors_in, eliminate
from stepcheck.documents.premises.floats import NO_VALUE, Values, value
from stepcheck.documents.premises.inference import Inference, Support
from stepcheck.documents.premises.locus import Equality
from stepcheck.documents.premises.matrices import eliminated
from stepcheck.documents.premises.matrix_proofs import read_alike
from stepcheck.documents.premises.provisos import is_contested, provisos
from stepcheck.documents.probe import Probe
from stepcheck.errors import InputError
from stepcheck.judging.matrices import is_tacit
from stepcheck.judging.processor_limit import OutOfTime, within
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement

T = TypeVar("T")

#: Nothing counts the work of SymPy's algebra. The search for premises counts its own, and is only guarded.
_SECONDS, SEARCH_SECONDS = 2, 8
_FEW_OPERATIONS = 25
#: Each inverse with its function, and what is true of its principal value.
_INVERSES = {
    sp.asin: (sp.sin, lambda y: abs(y) <= sp.pi / 2),
    sp.atan: (sp.tan, lambda y: abs(y) < sp.pi / 2),
    sp.acos: (sp.cos, lambda y: sp.And(y >= 0, y <= sp.pi)),
}


def proof_of(inference: Inference, support: Support, settings: Settings) -> Judgement | None:
    """A verdict that holds, or None. A root or a logarithm that is written brings the sign that it needs."""
    goal, at = inference.goal.equality, support.at
    premises = [line.equality for line in support.premises]
    is_general = inference.support is not None and inference.follows_throughout(support)
    attempts = bounded(lambda: list(_undone(goal))) or []
    signs = list(_signs([goal, *premises], at))
    if inference.support and (is_general or signs):
        lone = [side for side in (goal.lhs, goal.rhs) if side.is_Symbol and not is_general]
        attempts.insert(0 if is_general else 1, (goal, [*signs, *_signed(lone, at)]))
    stated, lines = list(_stated(inference, support)), [inference.goal, *support.premises]
    for wanted, conditions in attempts:
        judgement, divisions = _attempt(inference, support, wanted, [*stated, *conditions], settings)
        added = provisos([*conditions, *divisions], stated, lines) if judgement and judgement.holds else []
        if judgement and judgement.holds and not any(is_contested(c, lines, c not in signs) for c in added):
            reason = f"provided that {' and '.join(map(plain, added))}: " * bool(added) + judgement.reason
            return replace(
                judgement, reason=reason, assumes=(*judgement.assumes, *inference.assumed_for(support))
            )
    return None


def _attempt(
    inference: Inference, support: Support, goal: Equality, conditions: list[sp.Basic], settings: Settings
) -> tuple[Judgement | None, list[sp.Basic]]:
    """With what must not be 0."""
    premises, at = [line.equality for line in support.premises], support.at
    found = bounded(lambda: eliminate(premises, goal, at, _whole(conditions)))
    if found is None:
        return None, []
    whole = Elimination(unsolved=[(p.lhs - p.rhs).as_numer_denom()[0] for p in premises])
    is_small = sum(gap.count_ops() for gap in whole.unsolved) < _FEW_OPERATIONS
    is_narrowed = found.is_choice or (is_small and found.divides_anew)
    for system in (whole,) * is_narrowed + (found,) * bool(found.unsolved and not found.is_choice):
        if bounded(partial(system.reduces, goal)):
            return _by_polynomials(goal, [*conditions, *_nonzero(system)]), _nonzero(system)
    is_solved = _is_solved(found, at) and not found.is_choice
    return _judged(inference, goal, found, conditions, at, settings) if is_solved else None, _nonzero(found)


def of_bounds(inference: Inference, support: Support, settings: Settings) -> Judgement | None:
    """An inequality holds with the signs that are stated, or is refuted even where every name is positive."""
    goal, at, premises, slacks = inference.goal.equality, dict(support.at), [], []
    for line in support.premises:
        step, slack = line.meaning.step, sp.S.Zero
        if step.kind == "inequality":
            slack = sp.Symbol(f"the margin of {step.name}", real=True)
            at[slack.name] = 0
            slacks.append(slack > 0 if step.strict else slack >= 0)
        premises.append(Equality(line.equality.lhs + slack, line.equality.rhs))
    kept = sp.Tuple(*slacks).free_symbols
    names = sorted({name for equation in (goal, *premises) for name in equation.names} - kept, key=str)
    stated = [*_stated(inference, support), *slacks, *_signs([goal, *premises], at)]
    found = bounded(lambda: eliminate(premises, goal, at, _whole(stated) | kept))
    if found is None or not _is_solved(found, at) or found.is_choice:
        return None
    counts = [*stated, *_signed((name for name in names if name.name in ("n", "N", "m", "M")), at)]
    if (judgement := _judged(inference, goal, found, counts, at, settings)) and judgement.holds:
        return judgement
    positive = [*stated, *_signed([*names, *found.divisors, *divisors_in([goal, *premises])], at)]
    judgement = _judged(inference, goal, found, positive, at, settings, settings.explains)
    return judgement if judgement and judgement.verdict == "refuted" else None


def of_matrices(inference: Inference, support: Support, settings: Settings) -> Judgement | None:
    """Any verdict, with the matrices as matrices."""
    meaning = inference.goal.meaning
    premises = [line.meaning.step for line in support.premises]
    if any(premise.kind == "inequality" for premise in premises):
        return None
    with suppress(InputError, *NO_VALUE):
        goal, *premises = read_alike(inference.goal, support.premises)
        if compare := inference.atoms.compare:
            goal = replace(goal, lhs=compare(goal.lhs), rhs=compare(goal.rhs))
        solved = bounded(lambda: eliminated(goal, premises))
        if solved and (not solved[1] or Probe(solved[0]).holds):
            found = judge_meaning(replace(meaning, step=solved[0]), settings)
            # A premise that was not solved, or a line that numbers do not need, may supply what is lacking.
            is_lacking = solved[1] or (found.condition and not is_tacit(found.condition))
            return found if found.holds or not is_lacking else None
    return None


def counterexample_to(inference: Inference, support: Support, settings: Settings) -> Judgement | None:
    """A refutation at a point where the premises hold, or None."""
    goal, at = inference.goal.equality, support.at
    premises = [line.equality for line in support.premises]
    conditions = [*_stated(inference, support), *_signs([goal, *premises], at)]
    found = bounded(lambda: eliminate(premises, goal, at, _whole(conditions)))
    if found is None or not _is_solved(found, at):
        return None
    judgement = _judged(inference, goal, found, conditions, at, settings)
    return judgement if judgement and judgement.verdict == "refuted" else None


def _judged(
    inference: Inference,
    goal: Equality,
    found: Elimination,
    conditions: list[sp.Basic],
    at: Values,
    settings: Settings,
    explains: bool = False,
) -> Judgement | None:
    real = _signs([Equality(*pair) for pair in found.solutions.items()], at, by_factor=False)
    assume = tuple(dict.fromkeys((*conditions, *_nonzero(found), *real)))
    meaning = inference.goal.meaning
    step = replace(
        meaning.step, lhs=goal.lhs, rhs=goal.rhs, scope=Scope(), given=found.solutions, assume=assume
    )
    with suppress(InputError, *NO_VALUE):
        judgement = judge_meaning(replace(meaning, step=step), replace(settings, explains=explains))
        proof = ("elimination", *judgement.proof) if judgement.proof and found.solutions else judgement.proof
        return replace(judgement, proof=proof)
    return None


def _by_polynomials(goal: Equality, conditions: list[sp.Basic]) -> Judgement:
    types = (f"{name} is real" for name in sorted(goal.names, key=str) if name.is_real)
    assumes = tuple(dict.fromkeys((*types, *map(plain, conditions))))
    return Judgement(
        "identity", "proved", "polynomial elimination", proof=("polynomial elimination",), assumes=assumes
    )


def bounded(work: Callable[[], T], seconds: float = _SECONDS) -> T | None:
    """None if SymPy gives up, in one of its many ways, or takes too long."""
    with suppress(OutOfTime, AttributeError, InputError, RecursionError, BasePolynomialError, *NO_VALUE):
        return within(seconds, work)
    return None


def _is_solved(found: Elimination, at: Values) -> bool:
    return bool(bounded(lambda: found.solve_the_rest(at)))


def _nonzero(found: Elimination) -> list[sp.Basic]:
    return [sp.Ne(divisor, 0) for divisor in dict.fromkeys(found.divisors)]


def _whole(conditions: Iterable[sp.Basic]) -> set[sp.Symbol]:
    return {name for c in conditions if isinstance(c, sp.Contains) for name in c.free_symbols}


def _stated(inference: Inference, support: Support) -> Iterator[sp.Basic]:
    def in_atoms(condition: sp.Basic) -> sp.Basic:
        if isinstance(condition, sp.Expr):
            return inference.atoms.of(condition)
        return condition.func(*map(in_atoms, condition.args)) if condition.free_symbols else condition

    for line in (inference.goal, *support.premises):
        yield from map(in_atoms, line.meaning.step.assume)


def _signs(equations: Iterable[Equality], at: Values, by_factor: bool = True) -> Iterator[sp.Basic]:
    """What stands in a real logarithm, or under a root, keeps the sign that it has at the point."""
    whole = sp.Tuple(*(side for equation in equations for side in (equation.lhs, equation.rhs)))
    bases = {power.base for power in whole.atoms(sp.Pow) if not power.exp.is_integer}
    for inside in sp.ordered(bases | {call.args[0] for call in whole.atoms(sp.log)}):
        factors = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(inside)]
        yield from _signed(factors if by_factor else [inside], at)


def _signed(parts: Iterable[sp.Expr], at: Values) -> Iterator[sp.Basic]:
    for part in parts:
        number = value(part, at)
        if number.real and not number.imag and not (part.is_positive or part.is_negative):
            yield part > 0 if number.real > 0 else part < 0


def _unscaled(expr: sp.Expr) -> sp.Expr:
    """With the same sign."""
    number, rest = expr.as_independent(*expr.free_symbols, as_Add=False)
    return sp.sign(number) * rest


def _undone(goal: Equality) -> Iterator[tuple[Equality, list[sp.Basic]]]:
    """v = √D says that v² = D, and v ≥ 0."""
    gap, y = goal.lhs - goal.rhs, sp.Dummy(real=True)
    roots = {
        p.base ** sp.Rational(1, p.exp.q) for p in gap.atoms(sp.Pow) if p.exp.is_Rational and p.exp.q > 1
    }
    inverses = [part for part in (*roots, *gap.atoms(*_INVERSES)) if part.free_symbols]
    if len(inverses) != 1 or not all(name.is_real for name in goal.names):
        return
    inverse = inverses[0]
    numerator = gap.xreplace({inverse: y, 1 / inverse: 1 / y}).as_numer_denom()[0]
    if (slope := numerator.diff(y)) != 0 and not slope.has(y):
        found = -numerator.xreplace({y: sp.S.Zero}) / slope
        if inverse.is_Pow:
            yield Equality(found**inverse.exp.q, inverse.base), [_unscaled(found) >= 0]
        else:
            function, is_principal = _INVERSES[inverse.func]
            yield Equality(function(found), inverse.args[0]), [is_principal(found)]

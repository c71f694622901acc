"""Evaluates what it can from the inside out, closes, and takes cases where a rule asks for them."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import binders_in, is_bound, map_arguments, peel, substitute
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.identities import closing
from stepcheck.proofs.identities.case import Case, Undecided, Unshown, need
from stepcheck.proofs.identities.derivatives import derivative
from stepcheck.proofs.identities.field import need_zero
from stepcheck.proofs.identities.induction import OPERATORS, by_induction
from stepcheck.proofs.identities.integrals import closed_integral
from stepcheck.proofs.identities.limits import limit
from stepcheck.proofs.identities.series import closed_sum, riemann_sum
from stepcheck.proofs.regularity import is_continuous, is_continuous_where_defined

_DEEPEST_CASES = 3
_LARGEST_CLAIM = 150
_CLOSINGS = (
    closing.by_algebra,
    by_induction,
    closing.by_substitution,
    closing.by_squares,
    closing.by_tangents,
    closing.by_derivative,
    closing.by_residues,
)


def prove_identity(facts: Facts) -> list[tuple[str, str]]:
    """The rules used, each with the theorem that it trusts, if any. Raises ProofError if none is found."""
    sides = (facts.claim.lhs, facts.claim.rhs)
    need(sum(map(sp.count_ops, sides)) <= _LARGEST_CLAIM and not any(side.has(sp.Float) for side in sides))
    # Nothing is claimed where a side divides by 0.
    divisors = (sp.Ne(divisor, 0, evaluate=False) for side in sides for divisor in _divisors(side))
    case = Case(facts.claim, facts.continuous).assuming(*divisors)
    _settle(*sides, case, _DEEPEST_CASES)
    return case.ledger.cited


def in_closed_form(expr: sp.Expr, facts: Facts) -> tuple[sp.Expr, list[tuple[str, str]]]:
    """With its sums, integrals, limits and derivatives carried out as far as they go, and the rules used."""
    case = Case(facts.claim)
    return _evaluated(expr, case, []), case.ledger.cited


def _divisors(expr: sp.Expr) -> Iterator[sp.Expr]:
    if expr.is_Pow and expr.exp.is_negative and not expr.base.has(*OPERATORS):
        yield from (f.as_base_exp()[0] for f in sp.Mul.make_args(sp.factor(expr.base)) if _is_above(f))
    if isinstance(expr, sp.zeta):
        yield expr.args[0] - 1
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Rational):
        for argument in expr.args:
            yield from _divisors(argument)


def _is_above(factor: sp.Expr) -> bool:
    return bool(factor.free_symbols and factor.as_base_exp()[1].is_positive)


def _settle(lhs: sp.Expr, rhs: sp.Expr, case: Case, depth: int) -> None:
    cited, asked = len(case.ledger.cited), list[Undecided]()
    is_evaluated = False
    try:
        left, right = _evaluated(lhs, case, asked), _evaluated(rhs, case, asked)
        need(not any(side.has(sp.nan, sp.zoo) or side.is_infinite for side in (left, right)))
        is_evaluated = True
        extends = not case.is_on_edge and is_continuous_where_defined(
            sp.Add(left, right, evaluate=False), case
        )
        replace(case, continuous=extends).first(_CLOSINGS, right - left)
    except Unshown as error:
        asked += [error] if isinstance(error, Undecided) else []
        del case.ledger.cited[cited:]
        free = {variable.symbol for variable in case.claim.variables}
        choices = (
            (ask, root) for ask in asked if ask.expr.free_symbols <= free and (root := _root(ask.expr))
        )
        ask, root = next(choices, (None, None))
        if depth == 0 or ask is None or root is None:
            raise
        case.cite("cases")
        for relation in (sp.Gt, sp.Lt) if ask.signed else (sp.Ne,):
            opposite = -ask.expr if relation is sp.Gt else ask.expr
            if relation is sp.Ne or not case.is_nonnegative(opposite):
                _settle(lhs, rhs, case.assuming(relation(ask.expr, 0, evaluate=False)), depth - 1)
        if not case.is_nonzero(ask.expr):
            # The other variables may be pinned here, so nothing extends by continuity.
            on_edge = replace(case.where(root), continuous=False, is_on_edge=True)
            sides = substitute(lhs, root), substitute(rhs, root)
            # A factor 0 would hide a divergence.
            need(is_evaluated or _count(*sides) >= _count(lhs, rhs))
            _settle(*sides, on_edge, depth - 1)


def _count(*sides: sp.Expr) -> int:
    return sum(isinstance(node, OPERATORS) for node in sp.preorder_traversal(sp.Tuple(*sides)))


def _surely_exists(node: sp.Expr, case: Case) -> bool:
    """What is not evaluated may diverge, even if it cancels. Unknown functions are taken to die away."""
    if node.has(sp.Limit):
        return False
    if node.atoms(AppliedUndef) or all(b.is_finite and not b.is_integral for b in binders_in(node)):
        return True
    if not is_bound(node) or node.function.has(sp.Integral):
        return False
    binder, body = peel(node)
    is_finite = all(b.is_finite for b in binders_in(node)) and not body.has(sp.Integral)
    return is_finite and is_continuous(body, {binder.variable}, case.inside(binder))


def _root(expr: sp.Expr) -> dict[sp.Symbol, sp.Expr] | None:
    for x in sp.ordered(expr.free_symbols):
        if expr.is_polynomial(x) and (slope := expr.diff(x)).is_number and slope.is_zero is False:
            return {x: sp.expand(x - expr / slope)}
    return None


def _evaluated(expr: sp.Expr, case: Case, asked: list[Undecided]) -> sp.Expr:
    """What cannot be evaluated stays as it is, and what cases would help goes into `asked`."""
    if not expr.has(*OPERATORS, sp.Subs) or isinstance(expr, sp.Piecewise):
        return expr
    if not isinstance(expr, (*OPERATORS, sp.Subs)):
        return map_arguments(expr, lambda argument: _evaluated(argument, case, asked))
    try:
        return case.first([_operation], expr, asked)
    except Unshown as error:
        if not _surely_exists(expr, case):
            raise
        asked += [error] if isinstance(error, Undecided) else []
        return expr


def _operation(expr: sp.Expr, asked: list[Undecided], case: Case) -> sp.Expr:
    # What holds only by continuity, or only at the very point, cannot be summed or differentiated.
    strict = replace(case, continuous=False)
    if isinstance(expr, sp.Derivative):
        variables = {x for x, _ in expr.variable_count}
        around = strict.without(lambda c: c.has(*variables) and not isinstance(c, sp.Lt | sp.Gt | sp.Ne))
        value = _evaluated(expr.expr, around, asked)
        for x, order in expr.variable_count:
            value = derivative(value, x, order, around)
        case.cite("differentiate")
        return value
    if isinstance(expr, sp.Subs):
        value = _evaluated(expr.expr, strict, asked).subs(
            dict(zip(expr.variables, expr.point, strict=True)), simultaneous=True
        )
        need(not value.has(sp.nan, sp.zoo))
        return value
    if isinstance(expr, sp.Limit):
        body, x, target, sides = expr.args
        if target is sp.oo and (area := riemann_sum(body, x, strict)) is not None:
            return _evaluated(area, strict, asked)
        body = _evaluated(body, strict, asked)
        signs = [1] if target.is_infinite else [{"+": 1, "-": -1}[side] for side in str(sides)]
        values = [limit(body, x, target, side, strict) for side in signs]
        need_zero(values[0] - values[-1], strict)
        case.cite("series expansion")
        return values[0]
    need(is_bound(expr))
    binder, body = peel(expr)
    binder = binder._replace(
        low=_evaluated(binder.low, case, asked), high=_evaluated(binder.high, case, asked)
    )
    if binder.is_integral and (
        binder.low is -sp.oo or binder.high is sp.oo or case.is_positive(binder.length)
    ):
        inside = strict.between(binder.variable, binder.low, binder.high)
    else:
        inside = strict.inside(binder)
    body = _evaluated(body, inside, asked)
    return (closed_integral if binder.is_integral else closed_sum)(binder, body, case)

"""Induction on the upper limit of a sum or a product, or on the order of a derivative."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, is_bound, peel
from stepcheck.functions import record_of
from stepcheck.proofs.identities.case import Case, first_of, need
from stepcheck.proofs.identities.derivatives import derivative
from stepcheck.proofs.identities.field import need_zero
from stepcheck.proofs.identities.forms import coefficients

OPERATORS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative)


def by_induction(difference: sp.Expr, case: Case) -> None:
    """The rest of the identity says what its one sum is. That claim is its own certificate."""
    nodes = difference.atoms(*OPERATORS)
    need(len(nodes) == 1)
    (node,), mark = nodes, sp.Dummy()
    marked = difference.xreplace({node: mark})
    need(coefficients(marked, mark, 1)[1] != 0)
    claimed = -marked.xreplace({mark: sp.S.Zero}) / case.divisor(marked.diff(mark))
    (_on_order if isinstance(node, sp.Derivative) else _on_limit)(node, claimed, case)
    case.cite("induction")


def _as_function_of(count: sp.Expr, fixed: sp.Basic, claimed: sp.Expr, j: sp.Symbol) -> sp.Expr:
    """`claimed`, with `count` called j. Any formula that agrees with it at j = count will do."""
    counters = [n for n in sp.ordered(count.free_symbols - fixed.free_symbols) if count.diff(n).is_Rational]
    need(counters and count.diff(counters[0]) != 0)
    n = counters[0]
    return claimed.xreplace({n: sp.expand(n + (j - count) / count.diff(n))})


def _on_limit(node: sp.Expr, claimed: sp.Expr, case: Case) -> None:
    need(is_bound(node))
    binder, body = peel(node)
    need(not binder.is_integral and case.has_whole_length(binder))
    j = sp.Dummy("j", integer=True, nonnegative=True)
    first = int(case.is_positive(binder.length))
    # The claim for the first j + first terms.
    partial = _as_function_of(binder.length - first, sp.Tuple(body, binder.low), claimed, j)
    _need_defined(partial, j, case.inside(Binder(sp.Sum, j, sp.S.Zero, binder.length - first)))
    combine = sp.Add if binder.kind is sp.Sum else sp.Mul
    start = combine(*[body.xreplace({binder.variable: binder.low})] * first)
    need_zero(partial.xreplace({j: sp.S.Zero}) - start, case)
    term = body.xreplace({binder.variable: binder.low + first + j})
    steps = case.inside(Binder(sp.Sum, j, sp.S.Zero, binder.length - first - 1))
    need_zero(partial.xreplace({j: j + 1}) - combine(partial, term), steps)


def _on_order(node: sp.Derivative, claimed: sp.Expr, case: Case) -> None:
    need(len(node.variable_count) == 1 and not case.is_on_edge)
    ((x, order),) = node.variable_count
    need(case.is_integer(order) and case.is_nonnegative(order) and x in case.continuous_variables())
    j, first = sp.Dummy("j", integer=True, nonnegative=True), int(case.is_positive(order))
    partial = _as_function_of(order - first, sp.Tuple(node.expr, x), claimed, j)
    _need_defined(partial, j, case.inside(Binder(sp.Sum, j, sp.S.Zero, order - first)))
    need(not partial.has(sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, sp.Piecewise, sp.floor))
    need_zero(partial.xreplace({j: sp.S.Zero}) - derivative(node.expr, x, sp.S(first), case), case)
    steps = case.inside(Binder(sp.Sum, j, sp.S.Zero, order - first - 1))
    need_zero(partial.xreplace({j: j + 1}) - derivative(partial, x, sp.S.One, steps), steps)


def _need_defined(expr: sp.Expr, j: sp.Symbol, case: Case) -> None:
    """At every j on the way, given that it is at the last. A pole between would break the chain."""
    if expr.is_Atom or not expr.has(j):
        return
    if expr.is_Pow:
        if not case.is_nonnegative(expr.exp):
            case.divisor(expr.base)
            need(not any(call.has(j) for call in expr.base.atoms(sp.binomial)) or case.is_nonzero(expr.base))
    elif isinstance(expr, sp.gamma | sp.log):
        need(case.is_positive(expr.args[0]))
    elif isinstance(expr, sp.factorial | sp.harmonic | sp.binomial | sp.factorial2 | sp.catalan):
        need(case.is_positive(expr.args[0] + 1))
    elif isinstance(expr, sp.fibonacci | sp.lucas):
        need(expr.args[0].is_integer)
    elif isinstance(expr, AppliedUndef):
        need(case.unknown(expr.func).is_smooth)
    elif not (expr.is_Add or expr.is_Mul):
        record = first_of(filter(None, [record_of(expr)]))
        need(not record.poles and not record.cuts_of(expr))
        need(
            all(
                case.is_integer(a) and case.is_nonnegative(a)
                for a, d in zip(expr.args, record.domain, strict=False)
                if d.is_whole
            )
        )
    for argument in expr.args:
        _need_defined(argument, j, case)

"""Multiplies a formula out, with the order of its matrices kept."""

from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.errors import InputError

_MOST_TERMS = 400


def terms_of(expr: sp.Expr) -> list[sp.Expr]:
    """Transposes, traces and logarithms are taken apart too, and |z|² is z times its conjugate."""
    if expr.is_Add:
        return [term for part in expr.args for term in terms_of(part)]
    if expr.is_Mul:
        return _multiplied(list(map(terms_of, expr.args)))
    if expr.is_Pow and expr.exp.is_Integer and 1 < expr.exp < 9:
        base, count = expr.base, int(expr.exp)
        if isinstance(base, sp.Abs | n.Norm) and count % 2 == 0:
            x = base.args[0]
            base, count = n.Trace(x * adjoint(x)) if n.is_matrix(x) else x * sp.conjugate(x), count // 2
        return _multiplied([terms_of(base)] * count)
    if isinstance(expr, n.Transposed | n.Adjoint):
        return [_turned(term, expr.func) for term in terms_of(expr.args[0])]
    if isinstance(expr, n.Scalar | n.Trace):
        split = (term.args_cnc() for term in terms_of(expr.args[0]))
        return [sp.Mul(*numbers) * _marked(sp.Mul(*word), expr.func) for numbers, word in split]
    if isinstance(expr, sp.conjugate) and isinstance(inner := expr.args[0], n.Scalar):
        return terms_of(n.Scalar(adjoint(inner.args[0])))
    if isinstance(expr, sp.log) and not n.has_matrices(expr):
        return list(sp.Add.make_args(sp.expand_log(expr)))
    return [expr]


def with_deltas(expr: sp.Expr) -> sp.Expr:
    """Two cases, for i = j and for i ≠ j, as one formula."""
    if not isinstance(expr, sp.Piecewise) or len(expr.args) != 2:
        return expr
    (first, when), (second, otherwise) = expr.args
    if not isinstance(when, sp.Eq | sp.Ne) or otherwise not in (sp.true, ~when):
        return expr
    same = sp.KroneckerDelta(*when.args)
    equal, unequal = (first, second) if isinstance(when, sp.Eq) else (second, first)
    return same * equal + (1 - same) * unequal


def factors_of(term: sp.Expr) -> list[sp.Expr]:
    """With each whole power written out."""
    powers = ((f, *f.as_base_exp()) for f in sp.Mul.make_args(term))
    return [x for f, base, k in powers for x in ([base] * k if k.is_Integer and 0 < k < 99 else [f])]


def marks_of(x: sp.Expr) -> tuple[type[sp.Function], ...]:
    return (n.Transposed, n.Adjoint) if n.is_matrix(x) else (sp.conjugate,)


def as_words(whole: sp.Expr) -> list[list[sp.Expr]]:
    """Each word whose trace is this product of numbers: (aᴴx)(xᴴb) is that of aᴴ·x·xᴴ·b and of x·xᴴ·b·aᴴ."""
    factors = factors_of(whole)
    if len(factors) > 2 or not all(isinstance(f, n.Scalar | n.Trace) for f in factors):
        return []
    forms = [_turns(factors_of(f.args[0])) for f in factors]
    if len(forms) == 1:
        return forms[0]
    first, second = ([word for word in turns if n.form(word[0])[0]] for turns in forms)
    flipped = [factors_of(_turned(sp.Mul(*b), n.Transposed)) for b in second if not whole.has(n.Adjoint)]
    return [turn for a in first for b in (*second, *flipped) for turn in _turns([*a, *b])]


def _turns(word: list[sp.Expr]) -> list[list[sp.Expr]]:
    return [[*word[k:], *word[:k]] for k in range(len(word))]


def adjoint(x: sp.Expr) -> sp.Expr:
    if not n.is_matrix(x):
        return sp.conjugate(x)
    return n.Transposed(x) if seems_real(x) else n.Adjoint(x)


def seems_real(x: sp.Expr) -> bool:
    """Are all its names real, and has it no imaginary unit?"""
    is_complex = x.has(sp.I) or any(call.is_real is False for call in x.atoms(AppliedUndef))
    return not is_complex and all(s.is_real or "real" in getattr(s, "properties", ()) for s in x.free_symbols)


def _multiplied(factors: list[list[sp.Expr]]) -> list[sp.Expr]:
    found = [sp.S.One]
    for terms in factors:
        if len(found) * len(terms) > _MOST_TERMS:
            raise InputError(f"multiplied out, it has more than {_MOST_TERMS} terms")
        found = list(sp.Add.make_args(sp.Add(*(a * b for a, b in product(found, terms)))))
    return found


def _marked(x: sp.Expr, mark: type[sp.Function]) -> sp.Expr:
    """A transpose or a trace goes under the sign of a sum."""
    if isinstance(x, sp.Sum):
        return sp.Sum(sp.Add(*terms_of(mark(x.function))), *x.limits)
    return mark(x)


def _turned(term: sp.Expr, mark: type[sp.Function]) -> sp.Expr:
    numbers, word = term.args_cnc()
    turned = (
        x if isinstance(x, n.Identity) else x.args[0] if isinstance(x, mark) else _marked(x, mark)
        for x in word[::-1]
    )
    return mark(sp.Mul(*numbers)) * sp.Mul(*turned)

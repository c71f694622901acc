"""Nested integrals and sums of arbitrary signals, in a form in which equal ones look alike.

Such a signal dies away, so the signs may be exchanged, and each may run over the argument of one signal.
"""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, binders_in, is_bound, peel, substitute
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import has_statistics
from stepcheck.documents.entries import Entry
from stepcheck.documents.understood import understood
from stepcheck.latex import Reading
from stepcheck.latex.translation.signals import TRANSFORM, settled
from stepcheck.latex.translation.windows import IMPULSES, over
from stepcheck.proofs.linear import Term, terms_of
from stepcheck.proofs.rule import slope_of, split_exponential

_LINE = (-sp.oo, sp.oo)
_SIGNS = (sp.Sum, sp.Integral)
_WORDS = "integrals and sums of signals run over the whole line, and may be shifted, exchanged and inverted"
_VARIABLES = {sp.Sum: sp.symbols("k:4", cls=sp.Dummy, integer=True)}
_VARIABLES[sp.Integral] = sp.symbols("u:4", cls=sp.Dummy, real=True)


def with_unnested(reading: Reading, entry: Entry) -> Reading:
    """If the sides then have the same integrals, each is a name. Single integrals that differ are kept."""
    written = sp.Tuple(reading.left, reading.right)
    if not written.has(AppliedUndef) or written.has(sp.Derivative, sp.Limit) or has_statistics(written):
        return reading
    whole = _over_the_line(written)
    if not (any(binder[2:] == _LINE for binder in binders_in(whole)) and sp.Add(*whole).is_commutative):
        return reading
    needs = [c for c in understood(written, ()) if isinstance(c, sp.Contains)]
    counts = {c.args[0]: sp.Symbol(str(c.args[0]), integer=True) for c in needs if c.args[0].is_Symbol}
    sides = sp.Tuple(*map(unnested, whole.xreplace(counts))).xreplace({b: a for a, b in counts.items()})
    words, is_flatter = _WORDS, _depth(sides) < _depth(whole)
    if is_flatter and sides.has(sp.conjugate) and _has_real_signals(written, entry):
        sides = sides.xreplace({sp.conjugate(call): call for call in sides.atoms(AppliedUndef)})
        words += "; the signals are real"
    named = _named(sides)
    if sp.expand(named[0] - named[1]) == 0:
        sides = named
    elif whole != written or not is_flatter:
        return reading
    doubts = (*reading.doubts, settled(words, entry.relation.place, f"{TRANSFORM} unnested"))
    return replace(reading, left=sides[0], right=sides[1], doubts=doubts, needs=(*reading.needs, *needs))


def _named(sides: sp.Tuple) -> sp.Tuple:
    """Two integrals that differ may print alike, and then the second gets a prime."""
    names, known = {}, dict[str, list[sp.Basic]]()
    for part in sp.ordered(sides.atoms(*_SIGNS)):
        alike = known.setdefault(text := plain(part), [])
        alike.append(form := part.as_dummy())
        names[part] = sp.Symbol(text + "′" * alike.index(form), complex=True)
    return sides.xreplace(names)


def _has_real_signals(sides: sp.Tuple, entry: Entry) -> bool:
    """Only their spectra are conjugated, and nothing is called complex."""
    marked = (part for part in sides.atoms(sp.Abs, sp.conjugate) if part.has(AppliedUndef))
    is_marked = any(not part.has(*_SIGNS) for part in marked)
    return not (is_marked or entry.hints.functions or "omplex" in entry.setting.words)


def _over_the_line(sides: sp.Tuple) -> sp.Tuple:
    """An integral with no limits is no antiderivative if its variable stands nowhere else."""
    outside = sides.xreplace(dict.fromkeys(sides.atoms(sp.Integral), sp.Dummy())).free_symbols

    def definite(body: sp.Expr, *limits: sp.Tuple) -> sp.Expr:
        variables = body.free_symbols - outside if body.has(AppliedUndef) else ()
        return sp.Integral(body, *((*x, *_LINE)[:3] if x[0] in variables else x for x in limits))

    return sides.replace(sp.Integral, definite)


def _depth(expr: sp.Basic) -> int:
    return max(map(_depth, expr.args), default=0) + (len(expr.limits) if is_bound(expr) else 0)


def unnested(expr: sp.Expr) -> sp.Expr:
    """It is left as it is unless each sign can be given to a signal, or has a finite range."""
    squares = (p for p in expr.atoms(sp.Pow) if isinstance(p.base, sp.Abs) and p.exp == 2)
    opened = expr.xreplace({p: p.base.args[0] * sp.conjugate(p.base.args[0]) for p in squares})
    terms = terms_of(substitute(opened.replace(sp.conjugate, _conjugate), {}))
    terms = [Term(t.binders, part) for t in terms for part in sp.Add.make_args(sp.expand_mul(t.body))]
    parts = [_separated(_sifted(term)) if term.has_independent_limits else None for term in terms]
    return expr if None in parts else sp.Add(*parts)


def _conjugate(value: sp.Expr) -> sp.Expr:
    if value.is_Add or value.is_Mul:
        return value.func(*map(_conjugate, value.args))
    return peel(value)[0].over(_conjugate(peel(value)[1])) if is_bound(value) else sp.conjugate(value)


def _sifted(term: Term) -> Term:
    """An exponential that is integrated by itself is an impulse, and an impulse picks out one value."""
    for binder in term.binders:
        others, x = tuple(b for b in term.binders if b != binder), binder.variable
        is_sharp = binder[2:] == _LINE and term.body.has(*IMPULSES)
        if is_sharp and not (value := over(term.body, binder)).has(x):
            return _sifted(Term(others, value))
        rate, rest = split_exponential(term.body, x)
        speed = sp.expand(rate / sp.I)
        is_wave = binder.is_integral and _is_real(speed) and not rest.has(x)
        if not (is_wave and speed.has(*(other.variable for other in others))):
            continue
        if binder[2:] == _LINE:
            return _sifted(Term(others, rest * 2 * sp.pi * sp.DiracDelta(speed)))
        if (turns := sp.expand(speed * binder.length / (2 * sp.pi))).is_integer:
            return _sifted(Term(others, rest * binder.length * sp.KroneckerDelta(turns, 0)))
    return term


def _separated(term: Term) -> sp.Expr | None:
    """A product of as many integrals as it falls into."""
    body, pending, done = term.body, list(term.binders), list[Binder]()
    while pending:
        calls = sorted(body.atoms(AppliedUndef), key=lambda c: (c.name, body.has(sp.conjugate(c))))
        shifts = [(b, call.args[0]) for call in calls for b in pending if _may_run_over(call, b)]
        binder, place = shifts[0] if shifts else (pending[0], pending[0].variable)
        x, is_plain = binder.variable, binder.kind in _SIGNS and len(done) < 4
        is_damped = shifts or binder.is_finite or any(call.has(x) for call in calls if not done)
        if not (is_plain and is_damped and (binder.is_integral or x.is_integer)):
            return None
        new, slope = _VARIABLES[binder.kind][len(done)], place.diff(x)
        body = body.xreplace({x: (new - place.subs(x, 0)) / slope}) / abs(slope)
        body = body.xreplace({c: c.func(*map(sp.expand, c.args)) for c in body.atoms(AppliedUndef)})
        pending.remove(binder)
        done.append(binder._replace(variable=new))
    powers = ((p, *p.as_base_exp()) for p in body.atoms(sp.exp, sp.Pow) if not p.exp.is_number)
    body = body.xreplace({p: sp.Mul(*(b**t for t in sp.Add.make_args(e.expand()))) for p, b, e in powers})
    outer, body = body.as_independent(*(binder.variable for binder in done), as_Add=False)
    for binder in list(done):
        rest, own = body.as_independent(binder.variable, as_Add=False)
        if not any(own.has(other.variable) for other in done if other != binder):
            first = _VARIABLES[binder.kind][0]
            outer *= binder._replace(variable=first).over(own.xreplace({binder.variable: first}))
            body = rest
            done.remove(binder)
    return outer * Term(tuple(done), body).whole()


def _is_real(value: sp.Expr) -> bool:
    """SymPy does not know it of t/T, since T may be 0."""
    return value.is_rational_function() and not value.has(sp.I) and all(x.is_real for x in value.free_symbols)


def _may_run_over(call: sp.Expr, binder: Binder) -> bool:
    """The index of a sum must stay whole."""
    place = call.args[0]
    slope = slope_of(place, binder.variable) if binder[2:] == _LINE and _is_real(place) else None
    if not slope or slope.atoms(sp.Dummy):
        return False
    is_whole = place.is_integer or call.name.endswith(("[]", "_"))
    return binder.is_integral or bool(slope in (1, -1) and is_whole)

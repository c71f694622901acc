"""The values of a variable that a claim itself suggests: its roots, cuts, poles, switches and constants."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise, product

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, binders_in
from stepcheck.claims.claim import Claim
from stepcheck.claims.size import has_tower
from stepcheck.claims.unknowns.number import as_float, rounded
from stepcheck.claims.unknowns.unknown import Numbers
from stepcheck.errors import EvaluationError
from stepcheck.functions import calls_in, record_of
from stepcheck.judging.search.exact import Formula, compressed
from stepcheck.judging.search.reach import formulas_of, is_quick
from stepcheck.lazy import np
from stepcheck.proofs.rule import slope_of

_MOST_FEATURES = 40
_HIGHEST_POWER = 12
_LARGEST = 1e30
#: Every search tries these.
_COMMON = {0.0, 1.0, -1.0}
_SIZES = [10 ** (k / 4 + 0.013) for k in range(-16, 25)]
_GRID = [*(-size for size in reversed(_SIZES)), *_SIZES]
_MOST_CROSSINGS = 4
_MOST_WAVES = 3
_OPERATORS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative, sp.Subs, AppliedUndef)


def scales_of(claim: Claim) -> list[int]:
    """The numerators and denominators in it that are not small, the largest first."""
    wholes = {abs(part) for c in formulas_of(claim).atoms(sp.Rational) for part in (c.p, c.q)}
    return sorted((whole for whole in wholes if 7 < whole < _LARGEST), reverse=True)


def features_of(claim: Claim, conditions: Sequence[sp.Basic]) -> list[sp.Expr]:
    """Expressions in the free variables, at whose zeros the claim may change its ways."""
    whole, symbols = sp.Tuple(formulas_of(claim), *conditions), {v.symbol for v in claim.variables}
    found = [claim.lhs - claim.rhs] if claim.step.kind == "inequality" else []
    found += [beat for binder in binders_in(whole) for beat in _beats(whole, binder)]
    found += [feature for node in sp.preorder_traversal(whole) for feature in _features(node)]
    found = [each for each in dict.fromkeys(found) if not (each.has(*_OPERATORS) or has_tower(each))]
    for binder in binders_in(whole):
        # What happens at a bound variable matters as it enters and leaves the range.
        ends = [end if end.is_finite else sp.S.One for end in (binder.low, binder.high)]
        moved = (
            each.xreplace({binder.variable: end}) for each in found[: 4 * _MOST_FEATURES] for end in ends
        )
        found = list(dict.fromkeys(moved))
    return [each for each in found if not each.is_Atom and set() < each.free_symbols <= symbols][
        :_MOST_FEATURES
    ]


def _features(node: sp.Basic) -> Iterator[sp.Expr]:
    if node.is_Relational and isinstance(node.lhs, sp.Expr):
        yield node.lhs - node.rhs
    elif node.is_Pow:
        yield node.base
        if node.exp.free_symbols:
            yield from (node.exp, node.base - 1, node.base + 1, node.exp + 1)
    elif (record := record_of(node)) and all(isinstance(argument, sp.Expr) for argument in node.args):
        yield from (*(record.switches(*node.args) if record.switches else ()), *record.singular_points(node))
        yield from node.args
        for points in (*record.poles, record.steps, record.zeros):
            if points and points.meets_real_line and sp.S(points.spacing).is_real:
                yield from (points.of(*node.args) - points.start - k * points.spacing for k in (0, 1, -1))


def _beats(whole: sp.Basic, binder: Binder) -> Iterator[sp.Expr]:
    """Waves in a sum or an integral fail to cancel where their frequencies do, or alias to 0."""
    calls = calls_in(whole, lambda f: f.takes_angle or f.head is sp.exp)
    phases = (call.args[0] / (sp.I if isinstance(call, sp.exp) else 1) for call in sp.ordered(calls))
    slopes = (slope_of(phase, binder.variable) for phase in phases)
    frequencies = [slope for slope in slopes if slope is not None and slope.is_real and slope != 0]
    frequencies = list(dict.fromkeys(frequencies))[:_MOST_WAVES]
    for signs in product((1, -1, 0), repeat=len(frequencies)):
        if next(filter(None, signs), 0) == 1:
            beat = sp.expand(sp.Add(*(sign * each for sign, each in zip(signs, frequencies, strict=True))))
            yield from (beat,) if binder.is_integral else (beat, beat - 2 * sp.pi)


def whole_roots(feature: sp.Expr, others: Iterable[Numbers]) -> Iterator[Numbers]:
    """Integers at which it is 0, as (11, 7) for 7m − 11n. All but one take their values from `others`."""
    symbols = sorted(feature.free_symbols, key=str)
    if len(symbols) < 2 or not all(symbol.is_integer for symbol in symbols):
        return
    slopes = ((symbol, slope_of(feature, symbol)) for symbol in symbols)
    roots = {s: Formula(sp.expand(-feature.xreplace({s: sp.S.Zero}) / a)) for s, a in slopes if a}
    for numbers, (symbol, root) in product(others, roots.items()):
        if (value := root(numbers)).is_Integer:
            yield {s: numbers[s] for s in symbols} | {symbol: value}


def roots_of(features: Sequence[sp.Expr], symbol: sp.Symbol, others: Numbers) -> list[sp.Expr]:
    """Where features vanish, or pass closest to doing so, as `symbol` alone moves. In rising order."""
    fixed = {other: number for other, number in others.items() if other != symbol}
    roots: dict[float, sp.Expr] = {}
    for feature in features:
        # SymPy gives up in many ways, and a mark is only a suggestion.
        with suppress(ArithmeticError, TypeError, ValueError, EvaluationError, sp.PolynomialError):
            for root in _roots(feature.xreplace(fixed), symbol) if feature.has(symbol) else ():
                if abs(size := as_float(root)) < _LARGEST:
                    roots.setdefault(size, root)
    return [] if roots.keys() <= _COMMON else [roots[size] for size in sorted(roots)]


def about(roots: Sequence[sp.Expr]) -> Iterator[sp.Expr]:
    """The middle of each stretch between them, places beyond them, then each root and its two sides."""
    sizes = [as_float(root) for root in roots]
    yield from (_short((a + b) / 2, (b - a) / 10) for a, b in pairwise(sizes))
    for end, sign in ((sizes[-1], 1), (sizes[0], -1)) if sizes else ():
        yield _short(end + sign * (abs(end) or 1) / 2, (abs(end) or 1) / 10)
    yield from roots
    for size in sizes:
        step = min([abs(size) or 1, *(abs(size - other) for other in sizes if other != size)]) / 300
        yield from (_short(size + sign * step, step / 2) for sign in (1, -1))


def _short(number: float, slack: float) -> sp.Rational:
    return rounded(number, min(17, 2 + max(0, math.ceil(math.log10(abs(number) / slack + 1e-9)))))


@lru_cache(maxsize=2048)
def _roots(feature: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    is_low = all(abs(power.exp) <= _HIGHEST_POWER for power in feature.atoms(sp.Pow) if power.exp.is_Integer)
    if not (is_low and feature.is_rational_function(x)):
        return _crossings(feature, x)
    above = feature.as_numer_denom()[0]
    if (slope := slope_of(above, x)) is not None:
        root = -above.xreplace({x: sp.S.Zero}) / slope
        is_plain = root.is_Rational or (root / sp.pi).is_Rational
        number = complex(root)  # SymPy may take minutes to tell whether a long formula is finite.
        return [root if is_plain else _fraction(number.real)] if cmath.isfinite(number) else []
    coefficients = np.array([complex(c) for c in sp.Poly(above, x).all_coeffs()])
    # A resonance lies at the real part of a complex root, and the extremes lie between the real roots.
    return [
        _fraction(root.real) for row in (coefficients, np.polyder(coefficients)) for root in np.roots(row)
    ]


def _crossings(feature: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    if not is_quick(feature):
        return []
    formula = Formula(feature)

    def sign(place: float) -> float:
        return float(np.sign(compressed(formula.ball({x: rounded(place, 17)}))))

    changes = (
        (a, b, here) for (a, here), (b, there) in pairwise((p, sign(p)) for p in _GRID) if here * there < 0
    )
    roots = []
    for low, high, first in islice(sorted(changes, key=lambda c: abs(math.log(abs(c[0])))), _MOST_CROSSINGS):
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if sign(middle) == first else (low, middle)
        roots.append(_fraction(low))
    return roots


def _fraction(number: float) -> sp.Expr:
    """The short fraction, or fraction of π, that it is but for rounding, if there is one."""
    for unit, longest in ((sp.S.One, 1000), (sp.pi, 24)):
        short = Fraction(number / float(unit)).limit_denominator(longest)
        if abs(short * float(unit) - number) <= 1e-11 * abs(number):
            return sp.Rational(short.numerator, short.denominator) * unit
    return rounded(number, 13)

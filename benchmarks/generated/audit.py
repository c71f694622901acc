"""Checks the constructions with mpmath alone, on the formulas as SymPy has built them."""

from random import Random
from typing import Any

import mpmath as mp
import sympy as sp

from .cases import Case
from .pairs import Claim, Pair

_TERMS = 900  # past every hump and gap that a family builds
_NAMES = {"Abs": "fabs", "conjugate": "conj", "Mod": "fmod"}
_PLAIN = {
    sp.Add: lambda *terms: mp.fsum(terms),
    sp.Mul: lambda *factors: mp.fprod(factors),
    sp.Pow: mp.power,
    sp.Min: min,
    sp.Max: max,
    sp.floor: lambda value: mp.floor(value + mp.mpf(10) ** -30),  # 3 · (1/3) may round down
    sp.legendre: lambda degree, place: mp.legendre(degree, max(place, mp.eps - 1)),
}


class NoValue(Exception):
    """A series diverges, or a limit does not exist."""


class OutOfDomain(Exception):
    """A sum has no whole number of terms."""


def audit(case: Case) -> str | None:
    """What is amiss, if anything. A twin is tried at its point, and a true claim there and nearby."""
    pair, claim = case.pair, case.claim
    with mp.workdps(pair.digits):
        if not case.is_true:
            if not _is_allowed(claim, pair.at):
                return "the twin's point is outside its domain"
            return "the twin holds at its point" if _holds(claim, pair, pair.at) else None
        rng, tried = Random(0), 0
        for point in [pair.at, *(_nearby(rng, pair.at) for _ in range(300 if claim.variables else 0))]:
            try:
                if _is_allowed(claim, point):
                    if not _holds(claim, pair, point):
                        return f"the true claim fails at {point}"
                    tried += 1
            except (OutOfDomain, ZeroDivisionError):
                continue
            if tried == (2 if claim.whole.has(sp.Integral, sp.Sum) else 20):
                break
        return None if tried else "no point was found in the true claim's domain"


def _nearby(rng: Random, point: dict) -> dict:
    def move(name: Any, value: Any) -> Any:
        if isinstance(value, sp.Lambda):
            return value
        if name.is_integer:
            return rng.randint(1, int(value) + 2)
        step = sp.Rational(rng.randint(-30, 30), 11)
        if not name.is_real:
            return sp.re(value) + 4 * step + sp.I * sp.Rational(rng.randint(-9, 9), 5)
        if name.is_positive:
            return value * sp.Rational(rng.choice([1, 3, 4, 5, 8]), 4) if value < 100 else 3 + step
        return value * sp.Rational(rng.randint(-11, 11), 11) if rng.random() < 0.7 else value + step

    return {name: move(name, value) for name, value in point.items()}


def _is_allowed(claim: Claim, point: dict) -> bool:
    return all(bool(condition.subs(point)) for condition in claim.assume)


def _holds(claim: Claim, pair: Pair, point: dict) -> bool:
    value = _Evaluator(pair.breaks).value
    at = {
        name: place if isinstance(place, sp.Lambda) else value(sp.S(place), {})
        for name, place in point.items()
    }
    sides = [claim.lhs, claim.rhs]
    if isinstance(claim.lhs, sp.Integral) and len(claim.lhs.limits[0]) == 1:
        sides = [claim.lhs.function, sp.Derivative(claim.rhs, *claim.lhs.variables)]
    try:
        left, right = (value(side, at) for side in sides)
    except NoValue:
        return False
    floor = value(sp.S(pair.size), {}) * mp.mpf(10) ** (-20 if pair.combines else 20 - pair.digits)
    slack = max(abs(left), abs(right)) * mp.mpf(10) ** -20 + floor
    if claim.sign == "=":
        return abs(left - right) <= slack
    if claim.sign == "~":
        return abs(left - right) <= value(claim.bound, at) + slack
    return left < right - slack if claim.sign == "<" else left <= right + slack


class _Evaluator:
    def __init__(self, breaks: tuple) -> None:
        self.breaks = sorted({self.value(sp.S(place), {}) for place in breaks})

    def value(self, formula: Any, at: dict) -> Any:
        if formula.is_Symbol:
            return at[formula]
        if formula.is_Rational:
            return mp.mpf(formula.p) / formula.q
        if formula.is_Atom:
            return {sp.pi: +mp.pi, sp.E: +mp.e, sp.I: mp.j, sp.oo: mp.inf, -sp.oo: -mp.inf}[formula]
        name = type(formula).__name__
        if name in ("Sum", "Product", "Integral"):
            ((variable, *ends),) = formula.limits
            low, high = (self.value(end, at) for end in ends)
            method = {"Sum": _sum, "Product": _product, "Integral": self._integral}[name]
            return method(lambda place: self.value(formula.function, at | {variable: place}), low, high)
        if name == "Derivative":
            (variable,) = formula.variables
            step, place = mp.mpf(10) ** -11, at[variable]
            return mp.diff(
                lambda near: self.value(formula.expr, at | {variable: near}), place, h=step / 10, addprec=0
            )
        if name == "Limit":
            return self._limit(formula, at)
        arguments = [self.value(argument, at) for argument in formula.args]
        if formula.func in at:
            shape = at[formula.func]
            return self.value(shape.expr, dict(zip(shape.variables, arguments, strict=True)))
        return (_PLAIN.get(formula.func) or getattr(mp, _NAMES.get(name, name)))(*arguments)

    def _integral(self, body: Any, low: Any, high: Any) -> Any:
        inner = [] if isinstance(high, mp.mpc) else [place for place in self.breaks if low < place < high]
        return mp.quad(body, [low, *inner, high], maxdegree=7)

    def _limit(self, formula: sp.Limit, at: dict) -> Any:
        body, variable, target, _ = formula.args
        if body.has(sp.Sum):  # a quadratic in 1/n past the kink, so three values fix it
            first, second, third = (self.value(body, at | {variable: mp.mpf(1000 * j)}) for j in (1, 2, 4))
            return (first - 6 * second + 8 * third) / 3
        reach = 20000 if body.has(sp.tanh) else 400
        with mp.workdps(50 if body.has(sp.tanh) else 4 * reach):
            distant = [mp.mpf(10) ** reach + j for j in range(33 if variable.is_integer else 1)]
            values = [self.value(body, at | {variable: p if target == sp.oo else 1 / p}) for p in distant]
        if any(abs(value - values[0]) > 1e-30 for value in values):
            raise NoValue
        return values[0]


def _places(low: Any, high: Any) -> list:
    count = high - low + 1
    if count < 1 or abs(count - mp.nint(count)) > 1e-30:
        raise OutOfDomain
    return [low + j for j in range(int(mp.nint(count)))]


def _product(factor: Any, low: Any, high: Any) -> Any:
    return mp.fprod(map(factor, _places(low, high)))


def _sum(term: Any, low: Any, high: Any) -> Any:
    if high != mp.inf:
        return mp.fsum(map(term, _places(low, high)))
    terms = [term(low + j) for j in range(_TERMS)]
    last = max(map(abs, terms[-30:]))
    if last > 1:
        raise NoValue
    return mp.fsum(terms) + (mp.sumem(term, [low + _TERMS, mp.inf]) if last > 1e-35 else 0)

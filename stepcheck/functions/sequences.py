"""Sequences of numbers, some of which continue between the integers."""

import math
from collections.abc import Callable
from typing import Any

import mpmath as mp
import sympy as sp
from flint import acb, arb, fmpz

from stepcheck.arithmetic.balls import UNDEFINED, as_integer, whole
from stepcheck.functions import majorants
from stepcheck.functions.forms import (
    HIGHEST_DEGREE,
    degree_of,
)
from stepcheck.functions.places import COMPLEX, INDEX, NATURAL, Points, downward_from, first
from stepcheck.functions.record import Function
from stepcheck.functions.registry import register
from stepcheck.functions.shapes import (
    Known,
    U,
    V,
)


def _sequence(function: Callable[[int], object]) -> Callable[[acb], acb]:
    return lambda n: UNDEFINED if (index := degree_of(n)) is None else acb(function(index))


def _fibonacci(n: acb) -> acb:
    if (index := whole(n)) is not None and 0 <= index <= HIGHEST_DEGREE:
        return acb(fmpz.fib_ui(index))
    growth = acb((1 + arb(5).sqrt()) / 2) ** n
    return (growth - n.cos_pi() / growth) / arb(5).sqrt()


def _harmonic(n: acb, order: acb | None = None) -> acb:
    if order is None or order == 1:
        return (n + 1).digamma() + arb.const_euler()
    return order.zeta() - order.zeta(n + 1)


def _harmonic_by_zeta(n: Any, order: Any = 1) -> Any:
    if mp.isint(n) and n >= 0:
        return mp.fsum(mp.mpf(k + 1) ** -order for k in range(int(n)))
    return mp.harmonic(n) if order == 1 else mp.zeta(order) - mp.zeta(order, n + 1)


def _bernoulli(n: acb, x: acb | None = None) -> acb:
    """Authors differ on the sign of B₁, and so do versions of SymPy. This is SymPy's: +½."""
    index = degree_of(n)
    if index is None:
        return UNDEFINED
    if x is None and index != 1:
        return acb(arb.bernoulli(index))
    return (acb(1) if x is None else x).bernoulli_poly(index)


def _totient(n: acb) -> acb:
    index = as_integer(n, "an argument")
    return acb(fmpz(index).euler_phi()) if 0 < index < 2**60 else UNDEFINED


_TERM_BY_TERM: dict[str, Any] = {"pointwise": True, "cheap_far_out": False}


register(
    Function(sp.fibonacci, (INDEX,), mpmath=mp.fibonacci, ball=_fibonacci, counted_by=0, cheap_far_out=True),
    Function(
        sp.lucas,
        (INDEX,),
        mpmath=lambda n: mp.phi**n + (-mp.phi) ** -n,
        ball=lambda n: _fibonacci(n - 1) + _fibonacci(n + 1),
        counted_by=0,
    ),
    Function(
        sp.catalan,
        mpmath=lambda n: 4**n * mp.gamma(n + 0.5) * mp.rgamma(n + 2) / mp.sqrt(mp.pi),
        ball=lambda n: (2 * n + 1).gamma() * (n + 1).rgamma() * (n + 2).rgamma(),
        # At the negative integers it is finite, but the ball is not.
        poles=(Points(-sp.S.Half, -sp.S.Half, one_way=True),),
    ),
    Function(
        sp.harmonic,
        (COMPLEX, COMPLEX),
        optional=1,
        mpmath=_harmonic_by_zeta,
        ball=_harmonic,
        pointwise=True,
        cost=40,
        poles=(downward_from(-1, of=first),),
        counted_by=0,
        cheap_far_out=True,
        shaped_as=lambda u: sp.polygamma(0, u + 1) + sp.EulerGamma,
        facts=lambda: Known(V >= 0, where=U >= 0, trend=1),
    ),
    Function(
        sp.subfactorial,
        (NATURAL,),
        mpmath=lambda n: mp.gammainc(n + 1, -1) / mp.e,
        ball=_sequence(lambda n: int(sp.subfactorial(n))),
        **_TERM_BY_TERM,
    ),
    Function(sp.bell, (NATURAL,), mpmath=mp.bell, ball=_sequence(fmpz.bell_number), **_TERM_BY_TERM),
    Function(
        sp.bernoulli,
        (NATURAL, COMPLEX),
        optional=1,
        majorant=majorants.bernoulli,
        mpmath=lambda n, x=1: mp.bernpoly(n, x),
        ball=_bernoulli,
        **_TERM_BY_TERM,
    ),
    Function(
        sp.totient,
        (NATURAL,),
        majorant=lambda n: n,
        mpmath=lambda n: sum(math.gcd(k, int(n)) == 1 for k in range(int(n))) or mp.nan,
        ball=_totient,
        **_TERM_BY_TERM,
    ),
)

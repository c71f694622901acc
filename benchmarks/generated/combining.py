"""Changes to a pair that keep the claim true, and the twin false at its point."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import sympy as sp
from sympy import Rational as R

from .families import algebra, calculus, integrals, series, sums
from .pairs import Claim, Pair, far, ratio, whole, x

_PARTNERS = [
    algebra.waves,
    calculus.limits,
    integrals.improper_integrals,
    integrals.kinks,
    series.power_series,
    sums.telescoping_sums,
]


def combined(rng: Random, pair: Pair) -> Pair:
    """Scaling comes last, so that no term of ordinary size is added to a tiny error."""
    for change, share in ((_moved, 0.25), (_mixed, 0.15), (_rearranged, 0.25), (_scaled, 0.2)):
        if pair.combines and rng.random() < share:
            pair = change(rng, pair)
    return pair


def _both(pair: Pair, change: Callable[[Claim], Claim], **more: object) -> Pair:
    return replace(pair, true=change(pair.true), false=change(pair.false), **more)


def _moved(rng: Random, pair: Pair) -> Pair:
    """x is shifted and stretched."""
    if x not in pair.at or pair.true.whole.has(sp.Derivative):
        return pair
    shift, stretch = rng.choice([0, whole(rng), far(rng)]), rng.choice([1, ratio(rng), -2, 100, R(1, 100)])

    def move(claim: Claim) -> Claim:
        lhs, rhs, bound, *assume = claim.whole.xreplace({x: (x - shift) / stretch})
        return Claim(lhs, claim.sign, rhs, tuple(assume), None if claim.bound is None else bound)

    return _both(pair, move, at=pair.at | {x: pair.at[x] * stretch + shift})


def _mixed(rng: Random, pair: Pair) -> Pair:
    """A true identity in other variables is added."""
    other = rng.choice(_PARTNERS)(rng)
    added = other.true
    if pair.true.sign != "=" or pair.at.keys() & other.at.keys():
        return pair
    return _both(
        pair,
        lambda claim: Claim(claim.lhs + added.lhs, "=", claim.rhs + added.rhs, claim.assume + added.assume),
        at=pair.at | other.at,
        breaks=pair.breaks + other.breaks,
        digits=max(pair.digits, other.digits),
    )


def _rearranged(rng: Random, pair: Pair) -> Pair:
    offset = rng.choice([1, sp.pi, 10**5])
    changes = [
        lambda claim: replace(claim, lhs=-claim.rhs, rhs=-claim.lhs),
        lambda claim: replace(claim, lhs=claim.lhs - claim.rhs, rhs=0),
        lambda claim: claim.on_sides(lambda side: side + offset),
    ]
    return _both(pair, rng.choice(changes))


def _scaled(rng: Random, pair: Pair) -> Pair:
    factor = rng.choice([ratio(rng), sp.sqrt(2), sp.Integer(10**12), R(1, 10**9), sp.exp(-100)])

    def scale(claim: Claim) -> Claim:
        bound = None if claim.bound is None else factor * claim.bound
        return replace(claim.on_sides(lambda side: factor * side), bound=bound)

    return _both(pair, scale, size=factor)

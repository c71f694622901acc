"""Tries to prove that the error keeps within the tolerance all over a region that sampling has found."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.declarations import Scope
from stepcheck.claims.step import Step
from stepcheck.evaluation.calculus import carried_out
from stepcheck.judging.approximations.certificates import certify
from stepcheck.regimes.sampling import Sampler
from stepcheck.regimes.spans import Span

#: A little over π.
_HALF_A_TURN = 3.25


class Evidence(NamedTuple):
    """Unless it is certified, the `reason` why not, and any `failures`: points that the samples missed."""

    is_certified: bool
    reason: str = ""
    failures: tuple[tuple[float, ...], ...] = ()
    #: A bounded part of an unbounded region, if that much is certified.
    part: tuple[Span, ...] = ()


def evidence_for(sampler: Sampler, region: Sequence[Span], work: float) -> Evidence:
    whole = _attempt(sampler, region, work)
    part = tuple(map(_bounded, region))
    if whole.is_certified or whole.failures or part == tuple(region):
        return whole
    found = _attempt(sampler, part, work / 4)
    return whole._replace(failures=found.failures, part=part * found.is_certified)


def _bounded(span: Span) -> Span:
    size = max((abs(end) for end in (span.low, span.high) if math.isfinite(end)), default=0)
    far = 10.0 ** math.ceil(math.log10(max(size, 1)) + 1)
    span = span._replace(low=-far, open_low=False) if math.isinf(span.low) else span
    return span._replace(high=far, open_high=False) if math.isinf(span.high) else span


def _attempt(sampler: Sampler, region: Sequence[Span], work: float) -> Evidence:
    problem = sampler.problem
    claim, symbols = problem.claim, problem.symbols
    if problem.arguments:
        return Evidence(False, "it holds weights or a density")
    scale = {"absolute": sp.S.One, "scale": claim.scale, "exact side": claim.lhs}[problem.measure]
    exact, approximate, scale = parts = problem.here(
        sp.Tuple(*map(carried_out, (claim.lhs, claim.rhs, scale)))
    )
    if parts.has(sp.nan, sp.zoo):
        return Evidence(False, "a side is a 0/0 at the values that are fixed")
    ends = []
    for span, x in zip(region, symbols, strict=True):
        is_free = math.isinf(span.low) and math.isinf(span.high) and not sp.Tuple(*problem.conditions).has(x)
        is_periodic = is_free and not x.is_integer and parts.xreplace({x: x + 2 * sp.pi}) == parts
        ends += (Span(span.name, -_HALF_A_TURN, _HALF_A_TURN) if is_periodic else span).conditions(x)
    bound = sp.Rational(*problem.tolerance.size.as_integer_ratio())
    step = Step(
        None,
        "approximation",
        exact,
        approximate,
        Scope(),
        assume=problem.conditions,
        regime=ends,
        scale=scale,
        bound=bound,
    )
    found = certify(Claim(step), work)
    leads = [{symbol.name: value for symbol, value in lead.items()} for lead in found.leads]
    points = [
        tuple(float(lead[symbol.name]) for symbol in symbols)
        for lead in leads
        if all(lead.get(symbol.name, sp.nan).is_real for symbol in symbols)
    ]
    failures = [
        point
        for point in points
        if all(span.low <= x <= span.high for span, x in zip(region, point, strict=True))
        and sampler(*point).error[0] > sampler.tolerance
    ]
    return Evidence(found.is_proved, found.reason.partition(" near ")[0], tuple(failures))

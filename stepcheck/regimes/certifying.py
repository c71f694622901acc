"""Tries to prove that the error keeps within the tolerance all over a region that sampling has found."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.claim import Claim
from stepcheck.claims.declarations import Scope
from stepcheck.claims.step import Step
from stepcheck.evaluation.calculus import carried_out
from stepcheck.evaluation.prepare import prepare
from stepcheck.judging.approximations.certificates import certify
from stepcheck.regimes.line import Line
from stepcheck.regimes.problem import Problem
from stepcheck.regimes.sampling import Sampler
from stepcheck.regimes.spans import Span

#: A little over π.
_HALF_A_TURN = 3.25


class Evidence(NamedTuple):
    """Unless it is certified, the `reason` why not, and any `failures`: points that the samples missed."""

    is_certified: bool
    reason: str = ""
    failures: tuple[tuple[float, ...], ...] = ()
    #: A part of the region, if that much is certified.
    part: tuple[Span, ...] = ()


def evidence_for(sampler: Sampler, region: Sequence[Span], work: float) -> Evidence:
    whole = _attempt(sampler, region, work)
    part = tuple(map(_bounded, region))
    if whole.is_certified or whole.failures or part == tuple(region):
        return whole
    found = _attempt(sampler, part, work / 4)
    return whole._replace(failures=found.failures, part=part * found.is_certified)


def part_by_its_bound(problem: Problem, span: Span, work: float) -> tuple[Span, ...]:
    """The part of a stretch in which the step's own bound is proved, and is proved to meet the tolerance."""
    claim, regime = problem.claim, problem.claim.step.regime
    is_plain = all(isinstance(condition, sp.Basic) for condition in regime)
    if claim.bound is None or problem.measure == "exact side" or not is_plain:
        return ()
    unit = claim.scale if problem.measure == "absolute" and claim.scale is not None else 1
    bound = problem.here(claim.bound * unit).replace(_is_polynomial_integral, sp.Integral.doit)
    stated = problem.here(sp.Tuple(*claim.conditions, *map(claim.expand, regime)))
    needed = [c for c in stated if c is not sp.true and c not in problem.conditions]
    whole = sp.Tuple(bound, *needed)
    is_usable = whole.free_symbols <= set(problem.symbols) and not whole.has(sp.nan, sp.zoo, AppliedUndef)
    if not (is_usable and all(isinstance(c, sp.Le | sp.Ge) for c in needed)):
        return ()
    tolerance = problem.tolerance._replace(is_relative=False)
    of_bound = replace(problem, parts=sp.Tuple(prepare(bound), 0), tolerance=tolerance, arguments={})
    inside = (*problem.conditions, *needed, *span.conditions(problem.symbols[0]))
    part = tuple(Line(Sampler(replace(of_bound, conditions=inside))).stretches()[0][:1])
    # Each of these is within the tolerance just where its condition holds.
    size = sp.Rational(*tolerance.size.as_integer_ratio())
    errors = [bound, *(sp.Max(0, size + c.lts - c.gts) for c in needed)]
    sampler = Sampler(of_bound)
    is_proved = part and all(_attempt(sampler, part, work, (e, sp.S.Zero)).is_certified for e in errors)
    return part if is_proved and certify(Claim(claim.step), work).is_proved else ()


def _is_polynomial_integral(expr: sp.Basic) -> bool:
    return isinstance(expr, sp.Integral) and bool(expr.function.is_polynomial(*expr.variables))


def _bounded(span: Span) -> Span:
    size = max((abs(end) for end in (span.low, span.high) if math.isfinite(end)), default=0)
    far = 10.0 ** math.ceil(math.log10(max(size, 1)) + 1)
    span = span._replace(low=-far, open_low=False) if math.isinf(span.low) else span
    return span._replace(high=far, open_high=False) if math.isinf(span.high) else span


def _attempt(
    sampler: Sampler, region: Sequence[Span], work: float, sides: Sequence[sp.Expr] = ()
) -> Evidence:
    problem = sampler.problem
    claim, symbols = problem.claim, problem.symbols
    if problem.arguments:
        return Evidence(False, "it holds weights or a density")
    scale = {"absolute": sp.S.One, "scale": claim.scale, "exact side": claim.lhs}[problem.measure]
    exact, approximate, scale = parts = problem.here(
        sp.Tuple(*map(carried_out, (*(sides or (claim.lhs, claim.rhs)), scale)))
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

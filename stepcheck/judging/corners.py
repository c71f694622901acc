"""Tells a condition from a mere corner in which a false claim happens to hold.

x² − 11x + 30 ≥ 0 holds if |x| < 1, but nothing happens at 1. A condition must end where the claim does.
"""

from collections.abc import Sequence

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.judging.regions import Region
from stepcheck.judging.search.criteria import criterion_for
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.ranges import margins_of
from stepcheck.judging.search.survey import survey
from stepcheck.judging.settings import Settings

_COLLAR = sp.Rational(1, 10)


def loose_border(
    gauge: Gauge, choice: Sequence[Region], settings: Settings, known: Sequence[Point]
) -> sp.Expr | None:
    """The margin of one of its conditions, if the claim still holds all along the outside of that.

    Most signs need no such reason, nor does a border at which one of the claim's powers or logarithms begins.
    """
    claim = gauge.claim
    conditions = [condition for region in choice for condition in region.conditions()]
    for border in conditions:
        if isinstance(border, sp.Ne) or _is_natural_sign(border, claim) or _is_singular(border, claim):
            continue
        margin = border.gts - border.lts
        collar = [border.negated, margin >= (-1 if margin.is_integer else -_COLLAR)]
        domain = Domain(claim, [*collar, *(other for other in conditions if other != border)])
        outside = survey(gauge, domain, criterion_for(claim.step), settings.examples, settings.seed, known)
        if not outside.bad_points and len(outside.held) - outside.probed > len(outside.missed):
            return margin
    return None


def has_border(choice: Sequence[Region], margins: Sequence[sp.Expr]) -> bool:
    return any(
        margin in margins for region in choice for c in region.conditions() for margin in margins_of(c)
    )


def _is_natural_sign(border: sp.Rel, claim: Claim) -> bool:
    """An inequality holds on some half-line all too easily. Its sign must keep it from a pole or a cut."""
    x = border.gts
    if not (x.is_Symbol or isinstance(x, sp.re)) or border.lts not in ((0, 1) if x.is_integer else (0,)):
        return False
    if claim.step.kind != "inequality" or x.is_integer:
        return True
    sides = sp.Tuple(claim.lhs, claim.rhs)
    bases = [p.base for p in sides.atoms(sp.Pow) if not (p.exp.is_Integer and p.exp > 0)]
    bases += [call.args[0] for call in sides.atoms(sp.log)]
    return any(base.has(x) and not base.is_positive for base in bases)


def _is_singular(border: sp.Rel, claim: Claim) -> bool:
    sides = sp.Tuple(claim.lhs, claim.rhs)
    bases = [power.base for power in sides.atoms(sp.Pow) if not power.exp.is_Integer]
    return border.gts - border.lts in (*bases, *(call.args[0] for call in sides.atoms(sp.log)))

"""Rules for a relation with expectations or densities that is not shown to hold."""

from contextlib import suppress
from dataclasses import replace

from stepcheck.claims.probability.nodes import Density, has_statistics
from stepcheck.documents.case import Case
from stepcheck.documents.meanings import Finding
from stepcheck.documents.normal_results import is_normal, moment_equations
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.wording import suspected
from stepcheck.errors import InputError
from stepcheck.judging.verdicts import FAILING


@rule(
    Role.STEP,
    "it gives the distribution of an affine map of normal variables",
    holds=[r"Let $X \sim N(\mu, \sigma^2)$. \[ (X - \mu)/\sigma \sim N(0, 1) \]"],
    undecided=[r"Let $X \sim N(\mu, \sigma^2)$. \[ aX + b \sim N(a\mu - b, a^2\sigma^2) \]"],
)
def normal_result(case: Case) -> Match:
    if case.entry.cues.denial or (equations := moment_equations(case.entry)) is None:
        return False
    mean, variance = map(case.about, equations[1:])
    with suppress(InputError):
        if not is_normal(mean.main.step, equations[0]):
            return False
        if mean.main.probe.fails:
            return _doubt(mean, "mean")
        if variance.main.probe.fails:
            left, right = variance.sides
            is_other = any(variance.main.probe.would_hold(left, x) for x in (right**2, 1 / right))
            return not is_other and _doubt(variance, "variance")  # It may be a deviation or a precision.
        if mean.judged.holds and variance.judged.holds:
            found = max(variance.judged, mean.judged, key=lambda own: own.verdict != "proved")
            assumes = (*mean.judged.assumes, *variance.judged.assumes, "its variables are jointly normal")
            reason = f"it is normal, and has this mean and this variance: {found.reason}"
            return Finding(variance.main, replace(found, reason=reason, assumes=assumes))
    return False


def _doubt(moment: Case, word: str) -> Match:
    """A line with ∼ may be a new model, so it is never refuted."""
    found = moment.judged
    reason = found.suspect or (found.reason if found.verdict == "refuted" else "")
    return reason and Finding(moment.main, suspected(replace(found, reason=f"for its {word}, {reason}")))


@rule(
    Role.GIVEN,
    "it says what a density is",
    defined=[r"\[ p(y \mid \theta) = \theta e^{-\theta y} \]"],
)
def stated_density(case: Case) -> Match:
    entry, (left, right) = case.entry, case.sides
    is_stated = entry.relation.sign in "=≡" and not (
        entry.previous or entry.cues.is_derived or entry.hints.claim
    )
    return (
        is_stated
        and isinstance(left, Density)
        and str(left.args[0]) != "P"
        and not has_statistics(right)
        and all(line.relation.left.source != entry.relation.left.source for line in entry.around.earlier)
    )


@rule(
    Role.CLAIM,
    "it fails for some distribution, and a usual condition or one small change mends it",
    refuted=[r"\[ \mathrm{Var}(aX) = a\,\mathrm{Var}(X) \]"],
    conditional=[r"\[ E[XY] = E[X] E[Y] \]"],
)
def wrong_moment(case: Case) -> Match:
    if not has_statistics(*case.sides) or case.entry.cues.denial:
        return False
    return (case.entry.hints.claim or not case.entry.cues.condition) and case.judged.verdict in FAILING


@rule(
    Role.STEP,
    "it needs a property that the text may have given, or is one small change from a rule of probability",
    undecided=[r"\[ p(x, y \mid z) = p(x \mid z) p(y \mid z) \]", r"\[ p(a|b) = p(b|a) / p(b) \]"],
)
def open_moment(case: Case) -> Match:
    if not has_statistics(*case.sides) or case.entry.cues.denial:
        return False
    found = case.judged
    if found.condition:
        return Finding(case.main, replace(found, verdict="undecided", condition=None))
    return bool(found.suspect) and not case.entry.cues.condition and Finding(case.main, found)


@rule(
    Role.PREMISE,
    "it may say something of the distribution",
    undecided=[r"\[ E[X^2] = 3 E[Y] \]"],
)
def distribution_property(case: Case) -> Match:
    return has_statistics(*case.sides)

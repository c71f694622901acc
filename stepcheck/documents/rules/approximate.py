"""Rules for approximations: which are claims."""

from stepcheck.documents import forms
from stepcheck.documents.case import Case
from stepcheck.documents.regimes import is_limit
from stepcheck.documents.rules.rule import Match, Role, rule


@rule(
    Role.PREMISE,
    "each side has a variable that the other lacks, as a law has",
    undecided=[r"For $v \ll c$, \[ \frac{\Delta f}{f} \approx \frac{v}{c} \]"],
)
def approximate_law(case: Case) -> Match:
    if not case.is_bare_approximation:
        return False
    left, right = (side.free_symbols for side in case.sides)
    return bool(left - right and right - left)


@rule(
    Role.PREMISE,
    "it gives the value of its left side",
    undecided=[r"The corner lies at \[ \omega\tau \approx 1 \]"],
)
def approximate_value(case: Case) -> Match:
    """It would be found right in the limit in which the left side takes that value."""
    if not case.is_bare_approximation or case.entry.previous or case.main.step.remainder:
        return False
    left, right = case.sides
    is_plain = forms.is_monomial(left) or (forms.is_polynomial(left) and not case.main.step.small)
    return bool(left.free_symbols) and right.is_number and is_plain


@rule(
    Role.UNCLEAR,
    "the document does not tie its regime, {}, to its variables (the hint `let` can)",
    undecided=[r"\[ \sin x \overset{\epsilon \ll 1}{\approx} x \]"],
)
def unrelated_regime(case: Case) -> Match:
    """To find it right in some other limit would not be to judge what is claimed."""
    over = [limit.source for limit in case.entry.relation.regime if is_limit(limit)]
    if not over or not case.is_bare_approximation:
        return False
    step = case.main.step
    return bool(step.lhs.free_symbols) and not step.small and not case.main.probe.holds and over[0]


@rule(
    Role.CLAIM,
    "its = is not exact, and the text has announced an approximation",
    bounded=[r"To first order in $x$, \[ \frac{1}{1+x} = 1 - x \]"],
    refuted=[r"To first order in $x$, \[ \frac{1}{1+x} = 1 + x \]"],
)
def announced_approximation(case: Case) -> Match:
    return case.entry.is_announced


@rule(
    Role.CLAIM,
    "it says how large its error is",
    refuted=[r"\[ e^x = 1 + x + x^2 + O(x^3) \]", r"\[ \sin x = x + \frac{x^3}{6} + \cdots \]"],
)
def remainder_term(case: Case) -> Match:
    return case.is_approximate and case.main.step.remainder is not None


@rule(
    Role.CLAIM,
    "it is written with ∼, between formulas in the same variables",
    holds=[r"For small $x$, \[ 1 - \cos x \sim x^2 \]"],
    refuted=[r"As $x \to 0$, \[ 1 - \cos x \sim \frac{x^2}{4} \]"],
)
def asymptotic_equality(case: Case) -> Match:
    return case.is_approximate and case.entry.relation.sign == "∼"


@rule(
    Role.CLAIM,
    "it is written with ≈, or with → and a limit",
    bounded=[r"\[ \sqrt2 \approx 1.414 \]"],
    refuted=[r"For small $\theta$, \[ \cos\theta \approx 1 - \theta^2 \]"],
    undecided=[r"\[ \pi \approx 22/7 \]"],
)
def approximation(case: Case) -> Match:
    return case.is_approximate

"""Rules that need only a relation's sign, its hints and the outline. No search is run for them."""

from stepcheck.documents.case import Case
from stepcheck.documents.conventions import stated_sinc
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import JUDGED_SIGNS, kind_of
from stepcheck.documents.wording import SKIP


@rule(
    Role.GIVEN,
    "not checked: the hint at {} takes it as given",
    defined=["% stepcheck: skip\n" r"\[ 2 + 2 = 5 \]"],
)
def skip_hint(case: Case) -> Match:
    place = case.entry.hints.skip
    return f"{place.file}:{place.line}" if place else None


@rule(
    Role.DEFINITION,
    "it introduces a name",
    defined=[r"\[ \omega = 2\pi f \]", r"\[ h(t) := e^{-t} \]"],
)
def definition(case: Case) -> Match:
    return kind_of(case.entry) == "definition"


@rule(Role.GIVEN, "it says which sinc is meant", defined=[r"\[ \sinc x = \frac{\sin x}{x} \]"])
def sinc_definition(case: Case) -> Match:
    return not case.entry.hints.sinc and stated_sinc(case.entry) is not None


@rule(
    Role.UNJUDGED,
    f"a relation with {{}} is not judged; {SKIP}",
    undecided=[r"\[ B \ll f_c \]", r"\[ x \ne 0 \]"],
)
def unjudged_sign(case: Case) -> Match:
    sign = case.entry.relation.sign
    return sign not in JUDGED_SIGNS and sign


@rule(
    Role.CLAIM,
    "it is written with ≈, so its error is measured",
    bounded=[r"\[ \sqrt2 \approx 1.414 \]"],
    undecided=[r"\[ \pi \approx 22/7 \]"],
)
def approximation(case: Case) -> Match:
    return case.is_approximate

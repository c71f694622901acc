"""Rules for a relation that is not shown to hold, but comes near enough to be taken for a claim."""

from dataclasses import replace

from stepcheck.documents.case import Case
from stepcheck.documents.implied import likely_complex
from stepcheck.documents.meanings import meanings
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import unknowns_in
from stepcheck.judging.verdicts import FAILING


@rule(Role.CLAIM, "it holds to the digits that are written", bounded=[r"\[ \pi = 3.14159 \]"])
def rounded_value(case: Case) -> Match:
    return case.to_its_digits is not None


@rule(
    Role.CLAIM,
    "it was not seen to fail, so nothing speaks against the judge's verdict",
    undecided=[r"\[ \sqrt{x} = 2x, \quad x^2 < 0 \]"],
)
def no_counterexample(case: Case) -> Match:
    return not case.main.probe.fails and case.judged.verdict not in FAILING


@rule(
    Role.CLAIM,
    "it holds under a condition, and owes nothing to the rest of the document",
    conditional=[r"\[ \sqrt{s^2} = s \]"],
)
def conditional_identity(case: Case) -> Match:
    main, (left, right) = case.main, case.sides
    is_self_contained = not (main.used or main.unknown or unknowns_in(left - right))
    return is_self_contained and not case.plainly_fails and case.judged.verdict == "conditional"


@rule(
    Role.IN_DOUBT,
    r"it seems to hold only for real {}, but {}; `% stepcheck: assume … \in \mathbb{{R}}` makes it real",
    undecided=[r"In the $z$-plane \[ |1 - z|^2 = (1 - z)^2 \]"],
)
def perhaps_real(case: Case) -> Match:
    """Only the word "complex" beside the display rules out that the name is real after all."""
    entry, main, setting = case.entry, case.main, case.entry.setting
    likely = likely_complex(entry)
    names = sorted(likely.keys() & {symbol.name for symbol in main.reading.symbols if not symbol.is_real})
    sure = {
        n for n in setting.near if "complex" in (said := setting.natures[n]).words and not said.is_guessed
    }
    doubtful = [name for name in names if name not in sure]
    if not doubtful:
        return False
    real = next(meanings(entry, replace(main.version, as_real=True), case.sinc))
    return real.formula != main.formula and not real.probe.fails and (doubtful[0], likely[doubtful[0]])

"""Rules for a relation that is not shown to hold, but comes near enough to be taken for a claim."""

from dataclasses import replace

import sympy as sp

from stepcheck.documents.case import Case
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.implied import likely_complex
from stepcheck.documents.meanings import Finding, meanings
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
    Role.STEP,
    "its two series or integrals agree however they are cut off",
    holds=[r"\[ \sum_{n=0}^\infty a^n z^{-n} = \sum_{n=0}^\infty (a/z)^n \]"],
)
def same_terms(case: Case) -> Match:
    """So they converge together, and the step needs no condition that its left side does not."""
    entry = case.entry
    if entry.relation.sign != "=" or entry.defines or entry.relation.source.count("infty") < 2:
        return False
    left, right = map(_cut_off, case.sides)
    if left is None or right is None or case.judged.verdict != "conditional":
        return False
    cut = replace(case.main, step=replace(case.main.step, lhs=left, rhs=right))
    if not cut.probe.holds or not (found := judge_meaning(cut, case.settings)).holds:
        return False
    reason = f"the sides agree however they are cut off, and so converge together: {found.reason}"
    assumes = (*case.judged.assumes, "the left side converges")
    return Finding(case.main, replace(found, reason=reason, assumes=assumes))


def _cut_off(side: sp.Expr) -> sp.Expr | None:
    """A multiple of one series or improper integral, with its ends made finite."""
    factor, sign = side.as_independent(sp.Sum, sp.Integral, as_Add=False)
    if not isinstance(sign, sp.Sum | sp.Integral) or len(sign.limits) > 1 or sign.function.has(sp.oo, -sp.oo):
        return None
    low, high = (sp.Symbol(name, integer=True, positive=True) for name in ("cut_below", "cut_above"))
    limits = sign.limits[0].xreplace({-sp.oo: -low, sp.oo: high})
    return factor * sign.func(sign.function, limits) if limits.has(low, high) else None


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

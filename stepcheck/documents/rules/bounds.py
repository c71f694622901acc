"""A rule for a claim that needs a condition which the text may have given in words."""

import re
from dataclasses import replace

import sympy as sp

from stepcheck.documents.case import Case
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.judging.verdicts import Judgement

_POSITIVE = re.compile(r"\S+ [>≥] 0(?: and \S+ [>≥] 0)*")


@rule(
    Role.STEP,
    "it holds under a condition that words of its example may stand for",
    holds=[r"All quantities are positive. Thus \[ \sqrt{s^2} = s \]"],
    undecided=[r"The pulse has some width. Thus \[ \sqrt{s^2} = s \]"],
)
def bound_in_words(case: Case) -> Match:
    """Words such as "for positive rates" are sure only if nothing but convergence is at stake."""
    (meaning, found), words = case.as_claim, case.entry.cues.bounding
    if found.verdict != "conditional" or not words or case.is_approximate:
        return None
    condition = found.condition or ""
    is_sign, diverges = _POSITIVE.fullmatch(condition), "diverges" in found.reason
    if is_sign and "positive" in words and (diverges or words.startswith("all ")):
        signs = [x > 0 for x in sp.ordered(sp.Tuple(*case.sides).free_symbols) if x.name in condition.split()]
        bounded = replace(meaning, step=replace(meaning.step, assume=(*meaning.step.assume, *signs)))
        if (judged := judge_meaning(bounded, case.settings)).holds:
            return Finding(bounded, judged)
    reason = f'it holds if {condition}, which "{words}" in the text may mean'
    return bool(is_sign or diverges) and Finding(meaning, Judgement(found.kind, "undecided", reason))

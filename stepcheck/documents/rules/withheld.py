"""Rules for a relation that was not taken for a claim, and yet is probably a mistyped one."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.documents import forms
from stepcheck.documents.case import Case
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding, meanings
from stepcheck.documents.mentions import name_nodes
from stepcheck.documents.premises.lines import may_be_rewriting
from stepcheck.documents.rounding import may_be_rounded
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.slips import slip_of
from stepcheck.documents.steps import kind_of, unknowns_in
from stepcheck.documents.substitution import Version


@rule(
    Role.SUSPECT,
    "one side is nearly a rewriting of the other",
    undecided=[r"\[ \sum_k (x_k - m)^2 = \sum_k (x_k^2 - m x_k + m^2) \]"],
)
def mistyped_rewriting(case: Case) -> Match:
    """With sums and unknown values taken as names. A term that is dropped may be known to vanish."""
    entry = case.entry
    found = case.argument.conflict if may_be_rewriting(entry) and not entry.cues.denial else None
    if not found or found[0].support.premises:
        return False
    slip = found[1].slip
    if slip is None or slip.is_term or slip.is_omission:
        return False
    if entry.previous:
        is_likely = not entry.cues.asks_to_solve and (slip.is_coefficient or not slip.is_verbatim)
    else:
        inference = found[0].inference
        is_rich = inference.atoms.parts or (
            len(slip.mended.names) > 1 and not forms.is_algebraic(slip.mended.rhs)
        )
        is_whole = slip.mended.names == inference.goal.equality.names or inference.atoms.parts
        is_likely = bool(is_rich and is_whole) and not (slip.is_verbatim or entry.cues.condition)
    return is_likely and case.argument.refutation


@rule(
    Role.SUSPECT,
    "it is a later link that only rearranges some entries, and its sides differ",
    undecided=[r"\[ \sum_k e_k = s \] \[ w = (e_1 + e_2)^2 - e_1^2 = 0 \cdot e_1 + e_2^2 \]"],
)
def wrong_link(case: Case) -> Match:
    """Beside an xₖ, x₁ and x₂ are values of a sequence. Of plain names the link would be a claim."""
    entry = case.entry
    if not entry.previous or kind_of(entry) != "identity" or entry.cues.denial or entry.cues.condition:
        return False
    left, right = ({x.text for x in name_nodes(s.tree)} for s in (entry.relation.left, entry.relation.right))
    calls = sp.Tuple(*case.sides).atoms(AppliedUndef)
    are_entries = bool(calls) and all(x.name.endswith("_") and not x.free_symbols for x in calls)
    if left != right or not are_entries or case.main.doubts or case.held or case.argument.ground:
        return False
    return case.judged.verdict == "refuted" and Finding(case.main, case.judged)


@rule(
    Role.SUSPECT,
    "it works out a sum or an integral, and the result is wrong",
    undecided=[r"Let $u = a + 1$. \section{Later} \[ I = \int_0^a x \,dx = u^2 + \cos u \]"],
)
def wrong_result(case: Case) -> Match:
    """As a later link of a chain it is evidently a step. Elsewhere one small change must mend it."""
    entry = case.entry
    if kind_of(entry) != "identity" or entry.cues.denial or case.held or case.argument.ground:
        return False
    main, (left, right) = case.main, case.sides
    if main.unknown or not forms.has_calculus(left) or not main.probe.fails_throughout:
        return False
    is_closed = forms.is_worked_out(left, right) and bool(right.free_symbols) and main.adds_no_variable
    is_step = entry.previous and is_closed and not entry.cues.asks_to_solve and not unknowns_in(right)
    is_same = main.has_same_names and not (entry.restated and entry.around.lead.hedge)
    slip = slip_of(main.probe) if is_closed or is_same else None
    if not (slip or (is_step and not any(d.kind == "range" for d in main.doubts))):
        return False
    if (found := case.judged).verdict != "refuted" or case.is_doubted(case):
        return False
    mend = found.mend or (slip and f"it holds with {slip}")
    return Finding(
        main, replace(found, mend=mend, reason="; ".join(filter(None, ("the two sides differ", mend))))
    )


@rule(
    Role.SUSPECT,
    "it is arithmetic with values given beside it, and is wrong",
    undecided=[r"With $a = 3$ and $b = 4$, \[ a^2 + b^2 = 24 \]"],
)
def wrong_value(case: Case) -> Match:
    entry = case.entry
    if (
        kind_of(entry) != "identity"
        or entry.defines
        or entry.cues.condition
        or entry.cues.denial
        or case.held
    ):
        return False
    valued = next(meanings(entry, Version(values=True), case.sinc))
    beside = {line.relation.place for line in entry.around.beside}
    is_closed = not sp.Tuple(valued.step.lhs, valued.step.rhs).free_symbols
    if not (is_closed and valued.used and all(used.place in beside for used in valued.used)):
        return False
    if not valued.probe.fails or valued.doubts or may_be_rounded(entry, valued):
        return False
    return (found := judge_meaning(valued, case.settings)).verdict == "refuted" and Finding(valued, found)

"""Rules for an equation that is no identity: does it follow from other lines, and was it meant to?"""

import re
from contextlib import suppress

import sympy as sp

from stepcheck.claims.probability.nodes import has_statistics
from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry
from stepcheck.documents.mentions import name_nodes
from stepcheck.documents.premises.argument import Ground
from stepcheck.documents.premises.edits import Slip
from stepcheck.documents.premises.inference import Conflict
from stepcheck.documents.premises.lines import (
    chain_before,
    is_bound,
    is_loose,
    is_relative,
    letters_of,
)
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import kind_of, name_of
from stepcheck.errors import InputError

_WRITTEN_ZERO = re.compile(r"(?:[-+]|\\cdot|\\(?:mathbf|boldsymbol|vec)\{) ?0(?![\d.])")
_CONSTANT = re.compile(r"[CKZ](_\d)?'*|const\w*")
_FEW_WORDS = 5
_LENS = r"\[ \frac1p + \frac1q = \frac1F \]"
#: Doubts under which a line is as likely misread as mistyped.
_UNSURE = ("unit", "braces", "extremum", "ring")
#: Doubts that say only how a name is spelt, which is the same in every line.
_HARMLESS = (
    "prime",
    "word",
    "subscript",
    "constant",
    "dependence",
    "bare function",
    "star",
    "call",
    "special",
)


@rule(
    Role.UNCLEAR,
    "it follows from {}, which is false",
    undecided=[r"\[ (a+b)^2 = a^2 + 2b^2 \] \[ (a+b)^2 - 2b^2 = a^2 \]"],
)
def rests_on_a_fault(case: Case) -> Match:
    """A slip is reported once, but what rests on it does not hold."""
    ground = case.argument.ground
    if ground is None or kind_of(case.entry) == "definition":
        return False
    lines = (line.entry for line in ground.support.premises if line.entry is not case.entry)
    return next((name_of(line) for line in lines if is_false(case, line)), None)


@rule(
    Role.STEP,
    "it holds wherever some other lines do",
    holds=[
        rf"{_LENS} so \[ q = \frac{{pF}}{{p-F}} \]",
        r"\[ ab = 0 \Rightarrow (a+b)^2 = a^2+b^2 \]",
    ],
)
def follows(case: Case) -> Match:
    """A line after "where" defines its name, whatever the line before says of it."""
    found = None if case.entry.around.explained else case.argument.judged
    return found if found and found.judgement.verdict != "refuted" else None


@rule(
    Role.SUSPECT,
    "it would follow but for the order or the marks of its matrices, or its direction",
    undecided=[
        r"\[ \mathbf{A}\mathbf{X} = \mathbf{B} \] so \[ \mathbf{X} = \mathbf{B}\mathbf{A}^{-1} \]",
        r"\[ y - 2x \le 1 \] so \[ x \le (y - 1)/2 \]",
    ],
)
def misordered_step(case: Case) -> Match:
    entry, lead = case.entry, case.entry.around.lead
    is_step = _is_evident(entry) or lead.consequence or (_is_unworded(entry) and not is_bound(entry))
    found = case.argument.judged if is_step and not lead.hedge else None
    return found if found and found.judgement.verdict == "refuted" and found.judgement.mend else None


@rule(
    Role.PREMISE,
    "it agrees with {}, at least for some signs, or for one of several solutions",
    undecided=[r"\[ x^2 = y^2 \Rightarrow 2x = 2y \]"],
)
def may_follow(case: Case) -> Match:
    """One that holds as it is read, but is in doubt, stays in doubt."""
    if case.entry.defines or is_loose(case.entry) or (ground := case.argument.ground) is None:
        return False
    found = case.argument.judged
    return (found is None or found.judgement.holds) and not case.held and ground.words


@rule(
    Role.STEP,
    "it is evidently a step from some lines, and fails where they hold",
    refuted=[
        rf"{_LENS} Solving for $q$, \[ q = \frac{{pF}}{{p+F}} \]",
        r"\[ 3x + 2y = 8 \Rightarrow y = x^2 \]",
        r"\[ s_\pm = a \pm b \] Hence \[ s_+ - s_- = b \]",
    ],
)
def wrong_step(case: Case) -> Match:
    is_evident = (_is_evident(case.entry) or _works_out(case.entry)) and not case.entry.around.lead.hedge
    if is_evident and _is_exact(case.entry) and case.argument.conflict:
        ground, conflict = case.argument.conflict
        is_sure = _is_from_just(ground, conflict, case.entry) and _is_read_surely(ground)
        return is_sure and case.argument.refutation
    return False


@rule(
    Role.SUSPECT,
    "one small change would make it follow from other lines",
    undecided=[rf"{_LENS} Hence \[ q = \frac{{pF}}{{p+F}} \]"],
)
def mistyped_step(case: Case) -> Match:
    """A new law is hardly ever one small change away from a consequence of the old ones."""
    entry, lead = case.entry, case.entry.around.lead
    is_worded = bool(lead.consequence or lead.explains or lead.cited or lead.is_optimum) and not lead.hedge
    is_row = any(not line.is_inline for line in entry.around.beside) and len(letters_of(entry.relation)) > 4
    is_past_the_words = entry.previous or entry.relation.premises or is_row
    if entry.cues.denial or (lead.hedge and not (is_past_the_words or (lead.step and lead.cited))):
        return False
    if (found := case.argument.conflict) is None or (slip := found[1].slip) is None:
        return False
    ground, conflict = found
    goal, is_evident = ground.inference.goal.equality, _is_evident(entry) and not lead.hedge
    goes_on = is_evident or (_is_next(ground, entry) and (is_worded or _is_unworded(entry)))
    goes_on |= all(line.meaning.step.lhs.is_Derivative for line in ground.lines)
    if _is_another_case(ground, entry) or not (ground.support.premises or is_relative(entry)):
        return False
    if not is_evident and _may_be_new(ground, slip, entry):
        return False
    if is_relative(entry) and _may_drop_a_constant(ground, slip):
        return False
    if entry.is_approximate and not _is_rearranged(ground, conflict, entry):
        return False
    if _names_a_constant(ground, slip):
        return False
    if slip.is_term and _WRITTEN_ZERO.search(entry.relation.source):  # The author says that it vanishes.
        return False
    if "bmatrix" in entry.relation.source and not goal.names <= slip.mended.names:
        return False  # It may give a name to the matrix that it writes out.
    if _restates(ground, entry) and not goal.names <= slip.mended.names:
        return False  # The earlier formula may be a special case, which lacks that name.
    if any(doubt.kind in _UNSURE for line in ground.lines for doubt in line.meaning.doubts):
        return False
    later = (line for line in entry.around.explanations if not line.is_inline)
    if {*later} & {line.entry for line in ground.support.premises}:  # It is reported there.
        return False
    if slip.is_omission or not conflict.is_tied or not goal.names <= slip.mended.names:
        is_likely = goes_on and (is_evident or max(len(goal.names), len(letters_of(entry.relation))) > 3)
    else:
        is_likely = is_evident or len(goal.names) > (1 if is_worded else 2 if goes_on else 3)
    return is_likely and case.argument.refutation


@rule(
    Role.SUSPECT,
    "it contradicts the lines that it explains, or is evidently a step from",
    undecided=[
        r"\[ a(1 + r)^2 = aK \] where \[ K = 1 + r + r^3 \]",
        r"\[ y = (x + 1)^3 \] Expanding, \[ y = x^3 + 2x^2 + 2x + 2 \]",
    ],
)
def contradiction(case: Case) -> Match:
    """It needs no mend, for those lines have all its names, and leave them no such freedom."""
    entry, around = case.entry, case.entry.around
    is_pointed = (around.explained and not around.lead.hedge) or is_called_a_step(entry)
    if not (is_pointed and _is_exact(entry) and (found := case.argument.conflict)):
        return False
    ground, conflict = found
    premises = {line.entry for line in ground.support.premises}
    if around.explained:
        is_theirs = bool(premises & {*around.explained}) and premises <= {*around.explained, *around.beside}
    else:
        is_theirs = _is_from_known_lines(ground, entry) and _is_accounted_for(ground, entry)
    is_plain = ground.inference.atoms.are_free(ground.inference.goal.equality.names)
    is_sure = conflict.is_tied and is_theirs and is_plain and not _is_another_case(ground, entry)
    return is_sure and case.argument.refutation


def is_called_a_step(entry: Entry) -> bool:
    """By words that name an operation and nothing else, or by a citation over a later sign of its chain."""
    around, lead = entry.around, entry.around.lead
    if entry.cues.denial or around.cites_more:
        return False
    if entry.previous:
        return bool(around.cited and entry.relation.remarks)
    return bool(lead.step) and not (lead.hedge or lead.uses_more)


def may_be_cut_short(entry: Entry, old: sp.Expr, new: sp.Expr) -> bool:
    """What is "expanded" into a polynomial, and was none, may be the start of a series."""
    return entry.around.lead.step.lower() == "expanding" and new.is_polynomial() and not old.is_polynomial()


def is_false(case: Case, line: Entry) -> bool:
    """Is it a claim that fails, or a link after one?"""
    if line.previous and is_false(case, line.previous):
        return True
    with suppress(InputError):
        other = case.about(line)
        if kind_of(line) == "identity" and (line.hints.claim or other.main.has_same_names):
            return (
                not line.defines
                and other.main.probe.fails
                and not other.argument.ground
                and case.is_claimed(other)
            )
    return False


def _is_exact(entry: Entry) -> bool:
    return not (is_bound(entry) or is_loose(entry) or is_relative(entry))


def _may_be_new(ground: Ground, slip: Slip, entry: Entry) -> bool:
    """A first definition that needs another name to follow; or a second formula, for a reason in words."""
    lead, lefts = entry.around.lead, {str(line.meaning.step.lhs) for line in ground.lines}
    if entry.defines and not entry.restated and slip.is_omission and not lead.consequence:
        return True
    reason = re.split(rf"\b{re.escape(lead.consequence)}\b", lead.words)[0] if lead.consequence else ""
    return len(lefts) == 1 and not lead.cited and len(reason.split()) > _FEW_WORDS


def _names_a_constant(ground: Ground, slip: Slip) -> bool:
    """A C or a Z that no premise has may be a name for the very thing that the mend puts in its place."""
    known = {name for line in ground.support.premises for name in line.equality.names}
    new = ground.inference.goal.equality.names - slip.mended.names - known
    return any(_CONSTANT.fullmatch(name.name) for name in new)


def _may_drop_a_constant(ground: Ground, slip: Slip) -> bool:
    """An unknown that a proportion leaves out may not vary, as a flat prior does not."""
    _, meaning, goal = ground.inference.goal
    is_unknown = has_statistics(meaning.step.lhs, meaning.step.rhs) and not ground.support.premises
    return is_unknown or goal.names != slip.mended.names


def _is_rearranged(ground: Ground, conflict: Conflict, entry: Entry) -> bool:
    """Is an ≈ only algebra on another? Elsewhere the small change may be the approximation itself."""
    is_algebra = entry.around.lead.is_algebra or entry.relation.link in ("⇒", "⇔")
    is_whole = conflict.slip is not None and not (conflict.slip.is_term or conflict.slip.is_omission)
    return is_algebra and is_whole and any(line.entry.is_approximate for line in ground.support.premises)


def _is_evident(entry: Entry) -> bool:
    """Do an arrow, a chain or the words call it a step?"""
    return bool(entry.first.relation.link in ("⇒", "⇔") or entry.around.lead.step or entry.previous)


def _works_out(entry: Entry) -> bool:
    """After "hence", a formula in several names that one line has just defined, as ± does."""
    names, known = {name.text for name in name_nodes(entry.relation.left.tree)}, entry.definitions
    places = {known[name].place if name in known else None for name in names}
    is_concluded = bool(entry.around.lead.consequence) and not entry.cues.condition
    return (
        is_concluded
        and len(names) > 1
        and any(places == {line.relation.place} for line in chain_before(entry))
    )


def _is_unworded(entry: Entry) -> bool:
    return entry.cues.is_silent or any(not line.is_inline for line in entry.around.beside)


def _is_next(ground: Ground, entry: Entry) -> bool:
    pointed = {entry, *chain_before(entry), *entry.around.cited, *entry.around.explained}
    return any(line.entry in pointed for line in ground.support.premises)


def _is_from_known_lines(ground: Ground, entry: Entry) -> bool:
    """Its premises are at hand, and no line at hand that shares a name with it was left unread."""
    around, letters = entry.around, letters_of(entry.relation)
    pointed = (*chain_before(entry), *around.cited, *around.beside, *around.explanations)
    known = {line.entry for line in ground.inference.lines}
    others = (line for line in pointed if line not in known and not _is_a_proviso(line))
    is_unread = any(letters_of(line.relation) & letters for line in others)
    return _is_next(ground, entry) and not (is_unread or around.cites_more or entry.cues.denial)


def _is_accounted_for(ground: Ground, entry: Entry) -> bool:
    """Do its premises have all its names, and are they all that its sentence cites or states?"""
    goal, *premises = ground.lines
    stated = (line for line in entry.around.beside if line.is_inline and not _is_a_proviso(line))
    said = (*entry.around.cited, *stated)
    is_whole = {line.first for line in said} <= {line.entry.first for line in premises}
    is_read = not any(doubt.kind in _UNSURE for line in ground.lines for doubt in line.meaning.doubts)
    names = {name for line in premises for name in line.equality.names}
    is_cut_short = any(may_be_cut_short(entry, line.equality.rhs, goal.equality.rhs) for line in premises)
    return is_whole and is_read and goal.equality.names <= names and not is_cut_short


def _is_a_proviso(line: Entry) -> bool:
    """Such as k > 0 in the text, which every witness satisfies."""
    return line.is_inline and line.relation.sign in ("<", ">", "≠") and line.relation.right.source == "0"


def _is_from_just(ground: Ground, conflict: Conflict, entry: Entry) -> bool:
    """Nothing that was left unread or unsaid may have gone into it."""
    around, premises = entry.around, [line.entry for line in ground.support.premises]
    if not _is_from_known_lines(ground, entry) or _is_another_case(ground, entry) or entry.previous:
        return False
    is_algebra = around.lead.is_algebra or entry.relation.link in ("⇒", "⇔")
    goal = ground.inference.goal.equality
    if conflict.slip and conflict.slip.is_term and not around.lead.is_algebra:  # It may have been neglected.
        return False
    if conflict.slip and not conflict.slip.is_omission and goal.names <= conflict.slip.mended.names:
        is_combined = len(premises) > 1 and set(around.cited) <= set(premises)
        return conflict.is_tied and (is_algebra or is_combined or _works_out(entry))
    is_alone = len(premises) == 1 and ground.support.premises[0].equality.names == goal.names
    is_row = any(not line.is_inline for line in around.beside) and not entry.relation.link
    return is_algebra and is_alone and not is_row


def _is_read_surely(ground: Ground) -> bool:
    doubts = (doubt for line in ground.lines for doubt in line.meaning.doubts)
    names = (name for line in ground.lines for name in line.equality.names)
    is_plain = not ground.has_matrices and not any(line.meaning.unknown for line in ground.lines)
    return (
        is_plain
        and all(doubt.kind in _HARMLESS for doubt in doubts)
        and ground.inference.atoms.are_free(names)
    )


def _restates(ground: Ground, entry: Entry) -> bool:
    """Is it a later link, set against both its own chain and an earlier one with the same first side?"""
    firsts = {line.entry.first for line in ground.support.premises}
    same = {first for first in firsts if first.relation.left.source == entry.first.relation.left.source}
    return bool(entry.previous) and entry.first in same and len(same) > 1


def _is_another_case(ground: Ground, entry: Entry) -> bool:
    """Is it stated under conditions that its premises lack?"""

    def conditions(line: Entry) -> set[str]:
        return {formula.source for formula in (*line.relation.conditions, *line.cues.assumptions)}

    theirs = [conditions(line.entry) for line in ground.support.premises if not line.entry.is_inline]
    return any(conditions(entry) and own and own != conditions(entry) for own in theirs) or bool(
        entry.relation.conditions and not any(theirs)
    )

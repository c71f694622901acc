"""Rules on what stands around a failing relation: its hints, the text, its chain and the definitions."""

from contextlib import suppress

import sympy as sp

from stepcheck.documents import forms
from stepcheck.documents.case import Case
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.heads import head_of
from stepcheck.documents.mentions import has_binder, is_quantifier, letters_in
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.slips import is_slip
from stepcheck.documents.wording import MAY_MEAN_ELSE
from stepcheck.errors import InputError
from stepcheck.latex import Relation


@rule(Role.CLAIM, "a hint says that it is claimed", refuted=["% stepcheck: claim\n" r"\[ x^2 = 2x + 3 \]"])
def claim_hint(case: Case) -> Match:
    return case.entry.hints.claim


@rule(Role.UNCLEAR, "{}", undecided=[r"\[ \sum_k k = 1 \]"])
def open_range(case: Case) -> Match:
    """The range of a sum was guessed. The reader's doubt says how."""
    return next((doubt.message for doubt in case.main.doubts if doubt.kind == "range"), None)


@rule(
    Role.UNCLEAR,
    'the text calls it into question ("{}")',
    undecided=[r"A common mistake is to write \[ (a+b)^2 = a^2 + b^2 \]"],
)
def denied(case: Case) -> Match:
    return case.entry.cues.denial


@rule(
    Role.PREMISE,
    "it rests on the statement before the arrow",
    undecided=[r"\[ a \perp b = c \Rightarrow (a+b)^2 = a^2+b^2 \]"],
)
def after_arrow(case: Case) -> Match:
    """A statement that is true anyway restricts nothing."""
    relation = case.entry.relation
    if relation.conditions and (relation.left.source + relation.right.source).isdigit():
        return True  # A bound that leads to 1 = 0 is being disproved.
    stated = (p for p in relation.premises if not p.position and not head_of(p.left.tree, p.right.tree))
    return _text_counts(case) and not all(_is_identity(case, premise) for premise in stated)


@rule(
    Role.PREMISE,
    'the text presents it as a condition or an equation ("{}")',
    undecided=[r"Solve \[ \sin 2x = 2 \sin x \]", r"The curves meet when \[ (x+1)^2 = x^2 + 1 \]"],
)
def condition_in_words(case: Case) -> Match:
    cues, main = case.entry.cues, case.main
    if not cues.condition or not _text_counts(case) or (_is_computed(case) and main.has_balanced_sides):
        return False
    return not (cues.is_weak and main.step.kind == "identity" and is_slip(main.probe)) and cues.condition


@rule(
    Role.PREMISE,
    "the next line solves it for {}",
    undecided=[r"\[ (x+1)^2 = x^2 + 1 \] Hence $x = 0$."],
)
def solved_next(case: Case) -> Match:
    entry = case.entry
    if entry.solved_for not in _variables(case) or _is_computed(case) or not _text_counts(case):
        return False
    return None if _is_for_all(case) and not entry.cues.condition else entry.solved_for


@rule(
    Role.UNCLEAR,
    "it uses {}, whose definition could not be read or does not apply here",
    undecided=[r"\[ f(x) = \foo{x} \] \[ f(2) = 4 \]"],
)
def unreadable_definition(case: Case) -> Match:
    return next(map(str, case.main.unknown), None)


@rule(Role.UNCLEAR, MAY_MEAN_ELSE, undecided=[r"\[ f(x) = x^2 \] \section{Any} \[ f(2) = 7 \]"])
def unreliable_definition(case: Case) -> Match:
    """But a name that is defined once keeps its meaning, where one small change mends the relation."""
    doubtful = [used for used in case.main.used if not used.is_reliable_at(case.entry)]
    if not doubtful:
        return False
    is_near = all(used.is_only and _is_in_view(used, case.entry) for used in doubtful)
    conflict = case.argument.conflict if is_near and case.entry.previous else None
    is_kept = is_near and (is_slip(case.main.probe) or bool(conflict and conflict[1].slip))
    return not is_kept and str(doubtful[0])


@rule(
    Role.CLAIM,
    "it is a later link of a chain, and keeps its variables or works out a sum or an integral",
    refuted=[r"\[ x(x+2) = x^2 + 2x = x^2 + 3x \]"],
)
def chain_link(case: Case) -> Match:
    return _is_rewriting(case)


@rule(Role.CLAIM, "it has no variable to solve for", refuted=[r"\[ 2 + 2 = 5 \]", r"\[ \sqrt2 = 1.6 \]"])
def arithmetic(case: Case) -> Match:
    return not _variables(case)


@rule(Role.CLAIM, "it is stated for all values", refuted=[r"\[ \sin x = x \quad \text{for all } x \]"])
def for_all(case: Case) -> Match:
    return _is_for_all(case)


def _is_identity(case: Case, premise: Relation) -> bool:
    with suppress(InputError):
        lines = (
            case.about(line) for line in case.entry.around.beside if line.relation.place == premise.place
        )
        return any(not (line.main.used or line.main.probe.fails) and case.is_held(line) for line in lines)
    return False


def _is_in_view(definition: Definition, entry: Entry) -> bool:
    in_section = definition.entry is not None and definition.entry.section == entry.section
    return definition.origin == "display" or (definition.origin == "text" and in_section)


def _text_counts(case: Case) -> bool:
    """It does not for bare arithmetic, or for a link that rewrites the one before it."""
    entry, cues = case.entry, case.entry.cues
    is_set_equal = cues.condition and not cues.is_weak and forms.are_unlike(*case.sides)
    if _is_rewriting(case) and not is_set_equal:
        return False
    return bool(_variables(case) or case.main.used or entry.relation.premises)


def _is_rewriting(case: Case) -> bool:
    left, right = case.sides
    is_kept = len(right.free_symbols) > 1 and right.free_symbols <= left.free_symbols
    entry, main = case.entry, case.main
    written = letters_in(entry.relation.left.tree)
    is_alike = written == letters_in(entry.relation.right.tree) and not (main.used or main.has_balanced_sides)
    if is_alike and entry.following and written == letters_in(entry.following.relation.right.tree):
        return True  # A wrong sign has made its terms cancel.
    return entry.previous is not None and (
        case.main.has_balanced_sides or (is_kept and forms.is_worked_out(left, right))
    )


def _is_for_all(case: Case) -> bool:
    return any(map(is_quantifier, case.entry.relation.conditions))


def _is_computed(case: Case) -> bool:
    return has_binder(case.entry.relation.left.tree) or has_binder(case.entry.relation.right.tree)


def _variables(case: Case) -> set[str]:
    return {symbol.name for symbol in sp.Tuple(*case.sides).free_symbols}

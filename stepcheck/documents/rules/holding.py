"""Rules for a relation that holds in some meaning: is that the author's?"""

from typing import cast

from stepcheck.documents.case import Case, Finding
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.mentions import letters_in
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.judging.verdicts import FAILING

#: On these the usual reading is so much the usual one that the other may well be the author's mistake.
_UNLIKELY = ("inverse", "naturals", "limit", "branch")


@rule(
    Role.IN_DOUBT,
    "it holds for numbers, but the text speaks of matrices or operators, which are not read",
    undecided=[r"For matrices \[ AB = BA \]"],
)
def matrices(case: Case) -> Match:
    capitals = [name for name in _letters(case) if name[0].isupper() and len(name.partition("_")[0]) == 1]
    return case.entry.cues.has_matrices and len(capitals) > 1


@rule(Role.IN_DOUBT, "it holds as read, but {}", undecided=[r"\[ \frac{d}{dt}(mv) = 0 \]"])
def hidden_dependence(case: Case) -> Match:
    """Its names may depend on a variable that is not written."""
    doubts = (doubt for doubt in _held(case).doubts if doubt.kind == "dependence")
    return next((doubt.message for doubt in doubts if doubt.subject not in _letters(case)), None)


@rule(
    Role.IN_DOUBT,
    "it fails in its usual reading, and holds in another",
    undecided=[r"\[ \sin^{-1} x = \frac{1}{\sin x} \]"],
)
def unlikely_reading(case: Case) -> Match:
    return any(doubt.kind in _UNLIKELY for doubt in _held(case).departures)


@rule(
    Role.IN_DOUBT,
    "it holds with what the names stood for before, but not in general",
    undecided=[r"\[ x = 0 \] \[ \sin 2x = 2\sin x \]"],
)
def special_values(case: Case) -> Match:
    entry, main = case.entry, case.main
    is_general = main.has_balanced_sides and bool(main.step.lhs.free_symbols) and not entry.defines
    added = (used for used in _held(case).used if used not in main.used)
    return is_general and any(used.is_value or not used.is_current_at(entry) for used in added)


@rule(
    Role.IN_DOUBT,
    "it holds with {}, but not with {}",
    undecided=[r"\[ f(x) = x^2 \] \[ f(x) = 2x^2 \] \[ f(1) = 1 \]"],
)
def replaced_definition(case: Case) -> Match:
    """An earlier statement of a name stays in force only if the line that restated it is wrong."""
    for used in _held(case).used:
        current = case.entry.definitions[used.head.key]
        if used is current or current.entry is None:
            continue
        if case.verdict_on(case.about(current.entry)) not in FAILING:
            return str(used), str(current)
    return None


@rule(Role.CLAIM, "it holds in a meaning other than the main one", holds=[r"\[ \log 100 = 2 \]"])
def holds_otherwise(case: Case) -> Match:
    return _held(case) is not case.main


@rule(Role.CLAIM, "it holds as it is read", holds=[r"\[ (a+b)^2 = a^2 + 2ab + b^2 \]"])
def holds_as_read(case: Case) -> Match:
    return True


def _held(case: Case) -> Meaning:
    return cast(Finding, case.held).meaning


def _letters(case: Case) -> set[str]:
    return letters_in(case.entry.relation.left.tree, case.entry.relation.right.tree)

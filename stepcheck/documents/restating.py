"""A line `H(f) = …` that disagrees with the H defined before: a new H, or a slip in rewriting the old one?"""

from typing import cast

from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.forms import has_calculus
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.roles import is_firm
from stepcheck.documents.slips import is_slip
from stepcheck.documents.steps import unknowns_in


def is_new_meaning(entry: Entry, meaning: Meaning) -> bool:
    old = cast(Definition, entry.restated)
    if old.origin == "hint":
        return False
    if old.is_value or entry.relation.sign == "≡" or old not in meaning.used:
        return True
    is_reused = old.topic != entry.topic or old.origin != "display" or bool(entry.relation.conditions)
    return is_reused and meaning.probe.fails and not (entry.cues.is_derived and old.origin == "display")


def is_miswritten(entry: Entry, meaning: Meaning) -> bool:
    old, new = cast(Definition, entry.restated), cast(Definition, entry.defines)
    is_sure = all(is_firm(used, entry) for used in meaning.used) and not meaning.unknown
    if (
        not is_sure
        or old.head != new.head
        or entry.cues.condition
        or entry.cues.denial
        or not _is_alike(meaning)
    ):
        return False
    left, right = meaning.step.lhs, meaning.step.rhs
    is_evaluated = has_calculus(left) and not has_calculus(right) and not unknowns_in(left)
    if is_evaluated and entry.cues.is_derived:
        return True
    goes_on = entry.cues.is_derived or entry.cues.is_silent
    return goes_on and bool(right.free_symbols) and is_slip(meaning.probe, on_the_right=True)


def _is_alike(meaning: Meaning) -> bool:
    left, right = meaning.step.lhs, meaning.step.rhs
    return left.free_symbols == right.free_symbols and unknowns_in(left) == unknowns_in(right)

"""Reasons not to call a relation right, though it holds as it was read."""

from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.mentions import letters_in
from stepcheck.documents.roles import has_balanced_sides

#: On these the usual reading is so much the usual one that the other may well be the author's slip.
_UNLIKELY = ("inverse", "naturals", "limit", "branch")


def against_holding(entry: Entry, meaning: Meaning, main: Meaning) -> str | None:
    letters = letters_in(entry.relation.left.tree, entry.relation.right.tree)
    if (
        entry.cues.has_matrices
        and sum(name[0].isupper() and name.partition("_")[0][1:] == "" for name in letters) > 1
    ):
        return "it holds for numbers, but the text speaks of matrices or operators, which are not read"
    for doubt in meaning.doubts:
        if doubt.kind == "dependence" and doubt.subject not in letters:
            return f"it holds as read, but {doubt.message}"
    for doubt in meaning.departures:
        if doubt.kind in _UNLIKELY:
            return "it fails in its usual reading, and holds in another"
    is_general = has_balanced_sides(main) and main.step.lhs.free_symbols and not entry.defines
    if (
        meaning is not main
        and is_general
        and any(d.is_value or not d.is_current_at(entry) for d in meaning.used if d not in main.used)
    ):
        return "it holds with what the names stood for before, but not in general"
    return None

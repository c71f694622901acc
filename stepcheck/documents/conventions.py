"""Chooses one meaning of sinc for a whole document."""

from collections.abc import Sequence
from contextlib import suppress

from stepcheck.documents.choosing import main_meaning
from stepcheck.documents.entries import Entry
from stepcheck.judging.workers.pool import in_workers
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention
from stepcheck.latex.syntax.tree import alone

_MOST_VOTERS = 24
_SECONDS = 10
_DEFINITION_VOTES = 100


def choose_sinc(entries: Sequence[Entry], jobs: int | None) -> Convention | None:
    """The one under which more relations hold, the author's own definition first. None if none is needed."""
    users = [entry for entry in entries if not entry.hints.sinc and _mentions_sinc(entry)]
    if all(entry.is_inline for entry in users):
        return None
    voters = [entry for entry in users if entry.relation.sign in ("=", ":=", "≡")]
    voters = sorted(voters, key=lambda entry: not _defines_sinc(entry))[:_MOST_VOTERS]
    votes = in_workers(_vote, voters, _SECONDS, jobs, context=entries)
    return "unnormalized" if sum(vote for vote in votes if isinstance(vote, int)) < 0 else "normalized"


def _vote(entry: Entry) -> int:
    with suppress(Unreadable):
        if not entry.defines or entry.restated:
            lead = (
                main_meaning(entry, "normalized").probe.holds
                - main_meaning(entry, "unnormalized").probe.holds
            )
            return lead * (_DEFINITION_VOTES if _defines_sinc(entry) else 1)
    return 0


def _mentions_sinc(entry: Entry) -> bool:
    sides = (entry.relation.left, entry.relation.right, *entry.hints.lets.values())
    return any(node.text == "sinc" for side in sides if side.tree for node in side.tree.walk())


def _defines_sinc(entry: Entry) -> bool:
    left, right = entry.relation.left.tree, entry.relation.right.tree
    texts = [node.text for node in alone(left).walk() if node.text not in ("", "()")] if left else []
    return (
        len(texts) == 2
        and texts[0] == "sinc"
        and right is not None
        and any(n.text == "sin" for n in right.walk())
    )

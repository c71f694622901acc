"""Which displays are still to be proved. They are no premises of their own proof."""

import re
from collections.abc import Sequence
from dataclasses import replace

from stepcheck.documents.entries import Entry
from stepcheck.documents.prose import any_of
from stepcheck.latex import Equation

_STATEMENT = re.compile(r"\W*(?:theorem|lemma|proposition|corollary|claim)\b\W*(?:$|[\d.:(])", re.IGNORECASE)
_PROOF = re.compile(r"\W*proof\b", re.IGNORECASE)
_AIM = re.compile(
    r"\b(?:to|will|shall|now) (?:show|prove)\b(?: that)?[^.,]{0,30}$|^\W*(?:Show|Prove|Verify) that"
)
_HYPOTHESIS = any_of(r"let|suppose|assume|consider|define\w*|if|given(?! by)|where|with")
_CONCLUSION = any_of("then")


class Theorems:
    def __init__(self) -> None:
        self.unproved: list[Entry] = []
        self._stated: list[Entry] | None = None

    def reach(self, display: Equation) -> None:
        """A proof runs to its end mark, or to the next heading."""
        for index, passage in enumerate(display.passages):
            for place, paragraph in enumerate(passage):
                if _PROOF.match(paragraph):
                    self.unproved, self._stated = self._stated or [], None
                elif _STATEMENT.match(paragraph):
                    self.unproved, self._stated = [], []
                elif index and not place:
                    self.unproved, self._stated = [], None
                self.unproved = [] if "∎" in paragraph else self.unproved

    def add(self, entries: Sequence[Entry]) -> None:
        """Of a theorem, the hypotheses are premises and the conclusions are not."""
        for entry in entries:
            lead = entry.around.lead
            is_given = bool(_HYPOTHESIS.search(lead.words)) and not _CONCLUSION.search(lead.words)
            aims = self.unproved if _AIM.search(lead.words) else None if is_given else self._stated
            if aims is not None and not entry.around.explained:
                entry.around.lead = replace(lead, is_to_prove=True)
                aims.append(entry)

"""Reads a relation together with the lines that it may rest on, and with what those imply."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import sympy as sp

from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.premises.atoms import Atoms
from stepcheck.documents.premises.derivatives import derivatives_for
from stepcheck.documents.premises.floats import NO_VALUE
from stepcheck.documents.premises.inference import Inference, Line, in_numbers
from stepcheck.documents.premises.instances import in_members, instances_of, sides_of, sums_of
from stepcheck.documents.premises.lines import (
    Premise,
    as_stated,
    candidates_for,
    is_relative,
    may_be_rewriting,
    read_as_premise,
    read_beside,
)
from stepcheck.documents.premises.locus import Equality
from stepcheck.documents.premises.proportions import Comparison, comparisons_for
from stepcheck.documents.premises.unstated import understood
from stepcheck.documents.steps import ORDERS
from stepcheck.documents.substitution import Version
from stepcheck.errors import InputError
from stepcheck.latex.scope import Convention

TAKES_PARTS = re.compile(r"\||vert|\*|ast|star|Re|Im|bar|overline|arg|angle|abs|dagger")
_SUMS_A_MEAN = re.compile(r"(?=.*\\(?:sum|prod)).*\\(?:bar|overline)", re.DOTALL)
_MOST_READINGS = 4
#: So many of the likeliest premises are taken as general facts, and give at most so many more lines.
_MOST_FACTS, _MOST_IMPLIED = 8, 10


class Passage(NamedTuple):
    """The `readings` of a relation, the likeliest first, and its possible premises."""

    entry: Entry
    readings: list[Meaning]
    premises: list[Premise]
    comparison: Comparison | None = None

    def inference(self) -> Inference:
        own = [(self.entry, meaning) for meaning in self.readings]
        read = [*own, *self.premises, *understood(self.entry, self.readings[0], self.premises)]
        sides = sp.Tuple(*(sp.Tuple(*in_numbers(meaning)) for _, meaning in read))
        if self.comparison:
            sides = sp.Tuple(sp.Tuple(*map(self.comparison, sides[0])), *sides[1:])
        # With an i, and no modulus or real part, it is algebra that holds for complex names as for real ones.
        is_analytic = not any(TAKES_PARTS.search(as_stated(line).source) for line, _ in read)
        atoms = Atoms(sides, is_analytic and sides.has(sp.I), self.comparison)
        lines = [Line(*line, Equality(*map(atoms.of, pair))) for line, pair in zip(read, sides, strict=True)]
        return Inference(lines[0], lines[1 : len(own)], lines[len(own) :], atoms)

    def widened(self) -> "Passage | None":
        """With the premises differentiated, summed, and at other arguments. None if that adds nothing."""
        goal, premises = self.readings[0], self.premises
        facts = [(line, f) for line, f in premises[:_MOST_FACTS] if line.relation.sign not in ("∝", *ORDERS)]
        slopes = _in_members(derivatives_for(self.entry, goal, facts))
        goal, premises, facts = in_members(goal), _in_members(premises), _in_members(facts)
        found = {f.formula: (line, f) for line, f in (*slopes, *_implied(self.entry, goal, facts))}
        implied = [found[key] for key in found if all(key != fact.formula for _, fact in premises)]
        return Passage(self.entry, [goal], [*premises, *implied[:_MOST_IMPLIED]]) if implied else None

    def compared(self, sinc: Convention | None) -> list["Passage"]:
        """A proportion, in each set of variables that it may be meant in."""
        entry, goal, premises, _ = self.widened() or self
        first = next(read_beside(entry, entry.first, entry.first.relation, None, sinc)).step.lhs
        found = comparisons_for(entry, first, goal[0], premises)
        return [Passage(entry, goal[:1], list(own.of_premises(premises)), own) for own in found]


def passage_for(entry: Entry, version: Version | None, sinc: Convention | None) -> Passage | None:
    """None if there is nothing to go on. `version` says which definitions are written into every line."""
    may_need_none = (
        may_be_rewriting(entry) or is_relative(entry) or _SUMS_A_MEAN.search(entry.relation.source)
    )
    if not (candidates := candidates_for(entry)) and not may_need_none:
        return None
    readings = list[Meaning]()
    with suppress(InputError):
        readings += islice(read_beside(entry, entry, entry.relation, version, sinc), _MOST_READINGS)
    # To read x* as a conjugate after all would make x complex in every line.
    readings = [own for own in readings if not any("is the conjugate" in words for words in own.departures)]
    read = ((line, read_as_premise(entry, line, version, sinc)) for line in candidates)
    return Passage(entry, readings, [(line, f) for line, f in read if f]) if readings else None


def _in_members(premises: Sequence[Premise]) -> list[Premise]:
    return [(line, in_members(fact)) for line, fact in premises]


def _implied(entry: Entry, goal: Meaning, facts: Sequence[Premise]) -> Iterator[Premise]:
    for line, fact in facts:
        if line.first.is_particular:
            continue
        head = line.first.defines and line.first.defines.head
        if head and head.parameters and entry.definitions.get(head.key) is not line.defines:
            continue  # At other arguments, a function is what its definition in force first says.
        wanted = sp.Tuple(sides_of(goal), *(sides_of(other) for _, other in facts[:2] if other is not fact))
        with suppress(InputError, *NO_VALUE):
            yield from (
                (line, own) for own in (*instances_of(line, fact, wanted), *sums_of(line, fact, wanted))
            )

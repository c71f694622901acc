"""All that a relation may mean: each reading of its text, under each version of the definitions."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.antiderivatives import has_antiderivative
from stepcheck.documents.caveats import caveats
from stepcheck.documents.customs import customary, tied_letters
from stepcheck.documents.distributions import comparable, has_signals, with_regions
from stepcheck.documents.domains import Domains, unconditionally
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.logarithms import with_split_logarithms
from stepcheck.documents.mentions import is_quantifier, letters_in
from stepcheck.documents.probe import Probe
from stepcheck.documents.remainders import split
from stepcheck.documents.steps import WrittenStep, kind_of, step_for, unknowns_in
from stepcheck.documents.substitution import Substitution, Version, value_of
from stepcheck.documents.suspicions import suspicions
from stepcheck.documents.units import in_si, without_units
from stepcheck.documents.unnesting import with_unnested
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex import Doubt, Formula, Reading, Relation, Scope, Unreadable, readings
from stepcheck.latex.scope import Convention

MOST_READINGS = 12
_MOST_VERSIONS = 8


@dataclass(frozen=True, eq=False)
class Meaning:
    """`used` are the definitions written in, and `unknown` those that could not be."""

    step: WrittenStep
    reading: Reading
    version: Version
    scope: Scope
    used: tuple[Definition, ...]
    unknown: tuple[Definition, ...]
    doubts: tuple[Doubt, ...]
    has_rounded_definition: bool

    @cached_property
    def probe(self) -> Probe:
        return Probe(self.step)

    @property
    def departures(self) -> list[str]:
        """How this differs from the likeliest reading, and what would select it."""
        choices = {**self.reading.choices, **self.version.choices}
        return [doubt.others[option - 1] for doubt, option in choices.items()]

    @property
    def has_balanced_sides(self) -> bool:
        """Do both sides have the same variables?"""
        return bool(self.step.lhs.free_symbols == self.step.rhs.free_symbols)

    @property
    def adds_no_variable(self) -> bool:
        """Has the left side all the variables of the right, and is it more than a name?"""
        left, right = self.step.lhs, self.step.rhs
        return right.free_symbols <= left.free_symbols and (not left.is_Symbol or right.has(left))

    @property
    def has_same_names(self) -> bool:
        """Do both sides have the same variables, and the same unknown functions?"""
        return self.has_balanced_sides and unknowns_in(self.step.lhs) == unknowns_in(self.step.rhs)

    @property
    def formula(self) -> tuple[sp.Basic, ...]:
        return self.step.lhs, self.step.rhs, *self.step.assume


class Finding(NamedTuple):
    meaning: Meaning
    judgement: Judgement


def meanings(entry: Entry, version: Version, sinc: Convention | None) -> Iterator[Meaning]:
    """The usual one first. Raises Unreadable if that is."""
    relation, hints = _with_formal_conditions(entry), entry.hints
    substitution = Substitution(entry, version, sinc)
    trees = [side.tree for side in (relation.left, relation.right, *relation.conditions, *relation.regime)]
    hidden = frozenset(entry.defines.head.parameters if entry.defines else ())
    scope = substitution.scope(*trees, hidden=hidden)
    scope.values = tied_letters(entry) | scope.values
    scope.has_remainders = entry.is_approximate
    if entry.is_approximate and re.search(r"\\log|dB", relation.left.source):
        scope.values.setdefault("dB", sp.S.One)  # The left side is in decibels already.
    for reading in islice(readings(relation, scope), MOST_READINGS + 1):
        beside = Substitution(entry, version, sinc)
        stated = [
            *reading.conditions,
            *reading.regime,
            *_assumptions(entry, substitution.used.values(), beside),
        ]
        conditions = [in_si(unconditionally(condition)) for condition in stated]
        reading = without_units(reading, relation) if kind_of(entry) != "definition" else reading
        if kind_of(entry) == "identity":
            reading = with_unnested(reading, entry)
            if scope.signals.words and not has_signals(reading.doubts):
                reading = with_regions(reading, scope.signals.words, conditions)
            wraps = "principal angles" in entry.setting.fields
            reading = comparable(reading, relation, conditions, substitution.doubts, wraps)
            reading = with_split_logarithms(reading, conditions, bool(substitution.used), relation.place)
        doubts = (*reading.doubts, *substitution.doubts, *suspicions(entry, substitution.used.values()))
        doubts += tuple(caveats(entry, substitution.used.values()))
        conditions += customary(entry, reading, conditions)
        sizes = {
            name: unconditionally(value_of(formula, beside.scope(formula.tree)))
            for name, formula in (("bound", hints.bound), ("scale", hints.scale))
            if formula and entry.is_approximate
        }
        # A line that defines a name again may do so for another part of its domain.
        domains = Domains(conditions, may_assume=entry.defines is None or not entry.defines.conditions)
        left, right = map(domains.resolved, _sides(reading))
        needs = [*map(unconditionally, (*reading.needs, *substitution.needs)), *domains.needed]
        if kind_of(entry) == "approximation":
            left, right, remainder, implied = split(left, right, relation.sign != "≈", relation.place)
            step = step_for(entry, left, right, conditions, needs, implied, remainder=remainder, **sizes)
        else:
            step = step_for(entry, left, right, conditions, needs)
        refused = unknowns_in(sp.Tuple(*domains.refused)) & substitution.used.keys()
        used = tuple(d for key, d in substitution.used.items() if key not in refused)
        unknown = (*substitution.unknown.values(), *(substitution.used[key] for key in sorted(refused)))
        yield Meaning(step, reading, version, scope, used, unknown, doubts, substitution.is_rounded)


def other_versions(usual: Meaning) -> list[Version]:
    """With a later side of a defining chain, an earlier statement, or another reading of a definition."""
    version = usual.version
    last = {d.head.key: (d, d.bodies[-1]) for d in usual.used if len(d.bodies) > 1}
    single = [{d.head.key: (old, body)} for d in usual.used for old, body in _other_bodies(d)]
    versions = [replace(version, bodies=bodies) for bodies in (last, *single) if bodies]
    for doubt in (doubt for doubt in usual.doubts if doubt not in usual.reading.doubts):
        versions += [replace(version, choices={doubt: option}) for option, _ in enumerate(doubt.others, 1)]
    return versions[:_MOST_VERSIONS]


def _with_formal_conditions(entry: Entry) -> Relation:
    relation, read = entry.relation, entry.stated.in_words if entry.is_approximate else ()
    conditions = tuple(c for c in relation.conditions if not is_quantifier(c) and c not in read)
    return replace(relation, conditions=conditions, regime=tuple(c for c in relation.regime if c not in read))


def _other_bodies(definition: Definition) -> Iterator[tuple[Definition, Formula]]:
    yield from ((definition, body) for body in definition.bodies[:0:-1])
    earlier = definition.earlier
    while earlier:
        yield from ((earlier, body) for body in earlier.bodies[:1])
        earlier = earlier.earlier


def _assumptions(entry: Entry, used: Iterable[Definition], substitution: Substitution) -> Iterator[sp.Basic]:
    inherited = [c for d in used for c in d.conditions if not d.restricts_parameters(c)]
    relation, hints = entry.relation, entry.hints
    inherited += _set_with(used, entry)
    substitution.scope(relation.left.tree, relation.right.tree)  # So that the same names are complex.
    regime = hints.regime or ((*entry.stated.limits, *entry.stated.ranges) if entry.is_approximate else ())
    for formula in (*hints.assumptions, *regime, *entry.cues.assumptions, *entry.cues.standing, *inherited):
        # Hints have been checked. What cannot be read in the prose may be about anything.
        with suppress(Unreadable):
            yield from value_of(formula, substitution.scope(formula.tree)) if formula.tree else ()


def _set_with(used: Iterable[Definition], entry: Entry) -> list[Formula]:
    """The bounds in the sentences of these definitions, unless the line's own text speaks of their names."""
    stated = (*entry.cues.assumptions, *entry.cues.standing, *entry.relation.conditions)
    spoken = letters_in(
        *(f.tree for f in stated), *(f.tree for e in entry.cues.formulas for f in e.expressions)
    )
    found = (c for d in used if d.entry for c in d.entry.cues.assumptions if not d.restricts_parameters(c))
    return [] if entry.restated else [c for c in found if not letters_in(c.tree) & spoken]


def _sides(reading: Reading) -> tuple[sp.Expr, sp.Expr]:
    """An integral with no limits already stands for its constant."""
    sides = sp.Tuple(reading.left, reading.right)
    if not has_antiderivative(sides):
        return reading.left, reading.right
    inside = {symbol for integral in sides.atoms(sp.Integral) for symbol in integral.free_symbols}
    constants = {s for s in sides.free_symbols - inside if s.name.partition("_")[0] in ("C", "c", "K")}
    left, right = (
        sp.Add(*(term for term in sp.Add.make_args(side) if term not in constants)) for side in sides
    )
    return left, right

"""The model of a relation's random variables, from what the document has said of them."""

import re
from contextlib import suppress
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import Transposed
from stepcheck.claims.probability.laws import COMPLEX_NORMAL, NORMAL, Law
from stepcheck.claims.probability.linearity import degree
from stepcheck.claims.probability.model import (
    Apart,
    Fact,
    Model,
    Normal,
    inside,
    members_in,
    name_of,
    random_names,
    with_random,
)
from stepcheck.claims.probability.nodes import NONE, Mean, Moment, has_statistics, names_in
from stepcheck.claims.probability.weights import with_densities, with_normal_tails
from stepcheck.documents.chance_customs import Lineage
from stepcheck.documents.chance_facts import Statements
from stepcheck.documents.chance_words import Said
from stepcheck.documents.entries import Entry
from stepcheck.documents.prose import any_of, sentences
from stepcheck.latex import Unreadable

_RULES = any_of(
    r"(?:chain|product|sum) rule|total (?:probability|expectation|variance)|Bayes\W*s? (?:rule|theorem)"
)
_NOISE = re.compile(r"n(_|\[\]|bold(_|\[\]|\(\))?)?")
_OF_NOISE = re.compile(r"((?!signal|symbol|channel|#).)*(noise|AWGN)")
_COMPLEX = re.compile(r"(complex|circular)[^#]{0,30}[Gg]aussian|CSCG")
_RELATIONS = ("independent", "uncorrelated", "i.i.d.")


def is_of_chance(entry: Entry) -> bool:
    return any(said.kind == "chance" for said in entry.setting.chance)


def with_model(entry: Entry, left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr, Model | None]:
    """The two sides, whose moments have been told what is random."""
    sides = sp.Tuple(left, right)
    if has_statistics(sides) or is_of_chance(entry):
        sides = with_densities(sides)
    if not has_statistics(sides):
        return left, right, None
    builder = _Builder(entry, sides)
    sides, model = _with_plain_means(builder.sides, builder.model())
    sides, model = _with_complex_names(entry, sides, model)
    if any(laws[0].family is NORMAL for laws in model.laws.values()):
        sides = with_normal_tails(sides)
    left, right = with_random(sides, random_names(sides, model))
    return left, right, model


class _Builder:
    def __init__(self, entry: Entry, sides: sp.Tuple) -> None:
        self._entry, self._stated = entry, Statements(entry, sides)
        self.sides, self._said = self._stated.sides, self._stated.said
        self._lineage, self._inside = Lineage(entry), inside(self.sides)
        self._noises = self._noise_names()

    def model(self) -> Model:
        random, constant = set(self._entry.setting.names("random")), set[str]()
        facts, laws = list[Fact](), dict[str, tuple[Law, ...]]()
        for said in self._said:
            keys = self._subjects(said)
            if said.kind == "constant":
                constant, random = constant | keys, random - keys
                continue
            constant, random = constant - keys, random | keys
            with suppress(Unreadable):
                facts += self._stated.facts(said, keys)
                own = self._stated.laws(said)
                laws |= {
                    key: (*own, *(law for law in laws.get(key, ()) if law not in own)) for key in keys if own
                }
        laws = {key: own for key, own in laws.items() if not names_in(*own[0].parameters) & random}
        stated = [fact for fact in facts if self._is_usable(fact, random, constant, laws)]
        random |= {name for fact in stated for name in inside(fact.moment) if len(inside(fact.moment)) == 1}
        constant |= names_in(
            *(x for own in laws.values() for x in own[0].parameters), *(f.value for f in stated)
        )
        model = Model(
            frozenset(random),
            frozenset(constant - random),
            laws=laws,
            facts=tuple(stated),
            unread=self._unread(laws),
            is_claimed=bool(self._entry.hints.claim),
            is_by_a_rule=bool(_RULES.search(sentences(self._entry.setting.words)[-1])),
            is_presumed=any(said.is_distant for said in self._said if said.names or said.trees),
        )
        present = random_names(self.sides, model)
        model = self._with_families(self._with_relations(model, present), present)
        return self._with_customs(model, present)

    def _noise_names(self) -> frozenset[str]:
        """Those that are called noise; or else the usual letter, if the text speaks of noise."""
        said = [said for said in self._said if said.kind == "noise"]
        named = self._stated.keys([tree for own in said for tree in own.names])
        arrays = {*map(name_of, (*members_in(self.sides), *self.sides.atoms(MatrixName)))}
        return named or frozenset(filter(_NOISE.fullmatch, arrays if said else ()))

    def _subjects(self, said: Said) -> frozenset[str]:
        """Its names, or those of the noise that it speaks of."""
        is_of_noise = not said.names and said.kind != "unread" and _OF_NOISE.match(said.words)
        return self._noises if is_of_noise else self._stated.keys(said.names)

    def _is_usable(
        self, fact: Fact, random: set[str], constant: set[str], laws: dict[str, tuple[Law, ...]]
    ) -> bool:
        """Its value is not random, and no distribution gives it already."""
        own = inside(fact.moment)
        if (names_in(fact.value) - names_in(fact.moment.given)) & (random | own & self._inside - constant):
            return False
        return not own <= laws.keys() or len(own) > 1 or len(members_in(fact.moment)) > 1

    def _unread(self, laws: dict[str, tuple[Law, ...]]) -> str:
        unread = next((said.words for said in self._said if said.kind == "unread"), "")
        # A name that was given plain numbers for parameters may since have been used for something else.
        old = {key for said in self._said if said.is_old for key in self._subjects(said)} & laws.keys()
        unread = unread or min(
            (key for key in old & self._inside if not names_in(*laws[key][0].parameters)), default=""
        )
        if not self._inside & laws.keys():
            unread = unread or next((said.words for said in self._said if said.kind == "family"), "")
        return unread

    def _with_relations(self, model: Model, present: frozenset[str]) -> Model:
        apart, samples, alike = list[Apart](), dict[str, bool](), dict[str, str]()
        feeds = self._lineage.feeds(present | model.random)
        for said in (said for said in self._said if said.kind in _RELATIONS):
            keys = self._stated.keys(said.names) or present
            others = self._stated.keys(said.trees) if said.kind != "i.i.d." else frozenset()
            apart.append(Apart(keys, others or keys, said.kind == "uncorrelated"))
            if said.kind == "i.i.d." or not said.names or (len(keys) == 1 and not others):
                samples |= {key: said.kind != "uncorrelated" for key in keys if key[-1] in "_]"}
            if said.kind == "i.i.d.":
                alike |= {key: min(keys) if key[-1] not in "_]" else key for key in keys}
            named = keys | others if said.names else frozenset()
            feeds = {pair: lag for pair, lag in feeds.items() if lag is not None or not {*pair} <= named}
        white, normal = (self._called(kind) for kind in ("white", "normal"))
        samples = {key: key in normal for key in white if key[-1] in "_]"} | samples
        return replace(model, apart=tuple(apart), samples=samples, alike=alike, feeds=feeds)

    def _called(self, kind: str, nameless: frozenset[str] = frozenset()) -> frozenset[str]:
        """A statement with no subject is about those that are `nameless`."""
        return frozenset().union(*(self._subjects(s) or nameless for s in self._said if s.kind == kind))

    def _with_families(self, model: Model, present: frozenset[str]) -> Model:
        """A statement with no subject is about all that is not derived, and only its higher moments."""
        primary = self._lineage.primary(present)
        is_higher = any(degree(moment, present) > 2 for moment in self.sides.atoms(Moment))
        is_recalled = any(said.kind == "Isserlis" for said in self._said)
        vectors = {x.name for x in self.sides.atoms(MatrixName) if x.name[-1] not in "_])"}
        normal = [
            Normal(frozenset([key]), own[0].family is COMPLEX_NORMAL)
            for key, own in model.laws.items()
            if own[0].family in (NORMAL, COMPLEX_NORMAL) and (key in vectors or model.samples.get(key))
        ]
        for said in (said for said in reversed(self._said) if said.kind in ("normal", "Isserlis")):
            names = (self._subjects(said) or (primary if is_higher else frozenset())) - model.laws.keys()
            is_complex = names & names_in(*self.sides.atoms(sp.conjugate)) or _COMPLEX.search(said.words)
            is_circular = bool(is_complex) and not re.search("improper|non-?circular", said.words)
            is_centred = is_recalled or names <= self._called("zero mean", primary)
            normal.append(Normal(names, is_circular, is_centred))
        is_worded = any(own.names - model.laws.keys() for own in normal)
        is_presumed = model.is_presumed or (is_higher and is_worded)
        stationary = self._called("stationary", primary)
        return replace(model, normal=tuple(normal), stationary=stationary, is_presumed=is_presumed)

    def _with_customs(self, model: Model, present: frozenset[str]) -> Model:
        """A line that only says E[s·n] = 0 states the custom, and does not rest on it."""
        left, right = self.sides
        shocks = {w for (_, w), lag in model.feeds.items() if lag is not None and model.samples.get(w)}
        noises = self._lineage.primary((self._noises | shocks) & present)
        symbols = self._symbols(model) & present
        is_stated = right == 0 and isinstance(left, Moment) and not sp.Tuple(*left.operands).has(sp.Add)
        is_denied = any(said.kind == "coloured" for said in self._said)
        if not (noises or symbols) or is_denied or (is_stated and not self._entry.previous):
            return model
        others = frozenset(name for name in present if not self._lineage.is_unexplained(name))
        apart = (Apart(frozenset([x]), others - {x}, custom=", as is usual for noise") for x in noises)
        means = (fact.moment for fact in model.facts if isinstance(fact.moment, Mean))
        centred = (noises & self._noises) - model.laws.keys() - {name_of(mean.args[0]) for mean in means}
        variables = filter(None, map(self._stated.variable, sorted(centred)))
        facts = (*(Fact(Mean.of(x), sp.S.Zero) for x in variables), *model.facts)
        samples = {**dict.fromkeys(symbols, True), **model.samples}
        return replace(model, apart=(*model.apart, *apart), samples=samples, facts=facts, is_presumed=True)

    def _symbols(self, model: Model) -> frozenset[str]:
        """Data symbols are independent, if only their distribution is stated."""
        laws = (said for said in self._said if said.kind == "law" and re.search(r"\bsymbols?\b", said.words))
        keys = self._stated.keys([tree for said in laws for tree in said.names])
        stated = names_in(*(fact.moment for fact in model.facts))
        return frozenset(key for key in keys - stated if re.fullmatch(r"[sxd](bold)?_", key))


def _with_plain_means(sides: sp.Tuple, model: Model) -> tuple[sp.Tuple, Model]:
    """E_θ and E_X are plain expectations, if θ is the model's own parameter, or X is all that is random."""
    labels = {moment.under for moment in sides.atoms(Moment) if moment.under}
    if len(labels) != 1 or len(under := labels.pop()) != 1 or sides.has(sp.Derivative):
        return sides, model
    present, label = random_names(sides, model), str(under[0])
    laws = [model.laws[name][0] for name in present & model.laws.keys()]
    parameters = names_in(*(x for law in laws for x in law.parameters)) if laws else {"theta"}
    if not (label in parameters - present or set(label.split(",")) == present):
        return sides, model
    facts = tuple(fact._replace(moment=fact.moment.xreplace({under: NONE})) for fact in model.facts)
    return sides.xreplace({under: NONE}), replace(model, facts=facts)


def _with_complex_names(entry: Entry, sides: sp.Tuple, model: Model) -> tuple[sp.Tuple, Model]:
    """A circular variable is complex, though nothing in the relation may show it."""
    circular = {name for normal in model.normal if normal.is_circular for name in normal.names}
    names = [x for x in sides.free_symbols if x.name in circular]
    if "|" in entry.relation.source and (real := {x.name for x in names if x.is_real}):
        # Its |x|² has been read as x².
        return sides, replace(model, normal=tuple(own for own in model.normal if not own.names & real))
    new = {x: sp.Symbol(x.name, complex=True) for x in names if x.is_real}
    if not sides.has(Transposed):
        new |= {x: MatrixName(x.name, x.rows, x.columns) for x in names if isinstance(x, MatrixName)}
    moments = sp.Tuple(*(fact.moment for fact in model.facts))
    circular |= {name for name, own in model.laws.items() if own[0].family is COMPLEX_NORMAL}
    circular |= names_in(*moments.atoms(sp.conjugate))
    calls = (x for x in sp.Tuple(sides, moments).atoms(AppliedUndef) if x.name in circular)
    new |= {x: sp.Function(x.name, real=False)(*x.args) for x in calls}
    facts = tuple(fact._replace(moment=fact.moment.xreplace(new)) for fact in model.facts)
    return sides.xreplace(new), replace(model, facts=facts)

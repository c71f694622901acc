"""Takes an expectation through sums, integrals and constant factors, down to products of what is random."""

import re
from abc import ABC, abstractmethod

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, peel
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.densities import from_joints, total
from stepcheck.claims.probability.known import Known
from stepcheck.claims.probability.model import Model, with_random
from stepcheck.claims.probability.nodes import (
    Covariance,
    Density,
    Event,
    Mean,
    Moment,
    Total,
    has_statistics,
    names_in,
    outermost,
)
from stepcheck.claims.probability.products import (
    adjoint,
    factors_of,
    seems_real,
    terms_of,
    with_deltas,
)

Pairs = frozenset[frozenset[sp.Expr]]


class Linear(ABC):
    """`known.used` says in words what has been taken from the model."""

    def __init__(self, model: Model, random: frozenset[str]) -> None:
        self.known, self._model, self._random = Known(model), model, random | model.random
        self._ranges: dict[sp.Symbol, tuple[sp.Expr, sp.Expr]] = {}
        self._written: dict[sp.Expr, sp.Expr] = {}
        self._found: dict[tuple[sp.Basic, ...], set[sp.Expr]] = {}
        self._products: dict[object, sp.Expr] = {}
        self._conditioned: set[sp.Expr] = set()
        latest_first = reversed(model.facts)  # Of two on one moment, only the first that is learnt counts.
        for fact in sorted(latest_first, key=lambda fact: degree(fact.moment, self._random)):
            moment = with_random(fact.moment, names_in(fact.moment) & (random | model.random))
            self.known.learn(self.of(moment), fact._replace(value=with_deltas(fact.value)))
            self._written.clear()
            self._products.clear()
        self.known.used.clear()

    def of(self, expr: sp.Expr) -> sp.Expr:
        if expr not in self._written:
            self._written[expr] = self._of(expr) if has_statistics(expr) else expr
        return self._written[expr]

    def _of(self, expr: sp.Expr) -> sp.Expr:
        if isinstance(expr, Mean) and (termwise := _over_each_member(expr)) is not None:
            return self.of(termwise)
        if isinstance(expr, Moment):
            return self._moment(expr) if expr.random else expr
        if isinstance(expr, n.Trace) and isinstance(mean := expr.args[0], Mean) and mean.random:
            return self._moment(Mean(n.Trace(mean.args[0]), *mean.args[1:]))
        if isinstance(expr, Density):
            return from_joints(expr).replace(lambda own: isinstance(own, Density), self.known.probability)
        if isinstance(expr, Total):
            found = total(self.of(expr.args[0]), frozenset(expr.args[1:]))
            return found.xreplace({own: self._as_mean(own) for own in outermost(found, Total)})
        if isinstance(expr, sp.Sum) and (expr.has(Moment) or not sp.Tuple(*expr.limits).has(sp.oo, -sp.oo)):
            *inner, (index, *ends) = expr.limits
            self._ranges[index] = (ends[0], ends[1])
            return self._sum(self.of(sp.Sum(expr.function, *inner) if inner else expr.function), index)
        if isinstance(expr, sp.Piecewise) and (plainer := with_deltas(expr)) != expr:
            return self.of(plainer)
        return expr if isinstance(expr, Event) else expr.func(*map(self.of, expr.args))

    def _moment(self, moment: Moment) -> sp.Expr:
        operands = list(map(self.of, moment.operands))
        if not isinstance(moment, Covariance):
            return _with_sizes(self._mean(operands[0], moment), operands[0])
        x, y = operands[0], operands[-1]
        turned = adjoint if n.is_matrix(y) or not seems_real(y) else sp.S
        return self._mean(x * turned(y), moment) - self._mean(x, moment) * self._mean(turned(y), moment)

    def _as_mean(self, whole: Total) -> sp.Expr:
        """∫ g(x) f(x) dx is the mean of g(X), where X is random."""
        body, *variables = whole.args
        capitals = {x: sp.Symbol(x.name.capitalize(), real=True) for x in variables}
        for density in body.atoms(Density):
            is_theirs = {s.parts[1] if isinstance(s, Event) and s.sign == "=" else s for s in density.args[1]}
            rest = body / density
            if is_theirs == set(variables) and not rest.has(Density) and str(density.args[0]) in "pfP":
                for renamed in (capitals, {x: x for x in variables}):
                    if names_in(*renamed.values()) <= self._random:
                        return self._mean(rest.xreplace(renamed), Mean.of(rest))
        return whole

    def _sum(self, body: sp.Expr, index: sp.Symbol) -> sp.Expr:
        (first, last), found = self._ranges[index], []
        terms = sp.Add.make_args(sp.Add(*terms_of(body)))
        is_infinite = sp.Tuple(first, last).has(sp.oo, -sp.oo)
        if is_infinite and body != 0 and not all(term.has(index) for term in terms):
            return sp.Sum(body, (index, first, last))
        for term in filter(None, terms):
            if (place := self._sifted(term, index)) is not None:
                moved = term.xreplace({index: place})  # At this index its means may be known.
                found.append(moved.xreplace({x: self._mean(x.args[0], x) for x in outermost(moved, Mean)}))
                continue
            outside = sp.Mul(*(f for f in term.args_cnc()[0] if not f.has(index)))
            if not (rest := term / outside if outside != 0 else outside).has(index):
                found.append(term * (last - first + 1))
                continue
            is_whole = first == 1 and last.is_Symbol and last.name in "CKM" and rest.has(Density)
            if is_whole and index.is_Symbol and not (summed := total(rest, frozenset([index]))).has(Total):
                self.known.used[f"{index} has no other values than 1 to {last}"] = ""
                found.append(outside * summed)
                continue
            own = sp.Symbol(
                "k" + "′" * sum(len(inner.limits) for inner in rest.atoms(sp.Sum)) + "′", integer=True
            )
            found.append(outside * sp.Sum(rest.xreplace({index: own}), (own, first, last)))
        return sp.Add(*found)

    def _sifted(self, term: sp.Expr, index: sp.Symbol) -> sp.Expr | None:
        """The one place at which a δ lets the term count, if that is surely within the range."""
        ends = self._ranges[index]
        for a, b in (f.args for f in factors_of(term) if isinstance(f, sp.KroneckerDelta)):
            place = sp.expand(index - (a - b) * sp.expand(a - b).coeff(index))
            is_within = place in ends or self._ranges.get(place) == ends or ends == (-sp.oo, sp.oo)
            if is_within and not place.has(index):
                return place
        return None

    def _variables(self, expr: sp.Expr, moment: Moment) -> set[sp.Expr]:
        """What is random in it, given what the moment is given."""
        if (key := (expr, moment.given, moment.under)) not in self._found:
            self._found[key] = self._find(expr, moment)
        return self._found[key]

    def _find(self, expr: sp.Expr, moment: Moment) -> set[sp.Expr]:
        if isinstance(expr, Moment):
            if expr.under != moment.under:
                return {expr}
            return set().union(*(self._variables(x, moment) for x in expr.given if not isinstance(x, Event)))
        if expr in moment.given or (isinstance(expr, Density) and str(expr.args[0]) == "P"):
            return set()
        name = expr.args[0] if isinstance(expr, n.Member) else expr
        if (name.is_Symbol or isinstance(name, AppliedUndef)) and name.name in self._random:
            return {expr}
        return set().union(*(self._variables(part, moment) for part in expr.args))

    def _mean(self, body: sp.Expr, moment: Moment) -> sp.Expr:
        parts = (part for part in body.atoms(sp.re, sp.im) if self._variables(part, moment))
        body = body.xreplace({part: _by_conjugates(part) for part in parts})
        powers = (power for power in body.atoms(sp.exp) if self._variables(power, moment))
        body = body.xreplace({power: sp.Mul(*map(sp.exp, terms_of(power.args[0]))) for power in powers})
        return sp.Add(*(self._of_term(term, moment, frozenset()) for term in terms_of(body)))

    def _of_term(self, term: sp.Expr, moment: Moment, unequal: Pairs) -> sp.Expr:
        numbers, word = term.args_cnc()
        random = [f for f in numbers if self._variables(f, moment)]
        places = [i for i, f in enumerate(word) if self._variables(f, moment)]
        start, end = (places[0], places[-1] + 1) if places else (0, 0)
        if not (random or places):
            return term
        factors = (*random, *word[start:end])
        if (key := (factors, moment.given, moment.under, unequal)) not in self._products:
            self._products[key] = self._of_product(list(factors), moment, unequal)
        core = self._products[key]
        return sp.Mul(*(f for f in numbers if f not in random), *word[:start], core, *word[end:])

    def _under_the_sign(
        self, before: sp.Expr, bound: sp.Expr, after: sp.Expr, moment: Moment
    ) -> sp.Expr | None:
        binder, body = peel(bound)
        if names_in(binder.low, binder.high) & self._random:
            return None
        index = sp.Dummy(binder.variable.name, **{"real" if binder.is_integral else "integer": True})
        if not binder.is_finite_sum:
            self.known.used["the expectation may go under an integral or an infinite sum"] = ""
        self._ranges |= {} if binder.is_integral else {index: (binder.low, binder.high)}
        mean = self._mean(before * body.xreplace({binder.variable: index}) * after, moment)
        if not binder.is_integral:
            return self._sum(mean, index)
        own = sp.Symbol("t′" + "′" * sum(len(x.limits) for x in mean.atoms(sp.Integral)), real=True)
        return mean and Binder(sp.Integral, own, binder.low, binder.high).over(mean.xreplace({index: own}))

    @abstractmethod
    def _of_product(self, factors: list[sp.Expr], moment: Moment, unequal: Pairs) -> sp.Expr:
        """The mean of factors that are all random. The `unequal` pairs are of different members."""


def _over_each_member(mean: Mean) -> sp.Expr | None:
    """In E_{z_n}[Σ_n …], each term is averaged over its own z_n."""
    whole = mean.args[0]
    if not (isinstance(whole, sp.Sum) and len(mean.under) == 1):
        return None
    binder, body = peel(whole)
    is_named = re.search(rf"_{re.escape(binder.variable.name)}\b", str(mean.under[0]))
    if not (is_named and binder.is_finite_sum):
        return None
    return binder.over(Mean(body, mean.given, sp.Tuple(*mean.under, binder.variable), mean.args[-1]))


def _with_sizes(mean: sp.Expr, operand: sp.Expr) -> sp.Expr:
    """In E‖Ax − x‖², the length of x is that of the whole, which ties it to A."""
    wholes = (norm.args[0] for norm in operand.atoms(n.Norm))
    parts = ((term.args_cnc()[1], whole) for whole in wholes for term in terms_of(whole))
    return mean.xreplace({n.Size(word[0], 0): n.Size(whole, 0) for word, whole in parts if len(word) == 1})


def degree(moment: Moment, random: frozenset[str]) -> int:
    """The most random factors that a term of it has."""
    terms = terms_of(moment.operands[0] * (moment.operands[-1] if isinstance(moment, Covariance) else 1))
    return max(sum(bool(names_in(f) & random) for f in factors_of(term)) for term in terms)


def _by_conjugates(part: sp.Expr) -> sp.Expr:
    x, bar = part.args[0], sp.conjugate(part.args[0])
    return (x + bar) / 2 if isinstance(part, sp.re) else (x - bar) / (2 * sp.I)

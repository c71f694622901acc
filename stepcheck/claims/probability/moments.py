"""Writes a formula in the simplest moments, by rules that hold for every distribution of the model."""

from itertools import combinations

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.claims.binders import is_bound
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.densities import joint
from stepcheck.claims.probability.facts import sameness, turned
from stepcheck.claims.probability.known import shown
from stepcheck.claims.probability.linearity import Linear, Pairs
from stepcheck.claims.probability.model import members_in, name_of
from stepcheck.claims.probability.nodes import (
    NONE,
    Event,
    Mean,
    Moment,
    names_in,
)
from stepcheck.claims.probability.normal import of_fourth_order, paired
from stepcheck.claims.probability.products import (
    as_words,
    factors_of,
    terms_of,
)


class Moments(Linear):
    """The mean of a product is worked out by what the model says."""

    def _of_product(self, factors: list[sp.Expr], moment: Moment, unequal: Pairs) -> sp.Expr:
        factors = list(map(_as_event, factors))
        whole = sp.Mul(*factors)
        for i, factor in enumerate(factors):
            base, *again = factors_of(factor)
            if is_bound(base) and not isinstance(base, sp.Product):
                before, after = sp.Mul(*factors[:i]), sp.Mul(*again, *factors[i + 1 :])
                if (found := self._under_the_sign(before, base, after, moment)) is not None:
                    return found
            rest = sp.Mul(*factors[:i], *factors[i + 1 :])
            if _knows_more(factor, moment) and not self._variables(rest, factor):  # The tower rule.
                return self._mean(sp.Mul(*factors[:i], factor.args[0], *factors[i + 1 :]), moment)
        if (found := self._of_matrices(whole, moment)) is not None:
            return found
        if all(
            isinstance(f.as_base_exp()[0], Event) and f.as_base_exp()[1].is_positive for f in factors
        ) and not (moment.given or moment.under):
            return self.of(joint(Str("P"), [f.as_base_exp()[0] for f in factors]))
        plainly, variables = Mean.of(whole), self._variables(whole, moment)
        if not (moment.given or moment.under):
            if (found := self._split(factors, moment, unequal)) is not None:
                return found
        elif self._is_unaffected(whole, moment):
            return self._mean(whole, plainly)
        value = self.known.value(Mean(whole, moment.given, moment.under, NONE), variables)
        for rule in (self._by_a_condition, self._as_normal) if isinstance(value, Mean) else ():
            if not moment.under and (found := rule(whole, moment)) is not None:
                return found
        return value

    def _is_unaffected(self, whole: sp.Expr, moment: Moment) -> bool:
        """By what is given, since it is independent of that."""
        if moment.under or moment.given.has(Event) or whole.has(Moment):
            return False
        these, those = (self._variables(part, Mean.of(whole)) for part in (whole, moment.given))
        is_shared = bool(names_in(*these) & names_in(*those) & self._model.samples.keys())
        return not is_shared and self.known.are_apart(sp.S.One, sp.S.One, these, those)

    def _by_a_condition(self, whole: sp.Expr, moment: Moment) -> sp.Expr | None:
        """After E[e | x] = 0, the mean of x·e is that of x·E[e | x]."""
        indices = {x.args[-1] for x in members_in(whole)}
        for given in dict.fromkeys(fact.moment.given for fact in self._model.facts if not fact.moment.under):
            given = given.xreplace(
                {x.args[-1]: k for x in members_in(given) for k in indices if len(indices) == 1}
            )
            if {*moment.given} < {*given} and not given.has(Event) and whole not in self._conditioned:
                self._conditioned.add(whole)
                used, inner = dict(self.known.used), self._mean(whole, Mean.of(whole, given=given))
                self._conditioned.remove(whole)
                if inner != whole and not any(mean.given for mean in inner.atoms(Mean)):
                    return self._mean(inner, moment)
                self.known.used = used
        return None

    def _as_normal(self, whole: sp.Expr, moment: Moment) -> sp.Expr | None:
        variables = self._variables(whole, moment)
        names = frozenset(map(name_of, variables))
        normal = next((own for own in self._model.normal if names <= own.names), None)
        if normal is None or moment.given or not (whole.is_commutative or len(variables) == 1):
            return None
        if whole.is_commutative:
            found = paired(whole, variables, normal, lambda x: self._mean(x, moment))
        else:
            found = of_fourth_order(whole, min(variables), normal, lambda x: self._mean(x, moment))
        if found is not None:
            kind = "circular " * normal.is_circular + "normal" + " with zero mean" * normal.is_centred
            self.known.used[f"{', '.join(map(shown, sorted(normal.names)))}: jointly {kind}"] = ""
        return found

    def _of_matrices(self, whole: sp.Expr, moment: Moment) -> sp.Expr | None:
        """A number that is made of matrices is a trace, and of a mean and its transpose only one is kept."""
        if words := as_words(whole):
            word = sp.Mul(*min(words, key=lambda turn: self._rank(turn, moment)))
            trace = sp.Add(*terms_of(n.Trace(self._mean(word, moment))))
            stated = {own: self.known.stated(own) for own in trace.atoms(n.Trace)}
            stated |= {own: _size_of(word, own) for own in stated if _is_of_identity(own)}
            return trace.xreplace({own: value for own, value in stated.items() if value is not None})
        for other, mark in turned(Mean.of(whole)):
            new, old = plain(other.args[0]), plain(whole)
            if whole.has(mark) and (len(new), new) < (len(old), old):
                return mark(self._mean(other.args[0], moment))
        return None

    def _rank(self, word: list[sp.Expr], moment: Moment) -> tuple[int, bool, str]:
        """Of the turns of a trace, that with the shortest random part comes first: A·xxᵀ, and not xᵀAx."""
        places = [i for i, factor in enumerate(word) if self._variables(factor, moment)]
        return places[-1] - places[0], n.form(word[places[0]])[0], str(word)

    def _split(self, factors: list[sp.Expr], moment: Moment, unequal: Pairs) -> sp.Expr | None:
        """The product of the means of independent parts. Two members of a sample may be the same one."""
        whole = sp.Mul(*factors)
        if isinstance(whole, sp.Product) and len(whole.limits) == 1 and not whole.has(sp.oo):
            x, *others = self._variables(whole, moment)
            if not others and x.args == whole.limits[0][:1] and self._model.samples.get(name_of(x)):
                self.known.used[f"{shown(name_of(x))} are independent"] = ""
                return sp.Product(self._mean(whole.function, moment), *whole.limits)
        for a, b in combinations(sorted(self._variables(whole, moment), key=str), 2):
            is_pair = name_of(a) == name_of(b) and name_of(a) in self._model.samples
            if is_pair and frozenset((a, b)) not in unequal and len(a.args) == len(b.args):
                same, apart = sameness(a, b), unequal | {frozenset((a, b))}
                merged = frozenset(frozenset(a if x == b else x for x in pair) for pair in unequal)
                one = 0 if same == 0 else same * self._of_term(whole.xreplace({b: a}), moment, merged)
                return one + (1 - same) * self._of_product(factors, moment, apart)
        numbers, word = whole.args_cnc()
        numbers = [part for f in numbers for part in sp.Mul.make_args(sp.expand_power_exp(f, deep=False))]
        variables = sorted(self._variables(whole, moment), key=str)
        groups = [self._variables(f, moment) for f in (*numbers, *word)]
        groups += [{y for y in variables if name_of(y) == name_of(x)} for x in variables]
        for group in filter(None, groups):
            own = [f for f in numbers if self._variables(f, moment) <= group]
            places = [i for i, f in enumerate(word) if self._variables(f, moment) & group]
            start, end = (places[0], places[-1] + 1) if places else (0, 0)
            a = sp.Mul(*own, *word[start:end])
            before, after = sp.Mul(*(f for f in numbers if f not in own), *word[:start]), sp.Mul(*word[end:])
            these, those = self._variables(a, moment), self._variables(sp.Tuple(before, after), moment)
            if self.known.are_apart(a, before * after, these, those):
                rest = terms_of(before * self._of_term(a, moment, unequal) * after)
                return sp.Add(*(self._of_term(term, moment, unequal) for term in rest))
        return None


def _is_of_identity(trace: sp.Expr) -> bool:
    return all(isinstance(factor, n.Identity) for factor in factors_of(trace.args[0]))


def _size_of(word: sp.Expr, trace: sp.Expr) -> sp.Expr:
    """The trace of an identity that is the mean of this word. Alone, it would have lost its size."""
    first = factors_of(word)[0]
    sizes = (size for unit in trace.atoms(n.Identity) for size in unit.args)
    return next(sizes, getattr(first, "rows", None) or n.Size(first, 0))


def _knows_more(inner: sp.Expr, outer: Moment) -> bool:
    return isinstance(inner, Mean) and inner.under == outer.under and {*outer.given} <= {*inner.given}


def _as_event(factor: sp.Expr) -> sp.Expr:
    """The indicator of a comparison."""
    base = factor.as_base_exp()[0]
    if not isinstance(base, sp.Piecewise) or [case.expr for case in base.args] != [1, 0]:
        return factor
    if not (when := base.args[0].cond).is_Relational or base.args[1].cond is not sp.true:
        return factor
    sign = {"==": "=", "!=": "≠"}.get(when.rel_op)
    parts = when.args if sign else (when.lts, when.gts)
    return factor.xreplace({base: Event.of(sign or "<≤"["=" in when.rel_op], *parts)})

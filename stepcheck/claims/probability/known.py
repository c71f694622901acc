"""Looks the simplest moments up in a model, and notes what was needed."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.facts import Stated, turned
from stepcheck.claims.probability.laws import COMPLEX_NORMAL, NORMAL, Law
from stepcheck.claims.probability.model import Fact, Model, indices_of, members_in, name_of, stem_of
from stepcheck.claims.probability.nodes import Density, Event, Mean, names_in
from stepcheck.claims.probability.products import adjoint, factors_of, terms_of

#: The chance of exceeding x ≥ 0.
_TAILS = {"exponential": lambda x, b: sp.exp(-b * x), "Rayleigh": lambda x, s: sp.exp(-(x**2) / (2 * s**2))}


class Known:
    """`used` maps what was needed, in words, to the line that says it. `conditions` are on parameters."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._facts: list[Stated] = []
        self.used: dict[str, str] = {}
        self.conditions: dict[sp.Basic, None] = {}

    def learn(self, written: sp.Expr, fact: Fact) -> None:
        if stated := Stated.solved(written, fact):
            self._facts.append(stated)

    def value(self, atom: Mean, variables: set[sp.Expr]) -> sp.Expr:
        if len(variables) == 1 and not (atom.given or atom.under):
            (x,) = variables
            if (law := self.law_of(x)) and (value := _mean_under(law, atom.args[0], x)) is not None:
                return self._by_law(x, law, value)
            if (same := self._representative(x)) != x and self.stated(atom) is None:
                self.used[f"{shown(name_of(x))} and {plain(same)} have one distribution"] = ""
                atom = atom.xreplace({x: same})
        if (stated := self.stated(atom)) is not None:
            return stated
        return self._shifted(atom, variables)

    def stated(self, atom: sp.Expr) -> sp.Expr | None:
        """By a fact that gives it. Of R(τ) and R(−τ), where either will do, it is always R(τ)."""
        for known in self._facts:
            values = list(known.values(atom))
            values = values or [mark(x) for other, mark in turned(atom) for x in known.values(other)]
            if values:
                self.used[f"{plain(known.fact.moment)} = {plain(known.fact.value)}"] = known.fact.line
                value = sp.Add(*terms_of(min(values, key=lambda x: (len(plain(x)), plain(x)))))
                shorter = (x for x in value.atoms(Mean) if len(str(x)) < len(str(atom)))
                lone = (x for x in shorter if len(names_in(x) & self._model.random) == 1)
                return value.xreplace({x: self.value(x, {*members_in(x)}) for x in lone})
        return None

    def _shifted(self, atom: Mean, variables: set[sp.Expr]) -> sp.Expr:
        """The first two moments of a stationary process depend on the lag alone."""
        names, members = set(map(name_of, variables)), members_in(atom)
        is_plain = members and {*members} == variables and all(len(indices_of(x)) == 1 for x in members)
        is_low = len([f for f in factors_of(atom.args[0]) if members_in(f)]) <= 2
        if not (is_plain and is_low and names <= self._model.stationary) or atom.given or atom.under:
            return atom

        def since(origin: sp.Expr) -> sp.Expr:
            return atom.xreplace({x: x.func(*x.args[:-1], sp.expand(x.args[-1] - origin)) for x in members})

        self.used[f"{' and '.join(map(shown, sorted(names)))}: the moments are stationary"] = ""
        return min((since(x.args[-1]) for x in members), key=lambda own: (len(str(own)), str(own)))

    def _representative(self, x: sp.Expr) -> sp.Expr:
        if (name := self._model.alike.get(name_of(x))) is None or not x.is_commutative:
            return x
        if isinstance(x, AppliedUndef):
            return x.func(1) if len(x.args) == 1 else x
        return sp.Symbol(name, **x.assumptions0)

    def law_of(self, x: sp.Expr) -> Law | None:
        if not (laws := self._model.laws.get(name_of(x))):
            return None
        law, members = laws[0], members_in(sp.Tuple(*laws[0].parameters))
        indices = {k for member in members for k in indices_of(member) if k.is_Symbol}
        own = dict.fromkeys(indices, x.args[-1]) if x.args and len(indices) == 1 else {}
        return law._replace(parameters=tuple(p.xreplace(own) for p in law.parameters))

    def _by_law(self, x: sp.Expr, law: Law, value: sp.Expr) -> sp.Expr:
        self.used[f"{shown(name_of(x))} is {law.words}"] = ""
        self.conditions |= dict.fromkeys(law.conditions if x.is_commutative else ())
        return value

    def probability(self, density: Density) -> sp.Expr:
        """Of one comparison of a variable that has a law, or of independent events."""
        letter, slots, given = density.args
        for slot in slots if not given else ():
            rest = [other for other in slots if other != slot]
            these, those = (self._declared(*part) for part in ([slot], rest))
            if self.are_apart(density, density, these, those):
                parts = (Density(letter, sp.Tuple(*part), given) for part in ([slot], rest))
                return sp.Mul(*map(self.probability, parts))
        event = slots[0]
        if given or len(slots) > 1 or not isinstance(event, Event) or event.sign not in "=≤":
            return density
        for x, end in (event.parts, event.parts[::-1]):
            law = self.law_of(x) if x.is_Symbol and not names_in(end) & self._model.random else None
            is_possible = law and (end.is_Symbol or end in (1, law.family.support(*law.parameters)[0]))
            if law and event.sign == "=" and law.family.is_discrete and is_possible:
                return self._by_law(x, law, law.family.density(end, *law.parameters))
            if law and event.sign == "≤" and law.family is NORMAL:
                z = (end - law.parameters[0]) / sp.sqrt(2 * law.parameters[1])
                return self._by_law(x, law, sp.erfc(-z if x == event.parts[0] else z) / 2)
            if law and event.sign == "≤" and law.family.title in _TAILS and not end.is_nonpositive:
                tail = _TAILS[law.family.title](end, *law.parameters)
                self.conditions |= dict.fromkeys([end >= 0] * bool(end.free_symbols))
                return self._by_law(x, law, 1 - tail if x == event.parts[0] else tail)
        return density

    def _declared(self, *slots: sp.Expr) -> set[sp.Expr]:
        """The variables of some slots. Of X = x, that is X."""
        found = (slot.parts if isinstance(slot, Event) else (slot,) for slot in slots)
        return {x for parts in found for x in [p for p in parts if name_of(p) in self._model.random] or parts}

    def are_apart(self, a: sp.Expr, b: sp.Expr, these: set[sp.Expr], those: set[sp.Expr]) -> bool:
        """Is the mean of a·b the product of theirs? Members of one sample are known to be different ones."""
        if not (these and those) or these & those:
            return False
        marks = (sp.conjugate, n.Transposed, n.Adjoint)
        are_bare = all((x.args[0] if isinstance(x, marks) else x) in these | those for x in (a, b))
        left, right = (frozenset(map(name_of, part)) for part in (these, those))
        samples = [self._model.samples.get(name) for name in left & right]
        if None in samples or (False in samples and not are_bare):
            return False
        if any(self._holds(x, y) or self._holds(y, x) for x in these for y in those):
            return False
        reasons = [(not all(samples), "")] * (len(left | right) == 1)
        for one, other, is_weak, custom in self._model.apart:
            is_between = (left <= one and right <= other) or (left <= other and right <= one)
            reasons += [(is_weak, custom)] * (is_between and (are_bare or not is_weak))
        if reasons:
            is_weak, custom = min(reasons, key=lambda reason: (bool(reason[1]), reason[0]))
            names = " and ".join(map(shown, sorted(left | right)))
            self.used[f"{names} are {'uncorrelated' if is_weak else 'independent'}{custom}"] = ""
        return bool(reasons)

    def _holds(self, x: sp.Expr, source: sp.Expr) -> bool:
        """May x have been made from it, whatever is said of their sequences?"""
        if (pair := (name_of(x), name_of(source))) not in self._model.feeds:
            return False
        delay = self._model.feeds[pair]
        if delay is None or not (x.args and source.args):
            return True
        return not (source.args[-1] - x.args[-1] + delay).is_positive


def shown(name: str) -> str:
    return f"the {name}i" if name == stem_of(name + "i") else name


def _mean_under(law: Law, body: sp.Expr, x: sp.Expr) -> sp.Expr | None:
    family, own = law.family, law.parameters
    if n.is_matrix(x):
        mean, spread = own if family in (NORMAL, COMPLEX_NORMAL) else (None, None)
        mean = sp.S.Zero if isinstance(mean, n.Filled) and mean.args[0] == 0 else mean
        if body == x and (mean == 0 or (mean is not None and n.is_matrix(mean))):
            return mean
        is_outer = spread is not None and n.is_matrix(spread) and n.form(x)[1] and body == x * adjoint(x)
        return spread + mean * adjoint(mean) if is_outer and (mean == 0 or n.is_matrix(mean)) else None
    if n.has_matrices(body, *own):
        return None
    z, bar = sp.Dummy("x", real=True), sp.Dummy()
    body = body.xreplace({sp.conjugate(x): bar} if sp.conjugate(x) != x else {}).xreplace({x: z})
    if family is COMPLEX_NORMAL:
        a, b = (int(sp.degree(body, s)) if body.is_polynomial(z, bar) else 0 for s in (z, bar))
        if x.is_real or body != z**a * bar**b:
            return None
        m, v = own
        ways = (sp.binomial(a, k) * sp.binomial(b, k) * sp.factorial(k) for k in range(min(a, b) + 1))
        return sum(w * v**k * m ** (a - k) * sp.conjugate(m) ** (b - k) for k, w in enumerate(ways))
    base, k = (body := sp.powsimp(body.xreplace({bar: z}))).as_base_exp()
    if base == z and k.is_Integer and 0 < k < 13:
        return sp.S.One * family.moment(int(k), *own)
    if family is NORMAL and base is sp.E and not (t := sp.cancel(k / z)).has(z):
        return sp.exp(own[0] * t + own[1] * t**2 / 2)
    if body.has(Event, Mean, Density):
        return None
    index = sp.Symbol("x′", **{"integer" if family.is_discrete else "real": True})
    weighted = body.xreplace({z: index}) * family.density(index, *own)
    return (sp.Sum if family.is_discrete else sp.Integral)(weighted, (index, *family.support(*own)))

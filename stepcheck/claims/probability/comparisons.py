"""Solves each comparison of a step for one variable, so that events that are the same are written alike."""

from collections import Counter
from collections.abc import Sequence

import sympy as sp

from stepcheck.claims.printing import plain
from stepcheck.claims.probability.model import is_customary
from stepcheck.claims.probability.nodes import Event, has_statistics, names_in
from stepcheck.claims.probability.signs import GAIN, POSITIVE, Signs


def is_comparison(expr: sp.Basic) -> bool:
    return isinstance(expr, Event) and expr.sign in ("<", "≤")


class Comparisons:
    """`variables` are the random names, the surest first. `solved` collects what is solved for."""

    def __init__(self, sides: sp.Basic, conditions: Sequence[object], variables: Sequence[str]) -> None:
        self._variables = list(variables)
        self._counts = Counter(x for own in filter(is_comparison, sides.atoms(Event)) for x in names_in(own))
        # What is solved for is not taken to be positive for its letter.
        self._signs = Signs(sides, conditions, sorted(self._counts, key=self._rank)[:1])
        self.solved: set[sp.Expr] = set()
        self.assumed: dict[str, str] = {}

    def of(self, expr: sp.Expr) -> sp.Expr:
        events = sorted(filter(is_comparison, expr.atoms(Event)), key=str)
        found = {event: self._event(event) for event in events}
        for whole in (own for own in expr.atoms(Event) if own.sign == "∩" and len(own.parts) == 2):
            if {*whole.parts} <= found.keys():
                found[whole] = self._between(*(found[part] for part in whole.parts))
        return expr.xreplace(found)

    def _event(self, event: Event) -> sp.Expr:
        low, high = event.parts
        for index, part in enumerate(event.parts):
            if isinstance(part, sp.Max | sp.Min):
                each = (Event.of(event.sign, *((low, x) if index else (x, high))) for x in part.args)
                return Event.of(
                    "∩" if isinstance(part, sp.Max) != bool(index) else "∪", *map(self._event, each)
                )
        gap = self._signs.shown(low) - self._signs.shown(high)
        if not (names := sorted(gap.free_symbols, key=self._rank_of)) or gap.has(sp.oo, -sp.oo):
            return event
        found = self._signs.written(self._solved(gap, sp.S.Zero, names[0], event.sign, is_below=True))
        if found != event:
            self.assumed |= dict.fromkeys(self._signs.assumed(event), "")
        return found

    def _rank(self, name: str) -> tuple[object, ...]:
        """Any choice is sound, but only one that is the same for each comparison is of use."""
        place = self._variables.index(name) if name in self._variables else len(self._variables)
        is_likely = is_customary(name) or name[0] in "hnwT"
        is_scale = bool(POSITIVE.fullmatch(name)) and not GAIN.fullmatch(name)
        return place, -self._counts[name], not is_likely, is_scale, name

    def _rank_of(self, x: sp.Dummy) -> tuple[object, ...]:
        written = self._signs.written(x)
        return has_statistics(written), min(map(self._rank, names_in(written)), default=()), x.name

    def _solved(self, own: sp.Expr, bound: sp.Expr, x: sp.Dummy, sign: str, *, is_below: bool) -> sp.Expr:
        """The event that `own` is below the bound, or above it."""
        while (peeled := _peeled(own, bound, x)) is not None:
            own, bound, is_rising = peeled
            is_below = is_below == is_rising
        if isinstance(own, sp.Abs) and own.args[0].is_real and bound.is_positive:
            ends = [
                self._solved(own.args[0], k * bound, x, sign, is_below=is_below == (k > 0)) for k in (1, -1)
            ]
            return self._between(*ends) if is_below else Event.of("¬", self._between(*map(_opposite, ends)))
        self.solved.add(solved := self._signs.written(own))
        if all(map(GAIN.fullmatch, names_in(solved))):
            sign = "≤" if is_below else "<"
            self.assumed[f"{plain(solved)} is continuous"] = ""
        bound = bound if bound.is_Atom else sp.cancel(sp.expand(sp.simplify(bound)))
        return Event.of(sign, own, bound) if is_below else Event.of(sign, bound, own)

    def _between(self, a: Event, b: Event) -> sp.Expr:
        """Nobody writes a < X ≤ b unless a ≤ b; but of X < Y < Z, the ends may be in either order."""
        for upper, lower in ((a, b), (b, a)):
            if not (is_comparison(upper) and is_comparison(lower) and upper.parts[0] == lower.parts[1]):
                continue
            low, high = (self._signs.written(end) for end in (lower.parts[0], upper.parts[1]))
            if not any(is_customary(name) or name in self._variables for name in names_in(high - low)):
                self.assumed[f"{plain(low)} ≤ {plain(high)}"] = ""
                return Event.of("−", upper, _opposite(lower))
        return Event.of("∩", a, b)


def _opposite(event: Event) -> sp.Expr:
    if not is_comparison(event):
        return Event.of("¬", event)
    return Event.of("<" if event.sign == "≤" else "≤", *event.parts[::-1])


def _peeled(own: sp.Expr, bound: sp.Expr, x: sp.Dummy) -> tuple[sp.Expr, sp.Expr, bool] | None:
    """With its outermost monotonic function moved to the bound; and whether that function rises."""
    if own.is_Add and own.count(x) > 1 and (opened := sp.expand(own)).is_polynomial(x):
        own = sp.collect(opened, x) if sp.degree(opened, x) == 1 else own
    term, rest = own.as_independent(x, as_Add=True)
    if term != 0:
        return rest, bound - term, True
    factor, rest = own.as_independent(x, as_Add=False)
    signed = sp.Mul(*(f for f in sp.Mul.make_args(factor) if f.is_positive or f.is_negative))
    if signed != 1:
        return own / signed, bound / signed, bool(signed.is_positive)
    if isinstance(own, sp.log):
        return own.args[0], sp.exp(bound), True
    base, power = own.as_base_exp()
    if power == 1 or not bound.is_positive:
        return None
    if base.is_number and (base - 1).is_positive:
        return power, sp.expand_log(sp.log(bound)) / sp.log(base), True
    if power.is_Rational and (base.is_positive or (power.is_even and base.is_real)):
        return sp.Abs(base), bound ** (1 / power), bool(power > 0)
    return None

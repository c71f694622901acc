"""Proves that a real expression is nowhere negative in a region, though it may touch 0 or be 0/0 there."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported
from stepcheck.evaluation.ranges.cells import (
    Anchors,
    Cell,
    anchored,
    anchors_of,
    cells,
    generic_point,
    regular,
    variables,
)
from stepcheck.evaluation.ranges.changes import better_variables, without_scales
from stepcheck.evaluation.ranges.cubes import Limits, obstacle_in_cube, unit_cube
from stepcheck.evaluation.ranges.enclosure import Enclosure, sign_of
from stepcheck.evaluation.ranges.intervals import Interval
from stepcheck.evaluation.ranges.line import Margin, recognised
from stepcheck.evaluation.ranges.region import Change, Region, interval_of, is_less, is_undefined
from stepcheck.evaluation.ranges.taylor import MOST_VARIABLES, TaylorModels
from stepcheck.evaluation.ranges.zeros import generic, is_zero
from stepcheck.proofs.inequalities.goal import Goal, Outcome

_MOST_CHANGES = 10
_MOST_BLOW_UPS = 3
_MOST_NEW_ANCHORS = 3
_ALGEBRA_WORK = 120  # for each node, each time that a gap is rewritten


class Stuck(Exception):
    """At these `values` of the region's variables the gap `fails`, or else no sign could be told nearby."""

    def __init__(self, region: Region, values: Change, fails: bool) -> None:
        self.region, self.values, self.fails = region, values, fails


class Prover:
    """`other` is asked where Taylor models get stuck. `methods` and `trusts` gather what it rested on."""

    def __init__(self, meter: Meter, other: Callable[[Goal], Outcome]) -> None:
        self._meter, self._other = meter, other
        self.methods: list[str] = []
        self.trusts: list[str] = []

    def show(self, gap: sp.Expr, region: Region, changes: int = _MOST_CHANGES) -> None:
        """Returns if gap ≥ 0 wherever it has a value. Every part of it must be real there.

        Raises Stuck, TooCostly or Unsupported otherwise.
        """
        if is_undefined(gap) or region.is_empty:
            return
        self._charge(gap)
        symbols = list(sp.ordered(gap.free_symbols))
        box = [interval_of(region.sides[x]) for x in symbols]
        if (values := Enclosure(gap, symbols, self._meter).plain(box, is_real=True)) and values.low >= 0:
            return
        if not symbols:
            if (sign := sign_of(gap)) not in (0, 1) and not is_zero(gap, self._meter):
                raise Stuck(region, {}, sign == -1)
        elif fixed := {x: low for x in symbols for low, high in [region.sides[x]] if low == high}:
            self._at(gap, region, fixed, changes)
        elif (plainer := without_scales(gap)) != gap:
            self.show(plainer, region, changes)
        elif changes and (found := better_variables(gap, region)):
            for change in found:
                self._at(gap, region, change, changes - 1)
        elif cases := list(_without_corner(gap)):
            for smooth, margins in cases:
                self.show(smooth, region.within(*margins), changes)
        else:
            self._smooth(gap, region, changes)

    def _at(self, gap: sp.Expr, region: Region, change: Change, changes: int) -> None:
        if not any(x.is_integer and value.is_integer is False for x, value in change.items()):
            self.show(gap.xreplace(change), region.moved(change), changes)

    def _charge(self, gap: sp.Expr) -> None:
        self._meter.charge(_ALGEBRA_WORK * (10 + sum(1 for _ in sp.preorder_traversal(gap))))

    def _smooth(self, gap: sp.Expr, region: Region, changes: int) -> None:
        symbols = list(sp.ordered(gap.free_symbols))
        value = TaylorModels(gap, symbols, self._meter).at(generic_point(symbols, region))
        if value and value[0].contains(0) and is_zero(gap, self._meter):
            return
        try:
            if len(symbols) > MOST_VARIABLES:
                raise Unsupported(f"it has more than {MOST_VARIABLES} variables")
            self._by_cells(gap, region)
        except Stuck as stuck:
            # A count was taken for a real number, and what happens between two whole ones does not matter.
            between = [(x, n) for x, n in stuck.values.items() if x.is_integer and not n.is_integer]
            if stuck.fails and between and changes:
                x, below = between[0][0], sp.floor(between[0][1])
                for margin in (below - x, x - below - 1):
                    self.show(gap, region.within(Margin(margin, False)), changes - 1)
            elif stuck.fails or not self._is_shown_otherwise(gap, region):
                raise
        except (TooCostly, Unsupported):
            if not self._is_shown_otherwise(gap, region):
                raise

    def _is_shown_otherwise(self, gap: sp.Expr, region: Region) -> bool:
        kinds = {(False, False): sp.Ge, (True, False): sp.Gt, (True, True): sp.Ne}
        conditions = [kinds[m.strict, m.any_sign](m.expr, 0, evaluate=False) for m in region.margins]
        found = self._other(Goal(sp.S.Zero, "<=", gap, tuple(c for c in conditions if c.free_symbols)))
        self.methods += found.methods
        self.trusts += found.trusts
        if found.is_false and all(number.is_finite for number in found.leads[0].values()):
            raise Stuck(region, found.leads[0], True)
        return found.is_proved

    def _by_cells(self, gap: sp.Expr, region: Region) -> None:
        anchors = anchors_of(gap, region, self._meter, at_zeros=True)
        for spare in reversed(range(_MOST_NEW_ANCHORS + 1)):
            try:
                for cell in cells(region, anchors):
                    self._over(gap, region, cell, _MOST_BLOW_UPS)
                break
            except Stuck as stuck:
                if stuck.fails or not spare or (more := _with_contact(anchors, stuck)) == anchors:
                    raise
                anchors = more
        for x, values in anchors.items():
            for value in sp.ordered(values):
                self._at(gap, region, {x: value}, 1)

    def _over(self, gap: sp.Expr, region: Region, cell: Cell, blow_ups: int) -> None:
        self._charge(gap)
        own = [m.expr for m in region.margins if not m.any_sign and m.expr.free_symbols <= cell.keys()]
        cell, _, rest = regular(gap, cell, self._meter)
        margins = [regular(m, cell, self._meter, takes_roots=False).rest for m in own if not _is_side(m)]
        ts = [t for t in variables(cell) if sp.Tuple(rest, *margins).has(t)]
        function, limits = TaylorModels(rest, ts, self._meter), Limits(margins, ts, self._meter)
        if limits.exclude(unit_cube(len(ts))):
            return
        if blow_ups and (pair := _pinched(function, limits, ts, anchored(cell))):
            # Each half of the square is a square again in t and the ratio, and the corner becomes a face.
            for a, b in (pair, pair[::-1]):
                self._over(gap, region, {x: v.xreplace({a: a * b}) for x, v in cell.items()}, blow_ups - 1)
        elif found := obstacle_in_cube(function, len(ts), limits):
            point = dict.fromkeys(variables(cell), sp.S.Half) | dict(zip(ts, found.point, strict=True))
            raise Stuck(region, {x: value.xreplace(point) for x, value in cell.items()}, found.fails)


def _is_side(margin: sp.Expr) -> bool:
    """The cells keep to it already."""
    symbols = list(margin.free_symbols)
    return len(symbols) == 1 and (margin.as_independent(*symbols, as_Add=True)[1] / symbols[0]).is_number


def _without_corner(gap: sp.Expr) -> Iterator[tuple[sp.Expr, list[Margin]]]:
    """The cases of an innermost |u|, max or min."""
    corner = next((n for n in sp.postorder_traversal(gap) if isinstance(n, sp.Abs | sp.Max | sp.Min)), None)
    if corner is not None:
        forms = [corner.args[0], -corner.args[0]] if isinstance(corner, sp.Abs) else corner.args
        way = -1 if isinstance(corner, sp.Min) else 1
        for i, form in enumerate(forms):
            margins = [Margin(way * (form - other), j < i) for j, other in enumerate(forms) if j != i]
            yield gap.xreplace({corner: form}), margins


def _pinched(
    function: TaylorModels, limits: Limits, ts: Sequence[sp.Symbol], anchored: Sequence[sp.Symbol]
) -> tuple[sp.Symbol, sp.Symbol] | None:
    """Two variables such that it is 0 or 0/0 where both are 0, but not where just one is."""

    def is_clear(*zeros: sp.Symbol) -> bool:
        point = [arb(0) if t in zeros else c for t, c in zip(ts, generic(len(ts)), strict=True)]
        value = function.at(point)
        return bool(value and not value[0].contains(0)) or limits.exclude([Interval(c, c) for c in point])

    clear = [t for t in anchored if t in ts and is_clear(t)]
    return next((pair for pair in combinations(clear, 2) if not is_clear(*pair)), None)


def _with_contact(anchors: Anchors, stuck: Stuck) -> Anchors:
    """With the short exact numbers that lie close to where the search got stuck."""
    more = dict(anchors)
    for x, number in stuck.values.items():
        low, high = stuck.region.sides[x]
        near = [end for end in (sp.S.Zero, low, high, *anchors[x]) if abs((end - number).evalf()) < 1e-6]
        guess = near[-1] if near else recognised(number, 1e-6, 24) if abs(number) < 1000 else None
        if guess is not None and not (is_less(guess, low) or is_less(high, guess)):
            more[x] = anchors[x] | {guess}
    return more

"""Proves that a real expression is nowhere negative in a region, though it may touch 0 or be 0/0 there."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported, precision
from stepcheck.evaluation.ranges.angles import at_any_phase, endless_wave, without_angle
from stepcheck.evaluation.ranges.asymptotes import far_out
from stepcheck.evaluation.ranges.cells import (
    generic_point,
)
from stepcheck.evaluation.ranges.changes import better_variables, without_scales
from stepcheck.evaluation.ranges.cover import Cover, Stuck
from stepcheck.evaluation.ranges.enclosure import Enclosure, sign_of
from stepcheck.evaluation.ranges.line import Margin
from stepcheck.evaluation.ranges.moduli import RealParts
from stepcheck.evaluation.ranges.region import Change, Region, interval_of, is_side, is_undefined
from stepcheck.evaluation.ranges.shapes import in_shapes
from stepcheck.evaluation.ranges.taylor import MOST_VARIABLES, TaylorModels
from stepcheck.evaluation.ranges.zeros import charge_for, is_zero, without_squares
from stepcheck.proofs.inequalities.goal import Goal, Outcome

BITS = 192
METHOD = "Taylor models in ball arithmetic"
_GOAL_WORK = 1_500_000
_MOST_CHANGES = 10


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
        charge_for(gap, self._meter)
        symbols = list(sp.ordered(gap.free_symbols))
        box = [interval_of(region.sides[x]) for x in symbols]
        if (values := Enclosure(gap, symbols, self._meter).plain(box, is_real=True)) and values.low >= 0:
            return
        if not symbols:
            if (sign := sign_of(gap)) not in (0, 1) and not is_zero(gap, self._meter):
                raise Stuck(region, {}, sign == -1)
        elif fixed := {x: low for x in symbols for low, high in [region.sides[x]] if low == high}:
            self._at(gap, region, fixed, changes)
        elif gap.has(sp.Max, sp.Min):
            # SymPy is slow to rewrite these, so they go first.
            self._by_cases(gap, region, sp.Max | sp.Min, changes)
        elif (plainer := without_scales(without_squares(gap))) != gap:
            self.show(plainer, region, changes)
        elif changes and (found := better_variables(gap, region, self._meter)):
            for change in found:
                self._at(gap, region, change, changes - 1)
        elif straight := without_angle(gap, region):
            self.show(*straight, changes)
        elif (x := _linear_in(gap, region)) is not None:
            for end in region.sides[x]:
                self.show(gap.xreplace({x: end}), region.anew(x, end, ()), changes)
        elif gap.has(sp.Abs):
            self._by_cases(gap, region, sp.Abs, changes)
        elif changes and (claims := far_out(gap, region, self._meter)):
            self.trusts += ["the remainders of asymptotic series"] * (
                len(claims[0][0].free_symbols) > len(symbols)
            )
            for each, part in claims:
                self.show(each, part, changes - 1)
        else:
            self._smooth(gap, region, changes)

    def _at(self, gap: sp.Expr, region: Region, change: Change, changes: int) -> None:
        if not any(x.is_integer and value.is_integer is False for x, value in change.items()):
            self.show(gap.xreplace(change), region.moved(change), changes)

    def _by_cases(self, gap: sp.Expr, region: Region, kinds: Any, changes: int) -> None:
        """Of an innermost |u|, max or min."""
        corner = next(node for node in sp.postorder_traversal(gap) if isinstance(node, kinds))
        forms = [corner.args[0], -corner.args[0]] if isinstance(corner, sp.Abs) else corner.args
        way = -1 if isinstance(corner, sp.Min) else 1
        for i, form in enumerate(forms):
            margins = [Margin(way * (form - other), j < i) for j, other in enumerate(forms) if j != i]
            self.show(gap.xreplace({corner: form}), region.within(*margins), changes)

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
            elif stuck.fails or not (
                self._is_shown_at_any_phase(gap, region, changes) or self._is_shown_otherwise(gap, region)
            ):
                raise
        except (TooCostly, Unsupported):
            if not self._is_shown_otherwise(gap, region):
                raise

    def _is_shown_at_any_phase(self, gap: sp.Expr, region: Region, changes: int) -> bool:
        if not changes or (wave := endless_wave(gap, region, self._meter)) is None:
            return False
        (angle,) = wave.args
        try:
            if gap.has(sp.sinc(angle)):
                factors = [
                    f for f in sp.Mul.make_args(angle) if not (f.is_nonzero or f.as_base_exp()[1].is_negative)
                ]
                if not all(factor.is_Symbol for factor in factors):
                    return False
                for x in factors:
                    self._at(gap, region, {x: sp.S.Zero}, changes - 1)
            self.show(*at_any_phase(gap, region, angle), changes - 1)
        except Stuck:
            return False
        return True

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
        for x, values in Cover(gap, region, self._meter).anchors_left().items():
            for value in sp.ordered(values):
                self._at(gap, region, {x: value}, 1)


def by_taylor_models(goal: Goal, work: float = _GOAL_WORK) -> Outcome:
    """For an inequality in several variables whose sides touch. It gives a proof or a lead, or nothing."""
    if goal.relation != "<=" or not all(x.is_real for x in goal.symbols):
        return Outcome()
    parts, prover = RealParts(), Prover(Meter(work), lambda _: Outcome())
    try:
        with precision(BITS):
            gap, imaginary = parts.of(in_shapes(goal.rhs - goal.lhs))
            region = Region((), {x: x for x in goal.symbols}).where(*goal.conditions)
            for each in (*parts.guards, gap) if imaginary == 0 else ():
                prover.show(each, region)
    except Stuck as stuck:
        return Outcome(leads=(stuck.region.point(stuck.values),) * stuck.fails)
    except (TooCostly, Unsupported):
        return Outcome()
    return Outcome((METHOD,) * (imaginary == 0))


def _linear_in(gap: sp.Expr, region: Region) -> sp.Symbol | None:
    """A variable at one of whose closed ends the gap is least."""
    for x in sp.ordered(gap.free_symbols):
        margins = [margin for margin in region.margins if margin.expr.has(x)]
        is_closed = len(margins) > 1 and all(is_side(m.expr) and not m.strict for m in margins)
        if is_closed and all(end.is_finite for end in region.sides[x]) and _degree(gap, x) == 1:
            return x
    return None


def _degree(expr: sp.Expr, x: sp.Symbol) -> int:
    """0, 1, or more for anything else."""
    degrees = [_degree(part, x) for part in expr.args]
    return (
        int(expr == x)
        if not degrees
        else max(degrees)
        if expr.is_Add
        else sum(degrees) * (1 if expr.is_Mul else 2)
    )

"""Extends the ball compiler to what can only be estimated. What can be enclosed still is."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import flint
import sympy as sp
from flint import acb, arb

from stepcheck.arithmetic.balls import (
    UNDEFINED,
    Meter,
    Node,
    State,
    TooCostly,
    Unsupported,
    as_integer,
    precision,
)
from stepcheck.claims.binders import Binder, peel
from stepcheck.evaluation.balls import Program
from stepcheck.evaluation.balls.compiler import is_entire, moves
from stepcheck.evaluation.balls.loops import Loop
from stepcheck.evaluation.calculus import Interchanged, NumericDerivative, carried_out
from stepcheck.evaluation.estimates import anatomy, hulls, limits, nodes, signals
from stepcheck.evaluation.estimates.accuracy import Divergent, Unsettled, size, widened
from stepcheck.evaluation.estimates.nodes import Body, Breakpoints, Form, Watched, WaveBody
from stepcheck.evaluation.estimates.profiles import as_count
from stepcheck.evaluation.prepare import prepare
from stepcheck.functions import record_of

_HIGHEST_ORDER = 8
_MOST_TERMS = 4
_WORK_OF_DIFFERENCES = 600_000


class EstimatingProgram(Program):
    def __init__(self, expr: sp.Expr) -> None:
        self._estimates = 0
        super().__init__(expr)

    @property
    def bits(self) -> int:
        """Extrapolation and singular ends eat digits, so estimates work at thrice the precision."""
        return int(flint.ctx.prec * (3 if self._estimates else 1))

    def evaluate(
        self, values: Mapping[sp.Symbol, Any], samples: Sequence[Any], meter: Meter
    ) -> tuple[acb, bool]:
        """The ball, and whether it is rigorous. `values` should be given to `bits` bits."""
        if not self._estimates:
            return self(values, samples, meter), True
        goal, bits = flint.ctx.prec * 5 // 8, self.bits
        with precision(bits):
            state = self._state(values, samples, meter)
            state.goal, state.bits = goal, bits
            return self._root(state), not state.is_estimated

    def _function(self, expr: sp.Basic, loop: Loop | None) -> Node:
        if type(expr) in hulls.BUILDERS:
            return hulls.BUILDERS[type(expr)](*self._all(expr.args, loop))
        if not isinstance(expr, sp.Limit | sp.Derivative | NumericDerivative | Interchanged):
            return super()._function(expr, loop)
        if moves(expr, loop):
            raise Unsupported(f"{type(expr).__name__} cannot be enclosed under an integral")
        self._estimates += 1
        if isinstance(expr, sp.Limit):
            return self._limit(expr, loop)
        if isinstance(expr, sp.Derivative):
            return self._of_variable_order(expr, loop)
        if isinstance(expr, Interchanged):
            return self._interchanged(expr, loop)
        return self._difference_quotient(expr, loop)

    def _bound(self, expr: sp.Expr, outer: Loop | None) -> Node:
        binder, body = peel(expr)
        if outer is not None and binder.is_integral and (separated := _separated(binder, body)):
            return self._compile(separated, outer)
        if (binder.is_finite and not binder.is_integral) or _is_under_rigorous_rule(outer):
            return super()._bound(expr, outer)
        if binder.is_finite:
            return self._finite_integral(expr, outer)
        if not all(end.is_infinite if end.has(sp.oo, -sp.oo) else True for end in binder[2:]):
            raise Unsupported("a limit of a sum or an integral is infinite in part")
        if binder.low is sp.oo or binder.high is -sp.oo or binder.low.has(sp.I) or binder.high.has(sp.I):
            raise Unsupported("an infinite range must run upward along the real line")
        self._estimates += 1
        if binder.is_integral:
            return self._split(self._integral, binder, body, outer)
        if binder.kind is sp.Sum:
            return self._split(self._series, binder, body, outer)
        logarithm = self._series(binder, sp.log(body, evaluate=False), outer)
        return lambda state: logarithm(state).exp()

    def _split(
        self,
        method: Callable[[Binder, sp.Expr, Loop | None], Node],
        binder: Binder,
        body: sp.Expr,
        outer: Loop | None,
    ) -> Node:
        """Term by term too. That comes first where the terms have their humps in different places."""
        x, whole = binder.variable, method(binder, body, outer)
        factor, total = body.as_independent(x, as_Add=False)
        if not total.is_Add or len(total.args) > _MOST_TERMS or anatomy.has_binder(body, x):
            return whole
        places = {
            frozenset([*anatomy.breakpoints(t, x), *signals.inner_roots(t, x)]) - {0} for t in total.args
        }
        terms = [method(binder, factor * term, outer) for term in total.args]
        return nodes.whole_or_in_terms(whole, terms, binder.is_integral and len(places) > 1)

    def _body(self, expr: sp.Expr, x: sp.Symbol, outer: Loop | None, *, analytic: bool = False) -> Body:
        loop, before = Loop(x, self._slots.setdefault(x, self._new_slot()), analytic, outer), self._estimates
        node = self._compile(expr, loop)
        return Body(loop, node, self._estimates > before and anatomy.has_binder(expr, x))

    def _all(self, expressions: Sequence[sp.Expr], loop: Loop | None) -> list[Node]:
        return [self._compile(expr, loop) for expr in expressions]

    def _finite_integral(self, expr: sp.Expr, outer: Loop | None) -> Node:
        binder, body = peel(expr)
        x = binder.variable
        try:
            rigorous = super()._bound(expr, outer)
        except Unsupported:
            self._estimates += 1
            return self._split(self._integral, binder, body, outer)
        if _is_surely_regular(body, x) or anatomy.hides_a_jump(body, x):
            return rigorous
        self._estimates += 1
        estimated = self._split(self._integral, binder, body, outer)
        if any(not _is_surely_regular(inner.function, *inner.variables) for inner in body.atoms(sp.Integral)):
            return estimated
        probe = self._body(body, x, outer, analytic=True)
        low, high = self._all([binder.low, binder.high], outer)
        breakpoints = self._breakpoints(body, x, outer)
        test = nodes.regularity_test(probe.loop, probe.node, (low, high), breakpoints)
        return nodes.rigorous_if_regular(rigorous, estimated, test)

    def _breakpoints(
        self, body: sp.Expr, x: sp.Symbol, outer: Loop | None, *, all_turns: bool = False
    ) -> Breakpoints:
        """With `all_turns`, also where a part vanishes or a sine turns inside another function."""
        places, lattices = anatomy.breakpoints(body, x), anatomy.lattices(body, x)
        if all_turns:
            places, lattices = (
                [*places, *signals.inner_roots(body, x)],
                [*lattices, *signals.quarter_turns(body, x)],
            )
        repeating = [(self._compile(a, outer), self._compile(b, outer)) for a, b in dict.fromkeys(lattices)]
        return Breakpoints(self._all(list(dict.fromkeys(places)), outer), repeating)

    def _watched(self, expr: sp.Expr, x: sp.Symbol, outer: Loop | None, dips: bool = False) -> Watched:
        """Where dips matter it is watched as it is, and otherwise by its hull."""
        steady = expr if dips else hulls.hull(expr, x)
        return Watched(self._body(steady, x, outer), dips, steady != expr)

    def _form(
        self,
        body: sp.Expr,
        x: sp.Symbol,
        outer: Loop | None,
        phases: list[sp.Expr] | None,
        whole: bool = False,
    ) -> Form:
        steady = hulls.hull(body, x)
        parts = [
            self._watched(part, x, outer, dips and not (whole and not hulls.is_steady(part, x)))
            for part, dips in signals.inner_parts(body, x, with_roots=whole)
        ]
        return Form(
            Watched(self._body(steady, x, outer), False, steady != body),
            anatomy.is_cheap_far_out(steady, x),
            parts,
            [self._watched(scale, x, outer) for scale in signals.scales(body, x)],
            self._all(signals.constants(body, x), outer),
            None if phases is None else self._all([hulls.drift(phase, x) for phase in phases], outer),
        )

    def _integral(self, binder: Binder, body: sp.Expr, outer: Loop | None) -> Node:
        x = binder.variable
        if anatomy.hides_a_jump(body, x):
            raise Unsupported("an integrand jumps at a place that could not be found")
        low, high = (None if end.is_infinite else self._compile(end, outer) for end in binder[2:])
        waves = [
            WaveBody(self._body(part.body, x, outer), self._compile(part.frequency, outer), part.degree)
            for part in ([] if binder.is_finite else anatomy.parts(body, x, signed=False))
            if part.frequency != 0 or part.body != body
        ]
        phases = None if binder.is_finite else signals.phases_beside_waves(body, x, chirps=True)
        return nodes.integral(
            self._body(body, x, outer),
            waves,
            self._form(body, x, outer, phases),
            self._breakpoints(body, x, outer, all_turns=True),
            (low, high),
            anatomy.is_cheap_far_out(body, x),
        )

    def _series(self, binder: Binder, body: sp.Expr, outer: Loop | None) -> Node:
        k, whole = binder.variable, self._body(body, binder.variable, outer)
        phases = signals.phases_beside_waves(body, k) if anatomy.is_cheap_far_out(body, k) else None
        split = [] if phases is None else anatomy.parts(body, k, signed=True)
        waves = [whole if part.body == body else self._body(part.body, k, outer) for part in split]
        form, switches = self._form(body, k, outer, phases, whole=True), signals.has_switch(body, k)

        def from_(start: sp.Expr, direction: int) -> Node:
            return nodes.one_way_sum(whole, waves, form, switches, self._compile(start, outer), direction)

        if binder.low is not -sp.oo:
            return from_(binder.low, 1)
        if binder.high is not sp.oo:
            return from_(binder.high, -1)
        upward, downward = from_(sp.S.Zero, 1), from_(sp.S.NegativeOne, -1)
        return lambda state: upward(state) + downward(state)

    def _limit(self, expr: sp.Limit, outer: Loop | None) -> Node:
        formula, x, target, sides = expr.args
        n = sp.Dummy("n", positive=True, integer=(target.is_infinite and x.is_integer) or None)
        if target in (sp.oo, -sp.oo):
            return self._toward_infinity(formula.xreplace({x: n if target is sp.oo else -n}), n, outer)
        left, right = (
            self._toward_infinity(formula.xreplace({x: target + sign / n}), n, outer, is_near=True)
            if mark in str(sides)
            else None
            for sign, mark in ((-1, "-"), (1, "+"))
        )
        if left is None or right is None:
            return left or right or (lambda state: UNDEFINED)
        return lambda state: limits.both_sided(left(state), right(state))

    def _toward_infinity(
        self, formula: sp.Expr, n: sp.Symbol, outer: Loop | None, is_near: bool = False
    ) -> Node:
        """`is_near` says that n stands for the reciprocal of a distance."""
        phases, is_cheap = signals.phases(formula, n), anatomy.is_cheap_far_out(formula, n)
        form, body = self._form(formula, n, outer, phases, whole=True), self._body(formula, n, outer)
        steady = hulls.hull(formula, n, lambda phase: hulls.drift(phase, n))
        squeezed = self._body(steady, n, outer)
        has_kink = any(
            signals.has_switch(f.function, n, *f.variables)
            for f in formula.atoms(sp.Sum, sp.Product)
            if f.has(n)
        )
        is_direct = anatomy.is_cheap_far_out(steady, n)
        is_whole = bool(n.is_integer)

        def compute(state: State) -> acb:
            profile = form.profile(state)
            horizon, is_regular = profile.horizon(), form.is_regular(state)
            if is_cheap or (not is_regular and is_direct):
                return limits.limit_of(squeezed.function(state), state.goal, is_whole, horizon)
            if not is_regular or has_kink:
                raise Unsettled("a limit is too irregular to extrapolate")
            if is_near:
                return limits.limit_of(body.function(state), state.goal, False, horizon)
            far = max(as_count(horizon), profile.largest_constant)
            return limits.limit_of_costly(body.function(state), state.goal, far)

        return nodes.estimate(compute)

    def _interchanged(self, expr: Interchanged, outer: Loop | None) -> Node:
        """Term by term if one majorant serves for a ball about the point; otherwise by differences."""
        formula, point, otherwise = expr.args
        body = self._body(formula.expr, formula.variables[0], outer)
        place, by_differences = self._all([point, otherwise], outer)

        def compute(state: State) -> acb:
            x, before, state.is_dominated = place(state), state.is_dominated, True
            try:
                with suppress(Unsettled, Divergent):
                    value = body.function(state)(
                        widened(x, arb(2) ** (-state.goal - 60) * (1 if x.is_zero() else size(x)))
                    )
                    if value.is_finite():
                        return value
            finally:
                state.is_dominated = before
            # A claim is likeliest to fail just here, so a point that was given a fair share gets more.
            if state.meter.limit >= _WORK_OF_DIFFERENCES / 6:
                state.meter.limit = max(state.meter.limit, _WORK_OF_DIFFERENCES)
            return by_differences(state)

        return nodes.estimate(compute)

    def _difference_quotient(self, expr: NumericDerivative, outer: Loop | None) -> Node:
        formula, point, order = expr.args
        body, place = self._body(formula.expr, formula.variables[0], outer), self._compile(point, outer)

        def compute(state: State) -> acb:
            goal = state.goal
            state.goal += int(order) * limits.step_bits(goal) + 8
            try:
                return limits.derivative(body.function(state), place(state), int(order), goal)
            finally:
                state.goal = goal

        return nodes.estimate(compute)

    def _of_variable_order(self, expr: sp.Derivative, outer: Loop | None) -> Node:
        """Differentiates once the order is known."""
        variables, counts = zip(*expr.variable_count, strict=True)
        symbols = list(expr.free_symbols | set(variables))
        if not all(symbol in self._slots for symbol in symbols):
            raise Unsupported(f"the derivative {expr} cannot be taken")
        orders, inputs = self._all(counts, outer), self._all(symbols, outer)

        @cache
        def program(known: tuple[int, ...]) -> Program:
            return Program(
                prepare(carried_out(sp.Derivative(expr.expr, *zip(variables, known, strict=True))))
            )

        def compute(state: State) -> acb:
            known = tuple(as_integer(order(state), "the order of a derivative") for order in orders)
            if sum(known) > _HIGHEST_ORDER:
                raise TooCostly(TooCostly.cause)
            values = {symbol: value(state) for symbol, value in zip(symbols, inputs, strict=True)}
            return UNDEFINED if min(known) < 0 else program(known)(values, (), state.meter)

        return compute


def _is_under_rigorous_rule(loop: Loop | None) -> bool:
    return loop is not None and (loop.is_integral or _is_under_rigorous_rule(loop.outer))


def _is_surely_regular(body: sp.Expr, *variables: sp.Symbol) -> bool:
    divides = any(p.base.has(*variables) and not p.exp.is_nonnegative for p in body.atoms(sp.Pow))
    moving = [node for node in body.atoms(sp.Pow, sp.Function) if node.has(*variables)]
    poles = ((node, points) for node in moving if (record := record_of(node)) for points in record.poles)
    has_poles = any(p.meets_real_line and p.of(*node.args).has(*variables) for node, p in poles)
    return not divides and not has_poles and all(map(is_entire, moving))


def _separated(binder: Binder, body: sp.Expr) -> sp.Expr | None:
    """An inner integral with its constant factors in front, if that frees it of the outer variables."""
    split = body.replace(sp.exp, lambda exponent: sp.exp(sp.expand_mul(exponent)))
    constant, rest = sp.expand_power_exp(split).as_independent(binder.variable, as_Add=False)
    is_freed = rest.has(binder.variable) and rest.free_symbols < body.free_symbols
    return constant * binder.over(rest) if is_freed else None

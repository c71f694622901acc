"""Compiles what every estimate needs of a formula: its values, its hull, its signals and its breakpoints."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.arithmetic.balls import (
    Node,
)
from stepcheck.evaluation.balls import Program
from stepcheck.evaluation.balls.loops import Loop
from stepcheck.evaluation.estimates import anatomy, hulls, signals
from stepcheck.evaluation.estimates.nodes import Body, Breakpoints, Form, Watched


class FormProgram(Program):
    def __init__(self, expr: sp.Expr) -> None:
        self._estimates = 0
        super().__init__(expr)

    def _function(self, expr: sp.Basic, loop: Loop | None) -> Node:
        if type(expr) in hulls.BUILDERS:
            return hulls.BUILDERS[type(expr)](*self._all(expr.args, loop))
        return super()._function(expr, loop)

    def _body(self, expr: sp.Expr, x: sp.Symbol, outer: Loop | None, *, analytic: bool = False) -> Body:
        loop, before = Loop(x, self._slots.setdefault(x, self._new_slot()), analytic, outer), self._estimates
        node = self._compile(expr, loop)
        return Body(loop, node, self._estimates > before and anatomy.has_binder(expr, x))

    def _all(self, expressions: Sequence[sp.Expr], loop: Loop | None) -> list[Node]:
        return [self._compile(expr, loop) for expr in expressions]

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

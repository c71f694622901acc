"""Compiles a prepared expression to nested Python functions on balls. No source text is generated."""

import numbers
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import count
from typing import Any

import sympy as sp
from flint import acb, fmpq

from stepcheck.arithmetic.balls import UNDEFINED, Meter, Node, State, Unsupported, as_ball
from stepcheck.claims.binders import free_in, is_bound, peel
from stepcheck.claims.printing import plain
from stepcheck.claims.unknowns.density import Shape
from stepcheck.claims.unknowns.unknown import Sampled
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.balls import loops
from stepcheck.evaluation.balls.fractions import fraction, snapped
from stepcheck.evaluation.balls.loops import Loop
from stepcheck.functions import Function, record_of
from stepcheck.functions.constants import CONSTANTS
from stepcheck.proofs.rule import split_exponential

#: True, False, or None where the balls are too wide to tell.
Test = Callable[[State], bool | None]


class Program:
    """An expression, ready to be enclosed at many points. Raises Unsupported if it cannot be."""

    def __init__(self, expr: sp.Expr) -> None:
        self._new_slot = count().__next__
        self._inputs = {symbol: self._new_slot() for symbol in free_in(expr)}
        self._slots = dict(self._inputs)
        self._root = self._compile(expr, None)
        self._size = self._new_slot()

    def __call__(
        self, values: Mapping[sp.Symbol, Any], samples: Sequence[Any] = (), meter: Meter | None = None
    ) -> acb:
        """`samples` holds each unknown, as it encloses itself. The ball may be undefined."""
        return self._root(self._state(values, samples, meter or Meter()))

    def _state(self, values: Mapping[sp.Symbol, Any], samples: Sequence[Any], meter: Meter) -> State:
        state = State([None] * self._size, samples, meter)
        for symbol, slot in self._inputs.items():
            ball = state.slots[slot] = as_ball(value := values[symbol])
            if isinstance(value, numbers.Rational):
                state.fractions[id(ball)] = ball, fmpq(int(value.numerator), int(value.denominator))
        return state

    def _compile(self, expr: sp.Basic, loop: Loop | None) -> Node:
        if expr.is_Symbol:
            return _reading(self._slots[expr])
        if loop is not None and loop.variable not in free_in(expr):
            slot = self._new_slot()
            loop.invariants.append((slot, self._compile(expr, loop.outer)))
            return _reading(slot)
        if loop is not None:
            loop.cost += _own_cost(expr) if expr.is_Function else 1
        if expr.is_Atom:
            return _constant(expr)
        if expr.is_Add or expr.is_Mul:
            return self._chain(expr, loop)
        if expr.is_Pow:
            return self._power(expr, loop)
        if is_bound(expr):
            return self._bound(expr, loop)
        if isinstance(expr, sp.Piecewise):
            return self._branches(expr.args, loop)
        if isinstance(expr, Sampled):
            return _sampled(expr, self._compile(expr.args[1], loop))
        return self._function(expr, loop)

    def _chain(self, expr: sp.Expr, loop: Loop | None) -> Node:
        parts = list(expr.args)
        fixed = [part for part in parts if loop is not None and loop.variable not in free_in(part)]
        if len(fixed) > 1:
            parts = [expr.func(*fixed, evaluate=False), *(part for part in parts if part not in fixed)]
        join = _adding if expr.is_Add else _multiplying
        return reduce(join, [self._compile(part, loop) for part in parts])

    def _power(self, expr: sp.Pow, loop: Loop | None) -> Node:
        base, power = (self._compile(part, loop) for part in expr.args)
        if expr.exp.is_Integer:
            whole = int(expr.exp)
            return lambda state: base(state) ** whole
        has_cut = not expr.exp.is_integer and moves(expr.base, loop)
        if expr.exp == sp.S.Half and expr.base.is_nonnegative:
            return lambda state: base(state).real_sqrt(has_cut and state.analytic)
        return lambda state: base(state).pow(power(state), analytic=has_cut and state.analytic)

    def _function(self, expr: sp.Basic, loop: Loop | None) -> Node:
        record, is_moving = record_of(expr) or Function(type(expr)), moves(expr, loop)
        if record.variadic and len(expr.args) > 2:
            return self._function(expr.func(expr.args[0], expr.func(*expr.args[1:]), evaluate=False), loop)
        rewrite = record.defined_as or (record.continued_as if is_moving else None)
        if rewrite and (form := rewrite(expr)) != expr:
            return self._compile(form, loop)
        ball = None if is_moving and record.pointwise else record.ball
        is_real = record.ball is None or all(argument.is_extended_real for argument in expr.args)
        if not (ball or (record.real_ball and is_real)):
            raise Unsupported(f"{record.name} cannot be enclosed" + " under an integral" * is_moving)
        arguments = [self._argument(argument, loop) for argument in expr.args]
        if record.steps:
            arguments = [snapped(arguments[0], fraction(expr.args[0], self._slots))]
        if ball and record.is_meromorphic and len(arguments) == 1:
            (only,) = arguments
            return lambda state: ball(only(state))
        if ball and not (is_moving and record.cuts):
            return lambda state: acb(ball(*(argument(state) for argument in arguments)))
        guarded = record.analytic_ball if ball else record.ball_of_reals
        return lambda state: guarded(
            is_moving and state.analytic, *(argument(state) for argument in arguments)
        )

    def _argument(self, argument: sp.Basic, loop: Loop | None) -> Callable[[State], Any]:
        if not isinstance(argument, sp.Tuple):
            return self._compile(argument, loop)
        row = [self._compile(each, loop) for each in argument]
        return lambda state: [each(state) for each in row]

    def _bound(self, expr: sp.Expr, outer: Loop | None) -> Node:
        binder, body = peel(expr)
        if not binder.is_finite:
            raise Unsupported(f"an infinite {binder.kind.__name__.lower()} cannot be enclosed")
        low, high = (self._compile(end, outer) for end in (binder.low, binder.high))
        if not binder.is_integral and not (binder.low.is_integer and binder.high.is_integer):
            high = _whole_steps_away(high, fraction(binder.high - binder.low, self._slots))
        x = binder.variable
        loop = Loop(x, self._slots.setdefault(x, self._new_slot()), binder.is_integral, outer)
        if binder.is_integral and moves(sp.Tuple(binder.low, binder.high), outer) and not is_entire(body):
            raise Unsupported("an integral with moving limits cannot be enclosed")
        shapes = [factor for factor in sp.Mul.make_args(body) if isinstance(factor, Shape) and factor.has(x)]
        if shapes:
            return loops.density_mean(loop, self._compile(body / shapes[0], loop), int(shapes[0].args[0]))
        if binder.kind is sp.Sum:
            rate, coefficient = split_exponential(body, x)
            if rate != 0:
                return self._exponential_sum(loop, rate, coefficient, binder, (low, high))
        return loops.BUILDERS[binder.kind](loop, self._compile(body, loop), low, high)

    def _exponential_sum(
        self, loop: Loop, rate: sp.Expr, body: sp.Expr, binder: Any, ends: tuple[Node, Node]
    ) -> Node:
        moving, fixed = sp.sift(sp.Mul.make_args(body), lambda x: loop.variable in free_in(x), binary=True)
        factor, coefficient = sp.Mul(*fixed), sp.Mul(*moving)
        inputs = free_in(sp.Tuple(coefficient, binder.low, binder.high)) - {loop.variable}
        total = loops.exponential_sum(
            loop,
            self._compile(coefficient, loop),
            self._compile(rate, loop.outer),
            *ends,
            [self._slots[symbol] for symbol in inputs],
        )
        return _multiplying(self._compile(factor, loop.outer), total)

    def _branches(self, branches: Sequence[Any], loop: Loop | None) -> Node:
        if not branches:
            return lambda state: UNDEFINED
        value, rest = self._compile(branches[0].expr, loop), self._branches(branches[1:], loop)
        test = self._test(branches[0].cond, loop)

        def evaluate(state: State) -> acb:
            if (taken := test(state)) is not None:
                return value(state) if taken else rest(state)
            return UNDEFINED if state.analytic else value(state).union(rest(state))

        return evaluate

    def _test(self, condition: sp.Basic, loop: Loop | None) -> Test:
        if condition in (sp.true, sp.false):
            return lambda state: bool(condition)
        if isinstance(condition, sp.Not):
            opposite = self._test(condition.args[0], loop)
            return lambda state: None if (answer := opposite(state)) is None else not answer
        if isinstance(condition, sp.And | sp.Or):
            tests, decisive = (
                [self._test(part, loop) for part in condition.args],
                isinstance(condition, sp.Or),
            )

            def combined(state: State) -> bool | None:
                answers = [test(state) for test in tests]
                return decisive if decisive in answers else None if None in answers else not decisive

            return combined
        if not condition.is_Relational:
            raise Unsupported(f"the condition {plain(condition)} cannot be decided")
        difference = self._compile(condition.lhs - condition.rhs, loop)
        return lambda state: _compared(difference(state), condition.rel_op)


_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def _compared(difference: acb, relation: str) -> bool | None:
    def holds(sign: str) -> bool:
        if sign in _ORDER:
            return bool(_ORDER[sign](difference.real, 0))
        return bool(difference.is_zero() if sign == "==" else not difference.contains(0))

    return True if holds(relation) else False if holds(_OPPOSITE[relation]) else None


def moves(expr: sp.Basic, loop: Loop | None) -> bool:
    """Does it involve the variable of an integral around it?"""
    return loop is not None and (
        (loop.is_integral and loop.variable in free_in(expr)) or moves(expr, loop.outer)
    )


def is_entire(body: sp.Expr) -> bool:
    has_cuts = any(not power.exp.is_integer for power in body.atoms(sp.Pow))
    known = map(record_of, body.atoms(sp.Function))
    return not has_cuts and all(record and record.is_meromorphic for record in known)


def _own_cost(call: sp.Basic) -> int:
    """One that is written out is charged for its parts."""
    record = record_of(call) or Function(type(call))
    return min(record.cost, Function.cost) if record.defined_as else record.cost_of(call)


def _whole_steps_away(end: Node, distance: Callable[[State], fmpq | None]) -> Node:
    def evaluate(state: State) -> acb:
        if (known := distance(state)) is not None and known.q != 1:
            raise EvaluationError("the number of terms is not a whole number")
        return end(state)

    return evaluate


def _constant(atom: sp.Basic) -> Node:
    if atom.is_Rational:
        value = fmpq(atom.p, atom.q)
        return lambda state: acb(value)
    if atom not in CONSTANTS:
        raise Unsupported(f"{atom} cannot be enclosed")
    return lambda state: acb(CONSTANTS[atom]())


def _sampled(expr: Sampled, argument: Node) -> Node:
    position, read = int(expr.args[0]), expr.ball
    return lambda state: read(state.samples[position], argument(state), state.meter)


def _reading(slot: int) -> Node:
    def read(state: State) -> acb:
        return state.slots[slot]

    vars(read)["slot"] = slot  # A sum or a product reads it in place, which saves a call in three.
    return read


def _adding(left: Node, right: Node) -> Node:
    if (slot := getattr(left, "slot", None)) is not None:
        return lambda state: state.slots[slot] + right(state)
    return lambda state: left(state) + right(state)


def _multiplying(left: Node, right: Node) -> Node:
    first, second = getattr(left, "slot", None), getattr(right, "slot", None)
    if first is not None and second is not None:
        return lambda state: state.slots[first] * state.slots[second]
    if first is not None:
        return lambda state: state.slots[first] * right(state)
    if second is not None:
        return lambda state: left(state) * state.slots[second]
    return lambda state: left(state) * right(state)

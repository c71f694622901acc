"""SymPy expressions as Z3 terms. What is no polynomial gets a variable, and the facts that are known of it.

At every point, the true values satisfy every fact; so does any value of a part that is undefined there.
"""

import operator
from functools import reduce
from typing import Any

import sympy as sp
import z3
from sympy.core.function import AppliedUndef

from stepcheck.functions import record_of
from stepcheck.functions.shapes import U, V
from stepcheck.functions.special import Rect, Sinc
from stepcheck.proofs.inequalities.checking import check
from stepcheck.proofs.inequalities.constants import rational_bounds
from stepcheck.proofs.inequalities.goal import conditions_of, has_plain_type
from stepcheck.proofs.inequalities.parts import Parts

_HIGHEST_POWER = 24
_SIDE_WORK = 10_000
_ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_LOGIC = {sp.And: z3.And, sp.Or: z3.Or, sp.Not: z3.Not, sp.Implies: z3.Implies}


class Untranslatable(Exception):
    pass


class Translation:
    """`facts` define the variables, `wholes` make some integers, and `bounds` say more of the functions.

    `is_exact` is true as long as every model of these is a true point.
    """

    def __init__(self) -> None:
        # A context of its own makes an answer independent of the questions before it.
        self.context = z3.Context()
        self.facts: list[Any] = [z3.BoolVal(True, self.context)]
        self.wholes: list[Any] = []
        self.bounds: list[Any] = []
        self.functions: dict[type, list[tuple[Any, Any, Any]]] = {}
        self.is_exact = True
        self._known: dict[sp.Basic, Parts] = {}
        self._one = Parts(z3.RealVal(1, self.context))

    def assume(self, condition: sp.Basic) -> None:
        """A condition that cannot be translated is dropped, which only widens the claim."""
        try:
            if isinstance(condition, sp.Contains) and condition.args[1] == sp.S.Integers:
                self._make_whole(self.number(condition.args[0]).re)
            else:
                self.facts.append(self.truth(condition))
        except Untranslatable:
            self.is_exact = False

    def truth(self, condition: sp.Basic) -> Any:
        if condition in (sp.true, sp.false):
            return z3.BoolVal(bool(condition), self.context)
        if type(condition) in _LOGIC:
            return _LOGIC[type(condition)](*map(self.truth, condition.args))
        if not condition.is_Relational:
            raise Untranslatable
        lhs, rhs = map(self.number, condition.args)
        if condition.rel_op in _ORDER:
            self.is_exact &= lhs.im is None and rhs.im is None
            return _ORDER[condition.rel_op](lhs.re, rhs.re)
        return lhs.equals(rhs) if condition.rel_op == "==" else ~lhs.equals(rhs)

    def number(self, expr: sp.Basic) -> Parts:
        if expr not in self._known:
            self._known[expr] = self._translated(expr)
        return self._known[expr]

    def _translated(self, expr: sp.Basic) -> Parts:
        if expr.is_Rational:
            return Parts(z3.RealVal(str(expr), self.context))
        if expr is sp.I:
            return Parts(0 * self._one.re, self._one.re)
        if expr.is_Symbol:
            return self._symbol(expr)
        if expr.is_Add or expr.is_Mul:
            return reduce(Parts.plus if expr.is_Add else Parts.times, map(self.number, expr.args))
        if expr.is_Pow and expr.exp.is_Rational:
            return self._rational_power(expr.base, expr.exp)
        if (value := self._piecewise(expr)) is not None:
            return value
        if isinstance(expr, Rect):
            return self.number((1 + sp.sign(sp.S.Half - abs(expr.args[0]))) / 2)
        if isinstance(expr, sp.Mod | sp.frac):
            x, modulus = (*expr.args, sp.S.One)[:2]
            self.is_exact &= bool(modulus.is_nonzero)
            return self.number(x - modulus * sp.floor(x / modulus, evaluate=False))
        self.is_exact = False
        if ends := rational_bounds(expr):
            value = self._fresh()
            self.facts += [value.re >= self.number(ends[0]).re, value.re <= self.number(ends[1]).re]
            return value
        if expr.is_Atom:
            raise Untranslatable
        if expr.is_Pow:
            return self._power(*expr.args)
        if (record := record_of(expr)) and record.quotient:
            return self.number(record.quotient(*expr.args))
        if isinstance(expr, Sinc):
            return self.number(sp.sinc(sp.pi * expr.args[0]))
        return self._call(expr)

    def _fresh(self, is_real: bool = True) -> Parts:
        return Parts(*(z3.FreshReal("v", self.context) for _ in range(1 if is_real else 2)))

    def _make_whole(self, term: Any) -> None:
        self.wholes.append(term == z3.ToReal(z3.FreshInt("k", self.context)))

    def _is_certain(self, formula: Any) -> bool:
        return bool(check([*self.facts, ~formula], _SIDE_WORK)[0] == z3.unsat)

    def _symbol(self, symbol: sp.Symbol) -> Parts:
        value = self._known[symbol] = self._fresh(bool(symbol.is_real))
        self.facts += map(self.truth, conditions_of(symbol))
        if symbol.is_integer:
            self._make_whole((value.re - int(bool(symbol.is_odd))) / _spacing(symbol))
        self.is_exact &= has_plain_type(symbol)
        return value

    def _rational_power(self, base: sp.Expr, power: sp.Rational) -> Parts:
        if max(abs(power.p), power.q) > _HIGHEST_POWER:
            raise Untranslatable
        if power.p not in (1, -1) or (power.p == -1 and power.q > 1) or power == 1:
            root = base if power.q == 1 else sp.Pow(base, sp.Rational(1, power.q), evaluate=False)
            factor = self.number(root if power > 0 else sp.Pow(root, -1, evaluate=False))
            return reduce(Parts.times, [factor] * abs(power.p))
        u = self.number(base)
        if power == -1:
            inverse = self._fresh(u.im is None)
            self.facts.append(z3.Implies(u.is_nonzero(), inverse.times(u).equals(self._one)))
            return inverse
        root = self._fresh(u.im is None and self._is_certain(u.re >= 0))
        self.facts += [reduce(Parts.times, [root] * power.q).equals(u), root.re >= 0]
        if root.im is not None:
            # That settles the principal square root. Of a higher one it leaves a choice off the half line.
            self.is_exact &= power.q == 2
            self.facts += [
                (root.re > 0) | (root.im >= 0),
                z3.Implies((u.imag == 0) & (u.re >= 0), root.im == 0),
            ]
        return root

    def _piecewise(self, expr: sp.Basic) -> Parts | None:
        """The functions that Z3 can be told of exactly."""
        if isinstance(expr, sp.Piecewise):
            value = self._fresh()
            self.is_exact &= expr.args[-1].cond is sp.true
            for branch in reversed(expr.args):
                test, own = self.truth(branch.cond), self.number(branch.expr)
                is_real = own.im is None and value.im is None
                im = None if is_real else z3.If(test, own.imag, value.imag)
                value = Parts(z3.If(test, own.re, value.re), im)
            return value
        if isinstance(expr, sp.re | sp.im | sp.conjugate | sp.Abs):
            u = self.number(expr.args[0])
            if isinstance(expr, sp.conjugate):
                return Parts(u.re, None if u.im is None else -u.im)
            if not isinstance(expr, sp.Abs):
                return Parts(u.re if isinstance(expr, sp.re) else u.imag)
            if u.im is None:
                return Parts(z3.If(u.re >= 0, u.re, -u.re))
            size = self._fresh()
            self.facts += [size.re >= 0, size.norm == u.norm]
            return size
        if not isinstance(expr, sp.Max | sp.Min | sp.sign | sp.Heaviside | sp.floor | sp.ceiling):
            return None
        if any(self.number(argument).im is not None for argument in expr.args):
            return None
        reals, one = [self.number(argument).re for argument in expr.args], self._one.re
        if isinstance(expr, sp.Max | sp.Min):
            beats = operator.ge if isinstance(expr, sp.Max) else operator.le
            return Parts(reduce(lambda a, b: z3.If(beats(a, b), a, b), reals))
        if isinstance(expr, sp.sign | sp.Heaviside):
            below, at = (-one, 0 * one) if isinstance(expr, sp.sign) else (0 * one, reals[1])
            return Parts(z3.If(reals[0] > 0, one, z3.If(reals[0] < 0, below, at)))
        whole = self._fresh()
        gap = reals[0] - whole.re if isinstance(expr, sp.floor) else whole.re - reals[0]
        self.facts += [gap >= 0, gap < 1]
        self._make_whole(whole.re)
        return whole

    def _power(self, base: sp.Expr, power: sp.Expr) -> Parts:
        b, p = self.number(base), self.number(power)
        if b.im is not None or p.im is not None:
            return self._fresh(is_real=False)
        shift, rest = power.as_coeff_Add()
        # 0ⁿ⁺¹ = 0ⁿ·0 needs n ≥ 0.
        if (
            shift.is_Integer
            and shift
            and self._is_certain((b.re != 0) | (p.re >= int(shift)) & bool(shift > 0))
        ):
            return self.number(base**rest).times(self.number(base**shift))
        value = self._fresh(bool(power.is_integer) or self._is_certain(b.re >= 0))
        self.facts += [
            z3.Implies(b.re > 0, (value.re > 0) & (value.imag == 0)),
            z3.Implies((b.re == 0) & (p.re > 0), ~value.is_nonzero()),
            z3.Implies((b.re == 1) | (p.re == 0), value.equals(self._one)),
        ]
        for k, known in enumerate((1, b.re)):
            lean = (b.re - 1) * (p.re - k)
            order = ((lean > 0) == (value.re > known)) & ((lean < 0) == (value.re < known))
            self.facts.append(z3.Implies(b.re > 0, order))
        return value

    def _call(self, call: sp.Basic) -> Parts:
        known = record.known if (record := record_of(call)) and len(call.args) == 1 else None
        if known and type(call) is sp.exp and call.has(sp.I) and call.args[0].is_polynomial():
            growth, angle = call.args[0].as_real_imag()
            turn = Parts(self.number(sp.cos(angle)).re, self.number(sp.sin(angle)).re)
            return self.number(sp.exp(growth)).times(turn)
        if known is None or (u := self.number(call.args[0])).im is not None:
            return self._fresh(isinstance(call, AppliedUndef) and bool(call.is_real))
        where = self._told(known.where, u, u)
        value = self._known[call] = self._fresh(known.where is sp.true or self._is_certain(where))
        self.facts.append(z3.Implies(where, self._told(known.values, u, value) & (value.imag == 0)))
        if type(call) is sp.log and value.im is not None:
            self.facts.append(z3.Implies(u.re < 0, value.im == self.number(sp.pi).re))
        self.bounds.append(z3.Implies(where, self._told(known.bounds, u, value)))
        for other_where, other_u, other in self.functions.setdefault(type(call), []):
            run, rise = u.re - other_u, value.re - other
            chord = [z3.Implies(run == 0, rise == 0)]
            if known.trend:
                chord += [(run > 0) == (known.trend * rise > 0), (run < 0) == (known.trend * rise < 0)]
            if known.is_gentle:
                chord.append(z3.Abs(rise) <= z3.Abs(run))
            self.bounds.append(z3.Implies(where & other_where, z3.And(*chord)))
        self.functions[type(call)].append((where, u.re, value.re))
        for one, other in known.ties(call):
            self.facts.append(z3.Implies(where, self.number(one).equals(self.number(other))))
        return value

    def _told(self, fact: sp.Basic, argument: Parts, value: Parts) -> Any:
        self._known = {expr: known for expr, known in self._known.items() if not expr.has(U, V)}
        self._known.update({U: argument, V: Parts(value.re)})
        return self.truth(fact)


def _spacing(symbol: sp.Symbol) -> int:
    return 2 if symbol.is_even or symbol.is_odd else 1

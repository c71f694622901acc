"""A step with every definition and abbreviation written out: the form that is proved and searched."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.antiderivatives import differentiated, variable_of_integration
from stepcheck.claims.binders import binders_in, map_arguments, may_be_integer, substitute
from stepcheck.claims.conditions import Even
from stepcheck.claims.step import Step
from stepcheck.claims.unknowns import Number, SmoothFunction, UnknownFunction
from stepcheck.errors import InputError
from stepcheck.functions import record_of
from stepcheck.functions.places import DEGREE, INDEX, Domain


def unfold(expr: sp.Basic, formulas: Mapping[Any, sp.Basic]) -> sp.Basic:
    """Replaces each call of a function in `formulas` by its body, until none is left."""
    variables = [x for x, _ in expr.variable_count] if isinstance(expr, sp.Derivative) else []
    if (by := next((x for x in variables if not x.is_Symbol), None)) is not None:
        # A derivative with respect to g(x) would mean nothing once g is written out.
        x = sp.Dummy(real=True)
        expr = sp.Subs(expr.xreplace({by: x}), x, by)
    expr = map_arguments(expr, lambda argument: unfold(argument, formulas))
    if not isinstance(expr, AppliedUndef) or expr.func not in formulas:
        return expr
    formula = formulas[expr.func]
    if len(formula.variables) != len(expr.args):
        raise InputError(f"{expr.func} takes {len(formula.variables)} argument(s), but is used as {expr}.")
    return substitute(unfold(formula.expr, formulas), dict(zip(formula.variables, expr.args, strict=True)))


class Claim:
    """The two sides of a step over its free variables, with the conditions on those.

    Each symbol carries all that the conditions say of its sign and type; an undeclared one is real.
    """

    def __init__(self, step: Step, *, in_regime: bool = True) -> None:
        self.step = step
        self._formulas = {**step.scope.definitions, **step.given}
        self._values = {
            k: v for k, v in {**step.scope.values, **step.given}.items() if isinstance(k, sp.Symbol)
        }
        self._written: dict[sp.Basic, sp.Basic] = {}

        stated = [*step.assume, *(step.regime if in_regime else ())]
        formulas = (step.lhs, step.rhs, step.scale, step.bound, *step.small)
        parts = [self._written_out(formula) for formula in formulas if formula is not None]
        own = [self._written_out(c) for c in stated if not isinstance(c, Even)]
        even = {c.function for c in (*stated, *step.scope.conditions) if isinstance(c, Even)}
        unknowns = self._unknowns_in(parts + own, even)
        supports = [self._written_out(end) for unknown in unknowns for end in unknown.support]
        symbols, conditions = self._with_shared_conditions(_free(parts + own + supports), own)
        _check_names(symbols)
        conditions += _conditions_of_sums(parts, symbols) + _conditions_of_orders(parts, symbols)

        self._typed = {symbol: _typed(symbol, conditions) for symbol in symbols}
        self.lhs, self.rhs = self.expand(step.lhs), self.expand(step.rhs)
        x = variable_of_integration(self.lhs, self.rhs) if step.kind == "identity" else None
        self.is_differentiated = x is not None
        if x is not None:
            self.lhs, self.rhs = differentiated(self.lhs, x), differentiated(self.rhs, x)
        self.scale = None if step.scale is None else self.expand(step.scale)
        self.bound = None if step.bound is None else self.expand(step.bound)
        self.variables = tuple(self._variable(symbol) for symbol in self._in_order(symbols))
        sides = sp.Tuple(self.lhs, self.rhs)
        self.unknowns = tuple(u.in_claim(sides, i, self.expand) for i, u in enumerate(unknowns))
        self.conditions = _conjuncts(condition.xreplace(self._typed) for condition in conditions)

    @property
    def has_infinite_range(self) -> bool:
        return not all(binder.is_finite for binder in binders_in(sp.Tuple(self.lhs, self.rhs)))

    def expand(self, expr: sp.Basic) -> sp.Basic:
        """Writes out any expression in the step's notation."""
        return substitute(self._written_out(expr), self._typed)

    def as_written(self, symbol: sp.Symbol) -> sp.Symbol:
        """The step's own symbol for one of the claim's variables."""
        return next(written for written, typed in self._typed.items() if typed == symbol)

    def with_abbreviations(self, expr: sp.Basic) -> sp.Basic:
        """Unfolds functions but keeps the symbols made with `let`, which have units of their own."""
        return unfold(expr, self._formulas)

    def _written_out(self, expr: sp.Basic) -> sp.Basic:
        if expr not in self._written:
            unfolded = unfold(expr, self._formulas)
            names = unfolded.free_symbols & self._values.keys()
            try:
                values = {name: self._written_out(self._values[name]) for name in names}
            except RecursionError:
                raise InputError(f"In {self.step.name}, a name is defined in terms of itself.") from None
            self._written[expr] = substitute(unfolded, values) if values else unfolded
        return self._written[expr]

    def _unknowns_in(self, parts: list[sp.Basic], even: set[Any]) -> list[UnknownFunction]:
        functions = {call.func for part in parts for call in part.atoms(AppliedUndef)}
        declared = (self.step.scope.unknowns.get(f, SmoothFunction(f)) for f in sorted(functions, key=str))
        return [replace(unknown, even=unknown.even or unknown.function in even) for unknown in declared]

    def _with_shared_conditions(
        self, symbols: set[sp.Symbol], own: list[sp.Basic]
    ) -> tuple[set[sp.Symbol], list[sp.Basic]]:
        """Adds the derivation's conditions that bear on `symbols`, directly or through one another."""
        scope = self.step.scope
        shared = [self._written_out(c) for c in scope.conditions if not isinstance(c, Even)]
        shared += [self._written_out(_range_of(variable)) for variable in scope.variables.values()]
        while True:
            relevant = [c for c in shared if c.free_symbols & symbols or c is sp.false]
            if _free(relevant) <= symbols:
                return symbols, list(_conjuncts(relevant + own))
            symbols = symbols | _free(relevant)

    def _in_order(self, symbols: set[sp.Symbol]) -> list[sp.Symbol]:
        declared = [symbol for symbol in self.step.scope.variables if symbol in symbols]
        return declared + sorted(
            symbols - set(declared), key=lambda s: (not self._typed[s].is_integer, s.name)
        )

    def _variable(self, symbol: sp.Symbol) -> Number:
        declared = self.step.scope.variables.get(symbol, Number(symbol))
        return replace(declared, symbol=self._typed[symbol], edges=tuple(map(self.expand, declared.edges)))


def _free(parts: Iterable[sp.Basic]) -> set[sp.Symbol]:
    return {symbol for part in parts for symbol in part.free_symbols}


def _check_names(symbols: set[sp.Symbol]) -> None:
    names = sorted(symbol.name for symbol in symbols)
    for name, following in pairwise(names):
        if name == following:
            raise InputError(f"Two different symbols are called {name}. Declare it once and use that one.")


def _conjuncts(conditions: Iterable[sp.Basic]) -> tuple[sp.Basic, ...]:
    parts = (part for condition in conditions for part in sp.ordered(sp.And.make_args(condition)))
    return tuple(dict.fromkeys(part for part in parts if part is not sp.true))


def _range_of(variable: Number) -> sp.Basic:
    symbol, within = variable.symbol, variable.within
    if not symbol.is_real:
        return sp.true
    above = symbol > within.inf if within.left_open else symbol >= within.inf
    below = symbol < within.sup if within.right_open else symbol <= within.sup
    return sp.And(above, below)


def _conditions_of_sums(parts: list[sp.Basic], symbols: set[sp.Symbol]) -> list[sp.Basic]:
    """A sum has a whole number of terms, perhaps none; that is understood wherever it is written."""
    conditions: list[sp.Basic] = []
    for binder in (binder for part in parts for binder in binders_in(part)):
        if not binder.is_integral and binder.is_finite and binder.length.free_symbols <= symbols:
            counters = sorted(binder.length.free_symbols, key=str) if binder.length.is_polynomial() else []
            conditions += [sp.Contains(symbol, sp.S.Integers) for symbol in counters if not symbol.is_integer]
            conditions.append(binder.length >= 0)
    return conditions


def _conditions_of_orders(parts: list[sp.Basic], symbols: set[sp.Symbol]) -> list[sp.Basic]:
    """It is understood too that the order of a derivative, or a degree, is a whole number."""
    whole = sp.Tuple(*parts)
    orders = [order for node in whole.atoms(sp.Derivative) for _, order in node.variable_count]
    degrees, indices = _arguments_in(whole, DEGREE), _arguments_in(whole, INDEX)
    known = [
        n for n in sp.ordered(orders + degrees + indices) if may_be_integer(n) and n.free_symbols <= symbols
    ]
    counters = [symbol for symbol in sp.ordered(_free(known)) if not symbol.is_integer]
    signs = [n >= 0 for n in known if n.free_symbols and n in orders + degrees]
    return [*(sp.Contains(symbol, sp.S.Integers) for symbol in counters), *signs]


def _arguments_in(expr: sp.Basic, domain: Domain) -> list[sp.Expr]:
    calls = ((call, record) for call in expr.atoms(sp.Function) if (record := record_of(call)))
    return [a for call, f in calls for a, own in zip(call.args, f.domain, strict=False) if own == domain]


def _typed(symbol: sp.Symbol, conditions: list[sp.Basic]) -> sp.Symbol:
    if symbol.is_complex and not symbol.is_real:
        return symbol
    facts = {**symbol.assumptions0, "real": True}
    for condition in conditions:
        if condition.free_symbols == {symbol}:
            facts.update(_facts_from(condition, symbol))
    try:
        return sp.Symbol(symbol.name, **facts)
    except ValueError as error:
        raise InputError(f"The conditions on {symbol} contradict one another.") from error


def _facts_from(condition: sp.Basic, symbol: sp.Symbol) -> dict[str, bool]:
    if isinstance(condition, sp.Contains) and condition.args == (symbol, sp.S.Integers):
        return {"integer": True}
    if not condition.is_Relational or isinstance(condition, sp.Eq):
        return {}
    if isinstance(condition, sp.Ne):
        return {"nonzero": True} if set(condition.args) == {symbol, sp.S.Zero} else {}
    strict = condition.rel_op in ("<", ">")
    for sign, weak, side, other in (
        ("positive", "nonnegative", condition.gts, condition.lts),
        ("negative", "nonpositive", condition.lts, -condition.gts),
    ):
        if side == symbol and other.is_nonnegative:
            return {sign if strict or other.is_positive else weak: True}
    return {}

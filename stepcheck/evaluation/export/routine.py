"""A Formula as the statements of a function, before they are put into any language."""

import keyword
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.binders import is_bound, map_arguments, peel
from stepcheck.claims.derivation import Derivation
from stepcheck.claims.unknowns.density import Shape
from stepcheck.claims.unknowns.unknown import Sampled
from stepcheck.errors import InputError
from stepcheck.evaluation.export.prose import ascii_text, description
from stepcheck.evaluation.export.rounding import for_doubles
from stepcheck.evaluation.formula import Formula
from stepcheck.functions.record import Language
from stepcheck.functions.registry import forms_in

_MATLAB_WORDS = "case catch classdef do elseif end function otherwise parfor persistent spmd switch until"
_PRINTED = "np scipy shape value pi sqrt"
KEYWORDS = {*keyword.kwlist, *_MATLAB_WORDS.split()}
_MOST_OPERATIONS = 40


class Argument(NamedTuple):
    """A numeric argument, the symbol that holds it, and its limits under "above", "at_most" and so on."""

    keyword: str
    symbol: str
    whole: bool
    limits: dict[str, float]


class Definition(NamedTuple):
    """A named part of the formula: a function of the variables of the sums around it, if it has any."""

    name: str
    parameters: tuple[sp.Symbol, ...]
    expr: sp.Basic


@dataclass(frozen=True)
class Routine:
    """`setup` calls a helper on each unknown that is passed, and gives the names that take its results."""

    name: str
    description: list[str]
    meanings: dict[str, str]
    arguments: list[Argument]
    defaults: dict[str, str]
    forms: dict[str, Mapping[str, str]]
    setup: list[tuple[tuple[str, ...], sp.Expr]]
    definitions: list[Definition]
    result: sp.Expr

    def calls(self, language: Language) -> set[str]:
        """The names by which its code calls mathematical functions."""
        return _called(sp.Tuple(self.result, *(part.expr for part in self.definitions)), language)


def _called(expr: sp.Basic, language: Language) -> set[str]:
    return {name for form in forms_in(expr, language) for name in form.names}


def routines(derivation: Derivation, wanted: Iterable[Formula], helpers: Collection[str]) -> list[Routine]:
    """One for each formula, however often it is named. No name in them hides one of the `helpers`."""
    formulas = {formula.name: formula for formula in wanted}
    taken = {*KEYWORDS, *_PRINTED.split(), *helpers}
    names: list[str] = []
    for name in formulas:
        names.append(_identifier(name, {*taken, *names}))
    return [
        _Builder(formula, taken).routine(name, description(derivation, formula))
        for name, formula in zip(names, formulas.values(), strict=True)
    ]


def _identifier(text: str, taken: Collection[str]) -> str:
    name = re.sub(r"\W+", "_", ascii_text(text).replace("'", "_prime")).strip("_")[:60]
    name = name if name[:1].isalpha() else f"x{name}"
    return next(choice for n in count(1) if (choice := name if n == 1 else f"{name}{n}") not in taken)


class _Builder:
    def __init__(self, formula: Formula, taken: Collection[str]) -> None:
        self._formula = formula
        self._taken = {*taken, *_called(formula.expr, "matlab"), *formula.variables, *formula.unknowns}
        self._symbols = {
            v.symbol: sp.Symbol(name if name == v.symbol.name else self._new_name(v.symbol.name), real=True)
            for name, v in formula.variables.items()
        }
        self._unknowns = {
            position: (self._new_name(unknown.passing().name), unknown)
            for position, unknown in formula.unknowns.values()
        }
        self._definitions: list[Definition] = []

    def routine(self, name: str, text: list[str]) -> Routine:
        formula = self._formula
        arguments = [
            Argument(word, self._symbols[v.symbol].name, bool(v.symbol.is_integer), v.limits)
            for word, v in formula.variables.items()
            if word not in formula.counters
        ]
        setup = [self._setup(word, position) for word, (position, _) in formula.unknowns.items()]
        result = self._lower(for_doubles(formula.expr), ())
        defaults = {word: unknown.default for word, (_, unknown) in formula.unknowns.items()}
        forms = {word: unknown.passing().forms for word, (_, unknown) in formula.unknowns.items()}
        return Routine(
            name, text, formula.meanings, arguments, defaults, forms, setup, self._definitions, result
        )

    def _new_name(self, wanted: str) -> str:
        self._taken.add(name := _identifier(wanted, self._taken))
        return name

    def _setup(self, word: str, position: int) -> tuple[tuple[str, ...], sp.Expr]:
        name, unknown = self._unknowns[position]
        passing = unknown.passing()
        arguments = (self._lower(argument, ()) for argument in passing.arguments)
        names = (name, *(self._symbols[result].name for result in passing.results))
        return names, sp.Function(passing.helper)(sp.Symbol(word), *arguments)

    def _lower(self, expr: sp.Basic, bound: tuple[sp.Symbol, ...]) -> sp.Basic:
        """`expr` in calls of helpers and of definitions. `bound` holds the variables of outer sums."""
        if expr.is_Symbol:
            return self._symbols[expr]
        if is_bound(expr):
            return self._sum_or_integral(expr, bound)
        if isinstance(expr, sp.Piecewise):
            return self._branches(expr.args, bound)
        if isinstance(expr, Sampled):
            name, unknown = self._unknowns[int(expr.args[0])]
            self._symbols[sp.Symbol(name)] = sp.Symbol(name)
            return self._lower(expr.exported(name, unknown), bound)
        if expr.is_Pow and expr.base == -1 and expr.exp.is_integer:
            return sp.Function("minus_one_to")(self._lower(expr.exp, bound))
        if expr.is_Pow and expr.base == sp.I:
            return sp.Function("cis")(self._lower(expr.exp / 4, bound))
        return map_arguments(expr, lambda argument: self._lower(argument, bound))

    def _sum_or_integral(self, expr: sp.Expr, bound: tuple[sp.Symbol, ...]) -> sp.Expr:
        binder, body = peel(expr)
        if binder.kind is sp.Product or not binder.is_finite or (binder.is_integral and binder.length != 1):
            raise InputError(f"{self._formula.name} cannot be exported: it holds {expr}")
        name = _identifier(binder.variable.name, {*self._taken, *(outer.name for outer in bound)})
        x = self._symbols[binder.variable] = sp.Dummy(name, real=True)
        shapes = [factor for factor in sp.Mul.make_args(body) if isinstance(factor, Shape)]
        body = self._lower(body / sp.Mul(*shapes), (*bound, x))
        call = self._define("integrand" if binder.is_integral else "term", body, (*bound, x), needs=x)
        function = sp.Symbol(call.name) if call.args == (x,) else sp.Lambda(x, call)
        depth = [len(bound) + 1] if bound else []
        if shapes:
            density = sp.Symbol(self._unknowns[int(shapes[0].args[0])][0])
            return sp.Function("band_mean")(density, function, *depth)
        ends = (sp.factor_terms(self._lower(end, bound)) for end in (binder.low, binder.high))
        return sp.Function("integrate" if binder.is_integral else "total")(function, *ends, *depth)

    def _branches(self, branches: Sequence[sp.Basic], bound: tuple[sp.Symbol, ...]) -> sp.Basic:
        if not branches:
            return sp.nan
        value, condition = (self._lower(part, bound) for part in branches[0].args)
        if condition is sp.true:
            return value
        return sp.Function("where")(condition, value, self._branches(branches[1:], bound))

    def _define(
        self, wanted: str, expr: sp.Basic, bound: tuple[sp.Symbol, ...], needs: sp.Symbol | None = None
    ) -> sp.Basic:
        """Names `expr`, and returns what stands for it. A long one has its repeated parts named first."""
        if sp.count_ops(expr) > _MOST_OPERATIONS and needs is not None:
            expr = self._without_repeats(expr, bound)
        parameters = tuple(x for x in bound if x == needs or x in expr.free_symbols)
        self._definitions.append(Definition(name := self._new_name(wanted), parameters, expr))
        return sp.Function(name)(*parameters) if parameters else sp.Symbol(name)

    def _without_repeats(self, expr: sp.Basic, bound: tuple[sp.Symbol, ...]) -> sp.Basic:
        repeats, (rest,) = sp.cse(expr, symbols=sp.numbered_symbols(cls=sp.Dummy))
        parts: dict[sp.Basic, sp.Basic] = {}
        for symbol, repeat in repeats:
            part = repeat.xreplace(parts)
            parts[symbol] = self._define("part", part, bound) if sp.count_ops(part) > 2 else part
        return rest.xreplace(parts)

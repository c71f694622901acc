"""a ∝ b and a = b + const say that both sides change alike from one value of the variable to another."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.probability.nodes import Density, names_in, outermost
from stepcheck.documents.entries import Entry, reached_from
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.premises.derivatives import tied_to
from stepcheck.documents.premises.instances import sides_of, with_sides
from stepcheck.documents.premises.lines import CONSTANT, Premise, is_relative
from stepcheck.latex.translation.extrema import split_logarithm

_PARAMETER = re.compile(
    r"(?:var)?(?:theta|mu|sigma|lambda|beta|alpha|tau|phi|Sigma|Theta|pi|eta)|[pw]$|wbold"
)


@dataclass(frozen=True)
class Comparison:
    """`moving` are the `variables`, and the names that depend on them. Each gets a second value, as θ′."""

    variables: frozenset[str]
    moving: frozenset[str]
    is_additive: bool

    def __str__(self) -> str:
        kind = "term" if self.is_additive else "factor"
        return f"a {kind} that does not depend on {', '.join(sorted(self.variables))} does not count"

    def __call__(self, side: sp.Expr) -> sp.Expr:
        side = side.xreplace({name: sp.S.Zero for name in side.free_symbols if CONSTANT.fullmatch(name.name)})
        return side - self.moved(side) if self.is_additive else side / self.moved(side)

    def moved(self, expr: sp.Basic) -> sp.Basic:
        names = {name: _second(name) for name in expr.free_symbols if name.name in self.moving}
        return expr.xreplace(names).replace(
            lambda part: isinstance(part, AppliedUndef) and part.name in self.moving,
            lambda call: sp.Function(call.name.replace("_", "′_", 1))(*call.args),
        )

    def of_premises(self, premises: Sequence[Premise]) -> Iterator[Premise]:
        """An equation holds at both values. A proportion must be one in the same variables."""
        firsts = {line: fact.step.lhs for line, fact in premises[::-1]}
        for line, fact in premises:
            sides = sides_of(fact)
            if not is_relative(line):
                yield line, fact
                if (moved := self.moved(sides)) != sides:
                    yield line, with_sides(fact, *moved)
            elif (first := firsts.get(line.first)) is not None and self._agrees(first, sides[1]):
                own = replace(self, is_additive=_is_additive(line, first))
                if self.is_additive and not own.is_additive:  # The logarithm of a proportion.
                    own, sides = self, sp.Tuple(*map(split_logarithm, sides))
                yield line, with_sides(fact, *map(own, sides))

    def _agrees(self, first: sp.Expr, right: sp.Expr) -> bool:
        """F ∝ m does not say how F varies with r."""
        if theirs := _variables(first):
            return any(self.variables <= own for own in theirs)
        return names_in(right) == self.variables or names_in(right) <= self.moving - self.variables


def comparisons_for(
    entry: Entry, first: sp.Expr, goal: Meaning, premises: Sequence[Premise]
) -> Iterator[Comparison]:
    """`first` is the first side of its chain, which names the variables. If not, its right side does."""
    sides, is_additive = sides_of(goal), _is_additive(entry, first)
    is_a_law = not is_additive and not entry.previous and not sides[1].has(Density, AppliedUndef)
    every = names_in(sides, *(sides_of(fact) for _, fact in premises))
    bare = names_in(*sides.xreplace(dict.fromkeys(sides.atoms(Density), sp.S.One)))
    for variables in _variables(first) or [names_in(sides[1])] * is_a_law:
        # The θ of p(θ | y) may be made of θ_1 and θ_k. Beside a bare μ, though, μ_0 is something else.
        parts = {name for name in every if name.partition("_")[0] in variables - bare}
        parts |= {name + "_" for name in variables}
        held = names_in(*(own.args[2] for own in first.atoms(Density))) - variables
        moving = _dependent(variables | parts, entry, premises, {*held, *(name + "_" for name in held)})
        if moving & names_in(sides):
            yield Comparison(frozenset(variables), frozenset(moving), is_additive)


def _variables(side: sp.Basic) -> list[set[str]]:
    """The θ of p(θ | y) and L(θ; y). As a likelihood, p(y | θ) is a function of θ too."""
    calls = outermost(side, Density | AppliedUndef)
    if len(calls) != 1 or getattr(calls[0], "name", "").endswith("_"):
        return []
    if isinstance(calls[0], AppliedUndef):
        return [names_in(*calls[0].args), names_in(calls[0].args[0])][: len(calls[0].args)]
    own, given = (names_in(slots) for slots in calls[0].args[1:])
    parameters = set() if any(map(_PARAMETER.match, own)) else set(filter(_PARAMETER.match, given))
    return [own, parameters] if parameters else [own]


def _dependent(names: set[str], entry: Entry, premises: Sequence[Premise], held: set[str]) -> set[str]:
    """With those that a line gives in terms of them, unless they are `held` fixed."""
    plain = {
        key: own for key, own in entry.definitions.items() if key.endswith("_") or not own.head.parameters
    }
    found = names | {key for key in plain.keys() - held if reached_from([key], plain) & names}
    return tied_to(found, [(line, fact) for line, fact in premises if str(fact.step.lhs) not in held])


def _is_additive(line: Entry, first: sp.Expr) -> bool:
    """Authors write log p ∝ … for a sum with a constant."""
    return line.relation.sign != "∝" or isinstance(first, sp.log)


def _second(name: sp.Symbol) -> sp.Symbol:
    if isinstance(name, MatrixName):
        return MatrixName(name.name + "′", name.rows, name.columns, name.properties)
    return sp.Symbol(name.name + "′", **name.assumptions0)

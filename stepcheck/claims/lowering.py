"""For a step with statistics, an ordinary one that implies it."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import sympy as sp

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.comparisons import Comparisons
from stepcheck.claims.probability.measures import written_out
from stepcheck.claims.probability.model import Model, random_names, stem_of, with_random
from stepcheck.claims.probability.moments import Moments
from stepcheck.claims.probability.nodes import Density, Mean, Moment, names_in, outermost
from stepcheck.claims.probability.products import seems_real, terms_of
from stepcheck.claims.step import Step
from stepcheck.errors import InputError


def told(sides: sp.Basic) -> frozenset[str]:
    return frozenset().union(*(moment.random for moment in sides.atoms(Moment))) - {""}


def in_moments(expr: sp.Expr) -> sp.Expr:
    """With nothing known of the distribution."""
    with suppress(InputError):
        return Moments(Model(), told(expr)).of(written_out(expr))
    return expr


class Lowered:
    """A step in its simplest moments. `random` overrules what its moments have been told."""

    def __init__(self, step: Step, model: Model | None = None, random: frozenset[str] | None = None) -> None:
        self.step, self.model = step, model or step.model or Model()
        sides = sp.Tuple(step.lhs, step.rhs)
        by = names_in(*(gradient.args[1] for gradient in sides.atoms(n.Gradient)))
        if by and (sides.has(Moment) or {*map(stem_of, by)} & {*map(stem_of, names_in(*outermost(sides)))}):
            raise InputError("a gradient beside an expectation or a density is not judged")
        self.random = (told(sides) or random_names(sides, self.model)) if random is None else random
        self.moments = Moments(self.model, self.random)
        variables = [*self.model.laws, *sorted(self.model.random), *sorted(self.random)]
        self.comparisons = Comparisons(sides, step.assume, variables)
        self.sides = sp.Tuple(*map(self.of, sides))
        self.used = self.moments.known.used | self.comparisons.assumed
        self.conditions = tuple(self.moments.known.conditions)

    def of(self, expr: sp.Expr) -> sp.Expr:
        return self.moments.of(with_random(self.comparisons.of(written_out(expr)), self.random))

    @cached_property
    def general(self) -> Step:
        """Each moment is any number, and each joint density any positive one."""
        return self.with_sides(named(self.sides))

    def with_sides(self, sides: sp.Tuple) -> Step:
        own = {x.name: x for x in sp.Tuple(self.step.lhs, self.step.rhs).free_symbols if x.is_commutative}
        stated = (c for c in self.step.assume if isinstance(c, sp.Basic))
        kept = [c for c in stated if not c.has(Moment, Density) and not names_in(c) & self.random]
        whole = sp.Tuple(*sides, *kept, *self.conditions)
        whole = whole.xreplace({x: own.get(x.name, x) for x in whole.free_symbols if x.is_commutative})
        return replace(self.step, lhs=whole[0], rhs=whole[1], assume=tuple(whole[2:]), model=None)


def named(sides: sp.Tuple) -> sp.Tuple:
    """A statistic is one name, or a function of the variables that are summed or differentiated in it."""
    moving = {x for whole in sides.atoms(sp.Derivative) for x in whole.variables}
    moving |= sides.atoms(sp.Symbol) - sides.free_symbols
    for whole in sides.atoms(sp.Sum, sp.Product, sp.Integral):
        moving |= set(whole.variables)
    moving |= {whole.args[1] for whole in sides.atoms(sp.Limit)} | {
        x for s in sides.atoms(sp.Subs) for x in s.variables
    }
    found = {}
    for own in outermost(sides):
        variables = sorted(own.free_symbols & moving, key=str)
        blanks = {x: sp.Symbol("·" * (i + 1), **x.assumptions0) for i, x in enumerate(variables)}
        name = plain(own.xreplace(blanks))
        if n.is_matrix(own):
            body, (is_row, is_column) = own.args[0], n.form(own)
            properties = ["real"] * seems_real(own)
            for word, mark in (("symmetric", n.Transposed), ("Hermitian", n.Adjoint)):
                properties += [word] * (terms_of(mark(body)) == [body])
            matrix = MatrixName(name, 1 if is_row else None, 1 if is_column else None, properties)
            found[own] = n.Member(matrix, *variables) if variables else matrix
        elif variables:
            call = sp.Function(name)(*variables)
            imaginary = 0 if _is_real(own, sides) else sp.I * sp.Function(f"Im {name}")(*variables)
            found[own] = sp.exp(call) if own.is_positive else call + imaginary
        else:
            kind = "positive" if own.is_positive else "real" if _is_real(own, sides) else "complex"
            found[own] = sp.Symbol(name, **{kind: True})
    return sides.xreplace(found)


def _is_real(own: sp.Expr, sides: sp.Tuple) -> bool:
    if isinstance(own, Mean) and own.args[0] == sp.conjugate(own.args[0]):
        return True
    return all(x.is_real for x in own.free_symbols) and not sides.has(
        sp.I, sp.conjugate, sp.re, sp.im, sp.Abs
    )

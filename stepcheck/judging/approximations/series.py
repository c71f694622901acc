"""Guesses at the first term of a formula's expansion, which `leading` holds to the numbers."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import sympy as sp

from stepcheck.judging.approximations.ladder import Ladder
from stepcheck.judging.processor_limit import OutOfTime, within
from stepcheck.proofs.identities.case import Case
from stepcheck.proofs.identities.expansion import LOG
from stepcheck.proofs.identities.limits import Expander

_DEPTHS = (3, 5, 8)
_SECONDS = 1.0
_LONGEST = 60


@dataclass(frozen=True)
class _Generic(Case):
    """Takes each sign from one generic point."""

    numbers: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)

    def _has_sign(self, expr: sp.Expr, strict: bool) -> bool:
        return bool(expr.xreplace(self.numbers).evalf(8).is_positive or (expr == 0 and not strict))

    def is_nonzero(self, expr: sp.Expr) -> bool:
        return bool(expr != 0)

    def divisor(self, expr: sp.Expr) -> sp.Expr:
        return expr


def first_terms(expr: sp.Expr, ladder: Ladder) -> Iterator[sp.Expr]:
    """By the prover's arithmetic on series, which is quick, and then by SymPy's, which knows more."""
    approach, h = ladder.approach, sp.Dummy("h", positive=True)
    falling = {t: t * h**p for t, p in zip(approach.levels, approach.powers, strict=True)}
    moves = {x: move.xreplace(falling) for x, move in approach.moves.items()}

    def ours(near: sp.Expr) -> sp.Expr:
        for depth in _DEPTHS:
            expander = Expander(h, depth, _Generic(ladder.gauge.claim, numbers=ladder.base.numbers))
            if (found := expander.trimmed(expander.expand(near))).terms:
                return found.terms[0][1].xreplace({LOG: sp.S.Zero})
        return sp.S.Zero

    def sympys(near: sp.Expr) -> sp.Expr:
        positive = {x: sp.Dummy(x.name, positive=True) for x in near.free_symbols if not x.is_positive}
        term = near.xreplace(positive).as_leading_term(h).subs(h, 1)
        return term.xreplace({dummy: x for x, dummy in positive.items()})

    def by(method: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        term = method(expr.subs(moves, simultaneous=True))
        return tidied(term.xreplace(dict(zip(approach.levels, approach.sizes, strict=True))))

    for method in (ours, sympys):
        term = sp.S.Zero
        with suppress(OutOfTime, Exception):  # Series fail in many ways.
            term = within(_SECONDS, partial(by, method))
        if term != 0 and not term.has(sp.Order, sp.nan, sp.zoo, sp.oo):
            yield term


def tidied(expr: sp.Expr) -> sp.Expr:
    if sp.count_ops(expr) > _LONGEST:
        return expr
    pairs = ((sp.sin, sp.cos), (sp.cos, sp.sin))
    squares = [((f - 1) * (f + 1), -(other(*f.args) ** 2)) for one, other in pairs for f in expr.atoms(one)]
    return sp.factor(expr).subs(squares)

"""How a termwise proof is written. docs/rules.md describes it."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from stepcheck.claims.binders import check_bound_variables
from stepcheck.claims.step import Step
from stepcheck.proofs.rule import Rule


@dataclass(frozen=True)
class Termwise(Rule):
    """One case of a proof. It is no rewriting, so in the proof of an identity it fits nowhere."""

    form: sp.Expr = sp.S.Zero
    rules: tuple[Rule, ...] = ()
    where: sp.Basic = sp.true
    keep: tuple[sp.Expr, ...] = ()
    oscillating: bool = False


def termwise(
    form: sp.Expr,
    *rules: Rule,
    where: sp.Basic = sp.true,
    keep: tuple[sp.Expr, ...] = (),
    oscillating: bool = False,
) -> Rule:
    """Shows by `rules` that the error is `form`, and bounds each of its terms and factors.

    A wave counts as 1 unless it is in `keep`. With `oscillating`, the integral of a sine times a rising
    function is bounded by the second mean value theorem. The cases `where` of a proof must cover its claim.
    """
    check_bound_variables(form)
    return Termwise("bound term by term", _unchanged, (), form, rules, where, keep, oscillating)


def instance(lemma: Step, **values: Any) -> sp.Expr:
    """Stands in a form for what `lemma` is about, at these values of all its variables.

    That is X for |X| ≤ U, X for L ≤ X, and X − Y for X = Y.
    """
    return sp.Function(lemma.name, lemma=lemma, variables=tuple(values))(*values.values())


def is_instance(expr: sp.Basic) -> bool:
    return isinstance(getattr(expr, "lemma", None), Step)


def is_termwise(step: Step) -> bool:
    return any(isinstance(rule, Termwise) for rule in step.proof or ())


def _unchanged(expr: sp.Expr, facts: Any) -> sp.Expr:
    return expr

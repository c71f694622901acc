"""Uses an earlier identity inside a later proof."""

import sympy as sp

from stepcheck.claims.binders import is_bound, map_arguments, peel
from stepcheck.claims.step import Step
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.linear import vanishes
from stepcheck.proofs.rule import Rule


def by(step: Step, *, backwards: bool = False) -> Rule:
    """Replaces the left side of `step` by its right side, or the reverse.

    Nothing is taken from the step's verdict: its proof is run again under the conditions of each place.
    """
    lemma = step.best
    old, new = (lemma.rhs, lemma.lhs) if backwards else (lemma.lhs, lemma.rhs)
    proof = tuple(lemma.proof or ())

    def holds(difference: sp.Expr, facts: Facts) -> bool:
        for rule in proof:
            difference = rule.rewrite(difference, facts)
        return vanishes(difference, facts)

    def rewrite(expr: sp.Basic, facts: Facts) -> sp.Basic:
        wanted = facts.local(old)

        def replaced(part: sp.Basic) -> sp.Basic:
            rest = _without(part, wanted) if isinstance(part, sp.Expr) and not part.is_Atom else None
            if is_bound(part) and not rest:
                binder, body = peel(part)
                return binder.over(rewrite(body, facts.inside(binder)))
            if rest is not None and holds(wanted - facts.local(new), facts):
                return rest * facts.local(new)
            return part if is_bound(part) else map_arguments(part, replaced)

        return replaced(expr)

    return Rule(f"by {step.name}", rewrite, tuple(theorem for rule in proof for theorem in rule.trusts))


def _without(product: sp.Expr, part: sp.Expr) -> sp.Expr | None:
    """What is left of `product` when the factors of `part` are taken out, if it has them all."""
    if not {type(f) for f in sp.Mul.make_args(part)} <= {type(f) for f in sp.Mul.make_args(product)}:
        return None
    left = {factor.as_dummy(): factor for factor in sp.Mul.make_args(product)}
    wanted = [factor.as_dummy() for factor in sp.Mul.make_args(part)]
    if len(left) != len(sp.Mul.make_args(product)) or not all(factor in left for factor in wanted):
        return None
    return sp.Mul(*(factor for form, factor in left.items() if form not in wanted))

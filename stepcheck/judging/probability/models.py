"""Other things that may be true of the variables of a step, though its text is not known to say them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.lowering import Lowered
from stepcheck.claims.probability.comparisons import is_comparison
from stepcheck.claims.probability.known import shown
from stepcheck.claims.probability.model import Apart, Fact, Model, is_customary
from stepcheck.claims.probability.nodes import NONE, Density, Mean, Moment, has_statistics, outermost


def other_models(own: Lowered) -> Iterator[tuple[str, Lowered, bool]]:
    """In words; and whether it is a condition to offer, rather than another reading or a premise."""
    step, model, random = own.step, own.model, own.random
    for name, laws in model.laws.items():
        for law in laws[1:]:
            yield (
                f"{shown(name)} is {law.words}",
                Lowered(step, replace(model, laws={**model.laws, name: (law,)})),
                False,
            )
    if not (has_statistics(step.lhs) and has_statistics(step.rhs)):
        return
    if own.sides.has(Density):
        if own.comparisons.solved:
            yield "its variable is continuous, and symmetric about 0", _symmetric(own), False
        if (apart := _independent(own)) is not None:
            yield "some of its variables are independent", apart, False
        if (apart := _independent(own, are_disjoint=True)) is not None:
            yield "its events are disjoint", apart, False
        return
    guessed = sorted(name for name in random - model.random if step.model and not is_customary(name))[:4]
    for count in range(1, min(len(guessed) + 1, len(random))):
        for fixed in combinations(guessed, count):
            yield f"{', '.join(fixed)} is not random", Lowered(step, random=random - {*fixed}), False
    sides = sp.Tuple(step.lhs, step.rhs)
    variables = [x for x in (*sides.free_symbols, *sides.atoms(AppliedUndef)) if x.name in random]
    everyone = " and ".join(map(shown, sorted(random)))
    centred = sorted({x.name: x for x in variables}.items())[:4]
    for count in (0, 1, len(centred)):
        for chosen in combinations(centred, count):
            zero = (
                f"{' and '.join(shown(name) for name, _ in chosen)} ha{'ve' if count > 1 else 's'} zero mean"
            )
            facts = (*model.facts, *(Fact(Mean.of(x), sp.S.Zero) for _, x in chosen))
            if chosen:
                yield zero, Lowered(step, replace(model, facts=facts)), True
            for word in ("uncorrelated", "independent", "i.i.d."):
                words = f"{everyone} are {word}" + f", and {zero}" * bool(chosen)
                yield words, Lowered(step, all_apart(replace(model, facts=facts), random, word)), True


def all_apart(model: Model, random: frozenset[str], word: str) -> Model:
    stems = {name for name in random if name[-1] in "_]"}
    alike = {name: min(random - stems, default=name) for name in random} if word == "i.i.d." else model.alike
    apart = (*model.apart, Apart(random, random, word == "uncorrelated"))
    samples = {**dict.fromkeys(stems, word != "uncorrelated"), **model.samples}
    return replace(model, apart=apart, samples=samples, alike=alike)


def _independent(own: Lowered, *, are_disjoint: bool = False) -> Lowered | None:
    def apart(joint: Density) -> sp.Expr:
        letter, slots, given = joint.args
        if given or len(slots) == 1:
            return joint
        return sp.S.Zero if are_disjoint else sp.Mul(*(Density(letter, sp.Tuple(x), given) for x in slots))

    other = Lowered(own.step)
    other.sides = sp.Tuple(*map(other.of, own.sides.replace(lambda x: isinstance(x, Density), apart)))
    written = (
        other.of(x).replace(lambda x: isinstance(x, Density), apart) for x in own.step.rhs.atoms(Density)
    )
    return None if other.sides.has(sp.nan, sp.zoo) or any(x == 0 for x in written) else other


def _symmetric(own: Lowered) -> Lowered:
    """One such distribution stands for all."""

    def chance(joint: Density) -> sp.Expr:
        (event, *others), solved = joint.slots, own.comparisons.solved
        if not is_comparison(event):
            return joint
        low, high = (0 if part in solved else part for part in event.parts)
        return (
            (1 + sp.tanh(high - low)) / 2 * (Density(joint.args[0], sp.Tuple(*others), NONE) if others else 1)
        )

    other = Lowered(own.step)
    other.sides = own.sides.replace(lambda x: isinstance(x, Density), chance)
    return other


def is_idle(other: Lowered) -> bool:
    """Nobody who knows a moment to be 0 writes it into a result."""
    return any(other.of(x) == 0 for x in outermost(other.step.rhs, Moment))

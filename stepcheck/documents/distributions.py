"""Identities between signals that have no plain values: impulses, jumps, and angles."""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp
from sympy.core.relational import Relational

from stepcheck.claims.binders import Binder, is_bound, peel, substitute
from stepcheck.functions.gaussian import dawson
from stepcheck.functions.special import Rect
from stepcheck.latex import Doubt, Reading, Relation
from stepcheck.latex.translation.pairs import unstated
from stepcheck.latex.translation.signals import CONVOLUTION, TRANSFORM, settled
from stepcheck.latex.translation.windows import converges_if, growths, over, widths
from stepcheck.proofs.rule import slope_of, split_exponential

_VARIABLES = ("omega", "Omega", "f", "nu", "t", "tau", "x")


def has_signals(doubts: tuple[Doubt, ...]) -> bool:
    """Was a convolution or a transform read?"""
    return any(doubt.subject.startswith((CONVOLUTION, TRANSFORM)) for doubt in doubts)


def comparable(
    reading: Reading, relation: Relation, stated: list[sp.Basic], inherited: Iterable[Doubt], wraps: bool
) -> Reading:
    """The same identity between sides that have values. Its doubts say what was done.

    With `wraps`, the text means the principal value of an angle.
    """
    sides, is_signal = sp.Tuple(reading.left, reading.right), has_signals((*reading.doubts, *inherited))
    if not (is_signal or sides.has(sp.DiracDelta, sp.Heaviside, sp.arg)):
        return reading
    words, needs, customary = "", [], widths(sides) if is_signal or sides.has(sp.DiracDelta) else []
    restricted = sp.Tuple(*(c for c in stated if not isinstance(c, sp.Contains))).free_symbols
    if (x := _tested_variable(sides, is_signal)) is not None and x not in restricted:
        sides = sp.Tuple(*(_smoothed(side, x) for side in sides))
        words = f"both sides are distributions in {x}, tested against a Gaussian about each point"
        customary = [c for c in customary if x not in c.free_symbols]
    elif "\\angle" in relation.source and not wraps and any(_is_angle(side) for side in sides):
        needs = [sp.Ne(call.args[0], 0) for call in sp.ordered(sides.atoms(sp.arg)) if call.free_symbols]
        sides, words = sp.Tuple(*(sp.exp(sp.I * side) for side in sides)), "angles are equal modulo 2π"
    needs += [sp.Ne(jump, 0) for jump in _jumps(sides, is_signal) if jump.free_symbols <= sides.free_symbols]
    notes = [settled(words, relation.place)] * bool(words)
    return replace(
        reading,
        left=sides[0],
        right=sides[1],
        doubts=(*reading.doubts, *notes),
        needs=(*reading.needs, *needs),
        customary=(*reading.customary, *customary),
    )


def with_regions(reading: Reading, transforms: frozenset[str], stated: list[sp.Basic]) -> Reading:
    """A Laplace or z transform that is written out converges, and its steps become limits."""
    sides, regions = sp.Tuple(reading.left, reading.right), list[sp.Basic]()
    variables = {letter for kind, letter in (("L", "s"), ("Z", "z")) if kind in transforms}
    for whole in filter(is_bound, sp.ordered(sides.atoms(sp.Sum, sp.Integral))):
        binder, body = peel(whole)
        ends = [side for side, end in ((1, binder.high), (-1, binder.low)) if end.is_infinite]
        is_cut = len(ends) == 1 or body.has(sp.Heaviside, sp.Abs)
        is_written_out = is_cut and variables & {x.name for x in whole.free_symbols}
        tails = [growths(body, binder.variable, side) for side in ends if is_written_out]
        needed = [converges_if(rate) for rates in tails for rate in sp.ordered(rates or ())]
        if needed and None not in tails and all(set() < r.free_symbols <= sides.free_symbols for r in needed):
            sides, regions = sides.xreplace({whole: over(body, binder)}), regions + needed
    return replace(reading, left=sides[0], right=sides[1], needs=(*reading.needs, *unstated(regions, stated)))


def _is_angle(side: sp.Expr) -> bool:
    factors = (term.as_coeff_Mul() for term in sp.Add.make_args(side))
    return any(isinstance(call, sp.arg) and count.is_Integer for count, call in factors)


def _jumps(sides: sp.Tuple, is_signal: bool) -> list[sp.Expr]:
    """What vanishes where a signal jumps. Authors differ on its value there."""
    found = [step.args[0] for step in sides.atoms(sp.Heaviside) if step.args[1:] != (1,)]
    if is_signal:
        found += [abs(pulse.args[0]) - sp.S.Half for pulse in sides.atoms(Rect)]
        found += [call.args[0] for call in sides.atoms(sp.sign)]
        edges = (r.lhs - r.rhs for r in sides.atoms(Relational) if not isinstance(r, sp.Eq | sp.Ne))
        found += [edge for edge in edges if not {s.name for s in edge.free_symbols} & set("nkm")]
    return [jump for jump in sp.ordered(set(found)) if jump.free_symbols]


def _tested_variable(sides: sp.Tuple, is_signal: bool) -> sp.Symbol | None:
    """That of an impulse outside every integral, or of a transform that does not converge absolutely."""
    integrals = [node for node in sides.atoms(sp.Integral) if is_bound(node)]
    inside = {
        delta for node in integrals for delta in node.atoms(sp.DiracDelta) if delta.has(*node.variables)
    }
    found = set().union(*(delta.free_symbols for delta in sides.atoms(sp.DiracDelta) - inside))
    for binder, body in map(peel, integrals if is_signal else ()):
        ends = [side for side, end in ((1, binder.high), (-1, binder.low)) if end.is_infinite]
        if any(0 in (growths(body, binder.variable, side) or ()) for side in ends):
            found |= {
                s for s in split_exponential(body, binder.variable)[0].free_symbols if s.name in _VARIABLES
            }
    free = {symbol.name: symbol for symbol in found & sides.free_symbols if symbol.is_real}
    return next((free[name] for name in (*_VARIABLES, *sorted(free)) if name in free), None)


def _smoothed(side: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Its convolution with exp(−x²)/√π, from which a tempered distribution can be recovered."""
    terms = sp.Add.make_args(sp.expand_mul(side, deep=False) if side.is_Mul else side)
    rest, total = sp.S.Zero, sp.S.Zero
    for term in filter(None, terms):
        factor, inner = term.as_independent(sp.Integral, sp.Sum, as_Add=False)
        binder, body = peel(inner) if is_bound(inner) else (None, inner)
        rate, steady = split_exponential(factor * body, x)
        if (pole := slope_of(1 / term, x)) and (place := -(1 / term).subs(x, 0) / pole).is_real:
            total += 2 * dawson(x - place) / pole  # A principal value.
        elif steady.has(x) or (binder and sp.Tuple(*binder[2:]).has(x)):
            rest += term
        else:  # The mean of an exponential is known, and so it goes under the sign.
            mean = factor * body * sp.exp(rate**2 / 4)
            total += binder.over(mean) if binder else mean
    y = sp.Dummy(f"{x.name}'", real=True)
    weighted = substitute(rest, {x: y}) * sp.exp(-((y - x) ** 2)) / sp.sqrt(sp.pi)
    return total + over(weighted, Binder(sp.Integral, y, -sp.oo, sp.oo))

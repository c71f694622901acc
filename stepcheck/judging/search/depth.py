"""How small a value can be, by the form of its formula, without being 0."""

from collections.abc import Callable

import sympy as sp

from stepcheck.claims.binders import binders_in
from stepcheck.evaluation.estimates.hulls import phase_of

_BITS_A_NEPER = 1.45


def depth_of(sides: sp.Tuple, size: Callable[[sp.Expr], float | None]) -> float:
    """In bits below 1. `size` gives the magnitude of an expression, if it holds no bound variable.

    A wave of pace w under a hump of width L leaves e^(−wL), or e^(−w²L²/4) if the hump is a Gaussian.
    """
    binders = list(binders_in(sides))
    bound = [binder.variable for binder in binders]
    if not bound:
        arguments = (
            size(a) for call in sides.atoms(sp.Function) for a in call.args if isinstance(a, sp.Expr)
        )
        powers = (size(power.exp) for power in sides.atoms(sp.Pow))
        return _BITS_A_NEPER * min(max(filter(None, [*arguments, *powers]), default=0), 1e3) ** 2
    paces, widths, flatness = [1.0], [1.0], [1.0]
    has_wave = False

    def visit(node: sp.Basic, is_wave: bool, is_outer: bool) -> None:
        nonlocal has_wave
        if not node.has(*bound):
            if not is_outer and isinstance(node, sp.Expr) and (value := size(node)):
                (paces if is_wave else widths).append(value)
                flatness.extend([] if is_wave else [1 / value])
        elif isinstance(node, sp.Sum | sp.Product | sp.Integral):
            visit(node.function, False, True)
        elif node.is_Add or node.is_Mul:
            moving = [part for part in node.args if part.has(*bound)]
            fixed = node.func(*(part for part in node.args if part not in moving))
            # A shift moves a hump, and makes it no wider.
            if node.is_Mul or not (
                is_wave or all(part.as_independent(*bound)[1] in bound for part in moving)
            ):
                visit(fixed, is_wave, is_outer)
            for part in moving:
                visit(part, is_wave, is_outer)
        elif node.is_Pow and node.exp.is_Number:
            visit(node.base, is_wave, is_outer and node.exp.is_positive)
        else:
            turns = any(phase_of(node, x) is not None for x in bound)
            has_wave |= turns
            for part in node.args:
                is_real_part = isinstance(node, sp.exp) and part.is_Add
                for term in part.args if is_real_part else [part]:
                    visit(term, is_wave or (turns and not (is_real_part and term.is_real)), False)

    visit(sides, False, True)
    pace, width = min(max(paces), 1e6), min(max(*widths, max(flatness)), 1e6)
    if not has_wave:
        return _BITS_A_NEPER * min(width, 100)
    if any(b.is_integral and not b.is_finite for b in binders):
        return _BITS_A_NEPER * max(1.6 * pace * width, pace**2 * min(max(flatness), 1e6) / 4)
    return _BITS_A_NEPER * 6 * pace * width

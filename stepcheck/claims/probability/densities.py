"""Probabilities and densities in terms of the joint ones, with the sums that marginalise carried out."""

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from stepcheck.claims.matrices.nodes import Member
from stepcheck.claims.probability.nodes import NONE, Density, Event, Total, names_in
from stepcheck.claims.probability.products import terms_of
from stepcheck.claims.probability.slots import may_overlap, slot_of, stem_and_index


def from_joints(density: Density) -> sp.Expr:
    """The p(x′|x) of a chain, or p(0|1), tells its arguments by their places, and is left as it is."""
    letter, of, given = density.args
    slots = [*of, *given]
    ordered = slots[:-1] if given else slots
    plain = [str(slot).rstrip("'*") for slot in slots]
    are_named = all(slot.is_Symbol or isinstance(slot, Event | AppliedUndef) for slot in ordered)
    if not are_named or len(set(plain)) < len(set(slots)):
        return density
    return joint(letter, slots) / joint(letter, list(given))


def joint(letter: Str, slots: list[sp.Expr]) -> sp.Expr:
    """By inclusion and exclusion, until each slot is a name, an equation or a ≤."""
    for slot in (slot for slot in slots if isinstance(slot, Event)):
        rest, (first, *others) = [other for other in slots if other != slot], slot.parts
        if slot.sign in ("∩", ""):
            return joint(letter, [*rest, *slot.parts])
        if slot.sign == "−":
            return joint(letter, [*rest, first]) - joint(letter, [*rest, *others])
        if slot.sign == "∪":
            neither = joint(letter, [*rest, *(Event.of("¬", part) for part in slot.parts)])
            return joint(letter, rest) - neither
        if slot.sign in ("¬", "<", "≠"):
            opposite = {"<": Event.of("≤", *others, first), "≠": Event.of("=", first, *others)}
            return joint(letter, rest) - joint(letter, [*rest, opposite.get(slot.sign, first)])
    return Density(letter, sp.Tuple(*sorted(set(slots), key=str)), NONE) if slots else sp.S.One


def total(body: sp.Expr, variables: frozenset[sp.Symbol]) -> sp.Expr:
    slopes = filter(_is_of_joints, body.atoms(sp.Derivative))
    body = body.xreplace({own: own.expr.diff(*own.variable_count) for own in slopes})
    return sp.Add(*(_of_term(term, variables) for term in terms_of(body)))


def _is_of_joints(slope: sp.Derivative) -> bool:
    bases = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(slope.expr))
    return all(isinstance(base, Density) and {*slope.variables} <= {*base.slots} for base in bases)


def _of_term(term: sp.Expr, variables: frozenset[sp.Symbol]) -> sp.Expr:
    factors = list(sp.Mul.make_args(term))
    for inner in (factor for factor in factors if isinstance(factor, Total) and term.is_commutative):
        if not names_in(*inner.args[1:]) & names_in(term, *variables) and names_in(inner) & names_in(
            *variables
        ):
            return _of_term(term / inner * inner.args[0], variables | set(inner.args[1:]))
    for x in sorted(variables, key=str):
        having = [factor for factor in factors if _depends(factor, x)]
        if len(having) == 1 and (summed := _marginal(having[0], x)) is not None:
            return total(term / having[0] * summed, variables - {x})
    outside = sp.Mul(*(f for f in factors if f.is_commutative and not any(_depends(f, x) for x in variables)))
    return outside * Total(term / outside, *sorted(variables, key=str)) if variables else term


def _marginal(own: sp.Expr, x: sp.Expr) -> sp.Expr | None:
    """The sum over x of a density, or of its derivative by a parameter."""
    if isinstance(own, sp.Derivative) and not any(_holds(by, x) for by in own.variables):
        summed = _marginal(own.expr, x)
        return None if summed is None else summed.diff(*own.variable_count)
    if not isinstance(own, Density) or any(_holds(slot, x) for slot in own.given):
        return None
    rest = [slot for slot in own.of if not _holds(slot, x)]
    if [_value_of(slot) for slot in own.of if slot not in rest] != [str(x)]:
        return None
    if own.given:
        return Density(own.args[0], sp.Tuple(*rest), own.given) if rest else sp.S.One
    return joint(own.args[0], rest)


def _holds(expr: sp.Expr, x: sp.Expr) -> bool:
    written = map(str, (*expr.free_symbols, *map(slot_of, expr.atoms(AppliedUndef, Member))))
    return any(may_overlap(name, x) for name in written if not name.endswith("_"))


def _depends(expr: sp.Expr, x: sp.Expr) -> bool:
    """An estimate depends on the data, and the m_i beside x_i on that, though neither shows it."""
    index, names = stem_and_index(x)[1], () if expr.has(Density) else names_in(expr)
    is_hidden = any("hat" in name or (index and stem_and_index(name)[1] == index) for name in names)
    return is_hidden or _holds(expr, x)


def _value_of(slot: sp.Expr) -> str:
    """The x of x, or of X = x."""
    is_value = (
        isinstance(slot, Event) and slot.sign == "=" and not names_in(slot.parts[0]) & names_in(slot.parts[1])
    )
    return str(slot.parts[1] if is_value else slot)

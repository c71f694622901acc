"""What a step with densities leaves unsaid by custom, such as a parameter or a partition."""

import re
from collections import Counter
from collections.abc import Iterable

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.claims.printing import plain
from stepcheck.claims.probability.measures import written_out
from stepcheck.claims.probability.nodes import Density, Event, Total, is_variable, names_in
from stepcheck.claims.probability.slots import stem_and_index

_PARAMETER = re.compile(r"[Tt]heta|[Pp]hi|psi|alpha|beta|[Ll]ambda|[Ss]igma|mu|eta|pi|w")


def with_customs(sides: sp.Basic) -> tuple[sp.Basic, list[str]]:
    """Also returns what that assumes, which is nothing if it changes nothing."""
    assumed, written = [], sorted(sides.atoms(Density), key=str)
    chances = [own for own in written if own.letter == "P"]
    letters = {x.args[0] for x in written for own in chances if {*own.of} <= {*x.given} and x not in chances}
    if len(letters) == 1:  # As in p(x|H) P(H).
        sides = sides.xreplace({own: Density(*letters, own.of, own.given) for own in chances})
        assumed.append(f"P and {letters.pop()} are of one distribution")
    for whole in sorted(sides.atoms(sp.Sum, Total), key=str):
        if (case := _case(whole)) is not None:
            variable = case.parts[0] if isinstance(case, Event) else case
            total = Total(whole.args[0].xreplace({case: variable}), variable)
            sides = sides.xreplace({whole: sp.Sum(total, *whole.args[2:]) if whole.args[2:] else total})
            assumed.append(f"the {plain(case)} are a partition")
    for whole in sorted(sides.atoms(Total), key=str):
        if predictive := _predictive(whole):
            sides = sides.xreplace({whole: whole.xreplace(predictive)})
            assumed += [f"{plain(old)} is {plain(new)}" for old, new in predictive.items() if old != new]
    sides, more = _with_shared_parameters(sides)
    return sides, assumed + more


def _case(whole: sp.Sum | Total) -> sp.Expr | None:
    """The B_i of Σ_i P(A|B_i) P(B_i), or the z = C_k of Σ_k p(x|z = C_k) p(z = C_k)."""
    body, (index, *ends) = whole.args[0], whole.args[1] if isinstance(whole, sp.Sum) else whole.args[1:2]
    slots = {x for own in body.atoms(Density) for x in own.given if is_variable(x) and x.args == (index,)}
    slots |= {x for own in body.atoms(Density) for x in own.slots if _is_a_class(x, index, ends, body)}
    is_whole = ends[0] in (0, 1) and not ends[1].is_Integer if ends else len(whole.args) == 2
    return next((x for x in slots if is_whole and not body.xreplace({x: sp.Dummy()}).has(index)), None)


def _is_a_class(slot: sp.Expr, index: sp.Expr, ends: list[sp.Expr], body: sp.Expr) -> bool:
    """The sum of P(X = k) up to n is a distribution function; up to the number of classes, it is whole."""
    if not (isinstance(slot, Event) and slot.sign == "=" and is_variable(slot.parts[0])):
        return False
    variable, value = slot.parts
    is_listed = is_variable(value) and value.args == (index,)
    counts = {*"CKM", *"JNmn" * is_listed}
    is_whole = not ends or (ends[0] == 1 and str(ends[1]) in counts - names_in(*body.atoms(Density)))
    is_elsewhere = variable.has(index) or str(variable) in map(str, _parts_beside(slot, body))
    return (is_listed or value == index) and is_whole and not is_elsewhere


def _parts_beside(slot: sp.Expr, body: sp.Expr) -> Iterable[sp.Basic]:
    return sp.preorder_traversal(body.xreplace({slot: sp.Dummy()}))


def _predictive(whole: Total) -> dict[Density, Density]:
    """In ∫ p(y*|x*, θ) p(θ|D) dθ, the data D act only through θ, and x* says nothing of θ."""
    body, *parameters = whole.args
    factors = sp.Mul.make_args(body)
    if len(factors) != 2 or not all(isinstance(x, Density) for x in factors):
        return {}
    model, posterior = sorted(factors, key=lambda own: {*own.of} == {*parameters})
    is_posterior = {*posterior.of} == {*parameters} <= {*model.given} and posterior.given
    if not (is_posterior and _is_new_data(model.of, posterior.given) and all(map(_is_parameter, parameters))):
        return {}
    known = [x for x in dict.fromkeys((*model.given, *posterior.given)) if x not in parameters]
    lacking = {own: [x for x in known if x not in own.given] for own in factors}
    return {own: Density(own.args[0], own.of, sp.Tuple(*own.given, *more)) for own, more in lacking.items()}


def _is_new_data(new: sp.Tuple, data: sp.Tuple) -> bool:
    """As ỹ is beside y, or beside D. A latent z or a lower parameter depends on the data itself."""
    own, theirs = (
        {str(x.parts[0] if isinstance(x, Event) else x)[0].lower() for x in slots} for slots in (new, data)
    )
    is_alike = own <= theirs | {*"txy" * ("d" in theirs)} and not any(map(_is_parameter, new))
    return is_alike and not names_in(*new) & names_in(*data)


def _with_shared_parameters(sides: sp.Basic) -> tuple[sp.Basic, list[str]]:
    """In p(x, z; θ) = p(x|z; θ) p(z), the prior is p(z; θ)."""
    written = sorted(sides.atoms(Density), key=str)
    varied = {x for own in written for x in own.of}
    varied |= {x for total in written_out(sides).atoms(Total) for x in total.args[1:]}
    found, assumed = {}, []
    for own in written:
        family = [
            other for other in written if other.letter.partition("_")[0] == own.letter.partition("_")[0]
        ]
        fixed = sorted({x for other in family for x in other.given if x.is_Symbol} - varied, key=str)
        versions = Counter(stem_and_index(x)[0] for x in fixed)  # θ and θ_old are two values of one.
        is_prior = not own.given and len(own.of) == 1
        # Data, such as the regressors, are left out only of the prior of a parameter.
        takes_data = is_prior and _is_parameter(own.of[0])
        left_out = [x for x in fixed if x not in own.given and versions[stem_and_index(x)[0]] == 1]
        left_out = [x for x in left_out if takes_data or _is_parameter(x)]
        letters = {other.letter for other in family} - {own.letter}
        letter, names = own.letter, list(map(plain, left_out))
        lower = min(letters).partition("_")[2] if len(letters) == 1 and "_" not in letter else ""
        if is_prior and _is_parameter(lower):
            letter, names = min(letters), [*names, lower]
        found[own] = Density(Str(letter), own.of, sp.Tuple(*own.given, *left_out))
        assumed += [f"{plain(own)} does not depend on {', '.join(names)}"] * bool(names)
    are_distinct = len({(x.letter, frozenset(x.of), frozenset(x.given)) for x in found.values()}) == len(
        found
    )
    return (sides.xreplace(found), assumed) if are_distinct else (sides, [])


def _is_parameter(slot: object) -> bool:
    return bool(_PARAMETER.fullmatch(stem_and_index(slot)[0]))

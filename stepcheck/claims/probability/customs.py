"""What a step with densities leaves unsaid by custom, such as a parameter or a partition."""

import re
from collections import Counter

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.claims.printing import plain
from stepcheck.claims.probability.measures import written_out
from stepcheck.claims.probability.nodes import Density, Total, is_variable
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
            sides = sides.xreplace({whole: Total(whole.args[0], case)})
            assumed.append(f"the {plain(case)} are a partition")
    sides, more = _with_shared_parameters(sides)
    return sides, assumed + more


def _case(whole: sp.Sum | Total) -> sp.Expr | None:
    """The B_i of Σ_i P(A|B_i) P(B_i)."""
    body, (index, *ends) = whole.args[0], whole.args[1] if isinstance(whole, sp.Sum) else whole.args[1:2]
    slots = {x for own in body.atoms(Density) for x in own.given if is_variable(x) and x.args == (index,)}
    is_whole = len(whole.args) == 2 and (not ends or (ends[0] in (0, 1) and not ends[1].is_Integer))
    return next((x for x in slots if is_whole and not body.xreplace({x: sp.Dummy()}).has(index)), None)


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

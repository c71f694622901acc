"""Every condition under which a claim is judged, in words."""

from collections.abc import Iterator

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import plain


def assumptions(claim: Claim) -> tuple[str, ...]:
    """The author's own and ours alike."""
    types = (words for variable in claim.variables for words in variable.assumptions())
    kinds = (words for unknown in claim.unknowns for words in unknown.assumptions())
    return tuple(dict.fromkeys((*types, *map(plain, claim.conditions), *kinds, *_of_limits(claim))))


def _of_limits(claim: Claim) -> Iterator[str]:
    for limit in sp.ordered(sp.Tuple(claim.lhs, claim.rhs).atoms(sp.Limit)):
        _, x, target, _ = limit.args
        path = "through the integers" if x.is_integer else "along the real line"
        yield f"{x.name} tends to {plain(target)} {path if x.is_real else 'parallel to the real line'}"

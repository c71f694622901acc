"""What a step takes for granted, such as v ≥ 0 or m ≠ 0, and whether the author has allowed the opposite."""

import re
from collections.abc import Sequence

import sympy as sp

from stepcheck.claims.printing import plain
from stepcheck.documents.premises.elimination import divisors_in
from stepcheck.documents.premises.inference import Line

_EITHER_SIGN = re.compile(
    r"\b(?:both|two|either|each|any|all) (?:of the )?(?:[\w-]+ ){0,2}?"
    r"(?:roots?|signs?|solutions|poles|branches)\b|(?<!non-)\bnegative\b|\beach of them\b",
    re.I,
)
_CHOSEN = re.compile(
    r"\b(?:positive|principal|physical|larger) (?:square )?(?:root|solution|branch)|discard|reject"
)
_MAY_VANISH = r"\W*(?:\w+\W+){0,2}(?:may|can|could|possibly)\W+(?:\w+\W+){0,2}(?:zero|vanish|0)"
_NEVER_ZERO = ("n", "N", "m", "M", "sigma")


def provisos(added: Sequence[sp.Basic], stated: Sequence[sp.Basic], lines: Sequence[Line]) -> list[sp.Basic]:
    """Those that neither the text nor a written denominator gives already."""
    written = set(divisors_in([line.equality for line in lines]))
    settled = {
        side
        for c in (*stated, *(own for own in added if not isinstance(own, sp.Ne)))
        if isinstance(c, sp.Ne | sp.Gt | sp.Lt)
        for side in (c.lhs - c.rhs, c.rhs - c.lhs)
    }
    return [
        own
        for own in dict.fromkeys(added)
        if own.free_symbols
        and own not in stated
        and not (isinstance(own, sp.Ne) and own.lhs in written | settled)
        and not (isinstance(own, sp.Ge) and sp.Gt(*own.args) in stated)
    ]


def is_contested(proviso: sp.Basic, lines: Sequence[Line], is_a_choice: bool) -> bool:
    """`lines` are the step and its premises. With `is_a_choice`, it picks one of two roots."""
    words = " ".join(f"{line.entry.setting.words} ${line.entry.relation.source}$" for line in lines)
    bare = re.sub(r"[\\{}]", "", words)
    name = re.escape(plain(proviso.args[0]))
    if not isinstance(proviso, sp.Ne):
        is_opposed = isinstance(proviso, sp.Ge | sp.Gt) and re.search(rf"\$ ?{name} ?< ?0 ?\$", bare)
        return bool(is_opposed or (is_a_choice and _EITHER_SIGN.search(words))) and not _CHOSEN.search(words)
    if re.search(rf"\$ ?{name} ?(?:[<>]|neq?) ?0 ?\$", bare):
        return False
    sides = [(line.equality.lhs, line.equality.rhs) for line in lines[1:]]
    products = [a + b for a, b in sides if 0 in (a, b) and (a + b).is_Mul]
    is_a_factor = any({proviso.lhs, -proviso.lhs} & set(product.args) for product in products)
    is_mentioned = re.search(rf"\$ ?{name} ?= ?0 ?\$|\${name}\${_MAY_VANISH}", bare)
    return bool(is_mentioned) or (is_a_factor and name not in _NEVER_ZERO)

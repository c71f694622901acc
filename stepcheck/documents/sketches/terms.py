"""Terms that have lost their integral sign or their logarithm."""

import re
from collections.abc import Iterator
from itertools import pairwise

from stepcheck.documents.sketches.patterns import Part, runs_in, written
from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.values import MEANS, is_name

_D = ("d", r"\mathrm{d}")
_DENSITY = re.compile(r"([pqP]|\\Pr|\\mathcal\{N\})( _ .*)?")
_LOGARITHMIC = re.compile(r"\\log|K ?L")


def lost_operators(side: Side, sheet: Sheet) -> Iterator[str]:
    if side.position and not side.has_words and side.chain[0].keys[1] != r"\frac":
        yield from _spare_differential(side)
    *inner, outermost = runs_in(side.symbols)
    of_means = (run for run in inner if all(term[0].base in MEANS for term in run[1]))
    for is_sum, terms in (outermost, *of_means):
        if is_sum and any(map(_has_logarithm, terms)):
            yield from _lost_logarithm(terms, side, sheet)


def _spare_differential(side: Side) -> Iterator[str]:
    """More terms end in one than there are integrals, and the chain is not about differentials."""
    keys = side.keys
    ends = [at for at in range(2, len(keys) - 2) if keys[at - 1] == ")" and keys[at] in _D]
    variables = {key for key in keys if is_name(key) and keys.count(key) > 1}
    ends = [at for at in ends if keys[at + 1] in variables and keys[at + 2] in ("", "+", "-")]
    is_form = not {*_D, r"\partial", r"\delta"}.isdisjoint(side.chain[0].tokens)
    if len(ends) > sum("int" in token for token in side.tokens) and not is_form:
        yield f"a term ends in `d{keys[ends[-1] + 1]}`, but has no integral sign"


def _lost_logarithm(terms: list[Part], side: Side, sheet: Sheet) -> Iterator[str]:
    """Its last density has a logarithm nearby. A term with a Lagrange multiplier needs none."""
    for term in (term for term in terms if not _has_logarithm(term)):
        keys = [symbol.key for symbol in term]
        densities = [key for key, after in pairwise(keys) if _DENSITY.fullmatch(key) and after == "("]
        others = (other for key in densities[-1:] for other, _ in sheet.pairs[r"\log", key])
        # Nobody takes the mean of a density under itself beside the mean of a logarithm.
        is_entropy = term[0].base in MEANS and len(densities) > 1 and len({*densities}) == 1
        is_entropy |= term[0].base in MEANS and densities[-1:] == [*term[0].lower[:1]] != []
        if (is_entropy or any(side.is_near(other, 1) for other in others)) and r"\lambda" not in side.tokens:
            yield f"the term `{written(side, term)}` stands among logarithms, and may have lost its own"


def _has_logarithm(symbols: Part) -> bool:
    return bool(_LOGARITHMIC.search(" ".join(symbol.key for symbol in symbols)))

"""Holds an approximation to what its author claims of the error: O(…), o(…), ∼, or an order."""

import math
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.claims.printing import plain
from stepcheck.claims.step import Remainder
from stepcheck.judging.approximations.diagnosis import diagnose
from stepcheck.judging.approximations.findings import Diagnosis, agreed
from stepcheck.judging.approximations.ladder import Ladder, Rung, quotient
from stepcheck.judging.approximations.leading import error_term

#: Over this many rungs, a stray logarithm raises the crests by half or more.
_FEWEST_CRESTS, _MOST_RISE = 6, 1.15


def diagnosed(ladders: Sequence[Ladder]) -> Diagnosis:
    remainder = ladders[0].gauge.claim.step.remainder if ladders else None
    long = [each for each in ladders if each.is_long]
    if remainder is None or not long:
        return diagnose(ladders)
    if remainder.size is not None:
        return _against_size(long, remainder)
    found = diagnose(long)
    if remainder.kind == "order" and found.outcome == "right" and _falls_short(long, remainder.order or 0):
        return _missing(long, f"the error is not of higher order than {remainder.order}")
    return found


def is_negligible(ladder: Ladder, size: sp.Expr) -> bool:
    """Is `size` small beside the right side, as the remainder of an expansion is?"""
    return ladder.rhs == 0 or ladder.ratio(ladder.of(size), lambda s: s.rhs).way == "falls"


def _against_size(ladders: Sequence[Ladder], remainder: Remainder) -> Diagnosis:
    size = ladders[0].gauge.claim.expand(remainder.size)
    way = agreed([each.error_over(each.of(size)) for each in ladders])
    if way == "falls" or (remainder.kind == "O" and all(_stays_within(each, size) for each in ladders)):
        return Diagnosis("right", ladders)
    if way == "unclear":
        return Diagnosis("unclear", ladders, f"the error over {plain(size)} follows no one trend")
    found, words = diagnose(ladders), f"the error is not {remainder.kind}({plain(size)})"
    if found.is_rounded or (found.outcome == "doubtful" and ladders[0].gauge.claim.step.roundings):
        return found
    return (
        replace(found, words=words, is_evident=True) if found.outcome == "wrong" else _missing(ladders, words)
    )


def _stays_within(ladder: Ladder, size: sp.Expr) -> bool:
    """An error that oscillates has no trend on a short ladder, but its crests must not rise."""
    way = ladder.error_over(ladder.of(size)).way
    if way != "unclear" or not ladder.oscillates:
        return way in ("falls", "steady")
    rungs = [rung for rung in ladder.rungs if rung.inverse >= 16]
    if len(rungs) < _FEWEST_CRESTS:
        return False

    def crest(half: Sequence[Rung]) -> float:
        ratios = (quotient(lambda s: s.error, ladder.of(size), s) for rung in half for s in rung.samples)
        return max((float(abs(ratio)) for ratio in ratios if ratio is not None), default=math.nan)

    middle = len(rungs) // 2
    return crest(rungs[middle:]) < _MOST_RISE * crest(rungs[:middle])


def _falls_short(ladders: Sequence[Ladder], order: int) -> bool:
    """ "To first order" may count from the first term, so it falls short only if it does so either way."""
    unit = ladders[0].approach.sizes[0] ** order
    units = (unit, unit * ladders[0].rhs)
    return all(
        agreed([each.error_over(each.of(u)) for each in ladders]) in ("steady", "grows") for u in units
    )


def _missing(ladders: Sequence[Ladder], words: str) -> Diagnosis:
    error = error_term(ladders)
    return Diagnosis(
        "wrong", ladders, words, error and f"the term {plain(error)} is missing", is_evident=True
    )

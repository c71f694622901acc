"""Compares the formulas that an example gives for one and the same left side."""

from collections.abc import Iterator
from itertools import filterfalse

from stepcheck.documents.sketches.omissions import omission_in
from stepcheck.documents.sketches.operators import changes_a_scope
from stepcheck.documents.sketches.retyping import mend_of, weight
from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.values import agree

_SHORTEST, _NEAREST = 8, 32


def misstated(side: Side, sheet: Sheet) -> Iterator[str]:
    """The later is wrong, unless a third bears it out. A name with many formulas has many cases."""
    twins = _twins(side, sheet) if side.sign in ("=", "∝") and weight(side.tokens) > _SHORTEST else []
    if any(agree(side.tokens, twin.tokens) for twin in twins):
        return
    for twin in filterfalse(side.may_be_another_case, twins):
        thirds = (third for third in twins if third.chain is not twin.chain)
        is_repeated = any(agree(twin.tokens, third.tokens) for third in thirds)
        is_proved = side.position == 1 and twin.position > 1 and twin is twin.chain[-1]
        is_prior = is_proved or (twin.item, twin.place) < (side.item, side.place)
        if is_repeated or (is_prior and len({third.chain[0] for third in twins}) < 3):
            slip = mend_of(side.tokens, twin.tokens)
            if twin is side.before and not changes_a_scope(twin.tokens, side.tokens):
                slip = slip or omission_in(side.tokens, twin.tokens)
            if slip and (side.sign != "∝" or r"\exp" in side.tokens[: slip.start]):
                yield f"it nearly repeats {twin.named_from(side)}, and would agree with {slip.words}"


def _twins(side: Side, sheet: Sheet) -> list[Side]:
    def case(of: Side) -> object:
        return of.chain[0].tokens, {each.sign for each in of.chain[1 : of.position + 1]}, of.scene, of.beside

    firsts = (first for first in sheet.holders[side.chain[0].keys[1]] if first.chain is not side.chain)
    own = case(side)
    twins = (twin for first in firsts if not first.position for twin in first.chain if case(twin) == own)
    return sorted(twins, key=lambda twin: abs(twin.item - side.item))[:_NEAREST]

"""Tells from terms far out whether a series converges. No extrapolation runs without this test."""

from collections.abc import Callable

from flint import arb

from numerics.estimates.accuracy import log2

FAR = 2**48
_MARGIN = 1e-12


def decay_at(magnitude: Callable[[int], arb], index: int) -> float | None:
    """The p for which the terms fall like 1/k^p there."""
    here, twice = magnitude(index), magnitude(2 * index)
    is_known = all(
        value.is_finite() and value.rel_accuracy_bits() > 60 and value > 0 for value in (here, twice)
    )
    return log2(here / twice) if is_known else None


def converges(magnitude: Callable[[int], arb], *, turns: bool) -> bool | None:
    """For smooth terms. They need p > 1, or p > 0 if they turn. None if that cannot be told."""
    decay, later = decay_at(magnitude, FAR), decay_at(magnitude, FAR**2)
    if decay is None:
        return None
    needed = 0 if turns else 1
    excess = decay - needed
    if later is None or abs(excess) > 50:
        return None if abs(excess) < 0.2 else excess > 0
    later_excess = later - needed
    if excess > _MARGIN:
        # Terms that fall to a constant, as 1 + 1/√k does, show by a decay that dwindles.
        return True if later_excess > 0.45 * excess else False if later_excess < _MARGIN else None
    # A factor log(k)^q lowers the decay by q/log(k), so the trend tells what it comes to.
    return None if 2 * later_excess - excess > _MARGIN else False

"""Tells from terms far out whether a series converges. No extrapolation runs without this test."""

from collections.abc import Callable, Sequence

from flint import arb

FAR = 2**48
_MARGIN = 1e-12


def steepens(decays: Sequence[arb]) -> bool:
    """Does the decay gather pace, as that of exp(−k^0.001) does? Then the terms may fall after all."""
    first, second, third = decays
    return bool(third - second > 0 and third - second > second - first)


def _decay(magnitude: Callable[[int], arb], index: int) -> arb | None:
    """The p for which the terms fall like 1/k^p there."""
    pair = magnitude(index), magnitude(2 * index)
    is_known = all(value.is_finite() and value.rel_accuracy_bits() > 60 and value > 0 for value in pair)
    return (pair[0] / pair[1]).log_base(2) if is_known else None


def converges(magnitude: Callable[[int], arb], *, turns: bool) -> bool | None:
    """For smooth terms. They need p > 1, or p > 0 if they turn. None if that cannot be told."""
    decay, later = _decay(magnitude, FAR), _decay(magnitude, FAR**2)
    if decay is None:
        return None
    needed = 0 if turns else 1
    excess = float(decay) - needed
    if later is None:
        return None if abs(excess) < 0.2 else excess > 0
    later_excess = float(later) - needed
    if excess > _MARGIN:
        # Terms that fall to a constant, as 1 + 1/√k does, show by a decay that dwindles.
        return True if later_excess > 0.45 * excess else False if later_excess < _MARGIN else None
    further = [later, *(_decay(magnitude, FAR**power) for power in (3, 4))]
    if all(each is not None for each in further) and steepens(further):
        return None
    # A factor log(k)^q lowers the decay by q/log(k), so the trend tells what it comes to.
    rise = later_excess - excess
    return None if rise > _MARGIN and later_excess + 1.1 * rise > 0 else False

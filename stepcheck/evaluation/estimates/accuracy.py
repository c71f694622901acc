"""What all the estimates share: how they fail, and how their error is stated."""

from collections.abc import Callable

from flint import acb, arb

from stepcheck.errors import EvaluationError

Function = Callable[[acb], acb]


class Divergent(EvaluationError):
    """A sum, an integral or a limit has no value here."""


class Unsettled(EvaluationError):
    """It may have a value, but no method converged to one."""


def tolerance(goal: float) -> arb:
    return arb(2) ** -int(goal)


def size(value: acb) -> arb:
    return value.abs_upper()


def widened(value: acb, error: arb) -> acb:
    margin = arb(0, error.abs_upper())
    return value + acb(margin, 0 if value.imag.is_zero() else margin)


def log2(magnitude: arb) -> float:
    return float(magnitude.log_base(2)) if magnitude > 0 else -1e300

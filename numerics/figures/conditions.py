"""A step's printed condition and our regime, as words and as regions of a map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import plain
from stepcheck.claims.step import Step
from stepcheck.regimes.grid import Array, margin

#: "ε ≪ 1" is drawn as ε ≤ MUCH_LESS.
MUCH_LESS = 0.1

_SHORT_NAMES = {
    "Delta_u": "Δu",
    "d_lambda": "d",
    "D_lambda": "D",
    "B_f": "Bf",
    "u_tau": "uτ",
    "*": "·",
    "-": "−",
}


@dataclass(frozen=True)
class Region:
    """Where all of the conditions hold. The regime of an identity has none."""

    step: Step
    conditions: Sequence[sp.Basic]
    words: str

    def margin(self, point: Mapping[str, Any]) -> Array:
        """From −1 to 1, and positive inside. `point` has values under the evaluators' keywords."""
        claim = Claim(self.step)
        values = {v.symbol: point[v.keyword] for v in claim.variables if v.keyword and v.keyword in point}
        fixed = {symbol: sp.Rational(value) for symbol, value in values.items() if np.ndim(value) == 0}
        conditions = (claim.expand(condition).xreplace(fixed) for condition in self.conditions)
        shape = np.broadcast_shapes(*map(np.shape, point.values()))
        return np.broadcast_to(margin(conditions, values), shape)


def printed_condition(step: Step) -> Region:
    stated = _on_numbers(step.assume)
    words = [*(f"{_short(size)} ≪ 1" for size in step.small), *map(_short, stated)]
    return Region(step, [*(size <= MUCH_LESS for size in step.small), *stated], ", ".join(words))


def our_regime(step: Step) -> Region:
    conditions = _on_numbers([*step.best.regime, *step.best.assume])
    return Region(step.best, conditions, ", ".join(map(_short, conditions)))


def _on_numbers(conditions: Sequence[Any]) -> list[sp.Basic]:
    """Leaves out that the spectrum is even, which it is in every map."""
    return [condition for condition in conditions if isinstance(condition, sp.Basic)]


def _short(formula: sp.Basic) -> str:
    text = plain(formula)
    for name, short in _SHORT_NAMES.items():
        text = text.replace(name, short)
    return text

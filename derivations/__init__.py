"""What is claimed, in SymPy: steps, their domains and their proofs.

The names below are the public interface. They load on first use, so that the errors can be imported
without SymPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from derivations.declarations import Even
    from derivations.derivation import Derivation
    from derivations.errors import InputError, StepcheckError
    from derivations.special import Rect, Sinc, SincIntegral
    from derivations.step import EPSILON, Correction, Trend

__all__ = [
    "EPSILON",
    "Correction",
    "Derivation",
    "Even",
    "InputError",
    "Rect",
    "Sinc",
    "SincIntegral",
    "StepcheckError",
    "Trend",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in ("errors", "special", "declarations", "step", "derivation"):
            if name in (names := vars(import_module(f"derivations.{module}"))):
                return names[name]
    raise AttributeError(f"module 'derivations' has no attribute {name!r}")

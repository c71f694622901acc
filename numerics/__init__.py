"""Numbers: evaluators generated from a derivation's formulas, and the fast exact array factor.

The names below are the public interface. They load on first use, so `array_factor` never imports SymPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numerics.evaluators import evaluator, lambdify
    from numerics.fast import array_factor
    from numerics.spectra import Spectrum, cosine_sum, ofdm, sampled, tones

__all__ = ["Spectrum", "array_factor", "cosine_sum", "evaluator", "lambdify", "ofdm", "sampled", "tones"]

_HOMES = {"evaluator": "evaluators", "lambdify": "evaluators", "array_factor": "fast"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'numerics' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"numerics.{_HOMES.get(name, 'spectra')}"), name)
    return globals()[name]

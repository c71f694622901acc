"""The built-in paper's numbers: evaluators generated from its formulas, and the fast exact array factor.

The names below are the public interface. They load on first use, so `array_factor` never imports SymPy.
"""

from pkgutil import extend_path
from typing import TYPE_CHECKING

from stepcheck.lazy import on_first_use

if TYPE_CHECKING:
    from numerics.evaluators import evaluator
    from numerics.fast import array_factor
    from numerics.spectra import Spectrum, cosine_sum, ofdm, sampled, tones
    from stepcheck import lambdify

__all__ = ["Spectrum", "array_factor", "cosine_sum", "evaluator", "lambdify", "ofdm", "sampled", "tones"]

# A user's folder of this name, with no __init__.py, would otherwise be hidden by this package.
__path__ = extend_path(__path__, __name__)
__getattr__ = on_first_use(
    __name__,
    {
        "numerics.evaluators": "evaluator",
        "stepcheck": "lambdify",
        "numerics.fast": "array_factor",
        "numerics.spectra": "Spectrum cosine_sum ofdm sampled tones",
    },
)

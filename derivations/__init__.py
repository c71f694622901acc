"""The built-in paper in SymPy: see `derivations.wideband`.

The names below forward to `stepcheck`, for the derivations that import them from here.
"""

from pkgutil import extend_path
from typing import TYPE_CHECKING

from stepcheck.lazy import on_first_use

if TYPE_CHECKING:
    from stepcheck import (
        EPSILON,
        Correction,
        Derivation,
        Even,
        InputError,
        Rect,
        Sinc,
        SincIntegral,
        StepcheckError,
        Trend,
    )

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

# A user's folder of this name, with no __init__.py, would otherwise be hidden by this package.
__path__ = extend_path(__path__, __name__)
__getattr__ = on_first_use(__name__, {"stepcheck": " ".join(__all__)})

"""The built-in paper in SymPy: see `derivations.wideband`.

The names below forward to `stepcheck`, for the derivations that import them from here.
"""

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

__getattr__ = on_first_use(__name__, {"stepcheck": " ".join(__all__)})

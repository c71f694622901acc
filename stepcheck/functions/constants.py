"""The named numbers, as balls at the working precision."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import acb, arb

from stepcheck.arithmetic.balls import UNDEFINED

CONSTANTS: dict[sp.Expr, Callable[[], Any]] = {
    sp.pi: arb.pi,
    sp.E: arb.const_e,
    sp.EulerGamma: arb.const_euler,
    sp.Catalan: arb.const_catalan,
    sp.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sp.I: lambda: acb(0, 1),
    sp.nan: lambda: UNDEFINED,
    sp.zoo: lambda: UNDEFINED,
}

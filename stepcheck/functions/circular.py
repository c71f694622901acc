"""The circular functions and their inverses."""

from typing import Any

import mpmath as mp
import sympy as sp
from flint import acb

from stepcheck.functions.code import of_reals
from stepcheck.functions.forms import in_exponentials, in_logarithms
from stepcheck.functions.places import BEYOND_I, BEYOND_ONE, Cut, Points
from stepcheck.functions.record import Function
from stepcheck.functions.registry import register

_SINE_ZEROS, _COSINE_ZEROS = Points(0, sp.pi), Points(sp.pi / 2, sp.pi)
_CIRCULAR: dict[str, Any] = {"opened_as": in_exponentials, "takes_angle": True}

register(
    Function(
        sp.sin,
        names="sin",
        inverse=sp.asin,
        mpmath=mp.sin,
        ball=acb.sin,
        numpy="np.sin({0})",
        matlab="sin({0})",
        in_turns=("sin_pi", sp.pi),
        zeros=_SINE_ZEROS,
        **_CIRCULAR,
    ),
    Function(
        sp.cos,
        names="cos",
        inverse=sp.acos,
        mpmath=mp.cos,
        ball=acb.cos,
        numpy="np.cos({0})",
        matlab="cos({0})",
        in_turns=("cos_pi", sp.pi),
        zeros=_COSINE_ZEROS,
        **_CIRCULAR,
    ),
    Function(
        sp.tan,
        names="tan tg",
        inverse=sp.atan,
        mpmath=mp.tan,
        ball=acb.tan,
        numpy="np.tan({0})",
        matlab="tan({0})",
        poles=(_COSINE_ZEROS,),
        zeros=_SINE_ZEROS,
        **_CIRCULAR,
    ),
    Function(
        sp.cot,
        names="cot",
        inverse=sp.acot,
        mpmath=mp.cot,
        ball=acb.cot,
        numpy="1 / np.tan({0})",
        matlab="cot({0})",
        poles=(_SINE_ZEROS,),
        zeros=_COSINE_ZEROS,
        **_CIRCULAR,
    ),
    Function(
        sp.sec,
        names="sec",
        inverse=sp.asec,
        mpmath=mp.sec,
        ball=acb.sec,
        numpy="1 / np.cos({0})",
        matlab="sec({0})",
        poles=(_COSINE_ZEROS,),
        **_CIRCULAR,
    ),
    Function(
        sp.csc,
        names="csc cosec",
        inverse=sp.acsc,
        mpmath=mp.csc,
        ball=acb.csc,
        numpy="1 / np.sin({0})",
        matlab="csc({0})",
        poles=(_SINE_ZEROS,),
        **_CIRCULAR,
    ),
    Function(
        sp.asin,
        names="asin arcsin arsin",
        mpmath=mp.asin,
        ball=acb.asin,
        pointwise=True,
        continued_as=in_logarithms,
        numpy="principal(np.arcsin, {0})",
        matlab=of_reals("asin({0})"),
        cuts=BEYOND_ONE,
    ),
    Function(
        sp.acos,
        names="acos arccos arcos",
        mpmath=mp.acos,
        ball=acb.acos,
        pointwise=True,
        continued_as=in_logarithms,
        numpy="principal(np.arccos, {0})",
        matlab=of_reals("acos({0})"),
        cuts=BEYOND_ONE,
    ),
    Function(
        sp.atan,
        names="atan arctan artan",
        mpmath=mp.atan,
        ball=acb.atan,
        pointwise=True,
        continued_as=in_logarithms,
        numpy="principal(np.arctan, {0})",
        matlab=of_reals("atan({0})"),
        cuts=BEYOND_I,
    ),
    Function(
        sp.acot,
        names="acot arccot arcot",
        mpmath=lambda z: mp.acot(z) if z else mp.pi / 2,
        ball=lambda z: (1 / z).atan() if not z.is_zero() else acb.pi() / 2,
        pointwise=True,
        numpy="principal(np.arctan, reciprocal({0}))",
        matlab=of_reals("atan(1 ./ ({0} + 0))"),
        cuts=(Cut(-1, 1, imaginary=True),),
    ),
    Function(
        sp.asec,
        names="asec arcsec arsec",
        mpmath=mp.asec,
        ball=lambda z: (1 / z).acos(),
        pointwise=True,
        numpy="principal(np.arccos, reciprocal({0}))",
        matlab=of_reals("asec({0})"),
        cuts=(Cut(-1, 1),),
    ),
    Function(
        sp.acsc,
        names="acsc arccsc arcsc",
        mpmath=mp.acsc,
        ball=lambda z: (1 / z).asin(),
        pointwise=True,
        numpy="principal(np.arcsin, reciprocal({0}))",
        matlab=of_reals("acsc({0})"),
        cuts=(Cut(-1, 1),),
    ),
)

"""The hyperbolic functions and their inverses."""

from typing import Any

import mpmath as mp
import sympy as sp
from flint import acb

from stepcheck.functions.code import of_reals
from stepcheck.functions.forms import in_exponentials, in_logarithms
from stepcheck.functions.places import BEYOND_I, BEYOND_ONE, FROM_ONE, NEGATIVE_AXIS, Cut, Points
from stepcheck.functions.record import Function
from stepcheck.functions.registry import register

_SINH_ZEROS, _COSH_ZEROS = Points(0, sp.I * sp.pi), Points(sp.I * sp.pi / 2, sp.I * sp.pi)
_HYPERBOLIC: dict[str, Any] = {"opened_as": in_exponentials, "peaked": True}

register(
    Function(
        sp.sinh,
        names="sinh",
        inverse=sp.asinh,
        mpmath=mp.sinh,
        ball=acb.sinh,
        numpy="np.sinh({0})",
        matlab="sinh({0})",
        grows=True,
        **_HYPERBOLIC,
    ),
    Function(
        sp.cosh,
        names="cosh",
        inverse=sp.acosh,
        mpmath=mp.cosh,
        ball=acb.cosh,
        numpy="np.cosh({0})",
        matlab="cosh({0})",
        grows=True,
        **_HYPERBOLIC,
    ),
    Function(
        sp.tanh,
        names="tanh",
        inverse=sp.atanh,
        mpmath=mp.tanh,
        ball=acb.tanh,
        numpy="np.tanh({0})",
        matlab="tanh({0})",
        poles=(_COSH_ZEROS,),
        **_HYPERBOLIC,
    ),
    Function(
        sp.coth,
        names="coth",
        inverse=sp.acoth,
        mpmath=mp.coth,
        ball=acb.coth,
        numpy="1 / np.tanh({0})",
        matlab="coth({0})",
        poles=(_SINH_ZEROS,),
        **_HYPERBOLIC,
    ),
    Function(
        sp.sech,
        names="sech",
        inverse=sp.asech,
        mpmath=mp.sech,
        ball=acb.sech,
        numpy="1 / np.cosh({0})",
        matlab="sech({0})",
        poles=(_COSH_ZEROS,),
        grows=True,
        **_HYPERBOLIC,
    ),
    Function(
        sp.csch,
        names="csch",
        inverse=sp.acsch,
        mpmath=mp.csch,
        ball=acb.csch,
        numpy="1 / np.sinh({0})",
        matlab="csch({0})",
        poles=(_SINH_ZEROS,),
        grows=True,
        **_HYPERBOLIC,
    ),
    Function(
        sp.asinh,
        names="asinh arcsinh arsinh",
        mpmath=mp.asinh,
        ball=acb.asinh,
        pointwise=True,
        continued_as=in_logarithms,
        numpy="principal(np.arcsinh, {0})",
        matlab=of_reals("asinh({0})"),
        cuts=BEYOND_I,
    ),
    Function(
        sp.acosh,
        names="acosh arccosh arcosh",
        mpmath=mp.acosh,
        ball=acb.acosh,
        pointwise=True,
        continued_as=in_logarithms,
        numpy="principal(np.arccosh, {0})",
        matlab=of_reals("acosh({0})"),
        cuts=(Cut(-sp.oo, 1),),
    ),
    Function(
        sp.atanh,
        names="atanh arctanh artanh",
        mpmath=mp.atanh,
        ball=acb.atanh,
        pointwise=True,
        continued_as=in_logarithms,
        numpy="principal(np.arctanh, {0})",
        matlab=of_reals("atanh({0})"),
        cuts=BEYOND_ONE,
    ),
    Function(
        sp.acoth,
        names="acoth arccoth arcoth",
        mpmath=mp.acoth,
        ball=lambda z: (1 / z).atanh() if not z.is_zero() else acb(0, 1) * acb.pi() / 2,
        pointwise=True,
        numpy="principal(np.arctanh, -reciprocal(-{0}))",
        matlab=of_reals("acoth({0})"),
        cuts=(Cut(-1, 1),),
    ),
    Function(
        sp.asech,
        names="asech arcsech arsech",
        mpmath=mp.asech,
        ball=lambda z: (1 / z).acosh(),
        pointwise=True,
        numpy="principal(np.arccosh, reciprocal({0}))",
        matlab=of_reals("asech({0})"),
        cuts=(NEGATIVE_AXIS, FROM_ONE),
    ),
    Function(
        sp.acsch,
        names="acsch arccsch arcsch",
        mpmath=mp.acsch,
        ball=lambda z: (1 / z).asinh(),
        pointwise=True,
        numpy="principal(np.arcsinh, reciprocal({0}))",
        matlab=of_reals("acsch({0})"),
        cuts=(Cut(-1, 1, imaginary=True),),
    ),
)

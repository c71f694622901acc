"""The exponential, the logarithm and Lambert's W."""

from typing import Any

import mpmath as mp
import sympy as sp
from flint import acb

from stepcheck.arithmetic.balls import as_integer
from stepcheck.functions.code import of_reals
from stepcheck.functions.forms import operator
from stepcheck.functions.places import COMPLEX, NEGATIVE_AXIS, WHOLE, Cut, first
from stepcheck.functions.record import Function
from stepcheck.functions.registry import register


def _typeset_exp(printer: Any, x: sp.Expr, exponent: str | None) -> str | None:
    """A fraction in an exponent is too small to read."""
    argument = printer._print(x)
    return printer._do_exponent(rf"\exp\left({argument}\right)", exponent) if r"\frac" in argument else None


register(
    Function(
        sp.exp,
        names="exp",
        typeset=_typeset_exp,
        mpmath=mp.exp,
        ball=acb.exp,
        numpy="np.exp({0})",
        matlab="exp({0})",
        in_turns=("cis", 2 * sp.pi * sp.I),
    ),
    Function(
        sp.log,
        names="ln Ln Log",
        typeset=operator(r"\ln"),
        mpmath=mp.log,
        ball=acb.log,
        numpy="principal(np.log, {0})",
        matlab=of_reals("log({0})"),
        opened_as=sp.expand_log,
        cuts=(NEGATIVE_AXIS,),
    ),
    Function(
        sp.LambertW,
        (COMPLEX, WHOLE),
        optional=1,
        mpmath=lambda z, branch=0: mp.lambertw(z, int(branch)),
        ball=lambda z, branch=0: z.lambertw(as_integer(acb(branch), "a branch")),
        pointwise=True,
        numpy="principal(scipy.special.lambertw, {0})",
        # That of the principal branch. The others are cut as far as 0.
        cuts=(Cut(-sp.oo, -1 / sp.E, of=first),),
    ),
)

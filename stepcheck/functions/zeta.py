"""Functions that are defined by a series: the zeta family, and the hypergeometric function."""

import mpmath as mp
import sympy as sp
from flint import acb

from stepcheck.functions.code import of_reals
from stepcheck.functions.places import COMPLEX, FROM_ONE, NEGATIVE_AXIS, ROW, Cut, Points, first
from stepcheck.functions.record import Function, Letter
from stepcheck.functions.registry import register

register(
    Function(
        sp.zeta,
        (COMPLEX, COMPLEX),
        optional=1,
        letters=(Letter("zeta", 1, usual=True),),
        mpmath=mp.zeta,
        ball=acb.zeta,
        pointwise=True,
        cost=300,
        numpy=of_reals("scipy.special.zeta({0})"),
        poles=(Points(1, of=first),),
        cheap_far_out=True,
    ),
    Function(sp.dirichlet_eta, mpmath=mp.altzeta, ball=acb.dirichlet_eta, pointwise=True),
    Function(
        sp.polylog,
        (COMPLEX, COMPLEX),
        mpmath=mp.polylog,
        ball=lambda s, z: z.polylog(s),
        pointwise=True,
        cost=300,
        cuts=(FROM_ONE,),
    ),
    Function(
        sp.lerchphi,
        (COMPLEX, COMPLEX, COMPLEX),
        mpmath=lambda z, s, a: (
            mp.nsum(lambda k: z**k / (k + a) ** s, [0, mp.inf], method="direct", steps=[100])
            if abs(z) < 0.55
            else mp.nan
        ),
        ball=acb.lerch_phi,
        pointwise=True,
        cuts=(Cut(1, sp.oo, of=first), NEGATIVE_AXIS),
    ),
    Function(
        sp.hyper,
        (ROW, ROW, COMPLEX),
        mpmath=mp.hyper,
        ball=lambda above, below, z: z.hypgeom(above, below),
        pointwise=True,
        cost=300,
        cuts=(FROM_ONE,),
    ),
)

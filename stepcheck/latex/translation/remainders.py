"""O(…), o(…), and the dots that end a truncated series. They are read only if the scope asks for them."""

from collections.abc import Callable, Sequence

import sympy as sp

from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.syntax.tree import Name
from stepcheck.latex.translation.context import Context

BigO = sp.Function("O")
LittleO = sp.Function("o")
#: Of the last term that is written.
Dots = sp.Function("terms_below")
REMAINDERS = (BigO, LittleO, Dots)

ORDER_SYMBOLS = {"O": BigO, "Ocal": BigO, "o": LittleO}


def order_symbol(name: Name, context: Context) -> Callable[..., sp.Expr] | None:
    """O(a, b) is O(|a| + |b|)."""
    if not context.scope.has_remainders or name.text not in ORDER_SYMBOLS:
        return None
    return lambda *sizes: ORDER_SYMBOLS[name.text](sizes[0] if len(sizes) == 1 else sp.Add(*map(abs, sizes)))


def truncated(terms: Sequence[sp.Expr], place: Place) -> sp.Expr:
    """Only a series in powers or logarithms: the terms of a Fourier series do not fall in any limit."""
    ratio = terms[-1] / terms[-2] if len(terms) > 1 else terms[-1]
    bases = (factor.as_base_exp() for factor in sp.Mul.make_args(ratio))
    if not any(_may_fall(base, power) for base, power in bases):
        raise Unreadable("dots at the end are read only after the first terms of a series in powers", place)
    return sp.Add(*terms, Dots(terms[-1]))


def _may_fall(base: sp.Expr, power: sp.Expr) -> bool:
    if base is sp.E:
        return bool(power.free_symbols) and not power.has(sp.I)
    is_power = not isinstance(base, sp.Function) or isinstance(base, sp.log)
    return (
        is_power
        and power.is_number
        and any(not x.name.partition("_")[2].isdigit() for x in base.free_symbols)
    )

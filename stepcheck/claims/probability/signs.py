"""Which parts of an event or a bound are positive: by their form, by the text, or by their letters."""

import re
from collections.abc import Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import Covariance, Event, Mean, Statistic, outermost

POSITIVE = re.compile(
    r"(?:sigma|rho|gamma|lambda|alpha|beta|epsilon|delta|tau|eta|[NPETMKLBRdp]|SI?NR)(?:bar)?(?:[_^].*)?"
)
#: Channels and ratios of powers, which are continuous. Such a ratio is positive even if it is random.
GAIN = re.compile(r"(?:gamma|SI?NR|h)(?:bold)?(?:_.*)?")
_WHOLES = (sp.Symbol, AppliedUndef, Statistic, n.Operation, sp.Sum, sp.Integral, sp.Product)


class Signs:
    """`shown` writes a formula in names that carry their signs, and `written` undoes that."""

    def __init__(self, sides: sp.Basic, conditions: Iterable[object], variables: Iterable[str] = ()) -> None:
        """The `variables` are not taken to be positive for their letters."""
        self._variables, self._names = set(variables), dict[sp.Expr, sp.Dummy]()
        stated = [c for c in conditions if isinstance(c, sp.Rel) and c.rel_op in ("<", "<=", ">", ">=")]
        self._positive = {c.gts for c in stated if c.lts.is_nonnegative}
        self._negative = {c.lts for c in stated if c.gts.is_nonpositive}
        roots = (power.base for power in sides.atoms(sp.Pow) if power.exp.is_Rational and power.exp.q == 2)
        # Nobody compares a modulus with what may be negative.
        sizes = (x for own in sides.atoms(Event) if sp.Abs in map(type, own.parts) for x in own.parts)
        rooted = (*roots, *sizes, *(own.args[0] for own in sides.atoms(sp.log)))
        self._rooted = {factor.as_base_exp()[0] for x in rooted for factor in _odd_factors(x)}

    def shown(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace({part: self._name(part) for part in outermost(expr, _WHOLES)})

    def written(self, expr: sp.Basic) -> sp.Basic:
        return expr.xreplace({name: part for part, name in self._names.items()})

    def assumed(self, expr: sp.Expr) -> list[str]:
        """In words, the signs that its names are taken to have."""
        names = (x for x in sp.ordered(expr.atoms(sp.Symbol, AppliedUndef)) if x in self._names)
        signed = (x for x in names if self._names[x].is_positive or self._names[x].is_negative)
        return [f"{plain(x)} {'>' if self._names[x].is_positive else '<'} 0" for x in signed]

    def _name(self, part: sp.Expr) -> sp.Dummy:
        if part not in self._names:
            self._names[part] = sp.Dummy(plain(part), **{self._sign(part): True})
        return self._names[part]

    def _sign(self, part: sp.Expr) -> str:
        name = getattr(part, "name", "")
        if not part.is_commutative or not all(x.is_real for x in part.free_symbols if part.is_Symbol):
            return "complex"
        if part in self._negative:
            return "negative"
        if isinstance(part, Mean | sp.Sum):
            body = self.shown(part.args[0])
            return "positive" if body.is_nonnegative else "real" if body.is_real else "complex"
        is_customary = POSITIVE.fullmatch(name) and name not in self._variables
        is_size = isinstance(part, n.Norm) or (isinstance(part, Covariance) and len(part.operands) == 1)
        if is_customary or is_size or part.is_positive or part in self._positive | self._rooted:
            return "positive"
        return "nonzero"  # It is 0 with no chance, or the step would not divide by it.


def _odd_factors(product: sp.Expr) -> list[sp.Expr]:
    """Those that decide its sign, unless a number in it is negative."""
    number, rest = product.as_coeff_Mul()
    return [x for x in sp.Mul.make_args(rest) if number > 0 and not x.as_base_exp()[1].is_even]

"""The named distributions: their densities, supports and moments."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp
from sympy import exp, gamma, oo, pi, sqrt
from sympy.functions.combinatorial.numbers import stirling

from stepcheck.claims.printing import plain

Formula = Callable[..., Any]


@dataclass(frozen=True)
class Family:
    """`density` takes x and `moment` a whole k before the parameters, of which those at `positive` are.

    `readings` say in words what the last parameter may be instead, and turn it into the usual one.
    """

    title: str
    spelling: str
    count: int
    density: Formula
    moment: Formula
    support: Formula = lambda *_: (0, oo)
    positive: tuple[int, ...] = (-1,)
    is_discrete: bool = False
    readings: dict[str, Formula] = field(default_factory=lambda: {"": lambda x: x}, hash=False)


def _shifted(central: Formula) -> Formula:
    """For a distribution that is symmetric about its first parameter."""
    return lambda k, m, s: sum(sp.binomial(k, j) * m ** (k - j) * central(j, s) for j in range(0, k + 1, 2))


def _counted(factorial_moment: Formula) -> Formula:
    return lambda k, *own: sum(stirling(k, j) * factorial_moment(j, *own) for j in range(k + 1))


def _rising(a: sp.Expr, k: int, step: int = 1) -> sp.Expr:
    return sp.Mul(*(a + step * j for j in range(k)))


_SPREAD = {"variance": lambda v: v, "standard deviation": lambda s: s**2, "precision": lambda t: 1 / t}
_RATE = {"rate": lambda b: b, "scale": lambda s: 1 / s}
# fmt: off
NORMAL = Family(
    "normal", "N|[Nn]ormal|Gauss(ian)?|MVN", 2,
    lambda x, m, v: exp(-((x - m) ** 2) / (2 * v)) / sqrt(2 * pi * v),
    _shifted(lambda j, v: sp.factorial2(j - 1) * v ** (j // 2)), lambda *_: (-oo, oo), readings=_SPREAD)
COMPLEX_NORMAL = Family(
    "complex normal", "CN|N_[Cc](bb)?", 2, lambda x, m, v: exp(-abs(x - m) ** 2 / v) / (pi * v),
    lambda k, m, v: m**k)
FAMILIES = (
    NORMAL,
    COMPLEX_NORMAL,
    Family("uniform", "U|[Uu]nif(orm)?", 2, lambda x, a, b: 1 / (b - a),
           lambda k, a, b: sum(a**j * b ** (k - j) for j in range(k + 1)) / (k + 1), lambda a, b: (a, b), ()),
    Family("exponential", "Exp(o|on|onential)?", 1, lambda x, b: b * exp(-b * x),
           lambda k, b: sp.factorial(k) / b**k, readings=_RATE),
    Family("gamma", "Ga(m|mma)?", 2, lambda x, a, b: b**a / gamma(a) * x ** (a - 1) * exp(-b * x),
           lambda k, a, b: _rising(a, k) / b**k, positive=(0, 1), readings=_RATE),
    Family("beta", "Beta?", 2,
           lambda x, a, b: gamma(a + b) / (gamma(a) * gamma(b)) * x ** (a - 1) * (1 - x) ** (b - 1),
           lambda k, a, b: _rising(a, k) / _rising(a + b, k), lambda *_: (0, 1), (0, 1)),
    Family("chi-squared", "chi2", 1,
           lambda x, n: x ** (n / 2 - 1) * exp(-x / 2) / (2 ** (n / 2) * gamma(n / 2)),
           lambda k, n: _rising(n, k, 2)),
    Family("Rayleigh", "Ray(leigh)?", 1, lambda x, s: x / s**2 * exp(-(x**2) / (2 * s**2)),
           lambda k, s: (sqrt(2) * s) ** k * gamma(1 + sp.Rational(k, 2)),
           readings={"scale": lambda s: s, "squared scale": sqrt, "mean square": lambda w: sqrt(w / 2)}),
    Family("Laplace", "Lap(lace)?", 2, lambda x, m, b: exp(-abs(x - m) / b) / (2 * b),
           _shifted(lambda j, b: sp.factorial(j) * b**j), lambda *_: (-oo, oo),
           readings={"scale": lambda b: b, "rate": lambda b: 1 / b}),
    Family("log-normal", "LN|[Ll]og[Nn](orm(al)?)?", 2,
           lambda x, m, v: exp(-((sp.log(x) - m) ** 2) / (2 * v)) / (x * sqrt(2 * pi * v)),
           lambda k, m, v: exp(k * m + k**2 * v / 2), readings=_SPREAD),
    Family("Bernoulli", "Ber(n|noulli)?", 1, lambda x, p: p**x * (1 - p) ** (1 - x), lambda k, p: p,
           lambda p: (0, 1), is_discrete=True),
    Family("binomial", "Bin(om|omial)?", 2, lambda x, n, p: sp.binomial(n, x) * p**x * (1 - p) ** (n - x),
           _counted(lambda j, n, p: _rising(n, j, -1) * p**j), lambda n, p: (0, n), (0, 1), True),
    Family("Poisson", "Po(i|is|iss|isson|ss)?", 1, lambda x, r: r**x * exp(-r) / sp.factorial(x),
           _counted(lambda j, r: r**j), is_discrete=True),
    Family("geometric", "Geo(m|metric)?", 1, lambda x, p, first: p * (1 - p) ** (x - first),
           lambda k, p, first: _counted(lambda j: sp.factorial(j) * (1 - p) ** max(j - first, 0) / p**j)(k),
           lambda p, first: (first, oo), (0,), True,
           {"trials at the chance": lambda p: (p, 1), "failures at the chance": lambda p: (p, 0)}),
)
# fmt: on


class Law(NamedTuple):
    """`words` tell how it was read."""

    family: Family
    parameters: tuple[sp.Expr, ...]
    words: str

    @property
    def conditions(self) -> list[sp.Basic]:
        own = self.parameters
        found = [x > 0 for i in self.family.positive for x in own[i].free_symbols if _is_scale(own[i], x)]
        if self.family.is_discrete and self.family.title != "Poisson":
            found.append(own[self.family.title == "binomial"] < 1)
        found += [own[0] < own[1]] if self.family.title == "uniform" else []
        return [condition for condition in found if condition.is_Relational]


def _is_scale(parameter: sp.Expr, x: sp.Symbol) -> bool:
    return bool(x.is_real and not parameter.has(sp.Add, sp.Function))


def family_of(spelling: str) -> Family | None:
    return next((family for family in FAMILIES if re.fullmatch(family.spelling, spelling)), None)


def laws_of(family: Family, parameters: Sequence[sp.Expr], words: str = "") -> tuple[Law, ...]:
    """Each that may be meant, the likeliest first. The last parameter or `words` may settle it."""
    *first, last = parameters
    kinds, letters = list(family.readings), {x.name.partition("_")[0] for x in last.free_symbols}
    if family.readings is _SPREAD:
        is_plain = last == 1 or any(power.exp in (2, -1, -2) for power in last.atoms(sp.Pow))
        kinds = kinds[:1] if is_plain else kinds[1::-1] if letters == {"sigma"} else kinds
    elif family.readings is _RATE and letters & {"theta", "mu"}:
        kinds.reverse()
    kinds = [kind for kind in kinds if kind in words] or kinds
    found = []
    for kind in kinds:
        usual = family.readings[kind](last)
        told = ", ".join([*map(plain, first), f"{kind} {plain(last)}".strip()])
        own = (*first, *map(sp.S, usual if isinstance(usual, tuple) else (usual,)))
        found.append(Law(family, own, f"{family.title} ({told})"))
    return tuple(found)

"""A true claim with its false twin, and the notation in which the families write them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

import sympy as sp
from sympy import Rational as R

x, y, u, v, h = sp.symbols("x y u v h", real=True)
a, b, c = sp.symbols("a b c", positive=True)
m, n = sp.symbols("m n", integer=True, positive=True)
z = sp.Symbol("z", complex=True)
f, g = sp.symbols("f g", cls=sp.Function, real=True)
# These are only ever bound, so claims can be combined without capture.
k = sp.Symbol("k", integer=True)
t, r = sp.symbols("t r", real=True)
s = sp.Symbol("s")


@dataclass(frozen=True)
class Claim:
    lhs: Any
    sign: str  # =, <=, < or ~
    rhs: Any
    assume: tuple = ()  # the regime, for ~
    bound: Any = None

    def __post_init__(self) -> None:
        for side in ("lhs", "rhs"):
            object.__setattr__(self, side, sp.S(getattr(self, side)))

    @property
    def whole(self) -> sp.Tuple:
        return sp.Tuple(self.lhs, self.rhs, self.bound or 0, *self.assume)

    @property
    def variables(self) -> list[sp.Symbol]:
        return sorted(self.whole.free_symbols, key=str)

    def on_sides(self, change: Callable[[sp.Expr], sp.Expr]) -> "Claim":
        return replace(self, lhs=change(self.lhs), rhs=change(self.rhs))

    def __str__(self) -> str:
        within = "" if self.bound is None else f" within {self.bound}"
        where = f", for {', '.join(map(str, self.assume))}" if self.assume else ""
        lhs, rhs = (sp.sstr(side, order="none") for side in (self.lhs, self.rhs))
        return f"{lhs} {self.sign} {rhs}{within}{where}"


@dataclass(frozen=True)
class Pair:
    true: Claim
    false: Claim
    why: str  # the twin is false
    at: dict = field(default_factory=dict)  # where the twin fails
    form: str | None = None  # "python" or "latex", if only one of them says what is meant
    combines: bool = True  # False where another term would hide the twin's error, or be rewritten
    # For the audit alone.
    breaks: tuple = ()  # where to split an integral
    digits: int = 40
    size: Any = 1  # of the terms that cancel where a side is 0


def equal(lhs: Any, rhs: Any, wrong: Any, why: str, at: dict, *assume: Any, **more: Any) -> Pair:
    """The twin has another right side."""
    return Pair(Claim(lhs, "=", rhs, assume), Claim(lhs, "=", wrong, assume), why, at, **more)


def only_if(claim: Claim, needed: list, why: str, at: dict, weaker: tuple = (), **more: Any) -> Pair:
    """The twin lacks the conditions that the claim needs, or has weaker ones."""
    true, false = (replace(claim, assume=(*claim.assume, *extra)) for extra in (needed, weaker))
    return Pair(true, false, why, at, **more)


def slipped(rng: Random, lhs: Any, rhs: Any, at: dict, *assume: Any, **more: Any) -> Pair:
    """The twin has one more term, which is not 0 at the point. It may vanish at all the simplest points."""
    error = rng.choice([1, -1, R(1, 2), R(-1, 10), R(1, 1000), R(1, 10**8)])
    if at:
        variable = rng.choice(list(at))
        shapes = [1, variable, 1 / (1 + variable**2), variable * (variable - 1) * (variable - 2)]
        error *= rng.choice([shape for shape in shapes if sp.S(shape).subs(at) != 0])
    return equal(lhs, rhs, rhs + error, f"it is off by {error}", at, *assume, **more)


def whole(rng: Random, most: int = 5) -> sp.Integer:
    """Of either sign, and not 0."""
    return sp.Integer(rng.choice([-1, 1]) * rng.randint(1, most))


def ratio(rng: Random, most: int = 5) -> sp.Rational:
    """Positive."""
    return R(rng.randint(1, most), rng.choice([1, 1, 2, 3]))


def sevenths(rng: Random) -> sp.Rational:
    """Between 0 and 1, and no pole or root of what `whole` and `ratio` build."""
    return R(rng.randint(1, 5), 7)


def far(rng: Random) -> sp.Integer:
    return sp.Integer(round(20 * 15 ** rng.random()))


def polynomial(rng: Random, variable: Any, degree: int) -> sp.Expr:
    lower = sum(rng.randint(-4, 4) * variable**power for power in range(degree))
    return whole(rng, 3) * variable**degree + lower

"""What each kind of unknown must know: how it is drawn, evaluated, shrunk and printed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import sympy as sp
from flint import acb

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.binders import Binder
from stepcheck.errors import InputError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

#: The exact values of a claim's variables.
Numbers = Mapping[sp.Symbol, sp.Expr]


@dataclass(frozen=True, kw_only=True)
class Unknown(ABC):
    """A sample is one choice of it. Samples are hashable, so that no point is tried twice."""

    keyword: str | None = None
    about: str = ""

    @property
    @abstractmethod
    def key(self) -> Any:
        """The SymPy symbol or function that stands for it."""

    @property
    def name(self) -> str:
        return str(self.key)

    @abstractmethod
    def assumptions(self) -> Iterator[str]:
        """All that a verdict takes it to be, in words."""

    @abstractmethod
    def strategy(self) -> "SearchStrategy[Any]":
        """What Hypothesis draws for it. It is built from `coins`, so that a seed repeats it."""

    @abstractmethod
    def from_lead(self, value: Any) -> Any:
        """The sample that an author means by this value."""

    @abstractmethod
    def allows(self, sample: Any, numbers: Numbers) -> bool:
        """Does the sample meet the declaration?"""

    @abstractmethod
    def simpler(self, sample: Any) -> Iterator[Any]:
        """Samples that a counterexample would be easier to read with, the simplest first."""

    @abstractmethod
    def printed(self, sample: Any, numbers: Numbers) -> tuple[str, str]:
        """Its name and its value in a witness."""

    @abstractmethod
    def enclosed(self, data: Any) -> Any:
        """What ball arithmetic is given for it, at the current precision."""

    @abstractmethod
    def argument(self, value: Any, name: str, numbers: Numbers, *, exact: bool = False) -> Any:
        """Checks what the caller of an evaluator passed for it. With `exact`, no digit is dropped."""


class Passing(NamedTuple):
    """How exported code takes an unknown: `name, *results = helper(argument, *arguments)`.

    `forms` says for each language what the caller may write.
    """

    name: str
    helper: str
    forms: Mapping[str, str]
    arguments: Sequence[sp.Basic] = ()
    results: Sequence[sp.Symbol] = ()


@dataclass(frozen=True)
class UnknownFunction(Unknown):
    """An unknown that formulas call. Either `formula` writes it out, or `lowered` reads it from `data`."""

    function: Any
    support: tuple[sp.Expr, ...] = ()
    real: bool = True
    even: bool = False
    integrable: bool = False

    #: It has derivatives of every order, everywhere.
    is_smooth: ClassVar[bool] = False
    #: It may have point masses, so it has no values and can only be integrated.
    is_measure: ClassVar[bool] = False
    #: A point costs so much that only a few can be afforded.
    is_costly: ClassVar[bool] = True
    #: What an evaluator takes if it is passed nothing.
    default: ClassVar[str] = "uniform"

    @property
    def key(self) -> Any:
        return self.function

    def in_claim(self, sides: sp.Tuple, position: int, expand: Callable[[sp.Basic], sp.Basic]) -> Self:
        """As it stands in a claim with these sides, at this position among its unknowns."""
        return replace(self, support=tuple(map(expand, self.support)))

    @abstractmethod
    def plain(self, count: int = 0) -> Any:
        """A sample that is easy to read. `count` picks among them, if there are several."""

    @abstractmethod
    def general(self, count: int = 0) -> Any:
        """A sample that is cheap to evaluate, and has no symmetry but the declared one."""

    def extremes(self, scales: Sequence[int]) -> Sequence[Any]:
        """Samples far from those that are drawn. `scales` are the large numbers in the claim."""
        return ()

    def spikes(self, place: sp.Expr, scales: Sequence[int]) -> Sequence[Any]:
        """Samples that are all but 0 away from `place`."""
        return ()

    def simpler(self, sample: Any) -> Iterator[Any]:
        if sample != self.plain():
            yield self.plain()

    def printed(self, sample: Any, numbers: Numbers) -> tuple[str, str]:
        return self.name, str(sample)

    def formula(self, sample: Any) -> sp.Lambda | None:
        return None

    def lowered(self, call: sp.Expr, position: int) -> sp.Expr:
        """A call of it in the form that is evaluated."""
        return call

    def is_measure_of(self, binder: Binder) -> bool:
        """Is this integral one against it, over all of its support?"""
        return self.is_measure and binder.is_integral and self.support == (binder.low, binder.high)

    def data(self, sample: Any, numbers: Numbers, meter: Meter) -> Any:
        """What NumPy code is given for it."""
        return sample

    def enclosed(self, data: Any) -> Any:
        return data

    @property
    def sized_by(self) -> set[sp.Symbol]:
        """The variables that its data cannot be made without."""
        return set()

    @property
    def counter(self) -> sp.Symbol | None:
        """A variable that is no argument of an evaluator, since it is the length of this one."""
        return None

    def argument(self, value: Any, name: str, numbers: Numbers, *, exact: bool = False) -> Any:
        raise InputError(f"{name} cannot be an argument of an evaluator")

    def passing(self) -> Passing:
        raise InputError(f"a formula with {self.name} cannot be exported")


class Sampled(sp.Function):
    """Sampled(u, x): a number that is read, at x, from the data of the u-th unknown."""

    #: NumPy code, of the data and x.
    numpy: ClassVar[str]

    @staticmethod
    def ball(enclosed: Any, x: acb, meter: Meter) -> acb:
        raise NotImplementedError

    def exported(self, name: str, unknown: UnknownFunction) -> sp.Expr:
        """A call in exported code, where `name` holds the unknown."""
        raise NotImplementedError

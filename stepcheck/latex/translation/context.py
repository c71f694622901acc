"""The state of one translation: the bound variables, and the doubts met on the way."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import sympy as sp

from stepcheck.functions.written import Convention
from stepcheck.latex import limits
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.scope import Scope
from stepcheck.latex.syntax.tree import Doubt, Node
from stepcheck.latex.syntax.usage import Usage
from stepcheck.latex.translation.cures import cure
from stepcheck.latex.translation.numbers import check_size

Rule = Callable[[Node, "Context"], sp.Expr]


@dataclass
class SignalState:
    """What the relation being read has shown of its signals. `length` is the period of its sequences.

    `inside` is "transform" or "convolution" in the operand of one. `inverted` has the kind, the two variables
    and the place of an inverse transform that the relation must be turned round to undo.
    """

    inside: str = ""
    variable: str = ""  # The new variable of its first transform.
    length: sp.Expr | None = None
    is_one_sided: bool = False
    has_periodic_spectra: bool = False
    has_twins: bool = False
    inverted: tuple[str, sp.Expr, sp.Symbol, Node] | None = None

    @contextmanager
    def within(self, operation: str) -> Iterator[None]:
        outer, self.inside = self.inside, self.inside or operation
        try:
            yield
        finally:
            self.inside = outer


class Context:
    def __init__(
        self, rules: Mapping[str, Rule], scope: Scope, usage: Usage, choices: Mapping[Doubt, int]
    ) -> None:
        self.scope = scope
        self.usage = usage | scope.usage
        self.own_usage = usage
        self.bound: dict[str, sp.Expr] = {}
        self.ends: dict[sp.Expr, tuple[sp.Expr, sp.Expr]] = {}  # Of the indices of sums.
        self.doubts: dict[Doubt, None] = {}
        self.rounded: dict[sp.Rational, sp.Rational] = {}
        self.divisors: list[tuple[sp.Expr, Place]] = []
        self.symbols: set[sp.Symbol] = set()
        #: The ranges that standard functions give their arguments, and the conventions on offer, by group.
        self.customary: list[sp.Basic] = []
        self.conventions: dict[str, list[Convention]] = {}
        #: Where its transforms converge, and what else they take for granted.
        self.regions: list[sp.Basic] = []
        self.signals = SignalState()
        self._rules = rules
        self._choices = choices
        self._steps = 0
        self._depth = 0

    def apart(self, scope: Scope, usage: Usage) -> "Context":
        """For a formula of another display."""
        return Context(self._rules, scope, usage, {})

    def value(self, node: Node) -> sp.Expr:
        if node.kind not in self._rules:
            raise Unreadable(f"{node.text or 'this'} is not understood here", node.place)
        with self.step(node):
            value = check_size(self._rules[node.kind](node, self), node.place)
        if node.kind == "name":
            self.symbols |= {symbol for symbol in value.free_symbols if symbol.name not in self.bound}
        return value

    @contextmanager
    def step(self, node: Node) -> Iterator[None]:
        self._steps += 1
        self._depth += 1
        try:
            if self._depth > 4 * limits.NESTING:  # Each level of brackets is up to four steps deep.
                raise Unreadable(f"this is nested past the limit of {limits.NESTING} levels", node.place)
            if self._steps > limits.TRANSLATION_STEPS:
                raise Unreadable(
                    f"reading this is past the limit of {limits.TRANSLATION_STEPS:,} steps", node.place
                )
            yield
        except Unreadable:
            raise
        except (TypeError, ValueError, ArithmeticError, NotImplementedError, RecursionError) as error:
            raise Unreadable(f"this has no meaning as written: {error}".strip(), node.place) from None
        finally:
            self._depth -= 1

    @contextmanager
    def binding(self, name: str, value: sp.Expr) -> Iterator[None]:
        outer = self.bound
        self.bound = {**outer, name: value}
        try:
            yield
        finally:
            self.bound = outer

    def choose(self, kind: str, subject: str | None, message: str, place: Place, *readings: str) -> int:
        """Records a doubt, and returns the reading to take, 0 being usual. With no subject, it is local."""
        subject, (usual, *others) = subject or f"{place.line}:{place.column}", readings
        doubt = Doubt(kind, subject, message, place, len(readings), usual, tuple(others))
        self.doubts.setdefault(doubt)
        return self._choices.get(doubt, 0)

    def warn(self, kind: str, subject: str | None, message: str, place: Place) -> None:
        """Records a doubt that has no other reading to offer."""
        self.choose(kind, subject, message, place, "")

    def assume(self, words: str, place: Place) -> None:
        """Records what is taken for granted, to be shown with the verdict."""
        self.doubts.setdefault(Doubt("special", words, words, place, 0, words))

    def decide(self, kind: str, subject: str | None, usual: bool, yes: str, no: str, place: Place) -> bool:
        """A doubt between two readings, described by `yes` and `no`."""
        taken, other = (yes, no) if usual else (no, yes)
        message = f"usually {taken}, but possibly {other}"
        selected = f"{other} (to say so, use {cure(kind, subject, not usual)})"
        return usual != bool(self.choose(kind, subject, message, place, taken, selected))

    def is_known(self, name: str) -> bool:
        return name in self.bound or name in self.scope.values

    def is_variable(self, name: str) -> bool:
        return self.is_known(name) or name in self.usage.variables

    def function(self, key: str) -> Callable[..., sp.Expr]:
        return self.scope.functions.get(key) or sp.Function(key)

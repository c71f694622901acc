"""Builds the reader's scope for a relation, with the document's definitions written in."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import cast

import sympy as sp

from stepcheck.claims.binders import substitute_as_before
from stepcheck.claims.printing import plain
from stepcheck.documents.domains import Where
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.implied import (
    bars_its_variable,
    conjugated_in_definitions,
    implied_usage,
    likely_complex,
    starred_optima,
)
from stepcheck.documents.matrices import matrices_in, only_names_columns
from stepcheck.documents.members import varying_stems
from stepcheck.documents.mentions import differentiated_by, is_quantifier, letters_in, names_in
from stepcheck.documents.probability import is_of_chance
from stepcheck.functions.written.signals import STEPS
from stepcheck.latex import (
    Doubt,
    Formula,
    MuchLess,
    Node,
    Scope,
    Translation,
    Unreadable,
    Usage,
    translate,
    usage_of,
)
from stepcheck.latex.scope import Convention, Defined
from stepcheck.latex.syntax.tree import alone

#: Radians for each unit of a frequency.
SPEEDS = {"omega": 1, "Omega": 1, "f": 2 * sp.pi}


@dataclass(frozen=True)
class Version:
    """Which definitions to write in: of `symbols`, those too that are `distant`, and example `values`.

    `bodies` and `choices` depart from a definition's first, usual form. `as_real` disregards the signs
    that a name is complex, unless it is declared or conjugated. With `only`, other names stay as written.
    """

    symbols: bool = True
    distant: bool = False
    values: bool = False
    bodies: Mapping[str, tuple[Definition, Formula]] = field(default_factory=dict)
    choices: Mapping[Doubt, int] = field(default_factory=dict)
    as_real: bool = False
    only: frozenset[str] | None = None


class Substitution:
    """`used`, `doubts`, `needs` and `unknown` record what went into the scopes made so far."""

    def __init__(self, entry: Entry, version: Version, sinc: Convention | None) -> None:
        self.used: dict[str, Definition] = {}
        self.doubts: dict[Doubt, None] = {}
        self.unknown: dict[str, Definition] = {}
        self.needs: list[sp.Basic] = []
        self.is_rounded = False
        self._entry, self._version, self._sinc = entry, version, sinc
        self._bodies: dict[tuple[str, frozenset[str], frozenset[str]], sp.Expr | None] = {}
        self._open: set[str] = set()
        self._calls = count()
        self._real, self._complex = _declared(entry)
        self._complex |= set() if version.as_real else likely_complex(entry).keys() - self._real
        self._complex |= conjugated_in_definitions(entry) - self._real
        self._implied = implied_usage(entry)
        self._varying = varying_stems(entry)

    def scope(
        self, *trees: Node | None, hidden: frozenset[str] = frozenset(), nonreal: Iterable[str] = ()
    ) -> Scope:
        """`hidden` names keep no meaning from outside, as a function's parameters do."""
        hints, own = self._entry.hints, usage_of(*trees)
        if not hidden and not self._open:
            self._complex |= own.complex - self._real
        usage = self._entry.usage | Usage(complex={*self._complex, *nonreal}, conventions=set(hints.standard))
        usage.sequences |= self._varying
        usage.integrated |= self._entry.relation.usage.integrated  # That of its whole chain.
        lines = [self._entry.definitions[key].entry for key in self._open]
        usage.conventions |= {name for line in lines if line for name in starred_optima(line)}
        usage.conventions |= {"mean" for line in lines if line and bars_its_variable(line)}
        usage.conventions |= (signals := self._entry.setting.habits.signals).titles
        usage |= self._implied if not self._open else Usage(free=set(hidden))
        scope = Scope(
            sinc=hints.sinc or self._sinc, si=hints.si or "unnormalized", usage=usage, has_open_ranges=True
        )
        scope.is_of_chance = is_of_chance(self._entry)
        scope.signals = signals
        scope.matrices = matrices_in(self._entry, self._version.choices)
        # A parameter called i or e is no constant.
        real = (
            (self._real | hidden & {"e", "i", "j"})
            - {y for y, _ in own.dependent | usage.dependent}
            - own.functions
            - set(nonreal)
        )
        scope.values = {name: sp.Symbol(name, real=True) for name in real}
        scope.functions = dict.fromkeys(hints.functions)
        hidden |= differentiated_by(*trees) - self._abbreviations()
        hidden |= {key for key in own.indices - own.free if _is_listed(self._entry.definitions.get(key))}
        ends = [end.tree for pair in hints.ranges.values() for end in pair]
        for key in sorted(names_in(*trees, *ends) - hidden - self._open):
            self._write_in(key, scope, hidden, frozenset(nonreal))
        scope.ranges = {
            name: (value_of(first, scope), value_of(last, scope))
            for name, (first, last) in hints.ranges.items()
        }
        scope.log_base = hints.log_base and value_of(hints.log_base, scope)
        return scope

    def _abbreviations(self) -> set[str]:
        """A derivative by one of these is refused, for it is not taken with the rest held fixed."""
        return {key for key, d in self._entry.definitions.items() if d.origin == "hint"}

    def _write_in(self, key: str, scope: Scope, hidden: frozenset[str], nonreal: frozenset[str]) -> None:
        definition = self._entry.definitions.get(key)
        if definition is None or _describes_a_step_or_impulse(definition, self._entry):
            return
        is_near = definition.is_current_at(self._entry) or self._version.distant
        if not is_near and (definition.origin == "text" or not definition.head.parameters):
            return
        if definition.axis and not definition.is_current_at(self._entry):  # Each example has its own X.
            return
        if definition.head.parameters and _is_reused(definition, self._entry):
            return
        if definition.head.parameters:
            scope.functions[key] = Defined(self._function(definition, hidden), definition.head.parameters)
            return
        is_wanted = self._version.values if definition.is_value else self._version.symbols
        is_wanted &= self._version.only is None or key in self._version.only
        is_wanted &= not only_names_columns(definition, scope.matrices)
        is_wanted |= definition.origin == "hint"
        if is_wanted and (body := self._body(definition, hidden, nonreal)) is not None:
            scope.values[key] = body
        elif not is_wanted and self._stands_for_complex(definition, hidden):
            scope.values.pop(key, None)
            scope.usage.complex.add(key)

    def _stands_for_complex(self, definition: Definition, hidden: frozenset[str]) -> bool:
        """After z = a + ib, a z that is left as it is written is not real."""
        if definition.head.key in self._real or definition.is_value:
            return False
        trial = Substitution(self._entry, Version(choices=self._version.choices), self._sinc)
        trial._open = set(self._open)
        body = trial._body(definition, hidden, frozenset())
        if body is None or not _is_complex(body) or body.is_extended_real:
            return False
        self.doubts |= {doubt: None for doubt in trial.doubts if doubt.kind == "constant"}
        return True

    def _function(self, definition: Definition, hidden: frozenset[str]) -> Callable[..., sp.Expr]:
        key, parameters = definition.head

        def call(*arguments: sp.Expr) -> sp.Expr:
            given = dict(zip(parameters, arguments, strict=False))
            if len(arguments) == len(parameters) == 1 and (point := _on_the_axis(*parameters, *arguments)):
                words = f"{key}({arguments[0]}) is read as {key}({plain(point)})"
                self.doubts[Doubt("special", words, words, definition.place, 1, words)] = None
                given = {parameters[0]: point}
            if definition.axis:
                given = {name: _frequency(point, definition.axis) for name, point in given.items()}
            nonreal = frozenset(name for name, argument in given.items() if _is_complex(argument))
            is_other = any(name in SPEEDS and str(argument) in ("s", "z") for name, argument in given.items())
            fits = len(arguments) == len(parameters) and not is_other and not (definition.axis and nonreal)
            body = self._body(definition, hidden | set(parameters), nonreal) if fits else None
            if body is None:
                self.unknown[key] = definition
                return sp.Function(key if fits else f"{key}/{len(arguments)}")(*arguments)
            body = body.replace(
                lambda node: isinstance(node, sp.Derivative), lambda node: node.doit(deep=False)
            )
            values = {s: given[s.name] for s in body.free_symbols if s.name in given}
            body = substitute_as_before(body, values, next(self._calls))
            for name, operand in given.items():
                body = body.replace(sp.Function(name), operand) if isinstance(operand, sp.Lambda) else body
            return body

        return call

    def _body(
        self, definition: Definition, hidden: frozenset[str], nonreal: frozenset[str]
    ) -> sp.Expr | None:
        key = definition.head.key
        if (key, hidden, nonreal) not in self._bodies:
            self._open.add(key)
            try:
                self._bodies[key, hidden, nonreal] = self._first_readable(definition, hidden, nonreal)
            finally:
                self._open.remove(key)
        return self._bodies[key, hidden, nonreal]

    def _first_readable(
        self, definition: Definition, hidden: frozenset[str], nonreal: frozenset[str]
    ) -> sp.Expr | None:
        key, bodies = definition.head.key, definition.bodies
        if key in self._version.bodies:
            definition, bodies = self._version.bodies[key][0], self._version.bodies[key][1:]
        for tree in filter(None, (body.tree for body in bodies)):
            with suppress(Unreadable):
                found = translate(
                    tree, self.scope(tree, hidden=hidden, nonreal=nonreal), self._version.choices
                )
                value = self._within_domain(definition, found, hidden, nonreal)
                self.used[key] = definition
                self.doubts |= dict.fromkeys((*found.doubts, *_layout_doubts(definition)))
                self.is_rounded |= bool(found.rounded) and definition.origin != "hint"
                return value
        self.unknown[key] = definition
        return None

    def _within_domain(
        self, definition: Definition, body: Translation, hidden: frozenset[str], nonreal: frozenset[str]
    ) -> sp.Expr:
        """Raises Unreadable if a condition is, for then nobody knows where the definition holds."""
        (key, parameters), domain = definition.head, list(body.needs)
        for condition in (c for c in definition.conditions if not is_quantifier(c)):
            if condition.problem:
                raise condition.problem
            clauses = value_of(condition, self.scope(condition.tree, hidden=hidden, nonreal=nonreal))
            domain += clauses if definition.restricts_parameters(condition) else ()
        if not parameters or key.endswith("{}"):
            self.needs += domain
            return body.value
        if not domain:
            return body.value
        if sp.Tuple(*domain).has(MuchLess):
            raise Unreadable("it is defined only in a regime", definition.place)
        arguments = (
            sp.Symbol(name, **{"complex" if name in nonreal else "real": True}) for name in parameters
        )
        return Where(body.value, sp.And(*domain), sp.Function(key)(*arguments))


def value_of(formula: Formula, scope: Scope) -> sp.Expr:
    return translate(cast(Node, formula.tree), scope).value


def _on_the_axis(parameter: str, argument: sp.Expr) -> sp.Expr | None:
    """After H(s), H(ω) is H(jω); and after H(z), H(Ω) is its value on the unit circle."""
    if parameter not in ("s", "z") or str(argument) not in SPEEDS:
        return None
    phase = sp.I * argument * SPEEDS[argument.name]
    return sp.exp(phase) if parameter == "z" else phase


def _frequency(point: sp.Expr, axis: str) -> sp.Expr:
    """The ω of e^{jω} or of jω. It is complex for a point that is not plainly on that axis."""
    phase = sp.expand_log(sp.log(point), force=True) if axis == "circle" else point
    return sp.expand_mul(phase / sp.I)


def _describes_a_step_or_impulse(definition: Definition, entry: Entry) -> bool:
    """As δ(t) = 0 for t ≠ 0 does, or u(t) by its two cases. The standard function says more."""
    letter, titles = definition.head.key.removesuffix("[]"), entry.setting.habits.signals.titles
    if not (definition.head.parameters and definition.bodies and titles):
        return False
    source = definition.bodies[0].source
    if letter == "delta":
        return source == "0"
    is_switch = source.startswith("\\begin{cases}") and set(re.findall(r"[<>≤≥] (\S)", source)) == {"0"}
    is_switch &= letters_in(definition.bodies[0].tree) == set(definition.head.parameters)
    return STEPS.get(letter) in titles and (is_switch or "\\delta" in source)


def _is_listed(definition: Definition | None) -> bool:
    """i = 1, …, N gives the range of an index, and says nothing of a sum over i."""
    return definition is not None and any(r",\dots" in body.source for body in definition.bodies[:1])


def _is_reused(function: Definition, entry: Entry) -> bool:
    """In a later section, a function's name that stands with no argument is a new name."""
    usage, key = entry.relation.usage, function.head.key
    is_distant = function.entry is not None and function.entry.section != entry.section
    return is_distant and key in usage.variables - usage.applied


def _layout_doubts(definition: Definition) -> tuple[Doubt, ...]:
    return definition.entry.relation.doubts if definition.entry else ()


def _is_complex(argument: sp.Expr) -> bool:
    return bool(argument.has(sp.I)) or any(not symbol.is_real for symbol in argument.free_symbols)


@lru_cache(maxsize=1024)
def _clauses_of(condition: Formula) -> sp.Expr:
    """A hint is asked again for each reading of each line after it."""
    return value_of(condition, Scope())


def _declared(entry: Entry) -> tuple[set[str], set[str]]:
    """The names that conditions make real, and those that they make complex."""
    real, nonreal = set(), set()
    in_text = (*entry.cues.assumptions, *entry.cues.standing)
    for formula in (*entry.hints.assumptions, *in_text, *entry.relation.conditions):
        with suppress(Unreadable):
            for clause in _clauses_of(formula) if formula.tree else ():
                names = {argument.name for argument in clause.args if argument.is_Symbol}
                nonreal |= {symbol.name for symbol in clause.free_symbols if not symbol.is_real}
                if isinstance(clause, sp.Contains) and clause.args[1] is sp.S.Complexes:
                    nonreal |= names
                elif isinstance(clause, sp.Contains | sp.Lt | sp.Le | sp.Gt | sp.Ge):
                    real |= names
    if entry.is_approximate:  # What is small is a variable, be it called e or γ.
        for tree in filter(None, (limit.tree for limit in entry.limits)):
            alone_in = {alone(side).text for chain in tree.children for side in chain.children}
            real |= (
                usage_of(tree).variables - {"d", "delta"} | alone_in & {"e", "i", "j", "d", "delta"}
            ) - nonreal
    return real, nonreal - real

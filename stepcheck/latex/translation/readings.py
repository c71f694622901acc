"""Translates trees and relations, in their usual reading and in every other that the doubts allow."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import sympy as sp

from stepcheck.claims.matrices.fitting import fits, with_passed_as_numbers
from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.latex.model import Formula, Relation
from stepcheck.latex.places import Unreadable
from stepcheck.latex.scope import Scope
from stepcheck.latex.syntax.tree import Doubt, Node
from stepcheck.latex.syntax.usage import Usage, usage_of
from stepcheck.latex.translation import atoms, binders, calls, sums
from stepcheck.latex.translation.cancelling import nonzero_divisors
from stepcheck.latex.translation.conditions import cases_value, clauses, ordered_names
from stepcheck.latex.translation.context import Context, Rule
from stepcheck.latex.translation.convolutions import applied_value
from stepcheck.latex.translation.matrices import with_matrices
from stepcheck.latex.translation.numbers import unit_value
from stepcheck.latex.translation.opaque import system_value
from stepcheck.latex.translation.pairs import side_value, sides_value, unstated
from stepcheck.latex.translation.probability import with_probability
from stepcheck.latex.translation.rings import without_rings
from stepcheck.latex.translation.standard import or_standard
from stepcheck.latex.translation.symbols import name_value
from stepcheck.latex.translation.terms import term_value
from stepcheck.latex.translation.transforms import operator_value, or_signals, or_twiddle

Choices = Mapping[Doubt, int]
_MOST_MISFITS = 24


def _dots(node: Node, context: Context) -> sp.Expr:
    raise Unreadable("dots are read only as a term of a sum or an item of a list", node.place)


_RULES: dict[str, Rule] = {
    "sum": sums.sum_value,
    "signed": sums.signed_value,
    "term": or_signals(term_value),
    "operator": operator_value,
    "system": system_value,
    "convolution": applied_value,
    "side": side_value,
    "name": or_standard(name_value),
    "call": calls.call_value,
    "transform": calls.transform_value,
    "number": atoms.number_value,
    "bracket": or_standard(atoms.bracket_value),
    "fraction": atoms.fraction_value,
    "root": atoms.root_value,
    "power": or_twiddle(atoms.power_value),
    "star": atoms.star_value,
    "overline": atoms.overline_value,
    **dict.fromkeys(("factorial", "double_factorial", "binomial"), atoms.counting_value),
    "prime": binders.prime_value,
    "between": or_standard(binders.between_value),
    "cases": cases_value,
    "dots": _dots,
    "integral": lambda node, context: binders.integral_value(node, node.children[-2], context),
    "group": lambda node, context: context.value(node.children[0]),
    "degrees": lambda node, context: context.value(node.children[0]) * sp.pi / 180,
    "unit": lambda node, context: unit_value(node),
    "infinity": lambda node, context: sp.oo,
}
_RULES = with_probability(with_matrices(_RULES))


@dataclass(frozen=True)
class Translation:
    """`value` is an expression, or for a condition a tuple of clauses that all hold.

    `needs` are the conditions under which `value` has the meaning of what is written: x ≠ 0 for x/x.
    """

    value: sp.Expr
    doubts: tuple[Doubt, ...]
    rounded: Mapping[sp.Rational, sp.Rational]
    needs: tuple[sp.Basic, ...] = ()


@dataclass(frozen=True)
class Reading:
    """One way to read a relation.

    `rounded` maps each number written with a decimal point to one unit of its last digit.
    `choices` says which doubts took which other option; it is empty for the usual reading.
    `needs` are as for a `Translation`. `symbols` are the variables as written, before any cancelled.
    `customary` are the ranges that standard functions give their arguments, such as 0 < k < 1 for a modulus.
    """

    left: sp.Expr
    right: sp.Expr
    conditions: tuple[sp.Basic, ...]
    regime: tuple[sp.Basic, ...]
    doubts: tuple[Doubt, ...]
    rounded: Mapping[sp.Rational, sp.Rational]
    choices: Choices = field(default_factory=dict)
    needs: tuple[sp.Basic, ...] = ()
    symbols: frozenset[sp.Symbol] = frozenset()
    customary: tuple[sp.Basic, ...] = ()


def translate(tree: Node, scope: Scope | None = None, choices: Choices | None = None) -> Translation:
    """Raises Unreadable."""
    usage = usage_of(tree) | Usage(counters=ordered_names(tree))
    context = Context(_RULES, scope or Scope(), usage, choices or {})
    value = tuple(clauses(tree, context)) if tree.kind == "condition" else context.value(tree)
    if context.signals.inverted:
        raise Unreadable("an inverse Laplace or z transform is read only in a relation", tree.place)
    needs = () if isinstance(value, tuple) else nonzero_divisors(value, context)
    needs += unstated(context.regions, ())
    return Translation(value, tuple(context.doubts), context.rounded, needs)


def translate_relation(
    relation: Relation, scope: Scope | None = None, choices: Choices | None = None
) -> Reading:
    """Raises Unreadable for a side. A condition that cannot be read becomes a doubt."""
    return _read(relation, _context(relation, scope, choices or {}), choices or {})


def readings(relation: Relation, scope: Scope | None = None) -> Iterator[Reading]:
    """Every distinct reading, the usual one first, then those that depart from it least.

    There may be very many, so take as many as can be afforded. Raises Unreadable if the usual one is.
    """
    found = _all_readings(relation, scope)
    first = next(found)
    if not has_matrices(first.left, first.right):
        return (yield from chain([first], found))
    # A reading whose shapes cannot agree is none, unless there is no other.
    fitting = (own for own in chain([first], islice(found, _MOST_MISFITS)) if fits(own.left, own.right))
    yield replace(next(fitting, first), choices={})
    yield from fitting


def _all_readings(relation: Relation, scope: Scope | None) -> Iterator[Reading]:
    queue: deque[dict[Doubt, int]] = deque([{}])
    tried: set[frozenset[tuple[Doubt, int]]] = set()
    seen = set()
    while queue:
        choices = queue.popleft()
        context = _context(relation, scope, choices)
        try:
            reading = _read(relation, context, choices)
        except Unreadable:
            if not choices:
                raise
            continue
        if (meaning := (reading.left, reading.right, reading.conditions)) in seen:
            continue
        seen.add(meaning)
        yield reading
        for doubt in (doubt for doubt in context.doubts if doubt not in choices):
            for option in range(1, doubt.options):
                if (other := frozenset({**choices, doubt: option}.items())) not in tried:
                    tried.add(other)
                    queue.append({**choices, doubt: option})


def _context(relation: Relation, scope: Scope | None, choices: Choices) -> Context:
    beside = usage_of(*(formula.tree for formula in relation.conditions))
    usage = relation.usage | Usage(variables=beside.variables, complex=beside.complex)
    return Context(_RULES, scope or Scope(), usage, choices)


def _read(relation: Relation, context: Context, choices: Choices) -> Reading:
    sides = sides_value(
        [without_rings(_tree(side), context) for side in (relation.left, relation.right)], context
    )
    left, right = with_passed_as_numbers(sides)
    rounded, needs = dict(context.rounded), nonzero_divisors(sp.Tuple(left, right), context)
    symbols, customary = frozenset(context.symbols), tuple(dict.fromkeys(context.customary))
    conditions, regime = _clauses(relation.conditions, context), _clauses(relation.regime, context)
    needs += unstated(context.regions, conditions)
    doubts = (*relation.doubts, *context.doubts)
    return Reading(left, right, conditions, regime, doubts, rounded, choices, needs, symbols, customary)


def _tree(formula: Formula) -> Node:
    if formula.tree is None:
        assert formula.problem is not None
        raise formula.problem
    return formula.tree


def _clauses(formulas: tuple[Formula, ...], context: Context) -> tuple[sp.Basic, ...]:
    found: list[sp.Basic] = []
    for formula in formulas:
        try:
            found += clauses(_tree(formula), context)
        except Unreadable as problem:
            message = f"the condition `{formula.source}` is left out: {problem.reason}"
            context.warn("condition", formula.source, message, problem.place)
    return tuple(found)

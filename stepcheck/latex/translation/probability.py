"""Finds the statistics of a term with their operands, and reads the moments among them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.laws import family_of
from stepcheck.claims.probability.measures import BLANK
from stepcheck.claims.probability.nodes import NONE, Covariance, Density, Event, Mean, Total
from stepcheck.claims.probability.products import adjoint
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.arguments import BARRED
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.tree import POSTFIXES, Name, Node, alone, core
from stepcheck.latex.translation.arrays import has_dots, with_runs
from stepcheck.latex.translation.context import Context, Rule
from stepcheck.latex.translation.densities import (
    as_density,
    density,
    divergence,
    is_measure,
    measure,
    named_density,
)
from stepcheck.latex.translation.events import bar_of, slots
from stepcheck.latex.translation.standard import meant
from stepcheck.latex.translation.symbols import indices_of
from stepcheck.latex.translation.totals import total_value

_ANGLES = "\\langle\\rangle"


def with_probability(rules: Mapping[str, Rule]) -> dict[str, Rule]:
    def term(node: Node, context: Context) -> sp.Expr:
        return rules["term"](replace(node, children=_with_statistics(node.children, context)), context)

    def call(node: Node, context: Context) -> sp.Expr:
        return _statistic(node, context) if node.text else rules["call"](node, context)

    def angles(node: Node, context: Context) -> sp.Expr:
        bracket = node if node.kind == "bracket" else node.children[0]
        if bracket.text != _ANGLES or len(bracket.children) > 1 or not context.scope.is_of_chance:
            return rules[node.kind](node, context)
        weights = (
            as_density(lower.children[0], context) for lower in node.children[1:2] if node is not bracket
        )
        if isinstance(q := next(weights, None), Density) and q.is_of_variables and not q.has(BLANK):
            return Total(q * context.value(bracket.children[0]), *q.args[1])
        label = "".join(
            part.text for lower in node.children[1:] for part in lower.walk() if part.kind == "name"
        )
        return Mean.of(context.value(bracket.children[0]), under=sp.Tuple(Str(label)) if label else NONE)

    def integral(node: Node, context: Context) -> sp.Expr:
        found = total_value(node, node.children[-2], context)
        return rules["integral"](node, context) if found is None else found

    return {**rules, "term": term, "call": call, "bracket": angles, "between": angles, "integral": integral}


def _kind(name: Name, bracket: Node | None, context: Context) -> str | None:
    scope, usage = context.scope, context.own_usage
    is_plain = len(name.letter) == 1 and name.style != "bb"
    key = name.text + "[]" * (bracket is not None and bracket.text == "[]")
    is_own = is_plain and key in scope.functions and not (bracket and set(bracket.marks) - set(",;"))
    if bracket is not None and "→" in bracket.marks:
        return "barred"
    is_called = bracket is not None and bracket.text == "()" and name.style != "bold" and not name.primes
    if (
        is_called
        and name.letter in tuple("pqf")
        and name.letter + "|" in usage.conventions
        and not name.accents
    ):
        return "density"  # Beside p(x|y), p(y) is a marginal, whatever p was defined to be.
    if bracket is not None and name.text not in context.bound and is_measure(name, bracket, context):
        return "measure"
    if name.text in context.bound or is_own:
        return None
    if bracket is None and name.text == "E" and "E[]" in usage.applied and scope.is_of_chance:
        return "E"
    is_standard = bracket is not None and name.letter != "P" and bool(meant(name, None, bracket, context))
    if is_standard and not scope.is_of_chance and statistic_of(name, bracket) is None:
        return None
    if (kind := statistic_of(name, bracket, scope.is_of_chance)) or bracket is None:
        return kind
    family = family_of(name.letter) if name.style or len(name.letter) > 1 or name.text == "N" else None
    if family and len(bracket.children) == family.count + 1 and bracket.marks[0] in ";|":
        return None if key in scope.functions and "|" not in bracket.marks else "law"
    may_be_barred = scope.is_of_chance or not (name.letter in BARRED or "\\" + name.letter in BARRED)
    return "barred" if "|" in bracket.marks and may_be_barred and not is_standard else None


def _with_statistics(items: Sequence[Node], context: Context) -> tuple[Node, ...]:
    """Joins each to its operand, as a call whose text is its kind."""
    found: list[Node] = []
    for item in reversed(items):
        name = core(item)
        is_enclosed = (
            bool(found) and core(found[0]).kind == "bracket" and core(found[0]).text in ("()", "[]", "{}")
        )
        bracket = core(found[0]) if is_enclosed else None
        kind = _kind(name, bracket, context) if isinstance(name, Name) and found else None
        if (
            kind is None
            or (item is not name and item.kind != "power")
            or (bracket is None and kind not in ("E", "Var"))
        ):
            found.insert(0, item)
            continue
        end = _reach(found, kind, context) if bracket else _bare_reach(found)
        whole = found[0]
        if end:
            whole = Node("bracket", item.place, (Node("term", item.place, tuple(found[:end])),), "[]")
        call = _around(item, Node("call", item.place, (name, core(whole)), kind, item.is_spaced))
        found[: end or 1] = [_around(whole, call)]
    return tuple(found)


def _around(outer: Node, inner: Node) -> Node:
    if outer.kind not in POSTFIXES:
        return inner
    return replace(outer, children=(_around(outer.children[0], inner), *outer.children[1:]))


def _bare_reach(items: Sequence[Node]) -> int:
    if items[0].kind in ("big", "leading_integral"):
        return len(items)
    ends = (
        i
        for i, x in enumerate(items)
        if i and (x.kind in ("times", "slash") or core(x).text in ("E", "Var", "Cov", "Pr"))
    )
    return next(ends, len(items))


def _reach(items: Sequence[Node], kind: str, context: Context) -> int:
    """E(X − μ)² and E(X − μ)(Y − ν) reach past their first bracket. With 0, it does not."""
    first, bracket = items[0], core(items[0])
    if kind != "E" or len(bracket.children) > 1 or alone(bracket.children[0]).kind != "sum":
        return 0
    is_pair = bracket.text == "()" and len(items) > 1 and core(items[1]).text == "()"
    if first is bracket and not is_pair:
        return 0
    inside, outside = "the expectation reaches past its bracket", "it ends with its bracket"
    return (1 + is_pair) * context.decide("extent", None, bracket.text == "()", inside, outside, first.place)


def _statistic(call: Node, context: Context) -> sp.Expr:
    (name, bracket), kind = call.children, call.text
    assert isinstance(name, Name)
    nodes, marks = bracket.children, bracket.marks
    if kind == "law":
        return named_density(name, list(map(context.value, nodes)), context)
    if kind == "measure":
        return measure(name, bracket, context)
    if kind == "KL" and (found := divergence(name, bracket, context)) is not None:
        return found
    if kind in ("barred", "KL"):
        indices = indices_of(name, context) or []
        key = f"{name.stem if indices else name.text}(·{'·'.join(marks)}·)"
        context.warn("operator", key, f"{name.text} is read as an unknown function", name.place)
        values = with_runs(bracket, context) if has_dots(bracket) else map(context.value, nodes)
        return sp.Function(key)(*indices, *map(n.Argument, values))
    if kind in ("Pr", "density"):
        return density(name, bracket, context, is_probability=kind == "Pr")
    bar = bar_of(bracket)
    given = slots(nodes[bar:], marks[bar:], context)
    if kind == "Ind":
        of = slots(nodes[:bar], marks[: bar - 1], context)
        return of[0] if len(of) == 1 and isinstance(of[0], Event) else Event.of("", *of)
    operands = list(map(context.value, nodes[:bar]))
    if set(marks[: bar - 1]) - {","} or len(operands) > (2 if kind in ("Cov", "Corr") else 1):
        raise Unreadable(f"this is not understood as an operand of {kind}", bracket.place)
    # A vector is given as itself, so that it is known among the factors.
    is_plain = not set(marks[bar:]) - set(",;")
    given = sp.Tuple(*map(context.value, nodes[bar:])) if is_plain else given
    indices = [context.bound[letter] for letter in sorted(name.subscript_letters & context.bound.keys())]
    options = {"given": given, "under": sp.Tuple(Str(name.subscript), *indices) if name.subscript else NONE}
    if kind == "E":
        return Mean.of(*operands, **options)
    if any(map(n.is_matrix, operands)) and (kind == "Corr" or not all(map(n.is_matrix, operands))):
        raise Unreadable(f"{kind} is not read of these vectors", bracket.place)
    if n.is_matrix(operands[0]):
        x, y = (x - Mean.of(x, **options) for x in (operands[0], operands[-1]))
        return Mean.of(x * adjoint(y), **options)
    spreads = (sp.sqrt(Covariance.of(x, **options)) for x in (operands[0], operands[-1]) if kind == "Corr")
    return Covariance.of(*operands, **options) / sp.Mul(*spreads)

"""What stands in the bracket of a probability or a density: variables and events."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.claims.matrices.nodes import is_matrix
from stepcheck.claims.probability.nodes import Event
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.tree import Name, Node, alone, core
from stepcheck.latex.syntax.usage import without_last_accent
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.linear import declared


def bar_of(bracket: Node) -> int:
    """How many of its parts stand before what is given."""
    return next((i + 1 for i, mark in enumerate(bracket.marks) if mark in "|;"), len(bracket.children))


def slots(nodes: Sequence[Node], marks: str, context: Context) -> sp.Tuple:
    nodes, marks = _with_ranges(list(nodes), marks)
    cuts = [0, *(i + 1 for i, mark in enumerate(marks) if mark in ",;|"), len(nodes)]
    spans = zip(cuts, cuts[1:], strict=False) if nodes else ()
    return sp.Tuple(*(_event(nodes[a:b], marks[a : b - 1], context) for a, b in spans))


def _with_ranges(nodes: list[Node], marks: str) -> tuple[list[Node], str]:
    """x_1, x_2, …, x_n is the one slot x_{1:n}."""
    names = [alone(node) for node in nodes]
    for i in (i for i, node in enumerate(names[:-1]) if i and node.kind == "dots"):
        start = i - 1 - (i > 1 and re.sub("_2$", "_1", names[i - 1].text) == names[i - 2].text != "")
        first, last = names[start], names[i + 1]
        if isinstance(first, Name) and isinstance(last, Name) and set(marks[start : i + 1]) == {","}:
            ends = sorted((x.subscript.strip("()") for x in (first, last)), key=lambda x: not x.isdigit())
            if first.stem == last.stem and all(ends):
                whole = replace(last, text=f"{last.stem}{':'.join(ends)}", children=())
                return _with_ranges([*nodes[:start], whole, *nodes[i + 2 :]], marks[:start] + marks[i + 1 :])
    return nodes, marks


def _event(nodes: Sequence[Node], marks: str, context: Context) -> sp.Expr:
    for sign in "∪∩∖":
        if (i := marks.rfind(sign)) >= 0:
            a, b = _event(nodes[: i + 1], marks[:i], context), _event(nodes[i + 1 :], marks[i + 1 :], context)
            return Event.of("∩", a, Event.of("¬", b)) if sign == "∖" else Event.of(sign, a, b)
    if marks:
        values = [_operand(node, context) for node in nodes]
        turned = {">": "<", "≥": "≤"}
        pairs = zip(marks, values, values[1:], strict=False)
        parts = [Event.of(turned[s], b, a) if s in turned else Event.of(s, a, b) for s, a, b in pairs]
        return parts[0] if len(parts) == 1 else Event.of("∩", *parts)
    node = alone(nodes[0])
    if node.kind == "bracket" and node.text in ("()", "[]", "{}"):
        inside = slots(node.children, node.marks, context)
        return inside[0] if len(inside) == 1 else Event.of("∩", *inside)
    if node.kind == "overline" or (node.kind == "power" and alone(node.children[1]).text in ("c", "C")):
        return Event.of("¬", _event(node.children[:1], "", context))
    if isinstance(node, Name) and node.accents[-1:] in (("bar",), ("overline",)) and node.letter in "ABCDEFH":
        return Event.of("¬", _event([without_last_accent(node)], "", context))
    return _operand(node, context, is_label=True)


def _operand(node: Node, context: Context, is_label: bool = False) -> sp.Expr:
    """What cannot be computed with, such as dots or a vector, is known by how it is written."""
    node = alone(node)
    names = [part for part in node.walk() if isinstance(part, Name)]
    is_named = is_label and core(node).kind == "name" and not any(x.text in context.bound for x in names)
    is_list = node.kind == "bracket" and len(node.children) > 1
    is_opaque = is_list or node.kind in ("dots", "set") or (node.kind == "name" and ":" in node.text)
    if not (is_opaque or is_named or any(declared(name, context) for name in names)):
        return context.value(node)
    with suppress(Unreadable):
        if not (is_label or is_opaque or is_matrix(value := context.value(node))):
            return value
    parts = [node] if isinstance(node, Name) else [part for part in node.walk() if part.text]
    text = " ".join(part.text + part.marks for part in parts) + "*" * (node.kind == "star")
    letters = {letter for name in names for letter in (name.text, *name.subscript_letters)}
    indices = [context.bound[x] for x in sorted(letters & context.bound.keys())]
    if not indices or text in context.bound:
        return sp.Symbol(text, **{"complex" if is_named and text in context.usage.complex else "real": True})
    if isinstance(node, Name) and len(node.children) == 1:
        return sp.Function(node.stem)(context.value(node.children[0]))
    return sp.Function(text)(*indices)

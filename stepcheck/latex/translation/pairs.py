"""What a whole relation says of its signals: that X is the transform of x, and that time starts at 0."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.operators import Operator, call_in, operators_in, signal_of
from stepcheck.latex.syntax.signals import PLACEHOLDER
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.syntax.usage import usage_of
from stepcheck.latex.translation import signals
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.convolutions import parted, with_applied_convolutions
from stepcheck.latex.translation.kernels import variables_of
from stepcheck.latex.translation.symbols import labelled, symbol
from stepcheck.latex.translation.transforms import (
    Inverted,
    kind_of,
    meant_operator,
    new_variable,
    transformed,
    turned_round,
)

_KINDS = {"z": "Z", "s": "L", **dict.fromkeys(("omega", "Omega", "f", "nu"), "F")}


def sides_value(trees: Sequence[Node], context: Context) -> sp.Tuple:
    found = (meant_operator(*place, context) for tree in trees for place in operators_in(tree))
    operators = [operator for operator in found if operator]
    context.signals.is_one_sided = any(map(_starts_at_zero, trees))
    context.scope = replace(
        context.scope, functions=dict(context.scope.functions), values=dict(context.scope.values)
    )
    # The g of (f * g)(t) and of 𝓕{g} is no factor in g(t − τ).
    terms = (node.children for tree in trees for node in tree.walk() if node.kind == "term")
    applied = (n for items in terms for n in with_applied_convolutions(items) if n.kind == "convolution")
    for operand in (*(node.children[0] for node in applied), *(found.operand for found in operators)):
        bare = set(signals.bare_signals(operand, context))
        for name in bare & context.own_usage.applied - {"delta"}:
            context.scope.functions.setdefault(name, None)
        vectors = context.scope.matrices  # A signal may have been called a vector.
        names = {name: own for name, own in vectors.names.items() if name not in bare}
        context.scope.matrices = replace(vectors, names=names)
    if operators:
        _take_up(operators[0], trees, context)
    elif "convolution" in context.usage.conventions:
        _apply_bare_signals(trees, context)
    if not operators and not call_in(trees[0]):
        _tie_spectra(trees, context)
    sides = sp.Tuple(*map(context.value, trees))
    if sides.has(Inverted):
        sides = sp.Tuple(*(turned_round(side, context) for side in sides))
    if context.signals.length is not None:
        sides = _with_period(sides, context.signals.length, trees, context)
    context.customary = [condition for condition in context.customary if condition is not sp.true]
    return sides


def _with_period(sides: sp.Tuple, length: sp.Expr, trees: Sequence[Node], context: Context) -> sp.Tuple:
    if length.is_Symbol and not any(mentions(tree, length.name) for tree in trees):
        context.warn("period", None, "the length is not given, and is taken to be N", trees[0].place)
    signals.note("period", f"sequences have the period {length}", trees[0], context)
    indices = sp.Tuple(*sides.atoms(sp.Mod, sp.KroneckerDelta, AppliedUndef)).free_symbols
    for index in sp.ordered(s for s in sides.free_symbols if s.is_real and s != length):
        context.regions += [sp.Contains(index, sp.S.Integers)] * (index in indices)
        context.customary += [index >= 0, index < length] * (index.name in ("k", "n", "mu"))
    return signals.periodic(sides, length)


def unstated(regions: Sequence[sp.Basic], stated: Sequence[sp.Basic]) -> tuple[sp.Basic, ...]:
    """A region of convergence that the author gives is tested, and one that is left out is understood."""
    given = [c.free_symbols for c in stated if c.is_Relational and not isinstance(c, sp.Ne)]
    is_given = (isinstance(r, sp.Gt | sp.Lt) and any(r.free_symbols <= own for own in given) for r in regions)
    return tuple(
        dict.fromkeys(r for r, skip in zip(regions, is_given, strict=True) if not skip and r is not sp.true)
    )


def _starts_at_zero(tree: Node) -> bool:
    """Initial values, an integral from 0 and a gated f(t − a) belong to the one-sided theory."""
    for node in tree.walk():
        inside = alone(node.children[0]) if node.kind == "bracket" else node
        texts = [part.text for part in inside.walk() if part.text]
        if node.kind == "bracket" and texts in (["0"], ["0", "-"], ["0", "+"], ["-", "1"]):
            return True
        lower, upper = node.child("lower"), node.child("upper")
        if node.kind in ("integral", "big") and lower and upper:
            start = [part.text for part in lower.walk() if part.text][-1:]
            if start == ["0"] and alone(upper.children[0]).text in ("t", "n", "x"):
                return True
    return False


def _take_up(first: Operator, trees: Sequence[Node], context: Context) -> None:
    """Where x and X stand in one relation with a transform, it is about any x, and X is its transform."""
    kind, usage = kind_of(first, context), usage_of(*trees)
    context.signals.variable = new_variable(first, context)
    context.signals.has_periodic_spectra = kind == "DTFT"
    if kind == "DFT":
        length = first.name.children[0] if first.name.children else None
        context.signals.length = context.value(length) if length else symbol("N", context)
    written = (v for v in variables_of(kind, context) if v in usage.variables and mentions(first.operand, v))
    variable = (
        next(written, variables_of(kind, context)[0]) if first.is_inverse else new_variable(first, context)
    )
    names = {node.text.rstrip("'"): node for tree in trees for node in tree.walk() if isinstance(node, Name)}
    scope = context.scope
    bare = {name.rstrip("'") for name in signals.bare_signals(first.operand, context)} - {variable}
    calls = [call for call in map(call_in, (*trees, first.operand)) if call]
    is_lone = any(alone(tree).children[1:] == (first.bracket,) for tree in trees)
    if is_lone and sum(isinstance(alone(bracket.children[0]), Name) for _, bracket in calls) == 2:
        return  # X(s) = 𝓛{x(t)} only gives the name.
    for text, name in names.items():
        lower = signal_of(name)
        key = next((k for k in (f"{lower}[]", lower) if k in usage.applied | bare), None)
        if key is None or name is first.name or lower in ("delta", "pi"):
            continue
        spectrum = _spectrum(kind, key, variable, name, context)
        scope.functions |= {key: None, text: spectrum, f"{text}[]": spectrum}
        context.signals.has_twins = True
        if text in usage.variables:
            scope.values[text] = spectrum(symbol(variable, context))
        if kind in "LZ" and any(n.text == "u" or n.text.endswith("epsilon") for n in first.operand.walk()):
            context.signals.is_one_sided |= key not in ("u", "u[]")


def _tie_spectra(trees: Sequence[Node], context: Context) -> None:
    """An H(z) that is not defined is the transform of the h that is summed beside it."""
    kinds = {node.kind for tree in trees for node in tree.walk()} & {"big", "integral", "leading_integral"}
    usage, said, defined = usage_of(*trees), context.scope.signals.words, context.scope.functions
    applied = usage.applied - usage.indices  # The m of a sum up to M is no signal.
    terms = (node.children for tree in trees for node in tree.walk() if node.kind == "term")
    for name, bracket in (map(core, pair) for items in terms if kinds for pair in pairwise(items)):
        is_call = bracket.text == "()" and isinstance(name, Name) and name.style in ("", "cal")
        lower = signal_of(replace(cast(Name, name), style="")) if is_call else None
        key = next((k for k in (f"{lower}[]", lower) if k in applied), None)
        letter = next((n.letter for n in bracket.walk() if isinstance(n, Name) and n.letter in _KINDS), "")
        is_free = (
            key and name.text not in usage.variables and not (defined.get(name.text) or defined.get(key))
        )
        if key and is_free and _KINDS.get(letter) in said:
            is_sequence = _KINDS[letter] == "F" and (key.endswith("[]") or kinds == {"big"})
            kind = "DTFT" if is_sequence else _KINDS[letter]
            defined[name.text] = _spectrum(kind, key, letter, name, context)


def _spectrum(kind: str, key: str, variable: str, name: Node, context: Context) -> Callable[..., sp.Expr]:
    def spectrum(*points: sp.Expr) -> sp.Expr:
        if len(points) != 1:
            raise Unreadable("a transform in several variables is not read", name.place)
        x = sp.Dummy("t", real=True) if kind in "FL" else sp.Dummy("n", integer=True)
        subject = f"{'twin' if context.signals.has_twins else 'spectrum'} {name.text}"
        signals.note(subject, f"{name.text} is the transform of {key.removesuffix('[]')}", name, context)
        return transformed(kind, sp.Function(key)(x), x, points[0], variable, name, context)

    return spectrum


def _apply_bare_signals(trees: Sequence[Node], context: Context) -> None:
    """x * h = h * x is about x(t) and h(t)."""
    terms = [term.children[-1] if term.kind == "signed" else term for tree in trees for term in tree.children]
    stars = [operands for term in terms if term.kind == "term" and (operands := parted(term)[0])]
    usage = usage_of(*trees)
    if not stars or usage.applied or usage.variables & {"t", "n"}:
        return
    if not all(any(signals.bare_signals(operand, context)) for operands in stars for operand in operands):
        return
    x = sp.Symbol("t", real=True)
    parts = (*trees, *(operand for operands in stars for operand in operands))
    names = {name for part in parts for name in signals.bare_signals(part, context)}
    context.bound |= {name: signals.called(name, x, context) for name in names} | {PLACEHOLDER: x}
    context.signals.inside = "convolution"


def side_value(node: Node, context: Context) -> sp.Expr:
    """The 0⁻ of an initial value, where an arbitrary signal is smooth; [a − b]⁺; or the name P⁻."""
    base, sign = node.children
    is_part = base.kind == "bracket" and (base.text == "[]" or alone(base.children[0]).kind == "sum")
    if is_part and sign.text == "+" and len(base.children) == 1:
        return sp.Max(context.value(base.children[0]), 0)
    if isinstance(base, Name) and (base.subscript_letters or base.letter != "t"):
        context.warn("side", base.text, f"{base.text} with a sign above is read as a name", node.place)
        return labelled(base, "^" + sign.text, context)
    is_initial = context.signals.has_twins or "L" in context.scope.signals.words
    if alone(node.children[0]).text != "0" or not is_initial:
        raise Unreadable("a one-sided value is not read; write a limit", node.place)
    if not context.signals.has_twins:
        context.warn("side", None, "0⁻ is read as 0, which is right only where nothing jumps", node.place)
    return sp.S.Zero

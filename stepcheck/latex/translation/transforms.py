"""The Fourier, Laplace, z and discrete transforms as operators. Each is read as its integral or sum."""

import re
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.operators import Operator, operator_at
from stepcheck.latex.syntax.signals import PLACEHOLDER, TIMES, VARIABLES
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.translation import signals
from stepcheck.latex.translation.context import Context, Rule
from stepcheck.latex.translation.convolutions import (
    convolution_value,
    parted,
    under,
    with_applied_convolutions,
)
from stepcheck.latex.translation.kernels import LENGTH, kernel_for, variables_of
from stepcheck.latex.translation.opaque import is_system
from stepcheck.latex.translation.signals import TRANSFORM, at, chosen, has_variable, signal, summed
from stepcheck.latex.translation.symbols import symbol
from stepcheck.latex.translation.windows import GATES, IMPULSES, far_out, growths, widths
from stepcheck.proofs.rule import slope_of


class Inverted(sp.Function):
    """Inverted(F, t): the signal in t whose Laplace or z transform is F. The relation is turned round."""


def or_signals(rule: Rule) -> Rule:
    """The rule for a term, which may hold operators and convolutions."""

    def value(term: Node, context: Context) -> sp.Expr:
        items = with_applied_convolutions(
            _with_operators(_with_arguments_inside(term.children, context), context)
        )
        term = Node("term", term.place, tuple(items))
        found = convolution_value(term, context)
        return rule(term, context) if found is None else found

    return value


def or_twiddle(rule: Rule) -> Rule:
    """The rule for a power, whose base may be the W_N of a document about the DFT."""

    def value(node: Node, context: Context) -> sp.Expr:
        base = node.children[0]
        is_twiddle = isinstance(base, Name) and base.letter == "W" and not base.style and base.children
        if not (is_twiddle and context.scope.signals.has_twiddles) or context.is_known(base.text):
            return rule(node, context)
        length, exponent = context.value(base.children[0]), context.value(node.children[1])
        if not re.fullmatch(r"\d*[NML]?(/\d+)?", base.text[2:].strip("()")) or length in (0, 1):
            return rule(node, context)
        is_positive = chosen("twiddle", ["W_N is exp(−2πj/N)", "W_N is exp(2πj/N)"], node, context)
        counters = (s for s in sp.Tuple(length, exponent).free_symbols if not s.is_Dummy)
        signals.take_as_whole({s for s in counters if s.name not in context.bound}, context)
        return sp.exp((1 if is_positive else -1) * 2 * sp.pi * sp.I * exponent / length)

    return value


def meant_operator(items: Sequence[Node], index: int, context: Context) -> Operator | None:
    """𝓛[f] may be a likelihood, and 𝓕{x} any operator. The text or the new variable must show a transform."""
    found = operator_at(items, index)
    if found is None or (found.name.text in context.bound):
        return None
    key = found.name.text + "{}"
    if key in context.scope.transforms or context.scope.functions.get(key, True) is None:
        return None  # The caller has declared it an operator of its own.
    is_said = found.kind in context.scope.signals.words or len(found.kind) > 1
    has_new = bool(context.own_usage.variables & set(VARIABLES[found.kind][:4]))
    has_time = any(has_variable(found.operand, name, context) for name in TIMES[:3])
    if found.bracket.text != "{}" or not found.name.style:
        is_applied = bool(found.name.style) or found.bracket.text == "{}"
        is_meant = is_applied and is_said and has_new and (has_time or found.is_inverse)
        return found if is_meant or len(found.kind) > 1 else None
    return found if is_said or has_new else None


def _with_arguments_inside(items: Sequence[Node], context: Context) -> list[Node]:
    """(𝓕{f} 𝓕{g})(s) is 𝓕{f}(s) 𝓕{g}(s). Nobody brackets a lone name to multiply by it."""
    joined: list[Node] = []
    for item in items:
        is_argument = item.text == "()" and [alone(x).kind for x in item.children] in (["name"], ["number"])
        before = joined[-1] if joined else item
        is_after = is_argument and before is not item and core(before).text in ("()", "[]")
        is_after = is_after and not parted(alone(core(before).children[0]))[1]
        if is_after and (applied := _applied(before, item, context)) != before:
            joined[-1] = applied
        else:
            joined.append(item)
    return joined


def _applied(tree: Node, argument: Node, context: Context) -> Node:
    """With the argument after each outermost operator that has none."""
    if isinstance(tree, Name) or not tree.children:
        return tree
    items, parts = tree.children, []
    for index, item in enumerate(items):
        if tree.kind == "term" and index and meant_operator(items, index - 1, context):
            is_bare = item.text == "{}" and [core(x).text for x in items[index + 1 : index + 2]] != ["()"]
            parts += [item, argument] if is_bare else [item]
        else:
            parts.append(_applied(item, argument, context))
    return replace(tree, children=tuple(parts))


def _with_operators(items: Sequence[Node], context: Context) -> list[Node]:
    joined, index = [], 0
    while index < len(items):
        found, end = meant_operator(items, index, context), index + 2
        has_more = found and end < len(items) and items[end - 1] is found.bracket
        if found is None and is_system(items, index, context):
            parts = (items[index], core(items[index + 1]))
            item = under(items[index + 1], Node("system", items[index].place, parts))
        elif found is None:
            item, end = items[index], index + 1
        else:
            argument = (
                [core(items[end])] if has_more and _is_argument(found, core(items[end]), context) else []
            )
            end += len(argument)
            operator = Node("operator", found.name.place, (items[index], found.bracket, *argument))
            item = under(items[end - 1], operator)
        joined.append(item)
        index = end
    return joined


def _is_argument(found: Operator, bracket: Node, context: Context) -> bool:
    if bracket.kind != "bracket" or bracket.text not in ("()", "[]") or len(bracket.children) > 1:
        return False
    inside = alone(bracket.children[0])
    if inside.kind != "sum" or _old_variable(found, context) is None:
        return True
    is_shift = inside.children[0].kind == "term" and alone(inside.children[0]).text in VARIABLES[found.kind]
    yes, no = "this bracket is the transform's argument", "it is a factor"
    return context.decide("extent", None, is_shift, yes, no, bracket.place)


def _old_variable(found: Operator, context: Context) -> str | None:
    """The variable that it acts on. None if the operand is a signal with no argument, or a constant."""
    names = variables_of(found.kind, context) if found.is_inverse else TIMES
    if found.kind == "F" and not found.is_inverse and mentions(found.operand, "t"):
        return "t"
    stated = [found.name.subscript] * (found.kind != "DFT")
    written = (name for name in (*stated, *names) if name and has_variable(found.operand, name, context))
    below = {node.children[0].text for node in found.operand.walk() if node.kind == "by"}  # As in 𝓕{df/dx}.
    return next(written, None) or next((name for name in names if name in below), None)


def kind_of(found: Operator, context: Context) -> str:
    """𝓕 of a sequence is its DTFT."""
    if found.kind != "F":
        return found.kind
    if found.is_inverse:
        return "DTFT" if context.own_usage.variables & {"n", "t"} == {"n"} else "F"
    return "DTFT" if _old_variable(found, context) in ("n", "m", "k") else "F"


def new_variable(found: Operator, context: Context) -> str:
    kind, old = kind_of(found, context), _old_variable(found, context)
    times = ("t", "x", "tau") if kind in "FL" else ("n", "k", "m")
    names = [name for name in (times if found.is_inverse else variables_of(kind, context)) if name != old]
    written = [name for name in names if name in context.own_usage.variables]
    outside = [name for name in written if not has_variable(found.operand, name, context)]
    if outside and old is not None:
        return outside[0]
    return next((name for name in written if name not in context.usage.functions), names[0])


def operator_value(node: Node, context: Context) -> sp.Expr:
    found = operator_at(node.children, 0)
    assert found is not None
    kind, old, new = kind_of(found, context), _old_variable(found, context), new_variable(found, context)
    point = context.bound.get(PLACEHOLDER) if old or bool(context.signals.inside) else None
    is_written = len(node.children) > 2
    if is_written:
        point = context.value(node.children[2].children[0])
    elif point is None:
        point = symbol(new, context)
    is_whole = kind == "DFT" or (kind in ("Z", "DTFT") and not found.is_inverse)
    x = sp.Dummy(old or ("n" if is_whole else "t"), **{"integer" if is_whole else "real": True})
    if found.is_inverse and kind in "LZ":
        if not point.is_Symbol:
            raise Unreadable("an inverse transform is read only at its own variable", node.place)
        variable = symbol(VARIABLES[kind][0] if old is None else old, context)
        context.signals.inverted = kind, variable, point, node
        return Inverted(signal(found.operand, old, variable, context), point)
    variable = (old or variables_of(kind, context)[0]) if found.is_inverse else new
    parts, stars = parted(alone(found.operand)) if alone(found.operand).kind == "term" else ([], [])
    if stars and kind != "DFT" and not found.is_inverse and all(star.text == "*" for star in stars):
        # A double integral would cost a hundred times as much.
        with context.signals.within("transform"):
            values = [signal(part, old, x, context) for part in parts]
        if all(value.has(x) for value in values):
            signals.note("theorem", "a convolution is transformed by the convolution theorem", node, context)
            factor = 1 if kind in "LZ" else kernel_for(kind, variable, node, context).factor
            return factor * sp.Mul(
                *(transformed(kind, v, x, point, variable, node, context) / factor for v in values)
            )
    with context.signals.within("transform"):
        value = signal(found.operand, old, x, context)
    has_several = any(len(call.args) > 1 and call.args[0].has(x) for call in value.atoms(AppliedUndef))
    if has_several and not found.name.subscript:
        context.warn("operator", found.name.text, "the transform may be in several variables", node.place)
    slopes = [slope_of(call.args[-1], x) for call in value.atoms(AppliedUndef) if call.has(x)]
    if x.is_integer and not all(slope and slope.is_Integer for slope in slopes):
        context.warn("sampling", None, "the signal may be sampled, or filled with zeros", node.place)
    if kind == "L":
        context.customary += [slope > 0 for slope in slopes if slope and slope.is_Symbol and slope.is_real]
    declared = context.scope.functions.get(found.name.text + "{}")
    if declared and not found.is_inverse and (is_written or context.signals.inside):
        return declared(sp.Lambda(x, value), point)
    return transformed(kind, value, x, point, variable, node, context, found.is_inverse)


def transformed(
    kind: str,
    value: sp.Expr,
    x: sp.Symbol,
    point: sp.Expr,
    variable: str,
    node: Node,
    context: Context,
    is_inverse: bool = False,
) -> sp.Expr:
    """The transform of `value`, which is a function of x, at `point`. `variable` names the frequency."""
    if kind in "LZ":
        return _sided(kind, value, x, point, node, context)
    kernel = kernel_for(kind, variable, node, context)
    kernel = kernel.inverted(kind) if is_inverse else kernel
    if point.has(sp.I):  # X(jω), and X(exp(jΩ)).
        point = (point.exp if isinstance(point, sp.exp) else point) / (sp.I * abs(kernel.rate))
    body = kernel.factor * value * sp.exp(sp.I * kernel.rate * point * x)
    if kind == "DFT":
        length = context.signals.length = context.signals.length or symbol("N", context)
        signals.take_as_whole(point.free_symbols, context)
        return sp.Sum(body.xreplace({LENGTH: length}), (x, 0, length - 1))
    half = sp.pi / abs(kernel.rate)
    if kind == "DTFT" and is_inverse:
        signals.take_as_whole(point.free_symbols, context)
        if value.has(*IMPULSES, *GATES, sp.Piecewise):
            context.warn("period", None, "the spectrum may be written for one period only", node.place)
        return sp.Integral(body, (x, -half, half))
    if kind == "DTFT" and any(0 in (growths(value, x, side) or ()) for side in (1, -1)):
        context.warn("period", None, "the spectrum may be written for one period only", node.place)
    return summed(body, Binder(sp.Sum if kind == "DTFT" else sp.Integral, x, -sp.oo, sp.oo), node, context)


def _sided(kind: str, value: sp.Expr, x: sp.Symbol, point: sp.Expr, node: Node, context: Context) -> sp.Expr:
    """A formula with no step, such as sin t, has only a one-sided transform."""
    name, starts = ("Laplace" if kind == "L" else "z"), [sp.S.Zero, -sp.oo]
    is_arbitrary = any(call.has(x) for call in value.atoms(AppliedUndef))
    is_gated = value.has(sp.Integral, sp.Sum, *IMPULSES, *GATES)
    if is_arbitrary or is_gated or far_out(value, x, -1) != far_out(value, x, 1):
        is_lasting = (
            not is_arbitrary and far_out(value, x, -1) != 0 != far_out(value, x, 1) and not value.has(sp.Abs)
        )
        is_one_sided = context.signals.is_one_sided or (
            is_lasting and not value.has(sp.Integral, sp.Sum) and len(value.atoms(*GATES)) < 2
        )
        starts = starts if is_one_sided else starts[::-1]
    else:
        starts = starts[:1]
    words = [f"the {name} transform is {'one' if start == 0 else 'two'}-sided" for start in starts]
    start = starts[chosen(f"{TRANSFORM} {kind} {len(starts)} {starts[0]}", words, node, context)]
    if start == 0:
        delays = {s for gate in value.atoms(*GATES, *IMPULSES) for s in gate.free_symbols - {x}}
        context.customary += [
            delay > 0 for delay in sp.ordered(delays) if delay.is_real and not delay.is_Dummy
        ]
    if kind == "L":
        return summed(value * sp.exp(-point * x), Binder(sp.Integral, x, start, sp.oo), node, context)
    context.regions += [sp.Ne(s, 0) for s in point.free_symbols if s == point]
    return summed(value * point**-x, Binder(sp.Sum, x, start, sp.oo), node, context)


def turned_round(side: sp.Expr, context: Context) -> sp.Expr:
    """The transform of a side of a relation that has an inverse Laplace or z transform."""
    assert context.signals.inverted is not None
    kind, variable, time, node = context.signals.inverted
    direct, rest = sp.S.Zero, sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(side, deep=False) if side.has(Inverted) else side):
        factor, inverse = term.as_independent(Inverted, as_Add=False)
        if not term.has(Inverted):
            rest += term
        elif isinstance(inverse, Inverted) and not factor.has(time) and not inverse.args[0].has(Inverted):
            direct += factor * inverse.args[0]
        else:
            raise Unreadable("an inverse Laplace or z transform is read only as a term of a side", node.place)
    signals.note(f"{TRANSFORM} back", "both sides are transformed, to undo the inverse", node, context)
    x = sp.Dummy(time.name, **{"integer" if kind == "Z" else "real": True})
    context.customary += widths(rest)
    return direct + (_sided(kind, at(rest, time, x), x, variable, node, context) if rest != 0 else 0)

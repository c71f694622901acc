"""What is read but not worked out: a system's output, some derivatives, and a subscript on a bracket.

Each is an unknown function that is named after its formula, so two are equal only if written alike.
"""

from collections.abc import Sequence
from itertools import pairwise, zip_longest

import sympy as sp

from stepcheck.claims.binders import Binder, substitute
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.printing import plain
from stepcheck.latex.places import Unreadable
from stepcheck.latex.scope import Defined
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.derivatives import call_derivative, place_derivative
from stepcheck.latex.translation.extents import is_free_in
from stepcheck.latex.translation.linear import declared
from stepcheck.latex.translation.nabla import nabla
from stepcheck.latex.translation.signals import note
from stepcheck.latex.translation.symbols import symbol
from stepcheck.latex.translation.windows import over

_TIMES = ("t", "n", "k")


def _as_written(node: Node) -> str:
    """Its value will not do for a name, since letters commute in that."""
    if isinstance(node, Name) or not node.children:
        return node.text
    parts = list(map(_as_written, node.children))
    if node.kind == "bracket" and len(node.text) == 2:
        return (
            node.text[0] + "".join(map("".join, zip_longest(parts, node.marks, fillvalue=""))) + node.text[1]
        )
    if node.kind == "condition":
        return ",".join(parts)
    is_plain = node.kind in ("sum", "signed", "term", "chain", "lower", "function")
    return " ".join(parts) if is_plain else f"{node.text}{node.kind}({', '.join(parts)})"


def _running(context: Context) -> list[sp.Expr]:
    """A field may depend on a variable of integration, though it is written with no arguments."""
    return [x for x in context.bound.values() if x not in context.ends]


def _is_tensor(value: sp.Expr) -> bool:
    """Two vectors side by side, as in ρuu, are one."""
    pairs = [pair for product in value.atoms(sp.Mul) for pair in pairwise(product.args)]
    pairs += [(power.base, power.base) for power in value.atoms(sp.Pow)]
    return not any(n.form(value)) or any(n.form(a) == n.form(b) == (False, True) for a, b in pairs)


def _is_by_own_arguments(bracket: Node, context: Context) -> bool:
    """∂f/∂y (x, y) is ∂f(x, y)/∂y, unless f was defined as f(y, x)."""
    call, *variables = map(alone, bracket.children)
    if call.kind != "term" or len(call.children) != 2 or not isinstance(call.children[0], Name):
        return False
    arguments = list(map(alone, call.children[1].children))
    if not all(isinstance(x, Name) and context.value(x).is_Symbol for x in arguments):
        return False
    names, function = tuple(x.text for x in arguments), context.scope.functions.get(call.children[0].text)
    is_in_order = function is None or (isinstance(function, Defined) and function.parameters == names)
    return is_in_order and all(names.count(core(x).text) == 1 for x in variables)


def unworked_derivative(function: Node, bracket: Node, context: Context) -> sp.Expr:
    sign, operands = function.children[0].text, list(map(context.value, bracket.children))
    if (sign != "∂" and len(operands) > 1) or (sign == "∂" and any(map(n.is_matrix, operands))):
        raise Unreadable(f"{sign} is not read of these operands", function.place)
    if sign == "∂" and _is_by_own_arguments(bracket, context):
        return sp.Derivative(operands[0], *(x.as_base_exp() for x in operands[1:]))
    if sign == "∂" and len(operands) == 2:
        found = place_derivative(bracket.children[0], bracket.children[1], context) or call_derivative(
            *operands
        )
        if found is not None:
            context.warn("operator", sign, "∂ is read as holding the other arguments fixed", function.place)
            return found
    if n.is_matrix(operands[0]) and _is_tensor(operands[0]):
        raise Unreadable(f"{sign} is not read of a tensor", function.place)
    context.warn("extremum", sign, f"the derivative {sign} is not worked out", function.place)
    if sign != "∂":
        return nabla(sign, operands[0], _running(context))
    name = f"{sign}[{', '.join(map(_as_written, bracket.children))}]"
    return sp.Function(name + "".join(f"_{x}" for x in _running(context)))(*operands, *_running(context))


def subscripted_value(node: Node, context: Context) -> sp.Expr:
    """(ρu)_x, (Lφ)_{i,j} and P|_n: a derivative, an entry, a place, or what is held fixed."""
    body, lower, upper = node.children[0], node.children[1], node.child("upper")
    value = context.value(body)
    if (
        n.is_matrix(value)
        or value.is_number
        or (upper and not all(x.style for x in upper.walk() if isinstance(x, Name)))
    ):
        raise Unreadable("a subscript on this is not read", node.place)
    context.warn("extremum", "subscript", "a subscript on a bracket or a bar is not worked out", node.place)
    letters = dict.fromkeys(x.text for x in lower.walk() if isinstance(x, Name) and not declared(x, context))
    name = f"at[{', '.join(map(_as_written, node.children))}]"
    name += "".join(f"_{x}" for x in _running(context))
    return sp.Function(name)(value, *(symbol(letter, context) for letter in letters), *_running(context))


def is_system(items: Sequence[Node], index: int, context: Context) -> bool:
    """𝓗{x(t)}, with no new variable, of an operator that nothing defines."""
    name, following = items[index], [core(item) for item in items[index + 1 : index + 3]]
    if not (isinstance(name, Name) and name.style == "cal" and name.letter in ("H", "S", "T")):
        return False
    is_declared = name.text + "{}" in {*context.scope.functions, *context.scope.transforms}
    if is_declared or not following or following[0].text != "{}" or following[-1].text == "()":
        return False
    is_timed = mentions(following[0], "t") or any(
        is_free_in(following[:1], time) and time not in context.bound for time in _TIMES
    )
    return len(following[0].children) == 1 and is_timed and not context.is_known(name.text)


def system_value(node: Node, context: Context) -> sp.Expr:
    """The output at t − τ is not the output for x(t − τ)."""
    name, operand = node.children
    letter = next((t for t in _TIMES if is_free_in((operand,), t) and t not in context.bound), "t")
    time = sp.Symbol("t", real=True) if letter == "t" else sp.Symbol(letter, integer=True)
    with context.binding(letter, time):
        signal = context.value(operand.children[0])
    if n.has_matrices(signal):
        raise Unreadable("a system is read only of signals that are numbers", node.place)
    if "LTI" in context.scope.signals.words and context.own_usage.applied & {"delta", "delta[]"}:
        note(name.text, f"{name.text} is linear and time-invariant", node, context)
        kind, square = (sp.Integral, "") if letter == "t" else (sp.Sum, "[]")
        response, now = sp.Function(f"{name.text}{{δ}}{square}"), sp.Dummy()
        output = over(signal * response(now - time), Binder(kind, time, -sp.oo, sp.oo))
        return substitute(output, {now: symbol(letter, context)})
    context.warn("extremum", name.text, f"the output of {name.text} is not worked out", node.place)
    others = sp.ordered(signal.free_symbols - {time})
    return sp.Function(f"{name.text}{{{plain(signal)}}}")(*others, symbol(letter, context))

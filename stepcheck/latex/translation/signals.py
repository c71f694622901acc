"""What convolutions and transforms share: which variable a signal is a function of, and its tails."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, substitute
from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.syntax.signals import PLACEHOLDER
from stepcheck.latex.syntax.tree import Doubt, Name, Node, alone
from stepcheck.latex.syntax.usage import usage_of
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.extents import is_free_in
from stepcheck.latex.translation.windows import converges_if, growths, over, widths

#: The subjects of the doubts that say how a convolution or a transform was read start with these.
CONVOLUTION, TRANSFORM = "the convolution", "the transform"
_SIGNALS = frozenset("fghxyFGHXY") | {"delta"}


def settled(words: str, place: Place, subject: str = "") -> Doubt:
    """What is settled is shown with the verdict too, as a doubt with no options."""
    return Doubt("special", subject or words, words, place, 0, words)


def note(subject: str, words: str, node: Node, context: Context) -> None:
    context.doubts.setdefault(settled(words, node.place, subject))


def chosen(subject: str, options: Sequence[str], node: Node, context: Context) -> int:
    if len(options) == 1:
        note(subject, options[0], node, context)
        return 0
    others = (f"{option} (to say so, display the definition)" for option in options[1:])
    return context.choose(
        "special", subject, f"{options[0]}, but sources differ", node.place, options[0], *others
    )


def take_as_whole(symbols: set[sp.Symbol], context: Context) -> None:
    context.regions += [sp.Contains(s, sp.S.Integers) for s in sp.ordered(symbols) if not s.is_integer]


def has_variable(node: Node, name: str, context: Context) -> bool:
    """The f of f(t), and that of 𝓕{f}, are functions."""
    if name in ("f", "x", "u") and name in context.usage.functions | {alone(node).text}:
        calls = (n.children[0] for n in node.walk() if n.kind == "bracket" and n.text == "()")
        return any(is_free_in((argument,), name) for argument in calls) and name in usage_of(node).variables
    return is_free_in((node,), name) and (name in usage_of(node).variables or name in ("n", "k"))


def is_discrete(nodes: Sequence[Node], name: str) -> bool:
    brackets = (n for node in nodes for n in node.walk() if n.kind == "bracket" and n.text == "[]")
    return name in ("n", "m", "k") or (name in ("mu", "nu") and any(is_free_in((b,), name) for b in brackets))


def bare_signals(node: Node, context: Context) -> Iterator[str]:
    """The names in it that stand for signals, though they have no argument."""
    functions, bare = context.usage.functions | context.scope.functions.keys(), usage_of(node).variables
    for name in dict.fromkeys(n for n in node.walk() if isinstance(n, Name) and n.text in bare):
        is_signal = (
            name.letter in _SIGNALS or {name.text, name.text + "[]"} & functions or name is alone(node)
        )
        if is_signal and not name.style and name.text not in context.bound:
            yield name.text


def called(name: str, x: sp.Expr, context: Context) -> sp.Expr:
    if name.endswith("'") and not x.is_integer:
        return sp.Derivative(called(name[:-1], x, context), x)
    known = context.usage.functions | context.scope.functions.keys()
    is_sequence = name + "[]" in known and name not in known
    if name == "delta":
        return sp.KroneckerDelta(x, 0) if x.is_integer else sp.DiracDelta(x)
    return context.function(name + "[]" * is_sequence)(x)


def signal(node: Node, name: str | None, x: sp.Symbol, context: Context) -> sp.Expr:
    """Its value at x, which is the variable `name`; or with none, the argument that is not written."""
    with ExitStack() as stack:
        for bare in [] if name else list(bare_signals(node, context)):
            stack.enter_context(context.binding(bare, called(bare, x, context)))
        stack.enter_context(context.binding(name or PLACEHOLDER, x))
        value = context.value(node)
    if has_matrices(value):
        raise Unreadable("convolutions and transforms of vectors are not read", node.place)
    context.customary += [c for c in widths(value) if x not in c.free_symbols]
    return value


def periodic(value: sp.Expr, length: sp.Expr) -> sp.Expr:
    """Arbitrary sequences and unit samples, repeated with this period."""

    def repeated(call: sp.Expr) -> sp.Expr:
        if call.has(sp.Mod):
            return call
        if isinstance(call, sp.KroneckerDelta):
            return sp.KroneckerDelta(sp.Mod(call.args[0] - call.args[1], length, evaluate=False), 0)
        return call.func(*call.args[:-1], sp.Mod(call.args[-1], length, evaluate=False))

    return value.xreplace({call: repeated(call) for call in value.atoms(AppliedUndef, sp.KroneckerDelta)})


def summed(body: sp.Expr, binder: Binder, node: Node, context: Context) -> sp.Expr:
    """The integral or sum, with the region in which it converges understood."""
    for side, end in ((1, binder.high), (-1, binder.low)):
        rates = growths(body, binder.variable, side) if end.is_infinite else set()
        regions = [converges_if(rate) for rate in sp.ordered(rates or ()) if rate != 0]
        if rates is None or sp.false in regions:
            context.warn("convergence", None, "it is not known where this converges", node.place)
        bound = {s for value in context.bound.values() for s in value.free_symbols}
        context.regions += [r for r in regions if r.free_symbols and not r.free_symbols & bound]
    return over(body, binder)


def at(value: sp.Expr, x: sp.Symbol, point: sp.Expr) -> sp.Expr:
    return substitute(value, {x: point})

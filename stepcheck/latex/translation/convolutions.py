"""Convolutions, linear and circular. A star between signals is one, and any other star is a product."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder
from stepcheck.functions.written.signals import STEPS
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.operators import operators_in
from stepcheck.latex.syntax.signals import PLACEHOLDER, STARS, TIMES
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.syntax.usage import usage_of
from stepcheck.latex.translation import signals
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.kernels import period_of
from stepcheck.latex.translation.signals import CONVOLUTION, at, chosen, has_variable, note, signal
from stepcheck.latex.translation.symbols import symbol
from stepcheck.latex.translation.windows import GATES, IMPULSES, far_out

_VARIABLES = (*TIMES[:4], "omega", "Omega", "f", "nu", "mu", "tau", "x", "s", "z", "u", "v")
_STEPS = {letter + bracket for letter in STEPS for bracket in ("", "[]")}
_PULSES = ("rect", "sinc", "delta", "tri")


def parted(term: Node) -> tuple[list[Node], list[Node]]:
    """The operands and the stars between them. A star under a sum or an integral is left to its body."""
    operands: list[list[Node]] = [[]]
    stars: list[Node] = []
    for item in term.children:
        if item.kind == "times" and item.text in STARS:
            if not stars and any(other.kind in ("big", "leading_integral") for other in operands[0]):
                break
            stars.append(item)
            operands.append([])
        else:
            operands[-1].append(item)
    return [Node("term", items[0].place, tuple(items)) for items in operands if stars], stars


def convolution_value(term: Node, context: Context) -> sp.Expr | None:
    """None if it has no star that convolves."""
    operands, stars = parted(term)
    if not stars:
        return None
    correlates = stars[0].text == "\\star" and not context.scope.signals.star_convolves
    if correlates and (len(stars) > 1 or "correlation" not in context.scope.signals.words):
        raise Unreadable("⋆ is read only where the text speaks of convolution or correlation", stars[0].place)
    is_sure = stars[0].text != "*" or bool(stars[0].marks) or bool(context.signals.inside)
    name, point = _variable(operands, stars[0], context), context.bound.get(PLACEHOLDER)
    if context.signals.variable and not stars[0].marks and any(map(_is_transformed, operands)):
        # The t of 𝓕{x(t)} * 𝓕{h(t)} is bound.
        name, is_sure = context.signals.variable if point is None else None, True
    if name is None and (point is None or not is_sure):
        if stars[0].text != "*" or stars[0].marks:
            raise Unreadable("it is not clear in which variable these are convolved", stars[0].place)
        return None
    if name and not is_sure and not _is_meant(operands, name, stars[0], context):
        return None
    if name in ("s", "z"):
        raise Unreadable("a convolution along a complex path is not read", stars[0].place)
    point = symbol(name, context) if name else point
    assert point is not None
    is_discrete = signals.is_discrete(operands, name) if name else bool(point.is_integer)
    x = sp.Dummy(name or "x", **{"integer" if is_discrete else "real": True})
    if is_discrete and point.is_Symbol and not point.is_integer:
        context.regions.append(sp.Contains(point, sp.S.Integers))
    values = [signal(operand, name, x, context) for operand in operands]
    values = values if name else [at(value, point, x) for value in values]
    if correlates:
        context.warn(
            "special", "⋆", "f ⋆ g is the correlation f*(−t) * g(t), but sources differ", stars[0].place
        )
        values[0] = sp.conjugate(at(values[0], x, -x))
    constants = [value for value in values if not value.has(x)]
    if constants and (len(values) - len(constants) < 2 and not is_sure):
        return None
    if len(values) - len(constants) < 2:  # Beside a star that surely convolves, a constant is a signal.
        constants = []
    period = _period(stars[0], name, is_discrete, context)
    convolved = reduce(
        lambda a, b: _convolved(a, b, x, period, stars[0], context), (v for v in values if v not in constants)
    )
    context.regions = [region.xreplace({x: point}) for region in context.regions]
    return sp.Mul(*constants) * at(convolved, x, point)


def _is_transformed(operand: Node) -> bool:
    is_operator = any(core(items[index + 1]).text == "{}" for items, index in operators_in(operand))
    return is_operator or any(node.kind == "operator" for node in operand.walk())


def _variable(operands: Sequence[Node], star: Node, context: Context) -> str | None:
    if star.marks in _VARIABLES:
        return star.marks
    shared = (v for v in _VARIABLES if sum(has_variable(operand, v, context) for operand in operands) > 1)
    return next(shared, None)


def _is_meant(operands: Sequence[Node], name: str, star: Node, context: Context) -> bool:
    """Programmers multiply with a star, so the other reading stays open."""

    def is_signal(operand: Node) -> bool:
        usage = usage_of(operand)
        is_pulse = any(node.text in _PULSES for node in operand.walk())
        return is_pulse or bool(usage.applied & (context.usage.functions | usage.called))

    if any(usage_of(operand).applied & {"delta", "delta[]"} for operand in operands):
        return True
    is_said = "convolution" in context.usage.conventions
    count = sum(map(is_signal, operands))
    gates = (usage_of(o).applied & _STEPS or any(n.text in _PULSES for n in o.walk()) for o in operands)
    if count > 1 and (is_said or all(gates)):
        return True
    if not is_said and not (count > 1 or (count and context.scope.signals.words)):
        return False
    return context.decide(
        "convolving", "*", is_said or name != "x", "* is a convolution", "* is a product", star.place
    )


def _period(star: Node, name: str | None, is_discrete: bool, context: Context) -> sp.Expr | None:
    if star.marks and star.marks not in _VARIABLES:
        length = star.marks.replace("2pi", "")
        return sp.Integer(length) if length.isdigit() else symbol(length, context) if length else 2 * sp.pi
    if is_discrete:
        return context.signals.length or (symbol("N", context) if star.text == "\\circledast" else None)
    is_spectrum = name == "Omega" or (name != "t" and context.signals.has_periodic_spectra)
    if is_spectrum and (context.signals.has_periodic_spectra or star.text == "\\circledast"):
        return period_of(name, star, context)
    if star.text == "\\circledast" and context.scope.signals.has_periodic_convolution:
        if name in (None, "omega", "f", "v", "nu"):
            return period_of(name, star, context)
        raise Unreadable("the period of this convolution is not given; write it as a subscript", star.place)
    return None


def _convolved(
    a: sp.Expr, b: sp.Expr, x: sp.Symbol, period: sp.Expr | None, star: Node, context: Context
) -> sp.Expr:
    kind, y = sp.Sum if x.is_integer else sp.Integral, sp.Dummy(f"{x.name}'", **x.assumptions0)
    if period is not None and x.is_integer:
        note(CONVOLUTION, f"the convolution is circular, of length {period}", star, context)
        if star.text == "*" and not star.marks and "linear" in context.scope.signals.words:
            context.warn("convolution", "linear", "the text speaks of linear convolution", star.place)
        context.signals.length = period
        body = at(a, x, y) * at(b, x, sp.Mod(x - y, period, evaluate=False))
        return sp.Sum(body, (y, 0, period - 1))
    body = at(a, x, y) * at(b, x, x - y)
    if period is not None:
        if body.has(*IMPULSES, *GATES, AppliedUndef):
            context.warn("period", None, "what is convolved is not written as periodic", star.place)
        return sp.Integral(body, (y, -period / 2, period / 2)) / period ** _is_mean(period, star, context)
    ranges = {"runs over the whole line": (-sp.oo, sp.oo)}
    if x.name in ("t", "n", "k", "x") and not body.has(*IMPULSES):
        is_lasting = all(far_out(v, x, -1) == v and not v.has(AppliedUndef) for v in (a, b))
        is_lasting &= not any(v.has(*GATES, sp.Abs, sp.Piecewise) or _is_bell(v, x) for v in (a, b))
        causal = {f"starts at 0, and ends at {x.name}": (sp.S.Zero, x)}
        if is_lasting or context.signals.is_one_sided:
            ranges = causal | ({} if is_lasting else ranges)
            context.regions += [x >= 0] * (context.signals.inside != "transform")
        elif body.has(AppliedUndef) and context.signals.inside != "transform":
            ranges |= causal
    words = [f"the convolution {text}" for text in ranges]
    low, high = list(ranges.values())[chosen(f"{CONVOLUTION} in {x.name}", words, star, context)]
    return signals.summed(body, Binder(kind, y, low, high), star, context)


def _is_mean(period: sp.Expr | None, star: Node, context: Context) -> int:
    plain = f"the convolution is the integral over one period, of {period}"
    options = [plain, f"{plain}, divided by it"][: 1 + (period != 1)]
    return 0 if period is None else chosen(CONVOLUTION, options, star, context)


def _is_bell(value: sp.Expr, x: sp.Symbol) -> bool:
    """Is it anything but a sum of powers and exponentials, which are convolved only from 0?"""
    powers = (p for p in value.atoms(sp.Pow) if p.base.has(x) and not p.exp.is_positive)
    others = (f for f in value.atoms(sp.Function) if f.has(x) and not isinstance(f, _WAVES))
    curved = (f for f in value.atoms(*_WAVES) if f.args[0].diff(x).has(x))
    return any(True for found in (powers, others, curved) for _ in found)


_WAVES = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)


def with_applied_convolutions(items: Sequence[Node]) -> list[Node]:
    """Joins (x * h) and the (t) after it into one item."""
    joined: list[Node] = []
    for item in items:
        last, argument = joined[-1] if joined else item, core(item)
        inside = alone(last.children[0]) if last.kind == "bracket" and len(last.children) == 1 else last
        is_argument = (
            argument.kind == "bracket" and argument.text in ("()", "[]") and len(argument.children) == 1
        )
        if joined and is_argument and inside.kind == "term" and _are_bare(parted(inside)[0], inside):
            joined[-1] = under(item, Node("convolution", last.place, (inside, argument)))
        else:
            joined.append(item)
    return joined


def _are_bare(operands: Sequence[Node], term: Node) -> bool:
    if any(item.text in STARS[1:] for item in term.children):
        return not all(mentions(operand, "t") or mentions(operand, "n") for operand in operands)
    return bool(operands) and all(
        not usage_of(operand).applied and any(isinstance(n, Name) for n in operand.walk())
        for operand in operands
    )


def under(outer: Node, inner: Node) -> Node:
    """`inner`, with the exponents and other marks of `outer`."""
    if core(outer) is outer:
        return inner
    return replace(outer, children=(under(outer.children[0], inner), *outer.children[1:]))


def applied_value(node: Node, context: Context) -> sp.Expr:
    """(x * h)(t). With no word of convolution, (a * b)(c + d) is a product."""
    term, bracket = node.children
    operands, stars = parted(term)
    is_said = "convolution" in context.usage.conventions or alone(bracket.children[0]).text in _VARIABLES
    are_signals = all(any(signals.bare_signals(operand, context)) for operand in operands)
    if stars[0].text == "*" and not (is_said and are_signals):
        return context.value(term) * context.value(bracket)
    point = context.value(bracket.children[0])
    is_discrete = bracket.text == "[]" or alone(bracket.children[0]).text in ("n", "m", "k")
    name = next((v for v in _VARIABLES if mentions(bracket, v)), "x")
    x = sp.Dummy(name, **{"integer" if is_discrete else "real": True})
    signals.take_as_whole(point.free_symbols if is_discrete else set(), context)
    with context.binding(PLACEHOLDER, x), context.signals.within("convolution"):
        value = convolution_value(term, context)
    assert value is not None
    context.regions = [region.xreplace({x: point}) for region in context.regions]
    return at(value, x, point)

"""Derivatives: by a variable, a variance, a vector, an entry, or a place among a function's arguments."""

from dataclasses import replace
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import substitute
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.nodes import Statistic
from stepcheck.latex.places import Unreadable
from stepcheck.latex.scope import Defined
from stepcheck.latex.syntax.tree import Name, Node, alone, mentions
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.hidden import hidden_slope
from stepcheck.latex.translation.linear import declared, gradient_value
from stepcheck.latex.translation.symbols import variable_of


def derivative_value(derivative: Node, body: Node, context: Context) -> sp.Expr:
    steps = [(cast(Name, by.children[0]), by) for by in derivative.children if by.kind == "by"]
    if any(declared(name, context) for name, _ in steps):
        return _gradient(derivative, body, context)
    orders, total = [_order(by, context) for _, by in steps], _order(derivative, context)
    value, has_variance = context.value(body), sum(orders) != total
    if orders == [total] and (at_a_point := _at_a_point(body, steps[0][0], total, context)) is not None:
        return at_a_point
    for (name, _), order in zip(steps, orders, strict=True):
        if has_variance and name.letter == "sigma" and order in (2, 4):  # ∂/∂σ² is by the variance.
            for _ in range(order := order // 2):
                value = _slope(value, name, sp.S.One, context) / (2 * variable_of(name, context))
        else:
            value = _slope(value, name, order, context)
        total -= order
    if total != 0:
        raise Unreadable("the orders above and below this derivative differ", derivative.place)
    return value


def _order(node: Node, context: Context) -> sp.Expr:
    upper = node.child("upper")
    return context.value(upper.children[0]) if upper else sp.S.One


def _slope(value: sp.Expr, name: Name, order: sp.Expr, context: Context) -> sp.Expr:
    x = variable_of(name, context)
    own = context.value(replace(name, kind="name")) if name.children else x
    if order == 1 and isinstance(own, n.Entry) and value.has(own.args[0]) and not n.is_matrix(value):
        return n.Entry(n.gradient(value, own.args[0]), *own.args[1:])
    is_member = isinstance(own, AppliedUndef) and (value.has(own.func) or not value.has(x))
    if (hidden := hidden_slope(value, name, own if is_member else x, context)) is not None:
        if order not in (1, 2):
            raise Unreadable("so high a derivative of what hides its variable is not read", name.place)
        whole = hidden + (sp.Derivative(value, x) if value.has(x) else 0)
        return whole if order == 1 else _slope(whole, name, sp.S.One, context)
    if value.free_symbols and not value.has(x):
        context.warn("dependence", None, "nothing here is written to depend on the variable", name.place)
    return sp.Derivative(value, (x, order))


def _gradient(derivative: Node, body: Node, context: Context) -> sp.Expr:
    name, value = cast(Name, derivative.children[-1].children[0]), context.value(body)
    x, is_first = declared(name, context), len(derivative.children) == 2 and not name.primes
    if (
        not (x and x.columns == 1 and is_first)
        or derivative.children[-1].child("upper")
        or n.is_matrix(value)
    ):
        return gradient_value(derivative, body, context)
    if (hidden := hidden_slope(value, name, x, context)) is not None and not value.has(x):
        return hidden
    return sp.Add(gradient_value(derivative, body, context), hidden or 0)


def _at_a_point(body: Node, x: Name, order: sp.Expr, context: Context) -> sp.Expr | None:
    """∂f(x̂)/∂x. So too with x₀ or x′, of an f that is defined."""
    call = alone(body)
    if call.kind != "call":
        return None
    is_defined = isinstance(context.scope.functions.get(call.children[0].text), Defined)
    points = [
        at for at in map(alone, call.children[1].children) if isinstance(at, Name) and at.letter == x.letter
    ]
    is_a_point = any(is_defined or "hat" in at.accents for at in points) and not mentions(call, x.text)
    return place_derivative(call, x, context, order) if is_a_point else None


def place_derivative(call: Node, by: Node, context: Context, order: sp.Expr = sp.S.One) -> sp.Expr | None:
    """∂V/∂a at (a(t), t): by the place that the definition gives to a, or else at which an a stands."""
    parts = alone(call).children
    if len(parts) != 2 or not isinstance(parts[0], Name) or parts[1].kind != "bracket":
        return None
    exponents = [node.children[1] for node in by.walk() if node.kind == "power"]
    head, bracket, order = *parts, context.value(exponents[0]) if exponents else order
    function, arguments = context.scope.functions.get(head.text), list(bracket.children)
    letters = function.parameters if isinstance(function, Defined) else tuple(map(_first_name, arguments))
    if letters.count(_first_name(by)) != 1 or len(letters) != len(arguments) or set(bracket.marks) - {","}:
        return None
    k, y = letters.index(_first_name(by)), sp.Dummy("xi", real=True)
    blank = Name("name", by.place, text="·", letter="·")
    at, arguments[k] = context.value(arguments[k]), Node("term", by.place, (blank,))
    with context.binding("·", y):
        value = context.value(Node("call", call.place, (head, replace(bracket, children=tuple(arguments)))))
    return substitute(sp.Derivative(value, (y, order)), {y: at})


def _first_name(node: Node) -> str:
    return next((part.text for part in node.walk() if isinstance(part, Name)), "")


def call_derivative(value: sp.Expr, by: sp.Expr) -> sp.Expr | None:
    """∂H/∂c(t), of an H that is written out in c(t)."""
    is_plain = not value.has(sp.Integral, sp.Sum, sp.Derivative, sp.Subs, Statistic)
    if not (isinstance(by, AppliedUndef) and value.has(by) and is_plain):
        return None
    y = sp.Dummy("xi", real=True)
    return substitute(value.xreplace({by: y}).diff(y), {y: by})

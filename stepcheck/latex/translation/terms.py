"""One term: factors side by side, with the functions and operators that stand among them."""

from dataclasses import replace

import sympy as sp

from stepcheck.claims.matrices.nodes import Scalar, is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.tree import Node, alone, core
from stepcheck.latex.syntax.vocabulary import UNWORKED
from stepcheck.latex.translation.arrays import has_dots, with_runs
from stepcheck.latex.translation.binders import big_value, integral_value
from stepcheck.latex.translation.calls import with_calls
from stepcheck.latex.translation.cancelling import check_kept, raised
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.derivatives import derivative_value
from stepcheck.latex.translation.dots import with_dots
from stepcheck.latex.translation.extents import Items, denominator_end, is_enclosed, unit_end
from stepcheck.latex.translation.functions import named_function
from stepcheck.latex.translation.linear import PRODUCTS, arguments_of, product_of
from stepcheck.latex.translation.lookalikes import check_star, refuse_repeated_integral
from stepcheck.latex.translation.numbers import apply, check_size
from stepcheck.latex.translation.opaque import unworked_derivative
from stepcheck.latex.translation.totals import total_value

_REACHING = ("times", "slash", "modulo", "sign", "unary", "function", "big", "derivative", "leading_integral")


def sign_value(sign: Node) -> int:
    if sign.text not in ("+", "-"):
        raise Unreadable(f"{sign.text} is read only where both sides of a relation have it", sign.place)
    return 1 if sign.text == "+" else -1


def term_value(term: Node, context: Context) -> sp.Expr:
    items = term.children
    refuse_repeated_integral(items)
    for index, item in reversed(list(enumerate(items))):
        if item.kind == "evaluation_bar" and index:
            evaluated = Node("between", item.place, (_term(items[:index]), *item.children))
            return context.value(_term([evaluated, *items[index + 1 :]]))
    # The body of a sum comes back here, and only then is it known which names are bound in it.
    end = next(
        (i + 1 for i, item in enumerate(items) if item.kind in ("big", "leading_integral")), len(items)
    )
    return _product([*with_calls(items[:end], context), *items[end:]], context)


def _term(items: Items) -> Node:
    return Node("term", items[0].place, tuple(items))


def _product(items: Items, context: Context) -> sp.Expr:
    plain = [item for item in items if item.kind != "times" or item.text == "*"]
    dots = [index for index, item in enumerate(plain) if item.kind == "dots"]
    if dots and len(plain) > 1 and not any(item.kind in _REACHING for item in plain):
        return sp.Mul(*with_dots(plain, dots, sp.Product, context))
    factors: list[sp.Expr] = []
    stars: list[tuple[Items, int, int]] = []
    signs: list[tuple[int, Node]] = []
    index = 0
    while index < len(items):
        item, end = items[index], index + 1
        if item.kind == "slash":
            end = denominator_end(items, index, context)
            below = context.value(_term(items[index + 1 : end]))
            factors.append(raised(Scalar(below), sp.S.NegativeOne, item.place, context))
        elif item.kind == "modulo":
            context.warn(
                "extent", None, "mod is read as taking the products on either side of it", item.place
            )
            return apply(sp.Mod, [sp.Mul(*factors), context.value(_term(items[index + 1 :]))], item.place)
        elif item.kind == "sign":
            factors.append(sp.Integer(sign_value(item)))
        elif _is_mixed_number(items, index, context):
            factors[-1] += context.value(item)
        elif item.text == "*":
            stars.append((items, index, len(factors)))
        elif item.kind == "times":
            signs.append((len(factors), item))
        else:
            end = unit_end(items, index, context)
            factors.append(_unit(items[index:end], context))
            _check_neighbours(items, index, context)
            if item.kind in ("big", "leading_integral") and end < len(items):
                items, end = with_calls(tuple(items[end:]), context), 0
        index = end
    if any(map(is_matrix, factors)) or any(sign.text in PRODUCTS for _, sign in signs):
        if stars:
            context.warn(
                "star", "*", "* is read as a product of matrices, but may be another", items[0].place
            )
        return product_of(factors, signs, context)
    for around, star, count in stars:
        check_star(around, star, (sp.Mul(*factors[:count]), sp.Mul(*factors[count:])), context)
    return check_size(check_kept(factors, sp.Mul(*factors), items[0].place, context), items[0].place)


def _is_mixed_number(items: Items, index: int, context: Context) -> bool:
    item = items[index]
    if not (index == 1 and items[0].kind == "number" and item.kind == "fraction"):
        return False
    above, below = (alone(part).text for part in item.children)
    if not (items[0].text + above + below).isdigit() or not (above and below):
        return False
    usual = int(above) < int(below) and not item.is_spaced
    return context.decide(
        "mixed number", None, usual, "this is a mixed number", "it is a product", item.place
    )


def _check_neighbours(items: Items, index: int, context: Context) -> None:
    item, before = items[index], items[index - 1] if index else None
    if before and before.kind == "number" and core(item).kind == "number":
        raise Unreadable("two numbers stand side by side", item.place)
    if len(items) > 1 and core(item).kind == "group" and len(core(item).children[0].children) > 1:
        context.warn("braces", None, "these braces are read as brackets, but print nothing", item.place)


def _unit(items: Items, context: Context) -> sp.Expr:
    first, rest = items[0], items[1:]
    with context.step(first):
        if first.kind == "function":
            return _application(first, rest, context)
        is_summed = rest and first.kind in ("big", "leading_integral")
        if is_summed and (total := total_value(first, _term(rest), context)) is not None:
            return total
        if first.kind == "big":
            return big_value(first, _term(rest), context)
        if first.kind == "derivative":
            return derivative_value(first, _term(rest), context)
        if first.kind == "leading_integral":
            return integral_value(first, _term(rest) if rest else None, context)
    return context.value(first)


def _application(function: Node, items: Items, context: Context) -> sp.Expr:
    first = items[0]
    if function.children[0].text in UNWORKED and first.kind == "bracket":
        return unworked_derivative(function, first, context)
    if function.children[0].text in UNWORKED:
        raise Unreadable("this mark may be on the derivative or on its operand; add brackets", first.place)
    if len(items) > 1 or not is_enclosed(first) or _belongs_to_argument(function, first, context):
        return named_function(function, [context.value(_term(items))], context)
    if first.kind != "bracket":
        applied = Node("term", function.place, (function, first.children[0]))
        return context.value(replace(first, children=(applied, *first.children[1:])))
    if function.children[0].text in ("max", "min") and has_dots(first) and len(function.children) == 1:
        context.warn("extremum", "list", "the extreme of a list with dots is not worked out", function.place)
        return sp.Function(f"{function.children[0].text}/n")(*with_runs(first, context))
    return named_function(function, arguments_of(first, context), context)


def _belongs_to_argument(function: Node, bracket: Node, context: Context) -> bool:
    """In log(1 + x)^2 the power may be of the logarithm or of the bracket."""
    if bracket.kind == "bracket":
        return False
    name = function.children[0].text
    is_simple = alone(core(bracket).children[0]).kind in ("name", "number")
    if is_simple or len(core(bracket).children) > 1:
        return False
    usual = bracket.kind in ("factorial", "degrees") or function.child("upper") is not None
    inside, outside = f"the mark after the bracket is inside {name}", f"it applies to the value of {name}"
    return context.decide("extent", None, usual, inside, outside, bracket.place)

"""Numbers, brackets, fractions, roots and what is written after them."""

import sympy as sp

from stepcheck.latex import limits
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.syntax.usage import has_upper_index
from stepcheck.latex.translation.cancelling import check_kept, raised
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.functions import is_order
from stepcheck.latex.translation.lookalikes import refuse_power_of_an_operator
from stepcheck.latex.translation.numbers import apply, power
from stepcheck.latex.translation.ranges import set_size
from stepcheck.latex.translation.symbols import labelled, marked, with_upper_indices

_ENCLOSURES = {"||": sp.Abs, "\\lfloor\\rfloor": sp.floor, "\\lceil\\rceil": sp.ceiling}


def number_value(number: Node, context: Context) -> sp.Expr:
    whole, point, decimals = number.text.partition(".")
    value = sp.Rational(int(whole + decimals), 10 ** len(decimals))
    if point:
        context.rounded[value] = max(sp.Rational(1, 10 ** len(decimals)), context.rounded.get(value, 0))
    return value


def bracket_value(bracket: Node, context: Context) -> sp.Expr:
    if len(bracket.children) > 1:
        raise Unreadable("lists, points and intervals are not read", bracket.place)
    if (size := set_size(bracket, context)) is not None:
        return size
    inside = context.value(bracket.children[0])
    if bracket.text in _ENCLOSURES:
        return apply(_ENCLOSURES[bracket.text], [inside], bracket.place)
    if bracket.text not in ("()", "[]", "{}"):
        raise Unreadable(f"these brackets do not match: {bracket.text}", bracket.place)
    if bracket.text != "()" and alone(bracket.children[0]).kind == "name":
        message = "these brackets round one name may mean its whole or fractional part, or its unit"
        context.warn("brackets", None, message, bracket.place)
    return inside


def fraction_value(fraction: Node, context: Context) -> sp.Expr:
    above, below = map(context.value, fraction.children)
    quotient = above * raised(below, sp.S.NegativeOne, fraction.place, context)
    return check_kept([above, below], quotient, fraction.place, context)


def root_value(root: Node, context: Context) -> sp.Expr:
    radicand = context.value(root.children[0])
    degree = context.value(root.children[1]) if len(root.children) > 1 else sp.Integer(2)
    if degree.is_odd and radicand.is_real and not radicand.is_nonnegative:
        real, principal = "an odd root is the real one", "it is the principal one"
        if context.decide("branch", "root", True, real, principal, root.place):
            return sp.sign(radicand) * power(abs(radicand), 1 / degree, root.place)
    return power(radicand, 1 / degree, root.place)


def power_value(node: Node, context: Context) -> sp.Expr:
    base, exponent = node.children
    mark = alone(exponent)
    if isinstance(base, Name) and base.text not in ("e", "pi"):
        is_coordinate = base.text + "^" in context.usage.conventions and mark.kind != "signed"
        is_iterate = is_order(exponent) and base.text.partition("_")[0] + "^" in context.usage.sequences
        if is_coordinate or is_iterate or has_upper_index(node):
            index = f"the superscript of {base.text} is an index"
            if mark.text == "[]" or context.decide(
                "superscript", base.text, True, index, "it is a power", exponent.place
            ):
                other = "the components of a vector" if is_coordinate else "differentiated here"
                if mark.text != "[]":
                    context.warn("order", base.text, f"{base.text} may be {other}", exponent.place)
                key, indices = with_upper_indices(base, exponent, context)
                return context.function(key)(*indices)
        elif _are_tensor_indices(mark):
            message = f"the superscript of {base.text} is read as a power, but seems to hold indices"
            context.warn("transpose", base.text + "^", message, exponent.place)
        elif mark.text in ("mu", "nu", "T", "H") or (mark.text in ("i", "j") and base.subscript):
            message = f"the superscript {mark.text} is read as a power, but may be an index or a transpose"
            kind = "transpose" if mark.text in ("T", "H") and base.letter.isupper() else "superscript"
            context.warn(kind, base.text + "^" + mark.text, message, exponent.place)
    refuse_power_of_an_operator(base)
    x, order = context.value(base), context.value(exponent)
    if order.is_Rational and order.q % 2 and order.q > 1 and x.is_real and not x.is_nonnegative:
        principal, real = "a fractional power is the principal one", "an odd root in it is the real one"
        if context.decide("branch", "power", False, real, principal, node.place):
            return sp.sign(x) ** (order.p % 2) * raised(abs(x), order, node.place, context)
    return raised(x, order, node.place, context)


def _are_tensor_indices(exponent: Node) -> bool:
    letters = {item.text for item in exponent.children} if exponent.kind == "term" else set()
    return len(letters) > 1 and (letters <= {"mu", "nu", "rho", "sigma"} or letters == {"i", "j"})


def star_value(node: Node, context: Context) -> sp.Expr:
    base = node.children[0]
    if isinstance(base, Name):
        starred = base.text + "*"
        conjugate, own = f"{starred} is the conjugate of {base.text}", f"{starred} is a name"
        is_an_index = base.text in context.usage.indices & {*"ijklmn"}  # The best i, not a conjugate.
        usual = starred not in context.usage.conventions and not is_an_index
        if starred in context.scope.values or not context.decide(
            "star", starred, usual, conjugate, own, node.place
        ):
            return labelled(base, "*", context)
    return apply(sp.conjugate, [marked(context.value(base), node, context)], node.place)


def overline_value(node: Node, context: Context) -> sp.Expr:
    inside = context.value(node.children[0])
    if inside.is_Number:
        raise Unreadable("a line over digits is not read", node.place)
    if "mean" in context.usage.conventions:
        raise Unreadable("the text takes a bar for a mean or the like, which is not read", node.place)
    if not inside.has(sp.I):
        context.warn("bar", None, "the line is read as a conjugate, but may be a mean", node.place)
    return apply(sp.conjugate, [marked(inside, node, context)], node.place)


def counting_value(node: Node, context: Context) -> sp.Expr:
    function = {"factorial": sp.factorial, "double_factorial": sp.factorial2, "binomial": sp.binomial}[
        node.kind
    ]
    return apply(
        function, [context.value(child) for child in node.children], node.place, limits.FUNCTION_ORDER
    )

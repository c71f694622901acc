"""How far a function, a slash, a sum or a derivative reaches along a term.

Each function here takes the index of an item, and returns the index after what that item governs.
"""

from collections.abc import Sequence

from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.syntax.usage import index_of
from stepcheck.latex.syntax.vocabulary import is_trigonometric
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.functions import LOGARITHMS
from stepcheck.latex.words import words

Items = Sequence[Node]

_OPERATORS = frozenset({"function", "big", "derivative", "leading_integral", "integral"})
_DIVIDERS = frozenset({"times", "slash", "modulo"})
_COUNTERS = words("k l m n N M p q")
_ANGLES = frozenset({"theta", "phi", "varphi", "vartheta", "psi"})


def unit_end(items: Items, index: int, context: Context) -> int:
    if index >= len(items) or items[index].kind in _DIVIDERS:
        raise Unreadable("nothing follows for this to act on", items[index - 1].place)
    item = items[index]
    with context.step(item):
        if item.kind == "sign":
            return unit_end(items, index + 1, context)
        if item.kind == "function":
            return _function_end(items, index, context)
        if item.kind == "derivative":
            return _derivative_end(items, index, context)
        return _body_end(items, index, context) if item.kind in ("big", "leading_integral") else index + 1


def is_enclosed(item: Node) -> bool:
    """Is this a bracket that a function takes as its whole argument?"""
    return core(item).kind == "bracket" and core(item).text in ("()", "[]", "{}")


def _function_end(items: Items, index: int, context: Context) -> int:
    function, end = items[index].children[0].text, unit_end(items, index + 1, context)
    first = items[index + 1]
    if first.kind in _OPERATORS or (
        is_enclosed(first) and not _opens_argument(function, items, end, context)
    ):
        return end
    while end < len(items) and _goes_on(function, items, index, end, context):
        end = unit_end(items, end + (items[end].kind in _DIVIDERS), context)
    return end


def _opens_argument(function: str, items: Items, end: int, context: Context) -> bool:
    """Textbooks write sin (n + 1)x for sin((n + 1)x)."""
    bracket = items[end - 1]
    if not is_trigonometric(function) or end == len(items) or bracket.kind != "bracket":
        return False
    following = items[end]
    if following.kind not in ("name", "fraction") or following.text in ("i", "j"):
        return False
    inside = alone(bracket.children[0])
    if inside.kind != "sum":
        return False
    names = {node.letter for node in inside.walk() if isinstance(node, Name)}
    usual = names <= _COUNTERS | {"omega"} and not following.is_spaced
    return _is_inside(function, usual, following, context)


def _goes_on(function: str, items: Items, index: int, end: int, context: Context) -> bool:
    item, last = items[end], items[end - 1]
    if item.kind in _OPERATORS or item.kind == "modulo":
        return False
    if item.kind in _DIVIDERS:
        following = items[end + 1]
        if following.kind in _OPERATORS or (item.kind == "times" and last.kind != "number"):
            return False
        is_divided_angle = following.kind == "number" or (following.kind == "name" and mentions(last, "pi"))
        is_scaled = end > index + 2 and following.kind == "name"
        usual = function not in LOGARITHMS and (item.kind == "times" or is_divided_angle or is_scaled)
        return _is_inside(function, usual, item, context)
    if core(item).kind == "call" or (item.kind == "power" and item.children[0].text == "e"):
        return _is_inside(function, last.kind == "number" and core(item).kind == "call", item, context)
    if last.kind == "number" and function not in LOGARITHMS and not item.is_spaced:
        return True
    return _goes_on_after_factor(function, item, last, context)


def _goes_on_after_factor(function: str, item: Node, last: Node, context: Context) -> bool:
    is_closed = (isinstance(last, Name) and last.letter in _ANGLES) or last.kind in ("group", "bracket")
    if item.kind == "name" and not (item.is_spaced or is_closed or not is_trigonometric(function)):
        return True
    holds_function = any(node.kind == "function" for node in item.walk())
    repeats = isinstance(last, Name) and last.text != "pi" and mentions(item, last.text)
    is_apart = item.is_spaced or holds_function or repeats or last.kind == "group"
    is_angle = isinstance(last, Name) and last.letter in _ANGLES
    return _is_inside(function, not (is_apart or is_angle), item, context)


def _is_inside(function: str, usual: bool, item: Node, context: Context) -> bool:
    inside, outside = (
        f"this is part of the argument of {function}",
        f"the argument of {function} ends before this",
    )
    return context.decide("extent", None, usual, inside, outside, item.place)


def denominator_end(items: Items, slash: int, context: Context) -> int:
    """1/2x is 1/(2x) to a physicist and x/2 to a calculator."""
    first_end = unit_end(items, slash + 1, context)
    if items[slash + 1].kind == "number" and _is_power_of_ten(items[first_end : first_end + 2]):
        return first_end + 2  # 5 × 10⁻⁹ is one number.
    end = first_end
    while end < len(items) and items[end].kind not in _DIVIDERS | _OPERATORS and not items[end].is_spaced:
        end += 1
    if end == first_end:
        if end == len(items) or items[end].kind in _DIVIDERS:
            return end
        usual, end = False, unit_end(items, end, context)
    else:
        is_numeric = items[slash - 1].kind == items[slash + 1].kind == "number"
        usual = not (is_numeric and core(items[first_end]).kind in ("bracket", "call"))
    below, beside = "this is part of the denominator", "the denominator ends before this"
    return end if context.decide("extent", None, usual, below, beside, items[first_end].place) else first_end


def _is_power_of_ten(items: Items) -> bool:
    return [item.kind for item in items] == ["times", "power"] and core(items[1]).text == "10"


def _body_end(items: Items, index: int, context: Context) -> int:
    """The rest of the term, up to a second operator that has nothing to do with this one."""
    operator, first_end = items[index], index + 2
    if index + 1 == len(items):
        return first_end - 1 if operator.kind == "leading_integral" else unit_end(items, index + 1, context)
    variable = bound_name(operator)
    if variable is None:
        return len(items)
    for position in range(first_end, len(items)):
        is_operand = items[position - 1].kind in ("function", "derivative")
        is_second = items[position].kind in ("big", "leading_integral") and not is_operand
        if is_second and not is_free_in(items[position:], variable):
            return position - (items[position - 1].kind in _DIVIDERS)
    return (
        _product_end(items, index, variable, context) if operator.children[0].text == "prod" else len(items)
    )


def _product_end(items: Items, index: int, variable: str, context: Context) -> int:
    """A constant factor at the end may be inside a product, or outside it."""
    end = unit_end(items, index + 1, context)
    while end < len(items) and is_free_in(items[end:], variable):
        end = unit_end(items, end + (items[end].kind in _DIVIDERS), context)
    if end == len(items):
        return end
    inside, outside = "this is a factor of every term of the product", "the product ends before this"
    return (
        len(items)
        if context.decide("extent", None, items[end].kind != "times", inside, outside, items[end].place)
        else end
    )


def _derivative_end(items: Items, index: int, context: Context) -> int:
    end = unit_end(items, index + 1, context)
    if not any(isinstance(node, Name) for item in items[index + 1 : end] for node in item.walk()):
        return len(items)  # Nobody differentiates the ½ alone.
    variables = [by.children[0] for by in items[index].children if by.kind == "by"]
    stems = {x.stem for item in items[end:] for x in item.walk() if isinstance(x, Name) and x.children}
    is_before_a_sum = any(item.kind == "big" for item in items[end : end + 1])
    has_members = is_before_a_sum and any(isinstance(x, Name) and x.stem in stems for x in variables)
    if not has_members and not any(is_free_in(items[end:], x.text) for x in variables):
        return end
    usual = items[end].kind not in ("times", "derivative") and core(items[end - 1]).text != "[]"
    inside, outside = "this is differentiated too", "the derivative ends before this"
    return len(items) if context.decide("extent", None, usual, inside, outside, items[end].place) else end


def bound_name(operator: Node) -> str | None:
    if operator.kind in ("integral", "leading_integral"):
        return operator.children[-1].text
    index = index_of(operator) if operator.kind == "big" else None
    return index.text if index else None


def is_free_in(items: Items, name: str) -> bool:
    for item in items:
        if bound_name(item) == name:
            if item.kind != "integral":
                return False
        elif isinstance(item, Name):
            if mentions(item, name):
                return True
        elif item.kind == "term":
            if is_free_in(item.children, name):
                return True
        elif any(is_free_in((child,), name) for child in item.children):
            return True
    return False

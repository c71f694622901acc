"""A name before a bracket: a function's call, a transform, or a product."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from stepcheck.functions.written import DLMF
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.looks import is_vector
from stepcheck.latex.syntax.shapes import Match
from stepcheck.latex.syntax.tree import POSTFIXES, Name, Node, alone, core, mentions
from stepcheck.latex.syntax.usage import (
    CONSTANTS,
    arguments_after,
    function_name,
    has_upper_index,
    may_head_a_call,
    usage_of,
    without_last_accent,
)
from stepcheck.latex.translation.arrays import has_dots, with_runs
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.functions import differentiated, is_order
from stepcheck.latex.translation.linear import is_matrix_call
from stepcheck.latex.translation.lookalikes import refuse_side_of_a_jump
from stepcheck.latex.translation.numbers import apply, power
from stepcheck.latex.translation.remainders import order_symbol
from stepcheck.latex.translation.standard import is_no_matrix, is_stated, meant, standard_call
from stepcheck.latex.translation.symbols import (
    indices_of,
    is_conjugate,
    with_bound_variables,
    with_upper_indices,
)
from stepcheck.latex.words import words

_NOT_READ = dict.fromkeys(["O", "o", "Ocal"], "orders of magnitude, O(...), are")
#: Families with an order above their degree: Legendre, Laguerre, Gegenbauer, spherical harmonics.
_WITH_ORDERS = words("P Q L C Y")


def with_calls(items: tuple[Node, ...], context: Context) -> list[Node]:
    """Joins each function's name and bracket into one item."""
    joined, index = [], 0
    while index < len(items):
        item, bracket = items[index], arguments_after(items, index)
        if unbracketed := _standard_argument(items, index, context):
            item, index = Node("call", item.place, (item, unbracketed), is_spaced=item.is_spaced), index + 1
        elif _takes_braces(items[index : index + 3], context):
            item, index = Node("call", item.place, (item, replace(items[index + 1], text="()"))), index + 1
        elif _is_transform(items, index, context):
            parts = (item, items[index + 1], core(items[index + 2]))
            item, index = _under_postfixes(items[index + 2], Node("transform", item.place, parts)), index + 2
        elif bracket and _is_call(item, bracket, items[index + 1], context):
            call = Node("call", item.place, (item, bracket), is_spaced=item.is_spaced)
            item, index = _under_postfixes(items[index + 1], call), index + 1
        joined.append(item)
        index += 1
    return joined


def _standard_argument(items: tuple[Node, ...], index: int, context: Context) -> Node | None:
    """What follows a standard function with no round bracket: the u of sn u, or the braces of a Wronskian."""
    name, following = core(items[index]), items[index + 1 : index + 2]
    if not (isinstance(name, Name) and following):
        return None
    bracket = following[0]
    if bracket.kind == "name" and name.style == "operator":
        bracket = Node("bracket", bracket.place, (Node("term", bracket.place, (bracket,)),), "()")
    elif bracket.text != "{}":
        return None
    return bracket if meant(name, None, bracket, context) else None


def _takes_braces(items: tuple[Node, ...], context: Context) -> bool:
    """A word has its arguments in braces, as span{a, b} has. Those of a transform are functions."""
    word, texts = items[0], [item.text for item in items[1:]]
    if not isinstance(word, Name) or not word.style or len(word.letter) < 4 or texts[:1] != ["{}"]:
        return False
    return texts[1:] != ["()"] and not usage_of(items[1]).applied and not context.is_known(word.text)


def _under_postfixes(outer: Node, inner: Node) -> Node:
    if outer.kind not in POSTFIXES:
        return inner
    return replace(outer, children=(_under_postfixes(outer.children[0], inner), *outer.children[1:]))


def _is_call(head: Node, bracket: Node, whole_bracket: Node, context: Context) -> bool:
    name = core(head)
    assert isinstance(name, Name)
    if is_no_matrix(head, bracket, context):
        return True
    if (is_called := is_matrix_call(head, bracket, context)) is not None:
        return is_called
    key, functions = function_name(name, bracket), context.scope.functions
    is_used_as_function = key in context.usage.functions
    if order_symbol(name, context) and not context.is_variable(name.text):
        return True
    if key in functions or len(bracket.children) > 1 or (name.stem in functions and is_used_as_function):
        return True
    standard = _standard_forms(head, bracket, context)
    is_free = not (name.text in context.bound or name.text in context.own_usage.variables)
    if (is_free or name.subscript or name.style == "operator") and is_stated(standard, context):
        return True
    if not is_used_as_function and _is_surely_a_factor(name, key, context):
        return False
    is_variable = key == name.text and context.is_variable(name.text)
    argument = alone(bracket.children[0])
    # C(60)^2 may be arithmetic, with a value put in.
    is_raised_number = argument.kind == "number" and whole_bracket is not bracket
    if is_used_as_function and not (is_variable or is_raised_number) and may_head_a_call(head):
        return True
    is_known = key in _NOT_READ or bool(standard)
    looks_so = (is_known or key in context.usage.called) and not context.is_variable(name.text)
    if looks_so and key == "Gamma":
        return True
    # After x(t), the x of x(t − τ) is a function, though the text also speaks of a bare x.
    looks_so |= name.text not in context.own_usage.variables and any(
        own == key and mentions(bracket, letter) for own, letter in context.usage.arguments
    )
    usual = may_head_a_call(head) and (looks_so or key in context.own_usage.called_on_names)
    call, factor = f"{name.text} is a function", f"{name.text} is a factor"
    return context.decide("call", key, usual, call, factor, name.place)


def _standard_forms(head: Node, bracket: Node, context: Context) -> list[Match]:
    name = core(head)
    assert isinstance(name, Name)
    plain = replace(name, text=name.text.rstrip("'"), primes=0)
    found = meant(plain, _upper(head), bracket, context)
    return found or (meant(plain, None, bracket, context) if may_head_a_call(head) else [])


def _upper(head: Node) -> Node | None:
    """The superscript, which a standard function may have for an index."""
    if head.kind == "star":
        return Node("mark", head.place, text="*")
    return head.children[1] if head.kind == "power" else None


def _is_surely_a_factor(name: Name, key: str, context: Context) -> bool:
    """Its use in another formula is no proof, for authors reuse names."""
    if name.text in CONSTANTS or name.text in context.bound:
        return True
    return key == name.text and (
        name.text in context.scope.values or name.text in context.own_usage.variables
    )


def call_value(call: Node, context: Context) -> sp.Expr:
    head, bracket = call.children
    refuse_side_of_a_jump(bracket)
    if isinstance(head, Name) and has_dots(bracket):  # It is not the function that takes one of them.
        indices = indices_of(head, context) or []
        function = sp.Function(f"{head.stem if indices else head.text}/n" + "|" * ("|" in bracket.marks))
        return function(*indices, *with_runs(bracket, context))
    return _headed(head, bracket, 0, context)


def _arguments(bracket: Node, context: Context) -> list[sp.Expr]:
    if set(bracket.marks) - set(",;"):
        raise Unreadable("a bar or two rows among these arguments are not read", bracket.place)
    return [context.value(node) for node in bracket.children]


def _headed(head: Node, bracket: Node, order: sp.Expr, context: Context) -> sp.Expr:
    if isinstance(head, Name):
        return _applied(head, bracket, order, context)
    inner = head.children[0]
    if (
        isinstance(inner, Name)
        and (value := _indexed_above(inner, head, bracket, order, context)) is not None
    ):
        return value
    if head.kind == "star":
        return sp.conjugate(_headed(inner, bracket, order, context))
    if head.kind != "power":
        raise Unreadable("this mark on a function's name is not read", head.place)
    if has_upper_index(head) and isinstance(inner, Name) and not _may_be_an_order(head, bracket):
        key, at = with_upper_indices(inner, head.children[1], context)
        return sp.Function(key + "()")(*at, *_arguments(bracket, context))
    exponent = context.value(head.children[1])
    if isinstance(inner, Name) and _has_upper_index(inner, head.children[1], bracket, context):
        indices = indices_of(inner, context)
        function = context.function((inner.text if indices is None else inner.stem) + "^")
        arguments = _arguments(bracket, context)
        return differentiated(lambda *at: function(*(indices or ()), exponent, *at), arguments, order, head)
    if is_order(head.children[1]):
        if not (isinstance(inner, Name) and is_stated(meant(inner, None, bracket, context), context)):
            message = "the superscript is read as a derivative's order, but may be an index"
            context.warn("superscript", None, message, head.place)
        return _headed(inner, bracket, order + exponent, context)
    if exponent == -1:
        if not isinstance(inner, Name) or inner.subscript_letters & context.bound.keys() or order:
            raise Unreadable("a function to the power -1 may be an inverse or a reciprocal", head.place)
        message = f"{inner.text}⁻¹ may be an inverse or a reciprocal, and is not worked out"
        context.warn("inverse", inner.text, message, head.place)
        return sp.Function(inner.text + "^-1")(*_arguments(bracket, context))
    return power(_headed(inner, bracket, order, context), exponent, head.place)


def _indexed_above(name: Name, head: Node, bracket: Node, order: sp.Expr, context: Context) -> sp.Expr | None:
    """A standard function with a superscript of its own. But P_n²(x) is as a rule a square."""
    upper, plain = _upper(head), replace(name, text=name.text.rstrip("'"), primes=0)
    if upper is None:
        return None
    if (
        alone(upper).text == "2"
        and meant(plain, None, bracket, context)
        and meant(plain, upper, bracket, context)
    ):
        usual = name.subscript.isdigit() or any(node.text == "nu" for node in name.walk())
        index, square = f"the superscript of {name.text} is an order", "it is a square"
        if not context.decide("superscript", name.stem, usual, index, square, upper.place):
            return power(_applied(name, bracket, order, context), sp.Integer(2), head.place)
    return standard_call(plain, upper, bracket, order + name.primes, context)


def _may_be_an_order(head: Node, bracket: Node) -> bool:
    """The (2) of h^{(2)}(x) is no derivative's order if x is a vector."""
    names = (node for node in map(alone, bracket.children) if isinstance(node, Name))
    return is_order(head.children[1]) and not any(map(is_vector, names))


def _has_upper_index(name: Name, upper: Node, bracket: Node, context: Context) -> bool:
    """The m of an author's own P_n^m(x) is an order, and the (1) of H_n^{(1)}(x) a kind."""
    if not name.subscript or not name.letter[0].isupper():
        return False
    is_plain = alone(upper).kind == "number" or (is_order(upper) and DLMF in context.usage.conventions)
    if is_plain and meant(name, None, bracket, context):
        return False
    is_defined = name.text in context.scope.functions or name.stem in context.scope.functions
    if alone(upper).kind == "number" and name.letter not in _WITH_ORDERS:
        return False
    index, raised = f"the superscript of {name.text} is an index", "the superscript is no index"
    usual = not is_defined or (name.letter in _WITH_ORDERS and alone(upper).text != "2")
    return context.decide("superscript", name.stem, usual, index, raised, upper.place)


def _applied(name: Name, bracket: Node, order: sp.Expr, context: Context) -> sp.Expr:
    if name.doubt:
        context.doubts.setdefault(name.doubt)
    if is_conjugate(name, context):
        return sp.conjugate(_applied(without_last_accent(name), bracket, order, context))
    if name.primes and (value := standard_call(name, None, bracket, order, context)) is not None:
        return value  # As K′(k), which is no derivative.
    is_standard = is_stated(_standard_forms(name, bracket, context), context)
    if len(bracket.children) > 1 and not is_standard and (name.primes or "dot" in name.accents):
        message = f"{name.text} is read as a name of its own, but may be a derivative"
        context.warn("prime", name.text, message, name.place)
        return differentiated(_function(name, bracket, context), _arguments(bracket, context), order, name)
    name, derivatives = _without_derivative_marks(name, is_standard, context)
    if (value := standard_call(name, None, bracket, order + derivatives, context)) is not None:
        return value
    arguments = _arguments(bracket, context)
    return differentiated(_function(name, bracket, context), arguments, order + derivatives, name)


def _without_derivative_marks(name: Name, is_standard: bool, context: Context) -> tuple[Name, int]:
    dots = {"dot": 1, "ddot": 2}.get(name.accents[-1], 0) if name.accents else 0
    if not (name.primes or dots) or name.text in context.scope.functions:
        return name, 0
    if not is_standard and not context.decide(
        "prime", name.text, True, f"{name.text} is a derivative", f"{name.text} is a name", name.place
    ):
        return name, 0
    plain = replace(name, text=name.text.rstrip("'"), primes=0)
    return without_last_accent(plain) if dots else plain, name.primes + dots


def _function(name: Name, bracket: Node, context: Context) -> Callable[..., sp.Expr]:
    square = "[]" if bracket.text == "[]" else ""
    indices = indices_of(name, context)
    key = (name.text if indices is None else name.stem) + square
    if key not in context.scope.functions:
        if order := order_symbol(name, context):
            return order
        _check_readable(name, key, context)
    function = context.function(key)
    return lambda *values: with_bound_variables(
        apply(function, [*(indices or ()), *values], name.place), context
    )


def _check_readable(name: Name, key: str, context: Context) -> None:
    plain = (
        name.letter
        + ("" if name.style in ("upright", "operator") else name.style)
        + "[]" * key.endswith("[]")
    )
    if name.letter.startswith("_"):
        raise Unreadable("a subscript in front of a name is not read", name.place)
    if plain in _NOT_READ:
        raise Unreadable(f"{_NOT_READ[plain]} not read", name.place)
    if name.style or key in ("E", "P") or (key == "p" and "convolution" not in context.scope.signals.words):
        context.warn(
            "operator", key, f"{key} is read as an unknown function, but may have a set meaning", name.place
        )


def _is_transform(items: tuple[Node, ...], index: int, context: Context) -> bool:
    name = core(items[index])
    if not (isinstance(name, Name) and index + 1 < len(items) and core(items[index + 1]).text == "{}"):
        return False
    is_declared = name.text + "{}" in context.scope.functions or name.text + "{}" in context.scope.transforms
    is_plain = not name.style and not (len(name.letter) == 1 and name.letter.isupper())
    if not is_declared and (is_plain or context.is_known(name.text)):
        return False
    is_whole = (
        items[index] is name and items[index + 1].kind == "bracket" and len(items[index + 1].children) == 1
    )
    if not (is_whole and index + 2 < len(items) and core(items[index + 2]).text == "()"):
        raise Unreadable("an operator is read only with its new variable, as in F\\{x(t)\\}(f)", name.place)
    return True


def transform_value(node: Node, context: Context) -> sp.Expr:
    """F{x(t)}(f) is the function `F{}` of the function t ↦ x(t) and of f."""
    name, operand, bracket = node.children
    key = name.text + "{}"
    if key not in context.scope.functions:
        context.warn("operator", key, f"{name.text} is read as an unknown transform", name.place)
    variable = sp.Symbol(
        context.scope.transforms.get(key) or _transformed_variable(operand, context), real=True
    )
    with context.binding(variable.name, variable):
        function = sp.Lambda(variable, context.value(operand.children[0]))
    return context.function(key)(function, *map(context.value, bracket.children))


def _transformed_variable(operand: Node, context: Context) -> str:
    names = {node.text for node in operand.walk() if isinstance(node, Name)}
    brackets = [node for node in operand.walk() if node.kind == "bracket" and node is not operand]
    lone_arguments = {alone(node.children[0]).text for node in brackets} & names
    for candidates in (names & (context.usage.indices | context.usage.integrated), lone_arguments):
        if len(candidates) == 1:
            return candidates.pop()
    raise Unreadable("it is not clear which variable this transform acts on", operand.place)

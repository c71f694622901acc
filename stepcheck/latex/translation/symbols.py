"""What a name stands for when it is not applied to arguments."""

import sympy as sp

from stepcheck.latex.places import Unreadable
from stepcheck.latex.scope import Defined
from stepcheck.latex.syntax.tree import Name, Node, alone, mentions
from stepcheck.latex.syntax.usage import without_last_accent
from stepcheck.latex.translation.context import Context


def name_value(name: Node, context: Context) -> sp.Expr:
    assert isinstance(name, Name)
    if name.doubt and not (name.doubt.kind == "differential" and context.is_known(name.text)):
        context.doubts.setdefault(name.doubt)
    if _has_two_fonts(name, context):
        if name.text in ("e", "i", "j") and name.style:
            return sp.E if name.text == "e" else sp.I
        if name.text not in ("e", "i", "j"):
            message = f"{name.text} is set in two fonts, and may be two names"
            context.warn("spelling", name.text, message, name.place)
    if name.text in context.bound:
        return context.bound[name.text]
    if is_conjugate(name, context):
        return sp.conjugate(marked(context.value(without_last_accent(name)), name, context))
    if _is_kronecker(name, context):
        return sp.KroneckerDelta(*(_index_value(index, context) for index in name.children))
    if (indices := indices_of(name, context)) is not None:
        return context.function(name.stem)(*indices)
    _note_doubts(name, context)
    if name.text in context.scope.values:
        return with_bound_variables(context.scope.values[name.text], context)
    if name.accents[-1:] in (("dot",), ("ddot",)) and any(x == "t" for _, x in context.usage.dependent):
        return _dotted(name, context)
    if variables := sorted(x for y, x in context.usage.dependent if y == name.text):
        return _dependent(name, variables, context)
    return _constant(name, context) or symbol(name.text, context)


def _has_two_fonts(name: Name, context: Context) -> bool:
    return {(name.text, ""), (name.text, "upright")} <= context.own_usage.spellings


def symbol(name: str, context: Context) -> sp.Expr:
    if name in context.bound:
        return context.bound[name]
    if name in context.scope.values:
        return sp.S.One * context.scope.values[name]
    is_averaged = "mean" in context.usage.conventions and name in context.own_usage.barred
    is_complex = name in context.usage.complex and not is_averaged
    return sp.Symbol(name, complex=True) if is_complex else sp.Symbol(name, real=True)


def variable_of(name: Node, context: Context) -> sp.Symbol:
    variable = symbol(name.text, context)
    if not variable.is_Symbol:
        raise Unreadable(f"{name.text} stands for {variable}, so it cannot be a variable here", name.place)
    return variable


def with_bound_variables(value: sp.Expr, context: Context) -> sp.Expr:
    """An abbreviation stands for its text: after ω = 2πf, an integral over f also runs over the f in ω."""
    value = sp.S.One * value
    captured = {free: context.bound[free.name] for free in value.free_symbols if free.name in context.bound}
    return (
        value.xreplace(captured) if all(new.is_Symbol for new in captured.values()) else value.subs(captured)
    )


def marked(value: sp.Expr, node: Node, context: Context) -> sp.Expr:
    """The operand of a bar, a star, Re or Im. Nobody writes these on what is plainly real."""
    symbols = value.free_symbols
    is_idle = symbols and all(s.is_real for s in symbols) and value.is_real and not value.has(sp.I)
    is_meant = "conjugates" in context.usage.conventions and all(context.is_known(s.name) for s in symbols)
    if is_idle and not is_meant and not (mentions(node, "i") or mentions(node, "j")):
        message = f"{value} is read as real, which makes the bar, star, Re or Im on it idle"
        context.warn("idle", None, message, node.place)
    return value


def is_conjugate(name: Name, context: Context) -> bool:
    if name.accents[-1:] not in (("bar",), ("overline",)):
        return False
    if name.text in context.scope.values or name.text in context.scope.functions:
        return False
    plain = without_last_accent(name).text
    is_mean = "mean" in context.usage.conventions
    usual = not is_mean and (name.accents[-1] == "overline" or plain in context.usage.complex)
    return context.decide(
        "bar",
        name.text,
        usual,
        f"{name.text} is the conjugate of {plain}",
        f"{name.text} is a name",
        name.place,
    )


def indices_of(name: Name, context: Context) -> list[sp.Expr] | None:
    """The indices if the name is a member of a sequence, and None if its subscript is only a label."""
    running = name.subscript_letters & context.bound.keys()
    if running & context.usage.indices:
        if not name.children:  # As x_{1:t} and n_{i·} are, it is some function of its letters.
            message = f"the subscript of {name.text} is not understood as an index"
            if name.stem in context.scope.functions:
                raise Unreadable(message, name.place)
            context.warn("subscript", name.text + "?", message, name.place)
            return [sp.Symbol(name.subscript, integer=True), *(context.bound[x] for x in sorted(running))]
    elif not name.children or name.text in context.scope.values or name.text in context.scope.functions:
        return None
    elif name.stem not in context.scope.functions and name.stem not in context.usage.sequences:
        member, label = f"{name.text} varies with its subscript", f"{name.text} is one fixed name"
        if not running or not context.decide("subscript", name.text, False, member, label, name.place):
            return None
    if len(name.children) > 1 and "," not in name.subscript:
        context.warn(
            "subscript", name.text, f"{name.text} is read with one index for each letter", name.place
        )
    return [_index_value(index, context) for index in name.children]


def with_upper_indices(name: Name, upper: Node, context: Context) -> tuple[str, list[sp.Expr]]:
    """x_i^{(k)} is the function `x_^` of i and k, or `x_i^` of k if the i is only a label."""
    lower = None if name.text + "^" in context.scope.functions else indices_of(name, context)
    if lower is None and name.children and name.stem + "^" in context.scope.functions:
        lower = [_index_value(index, context) for index in name.children]
    above = alone(upper).children if alone(upper).text in ("()", "[]") else [upper]
    indices = [*(lower or ()), *(_index_value(index, context) for index in above)]
    return (name.stem if lower else name.text) + "^", indices


def labelled(name: Name, mark: str, context: Context) -> sp.Expr:
    """The name that a mark makes, as in x_k* and P_k⁻. It varies with its index as the plain name does."""
    if name.text + mark in context.scope.values:
        return context.scope.values[name.text + mark]
    indices = indices_of(name, context)
    return (
        sp.Function(name.stem + mark + "_")(*indices) if indices else sp.Symbol(name.text + mark, real=True)
    )


def _index_value(index: Node, context: Context) -> sp.Expr:
    """An i or a j that is a whole index is no imaginary unit."""
    letter = alone(index).text
    return symbol(letter, context) if letter in ("i", "j") else context.value(index)


def _is_kronecker(name: Name, context: Context) -> bool:
    if name.stem != "delta_" or len(name.children) != 2:
        return False
    if name.text in context.scope.values or name.stem in context.scope.functions:
        return False
    return context.decide(
        "special", name.stem, True, "δ is Kronecker's delta", "δ is the author's own", name.place
    )


def _note_doubts(name: Name, context: Context) -> None:
    text, place = name.text, name.place
    if name.primes or {"dot", "ddot"} & set(name.accents):
        context.warn("prime", text, f"{text} is read as a name of its own, but may be a derivative", place)
    if text in context.scope.values:
        return
    if name.style in ("upright", "operator") and text not in ("e", "i", "j"):
        context.warn("word", text, f"{text} is read as a variable, but may be a unit or an operator", place)
    if name.letter.startswith("Δ") and context.is_variable("Delta"):
        context.warn("word", text, f"{text} is read as one name, but may be a product", place)
    is_function = text in context.scope.functions or text in context.own_usage.functions
    if is_function and not any(y == text for y, _ in context.usage.dependent):
        context.warn(
            "bare function", text, f"{text} is read as a variable here, but is also a function", place
        )


def _dependent(name: Name, variables: list[str], context: Context) -> sp.Expr:
    message = f"only {name.text} is read as depending on {', '.join(variables)}; other names are constants"
    context.warn("dependence", name.text, message, name.place)
    function = context.function(name.text)
    if isinstance(function, Defined):  # After F(K, L) = …, the F of ∂F/∂K has both.
        variables = list(function.parameters)
    return function(*(context.scope.matrices.names.get(x) or symbol(x, context) for x in variables))


def _dotted(name: Name, context: Context) -> sp.Expr:
    """Beside d/dt, ẋ is dx/dt."""
    context.warn("dependence", name.text, f"{name.text} is read as a derivative by t", name.place)
    t, order = symbol("t", context), 1 if name.accents[-1] == "dot" else 2
    return sp.Derivative(context.function(without_last_accent(name).text)(t), (t, order))


def _constant(name: Name, context: Context) -> sp.Expr | None:
    text, usage = name.text, context.usage
    if text == "pi":
        return sp.pi
    if text == "gamma" and context.decide(
        "constant", text, text in usage.conventions, "γ is Euler's constant", "γ is a variable", name.place
    ):
        return sp.EulerGamma
    if text not in ("e", "i", "j"):
        return None
    constant, meaning = (sp.E, "Euler's number") if text == "e" else (sp.I, "the imaginary unit")
    is_counter = text != "e" and text in context.own_usage.counters - context.own_usage.indices
    if name.style == "upright" or text in usage.conventions or (text in usage.constants and not is_counter):
        return constant
    other_is_unit = text != "e" and bool(usage.constants & ({"i", "j"} - {text}))
    is_listed = text == "e" and {"c", "d", "f"} <= context.own_usage.variables
    usual = not (is_counter or other_is_unit or is_listed)
    is_constant = context.decide(
        "constant", text, usual, f"{text} is {meaning}", f"{text} is a variable", name.place
    )
    return constant if is_constant else None

"""What a derivative gains from a sequence of which its variable is a member, and from calls that hide it.

The derivative of V(s) by θ is an unknown function, so a step that is proved holds however V depends on θ.
"""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import substitute
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import Statistic
from stepcheck.latex.syntax.tree import Name
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.variation import Picked, varied


def hidden_slope(value: sp.Expr, name: Name, x: sp.Expr, context: Context) -> sp.Expr | None:
    """None if nothing hides the variable. `x` is the value of its `name`."""
    has_members = isinstance(x, AppliedUndef) and x.func.__name__ == name.stem and value.has(x.func)

    def hides(part: sp.Basic) -> bool:
        is_call = isinstance(part, AppliedUndef | n.Member | Statistic)
        return is_call and not part.has(x) and _varies(part, name, context)

    def rate(part: sp.Expr) -> sp.Expr:
        if has_members and part.func == x.func:
            return sp.Mul(*map(Picked, part.args, x.args))
        if has_members and part.is_Symbol and re.fullmatch(f"{name.letter}(bar|bold|vec)?", part.name):
            raise NotImplementedError  # Their mean moves with them, and so does their vector.
        return _unknown_slope(part, name, x, context) if hides(part) else sp.S.Zero

    if not (has_members or value.find(hides)):
        return None
    try:
        slope = varied(substitute(value, {}) if has_members else value, rate)
    except NotImplementedError:
        context.warn("dependence", None, f"what depends on {name.text} here is not worked out", name.place)
        return None
    if has_members and value.has(sp.Sum, sp.Product):
        context.assume(f"{name.text} is among the terms of each sum", name.place)
    is_open = any(pair.free_symbols for pair in slope.atoms(Picked))  # θ₀ is surely not θ₁.
    if is_open and not any(text.startswith("delta_") for text, _ in context.own_usage.spellings):
        context.warn("extremum", None, "two of its indices may be meant to differ, or to agree", name.place)
    return slope.replace(Picked, sp.KroneckerDelta)


def _label(call: sp.Expr) -> str:
    return str(call.func.__name__) if isinstance(call, AppliedUndef) else plain(call)


def _varies(call: sp.Expr, variable: Name, context: Context) -> bool:
    """Does the document differentiate it? Or is it marked with the variable, as π_θ is, or with that π?"""
    names = {name for name, x in context.usage.varying if x == variable.text}
    marks = {variable.letter, variable.letter + "bold", *(name.partition("_")[0] for name in names)}
    label = _label(call).removeprefix("∂[")
    # A maximum is named after its formula, and varies with all of that.
    head = label if isinstance(call, AppliedUndef) and ": " in label else re.split(r"[(;\[]", label)[0]
    return head in names or bool(marks & set(re.findall("[A-Za-z]+", head)[1:]))


def _unknown_slope(call: sp.Expr, name: Name, x: sp.Expr, context: Context) -> sp.Expr:
    if isinstance(call, n.Member):
        raise NotImplementedError
    label, is_plain = _label(call), isinstance(call, AppliedUndef)
    arguments = call.args if is_plain else tuple(map(n.Argument, sp.ordered(call.free_symbols)))
    head, *by = label[2:-1].split("; ") if label.startswith("∂[") else [label]
    if isinstance(x, AppliedUndef):
        by, arguments = [*by, name.stem], (*arguments, *x.args)
    else:
        by = sorted([*by, name.text])
    key = f"∂[{'; '.join([head, *by])}]"
    # The slopes of densities are tied together, so a failure shows no slip.
    context.warn("operator" if is_plain else "extremum", key, f"{key} is an unknown function", name.place)
    words = f"only what is marked or differentiated depends on {name.text}, and all is smooth in it"
    context.assume(words, name.place)
    if isinstance(x, MatrixName):
        return n.Member(MatrixName(key, x.rows, 1, ["real"]), *arguments)
    return sp.Function(key)(*arguments)

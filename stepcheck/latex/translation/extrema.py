"""A maximum or a minimum, and the place of one. It is an unknown function, named after its formula.

What cannot matter is first taken out of that formula, so two that differ only so are equal.
"""

import re
from collections.abc import Collection

import sympy as sp

from stepcheck.claims.binders import peel
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import Density
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.indices import spelt
from stepcheck.latex.syntax.tree import Name, Node
from stepcheck.latex.syntax.usage import index_of
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.linear import declared

_OPPOSITES = {"max": "min", "sup": "inf", "argmax": "argmin"}
_OPPOSITES |= {b: a for a, b in _OPPOSITES.items()}
POSITIVE_FACTORS = "each factor under a logarithm is positive"
_BLANK = sp.Symbol("·", real=True)
_MARKS = re.compile("bold|vec|cal|bb|hat|tilde|bar|check|underline|d?dot")
_POSITIVE = re.compile(r"([nmNMK]|sigma)(_.*)?")


def extremum_value(big: Node, body: Node, context: Context) -> sp.Expr:
    word, lower = big.children[0].text, big.children[1]
    written = [node for node in lower.walk() if isinstance(node, Name)]
    variable = index_of(big) or next(iter(written), None)
    if variable is None or big.child("upper"):
        raise Unreadable(f"{word} is read only with its variable under it", big.place)
    matrix = declared(variable, context)
    if matrix and variable.text in context.scope.values:
        raise Unreadable(f"{variable.text} has a value, so it cannot be a variable here", variable.place)
    divisors, x = list(context.divisors), sp.Symbol(variable.text, real=True)
    with context.binding("" if matrix else variable.text, x):
        function = context.value(body)
        ends = sp.Tuple(*(context.value(name) for name in written if name.text != variable.text))
    context.divisors = divisors
    context.warn("extremum", word, f"the {word} over {variable.text} is not worked out", big.place)
    is_place, letters = word.startswith("arg"), {name.letter for name in written}
    letters |= {_MARKS.sub("", re.split("[_^']", name.text)[0]) for name in written}
    offset, factor = sp.S.Zero, sp.S.One
    if is_place and function.has(sp.log, sp.Product):
        context.assume(POSITIVE_FACTORS, big.place)
    if _moves(function, letters):
        offset, factor, function = (_monotone if is_place else _affine)(function, letters)
    if offset != 0 or factor not in (1, -1):
        context.assume(f"only what shows {variable.text} depends on it", big.place)
    for size in sp.ordered(s for s in factor.free_symbols if _POSITIVE.fullmatch(s.name)):
        context.assume(f"{size} is positive", big.place)
    word = _OPPOSITES[word] if _sign(factor) < 0 else word
    name, nameless = f"{word}[{spelt(lower)}: {plain(function)}]", function.xreplace({x: _BLANK})
    stands_first = spelt(lower).startswith(x.name) and [own.text for own in written].count(x.name) == 1
    if stands_first and not _moves(nameless, {variable.letter}):
        name = f"{word}[·{spelt(lower).removeprefix(x.name)}: {plain(nameless)}]"
    others = sp.ordered(s for s in function.free_symbols | ends.free_symbols if s.name != variable.text)
    arguments = list(map(n.Argument, others))
    if matrix and is_place:
        place = MatrixName(name, matrix.rows, matrix.columns, matrix.properties & {"real"})
        return n.Member(place, *arguments) if arguments else place
    value = sp.Function(name)(*arguments) if arguments else sp.Symbol(name, real=True)
    return value if is_place else offset + factor * value


def _moves(part: sp.Expr, letters: Collection[str]) -> bool:
    """By its spelling, so that p_θ, θ_j and θ̂ move with θ, and the column w_k with W."""
    words = {_MARKS.sub("", word) for word in re.findall("[A-Za-zΔ]+", plain(part))}
    return any({letter, letter.lower()} & words for letter in letters)


def _sign(factor: sp.Expr) -> int:
    """0 if it is not sure. A count, a standard deviation and what is squared are taken not to be 0."""
    sizes = {s: sp.Dummy(positive=True) for s in factor.free_symbols if _POSITIVE.fullmatch(s.name)}
    others = {s: sp.Dummy(real=True, nonzero=True) for s in factor.free_symbols if s.is_real}
    factor = factor.xreplace({p: sp.Dummy(positive=True) for p in factor.atoms(Density)} | others | sizes)
    return 1 if factor.is_positive else -1 if factor.is_negative else 0


def _affine(function: sp.Expr, letters: Collection[str]) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """As a + b·f, where a and b are constants, and the sign of b is sure."""
    if not _moves(function, letters):
        return function, sp.S.One, sp.S.Zero
    if function.is_Add:
        terms = sorted((_affine(term, letters) for term in function.args), key=lambda term: str(term[2]))
        unit = next(b for _, b, f in terms if f != 0)
        return sp.Add(*(a for a, _, _ in terms)), unit, sp.Add(*(b / unit * f for _, b, f in terms))
    factors = [part for part in sp.Mul.make_args(function) if not _moves(part, letters) and _sign(part)]
    if factors and function.is_commutative:
        a, b, f = _affine(function / (factor := sp.Mul(*factors)), letters)
        return factor * a, factor * b, f
    if isinstance(function, sp.Sum) and not _moves(sp.Tuple(*function.limits), letters):
        binder, term = peel(function)
        a, b, f = _affine(term, letters)
        factor, inside = b.as_independent(binder.variable, as_Add=False)
        if binder.is_finite and _sign(factor):
            return binder.over(a) if a != 0 else a, factor, binder.over(inside * f)
    return sp.S.Zero, sp.S.One, function


def _monotone(function: sp.Expr, letters: Collection[str]) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """As the same, after any logarithms, exponentials and powers of a norm have been undone."""
    offset, factor, f = _affine(function, letters)
    base, exponent = f.as_base_exp()
    factors = sp.Mul.make_args(f.function if isinstance(f, sp.Product) else f)
    if isinstance(f, sp.log | sp.exp):
        inner = f.args[0]
    elif (
        f.is_Pow and exponent.is_Rational and (isinstance(base, n.Norm | sp.Abs | Density) or exponent.q > 1)
    ):
        inner = sp.sign(exponent) * base
    elif isinstance(f, sp.Product) or (
        f.is_Mul and all(isinstance(p, Density | sp.exp | sp.Product) for p in factors)
    ):
        inner = split_logarithm(f)
    else:
        inner = f.replace(sp.log, split_logarithm)
    if inner == f or not _moves(inner, letters):
        return offset, factor, f
    a, b, f = _monotone(inner, letters)
    return offset + a, factor * b, f


def split_logarithm(argument: sp.Expr) -> sp.Expr:
    """A minus sign stays with its product, since some factor is then negative."""
    base, exponent = argument.as_base_exp()
    if isinstance(argument, sp.Product):
        return sp.Sum(split_logarithm(argument.function), *argument.limits)
    if argument.is_Mul and argument.is_commutative and not argument.could_extract_minus_sign():
        return sp.Add(*map(split_logarithm, argument.args))
    if exponent != 1 and not (base.is_Add and exponent.is_even):  # Nobody means x > y by (x − y)².
        return exponent * split_logarithm(base)
    return sp.log(argument)

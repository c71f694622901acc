"""Densities, named or not, and their entropies and divergences."""

import re

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.laws import NORMAL, family_of, laws_of
from stepcheck.claims.probability.measures import BLANK, Divergence, Entropy, Information
from stepcheck.claims.probability.nodes import NONE, Density, Event, is_variable
from stepcheck.claims.probability.slots import density_of
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.events import bar_of, slots

_DIVERGENCE = re.compile(r"KL|D(cal|bb)?(_KL)?")


def density(name: Name, bracket: Node, context: Context, *, is_probability: bool = False) -> sp.Expr:
    nodes, marks, bar = bracket.children, bracket.marks, bar_of(bracket)
    given, of = slots(nodes[bar:], marks[bar:], context), slots(nodes[:bar], marks[: bar - 1], context)
    letter = "P" if is_probability else name.letter + "'" * name.primes
    running = name.subscript_letters & context.bound.keys() & context.usage.indices
    if name.children and not all(mentions(bracket, index) for index in running):
        # The p_k of a mixture is another density for each k.
        return density_of(letter + "_·", of, (*given, *map(context.value, name.children)))
    return density_of(letter + (name.subscript and "_" + name.subscript), of, given)


def as_density(node: Node, context: Context) -> sp.Expr | None:
    """Where nothing else may stand, as in a divergence. There a letter alone is a density too."""
    name, *brackets = alone(node).children if alone(node).kind == "term" else [alone(node)]
    if not isinstance(name, Name) or name.letter not in ("p", "q", "f", "P", "Q", "pi") or name.accents:
        return None
    if not brackets:
        return None if context.is_known(name.text) else Density(Str(name.text), sp.Tuple(BLANK), NONE)
    return density(name, brackets[0], context) if [x.kind for x in brackets] == ["bracket"] else None


def divergence(name: Name, bracket: Node, context: Context) -> sp.Expr | None:
    if not _DIVERGENCE.fullmatch(name.text) or len(bracket.children) != 2:
        return None
    q, p = (as_density(node, context) for node in bracket.children)
    return Divergence(q, p, 1) if q is not None and p is not None and q.is_of_variables else None


def is_measure(name: Name, bracket: Node, context: Context) -> bool:
    """Is it an entropy or a mutual information, in a text that speaks of such?"""
    conventions = context.usage.conventions
    if name.letter not in ("H", "h", "I") or name.subscript or name.style == "bold" or bracket.text == "{}":
        return False
    if "entropy" not in conventions or name.accents or name.primes:
        return False
    first = core(alone(bracket.children[0]))
    if name.letter == "I" or "|" in bracket.marks:
        return (";" in bracket.marks) == (name.letter == "I") and first.kind != "number"
    if name.letter == "h" and not {"h|", "differential entropy"} & conventions:
        return False
    if alone(bracket.children[0]).kind == "term" or first.text[:1] in ("p", "q"):
        return not bracket.marks and as_density(bracket.children[0], context) is not None
    # The H(S, P) of a text about entropy may be an enthalpy.
    letters = [core(alone(node)).text[:1] for node in bracket.children if alone(node).kind != "dots"]
    if name.letter + "|" not in conventions:
        return set(letters) <= set("UWXYZ")
    return isinstance(first, Name) and (first.style == "bold" or letters[0].isupper())


def measure(name: Name, bracket: Node, context: Context) -> sp.Expr:
    nodes, marks = bracket.children, bracket.marks
    is_capital = core(alone(nodes[0])).text[:1].isupper()
    if not (marks or is_capital) and (q := as_density(nodes[0], context)) is not None:
        return Entropy(q, 1)
    bar = (marks + "|").index("|") + 1
    semicolon = (marks[: bar - 1] + ";").index(";") + 1
    spans = (0, semicolon), (semicolon, bar), (bar, len(nodes))
    parts = (slots(nodes[a:b], marks[a : b - 1], context) for a, b in spans)
    return Information(Str("p"), *(sp.Tuple(*map(_as_variable, part)) for part in parts), 1)


def _as_variable(slot: sp.Expr) -> sp.Expr:
    """X + Z is a variable as any other."""
    if is_variable(slot) or isinstance(slot, Event):
        return slot
    name, indices = f"({plain(slot)})".replace(" ", ""), [x for x in slot.free_symbols if x.is_integer]
    return sp.Function(name + "_")(*sp.ordered(indices)) if indices else sp.Symbol(name, real=True)


def named_density(name: Name, values: list[sp.Expr], context: Context) -> sp.Expr:
    family, (x, *parameters) = family_of(name.letter), values
    assert family is not None
    if any(map(n.is_matrix, values)):
        if family is not NORMAL or not all(n.is_matrix(v) or v == 0 for v in values):
            context.warn("operator", name.text, f"{name.text} is read as an unknown function", name.place)
            return sp.Function(f"{name.text}(·|·)")(*map(n.Argument, values))
        context.warn(
            "operator", name.text, "a covariance may have properties that are not stated", name.place
        )
        mean, spread = parameters
        form = n.Scalar(n.Transposed(x - mean) * n.Inverse(spread) * (x - mean))
        return sp.exp(-form / 2) / sp.sqrt(n.Determinant(2 * sp.pi * spread))
    laws = laws_of(family, parameters)
    readings, message = (
        [f"it is {law.words}" for law in laws],
        f"the parameters of {name.text} have several uses",
    )
    law = laws[context.choose("law", name.text, message, name.place, *readings) if laws[1:] else 0]
    low, high = family.support(*law.parameters)
    if x.is_Symbol and x.is_real and x not in context.bound.values():
        within = (x >= low, x <= high) if family.is_discrete else (x > low, x < high)
        context.customary += [condition for condition in within if condition.is_Relational]
    context.customary += law.conditions
    if family.title == "uniform" or any(s.name[0].isupper() for s in parameters[-1].free_symbols):
        context.warn("operator", name.text, f"{name.text} may be of vectors, or 0 somewhere", name.place)
    return family.density(x, *law.parameters)

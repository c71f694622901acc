"""Rules for a failing relation about functions that the document does not define."""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.nodes import Member
from stepcheck.claims.probability.nodes import has_statistics
from stepcheck.documents.case import Case
from stepcheck.documents.implied import nodes_of
from stepcheck.documents.mentions import letters_in
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.slips import is_slip
from stepcheck.documents.steps import unknowns_in
from stepcheck.latex.translation.cures import latex_of

#: A Latin letter or φ. A capital with an order, as in E_n(x), and a word, as in Li(x), are names.
_PLAIN = re.compile(r"([a-z](_.*)?|[A-Z](_\d)?|(var)?phi)'*(\[\])?")


@rule(
    Role.CLAIM,
    "a hint says that it is about every function",
    refuted=["% stepcheck: function f: arbitrary\n" r"\[ f(-x) = -f(x) \]"],
)
def arbitrary_function(case: Case) -> Match:
    names, hinted = _functions(case), case.entry.hints.functions
    return bool(names) and all("arbitrary" in hinted.get(name, ()) for name in names)


@rule(
    Role.CLAIM,
    "one small change makes it hold for every function",
    refuted=[r"\[ \frac{d}{dx}[f(x)g(x)] = f'(x)g(x) - f(x)g'(x) \]"],
)
def mistyped_general_rule(case: Case) -> Match:
    main = case.main
    left, right = (letters_in(side.tree) for side in (case.entry.relation.left, case.entry.relation.right))
    is_general = (
        bool(_functions(case)) and (main.has_same_names or left == right) and main.step.kind == "identity"
    )
    a, b = case.sides
    if main.used and main.step.kind == "identity" and a.has(sp.Sum) and b.free_symbols < a.free_symbols:
        is_general |= bool(_functions(case)) and unknowns_in(a) == unknowns_in(b)  # A sum's count was lost.
    # A derivative by one member of a sequence is worked out as it is read.
    is_worked_out = not a.has(sp.Derivative) and any(x.kind == "derivative" for x in nodes_of(case.entry))
    return is_general and not _particular(case) and is_slip(main.probe, may_be_trivial=is_worked_out)


@rule(
    Role.PREMISE,
    "it does not hold for every {}, so it may be a law or a property of the one meant here",
    undecided=[r"\[ y''(t) + y(t) = 0 \]", r"\[ x[n+N] = x[n] \]"],
)
def function_property(case: Case) -> Match:
    names = _functions(case) or _iterates(case)
    return " and ".join(sorted(name.removesuffix("[]").rstrip("^_") for name in names))


@rule(
    Role.IN_DOUBT,
    "it fails for a made-up {0}, but a particular one may be meant; "
    "if not, add the hint `% stepcheck: function {0}: arbitrary`",
    undecided=["% stepcheck: claim\n" r"\[ \Xi(1, 1; 2; x) = -\frac{\ln(1-x)}{x} \]"],
)
def particular_function(case: Case) -> Match:
    """A lower-case letter on both sides stands for any function. So does a capital, if there is a slip."""
    if has_statistics(*case.sides):
        return False
    capitals = [name for name in _not_arbitrary(case) if name[0].isupper()]
    is_excused = case.is_approximate or (capitals and is_slip(case.main.probe))
    return next(map(latex_of, _particular(case) or ([] if is_excused else capitals)), None)


def _not_arbitrary(case: Case) -> list[str]:
    hinted = case.entry.hints.functions
    return sorted(name for name in _functions(case) if "arbitrary" not in hinted.get(name, ()))


def _particular(case: Case) -> list[str]:
    """Those that are written as a named function is, or of which the relation gives a value."""
    left, right = map(unknowns_in, case.sides)
    calls = sp.Tuple(*case.sides).atoms(AppliedUndef)
    return [
        name
        for name in _not_arbitrary(case)
        if name not in left & right
        or not _PLAIN.fullmatch(name)
        or all(len(c.args) > 2 or c.args[-1].is_number for c in calls if c.func.__name__ == name)
    ]


def _functions(case: Case) -> set[str]:
    return unknowns_in(sp.Tuple(*case.sides))


def _iterates(case: Case) -> set[str]:
    """The sequences of vectors that the two sides have at different places, as a recursion would."""
    left, right = (
        {x for x in side.atoms(Member) if x.free_symbols <= side.free_symbols} for side in case.sides
    )
    return {x.args[0].name for x in left - right} & {x.args[0].name for x in right - left}

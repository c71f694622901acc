"""Rules for a failing relation about functions that the document does not define."""

import sympy as sp

from stepcheck.documents.case import Case
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.slips import is_slip
from stepcheck.documents.steps import unknowns_in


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
    is_general = bool(_functions(case)) and main.has_same_names and main.step.kind == "identity"
    return is_general and is_slip(main.probe)


@rule(
    Role.PREMISE,
    "it does not hold for every {}, so it may be a law or a property of the one meant here",
    undecided=[r"\[ y''(t) + y(t) = 0 \]", r"\[ x[n+N] = x[n] \]"],
)
def function_property(case: Case) -> Match:
    return " and ".join(sorted(name.removesuffix("[]").removesuffix("_") for name in _functions(case)))


def _functions(case: Case) -> set[str]:
    return unknowns_in(sp.Tuple(*case.sides))

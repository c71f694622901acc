"""Rules for a claim that fails: may it have been misread?"""

import sympy as sp

from stepcheck.documents.case import Case
from stepcheck.documents.meanings import MOST_READINGS, Meaning, has_antiderivative
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.wording import MAY_MEAN_ELSE
from stepcheck.functions.special import SincIntegral
from stepcheck.latex import Doubt


@rule(
    Role.IN_DOUBT,
    MAY_MEAN_ELSE,
    undecided=[r"\[ f(x) = x^2 \] \section{Any}" "\n% stepcheck: bound 0.1\n" r"\[ f(2) \approx 7 \]"],
)
def unreliable_approximation(case: Case) -> Match:
    """An approximation is a claim by its sign, so no rule has yet looked at the definitions it uses."""
    entry, main = case.entry, case.main
    doubtful = [*main.unknown, *(used for used in main.used if not used.is_reliable_at(entry))]
    return case.is_approximate and not entry.hints.claim and next(map(str, doubtful), None)


@rule(Role.IN_DOUBT, "it fails as read, but {}", undecided=[r"\[ (a+b) * (a+b) = a^2 + b^2 \]"])
def doubtful_notation(case: Case) -> Match:
    """The text may mean something that the reader cannot express."""
    doubts = (doubt for doubt in case.main.doubts if doubt.options == 1 and not _is_settled(doubt, case))
    return next((doubt.message for doubt in doubts), None)


@rule(
    Role.IN_DOUBT,
    "it holds only if Si(x) is the integral of sin(πt)/(πt); add the hint `% stepcheck: Si = normalized`",
    undecided=[r"\[ \Si(x) = \int_0^x \frac{\sin \pi t}{\pi t} \,dt \]"],
)
def normalized_si(case: Case) -> Match:
    sides = sp.Tuple(*case.sides)
    is_open = not case.entry.hints.si and bool(sides.has(sp.Si))
    return is_open and case.main.probe.would_hold(*sides.replace(sp.Si, SincIntegral))


@rule(
    Role.IN_DOUBT,
    "it fails in its usual reading, but has others",
    undecided=["% stepcheck: bound 0.1\n" r"\[ \log 1001 \approx 3 \]"],
)
def ambiguous_approximation(case: Case) -> Match:
    return case.is_approximate and any(other.departures for other in case.others)


@rule(
    Role.IN_DOUBT,
    "it fails in its usual reading, but has too many others to try; more brackets would help",
    undecided=[r"\[ 1\frac12 + 2\frac13 + 3\frac14 + 4\frac15 = 100 \]"],
)
def too_many_readings(case: Case) -> Match:
    return sum(other.version is case.main.version for other in case.others) >= MOST_READINGS


@rule(
    Role.IN_DOUBT,
    "it fails in its usual reading, but may hold if {}",
    undecided=["% stepcheck: claim\n" r"\[ |x| \log 10 = x \]"],
)
def open_reading(case: Case) -> Match:
    other = _first_open(case)
    return other is not None and _is_open_reading(other) and other.departures[0]


@rule(
    Role.IN_DOUBT,
    "it fails as first read, but may hold with {}",
    undecided=[r"\[ g(x) = x = |x - 20| \] \[ g(x) + x = 20 \quad \text{for all } x \]"],
)
def open_definition(case: Case) -> Match:
    other = _first_open(case)
    return other is not None and ", ".join(map(str, other.used))


def _is_settled(doubt: Doubt, case: Case) -> bool:
    """The judge compares antiderivatives up to a constant."""
    sides = sp.Tuple(*case.sides)
    variables = {limit[0] for i in sides.atoms(sp.Integral) for limit in i.limits if len(limit) == 1}
    return doubt.kind == "antiderivative" and has_antiderivative(sides) and len(variables) == 1


def _first_open(case: Case) -> Meaning | None:
    """The likeliest other meaning that the quick look does not rule out."""
    return next((m for m in case.others if _is_open_reading(m) or (m.used and m.probe.holds)), None)


def _is_open_reading(other: Meaning) -> bool:
    return bool(other.departures) and not other.probe.fails_throughout

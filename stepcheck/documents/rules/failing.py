"""Rules for a claim that fails: may it have been misread?"""

import re

import sympy as sp

from stepcheck.claims.antiderivatives import has_antiderivative
from stepcheck.documents.case import Case
from stepcheck.documents.meanings import MOST_READINGS, Meaning
from stepcheck.documents.mentions import letters_in, name_nodes
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import unknowns_in
from stepcheck.functions.special import SincIntegral
from stepcheck.latex import Doubt


@rule(
    Role.IN_DOUBT,
    "it fails, but its notation may be misread: {}",
    undecided=[r"\[ (a+b) * (a+b) = a^2 + b^2 \]"],
)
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
    undecided=[r"\[ g(x) = x = |x - 20| \] \[ g(x) + g(x/2) + 3x/2 = 40 \quad \text{for all } x \]"],
)
def open_definition(case: Case) -> Match:
    other = _first_open(case)
    return other is not None and ", ".join(map(str, other.used))


def _is_settled(doubt: Doubt, case: Case) -> bool:
    if case.is_approximate and doubt.kind in ("word", "prime", "differential"):
        return _is_a_variable(doubt, case)
    sides = sp.Tuple(*case.sides)  # The judge compares antiderivatives up to a constant.
    variables = {limit[0] for i in sides.atoms(sp.Integral) for limit in i.limits if len(limit) == 1}
    return doubt.kind == "antiderivative" and has_antiderivative(sides) and len(variables) == 1


def _is_a_variable(doubt: Doubt, case: Case) -> bool:
    """A name is one if it is defined or stands in a limit, and a word also if it is on both sides."""
    relation = case.entry.relation
    if doubt.kind == "differential":  # δx may be read as δ·x, unless it has a power.
        is_stated = any({"d", "delta"} & letters_in(limit.tree) for limit in case.entry.limits)
        return is_stated and not re.search(r"(?:\\delta|\bd) ?\\?[A-Za-z]+(?:_\{[^}]*\})?\^", relation.source)
    on_both = letters_in(relation.left.tree) & letters_in(relation.right.tree)
    is_small = any(
        symbol.name == doubt.subject for size in case.main.step.small for symbol in size.free_symbols
    )
    is_defined = any(used.head.key == doubt.subject for used in case.main.used)
    is_spelt_out = any(doubt.subject in limit.source for limit in case.entry.limits)  # SNR, read as S·N·R.
    is_word = doubt.subject in on_both or (is_spelt_out and f"{doubt.subject}^" not in relation.source)
    return is_defined or is_small or (doubt.kind == "word" and is_word)


def _first_open(case: Case) -> Meaning | None:
    """The likeliest other meaning that the quick look does not rule out."""
    return next((m for m in case.others if _is_open_reading(m) or (m.used and m.probe.holds)), None)


def _is_open_reading(other: Meaning) -> bool:
    return bool(other.departures) and not other.probe.fails_throughout


@rule(
    Role.IN_DOUBT,
    "it fails for some values, but the text has {}",
    undecided=[r"Let $x_i \in \{-1, 1\}$. We find \[ y = (|x_1 + x_2| - |x_1 - x_2|)/2 = x_1 x_2 \]"],
)
def few_values(case: Case) -> Match:
    """What is said of x_i is no assumption on x_1, but is meant for it."""
    entry, (left, right) = case.entry, case.sides
    stems = {
        symbol.name.partition("_")[0]
        for symbol in left.free_symbols | right.free_symbols
        if "_" in symbol.name
    }
    stems |= {name[:-1] for name in unknowns_in(sp.Tuple(left, right)) if name.endswith("_")}
    for line in entry.around.earlier if stems else ():
        said = line.relation
        is_listed = (
            said.sign == "∈" and said.right.source.startswith("\\{") and "dots" not in said.right.source
        )
        if (
            is_listed
            and line.scene == entry.scene
            and {n.letter for n in name_nodes(said.left.tree) if n.subscript} & stems
        ):
            return f"`{said.source}`"
    return False

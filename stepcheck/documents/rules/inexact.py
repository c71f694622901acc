"""Rules for an approximation that fails: may it, or its regime, have been misread?"""

from contextlib import suppress
from dataclasses import replace
from itertools import islice

import sympy as sp

from stepcheck.documents import forms
from stepcheck.documents.approximations import is_loose, judge_approximate, judge_smaller
from stepcheck.documents.case import Case
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.meanings import Meaning, meanings
from stepcheck.documents.mentions import letters_in
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import unknowns_in
from stepcheck.documents.wording import MAY_MEAN_ELSE
from stepcheck.judging.verdicts import FAILING
from stepcheck.latex import Unreadable, usage_of

_MOST_READINGS = 4


@rule(
    Role.IN_DOUBT,
    MAY_MEAN_ELSE,
    undecided=[r"\[ f(x) = x^2 \] \section{Any}" "\n% stepcheck: bound 0.1\n" r"\[ f(2) \approx 7 \]"],
)
def unreliable_approximation(case: Case) -> Match:
    """An approximation is a claim by its sign, so no rule has yet looked at the definitions it uses."""
    entry, main = case.entry, case.main
    doubtful = [*main.unknown, *(used for used in main.used if not _is_exact_here(used, entry))]
    return case.is_approximate and not entry.hints.claim and next(map(str, doubtful), None)


@rule(
    Role.IN_DOUBT,
    "it does not hold for every {}, so it may rest on a property of the one meant here",
    undecided=[r"By symmetry, for small $h$, \[ v(x + h) \approx v(x) - h v'(x) \]"],
)
def approximate_property(case: Case) -> Match:
    """Taylor's formula and a finite difference are about every function, unless the text singles one out."""
    hinted, (left, right) = case.entry.hints.functions, case.sides
    is_expansion = unknowns_in(left) == unknowns_in(right) and sp.Tuple(left, right).has(sp.Derivative)
    if is_expansion and not case.entry.cues.has_property:
        return False
    names = [name for name in unknowns_in(sp.Tuple(*case.sides)) if "arbitrary" not in hinted.get(name, ())]
    return case.is_bare_approximation and min(names, default=None)


@rule(
    Role.IN_DOUBT,
    "it fails as an approximation for all values, but {}",
    undecided=[r"For small $\theta$, \[ T \cos\theta \approx 1 \]"],
)
def approximate_condition(case: Case) -> Match:
    """A link of a chain, or a line about a defined name, is no condition."""
    entry, (left, right) = case.entry, case.sides
    if not case.is_bare_approximation:
        return False
    if entry.cues.denial:
        return f'the text calls it into question ("{entry.cues.denial}")'
    if added := right.free_symbols - left.free_symbols:
        return f"only its right side has {min(added, key=str)}"
    lost = left.free_symbols - right.free_symbols
    if valued := {x.name for x in lost} & _given_a_value(entry):
        return f"it may be meant for the value that the text gives {min(valued)}"
    if entry.previous or case.main.step.remainder or (case.main.used and not lost):
        return False
    lost -= sp.Tuple(*case.main.step.small).free_symbols
    if solvable := [x for x in lost if right.is_number or not left.diff(x).has(x)]:
        return f"it may be a condition on {min(solvable, key=str)}"
    if right.is_number and forms.is_polynomial(left):
        return "it may give the value of its left side"
    is_solved = right.is_number and (entry.cues.asks_to_solve or entry.cues.is_weak)
    return is_solved and f'the text presents it as a condition ("{entry.cues.condition}")'


@rule(
    Role.IN_DOUBT,
    "its sides differ from their first term on, so its = may be an equation to be met, and no approximation",
    undecided=[r"For small $\theta$ the balance of forces reads \[ mg\sin\theta = mg\theta^2 \]"],
)
def equation_in_a_limit(case: Case) -> Match:
    """A limit alone also introduces a balance of forces, or an equation of motion."""
    entry, (left, right) = case.entry, case.sides
    if not (case.is_bare_approximation and entry.is_announced) or entry.stated.is_in_so_many_words:
        return False
    return right == 0 or not judge_smaller(left - right, right, case.main.step, entry, case.settings).holds


@rule(
    Role.IN_DOUBT,
    "{}",
    undecided=[
        r"The error for large $x$ is considerable in \[ \sin x \approx x \]",
        r"\[ 3x^2 + 2x = O(x^2) \]",
    ],
)
def opposite_limit(case: Case) -> Match:
    """Is it right at the other end? Then the words may have been about something else."""
    entry, main = case.entry, case.main
    if not case.is_bare_approximation:
        return False
    if main.step.remainder and main.step.rhs == 0 and not main.step.small:
        return "it states no limit, and has no term from which to tell one"
    if entry.stated.is_direct or not entry.stated.limits or entry.hints.regime or not main.step.small:
        return False
    opposite = replace(main, step=replace(main.step, small=[1 / size for size in main.step.small]))
    size, kept = main.step.remainder and main.step.remainder.size, main.step.rhs
    if size and kept != 0 and not judge_smaller(size, kept, opposite.step, entry, case.settings).holds:
        return False  # A remainder that swamps the terms there would let anything hold.
    return judge_approximate(entry, opposite, case.settings).holds and (
        f"it fails for {entry.stated.limits[0].source}, but holds in the opposite limit, which may be meant"
    )


@rule(
    Role.IN_DOUBT,
    "its sides are not of the same order, but ∼ may keep only the exponential factor",
    undecided=[r"For large $x$, \[ x \cosh x \sim e^x \]"],
)
def order_of_magnitude(case: Case) -> Match:
    """Not if the exponent is what is wrong."""
    (left, right), step = case.sides, case.main.step
    is_exponential = right.has(sp.exp) or any(power.exp.free_symbols for power in right.atoms(sp.Pow))
    if not (case.is_bare_approximation and is_loose(case.entry, step) and is_exponential):
        return False
    exponents = judge_smaller(sp.log(left / right), sp.log(right), step, case.entry, case.settings)
    return exponents.verdict not in FAILING


@rule(
    Role.IN_DOUBT,
    'it fails in the limit that is stated for it, but the text has a further condition ("{}")',
    undecided=[r"Here $y \ll 1$. Next, for $x \ll 1$, \[ \sin x \cos y \approx x \]"],
)
def further_condition(case: Case) -> Match:
    """≪ often names only the main condition."""
    entry, step = case.entry, case.main.step
    if not case.is_bare_approximation:
        return False
    variables = sp.Tuple(step.lhs, step.rhs).free_symbols
    others = {symbol.name for symbol in variables - sp.Tuple(*step.small).free_symbols}
    if entry.stated.unnamed and entry.limits and (others or len(step.small) > 1):
        return entry.stated.unnamed
    known = {x.name for x in variables} | entry.definitions.keys()
    if (
        entry.limits
        and not any(usage_of(limit.tree).variables <= known for limit in entry.limits)
        and not step.remainder
    ):
        return entry.limits[0].source
    own = [limit.tree for limit in entry.limits]
    for limit in (*entry.limits, *entry.stated.nearby):
        names = usage_of(limit.tree).variables
        is_used = limit.tree in own and names <= known
        if is_used or not names & (others | entry.definitions.keys()):
            continue
        stated = replace(entry.stated, limits=(*entry.stated.limits, limit))
        with suppress(Unreadable):
            wider = next(meanings(replace(entry, stated=stated), case.main.version, case.sinc))
            is_new = others & {symbol.name for symbol in sp.Tuple(*wider.step.small).free_symbols}
            if _may_hold(wider, case) if is_new else names & others:
                return limit.source
    return False


@rule(
    Role.IN_DOUBT,
    "it fails in its usual reading, but may hold {}",
    undecided=[
        "% stepcheck: bound 0.1\n" r"\[ \log 1001 \approx 3 \]",
        r"For small $x$, \[ \log(1+x) \approx \frac{x}{\ln 2} \]",
    ],
)
def ambiguous_approximation(case: Case) -> Match:
    """A reading with a new variable or a new unknown function makes it a law, and mends nothing."""
    if not case.is_approximate:
        return False
    sides = sp.Tuple(*case.sides)
    rivals = (
        other
        for other in case.others
        if other.departures
        and sp.Tuple(other.step.lhs, other.step.rhs).free_symbols <= sides.free_symbols
        and unknowns_in(sp.Tuple(other.step.lhs, other.step.rhs)) <= unknowns_in(sides)
    )
    for other in islice(rivals, _MOST_READINGS):
        found = judge_approximate(case.entry, other, case.settings)
        if found.holds or (found.verdict not in FAILING and not _is_far_fetched(other)):
            return f"if {other.departures[0]}"
    return not all(map(_is_far_fetched, rivals)) and "in one of its many others; more brackets would help"


def _is_far_fetched(other: Meaning) -> bool:
    """hν/kT read as hνT/k has no limit to be judged in, and that is no reason for doubt."""
    return all(doubt.kind == "extent" for doubt in (*other.reading.choices, *other.version.choices))


def _given_a_value(entry: Entry) -> set[str]:
    inline = (relation for formula in entry.cues.formulas for relation in formula.relations)
    roughly = letters_in(*(relation.left.tree for relation in inline if relation.sign in "≈∼"))
    return roughly | {key for key, definition in entry.definitions.items() if definition.is_value}


def _is_exact_here(used: Definition, entry: Entry) -> bool:
    is_kept = used.is_only and used.origin != "trailing" and used.entry and used.entry.scene == entry.scene
    return bool(used.is_reliable_at(entry) or is_kept) and not used.is_announced


def _may_hold(meaning: Meaning, case: Case) -> bool:
    return judge_approximate(case.entry, meaning, case.settings).verdict not in FAILING

"""What authors use without stating it: the sample mean, a first-order condition and a steady state."""

import re
from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.nodes import Gradient, Member, has_matrices
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import Statistic, names_in
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.premises.instances import sides_of, with_sides
from stepcheck.documents.premises.lines import Premise, chain_before, unmarked

Pair = tuple[sp.Expr, sp.Expr]

#: How far back an objective or a law of motion is looked for, among the likeliest premises.
_NEAREST = 8
STATIONARITY = "the stationarity of {} in {}"


def understood(entry: Entry, goal: Meaning, premises: Sequence[Premise]) -> Iterator[Premise]:
    """The equations that its notation and its words imply. The `text` of each says what it assumes."""
    lead, sides = entry.around.lead, sides_of(goal)
    is_worded = (lead.sets_to_zero or lead.is_optimum) and not _is_imposed(entry, sides)
    conditions = _first_order_conditions(entry, sides, premises[:_NEAREST]) if is_worded else []
    pairs = list(_means(sides, premises))
    if conditions:
        pairs += _at_optimum(sides.free_symbols, [fact for _, fact in conditions])
    elif sides[0].is_Symbol and all(fact.step.lhs != sides[0] for _, fact in premises):
        pointed = [*entry.around.cited, *chain_before(entry)[-1:]]
        zeroed = [fact for line, fact in premises if line in pointed and 0 in sides_of(fact)]
        pairs += _at_optimum({sides[0]}, zeroed[:1])
    pairs += () if conditions or lead.is_steady else _starred(sides, premises[:_NEAREST])
    pairs += _at_rest(sides, premises[:_NEAREST]) if lead.is_steady else ()
    yield from conditions
    for left, right in pairs:
        yield entry, with_sides(goal, left, right, kind="identity", text=f"{plain(left)} = {plain(right)}")


def _is_imposed(entry: Entry, sides: sp.Tuple) -> bool:
    """The last sign of ∂L/∂c = 1/c − λ = 0 sets the condition, and claims nothing."""
    return 0 in sides and bool(entry.previous or _slope_by(sides[0] + sides[1]))


def _means(sides: sp.Tuple, premises: Sequence[Premise]) -> Iterator[Pair]:
    """x̄ beside sums or products of x_i over one range, here or just before. None that a line defines."""
    defined = [sides[0], *(fact.step.lhs for _, fact in premises)]
    loops = sp.Tuple(sides, *(sides_of(fact) for _, fact in premises[:2])).atoms(sp.Sum, sp.Product)
    for bar in sp.ordered(sides.free_symbols | sides.atoms(AppliedUndef)):
        letter, mark, label = (bar.name if bar.is_Symbol else bar.func.__name__).partition("bar")
        if not mark or label not in ("", "_", "_n", "_N", "_T") or any(str(bar) == str(x) for x in defined):
            continue
        member, ranges = sp.Function(letter + "_"), set()
        for loop in loops:
            ranges |= {limit for limit in loop.limits if loop.has(member(limit[0]))}
        if len({str(limit[1:]) for limit in ranges}) == 1:
            index, low, high = next(sp.ordered(ranges))
            if (count := high - low + 1).is_finite is not False:
                yield bar, sp.Sum(member(index), (index, low, high)) / count


def _first_order_conditions(entry: Entry, sides: sp.Tuple, premises: Sequence[Premise]) -> list[Premise]:
    """The derivatives that are stated; or those of the nearest objective; or else the line before, as 0."""
    marked = {unmarked(name.name) for name in sides.free_symbols if unmarked(name.name) != name.name}
    unknowns = marked or {side.name for side in sides[:1] if side.is_Symbol}
    facts = [(line, f) for line, f in premises if 0 not in sides_of(f) and line.first is not entry.first]
    if stated := [(line, f) for line, f in facts if _slope_by(f.step.lhs) & (unknowns or names_in(sides))]:
        return [(line, _vanishing(fact)) for line, fact in stated]
    pointed = [*entry.around.cited, *chain_before(entry)[-1:]]
    if entry.around.lead.sets_to_zero and not entry.around.lead.differentiates:
        return [(line, _vanishing(fact)) for line, fact in facts if line in pointed and 0 not in sides][:1]
    words = entry.around.lead.words
    found = ([(line, slope) for slope in _stationary(fact, unknowns, sides, words)] for line, fact in facts)
    return next(filter(None, found), [])


def _vanishing(fact: Meaning) -> Meaning:
    return with_sides(fact, fact.step.rhs, sp.S.Zero, text=f"{plain(fact.step.lhs)} = 0")


def _slope_by(side: sp.Expr) -> set[str]:
    if isinstance(side, sp.Derivative) and side.derivative_count == 1:
        return {unmarked(str(side.variables[0]))}
    return {unmarked(str(side.args[1]))} if isinstance(side, Gradient) else set()


def _stationary(objective: Meaning, unknowns: set[str], sides: sp.Tuple, words: str) -> list[Meaning]:
    """In the `unknowns`; or with none, in the variable whose slope has just the names of the line."""
    left, right = sides_of(objective)
    is_the_unknown = left.is_Symbol and unmarked(left.name) in unknowns
    if not is_named(left) or is_the_unknown or has_matrices(left, right) or right.has(Statistic):
        return []
    variables = [x for x in sp.ordered(right.free_symbols) if x.name in unknowns]
    variables = [x for x in variables if right.diff(x).has(x) and not _curves_wrongly(right, x, words)]
    if not unknowns:
        variables = [x for x in sp.ordered(right.free_symbols) if names_in(right.diff(x)) == names_in(sides)][
            :1
        ]
    return [
        with_sides(objective, sp.Derivative(right, x), sp.S.Zero, text=STATIONARITY.format(plain(left), x))
        for x in variables
    ]


def is_named(side: sp.Expr) -> bool:
    """As an objective is: J, ln L, χ² or p(y | θ)."""
    inside = side.args[0] if isinstance(side, sp.log | sp.Pow) else side
    return inside.is_Atom or isinstance(inside, AppliedUndef | Statistic)


def _curves_wrongly(objective: sp.Expr, x: sp.Symbol, words: str) -> bool:
    """Is it said to be maximised where, with positive names, it can only have a minimum; or the reverse?"""
    kinds = {kind.lower() for kind in re.findall(r"\b(max|min)im(?:i[sz]ed|um (?:is )?at)", words, re.I)}
    positive = {name: sp.Dummy(positive=True) for name in objective.free_symbols}
    curvature = objective.diff(x, 2).xreplace(positive) if len(kinds) == 1 else sp.S.Zero
    return bool(curvature.is_positive if "max" in kinds else curvature.is_negative)


def _at_optimum(names: set[sp.Symbol], conditions: Sequence[Meaning]) -> Iterator[Pair]:
    """After a first-order condition in λ, a new name λ̂ or λ* is for its solution."""
    theirs = {name.name: name for fact in conditions for name in sides_of(fact).free_symbols}
    for name in sp.ordered(names):
        if name.name not in theirs and unmarked(name.name) in theirs:
            yield name, theirs[unmarked(name.name)]


def _starred(sides: sp.Tuple, premises: Sequence[Premise]) -> Iterator[Pair]:
    """The value π* at the q* that a line gives. Neither may stand beside the plain letter."""
    given = [fact.step.lhs for _, fact in premises if fact.step.lhs != sides[0]]
    stars = [name for name in (sides[0], *given) if name.is_Symbol and name.name.endswith("*")]
    laws = [f for _, f in premises if str(f.step.lhs).partition("(")[0] + "*" == str(sides[0])]
    yield from (
        (sides[0], law.step.lhs) for law in laws[:1] if len(stars) > 1 and not sides_of(law).has(*stars)
    )
    yield from _at_optimum(set(stars[1:]), laws[:1])


def _at_rest(sides: sp.Tuple, premises: Sequence[Premise]) -> Iterator[Pair]:
    """In a steady state k_t and k_{t+1} are both the k*, k̄ or k of the line."""
    names = {
        unmarked(name.name).replace("bar", "").removesuffix("_ss"): name
        for name in sp.ordered(sides.free_symbols)
    }
    laws = sp.Tuple(*(sides_of(fact) for _, fact in premises))
    for member in sp.ordered(laws.atoms(AppliedUndef, Member)):
        stem = str(member).partition("(")[0]
        is_moving = stem.endswith("_") and member.args[-1].free_symbols and stem not in names_in(sides)
        if is_moving and stem[:-1] in names and names[stem[:-1]].is_commutative == member.is_commutative:
            yield member, names[stem[:-1]]

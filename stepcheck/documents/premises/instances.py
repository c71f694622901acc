"""A premise as a general fact: which of its letters may take other values, and what it says at those."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, binders_in, free_in, substitute
from stepcheck.claims.lowering import told
from stepcheck.claims.matrices.nodes import Member
from stepcheck.claims.probability.model import as_members
from stepcheck.claims.probability.nodes import Density, Event, Moment, names_in
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.mentions import is_quantifier

Values = dict[sp.Symbol, sp.Expr]

_MOST_INSTANCES = 4
_LETTER = re.compile("[A-Za-z]+(?<!hat)(?<!bar)")
_INDICES = frozenset("ijklmnt")
#: With these the argument tells which function is meant, as in p(x) and p(y).
_DENSITIES = ("p", "q", "P", "pi")
_PARTICULAR = re.compile(
    r"\b(?:some|exists?|certain|particular|distinct|different|such that|at (?:the|an?|this|that))\b"
    r"[^.,]{0,30}[,:]?$",
    re.I,
)


def instances_of(line: Entry, fact: Meaning, wanted: sp.Tuple) -> list[Meaning]:
    """At the indices and arguments that `wanted` has, as x_t = A x_{t−1} after x_{t+1} = A x_t."""
    letters, free = general_letters(line, fact, wanted), free_in(wanted)
    found = [v for v in _placings(fact, letters, wanted) if free_in(sp.Tuple(*v.values())) <= free]
    found = [v for v in found if any(str(a) != str(b) for a, b in v.items()) and not _is_relabelled(v)]
    instances = {m.formula: m for values in found if (m := _at(fact, values))}
    known = {str(call) for call in _calls(wanted)}
    ranked = sorted(instances.values(), key=lambda m: sum(str(c) not in known for c in _calls(sides_of(m))))
    return ranked[:_MOST_INSTANCES]


def sums_of(line: Entry, fact: Meaning, wanted: sp.Tuple) -> Iterator[Meaning]:
    """Both sides under each sum, product or integral of `wanted` that runs over one of its letters."""
    letters = general_letters(line, fact, wanted)
    for binder in dict.fromkeys(binders_in(wanted)):
        running = (v for v in _placings(fact, letters, wanted) if [*v.values()] == [binder.variable])
        own = next(running, None)
        is_captured = own and binder.variable.name in map(str, sides_of(fact).free_symbols - own.keys())
        if own and not is_captured and (term := _at(fact, own)):
            on_it = [c for c in term.step.assume if isinstance(c, sp.Basic) and c.has(binder.variable)]
            if all(_holds_over(binder, condition) for condition in on_it):
                rest = tuple(c for c in term.step.assume if c not in on_it)
                yield with_sides(term, *map(binder.over, sides_of(term)), assume=rest)


def general_letters(line: Entry, fact: Meaning, wanted: sp.Tuple) -> set[sp.Symbol]:
    """An index or an argument that both sides have. On one side alone, as in f(x) = 0, it may be a root."""
    is_for_all = any(map(is_quantifier, line.relation.conditions))
    words = " ".join((line.around.lead.words, *line.relation.remarks))
    if line.around.lead.is_a_case or (_PARTICULAR.search(words) and not is_for_all):
        return set()
    left, right = ({name.name for name in side.free_symbols} for side in sides_of(fact))
    indices, arguments = set[sp.Symbol](), set[sp.Symbol]()
    for call in _calls(sides_of(fact)):
        head, slots = _parts(call)
        for name in sp.Tuple(*slots).free_symbols & sides_of(fact).free_symbols:
            if not str(head).endswith(("_", "[]", "^")):
                arguments.add(name)
            elif name.name in _INDICES or name.name in line.usage.indices:  # The x of v_x is a label.
                indices.add(name)
    is_stated = is_for_all or not (line.is_inline or (line.cues.condition and not line.cues.is_weak))
    may_be_any = is_stated or bool(line.first.defines)
    found = {name for name in (indices | arguments if may_be_any else indices) if name.name in left & right}
    ends = sp.Tuple(*(end for binder in binders_in(wanted) for end in (binder.low, binder.high)))
    is_law = (is_stated or fact.step.lhs.has(Moment)) and names_in(sides_of(fact)) & line.usage.sequences
    if is_law and len(indices) == 1 and not {*map(str, indices)} & {*map(str, ends.free_symbols)}:
        found |= indices
    # A letter that is also part of a label, as in a matrix A_t, cannot be changed throughout.
    labels = {own for name in names_in(sides_of(fact)) for own in re.split(r"\W+", name.partition("_")[2])}
    fixed = labels | _given_values(line, fact)
    return {name for name in found if _LETTER.fullmatch(name.name) and name.name not in fixed}


def _given_values(line: Entry, fact: Meaning) -> set[str]:
    """The t of "at t = 0", beside the line or in its sentence."""
    said = (r for formula in line.cues.formulas for r in formula.relations if r.sign == "=")
    names = {r.left.source for r in said if not re.search(r"dots|,", r.source)}
    return names | names_in(*(condition for condition in fact.step.assume if isinstance(condition, sp.Eq)))


def in_members(meaning: Meaning) -> Meaning:
    """The labels u_t and x_0 become members of sequences, as x_{t+1} is."""
    sides = sides_of(meaning)
    kept = {*told(sides), *(name for name in names_in(sides) if re.search(r"_0\d", name))}
    # A random label would cease to be random, and μ_01 is not μ_1.
    stems = {name.partition("_")[0] + "_" for name in names_in(sides)}
    stems -= {name.partition("_")[0] + "_" for name in kept}
    return with_sides(meaning, *as_members(sides, stems))


def sides_of(meaning: Meaning) -> sp.Tuple:
    return sp.Tuple(meaning.step.lhs, meaning.step.rhs)


def with_sides(meaning: Meaning, left: sp.Expr, right: sp.Expr, **more: object) -> Meaning:
    return replace(meaning, step=replace(meaning.step, lhs=left, rhs=right, **more))  # type: ignore[arg-type]


def _calls(expr: sp.Basic) -> list[sp.Expr]:
    return list(sp.ordered(expr.atoms(AppliedUndef, Member, Density, Event)))


def _parts(call: sp.Expr) -> tuple[Hashable, Sequence[sp.Expr]]:
    if isinstance(call, AppliedUndef):
        return call.name, call.args
    if isinstance(call, Density):
        return (str(call.args[0]), len(call.args[1])), (*call.args[1], *call.args[2])
    return str(call.args[0]), call.args[1:]


def _placings(fact: Meaning, letters: set[sp.Symbol], wanted: sp.Tuple) -> Iterator[Values]:
    """The values that make one of its calls into one of those wanted."""
    points = {
        x: point for at in wanted.atoms(sp.Subs) for x, point in zip(at.variables, at.point, strict=True)
    }
    for pattern in _calls(sides_of(fact)) if letters else ():
        for target in _calls(wanted):
            (head, slots), (other, theirs) = _parts(pattern), _parts(target)
            if head == other and len(slots) == len(theirs):
                values = _solved(slots, [slot.xreplace(points) for slot in theirs], letters)
                is_named = isinstance(pattern, Density) or head in _DENSITIES
                if values and (not is_named or all(_is_of(*pair) for pair in values.items())):
                    yield values


def _solved(slots: Sequence[sp.Expr], theirs: Sequence[sp.Expr], letters: set[sp.Symbol]) -> Values | None:
    values: Values = {}
    for slot, other in zip(slots, theirs, strict=True):
        own = [*(slot.free_symbols & letters - values.keys())]
        if len(own) == 1 and slot == own[0] and slot.is_commutative == other.is_commutative:
            values[slot] = other
        elif len(own) == 1 and slot.is_Add and not (slot - own[0]).has(own[0]):
            values[own[0]] = other - (slot - own[0])
        elif str(slot.xreplace(values)) != str(other):
            return None
    return values


def _is_of(letter: sp.Symbol, value: sp.Expr) -> bool:
    """Is it a value of that variable, as x_i, x̂ and 0 are of x?"""
    return bool(value.is_number or re.match(rf"{letter.name}(?:$|_|hat|\*)", str(value)))


def _is_relabelled(values: Values) -> bool:
    """P_r is seldom P_t at another time."""
    return any(
        str(a) in _INDICES and b.is_Symbol and b.name not in {*_INDICES, *"sTN"} for a, b in values.items()
    )


def _at(fact: Meaning, values: Values) -> Meaning | None:
    """None outside its domain."""
    left, right, *conditions = substitute(sp.Tuple(*sides_of(fact), *fact.step.assume), values)
    members = (call for call in _calls(sp.Tuple(left, right)) if str(_parts(call)[0]).endswith("_"))
    if sp.false in conditions or any(_parts(call)[1][0].is_negative for call in members):
        return None
    return with_sides(fact, left, right, assume=tuple(c for c in conditions if c is not sp.true))


def _holds_over(binder: Binder, condition: sp.Basic) -> bool:
    if isinstance(condition, sp.Contains):
        return condition.args[1] is sp.S.Reals or (
            condition.args[1] is sp.S.Integers and not binder.is_integral
        )
    if not isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
        return False
    margin = condition.gts - condition.lts
    if margin.has(AppliedUndef):  # As σ_i > 0, which is said of them all.
        return True
    if (slope := margin.diff(binder.variable)) not in (1, -1):
        return False
    least = margin.xreplace({binder.variable: binder.low if slope == 1 else binder.high})
    least = least.xreplace({name: sp.Symbol(name.name) for name in least.free_symbols})
    is_strict = isinstance(condition, sp.Lt | sp.Gt) and not binder.is_integral
    return bool(least.is_positive if is_strict else least.is_nonnegative)

"""Which calls of a step are densities, and which of their slots are one variable or parts of one."""

import re
from collections.abc import Iterable, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import Argument, Member
from stepcheck.claims.probability.nodes import NONE, Density, Event, Total, names_in

_RANGE = re.compile(r"(.+?)_\(?([^:()]+):([^:()]+)\)?")
_OF_VARIABLES = re.compile(r"(?:[A-Z](?:bold)?(?:_\w)?(?:,|\||mid)?)+")


def key_of(written: object) -> str:
    """What is left of a name however it is spelt: in a subscript, in bold, or as a member of a sequence."""
    text = re.sub(r"bold|[^A-Za-z0-9+\-:'*]", "", str(written))
    return re.sub(r"^(hat|tilde|bar|vec)([A-Za-z]+)", r"\2\1", text)


def stem_and_index(slot: object) -> tuple[str, str]:
    stem, *index = re.split(r"[ _^]", str(slot), maxsplit=1)
    return key_of(stem), key_of("".join(index))


def slot_of(value: sp.Expr) -> sp.Expr:
    """A density needs only the names of its vectors."""
    if isinstance(value, Member):
        return sp.Function(value.args[0].name)(*value.args[1:])
    return sp.Symbol(value.name, real=True) if isinstance(value, MatrixName) else value


def density_of(name: str, of: Sequence[sp.Expr], given: Sequence[sp.Expr] = ()) -> Density:
    """A subscript that lists the variables, as in f_{X|Y}(x|2), belongs with the slots: f(x | Y = 2)."""
    letter, _, lower = name.partition("_")
    slots = [*of, *given]
    if key_of(lower.replace("mid", "")).lower() != key_of("".join(map(str, slots))).lower():
        variables = re.findall(r"[A-Za-z](?:_\w)?", re.sub("mid|bold", "", lower))
        pairs = list(zip(variables, slots, strict=False))
        are_own = [x.lower() == stem_and_index(slot)[0].lower() for x, slot in pairs]
        if len(variables) != len(slots) or not (all(are_own) or _OF_VARIABLES.fullmatch(lower)):
            return Density(Str(name), sp.Tuple(*of), sp.Tuple(*given))
        slots = [
            slot if is_own or slot.has(Event) else Event.of("=", sp.Symbol(x, real=True), slot)
            for (x, slot), is_own in zip(pairs, are_own, strict=True)
        ]
    return Density(Str(letter), sp.Tuple(*slots[: len(of)]), sp.Tuple(*slots[len(of) :]))


def as_density(call: AppliedUndef) -> Density:
    """The name of a function with a bar, such as β(·|·), shows where that stands."""
    name, _, marks = call.name.partition("(·")
    slots = [slot_of(x.args[0] if isinstance(x, Argument) else x) for x in call.args]
    bar = re.split("[|;]", marks)[0].count(",") + 1 if marks else len(slots)
    return density_of(name, slots[:bar], slots[bar:])


def with_marginals(sides: sp.Basic) -> sp.Basic:
    """Beside p(x|y) or p(x, y), p(x) is a marginal; and so is f_X(x) beside a moment of X."""
    calls = {x: as_density(x) for x in sides.atoms(AppliedUndef) if re.fullmatch(r"[pqPf](_.+)?|pi", x.name)}
    letters = {own.letter for own in sides.atoms(Density)}
    counts = {(own.letter, len(own.of)) for own in calls.values()}
    letters |= {a for a, m in counts for b, n in counts if a == b and m != n and a in ("p", "q", "P")}
    if {"p", "q"} & {letter.partition("_")[0] for letter in letters}:
        letters |= {own.letter for own in calls.values() if own.letter.partition("_")[0] in ("p", "q")}
    summed = names_in(*(x for total in sides.atoms(Total) for x in total.args[1:]))
    letters |= {
        own.letter for call, own in calls.items() if names_in(*call.args) & summed and call.name != "f"
    }
    return sides.xreplace({call: own for call, own in calls.items() if own.letter in letters})


def with_cdfs(sides: sp.Basic) -> sp.Basic:
    """Beside a probability, F_X(a) is P(X ≤ a), and the integral of f_X is the chance of its range."""
    if not any(own.has(Event) for own in sides.atoms(Density)):
        return sides
    found: dict[sp.Basic, sp.Basic] = {}
    for call in (call for call in sides.atoms(AppliedUndef) if call.name.startswith("F_")):
        variables = [sp.Symbol(x, real=True) for x in call.name[2:].split(",")]
        if len(variables) == len(call.args):
            found[call] = _chance(*(Event.of("≤", *pair) for pair in zip(variables, call.args, strict=True)))
    for whole in sides.atoms(sp.Integral):
        (t, *ends), (x, value) = whole.limits[0], _variable_of(whole.function)
        if x is not None and value == t and len(ends) == 2 and len(whole.limits) == 1:
            low, high = (int(a is sp.oo) if a.is_infinite else _chance(Event.of("≤", x, a)) for a in ends)
            found[whole] = sp.S(high - low)
            for event in (event for event in sides.atoms(Event) if event.sign in ("<", "≤")):
                if x in event.parts:  # A variable with a density has no value with a chance of its own.
                    found[event] = Event.of("≤" if event.parts[0] == x else "<", *event.parts)
    return sides.xreplace(found)


def _chance(*events: sp.Expr) -> Density:
    return Density(Str("P"), sp.Tuple(*events), NONE)


def _variable_of(body: sp.Expr) -> tuple[sp.Symbol | None, sp.Expr | None]:
    """The X and the t of f_X(t)."""
    if isinstance(body, AppliedUndef) and re.fullmatch("[fp]_.+", body.name) and len(body.args) == 1:
        return sp.Symbol(body.name[2:], real=True), body.args[0]
    if isinstance(body, Density) and body.letter in ("f", "p") and len(body.slots) == 1:
        (slot,) = body.slots
        return slot.parts if isinstance(slot, Event) else (sp.Symbol(str(slot).upper(), real=True), slot)
    return None, None


def with_ranges_split(sides: sp.Basic) -> sp.Basic:
    """Beside z_{1:k−1}, z_{1:k} is that and z_k."""
    slots = sorted({slot for own in sides.atoms(Density) for slot in own.slots}, key=str)
    ranges = {slot: found.groups() for slot in slots if (found := _RANGE.fullmatch(str(slot)))}

    def parts(whole: sp.Expr) -> list[sp.Expr]:
        stem, first, last = ranges.get(whole, ("", "", ""))
        for shorter, (other, start, end) in ranges.items():
            is_head, is_tail = start == first and is_next(end, last), end == last and is_next(first, start)
            index = last if is_head else first
            members = [x for x in slots if stem_and_index(x) == (key_of(stem), index)]
            if other == stem and (is_head or is_tail) and members:
                return [*parts(shorter), members[0]]
        return [whole]

    def split(own: Iterable[sp.Expr]) -> sp.Tuple:
        return sp.Tuple(*(part for slot in own for part in parts(slot)))

    sides = sides.xreplace({x: Density(x.args[0], split(x.of), split(x.given)) for x in sides.atoms(Density)})
    return sides.replace(lambda x: isinstance(x, Total), lambda x: Total(x.args[0], *split(x.args[1:])))


def is_next(index: str, other: str) -> bool:
    return index == f"{other}-1" or other == f"{index}+1" or (index, other) in (("0", "1"), ("1", "2"))


def may_overlap(a: object, b: object) -> bool:
    """z_j and z^{(i)} may be parts of z, and of z_{1:k}."""
    (stem, index), (other, its) = stem_and_index(a), stem_and_index(b)
    if stem != other or index == its or not (index and its):
        return stem == other
    (first, *_, last), (start, *_, end) = ((x + ":" + x).split(":") for x in (index, its))
    return ":" in index + its and not (is_next(last, start) or is_next(end, first))

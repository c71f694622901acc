"""What is known of the random variables of a step, and which of its names are such."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import Member
from stepcheck.claims.probability.laws import Law
from stepcheck.claims.probability.nodes import Density, Event, Moment, Total, names_in, outermost

_CONSTANT = re.compile(r"([abcfgkt]|alpha|beta|gamma|lambda|mu|sigma|tau|omega|rho|[ABC]bold|[ab]bold)(_.*)?")
_VARIABLE = re.compile(r"[XYZW](bar|hat|tilde)?(_.*)?")
_MEMBER = re.compile(r"(.+_)([a-z]|\d+|[i-npq],?[i-npq])")
_TIME = re.compile(r"(t|tau)(_.)?'*")


class Apart(NamedTuple):
    """Those of `these` are independent of `those`. Where the two are the same, each is of all the others."""

    these: frozenset[str]
    those: frozenset[str]
    is_uncorrelated_only: bool = False
    #: Why it is taken for granted, if the text does not say it.
    custom: str = ""


class Normal(NamedTuple):
    """Jointly normal variables. One that `is_centred` is taken to have zero mean in Isserlis' theorem."""

    names: frozenset[str]
    is_circular: bool = False
    is_centred: bool = False


class Fact(NamedTuple):
    """A moment and its value. `line` names the equation that says so, if one does."""

    moment: sp.Expr
    value: sp.Expr
    line: str = ""


@dataclass(frozen=True)
class Model:
    """`samples` are the sequences with independent members, or uncorrelated ones where the value is False.

    Names with the same entry in `alike` have one distribution, as have all the members of such a sequence.
    `laws` lists every reading of a distribution. `unread` quotes words that may say more than all this.
    """

    random: frozenset[str] = frozenset()
    constant: frozenset[str] = frozenset()
    apart: tuple[Apart, ...] = ()
    samples: Mapping[str, bool] = field(default_factory=dict)
    alike: Mapping[str, str] = field(default_factory=dict)
    laws: Mapping[str, tuple[Law, ...]] = field(default_factory=dict)
    facts: tuple[Fact, ...] = ()
    unread: str = ""
    #: Is it surely claimed for every distribution of the model, as a step in Python is?
    is_claimed: bool = True
    #: The text gives it as a case of a general rule, such as the chain rule.
    is_by_a_rule: bool = False
    normal: tuple[Normal, ...] = ()
    stationary: frozenset[str] = frozenset()
    #: The pairs of which the first is made from the second. After x_{t+1} = a·x_t + w_t the value is 1:
    #: a member of x holds only those of w that are at least so much earlier.
    feeds: Mapping[tuple[str, str], int | None] = field(default_factory=dict)
    #: Some of it is only customary, or was said in another section. It then supports no refutation.
    is_presumed: bool = False


def is_customary(name: str) -> bool:
    """Is it a letter that is random wherever it stands in a moment?"""
    return bool(_VARIABLE.fullmatch(name))


def stem_of(name: str) -> str:
    return member[1] if (member := _MEMBER.fullmatch(name)) else name


def name_of(variable: sp.Expr) -> str:
    return str(getattr(variable.args[0] if isinstance(variable, Member) else variable, "name", variable))


def indices_of(variable: sp.Expr) -> tuple[sp.Expr, ...]:
    return tuple(variable.args[isinstance(variable, Member) :])


def members_in(expr: sp.Basic) -> list[sp.Expr]:
    """Of sequences, and of processes in time."""
    calls = expr.atoms(AppliedUndef, Member)
    return sorted((x for x in calls if name_of(x)[-1] in "_]" or _is_in_time(x)), key=str)


def _is_in_time(call: sp.Expr) -> bool:
    times = indices_of(call)
    if len(times) != 1 or times[0].has(AppliedUndef) or any(map(is_customary, names_in(*times))):
        return False
    return not times[0].free_symbols or any(_TIME.fullmatch(x) or x in "kmn" for x in names_in(*times))


def as_members(expr: sp.Basic, stems: Iterable[str]) -> sp.Basic:
    """The label X_i becomes a member of the sequence X_, as it is under a sum."""
    own, stems = {x.name: x for x in expr.free_symbols}, set(stems)
    members, held = (
        {},
        names_in(*(x for part in expr.atoms(sp.Integral, sp.Derivative) for x in part.variables)),
    )
    held |= names_in(*(x for total in expr.atoms(Total) for x in total.args[1:]))
    for name, symbol in own.items():
        if (found := _MEMBER.fullmatch(name)) and found[1] in stems and name not in held:
            letters = re.findall(r"\d+|\w", found[2])
            indices = [int(x) if x.isdigit() else own.get(x, sp.Symbol(x, real=True)) for x in letters]
            if isinstance(symbol, MatrixName):
                sequence = MatrixName(found[1], symbol.rows, symbol.columns, symbol.properties)
                members[symbol] = Member(sequence, *indices)
            else:
                members[symbol] = sp.Function(found[1])(*indices)
    return expr.xreplace(members)


def inside(sides: sp.Basic) -> set[str]:
    """The names that may be random: those in a moment, but for indices and the limits of sums."""
    moments = sp.Tuple(*sides.atoms(Moment))
    counts = [sp.Tuple(*whole.limits) for whole in sides.atoms(sp.Sum, sp.Product, sp.Integral)]
    counts += [x for member in members_in(sides) for x in indices_of(member)]
    lone = (moment.operands[0] for moment in moments if moment.operands[0].is_Symbol)
    return names_in(moments) - (names_in(*counts) - names_in(*lone))


def random_names(sides: sp.Basic, model: Model) -> frozenset[str]:
    """What is not declared is constant if it is taken out of a moment, or has a constant's letter."""
    moments = sides.atoms(Moment)
    covers = (own for own in outermost(sides, Moment | Density) if own.has(Moment, Event))
    hidden = {own: sp.Dummy(commutative=own.is_commutative) for own in covers}
    outside = names_in(sides.xreplace(hidden)) - names_in(*(own.given for own in moments))
    matrices = {x.name for x in sides.atoms(MatrixName) if x.columns != 1}
    names = {name for name in inside(sides) if not {name, stem_of(name)} & model.constant}
    random = {name for name in names if {name, stem_of(name)} & model.random}
    random |= {name for name in names - matrices if is_customary(name)}
    functions = {call.name for call in sides.atoms(AppliedUndef) if names_in(*call.args) & random}
    random |= {name for name in names - outside - functions if not _CONSTANT.fullmatch(name)}
    for moment in sorted(moments, key=lambda own: (len(names_in(own)), str(own))):
        own = names_in(*moment.operands) & names
        if moment.under and own <= outside and moment.has(Density):
            continue
        if not names_in(*moment.operands) & (random | model.random):
            # Nobody takes the mean of a constant, except to say what it is.
            own = own - outside or {name for name in own if not _CONSTANT.fullmatch(name)}
            random |= {call.name for call in moment.atoms(AppliedUndef)} & own or own
    return frozenset(random)


def with_random(expr: sp.Basic, random: Iterable[str]) -> sp.Basic:
    told = sp.Tuple(Str(""), *map(Str, sorted(random)))
    return expr.replace(lambda part: isinstance(part, Moment), lambda own: own.func(*own.args[:-1], told))

"""A line about X(z), X(s) or X(ω), judged where the transform of a line about x holds; or the reverse."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning, meanings
from stepcheck.documents.reads import search
from stepcheck.documents.steps import step_for
from stepcheck.documents.substitution import SPEEDS, Version
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention
from stepcheck.latex.translation.signals import settled
from stepcheck.latex.translation.windows import GATES, IMPULSES, converges_if, growths, over, widths

_MOST_LINES = 4


@search
def _twins(entry: Entry) -> list[Entry]:
    """The nearest lines that have a signal of this one in the other case."""
    own = {name.removesuffix("[]").swapcase() for name in entry.relation.usage.applied}
    own |= {"x", "y"} if "h" in own else set()
    near = (line for line in entry.around.earlier[::-1] if line.section == entry.section)
    lines = [line for line in near if own & {name.removesuffix("[]") for name in line.relation.usage.applied}]
    return lines[:_MOST_LINES]


def across_domains(entry: Entry, sinc: Convention | None) -> Iterator[tuple[Entry, Meaning]]:
    for line in _twins(entry) if entry.relation.sign == "=" else ():
        whole = replace(line, relation=replace(line.relation, left=line.first.relation.left))
        with suppress(Unreadable, ValueError):
            bare = (next(meanings(replace(e, definitions={}), Version(), sinc)) for e in (entry, whole))
            if line.relation.sign == "=" and (found := _given(next(bare), next(bare), entry)):
                yield line, found


def _given(goal: Meaning, given: Meaning, entry: Entry) -> Meaning | None:
    sides = sp.Tuple(goal.step.lhs, goal.step.rhs, given.step.lhs, given.step.rhs)
    spectra = {call for call in sides.atoms(AppliedUndef) if call.name[0].isupper()}
    points = {call.args for call in spectra}
    times = {t for call in sides.atoms(AppliedUndef) - spectra for t in call.free_symbols if t.name in "tnk"}
    timed = [half for half in (sides[:2], sides[2:]) if not sp.Tuple(*half).has(*spectra)]
    if (len(points), len(times), len(timed)) != (1, 1, 1) or not sp.Add(*sides).is_commutative:
        return None
    point, time, regions = points.pop()[0], times.pop(), widths(sides)
    sides = sides.xreplace({side: _transformed(side, time, point, regions) for side in timed[0]})
    x, y, h = (sp.Function(name)(point) for name in "XYH")
    is_ratio = spectra == {h} and sides.has(x) and sides.has(y)
    sides = sides.xreplace({h: y / x} if is_ratio else {})
    calls = (call for call in sp.ordered(sides.atoms(AppliedUndef)) if call.args == (point,))
    names = {call: sp.Symbol(call.name, complex=True) for call in calls}
    left, right, first, second = sides.xreplace(names)
    name, value = sp.solve_linear(first, second, [n for n in names.values() if (left - right).has(n)][::-1])
    if name not in names.values() or sides.has(time) or (left - right).has(sp.Derivative):
        return None
    words = "capitals are transforms, with no initial values" + ", and H is Y/X" * is_ratio
    step = step_for(entry, left.subs(name, value), right.subs(name, value), [*goal.step.assume], regions)
    doubts = (*goal.doubts, settled(words, entry.relation.place))
    return replace(goal, step=replace(step, kind="identity"), doubts=doubts)


def _transformed(side: sp.Expr, time: sp.Symbol, point: sp.Expr, regions: list[sp.Basic]) -> sp.Expr:
    """Raises ValueError unless it is linear, with constant coefficients. It adds to the `regions`."""
    is_discrete = time.name != "t"
    phase = sp.I * point * SPEEDS[point.name] if str(point) in SPEEDS else None
    rate = point if phase is None else sp.exp(phase) if is_discrete else phase
    total, x = sp.S.Zero, sp.Dummy(time.name, real=True, integer=is_discrete or None)
    for term in filter(None, sp.Add.make_args(sp.expand_mul(side))):
        factor, signal = term.as_independent(time, as_Add=False)
        if isinstance(signal, sp.Sum) and not sp.Tuple(*signal.limits).has(time, sp.oo, -sp.oo):  # Of delays.
            for part in sp.Add.make_args(_transformed(signal.function, time, point, regions)):
                outside, inside = part.as_independent(*signal.variables, as_Add=False)
                total += factor * outside * sp.Sum(inside, *signal.limits)
            continue
        call, order = (signal.expr, signal.derivative_count) if signal.is_Derivative else (signal, 0)
        if isinstance(call, AppliedUndef) and not (lead := call.args[0] - time).has(time):
            spectrum = sp.Function(call.name.removesuffix("[]").capitalize())(point)
            total += factor * spectrum * (rate**lead if is_discrete else rate**order * sp.exp(rate * lead))
            continue
        body = term.xreplace({time: x}) * (rate**-x if is_discrete else sp.exp(-rate * x))
        start = -sp.oo if term.has(*GATES, *IMPULSES, sp.Abs) or phase is not None else sp.S.Zero
        tails = [growths(body, x, end) for end in (1, -1)[: 1 + (start != 0)]]
        if term.has(AppliedUndef) or any(rates is None or 0 in rates for rates in tails):
            raise ValueError("it has no plain transform")
        regions += [converges_if(growth) for rates in tails for growth in sp.ordered(rates)]
        total += over(body, Binder(sp.Sum if is_discrete else sp.Integral, x, start, sp.oo))
    return total

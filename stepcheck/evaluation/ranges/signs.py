"""Proves an inequality between real expressions over the region that its conditions leave."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy as sp

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported, precision
from stepcheck.claims.size import TooLarge
from stepcheck.evaluation.ranges.boxes import obstacle_in
from stepcheck.evaluation.ranges.enclosure import Enclosure, enclosed, sign_of
from stepcheck.evaluation.ranges.intervals import WHOLE_LINE, Interval
from stepcheck.evaluation.ranges.line import Line, Margin
from stepcheck.evaluation.ranges.shapes import in_shapes, shape_of
from stepcheck.proofs.inequalities.goal import Goal, Outcome, conditions_of, has_plain_type

_BITS = 192
_WORK = 300_000
_MOST_VARIABLES = 4
_METHOD = "subdivision in ball arithmetic"


def by_subdivision(goal: Goal, work: float = _WORK) -> Outcome:
    """A proof, a point that fails, or nothing. `work` counts operations of about a microsecond."""
    try:
        with precision(_BITS):
            return _judged(goal, Meter(work))
    except (TooCostly, TooLarge, Unsupported, ValueError):
        # The last is SymPy's, for the greater of two numbers that are not real.
        return Outcome()


def _judged(goal: Goal, meter: Meter) -> Outcome:
    gap, strict = in_shapes(goal.rhs - goal.lhs), goal.relation == "<"
    symbols = list(sp.ordered(gap.free_symbols))
    if goal.relation == "==" or len(symbols) > _MOST_VARIABLES or not all(s.is_real for s in symbols):
        return Outcome()
    if not symbols:
        return Outcome(("ball arithmetic",)) if sign_of(gap) in ((1,) if strict else (0, 1)) else Outcome()
    # Points outside the region are visited too, where a symbol's own assumptions would be false.
    plain = {symbol: sp.Dummy(symbol.name, real=True) for symbol in symbols}
    gap, xs = gap.xreplace(plain), list(plain.values())
    function = Enclosure(gap, xs, meter)
    conditions = [*goal.conditions, *(c for symbol in symbols for c in conditions_of(symbol))]
    margins: list[Margin] = []
    wanted = [*map(margin_of, conditions), *_understood(goal.lhs), *_understood(goal.rhs)]
    for margin in wanted:
        kept = margin and _over(margin._replace(expr=in_shapes(margin.expr).xreplace(plain)), xs)
        margins += [kept] if kept else []
    wholes = [place for place, symbol in enumerate(symbols) if symbol.is_integer]
    methods, trusts = [_METHOD], []
    if len(xs) == 1:
        line = Line(xs[0], margins, meter)
        found = line.obstacle(gap, strict, bool(wholes))
        methods, trusts = ["monotonicity near the ends"] * line.uses_slopes + methods, sorted(line.trusts)
    else:
        limits = [Enclosure(margin.expr, xs, meter) for margin in margins if not margin.any_sign]
        found = obstacle_in([_side(x, margins) for x in xs], function, limits, wholes, strict=strict)
    if found is None:
        return Outcome(tuple(methods), tuple(trusts))
    lead = dict(zip(symbols, found.point, strict=True))
    # The region was wider than the claim's, if a condition or a type had to be left out.
    is_own = len(margins) == len(wanted) and (len(xs) == 1 or not any(m.any_sign for m in margins))
    is_typed = all(
        has_plain_type(s) and (not s.is_integer or n.is_integer or n.is_infinite) for s, n in lead.items()
    )
    return Outcome(leads=(lead,), is_false=found.fails and is_own and is_typed)


def margin_of(condition: sp.Basic) -> Margin | None:
    if isinstance(condition, sp.Ne):
        return Margin(condition.lhs - condition.rhs, True, any_sign=True)
    if isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
        return Margin(condition.gts - condition.lts, condition.rel_op in ("<", ">"))
    return None


def _over(margin: Margin, xs: Sequence[sp.Symbol]) -> Margin | None:
    """None for one that cannot be enclosed. To drop it only widens the region."""
    with suppress(Unsupported):
        Enclosure(margin.expr, xs, Meter())
        return margin
    return None


def _understood(side: sp.Expr) -> Iterator[Margin]:
    """If just one term of a side can leave the real line, the side is real only where that term is."""
    doubtful = [term for term in sp.Add.make_args(side) if not _is_real(term)]
    if len(doubtful) != 1:
        return
    factor, call = doubtful[0].as_independent(*side.free_symbols, as_Add=False)
    if not (factor.is_real and factor.is_nonzero and call.args and _is_real(call.args[0])):
        return
    if call.is_Pow and call.exp.is_Rational and not call.exp.is_Integer:
        yield Margin(call.base, False)
    elif isinstance(call, sp.log):
        yield Margin(call.args[0], True)
    elif isinstance(call, sp.asin | sp.acos | sp.atanh):
        yield from (Margin(1 + sign * call.args[0], False) for sign in (1, -1))


def _is_real(expr: sp.Expr) -> bool:
    """Wherever it has a value."""
    if expr.is_Atom:
        return bool(expr.is_real)
    shape = shape_of(expr)
    keeps_real = (
        isinstance(expr, sp.Add | sp.Mul | sp.Abs | sp.Max | sp.Min | sp.tan)
        or (expr.is_Pow and (expr.exp.is_integer or expr.base.is_nonnegative))
        or (shape and shape.low is None and shape.high is None)
        or (isinstance(expr, sp.log) and expr.args[0].is_nonnegative)
    )
    return bool(keeps_real) and all(map(_is_real, expr.args))


def _side(x: sp.Symbol, margins: Sequence[Margin]) -> Interval:
    """What the margins that are linear in x alone, or in |x|, leave of the line."""
    side = WHOLE_LINE
    for margin in (m.expr for m in margins if not m.any_sign and m.expr.free_symbols == {x}):
        # As |x| is x or −x, whichever is greater, both obey an upper bound on it.
        size = margin.as_independent(x, as_Add=True)[1]
        is_size = (size / abs(x)).is_number and (size / abs(x)).is_negative
        for form in [margin.xreplace({abs(x): s * x}) for s in (1, -1)] if is_size else [margin]:
            start, slope = form.xreplace({x: sp.S.Zero}), form.coeff(x)
            if (
                slope.is_number
                and slope != 0
                and form - start == slope * x
                and (end := enclosed(-start / slope))
            ):
                if sign_of(slope) == 1:
                    side = side.meet(WHOLE_LINE._replace(low=end.low))
                elif sign_of(slope) == -1:
                    side = side.meet(WHOLE_LINE._replace(high=end.high))
    return side

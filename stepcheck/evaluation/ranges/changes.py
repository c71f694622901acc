"""Changes of variable that make a box of a regime such as |d/r| ≤ 1/10, or let a scale drop out."""

from collections.abc import Iterator
from functools import reduce
from itertools import chain

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.evaluation.ranges.region import Change, Region, is_undefined
from stepcheck.evaluation.ranges.zeros import charge_for, pulled

_MOST_TRIED = 12


def without_scales(gap: sp.Expr) -> sp.Expr:
    """An expression of the same sign, without the positive factors that hold all there is of a variable."""
    for x in sp.ordered(gap.free_symbols):
        if x.is_positive and not (rest := pulled(gap, x)[1]).has(x):
            gap = rest
    if len(gap.free_symbols) < 2:
        return gap
    rest = sp.Mul(*(factor for factor in sp.Mul.make_args(sp.factor_terms(gap)) if not factor.is_positive))
    return rest if rest.free_symbols < gap.free_symbols else gap


def better_variables(gap: sp.Expr, region: Region, meter: Meter) -> list[Change]:
    """Changes that between them cover the region. Empty if the present variables will do."""
    symbols = gap.free_symbols
    if len(symbols) < 2:
        return []
    shared = [m.expr for m in region.margins if len(m.expr.free_symbols & symbols) > 1 and not m.any_sign]
    ratios = [margin.args[0] / margin.args[1] for margin in shared if margin.is_Add and len(margin.args) == 2]
    inner = [a for call in sp.ordered(gap.atoms(sp.Function)) for a in call.args]
    sums = [s for s in sp.ordered(gap.atoms(sp.Add)) if len(s.args) <= 3]
    others = [term for a in inner for term in sp.Add.make_args(a)] + [s.args[0] / s.args[1] for s in sums]
    choices = [choice for combination in [*ratios, *others][:_MOST_TRIED] for choice in _units(combination)]
    fewer = (choice for choice in dict.fromkeys(choices) if _count_after(gap, *choice, meter) < len(symbols))
    # A ratio becomes a side of the box, unless that would bend the variable's own sides.
    loose = [(x, unit) for ratio in ratios for x, unit in _units(ratio) if not _has_own_side(x, region)]
    for x, unit in chain(fewer, loose):
        if unsigned := [s for s in sp.ordered(unit.free_symbols) if not s.is_positive]:
            size = sp.Dummy(unsigned[0].name, positive=True)
            return [{unsigned[0]: way * size} for way in (1, -1, 0)]
        return [{x: _like(x) * unit}]
    for margin in shared:
        if change := _difference(margin, gap, shared, region):
            return [change]
    return []


def _units(combination: sp.Expr) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """For a product of powers, a variable and the product of the others that it is measured in."""
    powers = combination.replace(sp.Abs, lambda u: u).as_powers_dict()
    powers = {base: power for base, power in powers.items() if base.is_Symbol and sp.S(power).is_Rational}
    if len(powers) < 2:
        return
    common = reduce(sp.gcd, powers.values())
    fit = [x for x in sp.ordered(powers) if abs(powers[x]) == common]
    for x in sorted(fit, key=lambda x: (bool(x.is_integer), bool(x.is_positive), bool(powers[x] < 0)))[:2]:
        yield x, sp.Mul(*(s ** (-sp.S(power) / powers[x]) for s, power in powers.items() if s != x))


def _like(x: sp.Symbol) -> sp.Symbol:
    return sp.Dummy(x.name, positive=True) if x.is_positive else sp.Dummy(x.name, real=True)


def _count_after(gap: sp.Expr, x: sp.Symbol, unit: sp.Expr, meter: Meter) -> int:
    charge_for(gap, meter)
    signed = {s: sp.Dummy(s.name, positive=True) for s in unit.free_symbols if not s.is_positive}
    return len(without_scales(gap.xreplace({x: _like(x) * unit}).xreplace(signed)).free_symbols)


def _has_own_side(x: sp.Symbol, region: Region) -> bool:
    return any(m.expr.free_symbols == {x} and m.expr.is_Add for m in region.margins)


def _difference(margin: sp.Expr, gap: sp.Expr, shared: list[sp.Expr], region: Region) -> Change | None:
    """To u = x − y or the like, if that is held on both sides, or if the gap closes where it is 0."""
    part = margin.as_independent(*margin.free_symbols, as_Add=True)[1]
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(part)]
    if len(terms) < 2 or not all(x.is_Symbol for _, x in terms):
        return None
    slope, x = min(terms, key=lambda term: _has_own_side(term[1], region))
    start = x - part / slope
    if start.has(x) or x.is_Dummy or any(s.is_Dummy and not s.is_positive for s in start.free_symbols):
        return None
    closed = gap.xreplace({x: start})
    is_strip = any((other + part).is_number for other in shared)
    return (
        {x: start + sp.Dummy(x.name, real=True)} if is_strip or closed == 0 or is_undefined(closed) else None
    )

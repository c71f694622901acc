"""Changes of variable that make a box of a regime such as |d/r| ≤ 1/10, or let a scale drop out."""

from collections.abc import Iterator
from functools import reduce

import sympy as sp

from stepcheck.evaluation.ranges.region import Change, Region, is_undefined
from stepcheck.evaluation.ranges.zeros import pulled


def without_scales(gap: sp.Expr) -> sp.Expr:
    """An expression of the same sign, without the positive factors that hold all there is of a variable."""
    for x in sp.ordered(gap.free_symbols):
        if x.is_positive and not (rest := pulled(gap, x)[1]).has(x):
            gap = rest
    if len(gap.free_symbols) < 2:
        return gap
    rest = sp.Mul(*(factor for factor in sp.Mul.make_args(sp.factor_terms(gap)) if not factor.is_positive))
    return rest if rest.free_symbols < gap.free_symbols else gap


def better_variables(gap: sp.Expr, region: Region) -> list[Change]:
    """Changes that between them cover the region. Empty if the present variables will do."""
    symbols = gap.free_symbols
    if len(symbols) < 2:
        return []
    shared = [m.expr for m in region.margins if len(m.expr.free_symbols & symbols) > 1 and not m.any_sign]
    ratios = [margin.args[0] / margin.args[1] for margin in shared if margin.is_Add and len(margin.args) == 2]
    inner = [a for call in sp.ordered(gap.atoms(sp.Function)) for a in call.args]
    sums = [s for s in sp.ordered(gap.atoms(sp.Add)) if len(s.args) <= 3]
    others = [term for a in inner for term in sp.Add.make_args(a)] + [s.args[0] / s.args[1] for s in sums]
    for combination in list(dict.fromkeys([*ratios, *others]))[:12]:
        for x, unit in _units(combination):
            signed = {s: sp.Dummy(s.name, positive=True) for s in unit.free_symbols if not s.is_positive}
            change = {x: _like(x) * unit}
            is_fewer = len(without_scales(gap.xreplace(change).xreplace(signed)).free_symbols) < len(symbols)
            is_loose = combination in ratios and not signed and not _is_held(x, region)
            if is_fewer or is_loose:
                first = next(iter(sp.ordered(signed)), None)
                return [{first: way * signed[first]} for way in (1, -1, 0)] if first else [change]
    for margin in shared:
        if change := _difference(margin, gap, shared):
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


def _is_held(x: sp.Symbol, region: Region) -> bool:
    """Does it have a margin besides its sign and the ratio? The change would then only bend that one."""
    own = [m.expr for m in region.margins if m.expr.has(x) and m.expr.is_Add]
    return len({frozenset(margin.free_symbols) for margin in own}) > 1


def _difference(margin: sp.Expr, gap: sp.Expr, shared: list[sp.Expr]) -> Change | None:
    """To u = x − y or the like, if that is held on both sides, or if the gap closes where it is 0."""
    part = margin.as_independent(*margin.free_symbols, as_Add=True)[1]
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(part)]
    if len(terms) < 2 or not all(x.is_Symbol for _, x in terms):
        return None
    slope, x = terms[0]
    start = x - part / slope
    if start.has(x) or x.is_Dummy or any(s.is_Dummy and not s.is_positive for s in start.free_symbols):
        return None
    closed = gap.xreplace({x: start})
    is_strip = any((other + part).is_number for other in shared)
    return (
        {x: start + sp.Dummy(x.name, real=True)} if is_strip or closed == 0 or is_undefined(closed) else None
    )

"""Writes special functions in as few as possible, by their recurrences and reflection formulas."""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations

import sympy as sp

from stepcheck.claims.binders import is_bound, map_arguments
from stepcheck.proofs.identities.case import Case, need

_LONGEST_SHIFT = 12
_GOLDEN = (1 + sp.sqrt(5)) / 2

#: (a, b, c) with c·f(n + 1, x) = a·f(n, x) + b·f(n − 1, x).
_THREE_TERMS: dict[type, Callable[..., tuple]] = {
    **dict.fromkeys((sp.besselj, sp.bessely, sp.hankel1, sp.hankel2), lambda n, x: (2 * n, -x, x)),
    **dict.fromkeys((sp.jn, sp.yn), lambda n, x: (2 * n + 1, -x, x)),
    **dict.fromkeys((sp.chebyshevt, sp.chebyshevu), lambda n, x: (2 * x, -1, 1)),
    sp.besseli: lambda n, x: (-2 * n, x, x),
    sp.besselk: lambda n, x: (2 * n, x, x),
    sp.legendre: lambda n, x: ((2 * n + 1) * x, -n, n + 1),
    sp.hermite: lambda n, x: (2 * x, -2 * n, 1),
    sp.hermite_prob: lambda n, x: (x, -n, 1),
    sp.laguerre: lambda n, x: (2 * n + 1 - x, -n, n + 1),
}
_POLYNOMIALS = (sp.legendre, sp.hermite, sp.hermite_prob, sp.laguerre)


def in_standard_functions(expr: sp.Expr, case: Case) -> sp.Expr:
    if not expr.has(sp.Function):
        return expr
    expr = _everywhere(expr, lambda node: defined(node, case))
    if expr.has(sp.gamma):
        expr = _everywhere(expr, lambda node: _reflected(node, case))
        expr = _shifted(expr.replace(sp.gamma, _duplicated))
    return _lowered(_polygammas(expr, case), case)


def _everywhere(expr: sp.Basic, change: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    """Not under a sign or in a branch, where other facts hold."""
    if expr.is_Atom or is_bound(expr) or isinstance(expr, sp.Piecewise | sp.Derivative | sp.Subs | sp.Limit):
        return expr
    return change(map_arguments(expr, lambda argument: _everywhere(argument, change)))


def defined(call: sp.Expr, case: Case) -> sp.Expr:
    """A call by its definition, where that holds. A Γ below the line may be at a pole, and gives 0."""
    if not call.is_Function:
        return call
    g, n, x = sp.gamma, call.args[0], call.args[-1]
    match call:
        case sp.factorial():
            return g(n + 1)
        case sp.binomial() if case.is_positive(n + 1):
            return g(n + 1) / (g(x + 1) * g(n - x + 1))
        case sp.RisingFactorial() if case.is_positive(n + x):
            return g(n + x) / g(n)
        case sp.FallingFactorial() if case.is_positive(n + 1):
            return g(n + 1) / g(n - x + 1)
        case sp.beta() if case.is_positive(n) and case.is_positive(x):
            return g(n) * g(x) / g(n + x)
        case sp.catalan() if case.is_nonnegative(n):
            return g(2 * n + 1) / (g(n + 1) * g(n + 2))
        case sp.factorial2() if n.is_even or n.is_odd:
            return 2 ** (n / 2) * g(n / 2 + 1) * (sp.sqrt(2 / sp.pi) if n.is_odd else 1)
        case sp.harmonic() if len(call.args) == 1:
            return sp.polygamma(0, n + 1) + sp.EulerGamma
        case sp.harmonic() if x.is_Integer and x > 1:
            return sp.zeta(x) - (-1) ** x * sp.polygamma(x - 1, n + 1) / sp.factorial(x - 1)
        case sp.polygamma() if n == 1 and x in (sp.Rational(1, 4), sp.Rational(3, 4)):
            return sp.pi**2 + 16 * (1 - 2 * x) * sp.Catalan
        case sp.digamma() | sp.trigamma():
            return sp.polygamma(int(isinstance(call, sp.trigamma)), n)
        case sp.fibonacci() | sp.lucas() if len(call.args) == 1 and n.is_integer:
            up, down = _GOLDEN**n, (-1) ** n * _GOLDEN**-n
            return up + down if isinstance(call, sp.lucas) else (up - down) / sp.sqrt(5)
        case sp.chebyshevt() if isinstance(x, sp.cos | sp.cosh) and n.is_integer:
            return x.func(n * x.args[0])
        case sp.chebyshevu() if isinstance(x, sp.cos) and n.is_integer:
            return sp.sin((n + 1) * x.args[0]) / case.divisor(sp.sin(x.args[0]))
        case sp.jn() | sp.yn() if n.is_Integer and 0 <= n <= _LONGEST_SHIFT:
            return sp.expand_func(call.func(n, case.divisor(x)))
        case sp.besselj() | sp.besseli() if n.is_Rational and n.q == 2 and abs(n) < 1 and case.is_positive(x):
            waves = (sp.cos, sp.sin) if isinstance(call, sp.besselj) else (sp.cosh, sp.sinh)
            return sp.sqrt(2 / (sp.pi * x)) * waves[bool(n > 0)](x)
        case sp.besselk() if abs(n) == sp.S.Half and n.is_Rational and case.is_positive(x):
            return sp.sqrt(sp.pi / (2 * x)) * sp.exp(-x)
        case sp.lowergamma() if case.is_positive(n):
            return g(n) - sp.uppergamma(n, x)
        case sp.expint() if n == 1 and case.is_positive(x):
            return -sp.Ei(-x)
        case sp.dirichlet_eta() if len(call.args) == 1 and case.is_nonzero(n - 1):
            return (1 - 2 ** (1 - n)) * sp.zeta(n)
        case sp.exp() if isinstance(n, sp.LambertW) and case.is_nonzero(n.args[0]):
            return n.args[0] / n
        case sp.Mod() if n.is_real and x.is_real:
            return n - x * sp.floor(n / x)
        case sp.ceiling() | sp.frac() if n.is_real:
            return -sp.floor(-n) if isinstance(call, sp.ceiling) else n - sp.floor(n)
    return call


def _rising(z: sp.Expr, count: int) -> sp.Expr:
    need(abs(count) <= _LONGEST_SHIFT)
    return sp.Mul(*(z + j for j in range(count))) / sp.Mul(*(z + j for j in range(count, 0)))


def _reflected(product: sp.Expr, case: Case) -> sp.Expr:
    """Γ(u)Γ(1 − u) = π/sin πu, for two factors on the same side of the line."""
    powers = [f.as_base_exp() for f in product.args] if product.is_Mul else []
    for (first, p), (second, q) in combinations([f for f in powers if isinstance(f[0], sp.gamma)], 2):
        u = first.args[0]
        shift = sp.expand(u + second.args[0] - 1)
        if p == q and p.is_Integer and shift.is_Integer and not u.is_integer:
            factor = _rising(1 - u, int(shift))
            pair = sp.pi / sp.sin(sp.expand(sp.pi * u)) * (case.divisor(factor) if shift > 0 else factor)
            return _reflected(product / first**p / second**p * pair**p, case)
    return product


def _duplicated(z: sp.Expr) -> sp.Expr:
    size = sp.expand(z).as_coeff_Add()[1].primitive()[0] if z.free_symbols else sp.S.One
    if size.p % 2:
        return sp.gamma(z)
    return 2 ** (z - 1) / sp.sqrt(sp.pi) * _duplicated(z / 2) * _duplicated((z + 1) / 2)


def _families(calls: set[sp.Expr], place: int) -> list[dict[sp.Expr, int]]:
    """Calls that differ only by a whole number in one argument, each with its step from the lowest."""
    families: dict[tuple, dict[sp.Expr, sp.Expr]] = defaultdict(dict)
    for call in sp.ordered(calls):
        fixed, varying = sp.expand(call.args[place]).as_coeff_Add(rational=True)
        others = (sp.expand(a) for j, a in enumerate(call.args) if j != place)
        families[call.func, varying, fixed % 1, *others][call] = fixed
    steps = [{call: int(n - min(f.values())) for call, n in f.items()} for f in families.values()]
    return [family for family in steps if 0 < max(family.values()) <= _LONGEST_SHIFT]


def _shifted(expr: sp.Expr) -> sp.Expr:
    """Raises each Γ to the highest of its family. That way round, no pole is met or lost."""
    values = {}
    for family in _families(expr.atoms(sp.gamma), 0):
        for call, step in family.items():
            z, count = call.args[0], max(family.values()) - step
            values[call] = sp.gamma(sp.expand(z + count)) / _rising(z, count)
    return expr.xreplace(values)


def _polygammas(expr: sp.Expr, case: Case) -> sp.Expr:
    calls = [call for call in sp.ordered(expr.atoms(sp.polygamma)) if call.args[0].is_Integer]
    y = sp.Dummy()
    for first, second in combinations(calls, 2):
        (m, u), (n, v) = first.args, second.args
        if m == n and sp.expand(u + v).is_Integer and expr.has(first) and expr.has(second):
            is_off_poles = case.is_nonzero(case.parts(u)[1]) or case.is_nonzero(sp.sin(sp.pi * u))
            if is_off_poles:
                turn = (sp.pi * sp.cot(sp.pi * y)).diff(y, m).xreplace({y: u})
                expr = expr.xreplace({first: (-1) ** m * sp.polygamma(m, sp.expand(1 - u)) - turn})
    values = {call: sp.expand_func(call) for call in calls if call.args[1].is_Rational}
    for family in _families({c for c in expr.atoms(sp.polygamma) if c.args[0].is_Integer} - set(values), 1):
        for call, step in family.items():
            (m, z), count = call.args, max(family.values()) - step
            terms = sum((-1) ** m * sp.factorial(m) / (z + j) ** (m + 1) for j in range(count))
            values[call] = sp.polygamma(m, sp.expand(z + count)) - terms
    return expr.xreplace(values)


def _lowered(expr: sp.Expr, case: Case) -> sp.Expr:
    values = {}
    for family in _families({c for c in expr.atoms(*_THREE_TERMS, sp.uppergamma) if len(c.args) == 2}, 0):
        lowest = min(family, key=family.__getitem__)
        head, (n, x) = lowest.func, lowest.args
        row = [lowest, head(n + 1, x)]
        if head is sp.uppergamma:
            if not case.is_positive(x):
                continue
            row = [lowest]
            for j in range(max(family.values())):
                row.append((n + j) * row[-1] + x ** (n + j) * sp.exp(-x))
        elif head in _POLYNOMIALS and not case.is_nonnegative(n):
            continue
        for j in range(len(row) - 1, max(family.values())):
            a, b, c = _THREE_TERMS[head](n + j, x)
            row.append((a * row[-1] + b * row[-2]) / case.divisor(sp.S(c)))
        values.update({call: row[step] for call, step in family.items()})
        case.cite("recurrences", "the recurrences of the special functions")
    return expr.xreplace(values)

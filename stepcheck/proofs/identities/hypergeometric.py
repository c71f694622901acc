"""Terms whose ratio is rational in the index, and the classical sums of them."""

from dataclasses import dataclass, field

import sympy as sp

from stepcheck.functions.special import Sinc
from stepcheck.proofs.identities.case import Case, Unshown, need
from stepcheck.proofs.identities.forms import coefficients, linear_factors, square_root
from stepcheck.proofs.identities.polylogarithms import is_in_disc
from stepcheck.proofs.identities.recurrences import defined

_LONGEST_SHIFT = 8


@dataclass
class Term:
    """size · rational(k) · z^k · Π(upper)_k / Π(lower)_k · other(k), for k = 0, 1, 2, … No lower is ≤ 0."""

    k: sp.Symbol
    size: sp.Expr = sp.S.One
    rational: sp.Expr = sp.S.One
    z: sp.Expr = sp.S.One
    other: sp.Expr = sp.S.One
    upper: list[sp.Expr] = field(default_factory=list)
    lower: list[sp.Expr] = field(default_factory=list)

    def take(self, factor: sp.Expr, case: Case) -> None:
        k, (base, power) = self.k, factor.as_base_exp()
        if not factor.has(k):
            self.size *= factor
        elif factor.is_Mul:
            for part in factor.args:
                self.take(part, case)
        elif factor.is_rational_function(k):
            self.rational *= factor
        elif not base.has(k):
            start, step = coefficients(power, k, 1)
            if not (step.is_integer and step.is_positive and case.is_nonnegative(start)):
                case.divisor(base)
            self.size, self.z = self.size * base**start, self.z * base**step
        elif (
            isinstance(base, sp.binomial)
            and base.args[1] == k
            and not base.args[0].has(k)
            and power.is_Integer
        ):
            need(0 < power <= 3)
            self.z *= (-1) ** power
            self.upper += [-base.args[0]] * power
            self.lower += [sp.S.One] * power
        elif isinstance(base, sp.RisingFactorial) and base.args[1] == k and abs(power) == 1:
            need(not base.args[0].has(k) and (power == 1 or case.is_positive(base.args[0])))
            (self.upper if power == 1 else self.lower).append(base.args[0])
        elif isinstance(base, sp.gamma) and power.is_Integer and abs(power) <= 4:
            self._take_gamma(base.args[0], int(power), case)
        elif power.is_Integer and (plain := defined(base, case)).has(sp.gamma) and plain != base:
            self.take(plain**power, case)
        else:
            self.other *= factor

    def _take_gamma(self, argument: sp.Expr, power: int, case: Case) -> None:
        start, step = coefficients(argument, self.k, 1)
        need(step.is_Integer and 0 < abs(step) <= 4 and case.is_positive(start) and (step > 0 or power < 0))
        self.size *= sp.gamma(start) ** power
        self.z *= step ** (step * power)
        first = start if step > 0 else 1 - start
        row = [(first + j) / abs(step) for j in range(abs(step))] * abs(power)
        (self.upper if step * power > 0 else self.lower).extend(row)

    def cancel(self, case: Case) -> None:
        """Moves pairs that differ by a whole number into the rational factor."""
        for a in list(self.upper):
            gaps = [(sp.expand(a - b), b) for b in self.lower]
            near = [(gap, b) for gap, b in gaps if gap.is_Integer and abs(gap) <= _LONGEST_SHIFT]
            if near and case.is_positive(a):
                gap, b = min(near, key=lambda pair: abs(pair[0]))
                self.upper.remove(a)
                self.lower.remove(b)
                low = b if gap > 0 else a
                self.rational *= sp.Mul(
                    *((low + self.k + j) / (low + j) for j in range(abs(gap)))
                ) ** sp.sign(gap)


def term_of(body: sp.Expr, k: sp.Symbol, case: Case) -> Term:
    term = Term(k)
    term.take(body, case)
    term.cancel(case)
    term.z = sp.powsimp(term.z, combine="exp")
    return term


def classical_sum(term: Term, last: sp.Expr, case: Case) -> sp.Expr:
    """The sum from 0 to `last`, which is infinite or else beyond the last term that is not 0."""
    k, z, upper, lower = term.k, term.z, list(term.upper), list(term.lower)
    need(term.other == 1)
    need(last is sp.oo or any(_ends(a, case) and case.is_nonnegative(last + a) for a in upper))
    weight, below = sp.fraction(sp.cancel(term.rational))
    lead, roots = linear_factors(below, k, case)
    size = term.size / lead
    for c in (-root for root, order in roots.items() for _ in range(order)):
        # 1/(k + c) = (c)_k / (c·(c + 1)_k)
        need(case.is_positive(c))
        size, upper, lower = size / c, [*upper, c], [*lower, c + 1]
    for b in list(lower):
        if b in upper:
            upper.remove(b)
            lower.remove(b)
    factorials = [b for b in lower if b.is_Integer and b <= _LONGEST_SHIFT]
    need(factorials)
    lower.remove(start := min(factorials))
    # With j = k + shift the term has j! below the line, and the sum lacks its first few terms.
    shift = int(start) - 1
    upper, lower = [a - shift for a in upper], [b - shift for b in lower]
    need(all(case.is_positive(b) for b in lower))
    weight = weight.xreplace({k: k - shift})

    def plain(j: int) -> sp.Expr:
        above, under = (sp.Mul(*(a + i for a in row for i in range(j))) for row in (upper, lower))
        return z**j * above / under / sp.factorial(j)

    values = [weight.xreplace({k: sp.S(j)}) for j in range(int(sp.degree(weight, k)) + 1)]
    need(len(values) <= _LONGEST_SHIFT)
    total = -sum(weight.xreplace({k: sp.S(j)}) * plain(j) for j in range(shift))
    for j in range(len(values)):
        # Newton's expansion of the weight in falling factorials.
        if (difference := sp.expand(values[0])) != 0:
            total += difference * plain(j) * _value(upper, lower, j, z, case)
        values = [b - a for a, b in zip(values, values[1:], strict=False)]
    return size * total / case.divisor(plain(shift))


def _ends(a: sp.Expr, case: Case) -> bool:
    return case.is_integer(a) and case.is_nonnegative(-a)


def _value(upper: list[sp.Expr], lower: list[sp.Expr], raised: int, z: sp.Expr, case: Case) -> sp.Expr:
    """pFq with every parameter raised. If that spoils a series that ended, its factor is 0."""
    ends = any(_ends(a, case) for a in upper)
    upper, lower = [a + raised for a in upper], [b + raised for b in lower]
    match upper, lower:
        case [], []:
            case.cite("power series", "the exponential series")
            return sp.exp(z)
        case [a], []:
            case.cite("binomial series", "the binomial theorem")
            need(ends or is_in_disc(z, case))
            if ends and not case.is_nonnegative(-a):
                case.divisor(1 - z)
            return (1 - z) ** -a
        case [], [b]:
            w = square_root(-z, case)
            if b in (sp.S.Half, sp.Rational(3, 2)):
                case.cite("power series", "the sine and cosine series")
                return sp.cos(2 * w) if b < 1 else Sinc(2 * w / sp.pi)
            case.cite("power series", "the series of the Bessel functions")
            head, w = (sp.besseli, square_root(z, case)) if w.has(sp.I) else (sp.besselj, w)
            return sp.gamma(b) * (1 if b == 1 else case.divisor(w) ** (1 - b)) * head(b - 1, 2 * w)
        case [sp.S.Half], [b] if b == sp.Rational(3, 2):
            case.cite("power series", "the series of the error function")
            w = case.divisor(square_root(-z, case))
            return sp.sqrt(sp.pi) * sp.erf(w) / (2 * w)
        case [sp.S.Half, sp.S.Half], [c] if c in (1, sp.Rational(3, 2)) and z != 1:
            need(is_in_disc(z, case, closed=c != 1))
            case.cite("power series", "the series of the arcsine and of the elliptic integral")
            w = square_root(z, case)
            return 2 * sp.elliptic_k(z) / sp.pi if c == 1 else sp.asin(w) / case.divisor(w)
        case [a, b], [c] if z == 1:
            case.cite("hypergeometric sum", "Gauss's summation theorem")
            need(case.is_positive(c - a - b))
            return sp.gamma(c) * sp.gamma(c - a - b) / (sp.gamma(c - a) * sp.gamma(c - b))
    raise Unshown("no classical sum fits")

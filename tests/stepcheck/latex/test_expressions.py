import pytest
import sympy as sp
from sympy import I, cos, exp, log, oo, pi, sin, sqrt

from stepcheck.functions.special import Rect, Sinc, SincIntegral
from stepcheck.latex import (
    MuchLess,
    Scope,
    Unreadable,
    parse_condition,
    parse_expression,
    translate,
    usage_of,
)

a, b, c, d, f, m, n, t, x, y, M, theta = sp.symbols("a b c d f m n t x y M theta", real=True)
k = sp.Symbol("k", integer=True)
z = sp.Symbol("z", complex=True)
g, h, a_ = sp.symbols("g h a_", cls=sp.Function)
half = sp.S.Half


def value(latex, **scope):
    return translate(parse_expression(latex), Scope(**scope)).value


def condition(latex):
    return [str(clause) for clause in translate(parse_condition(latex)).value]


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"2ab - -c", 2 * a * b + c),
        (r"a \cdot -b \times c", -a * b * c),
        (r"x^23", 3 * x**2),
        (r"\frac12 + \tfrac ab + {a \over c}", half + a / b + a / c),
        (r"-x^2", -(x**2)),
        (r"a/b/c", a / b / c),
        (r"1\,000 x", 1000 * x),
        (r"10\frac23", sp.Rational(32, 3)),
        (r"\sqrt[4]{x} \sqrt y", x ** sp.Rational(1, 4) * sqrt(y)),
        (r"\Bigl[ a + \bigg\{ b \bigg\} \Bigr] \left( c \right)", (a + b) * c),
        (r"\boxed{a} + \underbrace{b + c}_{\text{the rest}} x", a + (b + c) * x),
        (r"a \hskip.5pt b \rule[-1pt]{0pt}{9pt} \mkern-3mu c \textcolor{red}{x}", a * b * c * x),
        (r"\sin^2 x + \cos 2\pi f t", sin(x) ** 2 + cos(2 * pi * f * t)),
        (r"\sin x \cos y", sin(x) * cos(y)),
        (r"\sin x / \cos x", sin(x) / cos(x)),
        (r"\sin x / x", sin(x) / x),
        (r"\sin \pi / 6", half),
        (r"\sin (n + \frac12) x", sin((n + half) * x)),
        (r"\sin(x)^2", sin(x) ** 2),
        (r"\cos 2\pi (a - b) t", cos(2 * pi * (a - b) * t)),
        (r"\sin\theta (1 + \cos\theta)", sin(theta) * (1 + cos(theta))),
        (r"\cos a t \, e^{-t}", cos(a * t) * exp(-t)),
        (r"\ln \ln x + \log_2 y", log(log(x)) + log(y) / log(2)),
        (r"\tan^{-1} x + \operatorname{arsinh}(y)", sp.atan(x) + sp.asinh(y)),
        (r"sin(x) + \text{erf}(y)", sin(x) + sp.erf(y)),
        (r"\sin 30^\circ", half),
        (r"\mathrm{e}^{\mathrm{j} x} + e^{iy}", exp(I * x) + exp(I * y)),
        (r"||x| - |y|| + |a|b|c|", abs(abs(x) - abs(y)) + abs(a) * b * abs(c)),
        (r"\lfloor x \rfloor + \left\lceil y \right\rceil", sp.floor(x) + sp.ceiling(y)),
        (r"z z^* + \overline{z} + \Re z", z * z.conjugate() + z.conjugate() + sp.re(z)),
        (r"\binom{n}{2} + {n \choose 3}", sp.binomial(n, 2) + sp.binomial(n, 3)),
        (r"(2n)! \, m!!", sp.factorial(2 * n) * sp.factorial2(m)),
        (r"\Gamma(x + 1) + J_0(x) + \zeta(3)", sp.gamma(x + 1) + sp.besselj(0, x) + sp.zeta(3)),
        (r"\operatorname{rect}(t) \max(a, b)", Rect(t) * sp.Max(a, b)),
        (r"g(t) h(a, b) + g(t - 1)^2", g(t) * h(a, b) + g(t - 1) ** 2),
        (r"g^*(t) + g'(t)", g(t).conjugate() + g(t).diff(t)),
        (r"M(M - 1)^2", M * (M - 1) ** 2),
        (r"x[n]", sp.Function("x[]")(n)),
        (r"\sum_{k=1}^{n} a_k x^k + a_0", sp.Sum(a_(k) * x**k, (k, 1, n)) + a_(0)),
        (r"\sum_{0 \le k < 5} -k", sp.Sum(-k, (k, 0, 4))),
        (r"\sum_{k \in \mathbb{Z}} x^k", sp.Sum(x**k, (k, -oo, oo))),
        (r"\sum_{k=1}^n k + k^2", sp.Sum(k + k**2, (k, 1, n))),
        (r"\sum_{k=1}^n k / \sum_{k=1}^n k^2", sp.Sum(k, (k, 1, n)) / sp.Sum(k**2, (k, 1, n))),
        (r"\prod_{k=1}^n k \prod_{k=1}^m k", sp.Product(k, (k, 1, n)) * sp.Product(k, (k, 1, m))),
        (r"\int_0^\infty x + 1 \,\mathrm{d}x", sp.Integral(x + 1, (x, 0, oo))),
        (r"\int_1^2 \frac{dx}{x} + \int_0^1 dt", sp.Integral(1 / x, (x, 1, 2)) + sp.Integral(1, (t, 0, 1))),
        (r"\int_0^1 dx\, x^2", sp.Integral(x**2, (x, 0, 1))),
        (r"\int_0^1 \cos x \frac{dx}{3}", sp.Integral(cos(x) / 3, (x, 0, 1))),
        (r"\int_0^1 \int_0^y x y \, dx \, dy", sp.Integral(x * y, (x, 0, y), (y, 0, 1))),
        (r"\int_0^1 a d x \, dx", sp.Integral(a * d * x, (x, 0, 1))),
        (r"\int_{x=a}^{x=b} x dx", sp.Integral(x, (x, a, b))),
        (r"\lim_{x \to 0^+} x \ln x", sp.Limit(x * log(x), x, 0, "+")),
        (r"\lim\limits_{x \to 0} \frac{|x|}{x}", sp.Limit(abs(x) / x, x, 0, "+-")),
        (r"\frac{d^2}{dx^2} \sin x", sp.Derivative(sin(x), (x, 2))),
        (r"\frac{\partial^2 g(x, y)}{\partial x \partial y}", sp.Derivative(g(x, y), x, y)),
        (r"dg/dx + g", g(x).diff(x) + g(x)),
        (r"\left[ x^2 \right]_a^b + \left. t + t^2 \right|_{t=1}", b**2 - a**2 + 2),
        (r"x^2 \Big|_0^3", 9),
        (
            r"\begin{cases} x, & x > 0, \\ 0 & \text{otherwise.} \end{cases}",
            sp.Piecewise((x, x > 0), (0, True)),
        ),
        (
            r"\left\{ \begin{array}{ll} 1 & \text{if $x<1$} \\ 2 & \text{if } x > 2 \end{array} \right.",
            sp.Piecewise((1, x < 1), (2, x > 2)),
        ),
        ("2 × π − θ² + ½ √12", 2 * pi - theta**2 + sqrt(3)),
        ("x⁻¹ · √(𝑥 + 1)", sqrt(x + 1) / x),
    ],
)
def test_expressions_read_as_a_mathematician_reads_them(latex, expected):
    assert value(latex) == expected


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("B_f", [r"B_f", r"B_{\mathrm{f}}", r"B_\text{f}", r"B_{\rm f}", r"{B}_{f}"]),
        ("d_s_lambda", [r"d_{\mathrm{s}_\lambda}", r"d_{s_{\lambda}}", "d_{s_λ}"]),
        ("R_(a+b)", [r"R_{(a + b)}", r"R_{\left(a+b\right)}"]),
        ("Δu", [r"\Delta u", r"\Delta{u}", "Δu"]),
        ("omegahat_0", [r"\hat\omega_0", r"\widehat{\omega_0}", r"\hat{ω}₀"]),
        ("theta_1'", [r"\theta'_1", r"\theta_1^{\prime}", "θ_1′"]),
        ("SNR_in", [r"\mathrm{SNR_{in}}", r"\text{SNR}_\text{in}"]),
    ],
)
def test_every_spelling_of_a_name_is_one_symbol(name, spellings):
    assert {value(spelling) for spelling in spellings} == {sp.Symbol(name, real=True)}


@pytest.mark.parametrize(
    ("latex", "column", "reason"),
    [
        (r"a + \foo b", 5, r"\\foo is not understood"),
        (r"a + (b", 5, "never closed"),
        (r"a + b)", 6, "closes nothing"),
        (r"a +", 3, "missing after"),
        (r"(a + b]", 1, "do not match"),
        (r"x^2^3", 4, "second"),
        (r"2 + \begin{pmatrix} 1 & 2 \\ 3 \end{pmatrix}", 5, "differ in length"),
        (r"a \otimes b", 3, "only between vectors"),
        (r"x + O(x^2)", 5, "orders of magnitude"),
        (r"a \pm b", 3, "both sides"),
        (r"g(t) \star h(t)", 6, "convolution"),
        (r"\sum_{k=1}^n g_k^{-1}(t)", 14, "inverse"),
        (r"\int_0^1 x", 1, "no differential"),
        (r"\int_C x \, dx", 1, "set or a path"),
        (r"\sum_{m \in \mathcal{M}} m", 1, "stepcheck: range m ="),
        (r"\sum_{1}^{5} m", 1, "names no index"),
        (r"1 + x + x^2 + \cdots", 13, "dots"),
        (r"1 + 2 + 4 + \cdots + n", 11, "dots"),
        (r"1.5e-3", 1, "power of ten"),
        (r"(a).5", 4, "point"),
        (r"\frac{1}{0}", 1, "divides by zero"),
        (r"9^{9^{9^9}}", 4, "limit"),
        (r"e^{e^{e^{e^{e}}}}", 4, "limit"),
        (r"(10^9)!", 1, "limit"),
        (r"(2x)^{9999}", 1, "limit"),
        (r"e^{10^9 \ln 2 + x}", 1, "limit"),
    ],
)
def test_refusals_name_the_cause_and_the_column(latex, column, reason):
    with pytest.raises(Unreadable, match=reason) as refusal:
        value(latex)
    assert refusal.value.place.column == column


@pytest.mark.parametrize(
    "latex",
    [
        "(" * 999 + "x" + ")" * 999,
        "x^{" * 999 + "x" + "}" * 999,
        r"\sin" * 999 + " x",
        "x" + "!" * 999,
        "x+" * 3000 + "x",
        "9" * 1001,
    ],
    ids=lambda latex: latex[:6],
)
def test_limits_on_size_and_nesting(latex):
    with pytest.raises(Unreadable, match="past the limit"):
        value(latex)


def test_nesting_within_the_limit_is_read():
    assert value("(" * 25 + "x" + ")" * 25) == x
    assert value(r"\frac{1}{" * 24 + "x" + "}" * 24) == x


def test_a_sum_over_half_integers_is_not_simplified_as_if_over_integers():
    assert value(r"\sum_{m=-3/2}^{3/2} \cos(2\pi m)") == sp.Sum(cos(2 * pi * m), (m, -3 * half, 3 * half))


def test_an_index_called_i_is_not_the_imaginary_unit():
    i = sp.Symbol("i", integer=True)
    assert value(r"\sum_{i=1}^3 i^2") == sp.Sum(i**2, (i, 1, 3))


@pytest.mark.parametrize("latex", [r"\sum_{m \in \mathcal{M}} m", r"\sum_m m", r"\sum_{a}^{b} m", r"\sum m"])
def test_the_scope_supplies_a_missing_range_or_index(latex):
    assert value(latex, ranges={"m": (a, b)}) == sp.Sum(m, (m, a, b))


def test_the_scope_settles_names_and_conventions():
    assert value("h(t - 1)", values={"h": a}) == a * (t - 1)
    assert value("M(t - 1)", functions={"M": sp.Lambda(x, x**2)}) == (t - 1) ** 2
    assert value("e^x + j", values={"e": a, "j": b}) == a**x + b
    both = r"\operatorname{sinc} x + \operatorname{Si}(x)"
    assert value(both, sinc="normalized") == Sinc(x) + sp.Si(x)
    assert value(both, sinc="unnormalized", si="normalized") == sp.sinc(x) + SincIntegral(x)
    assert value(r"\log 100", log_base=10).equals(2)


def test_an_abbreviation_is_captured_by_the_sum_around_it():
    free = sp.Symbol("k", real=True)
    assert value(r"\sum_{k=1}^3 x", values={"x": 2 * free}) == sp.Sum(2 * k, (k, 1, 3))


def test_a_transform_takes_a_function_and_a_point():
    assert value(r"\mathcal{H}\{g(t) a\}(f)") == sp.Function("Hcal{}")(sp.Lambda(t, a * g(t)), f)


def test_decimals_are_exact_and_flagged_with_their_last_digit():
    translation = translate(parse_expression("3.140 x"))
    assert translation.value == sp.Rational(157, 50) * x
    assert translation.rounded == {sp.Rational(157, 50): sp.Rational(1, 1000)}


@pytest.mark.parametrize(
    ("latex", "total"),
    [
        (r"1 + 2 + \cdots + n", 15),
        (r"1 + 3 + \dots + (2n-3) + (2n-1)", 25),
        (r"1 - 2 + \ldots + (-2)^{n}", -21),
    ],
)
def test_dots_become_a_sum_if_the_last_term_yields_the_first(latex, total):
    assert value(latex).subs(n, 5).doit() == total


def test_dots_after_a_general_term_make_the_sum_infinite():
    assert value(r"1 + x + \cdots + \frac{x^n}{n!} + \cdots").doit() == exp(x)


def test_usage_tells_sure_functions_from_merely_applied_names():
    usage = usage_of(parse_expression(r"h(t) + a(b + c) + x[n] + \sum_{k=0}^9 w_k"))
    assert usage.functions == {"h", "x[]"}
    assert usage.applied == {"h", "a", "x[]"}
    assert usage.sequences == {"w_"}


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"a > 0, N \in \mathbb{Z}, N \ge 1", ["a > 0", "Contains(N, Integers)", "N >= 1"]),
        (r"a, b > 0", ["a > 0", "b > 0"]),
        (r"0 < x <= 1", ["0 < x", "x <= 1"]),
        (r"x \in (0, 1]", ["Contains(x, Reals)", "x > 0", "x <= 1"]),
        (r"n = 0, 1, \dots, N", ["Contains(n, Integers)", "n >= 0", "n <= N"]),
        (r"n \in \mathbb{Z}_{\ge 2}", ["Contains(n, Integers)", "n >= 2"]),
        (r"x \in \mathbb{R} \setminus \{0\}", ["Contains(x, Reals)", "Ne(x, 0)"]),
        (r"\text{for all integers } n \ge 1", ["n >= 1", "Contains(n, Integers)"]),
        (r"n \text{ even}", ["Contains(n, Integers)", "Contains(n/2, Integers)"]),
        (r"x < 0 \text{ or } x > 1", ["(x > 1) | (x < 0)"]),
        (r"M \gg 1", [str(MuchLess(1, M))]),
    ],
)
def test_conditions(latex, expected):
    assert condition(latex) == expected


def test_a_condition_survives_what_its_symbols_already_assume():
    scope = Scope(values={"x": sp.Symbol("x", positive=True)})
    assert str(translate(parse_condition("x > 0"), scope).value) == "(x > 0,)"

"""Uses every declaration, option and rule in the manual of 0.1.0, but for the slow `fourier_inversion`."""

import numerics
import sympy as sp
from derivations import EPSILON, Correction, Derivation, Even, Rect, Sinc, SincIntegral, Trend, rules
from sympy import I, Integral, Interval, Lambda, Ne, Sum, conjugate, cos, exp, oo, pi, sin

d = Derivation("Every option")
N = d.integer("N", positive=True, sizes=(1, 12), edges=(1, 2), keyword="elements", about="how many")
k, n = d.integer("k"), d.integer("n", within=Interval(0, 6))
x = d.real("x", within=Interval(-3, 3), edges=[0], keyword="phase")
a, y, s = d.real("a", positive=True), d.real("y"), d.real("s")
z = d.complex("z", unit="m", about="a place")
speed, time = d.real("v", unit="m/s"), d.real("t", unit="s")
distance = d.let("r", speed * time, unit="m")
g = d.function("g", real=False, even=True, integrable=True, unit="1/s")
h = d.function("h")
w = d.weights("w", 0, N - 1, keyword="taper", about="the taper")
p = d.density("p", -0.5, 0.5, unit=None, keyword="spectrum", about="the spectrum")
d.assume(a <= 5)

A = d.define("sum", "A", x, Sum(w(k) * exp(I * k * x), (k, 0, N - 1)), number=1)
R = d.define(None, "R", (x,), Integral(p(s) * exp(2 * pi * I * s * x), (s, -0.5, 0.5)))
d.definition("name", sp.Symbol("E"), abs(z) ** 2, file="notes.tex", line=7, ours=True, note="A remark.")

d.identity("modulus", z * conjugate(z), abs(z) ** 2, number=2)
d.identity("units", distance, speed * time, proof=[])
d.identity("even", g(-y), g(y))
d.identity("given", h(y), 4, given={y: 2, h: Lambda(s, s**2)})
d.identity("safe", x * Sinc(x), sin(pi * x) / pi, assume=Ne(x, 0), evaluate_as=x * Sinc(x))
d.identity(
    "period",
    A(x + 2 * pi),
    A(x),
    rests_on="sum",
    leads=[{N: 9, w: "taylor:4,30"}, {N: 5, w: "hann"}, {N: 3, w: [1, 2j, 1]}],
)
d.identity(
    "mirror",
    R(-x),
    R(x),
    assume=[Even(p)],
    proof=[rules.parity(s)],
    leads=[{p: "hann"}, {p: "ofdm:8"}, {p: numerics.ofdm(4)}, {p: numerics.cosine_sum([1, 0.5])}],
)

# The value at `outside` is reported, which shows what each name in a lead stands for.
near = {"regime": abs(x) <= 0.1, "bound": 1}
d.approximation("taylor", A(x), A(x) + x, outside={N: 9, x: 0.5, w: "taylor:4,30"}, **near)
d.approximation("hann", R(x), 1, outside={x: 1.5, p: "hann"}, **near)
d.approximation("ofdm", R(x), 1, outside={x: 1.5, p: numerics.ofdm(4)}, **near)

d.inequality("relation", exp(x) >= 1 + x)
d.inequality("sides", sin(a), a, strict=True)
d.identity("condition", abs(y), y)
d.identity("dimensions", speed, time)
d.identity("mend", sin(-x), sin(x))
d.identity(
    "corrected",
    sin(2 * x),
    sin(x) * cos(x),
    impact="The power is halved.",
    correction=Correction("A factor of 2 is missing.", rhs=2 * sin(x) * cos(x)),
)
d.identity("weakened", abs(x), -1, correction=Correction("Less.", lhs=-1, rhs=a, kind="inequality", strict=True))
d.approximation(
    "small",
    sin(x * y),
    x * y,
    small=[abs(x)],
    scale=1,
    limits=[{x: EPSILON, y: 1 / EPSILON}],
    correction=Correction(
        "The product must be small.",
        regime=[abs(x * y) <= 1],
        bound=abs(x * y) ** 3 / 6,
        trend=Trend(3, {x: EPSILON, y: 1}),
        outside={x: 3, y: 1},
    ),
)

area = d.identity("antiderivative", Integral(Sinc(s), (s, 0, a)), SincIntegral(a), proof=rules.antiderivative(s, SincIntegral(s)))
d.identity("by", 2 * area.lhs, 2 * SincIntegral(a), proof=[rules.by(area, backwards=False)])
d.identity("linearity", Integral(2 * h(s), (s, 0, 1)), 2 * Integral(h(s), (s, 0, 1)), proof=[rules.linearity()])
d.identity("swap", Sum(Integral(s**k, (s, 0, 1)), (k, 0, n)), Integral(Sum(s**k, (k, 0, n)), (s, 0, 1)), proof=[rules.swap(s)])
d.identity("change", Integral(h(s), (s, 0, 2)), Integral(2 * h(2 * y), (y, 0, 1)), proof=[rules.change_variable(s, 2 * y, y)])
d.identity("support", Integral(h(s) * Rect(s / 2), (s, -oo, oo)), Integral(h(s), (s, -1, 1)), proof=[rules.restrict_to_support()])
d.identity("exponential", Integral(exp(a * s), (s, 0, 1)), (exp(a) - 1) / a, proof=[rules.exponential_integral(s)])
d.identity("telescope", Sum(k, (k, 0, n)), n * (n + 1) / 2, proof=[rules.telescope(k, k * (k - 1) / 2)])
d.identity("geometric", Sum(exp(a * k), (k, 0, N - 1)), (exp(a * N) - 1) / (exp(a) - 1), proof=[rules.geometric_sum(k)])
d.identity("orthogonality", Integral(A(2 * pi * s), (s, 0, 1)), w(0), proof=[rules.orthogonality()])

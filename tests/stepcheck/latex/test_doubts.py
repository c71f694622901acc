import pytest

from stepcheck.latex import Scope, readings, translate_relation


@pytest.fixture
def relation(read):
    return lambda latex: read(rf"\[ {latex} \]").relations[0]


@pytest.mark.parametrize(
    ("latex", "meanings"),
    [
        (r"a(b+c)", ["a*(b + c)", "a(b + c)"]),
        (r"1/2x", ["1/(2*x)", "x/2"]),
        (r"\sin x/2", ["sin(x/2)", "sin(x)/2"]),
        (r"\log x", ["log(x)", "log(x)/log(10)", "log(x)/log(2)"]),
        (r"\bar x", ["xbar", "x"]),
        (r"x^{(n)}", ["x^(n)", "x**n"]),
        (r"\operatorname{sinc} x", ["Sinc(x)", "sinc(x)"]),
        (r"\sin^{-1} x", ["asin(x)", "1/sin(x)"]),
        (r"\Gamma(f)", ["gamma(f)", "Gamma(f)"]),
        (r"\delta_{mn}", ["KroneckerDelta(m, n)", "delta_mn"]),
        (r"\gamma", ["gamma", "EulerGamma"]),
        (r"R i", ["I*R", "R*i"]),
        (r"C(3)^2", ["9*C", "C(3)**2"]),
        (r"\prod_{k=1}^n k x", ["Product(k*x, (k, 1, n))", "x*Product(k, (k, 1, n))"]),
    ],
)
def test_every_reading_is_offered_with_the_usual_one_first(relation, latex, meanings):
    assert [str(reading.left) for reading in readings(relation(latex + " = 0"))] == meanings


@pytest.mark.parametrize(
    ("latex", "kind"),
    [
        (r"y'' + y = 0", "prime"),
        (r"x^\mu = 0", "superscript"),
        (r"du = 2x\,dx", "differential"),
        (r"SNR = 1", "word"),
        (r"1\,\mathrm{mile} = 1760\,\mathrm{yard}", "word"),
        (r"\int x\,dx = x^2/2", "antiderivative"),
        (r"2(x + C) = 2x + C", "antiderivative"),
        (r"\frac{d}{dt}(mv) = ma", "dependence"),
        (r"x = 1 \quad \text{for large } x", "condition"),
        (r"a = b \quad (\text{mod } n)", "condition"),
        (r"a = b \quad c", "layout"),
    ],
)
def test_a_meaning_that_cannot_be_offered_is_still_reported(relation, latex, kind):
    assert (kind, 1) in [(doubt.kind, doubt.options) for doubt in translate_relation(relation(latex)).doubts]


@pytest.mark.parametrize(
    "latex",
    [
        r"a(b + c) = ab + ac",
        r"g(t - 1) = g(t) e^{j\omega}",
        r"\sum_{k=1}^n \cos kt = \cos 2\pi f t",
        r"\sin(x + y) = \sin x \cos y + \cos x \sin y",
    ],
)
def test_plain_notation_raises_no_doubt(relation, latex):
    assert translate_relation(relation(latex)).doubts == ()


def test_a_choice_holds_on_both_sides(relation):
    sides = [(str(r.left), str(r.right)) for r in readings(relation("a(b+c) = a(c+1)"))]
    assert sides == [("a*(b + c)", "a*(c + 1)"), ("a(b + c)", "a(c + 1)")]


def test_the_rest_of_a_document_can_settle_a_doubt(read):
    first, second = read(r"\[ R(t) = 1 \] \[ R(t + 1) = 1 \]").relations
    (reading,) = readings(second, Scope(usage=first.usage))
    assert (str(reading.left), reading.doubts) == ("R(t + 1)", ())


def test_a_name_reused_from_elsewhere_settles_nothing(read):
    first, second = read(r"\[ \int_0^1 f\,df = 1 \] \[ f(t) = g(t + 1) \]").relations
    assert [str(reading.left) for reading in readings(second, Scope(usage=first.usage))][0] == "f(t)"
    assert "f*t" in [str(reading.left) for reading in readings(second, Scope(usage=first.usage))]

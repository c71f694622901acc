"""Notation that a person reads at once: upper indices, words, lists with dots and undefined macros."""

import pytest

from stepcheck.latex import Scope, Unreadable, translate_relation


def right(read, latex):
    return translate_relation(read(rf"\[ y = {latex} \]").relations[0], Scope(has_open_ranges=True))


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (r"\sum_{i=1}^n x_i^{(k)}", "Sum(x_^(i, k), (i, 1, n))"),
        (r"\tilde L_g^{[t+1]}", "Ltilde_g^(t + 1)"),
        (r"x^{(k+1)} - x^{(k)}", "-x^(k) + x^(k + 1)"),
        (r"r^{(n-1)}", "r**(n - 1)"),
        (r"P^{total} + \hat\theta^{ML}", "P^total + thetahat^ML"),
        (r"x^{abc}", "x**(a*b*c)"),
        (r"\sum_{k=1}^n P_k^-", "Sum(P_^-_(k), (k, 1, n))"),
        (r"[a - b]^+", "Max(0, a - b)"),
        (r"\widehat{MSE} + \widehat{\sigma^2}", "MSEhat + sigmahat**2"),
        (r"2 \cdot \text{total cost}", "2*totalCost"),
        (
            r"\begin{cases} 1 & x \text{ is served} \\ 0 & \text{else} \end{cases}",
            "Piecewise((1, xIsServed(x) > 0), (0, True))",
        ),
        (r"\sum_{k=1,\dots,K} k + \sum_{m \in \{0,1\}} m", "Sum(k, (k, 1, K)) + Sum(m, (m, 0, 1))"),
        (r"\int_0^1 x \, dF(x)", "Integral(x*dF(x), (x, 0, 1))"),
        (r"2x \, \mathrm{d}x", "2*dx*x"),
        (r"(u v) \big|_{u=2, v=3}", "6"),
        (r"\e^{\im t}", "exp(I*t)"),
        (r"a \quad \triangleright \text{by Bayes' rule}", "a"),
        (r"a \quad (X \text{ has full rank})", "a"),
    ],
)
def test_is_read(read, written, value):
    assert str(right(read, written).right) == value


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        (r"f(x_1, \dots, x_n)", r"f(\{x_i\}_{i=1}^n)", True),
        (r"f(x_1, \dots, x_n)", r"f(x_1, x_2, \dots x_n)", True),
        (r"f(x_1, \dots, x_n)", r"f(x_1, \dots, x_m)", False),
        (r"\mathbf{x}^{(i)T} \mathbf{w}", r"(\mathbf{x}^{(i)})^T \mathbf{w}", True),
        (r"\sum_{j \in S \setminus \{k\}} a_j", r"\sum_{j \in S, j \ne k} a_j", True),
        (r"\sum_{i: c_i = 1} x_i", r"\sum_{i: c_i = 0} x_i", False),
        (r"\sum_{t=1}^T x_{1:t}", r"\sum_{t=1}^T x_{<t}", False),
        (r"1\{x \in A\}", r"1\{x \notin A\}", False),
    ],
)
def test_only_what_means_the_same_is_read_alike(read, one, other, is_same):
    assert (right(read, one).right.as_dummy() == right(read, other).right.as_dummy()) == is_same


@pytest.mark.parametrize(
    "written",
    [r"x^{amn}", r"a + \text{small terms}", r"Q^{-1}(p)", r"\|\mathbf{x}\|_0", r"\sum_{(i,j) \in E} w_{ij}"],
)
def test_what_is_guessed_forbids_a_refutation(read, written):
    assert any(doubt.options == 1 for doubt in right(read, written).doubts)


def test_an_undefined_macro_is_a_name_only_if_its_use_shows_it(read):
    document = read(r"With $f(\rate)$, $\rate > 0$ and $\conv$, \[ y = 2 \rate t \] \[ y = a \conv b \]")
    name, sign = document.relations
    assert str(translate_relation(name).right) == "2*rate*t"
    assert r"\rate" in str(document.missing[0])
    with pytest.raises(Unreadable, match="conv"):
        translate_relation(sign)


def test_the_authors_macro_comes_before_a_guess(read):
    document = read(r"\newcommand{\e}{\epsilon} \[ y = \e^2 \]")
    assert str(translate_relation(document.relations[0]).right) == "epsilon**2"
    assert not document.missing


def test_a_reason_may_stand_where_the_left_side_would(read):
    _, link = read(r"\begin{align} a &= b \\ \text{(Lemma 2)} &= c \end{align}").relations
    assert (link.left.source, link.remarks) == ("b", ("(Lemma 2)",))


def test_the_commands_of_latex_are_no_undefined_macros(read):
    document = read(
        r"\begin{align} y &= \left( |x| \right) + \big| {\bf -x} \big|, \\ \qquad &= \qquad -x \end{align}"
        r"\begin{align} &= \begin{cases} 1 & x > 0 \end{cases} \\ \IEEEnonumber &= 2 \end{align}"
    )
    assert len(document.relations) == 4
    assert not document.missing

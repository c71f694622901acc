import cmath

import pytest
import sympy as sp

from stepcheck.documents.premises.floats import value


@pytest.fixture
def last(results):
    return lambda text: results(text)[-1].judgement


@pytest.mark.parametrize(
    "text",
    [
        r"\[ E[XYZW] = E[XY]E[ZW] + E[XW]E[ZY] \]",
        r"\[ E[X^4] = 3 E[X^2]^2 \]",
        r"\[ E[(X+Y)^2] = E[X^2] + E[Y^2] \] We have used that signal and noise are uncorrelated.",
    ],
)
def test_a_property_of_the_distribution_is_no_fault(last, text):
    assert last(text).verdict == "undecided"


def test_a_higher_moment_that_is_expanded_wrongly_is_refuted(last):
    assert last(r"\[ E[(X-c)^3] = E[X^3] + 3cE[X^2] + 3c^2E[X] - c^3 \]").verdict == "refuted"


def test_a_distribution_that_is_named_and_not_applied_stops_a_refutation(last):
    text = "The samples are Gaussian.\n\n" r"Here is an example. \[ E[(X+Y)^2] = 2E[X^2] + 2E[XY] + E[Y^2] \]"
    assert last(text).verdict == "undecided"
    assert last(text.replace("Gaussian", "random")).verdict == "refuted"


@pytest.mark.parametrize("right", [r"\sqrt{a^2 + b^2}", "2(a^2 + b^2)"])
def test_a_lone_name_may_get_a_new_meaning(last, right):
    text = r"\[ a = \sqrt{s} \cos\phi \] \[ b = \sqrt{s} \sin\phi \] Find the density of "
    assert last(rf"{text} \[ s = {right} \]").verdict == "undecided"


def test_a_derivative_at_a_point_takes_the_signs_of_its_variables(verdicts):
    assert verdicts(r"For $t > 0$, \[ \frac{d}{dt} F(3t) = 2 F'(3t) \]") == "refuted"


@pytest.mark.parametrize(
    "link",
    [
        r"\langle a b c d \rangle = \langle a b \rangle \langle c d \rangle"
        r" + \langle a d \rangle \langle b c \rangle",
        r"\langle |u|^4 \rangle = 2 \langle u u^* \rangle^2",
        r"\nabla (f(x) g(x)) = g(x) \nabla f(x) + f(x) \nabla g(x)",
        r"\nabla (f(x)^2) + h(x) = 2 f(x) \nabla f(x) + h(x)",
        r"\chance{-w > \sqrt{a}} = \chance{w > \sqrt{a}}",
        r"\spread{2 w + 2 v} = 4 \spread{w + v} + 0",
    ],
)
def test_a_rule_of_an_operator_is_no_slip_of_spelling(last, link):
    assert not last(rf"\[ {link} \]").suspect


def test_a_slip_beside_an_operator_is_found(last):
    found = last(r"\[ \chance{w} (f(x) - a)^2 = \chance{w} (f(x)^2 + 2 a f(x) + a^2) \]")
    assert found.decided_by == "mistyped-link"


def test_a_kind_in_brackets_is_assumed(last):
    assert last(r"With an order $n$ (integer) we have \[ \sin(x + 2\pi n) = \sin x \]").holds


def test_a_general_formula_after_a_special_one_is_no_slip(last):
    text = r"\[ S(a,b) = S(a) + S(b) \] \[ S(a,b) = S(a|b) + S(b) = S(b|a) + S(a) \]"
    assert not last(text).suspect


def test_a_condition_at_infinity_does_not_hold_by_a_remark_or_by_samples(last):
    text = r"Either nothing is left ($w(t)=0$) or not. \section{B} \[ \lim_{t\to\infty} e^{-t} w(t) = 0 \]"
    assert last(text).verdict == "undecided"


def test_an_index_that_is_taken_for_the_imaginary_unit_gives_no_length(results):
    found = results(r"Let $k = i^* - 1$. \[ \sum_{m=k+1}^N a_m \le b \]")
    assert not any(result.judgement.internal_error for result in found)


def test_an_inner_sum_with_vanishing_terms_stays_inside_its_loop(last):
    signal = r"\[ x[n] = \sum_{k=0}^{N-1} X[k] e^{j2\pi kn/N} \]"
    swapped = r"\sum_{l=0}^{N-1} X[l] \sum_{n=0}^{N-1} e^{j2\pi(l-k)n/N}"
    assert last(signal + rf"\[ \sum_{{n=0}}^{{N-1}} x[n] e^{{-j2\pi kn/N}} = {swapped} \]").holds


def test_an_approximation_is_not_proved_at_the_point_that_it_is_made_around(last):
    text = r"Expand around $z = z_0$. \[ f(z) \approx f(z_0) \exp(-a (z - z_0)^3) \]"
    assert not last(text).holds


def test_an_upper_bound_is_no_mistyped_lower_one(last):
    text = r"It is then bounded by \[ \frac1b (c + d) \le x y \le \frac1a (c + d) \]"
    assert not last(text).suspect


def test_a_function_of_no_number_is_no_number():
    assert cmath.isnan(value(sp.Si(sp.Symbol("x")), {"x": complex("nan+nanj")}))


def test_a_count_is_not_the_transform_of_its_index(last):
    text = r"By the Fourier transform, \[ \sum_{m=1}^M 2 m (f + a) = M (f + a) (M + 1) \]"
    assert last(text).verdict == "proved"

"""How far a bound, a definition or a convention of the text reaches."""

import pytest


@pytest.mark.parametrize(
    "text",
    [
        r"The Pareto density with $\alpha>1$ and $m>0$ is \[ f(x) = \frac{\alpha "
        r"m^\alpha}{x^{\alpha+1}}, \quad x\ge m. \] Hence \[ M = \alpha m^\alpha\int_m^\infty "
        r"x^{-\alpha}\,dx = \frac{\alpha m}{\alpha-1}. \]",
        r"The response is \[ h(t) = e^{-t/\tau}, \] where $\tau>0$ is the time constant. Its area is "
        r"\[ \int_0^\infty h(t)\,dt = \tau \]",
        r"Agents discount by a factor $0<\beta<1$. A unit stream is worth \[ \sum_{t=0}^\infty \beta^t "
        r"= \frac{1}{1-\beta} \]",
        r"With $b>0$, \[ f(x) = e^{-bx} \] \section{Area} For example, \[ \int_0^\infty f(x)\,dx = 1/b "
        r"\]",
    ],
)
def test_a_bound_of_the_example_is_assumed_and_shown(results, text):
    found = results(text)[-1].judgement
    assert found.holds and any("> 0" in words for words in found.assumes)


@pytest.mark.parametrize(
    "text",
    [
        r"For $x>0$, \[ |x| = x \] For negative arguments too, \[ \sqrt{x^2} = x \]",
        r"With scale $b>0$, \[ f(x) = e^{-x/b} \] Its area is \[ \int_0^\infty f(x)\,dx = 2b \]",
        r"We ignore additive constants. Now \[ (x+1)^2 = x^2 + 3x \]",
        r"Here $e$ is the base of the logarithm. \[ 2e + 1 = 3 \]",
        r"We take principal values. \section{Two} \[ \angle e^{2j\theta} = 2\theta \]",
    ],
)
def test_a_slip_is_still_found(results, text):
    found = results(text)[-1].judgement
    assert found.verdict in ("refuted", "conditional")


@pytest.mark.parametrize(
    "text",
    [
        r"At the cutoff \[ H(\omega_c) = 1/2 \] Hence \[ 4H(\omega_c)^2 = 1 \]",
        r"Let \[ H(\omega) = 1/(1+\omega^2) \] At the cutoff \[ H(\omega_c) = c \] In general \[ H(2) "
        r"= 1/5 \]",
        r"In equilibrium \[ b(v) = v/2 \] so \[ b(2) = 1 \]",
        r"The signal at the receiver is \[ y(t) = a x(t) \] so \[ y'(t) = a x'(t) \]",
        r"The period is \[ T = 1/f \] \section{Pulses} Let $T$ denote the period. Then \[ fT = 1 \]",
        r"Under $H_0$, \[ y = n \] Under $H_1$, \[ y = A + n \] Under $H_0$ the energy is \[ y^2 = n^2 "
        r"\]",
    ],
)
def test_what_is_in_scope_holds(results, text):
    found = results(text)[-1].judgement
    assert found.holds


@pytest.mark.parametrize(
    "text",
    [
        r"The filter is stable. Its gain is \[ \sum_{n=0}^\infty a^n = \frac{1}{1-a} \]",
        r"For $a>0$, \[ f(x) = x\sqrt{a^2} \] For any real $a$, \[ f(2) = 2a \]",
        r"At the cutoff \[ H(\omega_c) = 1/2 \] Hence \[ H(2\omega_c) = 1/2 \]",
        r"In equilibrium \[ R(q) = C(q) \] so \[ R(2q) = C(2q) \]",
        r"The interpolant has \[ f(x_i) = y \] so \[ f'(x) = 0 \]",
        r"The curves intersect: \[ f(x) = g(x) \] Thus \[ \frac{d}{dx} f(x) = \frac{d}{dx} g(x) \]",
        r"The strongest user $k$ has \[ r_k = 2 p_k \] Hence \[ \sum_{k=1}^K r_k = 2\sum_{k=1}^K p_k " r"\]",
        r"\[ T = 1/f \] \section{Pulses} Let $T$ be the pulse length. Then \[ fT = 1 \]",
        r"\[ T = 1/f \] Now $T$ denotes the temperature. Then \[ fT = 1 \]",
        r"\[ T = 1/f \] \section{Pulses} Thus \[ fT = 1 \] where $T$ now denotes the pulse length.",
        r"Under $H_0$, \[ y = n \] Under $H_1$, \[ y = A + n \] Under $H_0$ the energy is \[ y^2 = "
        r"(A+n)^2 \]",
        r"Without a tax the price is \[ p = c + m \] With a tax it is \[ p = c + m + t \] Hence \[ p - "
        r"c = m \]",
        r"The oscillator frequency $f$ drifts with time $t$. Its phase is written \[ \phi = 2\pi ft, "
        r"\] so that \[ \frac{d\phi}{dt} = 2\pi f. \]",
        r"The weight $w$ depends on the random sample $X$. Then \[ E[wX] = w E[X] \]",
        r"Addition is modulo 2. So \[ (1+D)(1+D+D^2) = 1+D^3 \]",
        r"We ignore constants. Now \[ \ln(3x^2+3) = \ln(x^2+1) \]",
        r"We omit constant factors. Now \[ \frac{d}{dx} x^3 = x^2 \]",
        r"Inflation $\pi$ is \[ \pi = 0.02 \]",
        r"The error $e$ obeys \[ 2e + 1 = 3 \]",
    ],
)
def test_what_is_out_of_scope_neither_holds_nor_fails(results, text):
    found = results(text)[-1].judgement
    assert found.verdict == "undecided" and not found.suspect


def test_angles_are_said_to_be_compared_modulo_a_turn(results):
    found = results(r"\[ \angle e^{2j\theta} = 2\theta \]")[-1].judgement
    assert found.holds and "angles are equal modulo 2π" in found.assumes


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (r"For %s bin $k$, \[ \sin(\pi k) = 0 \]", "an integer", "a non-integer"),
        (
            r"For %s data $y_n$, \[ |\sum_{n=1}^2 y_n e^{-j t_n}|^2 = "
            r"(\sum_{n=1}^2 y_n \cos t_n)^2 + (\sum_{n=1}^2 y_n \sin t_n)^2 \]",
            "real",
            "complex",
        ),
    ],
)
def test_a_noun_may_stand_between_a_kind_and_its_name(results, text, right, wrong):
    assert [results(text % kind)[-1].judgement.holds for kind in (right, wrong)] == [True, False]


def test_a_bound_on_an_argument_stops_an_alarm(results):
    density = r"For $y>0$ the density is \[ p(y|a) = a e^{-a y} \] Then "
    found = results(density + r"\[ p(y) = \int_0^\infty e^{-a y}\,da = 1/y \]")[-1].judgement
    assert found.verdict not in ("conditional", "refuted")

import pytest

F = r"\[ f(u_0, u_1) = 8 u_0^2 + 3 u_0 u_1 \] "
ENTRIES = (
    r"\[ s = \sum_k e_k \] \[ w = \begin{bmatrix} %s \end{bmatrix} \begin{bmatrix} e_1 \\ e_2 \end{bmatrix}"
)


def is_alarm(result):
    return bool(result.judgement.suspect) or result.judgement.verdict == "refuted"


@pytest.mark.parametrize(
    ("text", "wrong", "right"),
    [
        (r"\[ i^2 = -1 \Rightarrow \frac{1}{i} = %s \]", "i", "-i"),
        (
            F + r"\[ \nabla_{\vec u} f(\vec u) = \begin{bmatrix} %s u_0 + 3 u_1 \\ 3 u_0 \end{bmatrix} \]",
            "6",
            "16",
        ),
        (r"\[ s = \sum_k u_k \]" + F + r"\[ \nabla f = (%s u_0 + 3 u_1, 3 u_0) \]", "6", "16"),
        (ENTRIES + r" = 0 \cdot e_1 + 1 \cdot e_2 \]", "1 & 0", "0 & 1"),
        (r"For the vector $t$, \[ g = 2 t \cdot %s (1 - t) = 12 t^2 (1 - t) \]", "t^2", "6 t"),
        (r"\[ p(x_t | x_{t-1}, x_{t-%s}, \ldots, x_1) = p(x_t | x_{t-1}) \]", "1", "2"),
        (r"\[ L = \prod_{j=1}^K g(C_%s)^{y_j} \]", "k", "j"),
        (r"\[ L = \sum_n (E_{q}[\log p(x_n, z_n)] - E_{q}[%s q(z_n)]) \]", "", r"\log"),
        (
            r"\[ g = \sup_x (x^2 + 2 x m_a + C_1) = \sup_x ((x + m_%s)^2 / 2 + x^2 / 2 + C_2) \]",
            "b",
            "a",
        ),
    ],
)
def test_a_slip_raises_an_alarm_and_its_mend_none(results, text, wrong, right):
    assert is_alarm(results(text % wrong)[-1])
    assert not any(map(is_alarm, results(text % right)))


@pytest.mark.parametrize(
    "text",
    [
        r"\[ x^2 < 0 \Rightarrow 1 = 0 \]",
        r"\[ f(r, \theta) = r \sin\theta \] \[ \nabla f = (\sin\theta, \cos\theta) \]",
        F + r"\[ \nabla f = (0, 0) \]",
        F + r"\[ \nabla f = (\lambda, 2 \lambda) \]",
        r"\[ p = a b / m \] Hence \[ q = p + a = \frac{1}{C} a b + a \]",
        r"\[ G\{F(s)\} = \int_{c - j w}^{c + j w} F(s) e^{st} ds \]",
        r"\[ v = g(x_1, x_1, \dots, x_1) \]",
    ],
)
def test_what_only_looks_like_a_slip_is_quiet(results, text):
    assert not any(map(is_alarm, results(text)))


def test_a_gradient_holds_entry_by_entry(verdicts):
    assert verdicts(F + r"\[ \nabla f(u_0, u_1) = (16 u_0 + 3 u_1, 3 u_0) \]") == "defined holds"


def test_an_error_far_above_the_right_side_is_no_approximation(verdicts):
    assert "holds" not in verdicts(r"\[ 1 + \frac{1}{x} \approx e^{-900} x, \quad x \to \infty \]")


def test_nothing_follows_from_a_shared_factor_being_zero(results):
    found = results(r"\[ \frac{a - b}{E} = \frac{a - b}{s} = \frac{a - b}{2s} = \frac{a - b}{s^2 n} \]")
    assert found[-1].judgement.decided_by == "law"

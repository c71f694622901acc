"""A line that the words call a step holds with its right value, and is not passed over with a wrong one."""

import pytest

SYMBOL = r"\[ T = \frac{N + M}{f} \] For $N = 64$, $M = 16$ and $f = 20$"
ALAMOUTI = (
    r"\[ r_1 = h_1 s_1 + h_2 s_2 \] \[ r_2 = h_2 s_1^* - h_1 s_2^* \] "
    r"\[ h_1^* r_1 + h_2 r_2^* = (|h_1|^2 + %s) s_1 \]"
)


@pytest.fixture
def last(results):
    def last(text):
        found = results(text)[-1].judgement
        if found.suspect or found.verdict == "refuted":
            return "alarm"
        return "holds" if found.verdict in ("proved", "checked", "bounded") else None

    return last


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (SYMBOL + r", \[ T = %s \]", "4", "2.5"),
        (r"\[ P = (k^2 a + 1) b \] With $k = 3$, $a = 32$ and $b = 64$, \[ P = %s \]", "18496", "18432"),
        (r"Take $w_1 = 2$ and $w_2 = 5$. \[ R = \sum_{i=1}^2 w_i^2 = %s \]", "29", "49"),
        (r"\[ H = a/b \] with $a = 3$ and $b = 2$. This comes to \[ H = %s \]", "1.5", "1.75"),
        (r"\[ R = B \log_2(1 + P/B) \] Rearranging, \[ P = B (2^{R/B} %s 1) \]", "-", "+"),
        (r"\[ s k^a = d k \] Solving for $k > 0$, \[ k = (s/d)^{1/%s} \]", "(1-a)", "a"),
        (
            r"\[ u = a + b \] \[ v = a - b \] Subtracting the second from the first, \[ u - v = 2%s \]",
            "b",
            "a",
        ),
        (r"\[ V = (a - b)^3 \] Expanding, \[ V = a^3 %s - b^3 \]", "- 3a^2 b + 3a b^2", ""),
        (
            r"\[ h = \tanh(wx) \] Differentiating, \[ \frac{\partial h}{\partial w} = (1 - h^2) %s \]",
            "x",
            "w",
        ),
        (
            r"\[ S_n = \sum_{k=1}^n a_k^2 \] Splitting off the last term, \[ S_{n+1} = S_n + %s \]",
            "a_{n+1}^2",
            "a_n",
        ),
        (
            r"\begin{equation} D_t = D_0 g^t \label{D} \end{equation}"
            r"\[ P = \sum_{t=1}^3 D_t \overset{\eqref{D}}{=} D_0 (%s) \]",
            "g + g^2 + g^3",
            "1 + g",
        ),
    ],
)
def test_a_wrong_step_raises_an_alarm(last, text, right, wrong):
    assert (last(text % right), last(text % wrong)) == ("holds", "alarm")


@pytest.mark.parametrize(
    "text",
    [
        SYMBOL + r" we measured \[ T = 2.5 \]",
        r"\[ N = T f \] With $T = 0.33$ and $f = 20$ we get \[ N = 6 \]",
        r"\[ y = \sqrt{1 + x} \] Expanding the root, \[ y = 1 + x/2 \]",
        r"\[ Z = R + X \] Adding the two in parallel, \[ Z = \frac{RX}{R + X} \]",
        r"\[ P = I^2 R \] Rewriting in decibels, \[ P = 20 \log_{10} I + 10 \log_{10} R \]",
        r"\[ D(p) = 10 - p \] \[ S(p) = 2p + 1 \] Equating the two, \[ D(p) = S(p) \]",
    ],
)
def test_a_new_statement_raises_no_alarm(last, text):
    assert not last(text)


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (ALAMOUTI, "|h_2|^2", "h_2^2"),
        (r"\[ P^+ = \frac{r P^-}{P^- + r} \] \[ 1/P^+ = 1/P^- %s 1/r \]", "+", "-"),
        (r"\[ u(c) = c^3 \] \[ u'(a) = k u'(b) \] \[ a^2 = %s b^2 \]", "k", "k^2"),
        (r"\[ f(x) = x/\bar x \] \[ \int_0^1 f(x) \,dx = %s \]", r"\frac{1}{2\bar x}", r"1/\bar x"),
        (r"Let $P(A) = 0.2$ and $P(B \mid A) = 0.5$. \[ P(B \mid A) P(A) = %s \]", "0.1", "0.7"),
    ],
)
def test_names_mean_the_same_in_every_line(last, text, right, wrong):
    assert last(text % right) == "holds" != last(text % wrong)

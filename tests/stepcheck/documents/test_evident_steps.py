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
        return "holds" if found.holds and found.verdict != "defined" else found.suspect and "suspect"

    return last


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (SYMBOL + r", \[ T = %s \]", "4", "2.5"),
        (r"\[ P = (k^2 a + 1) b \] With $k = 3$, $a = 32$ and $b = 64$, \[ P = %s \]", "18496", "18432"),
        (r"Take $w_1 = 2$ and $w_2 = 5$. \[ R = \sum_{i=1}^2 w_i^2 = %s \]", "29", "49"),
    ],
)
def test_a_wrong_step_is_suspect(last, text, right, wrong):
    assert (last(text % right), last(text % wrong)) == ("holds", "suspect")


@pytest.mark.parametrize(
    "text",
    [
        SYMBOL + r" we measured \[ T = 2.5 \]",
        r"\[ N = T f \] With $T = 0.33$ and $f = 20$ we get \[ N = 6 \]",
    ],
)
def test_a_new_statement_is_not_suspect(last, text):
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

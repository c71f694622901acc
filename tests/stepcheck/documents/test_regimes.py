import pytest

from stepcheck.documents import load_document
from stepcheck.documents.examination import understood

TANH = r"\[ \tanh x \approx x \]"
RATIO = r"\[ \sqrt{r^2 + d^2} \approx r \]"


@pytest.fixture
def steps(write):
    return lambda text: [understood(entry, None) for entry in load_document(write(text)).entries.values()]


@pytest.fixture
def small(steps):
    return lambda text: " | ".join(", ".join(sorted(map(str, step.small))) for step in steps(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (rf"For $|x| \ll 1$, {TANH}", "x"),
        (rf"In the far field, $r \gg d$, {RATIO}", "d/r"),
        (rf"If $d$ is much smaller than $r$, {RATIO}", "d/r"),
        (rf"For $\lambda \ll d \ll r$, {RATIO}", "d/r"),
        (rf"With $d$ small and $r$ large, {RATIO}", "1/r, d"),
        (rf"For small $d$, $r$ dominates: {RATIO}", "d"),
        (r"For $a, b \ll L$, \[ L + a + b \approx L \]", "a/L, b/L"),
        (rf"In the large-$x$ limit {TANH}", "1/x"),
        (rf"As $x \to -\infty$, {TANH}", "-1/x"),
        (rf"{TANH} for $x$ close to 1.", "x - 1"),
        (rf"Expanding about $x = 2$, {TANH}", "x - 2"),
        (rf"To first order in $x$, {TANH}", "x"),
        (rf"For small arguments, {TANH}", "x"),
        (rf"Suppose that $x \ll 1$. Then {TANH}", "x"),
        (r"\[ \tanh x \approx x. \] This holds when $x$ is small.", "x"),
        (r"\[ \tanh x \approx x \quad \text{(small $x$)} \]", "x"),
        (r"\[ \tanh x \xrightarrow{x \to \infty} 1 \]", "1/x"),
        (r"\[ \tanh x \approx \begin{cases} x & x \ll 1 \\ 1 & x \gg 1 \end{cases} \]", "x | 1/x"),
        (r"At low SNR, \[ \ln(1 + \mathrm{SNR}) \approx \mathrm{SNR} \]", "SNR"),
        (r"At high temperatures, \[ e^{E/kT} \approx 1 \]", "1/T"),
        (r"For small $i$, \[ (1+i)^n \approx 1 + ni \]", "i"),
        (r"For $e \ll 1$, \[ \sqrt{1 - e^2} \approx 1 \]", "e"),
        (rf"Let $x = d/r$. For $x \ll 1$, {RATIO}", "d/r"),
        (rf"Let $x = d/r$. For $x \ll 1$, {TANH}", "x"),
        (rf"For small $x$, {TANH} whereas for large $x$ {TANH}", "x | 1/x"),
        (rf"{TANH} for $x \ll 1$, and {TANH} for $x \gg 1$.", "x | 1/x"),
        (rf"{TANH} for small $x$ and $\tanh x \approx 1$ for large $x$.", "x"),
        ("% stepcheck: regime x \\gg 1\n" rf"For small $x$, {TANH}", "1/x"),
    ],
)
def test_a_stated_limit_is_read(small, text, expected):
    assert small(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        rf"When $x$ is not small, {TANH}",
        rf"{TANH} which fails for large $x$.",
        rf"{TANH} at first, and for large $x$ it saturates.",
        r"\[ \tanh x \approx x. \] For large $x$ it saturates.",
        rf"It saturates for large $x$. Its initial rise is {TANH}",
        rf"It saturates for large $x$, and initially {TANH}",
        rf"For $x \ll 1$ or $x \gg 1$, {TANH}",
        rf"For $x \ll 1$ and $x \gg 1$, {TANH}",
        rf"Replacing $x \to -x$, {TANH}",
        rf"The small-signal gain $x$ gives {TANH}",
        rf"In the far field, {RATIO}",
    ],
)
def test_a_limit_that_may_be_about_something_else_is_not_passed_on(small, text):
    assert small(text) == ""


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (r"e^x = 1 + x + O(x^2)", ("x + 1", "O", "x**2", "(x,)")),
        (r"1 + x + o(x) = e^x", ("x + 1", "o", "x", "(x,)")),
        (r"\sqrt{n^2+n} = n\,(1 + \mathcal{O}(1/n))", ("n", "O", "1", "(1/n,)")),
        (r"\ln n! = n \ln n - n + O(\ln n)", ("n*log(n) - n", "O", "log(n)", "(1/n,)")),
        (r"\sqrt{r^2+d^2} = r + O(d^2/r)", ("r", "O", "d**2/r", "(d/r,)")),
        (r"\sin x = x - x^3/6 + \cdots", ("-x**3/6 + x", "o", "x**3", "(x,)")),
    ],
)
def test_a_remainder_is_set_apart_and_implies_its_limit(steps, formula, expected):
    (step,) = steps(rf"\[ {formula} \]")
    assert (str(step.rhs), step.remainder.kind, str(step.remainder.size), str(step.small)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\[ \frac{x}{2} = \sin x - \frac{\sin 2x}{2} + \cdots \]", "unreadable"),
        (r"\[ 1 + \frac12 + \frac14 + \cdots = 2 \]", "unreadable"),
        (r"\[ n^2 = n^{1 + o(1)} \]", "unreadable"),
        (r"For small $x$, \[ \sin x \lesssim 2x \]", "undecided"),
        (r"For small $x$, \[ (1+x)^2 = 1 + 2x + x^2 \]", "holds"),
        (r"For small $x$, \[ \frac{1}{(1-x)^2} \approx (1+x)^2 = 1 + 2x \]", "bounded refuted"),
        (rf"For $x \gg \lambda$, {TANH}", "undecided"),
        (r"For $V \ll V_T$, \[ I (e^{V/V_T} - 1) \approx 2 I V / V_T \]", "refuted"),
        (r"\[ |H(jx)| = \frac{1}{1+x}. \] For $x \gg 1$, \[ |H(jx)| \approx 1/x \]", "undecided bounded"),
        (rf"For large $x$, {TANH}", "refuted"),
        (rf"Let $x \gg 1$ be the first region. In the second, {TANH}", "undecided"),
        (r"When $\theta$ is small, solve \[ \sin 2\theta = \theta \]", "undecided"),
        (r"For large $n$ and $p = 1/2$, \[ (n+1) p (1-p) \approx n/4 \]", "undecided"),
        (r"For large $r$, \[ \frac{q}{r^2 + a^2} \sim \frac{1}{r^2} \]", "holds"),
        (r"For $x \ll 1$, \[ y = x. \] For $x \gg 1$, \[ y \approx 1 \]", "defined undecided"),
        (r"\[ y = \frac{1}{1+x}. \] Suppose $x \ll 1$. Then \[ y \approx 1 + x \]", "defined refuted"),
        (r"For $\gamma \gg 1$, \[ \frac{1}{1+\gamma} \approx \frac{2}{\gamma} \]", "refuted"),
    ],
)
def test_from_source_to_verdict(verdicts, text, expected):
    assert verdicts(text) == expected


def test_an_equals_sign_after_a_limit_alone_may_be_an_equation(verdicts):
    assert verdicts(r"For small $x$, \[ \sin x = x^2 \]") == "undecided"
    assert verdicts(r"For small $x$ we approximate the force as \[ \sin x = x^2 \]") == "refuted"
    assert verdicts(r"For large $x$, \[ \coth x = 1 + e^{-2x} \]") == "refuted"


def test_a_loose_tilde_does_not_excuse_a_wrong_exponent(verdicts):
    assert verdicts(r"For large $x$, \[ 1 - \exp(-e^{-x}) \sim e^{-2x} \]") == "refuted"


def test_an_oscillating_remainder_is_held_to_its_size(results):
    def judged(terms):
        line = rf"It settles as $x \to \infty$: \[ \int_0^x \frac{{\sin t}}{{t}}\,dt = \pi/2 {terms} \]"
        return results(line)[0].judgement

    assert judged(r"- \frac{\cos x}{x} + O(1/x^2)").holds
    assert not judged(r"- \frac{\cos x}{x} + O(1/(x^2 \ln x))").holds
    twin = judged(r"+ \frac{\cos x}{x} + O(1/x^2)")
    assert twin.verdict == "refuted" and "should be -cos(x)/x" in twin.reason


def test_an_announced_equals_sign_gets_a_remark(results):
    found = results(r"To first order in $x$, \[ e^x = 1 + x \]")[0].judgement
    assert found.holds and "announces an approximation" in found.reason


def test_no_bound_is_offered_that_would_let_a_wrong_line_pass(results):
    found = results(r"\[ \sqrt2 \approx 1.6 \]")[0].judgement
    assert not found.holds and "stepcheck: bound" not in found.reason

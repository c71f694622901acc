import pytest

from stepcheck.documents.choosing import main_meaning
from stepcheck.verifying import load_subject

LAGS = r"For a random process \[ R(\tau) = E[x(t) x(t-\tau)] \] Then "
APART = r"For $i \ne j$ we have \[ E[x_i x_j] = \mu^2 \] and $E[x_i^2] = P$. Thus "
STATE = r"\[ X_{t+1} = a X_t + W_{t+1} \] where $W_t$ is i.i.d. with zero mean and independent of $X_t$. "
NOISE = r"We receive \[ z = hs + n \] where $n$ is the random noise. "
SYSTEM = r"The noise is $\mathbf{n} \sim \mathcal{CN}(\mathbf{0}, \sigma^2\mathbf{I}_M)$. \section{Next} "
NORMAL = r"Let $X \sim N(\mu, \sigma^2)$. "


@pytest.fixture
def fails(write):
    """The quick look at the last line, with no search for a mend."""

    def fails(text):
        probe = main_meaning([*load_subject(write(text)).entries.values()][-1], None).probe
        assert probe.fails != probe.holds
        return probe.fails

    return fails


@pytest.mark.parametrize(
    ("words", "left", "right", "wrong"),
    [
        (LAGS, r"E[(x(t) - x(t-T))^2]", "2R(0) - 2R(T)", "2R(0) - R(T)"),
        (APART, r"\sum_{i=1}^n \sum_{j=1}^n E[x_i x_j]", r"nP + n(n-1)\mu^2", r"n^2\mu^2"),
        (r"Let $X_i$ be random with $E[X_i] = \mu_i$.", "E[X_1 + X_2]", r"\mu_1 + \mu_2", r"2\mu_1"),
        (r"Let $E[X] = a$. Later we take $E[X] = b$.", "E[2X]", "2b", "2a"),
        (STATE, r"E[X_t (W_{t+1} + W_t)]", "E[X_t W_t]", "0"),
        (
            r"\[ y_{t+1} = y_t + u_{t+1} \] where $u_t$ is IID.",
            "E[y_t u_{t+1}]",
            "E[y_t] E[u_t]",
            "E[y_t u_t]",
        ),
        (r"The data symbol is $s_k \sim \mathcal{CN}(0, 1)$.", "E[|s_1 + s_2|^2]", "2", "4"),
        (r"Let $X \sim \mathrm{Bern}(p)$.", r"\Pr(X = 0)", "1 - p", "p"),
        (NOISE, "E[(s + n)^2]", "E[s^2] + E[n^2]", "E[s^2] - E[n^2]"),
        (SYSTEM, r"\mathbb{E}\|\mathbf{n}\|^4", r"M(M+1)\sigma^4", r"M(M+2)\sigma^4"),
        ("For zero-mean Gaussian random variables,", "E[x^2 y^2]", "E[x^2]E[y^2] + 2E[xy]^2", "E[x^2]E[y^2]"),
        (r"Let $n_k \sim \mathcal{CN}(0, N)$.", r"\mathrm{Var}(n_k)", "N", "0"),
        (r"Let $w[n]$ be white noise with variance $v$.", "E[(w[n] - w[n-1])^2]", "2v", "0"),
        ("The errors have $E[e_i | x_i] = 0$.", "E[x_i (x_i b + e_i)]", "b E[x_i^2]", "b E[x_i]^2"),
        (r"Let $X \sim N(\theta, 1)$.", r"E_\theta[(cX - \theta)^2]", r"c^2 + (c-1)^2\theta^2", "c^2"),
    ],
)
def test_the_model_settles_a_step_and_not_its_twin(fails, words, left, right, wrong):
    assert not fails(rf"{words} \[ {left} = {right} \]")
    assert fails(rf"{words} \[ {left} = {wrong} \]")


@pytest.mark.parametrize(
    "text",
    [
        NOISE + r"\[ E[(z + n)^2] = E[z^2] + E[n^2] \]",
        r"Let $n$ be the random noise. \[ E[(\hat s + n)^2] = E[\hat s^2] + E[n^2] \]",
        r"Let $x$ be a random signal with noise. \[ E[(x + v)^2] = E[x^2] + E[v^2] \]",
        r"Let $X$ be a random integer, uniform on $[1, 6]$. \[ \mathrm{Var}(X) = 25/12 \]",
        r"For Gaussian random variables, \[ E[x^4] = 3E[x^2]^2 \]",
        r"For $k = 0$ a random process has \[ E[x_t x_{t+k}] = v \] Thus \[ E[2 x_t x_{t+1}] = 2v \]",
        r"A random process has \[ E[x(t) x(t-T)] = 0 \] Thus \[ E[2 x(t) x(t-\tau)] = 0 \]",
        r"Let $X \sim N(\theta, 1)$. \[ E_{\theta_0}[2X] = 2\theta \]",
        r"Let $X$ be random with zero mean. \section{Next} \[ \mathrm{Var}(X) = E[X^2] \]",
    ],
)
def test_what_the_model_does_not_say_is_not_used(fails, text):
    assert fails(text)


def test_complex_noise_leaves_other_variables_real(fails):
    assert not fails(r"We draw complex Gaussian random numbers. \[ \mathrm{Var}(X) = E[X^2] - E[X]^2 \]")


def test_an_expectation_goes_under_an_integral(results):
    found = results(r"Let $x(t)$ be random. \[ E[\int_0^T x(t) dt] = \int_0^T E[x(t)] dt \]")[-1].judgement
    assert found.verdict == "proved"
    assert any("under an integral" in words for words in found.assumes)


def test_a_custom_is_shown_and_supports_no_refutation(results):
    right, wrong = results(NOISE + r"\[ E[(s+n)^2] = E[s^2] + E[n^2] \] \[ E[(s-n)^2] = E[s^2] - E[n^2] \]")[
        -2:
    ]
    assert "n and s are independent, as is usual for noise" in right.judgement.assumes
    assert wrong.judgement.verdict == "undecided"
    assert wrong.judgement.suspect


def test_only_an_affine_map_is_normal(results):
    lines = r"\[ 2X \sim N(2\mu, 4\sigma^2) \] \[ X^2 \sim N(\mu^2 + \sigma^2, 2\sigma^4 + 4\mu^2\sigma^2) \]"
    found = [result.judgement for result in results(NORMAL + lines + r"\[ 2X \sim N(2\mu, 2\sigma) \]")]
    assert [own.verdict for own in found] == ["proved", "undecided", "undecided"]
    assert not any(own.suspect for own in found)


def test_a_chain_that_ends_in_a_parameter_does_not_define_it(verdicts):
    model = r"\[ x = A + w \] where $w$ is random with zero mean. "
    assert verdicts(model + r"\[ E[x] = A + E[w] = A \]") == "defined holds holds"

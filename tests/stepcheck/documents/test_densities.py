import pytest

ENTROPY = r"The entropy obeys \[ {} \]"
NOISE = r"Let $n \sim \mathcal{N}(0, \sigma^2)$. "
SCORE = r"\frac{\partial \ln p(x;\theta)}{\partial\theta}"
ELBO = r"\mathbb{E}_q[\log p(x,z)] - \mathbb{E}_q[\log q(z)]"
OUTAGE = r"P(\log_2(1 + \rho |h|^2) < R)"


@pytest.fixture
def last(results):
    return lambda text: results(text if r"\[" in text else rf"The probability is \[ {text} \]")[-1].judgement


@pytest.mark.parametrize(
    "text",
    [
        ELBO + r" = \log p(x) - \mathrm{KL}(q(z) \| p(z|x))",
        ELBO + r" \le \log p(x)",
        r"\sum_{i=1}^n \log p(x_i;\theta) = \sum_{i=1}^n \log \sum_{z_i} p(x_i, z_i;\theta)",
        r"p(z_i|x_i) \int p(x_i|z_i) p(z_i) dz_i = p(x_i|z_i) p(z_i)",
        r"P(H_j|x) = \frac{p(x|H_j) P(H_j)}{\sum_{i=1}^n p(x|H_i) P(H_i)}",
        r"p(x|z_{1:k}) p(z_k|z_{1:k-1}) = p(z_k|x,z_{1:k-1}) p(x|z_{1:k-1})",
        rf"E[({SCORE})^2] = -E[\frac{{\partial^2 \ln p(x;\theta)}}{{\partial\theta^2}}]",
        ENTROPY.format(r"I(X;Y,Z) = I(X;Z) + I(X;Y|Z)"),
        ENTROPY.format(r"-\sum_{x,y} p(x,y) \log_2 p(y|x) = H(Y|X)"),
        ENTROPY.format(r"H(X|Y) \le H(X)"),
        OUTAGE + r" = P(|h|^2 < \frac{2^R - 1}{\rho})",
        r"P(a < X \le b) = F_X(b) - F_X(a)",
        NOISE + r"\[ \Pr(a + n < 0) = Q(a/\sigma) \]",
        r"E[\log_2(1 + \gamma)] \ge \log_2(1 + \frac{1}{E[1/\gamma]})",
        r"P(|X - E[X]| \ge c) \le \mathrm{Var}(X)/c^2",
        r"E[XY]^2 \le E[X^2] E[Y^2]",
    ],
)
def test_what_holds_for_every_distribution_is_proved(last, text):
    assert last(text).verdict == "proved"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ELBO + r" = \log p(x) + \mathrm{KL}(q(z) \| p(z|x))", "-KL"),
        (ENTROPY.format("H(X,Y) = H(X) + H(X|Y)"), "H(Y | X) in place of H(X | Y)"),
        (OUTAGE + r" = P(|h|^2 < \frac{2^R + 1}{\rho})", "2**R - 1"),
        (r"p(y|\theta,H) p(\theta|H) = p(\theta|y,I) p(y|H)", "p(theta | y, H)"),
        (r"p(z|x,\theta_0) p(x|\theta) = p(x,z|\theta)", "p(z | x, theta) in place"),
        (r"E[e^X] \le e^{E[X]}", "wrong way round"),
        (r"P(|X - E[X]| \ge c) \le \mathrm{Var}(X)/c", "Chebyshev"),
    ],
)
def test_a_slip_is_suspect_with_its_mend(last, text, words):
    assert words in last(text).suspect


@pytest.mark.parametrize(
    "text",
    [
        r"p(x,y|z) = p(x|y,z) p(y)",
        r"p(y^*|D) = p(y|D)",
        r"\int q(z_j) \log p(x,z) dz_j = \log p(x,z)",
        r"D_{JS}(p(x) \| q(x)) = \sum_x p(x) \log\frac{p(x)}{q(x)}",
        r"P(aX + b \le y) = P(X \le \frac{y - b}{a})",
        r"\Pr(-n > a) = \Pr(n > a)",
        r"E[1/X] \ge 1/E[X]",
        r"P(X \ge a) \le E[X]/a",
        r"P(|X - E[X]| \ge c) \le 2\mathrm{Var}(X)/c^2",
    ],
)
def test_what_needs_more_than_the_text_says_is_left_open(last, text):
    found = last(text)
    assert (found.verdict, found.suspect) == ("undecided", None)


def test_a_proof_says_which_parameters_and_signs_it_takes_for_granted(last):
    assert "p(z) does not depend on theta" in last(r"p_\theta(x,z) = p_\theta(x|z) p(z)").assumes
    assert "sigma > 0" in last(r"P(\sigma Z \le a) = P(Z \le a/\sigma)").assumes

"""Steps as notes on statistics and machine learning write them, each with a false twin."""

import pytest

LIKELY = r"p(x|z = C_{k}; w) p(z = C_{k}; \theta)"
ELBO = r"\[ L(\mathbf w, q) = \sum_{n=1}^N E_{z_n \sim q(z_n)}[\log\frac{%s}{q(z_n)}] \]"
MODEL = r"\[ p(y_n = 1 | x_n, w) = \sigma(w x_n) \] So "
SOFTMAX = r"Let $s_k \equiv e^{a_k} / {\sum_j e^{a_j}}$. "


@pytest.fixture
def last(results):
    def judged(text):
        return results("The probability is " + (text if r"\[" in text else rf"\[ {text} \]"))[-1].judgement

    return judged


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (
            r"p(z = C_k|x) = \frac{" + LIKELY + r"}{\sum_{k'} @}",
            LIKELY.replace("{k}", "{k'}"),
            r"p(x|z = C_{k'}; w)",
        ),
        (r"p(x) = \sum_{k=1}^@ p(x|z = k; w) p(z = k)", "K", "n"),
        (r"E_{z|x}[\log p(x|z)] = \sum_{k=1}^K p(z = C_k@) \log p(x|z = C_k)", "|x", ""),
        (r"p(y^*|x^*, D) = \int p(y^*|x^*, w) p(w@) dw", "|D", "|y^*, D"),
        (r"p(\tilde y|y) = \int p(\tilde y|@) p(\theta|y) d\theta", r"\theta", r"\theta, u"),
        (
            ELBO % r"p(x_n, z_n|\mathbf w)" + " Then " + ELBO % r"p(x_n|@\mathbf w) p(z_n|x_n, \mathbf w)",
            "",
            "z_n, ",
        ),
        (MODEL + r"\[ 2 p(y_* = 1 \mid x_*, w) = 2 \sigma(w x_@) \]", "*", "n"),
        (r"\sum_{k=1}^K \frac{y_k}{@} (@) = \sum_{k=1}^K y_k", "p_k", "p_k - p_1"),
        (r"\sum_{k'=1}^K a_{k'} = @", r"\sum_{j=1}^K a_j", "K a_{k'}"),
        (r"Here $\sigma$ is the logistic function. \[ \sigma(-z) = 1 @ \sigma(z) \]", "-", "+"),
        (r"\[ p(z = C_k) = t_k \] So \[ 2 p(z_n = C_@) = 2 t_k \]", "k", "j"),
        (r"\[ p(t|y) \propto t^a e^{-t} \] So \[ \log p(t|y) \propto a \log t @ t \]", "-", "+"),
    ],
)
def test_a_step_holds_and_its_twin_does_not(last, text, right, wrong):
    assert last(text.replace("@", right)).verdict == "proved"
    assert not last(text.replace("@", wrong)).holds


def test_a_predictive_density_says_what_it_takes_for_granted(last):
    found = last(r"p(x|D) = \int p(x|\theta) p(\theta|D) d\theta")
    assert "p(x | theta) is p(x | theta, D)" in found.assumes
    assert not last(r"p(z|x) = \int p(z|\theta) p(\theta|x) d\theta").holds


def test_a_mean_over_each_member_goes_under_their_sum(last):
    text = r"E_{z_n|x_n}[\sum_{n=1}^N \log p(z_n; w)] = \sum_{n=1}^N E_{z_n|x_n}[\log p(z_n; w)]"
    assert last(text).verdict == "proved"
    assert not last(text.replace("= \\sum_{n=1}^N E_{z_n|x_n}", "= \\sum_{n=1}^N E_{z_n}")).holds


def test_a_likelihood_stated_for_a_data_set_holds_later(results):
    text = r"For the data set $D = \{x_1, \dots, x_N\}$, the likelihood is "
    text += r"\[ p(D|w) = \prod_{n=1}^N g(w x_n) \] \section{Posterior} "
    text += r"\[ p(w) p(D|w) = p(w) \prod_{n=1}^N g(w x_n) \]"
    assert results(text)[-1].judgement.verdict == "proved"


def test_the_slope_of_a_softmax_is_proved(last):
    text = SOFTMAX + r"\[ \frac{\partial s_k}{\partial a_j} = s_k (\delta_{kj} - s_j) \]"
    assert last(text).verdict == "proved"


def test_the_indices_of_a_delta_are_no_imaginary_units(last):
    assert not last(r"\delta_{ij} a = a").holds


def test_a_starred_index_is_a_name_and_a_listed_one_no_definition(results):
    text = r"Let $k = i^* - 1$, for $i = 1,\dots,N$. \[ \sum_{i=1}^{k+1} 1 = i^* \]"
    assert results(text)[-1].judgement.holds


def test_an_optimum_stays_a_name_in_a_definition(results):
    text = r"At the optimum, \[ d = F(x^*) \] \[ 2d = 2F(x^*) \]"
    assert "conjugate" not in str(results(text)[-1].step.lhs)


def test_an_authors_own_sigmoid_is_a_definition(last):
    text = r"Here $\sigma$ is the sigmoid function: \[ \sigma(z) = \frac{2}{1 + e^{-z}} - 1 \]"
    assert last(text).verdict == "defined"


def test_a_numbered_function_of_a_vector_is_no_derivative(last):
    assert last(r"s := h^{(2)}_\phi(\mathbf x)").verdict == "defined"


@pytest.mark.parametrize(
    "text",
    [
        r"E[\log p(X)] = \sum_{n=1}^N \ln p(x_n; \{\mu_k, \Sigma_k\}_{k=1}^K)",
        r"q(\mathbf z_n) = p(\mathbf z_n \mid \mathbf x_n; \theta)",
    ],
)
def test_what_is_bound_or_shared_is_no_stray_letter(last, text):
    assert last(text).suspect is None

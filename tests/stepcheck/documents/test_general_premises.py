"""What a premise says besides itself: at other indices, differentiated, at an optimum, up to a constant."""

import pytest

from stepcheck.documents.premises.argument import Argument
from stepcheck.judging.settings import Settings
from stepcheck.verifying import load_subject

RECURSION = r"\[ x_{t+1} = a x_t + b u_t \] Hence \[ x_{t+2} = a^2 x_t + ab u_t + "
PRODUCTS = r"\[ a_i b_i = c_i d_i, \quad i = 1, \ldots, m \] so "
SQUARES = r"\[ \ln L = \sum_{i=1}^N (y_i - b)^2 \] so \[ \frac{\partial \ln L}{\partial b} = "
COST = r"\[ J(u) = r u^2 + p (x + b u)^2 \] which is minimised at \[ u^* = "
POSTERIOR = (
    r"\[ p(y|\theta) = c \theta^y \] \[ p(\theta) \propto \theta^{a-1} \] so \[ p(\theta|y) \propto \theta^"
)
RIDGE = (
    r"\[ J = \|\mathbf{y} - \mathbf{X}\mathbf{w}\|^2 + \lambda \|\mathbf{w}\|^2 \] is minimised by "
    r"\[ \hat{\mathbf{w}} = (\mathbf{X}^T \mathbf{X} "
)
THEOREM = r"\begin{theorem} Let \[ a + b = 2c \] Then \[ ab = k + r \] \end{theorem} \begin{proof} "


@pytest.fixture
def argument(write):
    """Of the last relation. The search for premises is quick, since it runs no judge."""

    def argument(text):
        *_, entry = load_subject(write(text)).entries.values()
        return Argument(entry, Settings(examples=5), None)

    return argument


@pytest.mark.parametrize(
    ("start", "right", "wrong"),
    [
        (RECURSION, "b u_{t+1}", "b u_t"),
        (SQUARES, r"-2 \sum_{k=1}^N (y_k - b)", r"2 \sum_{k=1}^N (y_k - b)"),
        (r"\[ k = K/L \] so \[ \dot k/k = \dot K/K ", r"- \dot L/L", r"+ \dot L/L"),
        (COST, r"-\frac{b p x}{r + b^2 p}", r"-\frac{b p x}{r + b p}"),
        (r"\[ y_{t+1} = a y_t + b \] The steady state is \[ \bar y = ", "b/(1-a)", "b/(1+a)"),
        (r"\[ P = (a - q) q \] The optimum is \[ q^* = a/2 \] so \[ P^* = ", "a^2/4", "a^2/2"),
        (POSTERIOR, "{y+a-1}", "{y+a}"),
        (r"\[ S = P G^2/R^4 \] so \[ S \propto ", "1/R^4", "1/R^2"),
        (r"\[ a/f \approx 2v/c \] so \[ v \approx ", "ca/(2f)", "2ca/f"),
    ],
)
def test_a_step_has_a_ground_and_its_twin_a_mend(argument, start, right, wrong):
    assert argument(rf"{start}{right} \]").ground.support.premises
    twin = argument(rf"{start}{wrong} \]")
    assert twin.ground is None and twin.conflict[1].slip


@pytest.mark.parametrize(
    ("text", "follows"),
    [
        (PRODUCTS + r"\[ \sum_{k=1}^m a_k b_k = \sum_{k=1}^m c_k d_k \]", True),
        (PRODUCTS + r"\[ \sum_{k=0}^m a_k b_k = \sum_{k=0}^m c_k d_k \]", False),
        (PRODUCTS + r"\[ a_0 b_0 = c_0 d_0 \]", False),
        (r"For some $k$, \[ a_k b_k = c_k d_k \] so \[ a_{k+1} b_{k+1} = c_{k+1} d_{k+1} \]", False),
        (r"\[ x_n + y_n = 0 \] and \[ \sum_{i=1}^n (x_i + y_i) = 0 \]", False),
        (r"Solve \[ f(x) - x^2 = 0 \] Then \[ f'(x) - 2x = 0 \]", False),
        (r"\[ y = x^2 \] \[ z - x y = 0 \] so \[ \frac{dz}{dx} = y \]", False),
        (r"\[ P = (a - b q) q \] Then \[ a - 2 b q = 0 \]", False),
        (r"\[ P = (a - b q) q \] The first-order condition is \[ a - 2 b q = 0 \]", True),
        (
            r"\[ p(\theta|y) \propto c \prod_{k=1}^K \theta_k \propto \prod_{k=1}^K \theta_k^2 \]",
            False,
        ),
        (r"\[ F \propto m \] so \[ F \propto m r^0 g \]", False),
        (r"\[ a/f \approx 2v/c \] so \[ a c = 2 v f \]", False),
        (r"\[ \sum_{i=1}^n (x_i - \bar x) = 0 \]", True),
        (r"\[ E[z_{t+1} - z_t] = 0 \] \[ E[(z_{t+1} - z_t) w_t] = 0 \]", False),
        (r"\[ P_t = G_t A \] so \[ P_r - G_r A = 0 \]", False),
        (r"At $t = 0$, \[ x_t - y_t = 2 z_t \] so \[ x_{t+1} - y_{t+1} - 2 z_{t+1} = 0 \]", False),
        (r"\[ P(q) = q^2 - 2 a q \] is maximised at \[ q^* = a \]", False),
        (RIDGE + r"+ \lambda \mathbf{I})^{-1} \mathbf{X}^T \mathbf{y} \]", True),
        (RIDGE + r"- \lambda \mathbf{I})^{-1} \mathbf{X}^T \mathbf{y} \]", False),
        (THEOREM + r"Hence \[ ab - r = k \]", False),
        (THEOREM + r"Hence \[ 2c - a - b = 0 \]", True),
        (THEOREM + r"\end{proof} Hence \[ ab - r = k \]", True),
        (r"\[ PV = nRT \] \subsection{B} It follows that \[ PV/T = nR \]", True),
    ],
)
def test_how_far_a_premise_reaches(argument, text, follows):
    assert (argument(text).ground is not None) == follows


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        (COST + r"-\frac{b p x}{r + b^2 p} \]", "the stationarity of J(u) in u"),
        (POSTERIOR + r"{y+a-1} \]", "a factor that does not depend on theta does not count"),
        (r"\[ a/f \approx 2v/c \] so \[ a c \approx 2 v f \]", "taken as exact"),
    ],
)
def test_a_proof_says_what_it_takes_for_granted(results, text, assumed):
    found = results(text)[-1].judgement
    assert found.holds and any(assumed in words for words in found.assumes)


def test_an_item_of_a_list_is_a_case_of_its_own(results):
    items = r"\item[Polar] \[ E = A^2 T \] \item[Unipolar] \[ E = \frac{A^2}{2} T \]"
    found = results(rf"\begin{{description}} {items} \end{{description}}")
    assert [result.judgement.verdict for result in found] == ["defined", "defined"]


def test_a_flat_prior_is_no_slip(results):
    found = results(r"\[ p(\theta|y) \propto p(y|\theta) p(\theta) \propto p(y|\theta) \]")
    assert [(r.judgement.holds, bool(r.judgement.suspect)) for r in found] == [(True, False), (False, False)]

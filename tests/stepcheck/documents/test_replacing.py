import pytest

from stepcheck.documents.replacing.patterns import Pattern, with_parts
from stepcheck.documents.rules.replaced import follows_by_replacing
from stepcheck.documents.rules.table import case_of
from stepcheck.judging.settings import Settings
from stepcheck.verifying import load_subject

DENSITY = r"\begin{equation} p(y \mid a) = a e^{-a y} \label{d} \end{equation}"
LIKELIHOOD = r"\[ L = \prod_{i=1}^3 p(y_i \mid a) = \prod_{i=1}^3 a e^{%s} \]"


@pytest.fixture
def follows(tmp_path):
    def decide(text):
        (path := tmp_path / "lines.tex").write_text(text)
        entry = [*load_subject(path).entries.values()][-1]
        return follows_by_replacing.decide(case_of(entry, Settings(), None)) is not None

    return decide


@pytest.mark.parametrize(
    ("old", "new", "text", "expected"),
    [
        ("x_{t+1}", "Ax_{t}", r"\sum_{k}x_{k+1}^{2}", r"\sum_{k}\frac{Ax_{k}}{1}^{2}"),
        ("R(m)", "2m", "1+R(n-k)", "1+(2(n-k))"),
        ("V(s)", r"\sum_{s'}W(s,s')", "f(V(s'))", r"f(\sum_{s''}W(s',s''))"),
        ("x", "a+b", r"\hat{x}+x_{i}+y_{x}+x^{(i)}+\xi", r"\hat{x}+x_{i}+y_{x}+x^{(i)}+\xi"),
        ("E[X]", r"\mu", "E[Y]+E[X_{i}]", "E[Y]+E[X_{i}]"),
    ],
)
def test_a_side_is_found_at_any_index_but_not_inside_a_name(old, new, text, expected):
    found = Pattern(old, new, is_general=True).occurrences(text)
    assert with_parts(text, [(at.start, at.end, at.new) for at in found]) == expected


def test_a_density_is_written_in_at_each_sample(results):
    found = results(DENSITY + LIKELIHOOD % "-a y_i")[-1].judgement
    assert (found.verdict, found.follows_from) == ("proved", ("(1) d",))


def test_a_slip_in_what_is_written_in_is_suspect(results):
    found = results(DENSITY + LIKELIHOOD % "a y_i")[-1].judgement
    assert found.verdict == "undecided" and found.suspect.startswith("it does not follow from (1) d")


@pytest.mark.parametrize(
    "text",
    [
        r"\[ E[x_i x_j] = m, \quad i \ne j \] \[ \sum_i \sum_j w_i E[x_i x_j] = \sum_i \sum_j w_i m \]",
        r"\[ E[x_i x_j] = m \] \[ \sum_{i=1}^n w_i E[x_i x_i] = \sum_{i=1}^n w_i m \]",
        r"\[ f'(x) = 0 \] \[ \int_0^1 g(x) f'(x) dx = \int_0^1 g(x) \cdot 0 \,dx \]",
        r"\[ k^2 + k = a \] \[ \sum_{k=1}^n (k^2 + k) = \sum_{k=1}^n a \]",
        r"\[ x_n^2 = a + b \] \[ \sum_{i=1}^n x_i^2 = \sum_{i=1}^n (a + b) \]",
        r"\[ P_t^2 = a + b \] \[ \sqrt{P_r^2} = \sqrt{a + b} \]",
        r"\[ u_n^2 = \sum_{m=1}^M a_{nm} \] \[ \sum_{m=1}^M u_m^2 = \sum_{m=1}^M \sum_{m=1}^M a_{mm} \]",
        r"\[ a + b = c d \] \[ x - a + b = x - c d \]",
        r"\[ a b = c + d \] \[ a b^2 = (c + d)^2 \]",
        r"\[ y[n] = T\{x[n]\} \] \[ 2 T\{x[n-k]\} = 2 y[n-k] \]",
        r"\[ y(t) = L[x(t)] \] \[ 2 L[x(t-a)] = 2 y(t-a) \]",
        r"\[ y(t) = x(t) * h(t) \] \[ 2 y(t-a) = 2 (x(t-a) * h(t-a)) \]",
        r"\[ y = 2x \] \[ y = 3x \] \[ y^2 = 4x^2 \]",
        r"We want \[ \sup u = E[x] \] \[ \sup u = \frac1N \sum_{n=0}^N E[x] = \frac{N}{N} E[x] \]",
        r"\[ \sum_{n=0}^\infty r^n = \frac1{1-r} \] \[ \sum_{n=0}^\infty r^n = \frac1{1-r}, \quad r > 1 \]",
        r"Let $u[k] = 0$ for $k \ne 0,\dots,K$. \[ \sum_{k=0}^K u[k] v[m-k] = 7 \sum_{k=0}^K u[k] v[m+k] \]",
        r"\[ x_i^2 = c, \quad i = 1,\dots,m \] \[ \sum_{i=1}^n w_i x_i^2 = \sum_{i=1}^n w_i c \]",
        r"\[ x + y = c \] \[ |x + y|^2 + x^* - x = c^2 + x^* - x \]",
        r"\[ B^T = A + D \] \[ C B^T = (A + D) C \]",
        r"\[ (a + b)^2 = a^2 + b^2 \] \[ \sup_t (t (a + b)^2) = \sup_t (t (a^2 + b^2)) \]",
    ],
)
def test_an_equation_is_not_used_beyond_what_it_says(follows, text):
    assert not follows(text)


@pytest.mark.parametrize(
    "text",
    [
        r"\[ E[x_i x_j] = m_i \] \[ \sum_{k=1}^n w_k E[x_k x_j] = \sum_{k=1}^n w_k m_k \]",
        r"\[ x_i^2 = c, \quad i = 1,\dots,n \] \[ \sum_{i=1}^n w_i x_i^2 = \sum_{i=1}^n w_i c \]",
        r"\[ \mathbf{y} - \mathbf{n} = \mathbf{H}\mathbf{x} \] \section{Next} "
        r"\[ E[\mathbf{H}\mathbf{x}\mathbf{x}^H] = E[(\mathbf{y} - \mathbf{n})\mathbf{x}^H] \]",
    ],
)
def test_one_is_used_under_a_sum_and_in_a_later_section(follows, text):
    assert follows(text)

"""Ways of writing from real documents that can be misread."""

import pytest

from stepcheck.documents.choosing import main_meaning
from stepcheck.latex import Scope, Unreadable, parse_expression, translate
from stepcheck.verifying import load_subject


def value(text):
    return translate(parse_expression(text), Scope(has_open_ranges=True)).value


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"a {+ b - c}", "a + b - c"),
        (r"x_1^2 \textcolor{red}{\underbrace{+ b - c}_{0}}", "x_1^2 + b - c"),
        (r"a - \underbrace{-b + c}", "a + b - c"),
        (r"2 \sin{-x}", r"-2 \sin x"),
        (r"\sum_{k=1}^n {-k}", r"\sum_{k=1}^n (-k)"),
        (r"\sum_{i=1}^n \sum_{j > i} a_i a_j", r"\sum_{i=1}^n \sum_{j=i+1}^n a_i a_j"),
        (r"\sum_{j=0}^n \sum_{i < j} a_i a_j", r"\sum_{j=0}^n \sum_{i=0}^{j-1} a_i a_j"),
        (r"\sum_{i=1}^n \sum_{j \ne i} a_j", r"\sum_{i=1}^n \sum_{j=1, j \ne i}^n a_j"),
        (r"\sum_{i<j} a_i a_j", r"\sum_i \sum_{j>i} a_i a_j"),
        (r"\max_j (a_j + b) + 1", r"1 + \max_j (b + a_j)"),
        (r"\partial_x^2 (x y)", r"\frac{\partial^2}{\partial x^2} (x y)"),
        (r"\langle |x|^2 \rangle - \langle x \rangle^2", r"\mathbb{E}[|x|^2] - \mathbb{E}[x]^2"),
        (r"\mathcal{H}\{x(t) + x(t)\}", r"\mathcal{H}\{2x(t)\}"),
        (r"\textrm{\ding{80}} + 1", r"\textrm{ding80} + 1"),
        (r"\frac{d}{dx}{-x^2}", r"\frac{d}{dx}(-x^2)"),
        (r"\snr + \solve(a, b)", r"\mathrm{snr} + \mathrm{solve}(a, b)"),
    ],
)
def test_they_mean_the_same(written, meant):
    assert value(written) == value(meant)


def test_extrema_are_equal_only_if_written_alike():
    texts = [r"\max_{x<12}", r"\max_{x<\frac12}", r"\max_{x<1^2}", r"\min_{x<12}", r"\arg\max_{x<12}"]
    assert len({value(f"{text} f(x)") for text in texts}) == len(texts)
    assert {symbol.name for symbol in value(r"\sup_{x<b} a x").free_symbols} == {"a", "b"}


@pytest.mark.parametrize("text", [r"\foo x", r"\foo(a + b)", r"a \foo b", r"a + \aleph", r"\sup f"])
def test_a_command_that_may_be_no_name_is_refused(text):
    with pytest.raises(Unreadable):
        value(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\[ (1+a)^2 \max_j |c_j| = (1 + 2a + a^2) \max_j |c_j| \]", "proved"),
        (r"\[ y(t) = \mathcal{H}\{x(t)\} \] \[ \mathcal{H}\{x(t-a)\} = y(t-a) \]", "defined undecided"),
        (r"\[ \mathcal{H}\{-x(t)\} = -\mathcal{H}\{x(t)\} \]", "undecided"),
        (r"\[ \sum_{k=1}^n \sum_{j \ge k} 2^{-j} = 2 - 2^{1-n} \]", "undecided"),
        (
            r"\[ 0 = \sum_{i=1}^n w_i (\mathbf{x}_i - \mathbf{y}_i) \]"
            r"so \[ \sum_{i=1}^n 2 w_i \mathbf{x}_i = \sum_{i=1}^n 2 w_i \mathbf{y}_i \]",
            "undecided proved",
        ),
        (
            r"Let $\mathbf{y} = \mathbf{Q}^T \mathbf{x}$ with $\mathbf{Q}$ orthogonal."
            r"\[ \mathbf{x} = \mathbf{Q}\mathbf{y} = \sum_{i=1}^n y_i \mathbf{q}_i \]",
            "proved proved",
        ),
        (r"\[ \|\mathbf{x}_{k+1} - \mathbf{y}\| \le \|\mathbf{x}_k - \mathbf{y}\| \]", "undecided"),
        (
            r"\[ \|g'(\mathbf{w}^T \mathbf{x}) \mathbf{x}\|^2 ="
            r"\|\mathbf{x}\|^2 (g'(\mathbf{w}^T \mathbf{x}))^2 \]",
            "checked",
        ),
        (r"\[ c = \max_x (a x - x^2) + a = a^2/4 + a \]", "defined undecided"),
        (
            r"\[ \mathbf{P}^- + (\mathbf{P}^{-\mathrm{T}})^T = 2\mathbf{P}^- \]",
            "proved",
        ),
        (
            r"\[ \mathbf{x} = \begin{bmatrix} p+q \\ p-q \end{bmatrix} ="
            r"\begin{bmatrix} 1&1 \\ 1&-1 \end{bmatrix}"
            r"\begin{bmatrix} p \\ q \end{bmatrix} = \mathbf{S}\mathbf{b} \]"
            r"with \[ \mathbf{b} = \begin{bmatrix} p \\ q \end{bmatrix} \]",
            "defined proved undecided defined",
        ),
    ],
)
def test_a_right_line_raises_no_alarm(results, text, expected):
    found = [result.judgement for result in results(text)]
    assert " ".join(one.verdict for one in found) == expected
    assert not any(one.suspect for one in found)


@pytest.mark.parametrize("left", [r"(\mathcal{F}\{g\}\mathcal{F}\{h\})(s)", r"\mathcal{F}\{g \circ h\}(s)"])
def test_a_product_of_transforms(write, left):
    text = rf"Fourier, convolution: \[ {left} = \mathcal{{F}}\{{g\}}(s) \mathcal{{F}}\{{h\}}(s) \]"
    (entry,) = load_subject(write(text)).entries.values()
    step = main_meaning(entry, None).step
    assert step.lhs.as_dummy() == step.rhs.as_dummy()


def test_an_integral_to_infinity_with_a_matrix_in_it_is_no_internal_error(verdicts):
    body = r"\int_{-\infty}^{\infty} |\mathbf{H}(f)|^2 df"
    assert verdicts(rf"\[ {body} \le 2 {body} \]") in ("undecided", "holds")

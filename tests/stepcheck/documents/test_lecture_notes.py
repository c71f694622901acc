"""What lecture notes on signals and regression write, each with a false twin."""

import pytest

from stepcheck.documents.examination import examine
from stepcheck.judging.settings import Settings
from stepcheck.verifying import load_subject

CIRCLE = r"\[ X(e^{j\omega}) = \frac{1}{2 - e^{-j\omega}} \]"
LINE = r"\[ H(j\omega) = \frac{1}{1 + j\omega} \]"
SQUARE = r"\[ s_e^2 = \frac{Q}{n-2} \]"
FILTER = r"\[ H(z) = \frac{0.5(1 - 0.36z^{-2})}{1 + 0.1z^{-1} - 0.72z^{-2}} \] Therefore,"
PARTS = r"\[ H(z) = 0.25 + \frac{%s z}{z+0.9} + \frac{0.103z}{z-0.8} \]"
DELAYS = r"\[ y[n] = \sum_{i=0}^k b_i x[n-i] - \sum_{i=1}^k a_i y[n-i] \]"
RATIO = r"\[ \frac{Y(z)}{X(z)} = \frac{\sum_{i=0}^k b_i z^{-i}}{1 %s \sum_{i=1}^k a_i z^{-i}} \]"
BAR = r"\[ \omega(0) = 1 \] \[ \int_0^c e^{j\omega n} d\omega = \frac{1}{%s} e^{j\omega n} \Big|_0^c \]"


@pytest.fixture
def last(write):
    def last(text, name="main.tex"):
        *_, entry = load_subject(write(text, name)).entries.values()
        found = examine(entry, Settings(examples=8), None)[1]
        return "suspect" if found.suspect else found.verdict.replace("checked", "proved")

    return last


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (CIRCLE, "defined"),
        (CIRCLE + r"\[ X(e^{-jk\omega_0}) = \frac{1}{2 - e^{jk\omega_0}} \]", "proved"),
        (CIRCLE + r"\[ X(e^{-jk\omega_0}) = \frac{1}{2 - e^{-jk\omega_0}} \]", "refuted"),
        (CIRCLE + r"\[ X(e^{j\pi}) = 1/3 \]", "proved"),
        (CIRCLE + r"\[ X(2) = 2/3 \]", "undecided"),
        (CIRCLE + r"\section{Other} \[ X(e^{j\pi}) = 1/3 \]", "undecided"),
        (LINE + r"\[ |H(j\omega)|^2 = \frac{1}{1 + \omega^2} \]", "proved"),
        (LINE + r"\[ |H(j\omega)|^2 = \frac{1}{1 - \omega^2} \]", "refuted"),
        (r"\[ H(s) = \frac{1}{1+s} \]" + LINE, "proved"),
        (SQUARE, "defined"),
        (r"\[ \mathbf{g}^H = \mathbf{h}^H \mathbf{W} \]", "defined"),
        (SQUARE + r"so \[ Q = (n-2) s_e^2 \]", "proved"),
        (r"Solve \[ x^2 = a + 1 \]", "undecided"),
        (r"\[ x + y = 1 \] \[ x^2 = a + y \]", "undecided"),
        (r"\[ \text{SSE} = \text{RSS} = a^2 + b^2 \]", "defined"),
        (r"\[ \text{SSE} = \text{RSS} = a^2 + b^2 \] \[ \text{SSE} - b^2 = a^2 \]", "proved"),
        (r"\[ \int_{2\pi} \cos^2 x \,dx = \pi \]", "proved"),
        (r"\[ \int_{2\pi} \cos^2 x \,dx = 2\pi \]", "refuted"),
        (r"\[ \int_{2\pi} x \,dx = 0 \]", "undecided"),
        (r"\[ \int_{T_0} x(t) \,dt = \int_{-T_0/2}^{T_0/2} x(t) \,dt \]", "proved"),
        (r"\[ \int_{\langle T \rangle} x(t) \,dt = \int_0^T x(t) \,dt \]", "undecided"),
        (r"\[ \sum_{n=<N>} 2 = 2N \]", "proved"),
        (r"\[ \sum_{n=\langle N \rangle} x[n] = \sum_{n=1}^N x[n] \]", "undecided"),
        (BAR % "jn", "proved"),
        (BAR % "n", "refuted"),
        (
            r"\[ \sum_{n=0}^\infty \gamma^n e^{-j\omega n} = \sum_{n=0}^\infty (\gamma e^{-j\omega})^n \]",
            "proved",
        ),
        (r"\[ \sum_{n=0}^\infty a^n b^n = \sum_{n=1}^\infty (ab)^n \]", "refuted"),
        (FILTER + PARTS % "0.147", "bounded"),
        (FILTER + PARTS % "0.148", "undecided"),
        (FILTER + PARTS % "0.174", "suspect"),
        (DELAYS + RATIO % "+", "proved"),
        (DELAYS + RATIO % "-", "suspect"),
        (r"\begin{align} (a+b)c &= ac + bc & \text{MLE} \end{align}", "proved"),
        (r"\[ \text{\pmb{\Thorn}} a = a \]", "undecided"),
        (r"\[ 2 c_{} = c + c \]", "proved"),
    ],
)
def test_verdict(last, text, verdict):
    assert last(text) == verdict


def test_a_formula_with_inline_code_claims_nothing(last):
    line = "$$ y = `r round(b_0_hat, 2)` + `r b_1` \\times {0} = `r round(b_0_hat + b_1 * {0}, 2)` $$\n\n"
    assert last(line.format(8) + line.format(21), "main.Rmd") == "defined"


@pytest.mark.parametrize(("folder", "verdict"), [("./texmf", "proved"), ("../texmf", "unreadable")])
def test_a_package_named_by_a_macro_is_read_only_inside_the_folder(last, tmp_path, folder, verdict):
    (tmp_path / "paper" / folder).resolve().mkdir(parents=True)
    (tmp_path / "paper").mkdir(exist_ok=True)
    (tmp_path / "paper" / folder / "short.sty").write_text(r"\newcommand{\twice}[1]{2 #1}")
    text = rf"\newcommand{{\short}}{{{folder}/short}} \usepackage{{\short}} \[ \twice{{x}} = 2x \]"
    assert last(text, "paper/main.tex") == verdict

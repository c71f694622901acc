from fractions import Fraction

import pytest

LENS = r"\begin{equation} \frac1p + \frac1q = \frac1F \label{eq:lens} \end{equation}"
ORBIT = r"""\begin{equation} \tfrac12 m v^2 = q U \label{energy} \end{equation}
\begin{equation} p V = n R T \end{equation}
\begin{equation} q v B = \frac{m v^2}{r} \label{force} \end{equation}"""
LOOP = r"\[ Y(s) = G(s) (R(s) - Y(s)) \] \[ Y(s) (1 - G(s)) = G(s) R(s) \]"
NORMAL = r"\[ \mathbf{X}^T(\mathbf{y} - \mathbf{X}\mathbf{w}) = 0 \] so "
MEANS = r"Let $\bar x = \frac1n\sum_{i=1}^n x_i$ and $\bar y = \frac1n\sum_{i=1}^n y_i$."


@pytest.fixture
def standings(results):
    def standing(judgement):
        return "suspect" if judgement.suspect else judgement.verdict.replace("checked", "proved")

    return lambda text: " ".join(standing(result.judgement) for result in results(text))


def test_only_the_premises_that_are_needed_are_named(results):
    found = results(ORBIT + r"So \[ \frac{q}{m} = \frac{2U}{B^2 r^2} \]")[-1].judgement
    assert (found.verdict, found.follows_from) == ("proved", ("(1) energy", "(3) force"))


def test_a_definition_that_is_written_in_is_named(results):
    assert results("Let $u = x + 1$.\n" r"\[ u^2 = x^2 + 2x + 1 \]")[0].judgement.follows_from == ("line 1",)


def test_a_suspect_has_a_witness_that_meets_its_premise_and_a_mend(results):
    found = results(LENS + r"Hence \[ q = \frac{pF}{p+F} \]")[-1].judgement
    p, q, focus = (float(Fraction(found.worst.at[name])) for name in ("p", "q", "F"))
    assert 1 / p + 1 / q == pytest.approx(1 / focus)
    assert (found.verdict, found.counterexample, found.exit_status) == ("undecided", None, 3)
    assert found.mend == "it follows with -F in place of F on the right"


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        (r"\[ m v^2 = 2 m g h \] so \[ v = \sqrt{2gh} \]", "v ≥ 0"),
        (r"\[ a x = a y + a \] so \[ x - y = 1 \]", "a ≠ 0"),
    ],
)
def test_a_choice_of_root_and_a_divisor_are_shown(results, text, assumed):
    found = results(text)[-1].judgement
    assert found.holds and found.follows_from and assumed in found.assumes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            rf"\[ \sum_{{i=1}}^n (y_i - a - b x_i) = 0 \] {MEANS} \[ a = \bar y - b \bar x \]",
            "undecided proved",
        ),
        (r"\[ x^2 - 3x + 2 = 0 \Rightarrow x = 2 \]", "undecided defined"),
        (r"\[ 3x = 1 \Rightarrow x = 0.33 \]", "undecided defined"),
        (r"\[ 2t = 10 \Rightarrow t = 5\,\mathrm{s} \]", "undecided proved"),
        (r"\[ 2x - 3y \le 6 \] so \[ y \ge \frac{2x}{3} - 2 \]", "undecided proved"),
        (r"\[ 2x - 3y \le 6 \] so \[ y \le \frac{2x}{3} - 2 \]", "undecided suspect"),
        (r"\[ a x \le b \] so \[ x \le b/a \]", "undecided undecided"),
        (r"\[ \sum_{i=1}^n (x_i - \bar x)^2 = \sum_{i=1}^n x_i^2 - n \bar x^2 \]", "proved"),
        (
            NORMAL + r"\[ \mathbf{w} = (\mathbf{X}^T\mathbf{X})^{-1}\mathbf{X}^T\mathbf{y} \]",
            "undecided proved",
        ),
        (NORMAL + r"\[ \mathbf{y} = \mathbf{X}\mathbf{w} \]", "undecided defined"),
        (r"\[ S = 2ax - b \] Setting this to zero, \[ \hat x = \frac{b}{2a} \]", "defined proved"),
        (r"\[ b u'(c_{t+1}) = u'(c_t) \] or \[ u'(c_t) / u'(c_{t+1}) = b \]", "undecided proved"),
        (r"\[ y = a^2 c = K^2 c \] where \[ K = 2a \]", "defined undecided suspect"),
        (r"\[ x + y = 3 \] \[ x - y = 1 \] Solving gives \[ x = 2 \]", "undecided undecided proved"),
        (r"\[ PV = nRT \] and along an adiabat also \[ P V^\gamma = C \]", "undecided undecided"),
        (r"\[ m a + c v + k x = F \] Without damping, \[ m a + k x = F \]", "undecided undecided"),
        (LENS + r"For the other mirror, \[ \frac1p - \frac1q = \frac1F \]", "undecided undecided"),
        (LENS + r"\section{Next} \[ \frac{pF}{p-F} - q = 0 \]", "undecided undecided"),
        (LENS + r"\section{Next} By \eqref{eq:lens}, \[ \frac{pF}{p-F} - q = 0 \]", "undecided proved"),
        (LENS + r"Substituting \eqref{unseen}, \[ q = \frac{pF}{p+F} \]", "undecided suspect"),
        (r"\[ y = 2x \] Now let $y = 3x$. \[ y^2 = 4x^2 \]", "defined refuted"),
    ],
)
def test_what_follows_and_what_is_a_new_statement(standings, text, expected):
    assert standings(text) == expected


@pytest.mark.parametrize("sign", "+-")
def test_a_wrong_line_is_reported_once_whichever_form_the_next_goes_on_from(standings, sign):
    last = rf"\[ \frac{{Y(s)}}{{R(s)}} = \frac{{G(s)}}{{1 {sign} G(s)}} \]"
    assert standings(LOOP + last) == "undecided suspect proved"


@pytest.mark.parametrize(
    "wrong",
    [
        r"\frac{a^2 \sin 2t}{b_1 + 7c}",
        r"\frac{a^3 \sin 2t}{b_1 + 3c}",
        r"\frac{a^2 \sin 2t}{b_1}",
        r"\frac{b_1 + 3c}{a^2 \sin 2t}",
        r"\frac{a^2 \sin 2c}{b_1 + 3c}",
        r"\frac{\sin 2t}{b_1 + 3c} a",
    ],
)
def test_the_slips_that_authors_make(results, wrong):
    found = results(rf"\[ y (b_1 + 3c) = a^2 \sin 2t \] Hence \[ y = {wrong} \]")[-1].judgement
    assert found.suspect and found.mend


def test_a_general_definition_comes_back_after_an_example(standings):
    text = r"\[ M = 2a + b \] \section{Plot} It has $M = 6$. \section{Limits} \[ M - b = 2a \]"
    assert standings(text) == "defined proved"


def test_intertext_leads_into_the_next_row_and_takes_no_number(results):
    found = results(r"\begin{align} a b &= c + d \\ \intertext{Solving for $a$,} a &= (c - d)/b \end{align}")
    assert [(r.step.number, r.judgement.verdict) for r in found] == [(1, "undecided"), (2, "refuted")]

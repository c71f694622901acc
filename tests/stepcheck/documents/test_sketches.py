"""The checks that compare a formula with the rest of its document."""

import pytest

from stepcheck.documents.examination import suspicion
from stepcheck.documents.sketches.letters import stray_letters
from stepcheck.documents.sketches.odds import miscopied
from stepcheck.documents.sketches.omissions import omission_in
from stepcheck.documents.sketches.patterns import broken_patterns
from stepcheck.documents.sketches.renamings import half_renamed
from stepcheck.documents.sketches.restatements import misstated
from stepcheck.documents.sketches.sheet import Sheet
from stepcheck.documents.sketches.terms import lost_operators
from stepcheck.documents.sketches.values import agree, tokens_of
from stepcheck.documents.subject import DocumentSubject, load_document
from stepcheck.judging.results import run_steps
from stepcheck.judging.settings import Settings
from stepcheck.judging.workers.messages import Stopped
from stepcheck.latex import read_document


@pytest.fixture
def found(write):
    def found(check, text):
        sheet = Sheet(read_document(write(text)))
        return [words for side in sheet.sides if not side.is_inline for words in check(side, sheet)]

    return found


def both(text):
    """Of `wrong‖right` between « and », the document with each."""
    before, _, rest = text.partition("«")
    versions, _, after = rest.partition("»")
    return [before + version + after for version in versions.split("‖")]


OTHER_PAGES = " ".join(f"${k} + o_{{{k}}} u^{{{k}}} v w {k}$" for k in range(3, 35))
CHECKS = (stray_letters, broken_patterns, lost_operators, half_renamed, misstated, miscopied)
CASES = [
    (stray_letters, r"\[ m = \arg\min_{g(X)} E[(Y - «f‖g»(X))^2] \]", "an optimum over g"),
    (stray_letters, r"\[ b = \sup_{h \in H} |L(«\hat h‖h») - L(h^*)| \]", "an optimum over h"),
    (lost_operators, r"\[ K = \int q(z) a(z) dz - «‖\int» q(z) b(z) dz \]", "no integral sign"),
    (lost_operators, r"\[ L = \log p(x, z) = \log p(z) + E[«‖\log» p(x | z)] \]", "stands among logarithms"),
    (
        half_renamed,
        r"\[ q(z|x) = N(z; m(x), s(x)) \] \[ p(x|z) = N(x; m(z), s(«x‖z»)) \]",
        "in other letters",
    ),
    (half_renamed, r"\[ H = g_1 u(a_1) v(b_1) + g_2 u(a_«1‖2») v(b_2) \]", "the one before it"),
    (misstated, r"\[ P = (a - b) c + k r^2 k \] \[ P = a c - b c «‖+» k r^2 k \]", "c+k"),
    (stray_letters, r"\[ H(f) = a f \] \[ h(t) = \sin(T «f‖t») \]", "of t on the left, and of f"),
    (stray_letters, r"\[ p(x \mid z) = \mathcal{N}(«z‖x»; m(z), 1) \]", "of x on the left, and of z"),
    (stray_letters, r"\[ X[m] = a \] \[ Y[m] = H[m] X[«n‖m»] \]", "the index n of X"),
    (
        stray_letters,
        r"\[ m = \int_a^b u^2 du = \frac{«x‖u»^3}{3} |_a^b = \frac{b^3 - a^3}{3} \]",
        "x is in neither",
    ),
    (
        stray_letters,
        r"\[ q(s) = \sum_r p(s, r) \] \[ R(a) = \sum_s «‖\sum_r r» p(s, r | a) \]",
        "gives r a value",
    ),
    (stray_letters, r"\[ y = w_i^2 \] \[ m = \sum_{i=1}^n g(«w‖w_i») \]", "w may have lost it"),
    (lost_operators, r"\[ F(x) = \lim_{y \to \infty} F(x, y) «dy‖» \]", "has no integral"),
    (broken_patterns, r"\[ g = \frac{f_{j+1} - f_{j«+‖-»1}}{2h} \]", "both terms of a sum are `f_{j+1}`"),
    (broken_patterns, r"\[ y = b_0 + b_«2‖1» x + b_2 z + b_3 x z \]", "the count asks for 1"),
    (broken_patterns, r"\[ x = c_1 x_1 + c_2 x_2 \] \[ X = c_1 X_1 + c_«1‖2» X_2 \]", "the count asks for 2"),
    (broken_patterns, r"\[ \max_a f(a, q) = \max_«q‖a» g(a, q) = \max_a h(a, q) \]", r"have `\max_{a}`"),
    (
        miscopied,
        r"\[ r = E[Y_i | Z_i = 1] - E[Y_i | Z_i = 0] \] "
        r"\[ s = r^2 / (E[Y_i | Z_i = 1] - E[«W‖Y»_i | Z_i = 0]) \]",
        "`E[Y_{i}|",
    ),
    (
        miscopied,
        r"\[ c = E[(x - \bar x)(y - \bar y)] = \iint (x - \bar «y‖x»)(y - \bar y) p(x, y) dx dy \]",
        r"-\bar{x})",
    ),
    (
        miscopied,
        r"\[ u = \sup_x x + a \sqrt{m - 2 b c} + k^2 = 1 + a \sqrt{m «+‖-» 2 b c} + k^2 \]",
        "m-2b",
    ),
]


@pytest.mark.parametrize(("check", "text", "words"), CASES)
def test_a_slip_is_named_and_its_mend_is_left_alone(found, check, text, words):
    wrong, right = both(text + OTHER_PAGES * (check is miscopied))
    assert {words in each for each in found(check, wrong)} == {True}
    assert not found(check, right)


@pytest.mark.parametrize(
    "text",
    [
        r"\[ X(f) = a \] \[ x(t) = \mathcal{F}^{-1}\{X(f)\} \]",
        r"\[ A c - P A c = A c - A c = 0 \]",
        r"\[ \|x - z\| = \|x - y + y - z\| \]",
        r"\[ C = \max_{p(x)} I(X; Y) \] \[ G = \max_{p(X)} H(X) \] \[ V = \max_{a'} Q(s', a') \]",
        r"\[ L(p) = p^k \] \[ E[X] = n p \] \[ q(z) = p(Z \mid x) \] \[ r = (n - 1) d u \]",
        r"\[ P(X \ge a) \le E[X]/a \] \[ \frac{1}{(1 - z)(2 - z)} = \frac{A}{1 - z} + \frac{B}{2 - z} \]",
        r"$R = \frac1L X X^H$ \[ n = 1 \] \[ P(u) = \frac1L \|a^H X\|^2 = a^H R a \]",
        r"\[ H = \frac1T \int_0^T e^{-j 2 \pi f t} dt = \frac{1 - e^{-j 2 \pi f T}}{j 2 \pi f T} \]",
        r"BPSK has \[ P = Q(\sqrt{2 E_b / N_0}) \] and orthogonal FSK has \[ P = Q(\sqrt{E_b / N_0}) \]",
        r"\[ w[n] = 0.5 - 0.5 \cos(2 \pi n / N) \] Hamming's is \[ w[n] = 0.54 - 0.46 \cos(2 \pi n / N) \]",
        r"\[ C(n) = F n + \frac{i Y}{2 n} \] \[ n^* = \sqrt{\frac{i Y}{2 F}} \] \[ N(0, 1) + N(0, 1) = Z \]",
        r"\[ -\sum_{x,y} p(x,y) \log_2 p(x) = H(X) \]",
        r"\[ dF = p(x) dx + q(y) dy \]",
        r"\[ L = \sum_k \log p(k) + \lambda (\sum_k p(k) - 1) \]",
        r"\[ y = a_1 x_1 + a_1 x_2 \]",
        r"\[ (1 - d) \|u - v\|^2 \le \|A u - A v\|^2 \le (1 + d) \|u - v\|^2 \]",
        r"\[ g_x = \frac{f(x + h) - f(x - h)}{2 h} + a \] \[ g_y = \frac{f(y + h) - f(y - h)}{2 h} + a \]",
        r"\[ r_1 = \frac{-b + \sqrt{b^2 - 4ac}}{2a} \] \[ r_2 = \frac{-b - \sqrt{b^2 - 4ac}}{2a} \]",
        r"\[ x_\pm = \frac{-b \pm \sqrt{b^2 - 4ac}}{2a} \]",
        r"\[ a = \hat{} + \frac + x^ \] \[ b_² + b_³ = \sum_ \hat{x \}} \]",
    ],
)
def test_a_meant_variation_is_left_alone(found, text):
    assert not [words for check in CHECKS for words in found(check, text)]


@pytest.mark.parametrize("wrong", ["a_{i}c+c", "a_{i}cz+b_{i}c", "a_{i}cb_{i}c", "a_{j}c+b_{i}c"])
def test_an_omission_is_undone(wrong):
    right = tokens_of(r"\sup((a_{i}+b_{i})c)")
    found = omission_in(tokens_of(rf"\sup({wrong})"), right)
    assert agree(found.result, right)


def test_a_factor_that_is_only_dropped_may_be_one():
    assert omission_in(tokens_of(r"\sum_{k}a_{k}b_{k}"), tokens_of(r"\sum_{k}a_{k}b_{k}u")) is None


def test_a_line_that_is_called_a_mistake_is_no_model(write):
    text = r"A common mistake is \[ L = \sup_x (a x - \frac12 b x^2) \] "
    text += r"We have \[ L = \sup_x (a x + \frac12 b x^2) \]"
    subject = load_document(write(text))
    assert not any(suspicion(entry, Settings(), subject.macros) for entry in subject.entries.values())


def test_a_relation_that_runs_out_of_time_is_still_spelt(write, monkeypatch):
    monkeypatch.setattr(DocumentSubject, "_examined", lambda *_: [Stopped("late", is_fault=False)] * 2)
    subject = load_document(write(r"\[ m = \sum_{i=1}^n x_j \] \[ m = 2 n \]"))
    slip, other = run_steps(subject, subject.select([]), Settings(), 1).as_dict()["steps"]
    assert (slip["decided_by"], other["reason"]) == ("stray-index", "late")

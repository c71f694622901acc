import pytest

from stepcheck.documents.sketches.indices import faults_in
from stepcheck.documents.sketches.retyping import mend_of, wrong_bracket, wrong_letter
from stepcheck.documents.sketches.values import agree, spelt, tokens_of, value_of


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r"\sum_{i=1}^{n}(x_{i}-\mu)^{2}", r"\sum_{i=1}^{n}x_{i}^{2}-2\mu\sum_{i=1}^{n}x_{i}+n\mu^{2}"),
        (r"(y-Xb)^{T}P(y-Xb)", r"y^{T}Py-2b^{T}X^{T}Py+b^{T}X^{T}PXb"),
        (r"\log\frac{p(x|z)q(z)}{\sqrt{2\pi}}", r"\log p(x|z)+\log q(z)-\frac{1}{2}\log(2\pi)"),
        (r"(1+j)^{2}\mathrm{Sha}(f)", r"2j\mathrm{Sha}(f)"),
    ],
)
def test_algebra_is_seen_through_any_notation(left, right):
    assert agree(tokens_of(left), tokens_of(right))
    assert not agree(tokens_of(left), tokens_of(right + "+1"))


@pytest.mark.parametrize("source", ["", "(a+b", "a)(b", r"\frac{1}{0}", "x^", r"\sqrt", "e^{e^{e^{99}}}"])
def test_what_has_no_value_agrees_with_nothing(source):
    assert not agree(tokens_of(source), tokens_of(source))
    assert value_of(tokens_of(source)) is None


def test_an_expectation_of_an_expectation_is_no_slip():
    assert agree(tokens_of("E[X^{2}-2E[X]X]"), tokens_of("E[X^{2}]-2E[X]E[X]"), 3)


@pytest.mark.parametrize(
    "wrong", ["a^{2}+2ab+b^{2}", "a^{2}-ab+b^{2}", "a^{2}-4ab+b^{2}", "a^{2}-2ab+b", "a^{2}-2ab+c^{2}"]
)
def test_the_mend_is_the_slip_undone(wrong):
    found = mend_of(tokens_of(rf"\sup({wrong})"), tokens_of(r"\sup((a-b)^{2})"))
    assert spelt(found.result) == r"\sup(a^{2}-2ab+b^{2})"


@pytest.mark.parametrize(
    ("left", "right"),
    [("R(-t)+a", "R(t)+a"), ("x_{1}+y", "x_{2}+y"), (r"\mathrm{Var}(aX)", r"a^{2}\mathrm{Var}(X)")],
)
def test_a_property_of_a_function_is_no_slip(left, right):
    assert mend_of(tokens_of(right), tokens_of(left)) is None


def test_a_letter_in_a_copied_stretch():
    side, other = r"\int(x-\bar{y})(y-\bar{y}) p(x,y) dx dy", r"E[(x-\bar{x})(y-\bar{y})]"
    assert wrong_letter(tokens_of(side), tokens_of(other)).new == ("x",)


def test_a_conjugate_or_a_shift_is_no_miscopied_bracket():
    assert wrong_bracket(tokens_of(r"k+(u+\mu v)^{2}"), tokens_of(r"c-(u-\mu v)^{2}")).new == ("-",)
    assert wrong_bracket(tokens_of("c(a-jb)"), tokens_of("k(a+jb)")) is None
    assert wrong_bracket(tokens_of("E[x(t+s)x(t)]"), tokens_of("E[x(t)x(t-s)]")) is None


@pytest.mark.parametrize(
    ("source", "elsewhere", "count"),
    [
        (r"\sum_{i=1}^{n}x_{j}", "", 1),
        (r"\sum_{i=1}^{n}x_{j}", "j", 0),
        (r"\sum_{i=1}^{n}\sum_{j=1}^{m}x_{i}x_{j}", "", 0),
        (r"\sum_{i=1}^{n}(x_{i}-x_{n})", "", 0),
        (r"\sum_{k=1}^{k}x_{k}", "", 1),
        (r"\sum_{m=0}^{M-1}U[q]e^{qm}", "u[m]", 1),
        (r"\sum_{k=1}^{q}o_{k}-\sum_{j=1}^{q}y_{j}o_{k}", "", 1),
        (r"\int_{0}^{x}f(x)dy", "F(x)", 1),
        (r"\int_{0}^{1}e^{tx}dt", "M(t)", 1),
        (r"\int_{0}^{1}e^{tx}dx", "M(t)", 0),
        (r"\int_{0}^{1}\int_{0}^{1}p(x,y)dxdy", "F(y)", 0),
    ],
)
def test_an_index_needs_a_value(source, elsewhere, count):
    assert len([*faults_in(tokens_of(source), tokens_of(elsewhere))]) == count


THEOREM = (
    r"\[ L = \sup_x (a x + \frac12 b x^2) \] Proof. \[ L = \sup_x u(x) = \sup_x (a x - \frac12 b x^2) \]"
)


def test_a_theorem_and_the_end_of_its_proof_point_to_each_other(results):
    first, _, last = (result.judgement for result in results(THEOREM))
    assert (first.decided_by, last.decided_by) == ("mistyped-copy", "mistyped-copy")
    assert (last.verdict, last.worst, last.exit_status) == ("undecided", None, 3)
    assert last.display.excerpt.lines == (1,)


def test_a_change_that_the_next_line_undoes_is_reported_once(results):
    found = results(r"\[ u = \sup_x (f(x) - 2 b c) = \sup_x (g(x) - 4 b c) = \sup_x (h(x) - 2 b c) \]")
    assert [bool(result.judgement.suspect) for result in found] == [False, True, False]
    assert found[1].judgement.suspect.endswith("-2bc` in place of `)-4bc`")


def test_another_example_and_a_skipped_line_are_left_alone(results):
    assert not any(r.judgement.suspect for r in results(THEOREM.replace("Proof.", "Another example:")))
    assert not results("% stepcheck: skip\n" r"\[ m = \sum_{i=1}^n x_j \]")[0].judgement.suspect


@pytest.mark.parametrize(("result", "is_suspect"), [("b_2 + b_3 x_1", False), ("b_2 + b_3 x_2", True)])
def test_a_line_is_differentiated(results, result, is_suspect):
    text = (
        r"\[ m(x_1, x_1 x_2) = b_2 x_2 + b_3 x_1 x_2 \] \[ \frac{\partial m(x_1, x_1 x_2)}{\partial x_2} = "
    )
    found = results(rf"{text} {result} \]")[-1].judgement
    assert (bool(found.suspect), found.holds) == (is_suspect, not is_suspect)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\[ (a+b)^2-(a-b)^2 = a^2+2ab+b^2-a^2-2ab-b^2 = 4ab \]", "refuted undecided"),
        (r"Take the digamma function $\psi$, for which \[ \psi(z+1) = \psi(z) + \frac{1}{z+1} \]", "refuted"),
        (r"\[ B(\nu) = k_B \nu^2 \] \[ B(2\nu) = 4 k_B \nu^2 \]", "defined holds"),
        (r"\[ \mathrm{Chi}(x) = \mathrm{Ci}(ix) - \tfrac12 \pi i \]", "conditional"),
    ],
)
def test_a_form_or_a_word_hides_no_verdict(verdicts, text, expected):
    assert verdicts(text) == expected


def test_a_wrong_minus_is_mended_before_a_plus(results):
    assert (
        "with a in place of -a" in results(r"\[ \frac{s+a}{(s+a)^3} = \frac1{(s-a)^2} \]")[0].judgement.mend
    )

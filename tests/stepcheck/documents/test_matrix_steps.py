"""Steps that rest on other equations of matrices, or on what is customary. An @ makes a letter bold."""

import re

import pytest
from flint import acb, acb_mat

from stepcheck.documents.choosing import main_meaning
from stepcheck.documents.matrices import declared_in
from stepcheck.documents.matrix_parts import with_parts_tied
from stepcheck.documents.premises.argument import Argument
from stepcheck.documents.premises.lines import read_beside
from stepcheck.evaluation.spectra import eigenvalue, singular_value
from stepcheck.judging.settings import Settings
from stepcheck.verifying import load_subject


@pytest.fixture
def last(write):
    def entry(text):
        return list(load_subject(write(re.sub(r"@(\w)", r"\\mathbf{\1}", text))).entries.values())[-1]

    return entry


@pytest.mark.parametrize(
    ("premises", "right", "wrong"),
    [
        (r"\[ @A@v = \mu @v \]", r"@A^2@v = \mu^2 @v", r"@v^T@A = \mu @v^T"),
        (r"\[ @A^T@X = @I \]", r"(@X@A^T)^2 = @X@A^T", r"@X@A^T = @I"),
        (r"\[ @A@x = @A@y \]", r"\|@A@x\|^2 = @y^T@A^T@A@y", r"@x^T@x = @y^T@y"),
        (r"\[ @h^H@w = 1 \]", r"@w^H@h@h^H@w = 1", r"@h^T@w = 1"),
        (r"The matrix $W$ is symmetric. \[ W V W^T = I \]", "W W = V^{-1}", "W V = V^{-1} W"),
        (
            r"\[ @D@y = \sqrt{p/m}@D@H@s \]",
            r"@A@D(@y - \sqrt{p/m}@H@s) = @0",
            r"@D@A(@y - \sqrt{p/m}@H@s) = @0",
        ),
        (r"\[ y = X b + u \]", "W^T y = W^T X b + W^T u", "W^T y = X W^T b + W^T u"),
    ],
)
def test_premises_rewrite_words(last, premises, right, wrong):
    def is_proved(goal):
        ground = Argument(last(rf"{premises} \[ {goal} \]"), Settings(), None).ground
        return bool(ground and ground.proof)

    assert is_proved(right)
    assert not is_proved(wrong)


@pytest.mark.parametrize(
    ("words", "formula", "tie"),
    [
        ("", r"@F@s = \sum_{u=1}^U s_u @f_u", "fbold_k is column k of Fbold"),
        ("", r"X^T X = \sum_{i=1}^n x_i x_i^T", "x_k is row k of X"),
        ("The columns of $X$ are $x_i$.", r"X^T X = \sum_{i=1}^n x_i x_i^T", None),
        (r"Let $@H = [@h_1, \dots, @h_K]^T$.", r"@H@H^T = \sum_{k=1}^K @h_k@h_k^T", None),
        ("For covariances", r"@R_{yx}@w = (@w^T@R_{xy})^T", "Rbold_xyᴴ"),
        ("", r"@R_{yx}@w = (@w^T@R_{xy})^T", None),
        (r"With singular values $d_i$,", r"\|@H\|_F^2 = \sum_{i=1}^r d_i^2", "singular value of Hbold"),
        (r"With eigenvalues $\lambda_i$,", r"\det @A = \prod_{i=1}^n \lambda_i", "eigenvalue of Abold"),
        (r"With eigenvalues $\lambda_i$,", r"\|@A\|_F^2 = \sum_{i=1}^n \lambda_i", None),
        ("", r"\det @A = \prod_{i=1}^n \lambda_i", None),
    ],
)
def test_sequences_are_parts_only_as_the_text_allows(last, words, formula, tie):
    entry = last(rf"{words} \[ {formula} \]")
    trials = with_parts_tied(next(read_beside(entry, entry, entry.relation, None, None)), entry)
    holding = [ties[0] for meaning, ties in trials if meaning.probe.holds]
    assert [found.endswith(tie or "?") for found in holding] == [True] * bool(tie)


@pytest.mark.parametrize(("word", "is_unitary"), [("The", True), ("The thin", False)])
def test_a_decomposition_gives_its_factors_their_properties(last, word, is_unitary):
    names = declared_in(last(rf"{word} SVD is \[ @H = @U@S@V^H \]")).usual.names
    assert "orthonormal" in names["Vbold"].properties
    assert ("unitary" in names["Ubold"].properties) == is_unitary
    assert names["Sbold"].properties == {"nonnegative diagonal", "real"}


def test_a_repeated_eigenvalue_keeps_its_place():
    matrix = acb_mat([[3, 1, 1], [1, 3, 1], [1, 1, 3]])
    for k, expected in ((1, 5), (2, 2), (3, 2)):
        assert abs(eigenvalue(matrix, acb(k)) - expected) < 1e-6
    assert abs(singular_value(acb_mat([[3, 4]]), acb(1)) - 5) < 1e-6
    assert singular_value(acb_mat([[3, 4]]), acb(2)) == 0


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"x^T A x \le \lambda_{\max}(A) \|x\|^2", r"x^T A x \le \lambda_{\min}(A) \|x\|^2"),
        (
            r"\det\begin{bmatrix} d_1 & & \\ & \ddots & \\ & & d_n \end{bmatrix} = \prod_{i=1}^n d_i",
            r"\det\begin{bmatrix} d_1 & & \\ & \ddots & \\ & & d_n \end{bmatrix} = \sum_{i=1}^n d_i",
        ),
        (r"\det(sI - A) = \det(sI - A^T)", r"\det(sI - A) = \det(sI + A^T)"),
    ],
)
def test_notation_is_read(last, right, wrong):
    assert main_meaning(last(rf"\[ {right} \]"), None).probe.holds
    assert main_meaning(last(rf"\[ {wrong} \]"), None).probe.fails


def test_a_slip_is_found_against_a_premise_that_cannot_be_solved(last):
    entry = last(r"\[ @A@v = \mu @v \] Hence \[ (@A + c@I)@v = (\mu - c)@v \]")
    assert "1 × 1" in Argument(entry, Settings(), None).refutation.judgement.mend


def test_a_model_beside_the_word_is_no_decomposition(last):
    names = declared_in(last(r"Before the eigendecomposition, recall \[ @C = @A@P@A^H \]")).usual.names
    assert not names["Abold"].properties


def test_the_size_of_an_identity_is_whole(verdicts):
    assert verdicts(r"\[ \operatorname{tr}(I_p) = p \]") == "holds"


def test_a_distribution_beside_a_model_leaves_it_a_premise(last):
    entry = last(r"\[ y = X b + u, \; u \sim \mathcal{N}(0, V) \] \[ W^T y = W^T X b + W^T u \]")
    assert Argument(entry, Settings(), None).judged.judgement.holds

import pytest
import sympy as sp

from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.functions.special import Sinc
from stepcheck.judging import changes
from stepcheck.judging.changes import changes_in, in_arguments, where
from stepcheck.judging.mends import find_mend
from stepcheck.judging.search.criteria import equal
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import survey
from stepcheck.judging.settings import Settings

x, y = sp.symbols("x y", real=True)
k, n = sp.symbols("k n", integer=True, positive=True)
FLIPPED_TERM = where(lambda at: at.is_term, changes.SIGN_FLIPPED)


@pytest.mark.parametrize(
    ("kind", "before", "after", "words"),
    [
        (changes.SIGN_FLIPPED, x + 1, -x - 1, "the sign of the whole"),
        (changes.DOUBLED, x, 2 * x, "twice the whole"),
        (changes.HALVED, x, x / 2, "half the whole"),
        (changes.INVERTED, x, 1 / x, "the reciprocal of the whole"),
        (changes.SQUARED, x, x**2, "the square of the whole"),
        (changes.CONJUGATED, sp.I * x, -sp.I * x, "the conjugate of the whole"),
        (changes.ONE_MORE, n, n + 1, "n + 1 for n"),
        (changes.ONE_LESS, n, n - 1, "n − 1 for n"),
        (changes.NUMBER_MISTYPED, x**3, x**-3, "-3 for 3"),
        (changes.TERM_DROPPED, sp.exp(x + 1), sp.exp(x), "x for x + 1"),
        (changes.PI_DROPPED, sp.sin(sp.pi * x), sp.sin(x), "π dropped"),
        (changes.SINC_UNNORMALISED, Sinc(x), Sinc(x / sp.pi), "π dropped from a sinc"),
        (changes.LOOKALIKE, y * sp.cosh(x), y * sp.sinh(x), "sinh for cosh"),
        (changes.times(y), x, x * y, "y times the whole"),
        (changes.plus(y), x, x + y, "y added to the whole"),
        (changes.limit_moved(1), sp.Sum(k, (k, 0, n)), sp.Sum(k, (k, 1, n)), "starts at 1"),
    ],
)
def test_each_kind_has_its_result_and_its_words(kind, before, after, words):
    first = next(changes_in(before, kind))
    assert (first.formula, first.words) == (after, words)


def test_a_change_says_what_stood_where():
    formula = y * sp.exp(sp.sin(x))
    (change,) = changes_in(formula, changes.LOOKALIKE)
    assert (change.kind.name, change.old, change.new) == ("lookalike", sp.sin(x), sp.cos(x))
    outer, inner = change.place.path
    assert formula.args[outer].args[inner] == change.old


def test_the_arguments_of_a_part_can_be_tried_before_any_is_entered():
    formula = sp.Add(sp.exp(x + 1), y, evaluate=False)
    assert [c.old for c in changes_in(formula, FLIPPED_TERM)] == [sp.exp(x + 1), 1, x, y]
    assert [c.old for c in changes_in(formula, in_arguments(FLIPPED_TERM))] == [sp.exp(x + 1), y, 1, x]


def test_a_part_that_is_ruled_out_is_left_whole():
    formula = sp.Sum(k + x, (k, 1, n + 1))
    assert {c.old for c in changes_in(formula, FLIPPED_TERM, within=lambda at: not at.is_range)} == {k, x}


def test_a_change_that_makes_no_formula_is_passed_over():
    f = sp.Function("f")
    made = changes_in(sp.Derivative(f(x), x), where(lambda at: at.part == x, changes.DOUBLED))
    assert [change.formula for change in made] == [sp.Derivative(f(2 * x), x)]


def test_a_mend_carries_its_change_and_makes_it_in_every_copy():
    step = Derivation().identity("twice", sp.exp(x - 1) * (x - 1), sp.exp(x + 1) * (x + 1))
    gauge = Gauge(Claim(step))
    mend = find_mend(gauge, survey(gauge, Domain(gauge.claim), equal, 20, 0).failure, Settings(examples=20))
    assert mend.words == "holds with -1 in place of 1 on the right"
    assert (mend.side, mend.change.old, mend.change.new, mend.step.rhs) == ("rhs", 1, -1, step.lhs)

"""A claim gets the least that gives it meaning, and all of that is shown."""

import pytest
import sympy as sp
from sympy import I, Integral, Sum, cos, exp, pi

from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING

x, q, t = sp.symbols("x q t", real=True)
T, nu = sp.symbols("T nu", positive=True)
k, j = sp.symbols("k j", integer=True)
n = sp.Symbol("n", integer=True, positive=True)
z, N = sp.Symbol("z", complex=True), sp.Symbol("N")


def judged(lhs, rhs, **options):
    return judge(Derivation().identity(None, lhs, rhs, **options), Settings(explains=False))


@pytest.mark.parametrize(
    ("total", "true", "true_if_whole", "assumed"),
    [
        (Sum((-1) ** k, (k, 0, 2 * T - 1)), sp.sin(pi * T) ** 2, 0, "2*T is an integer"),
        (Sum(cos(2 * pi * q), (q, -T, T)), (2 * T + 1) * cos(2 * pi * T), 2 * T + 1, "2*T is an integer"),
        (Sum(cos(2 * pi * q), (q, x, x + n - 1)), n * cos(2 * pi * x), n, "x is real"),
        (Sum(Sum((-1) ** j, (j, 1, 2 * T + 2 * k)), (k, 1, 2)), cos(2 * pi * T) - 1, 0, "2*T is an integer"),
    ],
)
def test_only_the_number_of_terms_is_whole(total, true, true_if_whole, assumed):
    right, wrong = judged(total, true), judged(total, true_if_whole)
    assert right.holds and assumed in right.assumes
    assert wrong.verdict in FAILING


def test_an_index_that_is_declared_whole_starts_at_a_whole_number():
    found = judged(Sum(cos(2 * pi * k) * k, (k, -T, T)), 0)
    assert found.holds and "T is an integer" in found.assumes


def test_an_undeclared_counter_is_whole():
    found = judged(Sum((-1) ** k, (k, 0, 2 * N - 1)), 0)
    assert found.holds and "N is an integer" in found.assumes


def test_a_count_that_only_some_integers_make_whole():
    found = judged(Sum(k, (k, 1, n / 3)), n * (n + 3) / 18)
    assert found.holds and "n/3 is an integer" in found.assumes


@pytest.mark.parametrize("end", [z, sp.sqrt(x)])
def test_a_path_that_may_leave_the_real_line_is_complex(end):
    s = sp.Symbol("s")
    along = Integral(sp.conjugate(s), (s, 0, end))
    assert judged(along, end**2 / 2).verdict in FAILING
    assert judged(along, abs(end) ** 2 / 2).holds


def test_a_degree_is_whole_only_if_its_letter_says_so():
    assert judged(sp.legendre(nu, x), sp.legendre(nu, x) * exp(2 * pi * I * nu)).verdict in FAILING
    found = judged(sp.legendre(N, x), sp.legendre(N, x) * exp(2 * pi * I * N))
    assert found.holds and {"N is an integer", "N ≥ 0"} <= set(found.assumes)


def test_writing_a_definition_out_keeps_its_value():
    d = Derivation()
    residue, mirrored = d.define(None, "r", t, sp.Mod(2 * t, 5)), d.define(None, "p", t, sp.legendre(nu, t))
    inner = sp.Mod(n, 3)
    steps = [
        d.identity(None, residue(inner), residue(inner**2)),
        d.identity(None, mirrored(-x), (-1) ** nu * mirrored(x), assume=abs(x) < 1),
    ]
    assert [judge(step, Settings(explains=False)).verdict for step in steps] == ["refuted"] * 2


def test_the_search_gets_the_calls_that_a_proof_has_rewritten():
    claim = Claim(Derivation().identity(None, cos(pi * x), 1, assume=sp.Contains(x, sp.S.Integers)))
    assert not claim.lhs.has(cos) and claim.literal_sides[0].func is cos


def test_an_even_function_turns_all_its_arguments_at_once():
    d = Derivation()
    g = d.function("g", even=True)
    both, one = (d.identity(None, g(-x, y), g(x, t), proof=[]) for y in (-t, t))
    assert judge(both, Settings()).verdict == "proved"
    found = judge(one, Settings(explains=False))
    assert found.verdict == "refuted" and "g is any smooth even real function" in found.assumes

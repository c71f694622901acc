"""False claims that hold to 30 digits at every ordinary point, and true ones that look like them."""

import pytest
import sympy as sp
from sympy import Integral, Sum, acos, atan, cos, exp, floor, log, oo, pi, sin, sqrt
from sympy import Rational as R

import stepcheck
from stepcheck import Derivation
from stepcheck.arithmetic.balls import TooCostly
from stepcheck.judging import judge_exact
from stepcheck.judging.judge import judge
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.settings import Settings
from stepcheck.proofs import prover

x, y, t = sp.symbols("x y t", real=True)
a, b = sp.symbols("a b", positive=True)
n, k = sp.Symbol("n", integer=True, positive=True), sp.Symbol("k", integer=True)
f = sp.Function("f")


def equal(*sides):
    return Derivation().identity("t", *sides)


def below(*sides, **options):
    return Derivation().inequality("t", *sides, **options)


FALSE = {
    "a square count": equal(Sum(sin(pi * a), (k, 1, a**2 + 1)), 0),
    "a power as count": equal(Sum(sin(pi * a), (k, 1, 3**a)), 0),
    "a far curve": equal(atan(a / 900) + atan(b / 800), atan((a / 900 + b / 800) / (1 - a * b / 720000))),
    "a far branch": equal(acos(cos(x / 70000)), abs(x) / 70000),
    "a slow sum": below(Sum(1 / (2 * k - 1), (k, 1, n)), R(11, 2)),
    "a spike": below(f(R(2, 7)) ** 2, 300 * Integral(f(x) ** 2, (x, 0, 1))),
    "unrelated waves": below(sin(x) + sin(sqrt(5) * x) + sin(pi * x), R(2995, 1000)),
    "a wave at integers": below(-R(9999999, 10**7), sin(2 * n)),
    "a late floor": equal(floor(n * pi), floor(n * R(104348, 33215))),
    "a faint term": equal(sp.cosh(x) ** 2 + exp(-300 - x**2), 1 + sp.sinh(x) ** 2),
    "a faint term by an integral": equal(Integral(cos(t), (t, 0, a)) + exp(-150), sin(a)),
    "a sum that is all but an integral": equal(Sum(exp(-(k**2) / 49), (k, -oo, oo)), 7 * sqrt(pi)),
    "a slow limit": equal(sp.Limit(1 + a ** R(-1, 400), a, oo), 1 + R(1, 10**20)),
    "a narrow resonance": equal(Integral((1 + (3000 * x - 857) ** 2) ** -2, (x, 0, 1)), pi / 6000),
    "a touch at log 3": below(0, (exp(x) - 3) ** 2, strict=True),
}


@pytest.mark.parametrize("name", FALSE)
def test_it_is_refuted(name):
    assert judge(FALSE[name], Settings(explains=False)).verdict == "refuted"


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (below(Sum(1 / k, (k, 1, n)), 40), "falls steadily"),
        (equal(Sum(sin(pi * a), (k, 1, a**3 + a)), 0), "make its count whole"),
    ],
)
def test_a_failure_out_of_reach_leaves_it_undecided(step, words):
    judgement = judge(step, Settings())
    assert judgement.verdict == "undecided" and words in judgement.reason


@pytest.mark.parametrize(
    "step",
    [
        below(log(n) + sp.EulerGamma, Sum(1 / k, (k, 1, n))),
        equal(Sum(2 * k - 1, (k, 1, a**2)), a**4),
        equal(Sum(1 / sp.fibonacci(2 * k) - 1 / sp.fibonacci(2 * k + 2), (k, 1, oo)), 1),
    ],
)
def test_its_true_neighbour_holds(step):
    assert judge(step, Settings()).holds


def test_only_the_count_is_assumed_whole():
    assumes = judge(equal(Sum(1, (k, 1, a**2)), a**2), Settings()).assumes
    assert "a**2 is an integer" in assumes and "a is an integer" not in assumes


@pytest.mark.parametrize(
    ("step", "verdict"), [(below(0, x**3 + 27), "refuted"), (below(sin(x), x), "conditional")]
)
def test_a_sign_is_not_offered_as_a_mere_corner(step, verdict):
    assert judge(step, Settings()).verdict == verdict


def test_a_series_converges_about_its_own_centre():
    assert judge(equal(Sum((x - 5) ** k, (k, 0, oo)), 1 / (6 - x)), Settings()).condition == "4 < x < 6"


def test_a_mend_must_hold_past_30_digits():
    judgement = judge(equal(1 - sp.tanh(80), -2 / (1 + exp(160))), Settings())
    assert "-exp(160)" not in judgement.reason
    assert judgement.counterexample.lhs == judgement.counterexample.rhs.removeprefix("-")


@pytest.mark.parametrize(("work", "verdict"), [(300_000, "refuted"), (10**9, "undecided")])
def test_a_costly_coincidence_is_not_passed_over(monkeypatch, work, verdict):
    read = Gauge.read

    def dear_at_one(gauge, point, meter, *rest):
        if point.numbers[x] == 1 and meter.limit < work:
            raise TooCostly(TooCostly.cause)
        return read(gauge, point, meter, *rest)

    monkeypatch.setattr(Gauge, "read", dear_at_one)
    step = equal(sp.sign(log(x**2 - 2 * x + 2)), 1)
    assert judge(step, Settings(explains=False)).verdict == verdict


def test_a_rule_that_runs_away_does_not_starve_the_next_prover(monkeypatch):
    def for_ever(*_):
        while True:
            pass

    monkeypatch.setattr(prover, "_by_rules", for_ever)
    monkeypatch.setattr(judge_exact, "_ATTEMPT_SECONDS", 0.4)
    assert judge(equal(sin(2 * x), 2 * sin(x) * cos(x)), Settings()).verdict == "proved"


def test_a_limit_beside_a_decimal_is_judged(tmp_path):
    path = tmp_path / "limit.tex"
    path.write_text(
        "% stepcheck: assume a > 0\n% stepcheck: claim\n"
        r"\[ \lim_{t \to 0} \frac{\ln(1 + a t^2)}{t^2} = a + \frac{0.5}{1 + a^2} \]"
    )
    assert stepcheck.verify(path).as_dict()["steps"][0]["verdict"] == "refuted"

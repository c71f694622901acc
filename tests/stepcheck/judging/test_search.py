import importlib
import sys
from random import Random

import pytest
import sympy as sp
from hypothesis import find, settings
from hypothesis.internal.conjecture.data import ConjectureData

from derivations.wideband import paper
from numerics.spectra import Panels, Series, Tones
from numerics.unknowns import in_array_terms
from stepcheck import Derivation
from stepcheck.claims.claim import Claim
from stepcheck.judging.search import drawing
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.drawing import draw_points


def drawn(step, count):
    domain = Domain(Claim(in_array_terms(step)))
    return domain, list(draw_points(domain, count, seed=0))


@pytest.mark.parametrize("step", [s.best for s in paper.steps if s.best.regime], ids=lambda step: step.name)
def test_regimes_are_drawn_from_with_little_filtering(step):
    domain, points = drawn(step, 100)
    inside = [point for point in points if point is not None]
    assert len(inside) >= 0.8 * len(points)
    assert all(map(domain.contains, inside))


def test_draws_reach_the_edges():
    _, points = drawn(paper.find(23)[0], 300)
    numbers = [{symbol.name: value for symbol, value in point.numbers.items()} for point in points]
    samples = [{str(function): sample for function, sample in point.samples.items()} for point in points]
    assert {1, 2, 2001} <= {at["M"] for at in numbers}
    assert {0, 2, -2} <= {at["Delta_u"] for at in numbers}
    assert any(abs(at["Delta_u"] * at["d_lambda"]) == 1 and at["d_lambda"] > 1 for at in numbers)
    assert min(at["B_f"] for at in numbers) < 1e-9 and max(at["B_f"] for at in numbers) > 1.99
    kinds = {(type(sample["|S|^2"]), sample["|S|^2"].is_even) for sample in samples}
    assert kinds == {(kind, even) for kind in (Panels, Series, Tones) for even in (True, False)}
    tapers = [sample["w"].values(5) for sample in samples]
    assert any(w[0].imag and abs(w[0]) != pytest.approx(abs(w[-1])) for w in tapers)


def test_every_seed_tries_one_two_and_thousands_of_elements():
    domain = Domain(Claim(paper.find(23)[0]))
    assert [next(iter(point.numbers.values())) for point in domain.edge_points()] == [1, 2, 2001]


def test_a_seed_gives_the_same_points_whatever_modules_are_loaded(tmp_path_factory, monkeypatch):
    def points(seed):
        drawing._picks.cache_clear()
        return [point and point.key for point in draw_points(domain, 20, seed)]

    domain = Domain(Claim(in_array_terms(paper.find(23)[0])))
    before = points(0)
    folder = tmp_path_factory.mktemp("modules")
    (folder / "full_of_constants.py").write_text(f"CONSTANTS = {list(range(1024))}")
    monkeypatch.syspath_prepend(folder)
    importlib.import_module("full_of_constants")
    try:
        assert points(0) == before != points(1)
    finally:
        del sys.modules["full_of_constants"]


def test_no_strategy_draws_anything_but_booleans(monkeypatch):
    """Only those are safe from the constants that Hypothesis collects."""
    for name in ("draw_integer", "draw_float", "draw_string", "draw_bytes"):
        monkeypatch.delattr(ConjectureData, name)
    d = Derivation()
    f, w, p, z = d.function("f"), d.weights("w", 0, 1), d.density("p", -1, 1), d.complex("z")
    t = sp.Symbol("t", real=True)
    claim = Claim(d.identity(None, f(z) + w(0), sp.Integral(p(t), (t, -1, 1))))
    assert len({point.key for point in draw_points(Domain(claim), 40, seed=12345)}) > 30


def test_two_functions_may_differ_and_may_coincide():
    d = Derivation()
    f, g = d.function("f"), d.function("g")
    domain = Domain(Claim(d.identity(None, f(1), g(1))))

    def coincide(point):
        return len({unknown.formula(point[unknown]) for unknown in domain.claim.unknowns}) == 1

    assert set(map(coincide, draw_points(domain, 40, seed=0))) == {True, False}
    assert coincide(find(domain.strategy(), coincide, random=Random(0), settings=settings(database=None)))

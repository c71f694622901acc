import pytest

from derivations.wideband import paper
from numerics.spectra import Panels, Series, Tones
from numerics.unknowns import in_array_terms
from stepcheck.claims.claim import Claim
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.drawing import draw_points


def drawn(step, count):
    domain, points = Domain(Claim(in_array_terms(step))), []
    draw_points(points.append, domain, count, seed=0)
    return domain, points


@pytest.mark.parametrize("step", [s.best for s in paper.steps if s.best.regime], ids=lambda step: step.name)
def test_regimes_are_drawn_from_with_little_filtering(step):
    domain, points = drawn(step, 300)
    inside = [point for point in points if point is not None]
    assert len(inside) >= 0.8 * len(points)
    assert all(map(domain.contains, inside))


def test_draws_reach_the_edges():
    _, points = drawn(paper.find(23)[0], 1200)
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

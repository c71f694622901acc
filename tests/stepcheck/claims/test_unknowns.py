"""What every kind of unknown must do."""

import pytest
import sympy as sp

from numerics.unknowns import in_array_terms
from stepcheck import Derivation, Even
from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.claim import Claim
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.drawing import draw_points
from stepcheck.judging.search.measure import Gauge

k, t = sp.Symbol("k", integer=True), sp.Symbol("t", real=True)


def steps():
    d = Derivation()
    f, w, p = d.function("f"), d.weights("w", -2, 2), d.density("p", -1, 1)
    uses = {f: f(1) + f(2), w: sp.Sum(w(k) * 2**k, (k, -2, 2)), p: sp.Integral(p(t) * t**2, (t, -1, 1))}
    for symbol in (d.real("x", positive=True), d.integer("n"), d.complex("z")):
        yield d.identity(symbol.name, symbol, 0)
    for function, use in uses.items():
        yield d.identity(str(function), use, 0)
        yield d.identity(f"even {function}", use, 0, assume=Even(function))


@pytest.mark.parametrize("adapt", [lambda step: step, in_array_terms], ids=["engine", "arrays"])
@pytest.mark.parametrize("step", list(steps()), ids=lambda step: step.name)
def test_it_is_drawn_evaluated_shrunk_and_printed(step, adapt):
    claim = Claim(adapt(step))
    (unknown,), domain, gauge = (*claim.variables, *claim.unknowns), Domain(claim), Gauge(claim)
    points = list(filter(None, draw_points(domain, 12, seed=0)))
    assert all(map(domain.contains, points))
    assert len({complex(gauge.read(point, Meter()).lhs) for point in points}) >= 3
    for point in points:
        name, text = unknown.printed(point[unknown], point.numbers)
        assert name.startswith(unknown.name) and text and " at 0x" not in text
        assert point[unknown] not in unknown.simpler(point[unknown])

import pytest
import sympy as sp

from stepcheck import Correction, Derivation, InputError
from stepcheck.claims.claim import Claim
from stepcheck.claims.dimensions import dimension_fault

x, k = sp.symbols("x k", real=True)


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda d: d.identity("a", "x + 1", x), "lhs must be a SymPy expression"),
        (lambda d: d.identity("a", x, x, asume=x > 0), "nearest is 'assume'"),
        (lambda d: d.identity("a", x, x, assume=x == 1), "Python bool"),
        (lambda d: d.identity("a", x, x, correction=Correction("", rsh=x)), "nearest is 'rhs'"),
        (lambda d: d.real("t", unit="m^"), "Cannot read the unit"),
        (lambda d: (d.let("c", 1), d.let("c", 2)), "already has a meaning"),
        (lambda d: Claim(d.identity("a", x, sp.Symbol("x", positive=True))), "Two different symbols"),
        (lambda d: Claim(d.identity("a", x, x, assume=[x > 1, x < -1])), "contradict"),
        (
            lambda d: d.identity("a", sp.Integral(1, (sp.Symbol("t", positive=True), -1, 1)), 2),
            "do not imply",
        ),
    ],
)
def test_mistakes_are_named(write, message):
    with pytest.raises(InputError, match=message):
        write(Derivation())


def test_a_definition_does_not_capture_the_variable_of_an_outer_sum():
    derivation = Derivation()
    total = derivation.define(None, "total", x, sp.Sum(k * x, (k, 1, 2)))
    assert Claim(derivation.identity("a", sp.Sum(total(k), (k, 1, 3)), 18)).lhs.doit() == 18


def test_conditions_reach_a_step_through_other_variables():
    derivation = Derivation()
    a, b, c, other = (derivation.real(name) for name in ("a", "b", "c", "other"))
    derivation.assume(a < b, b < c, other > 1)
    claim = Claim(derivation.inequality("order", a, c))
    assert [variable.symbol.name for variable in claim.variables] == ["a", "b", "c"]


def test_decimals_are_exact():
    assert Derivation().identity("a", 0.1 * x, x / 10).lhs == x / 10


def test_dimensions():
    derivation = Derivation()
    t, speed, length = (derivation.real(n, unit=u) for n, u in (("t", "s"), ("v", "m/s"), ("l", "m")))

    def fault(lhs, rhs):
        return dimension_fault(Claim(derivation.identity("a", lhs, rhs)))

    assert fault(length, sp.Integral(speed, (t, 0, length / speed))) is None
    assert "right side is a quantity in m/s" in fault(length, speed)
    assert "t must be a pure number" in fault(sp.sin(t), 0)

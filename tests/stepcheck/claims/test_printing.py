import sympy as sp

from stepcheck.claims.printing import plain


def test_an_integral_is_not_evaluated_to_print_it():
    t = sp.Symbol("t", real=True)
    assert (
        plain(sp.Integral(sp.floor(t), (t, 0, sp.Rational(22, 7))) + 1)
        == "1 + Integral(floor(t), (t, 0, 22/7))"
    )

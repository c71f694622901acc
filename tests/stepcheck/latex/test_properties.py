"""SymPy's printer, which shares no code with the reader, writes what the reader must read back."""

import contextlib

import sympy as sp
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from stepcheck.latex import Scope, Unreadable, parse_expression, translate

NAMES = {name: sp.Symbol(name, real=True) for name in ("x", "y", "theta", "B_f")}
POINT = dict(zip(NAMES.values(), (sp.Rational(p, 97) for p in (31, 43, 59, 71)), strict=True))
SCOPE = Scope(values=dict(NAMES), log_base=sp.E)
k = sp.Symbol("k", integer=True)
seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

leaves = st.sampled_from([*NAMES.values(), sp.pi, sp.Integer(2), sp.Integer(-3), sp.Rational(5, 7)])


def branches(parts):
    functions = st.sampled_from([sp.sin, sp.cos, sp.atan, sp.erf, sp.Abs, sp.tanh])
    return st.one_of(
        st.builds(lambda a, b: a + b, parts, parts),
        st.builds(lambda a, b: a - b, parts, parts),
        st.builds(lambda a, b: a * b, parts, parts),
        st.builds(lambda a, b: a / (b**2 + 1), parts, parts),
        st.builds(lambda a, n: a**n, parts, st.integers(2, 3)),
        st.builds(lambda a, f: f(a**2 + 1), parts, st.sampled_from([sp.sqrt, sp.log])),
        st.builds(lambda a: sp.exp(-(a**2) / 1000), leaves),
        st.builds(lambda f, a: f(a), functions, parts),
    )


expressions = st.recursive(leaves, branches, max_leaves=8)


def read_back(expression, **style):
    return translate(parse_expression(sp.latex(expression, **style)), SCOPE).value


def assert_same_value(found, expected):
    found, expected = (side.evalf(30, subs=POINT) for side in (found, expected))
    assert abs(found - expected) <= 1e-25 * (1 + abs(expected))


@settings(seeded, max_examples=150)
@given(expressions, st.sampled_from([None, "dot", "times"]), st.sampled_from(["abbreviated", "full"]))
def test_printed_expressions_read_back(expression, times, inverses):
    assert_same_value(read_back(expression, mul_symbol=times, inv_trig_style=inverses), expression)


@settings(seeded, max_examples=30)
@given(expressions)
def test_printed_sums_and_integrals_read_back(body):
    for signed in (sp.Sum(k * body, (k, 1, 3)), sp.Integral(body, (NAMES["x"], 0, NAMES["y"]))):
        found = read_back(signed)
        assert (found.func, found.limits) == (signed.func, signed.limits)
        assert_same_value(found.function.subs(k, 2), signed.function.subs(k, 2))


FRAGMENTS = r"x d 2 . , ( ) [ ] { } | ^ _ ' ! + - / = \frac \sin \sum \int \lim \left \right \sqrt \bar \dots"


@settings(seeded, max_examples=300)
@given(st.lists(st.sampled_from(FRAGMENTS.split()), max_size=10))
def test_any_input_is_read_or_refused(fragments):
    with contextlib.suppress(Unreadable):
        assert isinstance(translate(parse_expression(" ".join(fragments))).value, sp.Expr)

"""Enclosures over a range, and the facts that Z3 is told, against mpmath."""

import random
from functools import partial
from itertools import combinations, product

import mpmath as mp
import pytest
import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, as_ball, precision
from stepcheck.evaluation.ranges import Enclosure, Interval, by_subdivision
from stepcheck.evaluation.ranges.intervals import INFINITY
from stepcheck.evaluation.ranges.shapes import in_shapes, shape_of
from stepcheck.functions import record_of, records
from stepcheck.functions.shapes import U, V
from stepcheck.proofs.inequalities.goal import Goal

x, y = sp.symbols("x y", real=True)
KNOWN = {record.head: record.known for record in records() if record.known}
SHAPED = [record.head(x) for record in records() if record.shape]
SHAPED += [record.head(order, x) for record in records() if record.shape_at_order for order in (1, 2)]


def holds(values, number):
    ball = as_ball(number).real + arb(0, 1e-35)
    return not (ball < values.low or ball > values.high)


@pytest.mark.parametrize("call", SHAPED, ids=str)
def test_an_enclosure_holds_the_values_and_taylors_is_tight(call):
    shape, draw = shape_of(call), random.Random(1)
    enclosure = Enclosure(call - x, [x], Meter())
    function = partial(record_of(call).mpmath, *map(int, call.args[:-1]))
    low, high = -3 if shape.low is None else shape.low, 4 if shape.high is None else shape.high
    with precision(160), mp.workdps(50):
        for width in (1, 1e-3) * 4:
            start = draw.uniform(low + 0.1, high - 0.1 - width)
            box = [Interval(arb(start), arb(start + width))]
            values = [function(mp.mpf(p)).real - p for p in (start, start + width / 3, start + width)]
            plain, tight = enclosure.plain(box), enclosure.tight(box)
            assert all(holds(each, value) for each in (plain, tight or plain) for value in values)
            assert width == 1 or tight.high - tight.low < 1.1 * float(max(values) - min(values)) + 1e-5


@pytest.mark.parametrize("call", SHAPED, ids=str)
def test_a_shape_has_the_functions_taylor_coefficients(call):
    shape, function = shape_of(call), partial(record_of(call).mpmath, *map(int, call.args[:-1]))
    point = 1.25 if shape.high is None else 0.25
    with precision(160), mp.workdps(25):
        expected = mp.taylor(function, point, 3)
        for ball in (arb(point), arb(point + 0.1, 0.2)):
            found = Enclosure(call, [x], Meter()).coefficients(ball, 4)
            assert all(c.overlaps(arb(float(e.real), 1e-12)) for c, e in zip(found, expected, strict=True))
        if shape.maclaurin:
            exact = Enclosure(call, [x], Meter()).coefficients(arb(0), 7)
            assert [float(c) for c in exact] == pytest.approx([float(shape.maclaurin(k)) for k in range(7)])


@pytest.mark.parametrize("call", [c for c in (*SHAPED, sp.polygamma(0, x)) if shape_of(c).far_out], ids=str)
def test_a_function_lies_between_the_ends_of_its_far_form(call):
    u, function = sp.Dummy(positive=True), partial(record_of(call).mpmath, *map(int, call.args[:-1]))
    with mp.workdps(60):
        for shift, point in product((0, 1), (sp.Rational(1, 3), 2, 40)):
            forms = (shape_of(call).far_out(u + shift, share).subs(u, point) for share in (0, sp.S.One))
            low, high = sorted(form.evalf(60) for form in forms)
            value = function(mp.mpf(sp.N(point + shift, 60)))
            assert low - 1e-55 * abs(low) <= value <= high + 1e-55 * abs(high)


@pytest.mark.parametrize("record", [r for r in records() if r.shaped_as or r.quotient], ids=lambda r: r.name)
def test_a_form_in_shapes_is_equal(record):
    for point in (-1.5, 0.25, 2.5):
        assert complex(in_shapes(record.head(x)).subs(x, point)) == pytest.approx(
            complex(record.mpmath(point))
        )


def test_a_range_may_reach_a_branch_point_or_infinity():
    enclosure = Enclosure(sp.exp(-x) / (1 + sp.sqrt(x)), [x], Meter())
    values = enclosure.plain([Interval(arb(0), INFINITY)])
    assert (float(values.low), float(values.high)) == (0, 1)
    assert enclosure.plain([Interval(arb(-1e-30), arb(1))]) is None


def test_the_mean_value_form_holds_the_corners():
    values = Enclosure(x * y - sp.sin(x + y), [x, y], Meter()).tight([Interval(arb(1), arb(1.125))] * 2)
    assert all(holds(values, p * q - mp.sin(p + q)) for p in (1, 1.125) for q in (1, 1.125))
    assert values.high - values.low < 0.6


def test_the_work_is_counted():
    goal = Goal(sp.sin(40 * x) + sp.sin(41 * x), "<", sp.S(2), (x > 0, x < 3))
    assert by_subdivision(goal).is_proved
    assert not by_subdivision(goal, work=500).is_proved


@pytest.mark.parametrize("head", KNOWN, ids=lambda head: head.__name__)
def test_what_z3_is_told_of_a_function_is_true(head):
    known, function = KNOWN[head], record_of(head(x)).mpmath
    where, facts = (sp.lambdify([U, V], f, "mpmath") for f in (known.where, known.values & known.bounds))
    with mp.workdps(60):
        points = [u for u in (mp.mpf(k) / 8 for k in range(-60, 61)) if where(u, 0) and abs(u) != 1]
        assert all(facts(u, function(u)) for u in points)
        for u, v in combinations(points[::3], 2):
            rise = function(v) - function(u)
            assert not known.trend or known.trend * rise > 0
            assert not known.is_gentle or abs(rise) <= v - u

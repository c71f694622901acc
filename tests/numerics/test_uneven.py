"""`array_factor` with positions."""

import subprocess
import sys

import mpmath
import numpy as np
import pytest

from numerics import array_factor, evaluator, tones
from numerics.fast import costs
from stepcheck import InputError


def at(du, positions, bandwidth=0.1, **others):
    others = {"elements": None, "spacing": None} | others
    return array_factor(du, positions=positions, fractional_bandwidth=bandwidth, **others)


@pytest.fixture(params=[0, np.inf], ids=["spread", "summed"])
def each_method(request, monkeypatch):
    monkeypatch.setattr(costs, "spreading", lambda reach: request.param)


@pytest.mark.parametrize("spectrum", ["uniform", "hann", "ofdm:5", tones([-0.2, 0.5], [1, 3]), [0, 1, 3]])
@pytest.mark.parametrize(("low", "high", "bandwidth"), [(-20, 20, 0.3), (90, 100, 1.9), (0, 1e-3, 0)])
def test_it_is_the_sum_of_the_verified_terms(spectrum, low, high, bandwidth, each_method):
    random = np.random.default_rng(0)
    x, du = random.uniform(low, high, 17), random.uniform(-2, 1, (4, 10))
    weights = random.normal(size=17) + 1j * random.normal(size=17)
    terms = evaluator("uneven_element")(
        position=x, du=du[..., None], fractional_bandwidth=bandwidth, spectrum=spectrum
    )
    found = at(du, x, bandwidth, taper=weights, spectrum=spectrum)
    assert found == pytest.approx(terms @ weights, abs=1e-10 * abs(weights).sum(), rel=0)


def test_one_far_element_at_twice_the_carrier_keeps_the_accuracy(each_method):
    x, du = np.array([-3.1, 49_999.123456789]), np.random.default_rng(1).uniform(0.5, 1, 200)
    with mpmath.workdps(40):
        expected = [complex(mpmath.expjpi(mpmath.mpf(x[1]) * u * (2 + mpmath.mpf(1.99)))) for u in du]
    assert at(du, x, 1.99, taper=[0, 1], spectrum=tones([0.5])) == pytest.approx(expected, abs=1e-10, rel=0)


def test_even_positions_give_the_even_array():
    du, shapes = np.linspace(-2, 2, 5001), {"taper": "hamming", "spectrum": "hann"}
    even = array_factor(du, elements=300, spacing=0.7, fractional_bandwidth=0.1, **shapes)
    assert at(du, 0.7 * (np.arange(300) - 149.5), **shapes) == pytest.approx(even, abs=1e-9, rel=0)


def test_edges(each_method):
    assert at([], [0, 1]).shape == (0,)
    assert at(0, [0, 1, 5, 5]) == pytest.approx(2)
    assert at([1e300, -1], [0]) == pytest.approx([1, 1])
    assert at(1e-300, [0.25e300], 0) == pytest.approx(1j)


@pytest.mark.parametrize(
    ("positions", "others", "cause"),
    [
        ([[0, 0], [0, 1]], {}, "planar"),
        ([], {}, "one number for each element"),
        ([0, np.nan], {}, "finite"),
        ([0, 1j], {}, "real"),
        ([0, 1], {"spacing": 0.5}, "leave spacing out"),
        ([0, 1], {"elements": 3}, "2 positions"),
        ([0, 1], {"taper": [1, 2, 3]}, "2 weights"),
        ([0, 1e20], {}, "in wavelengths"),
    ],
)
def test_bad_positions_are_named(positions, others, cause):
    with pytest.raises(InputError, match=cause):
        at(1, positions, **others)


def test_it_does_not_import_sympy():
    code = "import sys, numerics, numpy; x = numpy.linspace(0, 9, 999) ** 2;"
    code += "numerics.array_factor(x / 81, positions=x, fractional_bandwidth=0.1);"
    assert subprocess.run([sys.executable, "-c", code + "sys.exit('sympy' in sys.modules)"]).returncode == 0

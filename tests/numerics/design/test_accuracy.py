import inspect

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from numerics import array_factor, evaluator
from numerics.design import chebyshev, formula_accuracy
from numerics.design.certificate import BandLimited, certify


def accuracy_of(elements, spacing, bandwidth, **others):
    return formula_accuracy(elements=elements, spacing=spacing, fractional_bandwidth=bandwidth, **others)


def value_of(label, **known):
    function = evaluator(label)
    return function(**{name: known[name] for name in inspect.signature(function).parameters})


@pytest.mark.parametrize(
    ("shapes", "numbers"),
    [
        ({}, [16, 17, 19, 20, 22, None]),
        ({"taper": [2j] * 9, "spectrum": "boxcar"}, [16, 17, 19, 20, 22, None]),
        ({"taper": "hann"}, [16, 19]),
        ({"spectrum": "ofdm:8"}, [16, 17]),
        ({"taper": "hann", "spectrum": "hann"}, [16]),
        ({"spectrum": "tones:0,0.5"}, []),
    ],
)
def test_only_the_forms_that_apply_are_listed(shapes, numbers):
    accuracy = accuracy_of(9, 0.5, 0.1, **shapes)
    assert [formula.number for formula in accuracy.formulas] == numbers
    assert len(accuracy.not_applicable) == 6 - len(numbers)


@pytest.mark.parametrize(("scan", "is_met"), [({}, True), ({"du_max": 1.25}, True), ({"steer": -15}, False)])
def test_the_regime_is_judged_at_the_far_end_of_the_range(scan, is_met):
    *papers, aliased = accuracy_of(9, 0.5, 0.4, **scan).formulas
    assert [formula.regime_met for formula in papers] == [is_met] * 5
    assert aliased.regime_met and aliased.aliases == 1


def test_only_the_aliased_form_survives_a_grating_lobe():
    *papers, aliased = accuracy_of(101, 0.5, 0.01, du_max=2).formulas
    assert papers[-1].max_error == pytest.approx(0.87, abs=0.005)
    assert papers[-1].at == pytest.approx(2, abs=1e-3)
    assert aliased.certified_bound < 1e-3


@settings(max_examples=30, phases=[Phase.generate])
@given(
    elements=st.integers(1, 24),
    spacing=st.floats(0.02, 2),
    bandwidth=st.floats(-5, 0.3).map(lambda exponent: 10**exponent) | st.just(0.0),
    steer=st.floats(-90, 90),
    taper=st.sampled_from(["uniform", "uniform", "real", "complex"]),
    spectrum=st.sampled_from(["uniform", "uniform", "flattop", "ofdm:3", "triangle"]),
)
def test_the_bound_is_above_the_error_on_a_dense_grid_and_near_it(
    elements, spacing, bandwidth, steer, taper, spectrum
):
    real, phases = np.random.default_rng(elements).uniform(0.1, 1, (2, elements))
    phases -= phases[0]  # a lone weight counts as equal weights, whose common phase is dropped
    weights = {"uniform": np.ones(elements), "real": real, "complex": real * np.exp(1j * phases)}[taper]
    array = {"elements": elements, "spacing": spacing, "fractional_bandwidth": bandwidth}
    array |= {"taper": weights / np.linalg.norm(weights), "spectrum": spectrum}
    # Over 25 times as dense as the samples behind the bound.
    du = np.sin(np.radians(steer)) + np.linspace(-1, 1, 2001 + int(300 * elements * spacing))
    exact = array_factor(du, **array)
    near_top = np.linspace(*du[np.clip(np.abs(exact).argmax() + np.array([-1, 1]), 0, du.size - 1)], 201)
    peak = np.abs(array_factor([0, *near_top], **array)).max()
    for formula in formula_accuracy(**array, steer=steer).formulas:
        errors = np.abs(exact - value_of(formula.label, du=du, aliases=formula.aliases, **array)) / peak
        assert errors.max() <= formula.certified_bound
        assert formula.max_error <= formula.certified_bound <= 1.1 * max(formula.max_error, 1e-8)
        assert formula.max_error == pytest.approx(errors.max(), rel=0.01, abs=1e-10)
        assert du[0] <= formula.at <= du[-1]


def test_the_bound_stays_close_for_a_very_long_array():
    formula = accuracy_of(20_000, 0.5, 2.1e-4, taper="hann", spectrum="hamming", du_max=1.2).formulas[0]
    assert formula.max_error < 1e-8
    assert formula.certified_bound < formula.max_error + 8e-10


def test_a_tiny_error_is_bounded_closely_though_it_is_huge_outside_the_range():
    array = {"elements": 1000, "spacing": 0.5, "fractional_bandwidth": 3.5e-4}
    formula = formula_accuracy(**array).formulas[0]
    errors = [
        abs(array_factor(du, **array) - value_of(20, du=du, **array)) / 1000**0.5 for du in (formula.at, 2)
    ]
    assert errors[0] == pytest.approx(formula.max_error, rel=1e-3)
    assert 1e-8 < formula.max_error < 1.2e-8 and errors[1] > 0.005
    assert formula.certified_bound < 1.1 * formula.max_error


@given(rate=st.floats(0.1, 500), top=st.floats(0, 1))
@settings(max_examples=50)
def test_a_peak_between_the_samples_is_covered(rate, top):
    function = BandLimited(lambda x: np.sinc(rate * (x - top) / np.pi), rate, supremum=1, noise=1e-15)
    worst, bound = certify(function, (0, 1))
    assert worst.height == pytest.approx(1) and 1 <= bound < 1.01


def test_the_evaluators_own_error_is_covered():
    understated = BandLimited(lambda x: 0.9 * np.cos(40 * x), rate=40, supremum=1, noise=0.1)
    assert certify(understated, (0, 1))[1] >= 1


def test_the_constants_hold_in_their_worst_cases():
    lebesgue_function = chebyshev.dense_magnitudes(np.eye(chebyshev.NODES.size)).sum(axis=0)
    assert 0.98 * chebyshev.LEBESGUE < lebesgue_function.max() <= chebyshev.LEBESGUE
    (_,), half_width = chebyshev.panels(0, 1, rate=26)
    fastest = np.cos(26 * half_width * np.concatenate([chebyshev.NODES, chebyshev.DENSE]))
    samples, dense = np.split(fastest, [chebyshev.NODES.size])
    assert chebyshev.dense_magnitudes(samples[None])[0] == pytest.approx(np.abs(dense), abs=1e-13)

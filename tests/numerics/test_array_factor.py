import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numerics.fast import array_factor, convolution, planner, sums
from numerics.fast.model import Model
from numerics.reference import wideband_array_factor
from numerics.spectra import Series, as_spectrum, ofdm, sampled, tones
from numerics.tapers import taper_weights
from stepcheck.errors import InputError

TOLERANCE = 1e-10
SPECTRA = [
    as_spectrum("uniform"),
    as_spectrum("hann"),
    Series((2, 0.5), (1, 0.25)),
    ofdm(64),
    tones([0.5]),
    tones([-0.5, Fraction(1, 3), 0.5], [1, 2, 50]),
    sampled([0, 3, 1, 2]),
]
METHODS = [sums.over_elements, sums.over_band, convolution.convolved, planner.resampled]
ARRAY = {"elements": 8, "spacing": 0.5, "fractional_bandwidth": 0.1}


def sparse_weights(rng, elements, is_complex=True):
    """Most of the weight on the last element: phase errors are largest there, and nothing averages them."""
    weights = np.zeros(elements, complex if is_complex else float)
    weights[rng.integers(elements, size=3)] = rng.normal(size=3) * (0.03 + 0.04j if is_complex else 0.05)
    weights[-1] = 1
    return weights


def worst_error(values, du, weights, spacing, bandwidth, spectrum, count=4):
    """Against mpmath at `count` angles, the first and the last among them, as a fraction of Σ|w|."""
    array = {"weights": weights.tolist(), "spacing": spacing, "fractional_bandwidth": bandwidth}
    errors = [
        abs(values[i] - complex(wideband_array_factor(du[i], spectrum=spectrum, digits=16, **array)))
        for i in np.linspace(0, du.size - 1, count).astype(int)
    ]
    return max(errors) / np.abs(weights).sum()


def pattern(du, weights, spacing, bandwidth, spectrum):
    return array_factor(
        du,
        elements=weights.size,
        spacing=spacing,
        fractional_bandwidth=bandwidth,
        taper=weights,
        spectrum=spectrum,
    )


def decades(low, high):
    return st.integers(int(100 * low), int(100 * high)).map(lambda power: 10 ** (power / 100))


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    elements=decades(0, 3.3).map(round),
    angles=decades(0, 4.5).map(round),
    reach=decades(-3, 5) | decades(1, 4),
    spacing=decades(-2, 2),
    bandwidth=decades(-2, 0.29) | decades(-12, -2) | st.sampled_from([0, 2 - 1e-9]),
    spectrum=st.sampled_from(SPECTRA),
    is_complex=st.booleans(),
    lowest=st.sampled_from([-1, 0, 0.5, 0.999]),
    seed=st.integers(0, 2**32),
)
def test_error_is_within_tolerance(
    elements, angles, reach, spacing, bandwidth, spectrum, is_complex, lowest, seed
):
    rng = np.random.default_rng(seed)
    weights = sparse_weights(rng, elements, is_complex)
    du = np.sort(rng.uniform(lowest, 1, angles)) * rng.choice([-1, 1]) * reach / (elements * spacing)
    case = (weights, spacing, bandwidth, spectrum)
    assert worst_error(pattern(du, *case), du, *case) <= TOLERANCE


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.__name__)
@pytest.mark.parametrize("spectrum", SPECTRA, ids=str)
@pytest.mark.parametrize(
    ("elements", "bandwidth", "reach"),
    [(2, 0.3, 0.01), (7, 1.5, 999), (64, 2 - 1e-12, -300), (301, 1e-7, 1001), (1000, 0.1, -6000)],
)
def test_each_method_alone_is_right_so_no_switch_can_matter(method, spectrum, elements, bandwidth, reach):
    rng = np.random.default_rng(elements)
    case = (rng.normal(size=elements) * sparse_weights(rng, elements), 0.7, bandwidth, spectrum)
    du = np.linspace(0.9 if method is planner.resampled else 0.25, 1, 30) * reach / (elements * 0.7)
    assert worst_error(method(Model(*case), du, abs(reach)), du, *case, count=3) <= TOLERANCE


@pytest.mark.parametrize(
    "method",
    [*METHODS[:2], convolution._dilated_by_fft, planner.resampled],
    ids=lambda method: method.__name__,
)
@pytest.mark.parametrize(("elements", "spacing"), [(50, 0.83), (30_001, 0.61)])
def test_the_hardest_corner_is_within_tolerance(method, elements, spacing):
    """One element at the end, one tone near twice the carrier, and the largest reach."""
    weights = np.zeros(elements)
    weights[-1] = 1
    case = (weights, spacing, 1.999, tones([Fraction(49, 99)]))
    model, du = Model(*case), np.linspace(0.98, 1, 25) * 1e5 / (elements * spacing)
    if method is convolution._dilated_by_fft:
        values = method(model, model.steps(du), *model.frequencies(1e5))
    else:
        values = method(model, du, 1e5)
    phases = [Fraction(elements - 1, 2) * Fraction(spacing) * Fraction(value) for value in du]
    turns = [float(phase * (1 + Fraction(1.999) * Fraction(49, 99)) % 1) for phase in phases]
    assert np.abs(values - np.exp(2j * np.pi * np.array(turns))).max() <= TOLERANCE


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize(
    "du",
    [
        np.linspace(-2, 2, 40_001),
        np.linspace(-2, 2, 2001),
        np.append(np.geomspace(1e-300, 1, 3000), [0, -400]),
    ],
    ids=["dense", "sparse", "scattered"],
)
def test_every_angle_agrees_with_the_direct_sum_across_the_switches(du, is_complex):
    rng = np.random.default_rng(1)
    du = rng.permutation(du)
    case = (sparse_weights(rng, 400, is_complex), 0.6, 0.4, SPECTRA[2])
    (present,) = np.nonzero(case[0])
    turns = np.outer(du, 0.6 * (present - 199.5))
    expected = (SPECTRA[2].autocorrelation(0.4 * turns) * np.exp(2j * np.pi * turns)) @ case[0][present]
    assert np.abs(pattern(du, *case) - expected).max() <= TOLERANCE


@pytest.mark.parametrize(
    "spectrum", ["uniform", lambda x: np.exp(x) * (x < 0.3)], ids=["uniform", "function"]
)
def test_a_full_taper_is_right_on_its_main_and_grating_lobes(spectrum):
    du = np.linspace(0, 0.5, 20_001)
    values = array_factor(
        du, elements=60, spacing=2, fractional_bandwidth=0.2, taper="taylor", spectrum=spectrum
    )
    assert worst_error(values, du, taper_weights("taylor", 60), 2, 0.2, spectrum, count=3) <= TOLERANCE


def test_a_very_long_array_keeps_its_accuracy():
    elements = 1_000_000
    du = np.linspace(-0.2, 0.2, 4001)
    weights = np.zeros(elements)
    weights[0] = 1
    turns = [float(Fraction(1 - elements, 4) * Fraction(value) % 1) for value in du]
    values = pattern(du, weights, 0.5, 0, "uniform")
    assert np.abs(values - np.exp(2j * np.pi * np.array(turns))).max() <= TOLERANCE


@pytest.mark.parametrize("spectrum", SPECTRA, ids=str)
@pytest.mark.parametrize("reach", [1e6, 1e9, 1e12])
def test_beyond_a_reach_of_1e5_the_error_grows_no_faster_than_the_reach(spectrum, reach):
    case = (sparse_weights(np.random.default_rng(3), 41), 0.7, 1.9, spectrum)
    du = np.linspace(0.3, 1, 500) * reach / (41 * 0.7)
    assert worst_error(pattern(du, *case), du, *case) <= 1e-15 * reach


def test_sign_and_scale_are_the_papers():
    last_only = array_factor(0.25, elements=3, spacing=1, fractional_bandwidth=0, taper=[0, 0, 2])
    assert last_only == pytest.approx(2j)
    lobe = array_factor(0.5, elements=26, spacing=2, fractional_bandwidth=0.1) / np.sqrt(26)
    assert lobe == pytest.approx(-0.426609, abs=1e-6)


@pytest.mark.parametrize("shape", [(), (0,), (1,), (3, 0), (2, 3, 4), (100, 300)])
def test_the_result_has_the_shape_of_du(shape):
    du = np.random.default_rng(2).uniform(-1, 1, shape[::-1]).T
    before = du.copy()
    values = array_factor(du, **ARRAY)
    assert (values.shape, values.dtype) == (shape, complex)
    assert np.array_equal(values.ravel(), array_factor(du.ravel().tolist(), **ARRAY))
    assert np.array_equal(du, before)


@pytest.mark.parametrize("scale", [2.0**-1000, 2.0**1000])
def test_only_the_product_of_spacing_and_du_matters(scale):
    du = np.linspace(-1, 1, 5001)
    scaled = array_factor(du / scale, **ARRAY | {"spacing": 0.5 * scale})
    assert scaled == pytest.approx(array_factor(du, **ARRAY), abs=1e-12)


def test_threads_do_not_disturb_each_other():
    def run(elements):
        return array_factor(np.linspace(-1, 1, 20_000), **ARRAY | {"elements": elements})

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(run, range(500, 516)))
    assert np.array_equal(together, [run(elements) for elements in range(500, 516)])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"elements": 0}, "elements"),
        ({"elements": 2.5}, "elements"),
        ({"elements": True}, "elements"),
        ({"elements": 10**9}, "elements.*limit"),
        ({"spacing": 0}, "spacing"),
        ({"spacing": "0.5"}, "spacing"),
        ({"spacing": 1e300}, "limit.*wavelengths"),
        ({"fractional_bandwidth": 2}, "fractional_bandwidth"),
        ({"fractional_bandwidth": np.nan}, "fractional_bandwidth"),
        ({"fractional_bandwidth": 0, "spectrum": "nonesuch"}, "spectrum"),
        ({"du": [0, np.inf]}, "du must be finite"),
        ({"du": 1j}, "du must be real"),
        ({"du": [[1], [1, 2]]}, "du must be an array"),
        ({"du": np.broadcast_to(0.0, 10**9)}, "du.*limit"),
        ({"du": np.ones(10**5), "elements": 10**5, "spacing": 100}, "fewer angles"),
    ],
)
def test_bad_arguments_and_sizes_are_refused_by_name(change, cause):
    with pytest.raises(InputError, match=cause):
        array_factor(**{"du": 0.1} | ARRAY | change)


def test_calling_it_does_not_import_sympy():
    script = (
        "import sys, numpy, numerics.fast as fast;"
        "fast.array_factor(numpy.linspace(0, 1, 9999), elements=999, spacing=1, fractional_bandwidth=0.1);"
        "print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"

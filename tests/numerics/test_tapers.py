import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.signal import windows

from numerics.tapers import taper_weights
from stepcheck.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("taper", "window"),
    [
        ("uniform", np.ones(9)),
        ("Hann", windows.hann(9)),
        ("taylor:5,35", windows.taylor(9, 5, 35)),
        (("taylor", 5, 35), windows.taylor(9, 5, 35)),
        ("chebyshev:50", windows.chebwin(9, 50)),
        ("kaiser: 6.5", windows.kaiser(9, 6.5)),
        ("general_cosine:0.6,0.4", windows.general_hamming(9, 0.6)),
    ],
)
def test_named_tapers_are_symmetric_with_unit_energy(taper, window):
    weights = taper_weights(taper, 9)
    assert weights == pytest.approx(window / np.linalg.norm(window), abs=1e-15)
    assert np.array_equal(weights, weights[::-1])


def test_a_chebyshev_taper_has_its_sidelobe_level_and_does_not_warn():
    pattern = np.abs(np.fft.rfft(taper_weights("chebwin:25", 16), 4096))
    assert 20 * np.log10(pattern[400:].max() / pattern[0]) == pytest.approx(-25, abs=0.01)


def test_one_element_has_weight_one():
    assert taper_weights("hann", 1).tolist() == [1]


def test_arrays_are_used_as_given():
    assert taper_weights([3, Fraction(1, 2), 2j], 3).tolist() == [3, 0.5, 2j]
    assert taper_weights((1, 2), 2).dtype == float


@pytest.mark.parametrize(
    ("taper", "elements", "cause"),
    [
        ("hann", 2, "all zero"),
        ("blackman", 2, "all zero"),
        ("nonesuch", 4, "nonesuch"),
        ("kaiser", 4, "parameter"),
        ("kaiser:x", 4, "not a finite number"),
        ("kaiser:1e6", 4, "not finite"),
        ([1, 2], 3, "3 weights"),
        ([1, np.inf], 2, "finite"),
        (None, 2, "numbers"),
    ],
)
def test_bad_tapers_name_the_cause(taper, elements, cause):
    with pytest.raises(InputError, match=f"taper.*{cause}"):
        taper_weights(taper, elements)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("taylor:4,-30", "taylor:4,30"),
        (("taylor", 5, -35.0), "taylor:5,35"),
        ("Taylor:5, −35 dB", "taylor:5,35"),
        ("taylor:35dB,5", "taylor:5,35"),
        ("taylor:-40", "taylor:4,40"),
        ("chebwin:30dB", "chebwin:30"),
        ("chebyshev:-30db", "chebwin:30"),
    ],
)
def test_sidelobe_levels_as_engineers_type_them(typed, meant):
    assert np.array_equal(taper_weights(typed, 16), taper_weights(meant, 16))


def test_only_a_sidelobe_level_is_in_decibels():
    with pytest.raises(InputError, match="only the sidelobe level"):
        taper_weights("kaiser:30dB", 16)


@pytest.mark.parametrize("elements", [1, 2, 5, 6, 1500])
def test_binomial(elements):
    weights, middle = taper_weights("binomial", elements), math.comb(elements - 1, elements // 2)
    expected = [math.comb(elements - 1, k) / middle for k in range(elements)]
    assert weights / weights.max() == pytest.approx(expected, rel=1e-12, abs=1e-300)

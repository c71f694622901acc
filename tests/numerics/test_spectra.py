import math
from fractions import Fraction

import numpy as np
import pytest
from mpmath import mp
from scipy.signal import get_window

from numerics import reference
from numerics.spectra import Panels, Series, Tones, as_spectrum, cosine_sum, ofdm, sampled, tones
from stepcheck.errors import InputError

HALF = Fraction(1, 2)
SPECTRA = [
    as_spectrum("uniform"),
    as_spectrum("blackman"),
    as_spectrum("triangle"),
    Series((2, 0.5), (0.25, Fraction(-1, 3))),
    ofdm(1),
    ofdm(6),
    ofdm(7),
    tones([0, 0.125, 0.25]),
    tones([-HALF, Fraction(1, 3)], [1, 2.5]),
    sampled([0, 3, 1, 2]),
    Panels((-0.4, 0.1, HALF), ((2, 1, 0.5, -0.25, 0.1, 0.1, 0.05), (1,))),
]
LAGS = [0, 1e-310, 1e-9, 0.3, -0.5, 1, -1, 2, -2, 1 + 1e-12, 6, 7, -14, 33.7, -12345.678]


@pytest.mark.parametrize("spectrum", SPECTRA, ids=str)
def test_autocorrelation_matches_the_reference(spectrum):
    with mp.workdps(25):
        expected = [complex(reference.autocorrelation(spectrum, s)) for s in LAGS]
    found = spectrum.autocorrelation(np.reshape(LAGS, (3, 5)))
    assert found.shape == (3, 5)
    assert np.abs(found.ravel() - expected).max() < 2e-15
    assert np.isrealobj(found) == spectrum.is_even == (np.abs(np.imag(expected)).max() < 1e-20)
    assert spectrum.autocorrelation(0.0) == pytest.approx(1, abs=1e-15)
    assert spectrum.autocorrelation(np.empty((0, 2))).shape == (0, 2)


@pytest.mark.parametrize("spectrum", SPECTRA, ids=str)
@pytest.mark.parametrize("cycles", [0, 0.01, 0.7, 5, 12, 12.1, 100])
def test_quadrature_integrates_waves_up_to_its_limit(spectrum, cycles):
    nodes, weights = spectrum.quadrature(cycles)
    s = np.linspace(-cycles, cycles, 21)
    error = np.exp(2j * np.pi * np.outer(s, nodes)) @ weights - spectrum.autocorrelation(s)
    assert np.abs(error).max() < 1e-14 + 5e-16 * cycles


@pytest.mark.parametrize("name", ["hann", "hamming", "blackman", "blackmanharris", "nuttall", "flattop"])
def test_named_spectra_are_scipys_windows(name):
    x = np.linspace(-0.5, 0.5, 33)
    density = sum(float(c) * np.cos(2 * np.pi * k * x) for k, c in enumerate(as_spectrum(name).cosines))
    assert density == pytest.approx(get_window(name, 33, fftbins=False), abs=1e-14)


@pytest.mark.parametrize(
    ("function", "same"),
    [
        (lambda x: 3, "uniform"),
        (lambda x: math.cos(math.pi * x) ** 2, "hann"),
        (lambda x: 1 + np.sin(40 * np.pi * x), Series((1,), (0,) * 19 + (1,))),
        (lambda x: np.interp(x, [-0.5, 0.123, 0.5], [0, 1, 0]), sampled([0, 1, 0], [-0.5, 0.123, 0.5])),
        (lambda x: 1 if x < 0.1 else 0, Panels((-0.5, 0.1), ((1,),))),
        (lambda x: (x > 0.3) & (x < 0.301), Panels((0.3, 0.301), ((1,),))),
    ],
)
def test_functions_are_fitted_across_kinks_and_jumps(function, same):
    error = as_spectrum(function).autocorrelation(LAGS) - as_spectrum(same).autocorrelation(LAGS)
    assert np.abs(error).max() < 1e-11


def test_spellings_of_one_spectrum_are_equal_and_hash_alike():
    assert (
        len({as_spectrum(v) for v in (" Hann", "general_hamming:0.5", cosine_sum(np.array([0.5, 0.5])))}) == 1
    )
    assert as_spectrum("ofdm:2") == as_spectrum(("ofdm", 2)) == as_spectrum("tones:-1/4,0.25")
    assert as_spectrum(("tones", [0, 0.5], [1, 2])) == Tones((0, HALF), (1, 2))
    assert as_spectrum(np.array([1.0, 3.0])) == Panels((-HALF, HALF), ((2, 1),))
    assert str(tones([-HALF, HALF])) == "tones at -1/2, 1/2"


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("han", "not known"),
        ("ofdm", "ofdm:K"),
        ("ofdm:0", "whole number"),
        ("ofdm:1e9", "limit"),
        ("ofdm:many", "not a finite number"),
        ("tones:0.6", "outside"),
        (("tones", [0], [1, 2]), "2 powers"),
        ("general_cosine:0,1", "energy"),
        (None, "must be a name"),
        ([1], "at least 2"),
        ([0, 0], "no energy"),
        ([0, -3], "negative"),
        ([1, math.nan], "finite"),
        (np.ones((2, 2)), "flat sequence"),
        (lambda x: x, "negative"),
        (lambda x: 1j + x, "real"),
        (lambda x: 0 * x, "no energy"),
        (lambda x: 1 + np.sin(1e7 * x), "too rough"),
    ],
)
def test_bad_spectra_name_the_cause(value, cause):
    with pytest.raises(InputError, match=f"spectrum.*{cause}"):
        as_spectrum(value)

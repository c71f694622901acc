from fractions import Fraction
from itertools import pairwise

import pytest
from mpmath import mp

from numerics.reference import autocorrelation, wideband_array_factor
from numerics.spectra import Panels, Series, ofdm, tones

SERIES = Series((2, 0.5, -0.25), (0.25, 0.125))
PANELS = Panels((-0.5, 0.125, 0.375), ((2, 1, 0.5, -0.25, 0.125), (1, -0.5)))
TONES = [ofdm(4), ofdm(5), tones([0, 0.125, 0.25]), tones([-0.5, 0.25], [1, 3])]


def checked_quad(function, left, right):
    value, error = mp.quad(function, mp.linspace(left, right, 3), error=True, method="gauss-legendre")
    assert error < 1e-32
    return value


def band_integral(spectrum, function):
    """∫ density·function, straight from what the spectrum's fields mean."""
    if spectrum is SERIES:
        cosines, sines = list(enumerate(spectrum.cosines)), list(enumerate(spectrum.sines, 1))

        def density(x):
            return sum(c * mp.cospi(2 * k * x) for k, c in cosines) + sum(
                c * mp.sinpi(2 * k * x) for k, c in sines
            )

        return checked_quad(lambda x: density(x) * function(x), -0.5, 0.5)
    if spectrum is PANELS:
        rows = zip(pairwise(spectrum.edges), spectrum.coefficients, strict=True)
        return sum(panel_integral(left, right, row, function) for (left, right), row in rows)
    lines = zip(map(Fraction, spectrum.positions), spectrum.powers, strict=True)
    return sum(power * function(mp.mpf(x.numerator) / x.denominator) for x, power in lines)


def panel_integral(left, right, row, function):
    def density(x):
        return sum(c * mp.legendre(n, (2 * x - left - right) / (right - left)) for n, c in enumerate(row))

    return checked_quad(lambda x: density(x) * function(x), left, right)


def band_mean(spectrum, function):
    return band_integral(spectrum, function) / band_integral(spectrum, lambda x: 1)


@pytest.mark.parametrize("spectrum", [SERIES, PANELS, *TONES], ids=str)
def test_closed_forms_match_the_integral(spectrum):
    with mp.workdps(35):
        energy = band_integral(spectrum, lambda x: mp.one)
        for s in [0, 1e-25, 0.7, 1, -2, 1 + mp.mpf(10) ** -30, 4, -5]:
            expected = band_integral(spectrum, lambda x, s=s: mp.expjpi(2 * x * s)) / energy
            assert abs(autocorrelation(spectrum, s) - expected) < 1e-32


@pytest.mark.parametrize("spectrum", [SERIES, PANELS, TONES[-1]], ids=str)
@pytest.mark.parametrize("weights", [[2], [1, 2j], [1 - 1j, 0.5, 3], [0, 1, -2, 0]])
def test_array_factor_is_the_band_integral_of_the_narrowband_pattern(spectrum, weights):
    def narrowband(x):
        lags = [
            -(index - mp.mpf(len(weights) - 1) / 2) * 0.75 * mp.mpf(2) / 3 for index in range(len(weights))
        ]
        return sum(w * mp.expjpi(-2 * (1 + 1.5 * x) * lag) for w, lag in zip(weights, lags, strict=True))

    found = wideband_array_factor(
        Fraction(2, 3), weights=weights, spacing=0.75, fractional_bandwidth=1.5, spectrum=spectrum, digits=35
    )
    with mp.workdps(35):
        assert abs(found - band_mean(spectrum, narrowband)) < 1e-32


@pytest.mark.parametrize("digits", [15, 30, 100])
def test_digits_hold_at_huge_phases_and_the_precision_is_left_alone(digits):
    before = mp.prec
    found = wideband_array_factor(
        10**40 + Fraction(1, 7),
        weights=[1] * 1001,
        spacing=3,
        fractional_bandwidth=0,
        spectrum="hann",
        digits=digits,
    )
    assert mp.prec == before
    assert abs(found) < 1001 * 10.0**-digits  # 1001 = 7·143 phasors that close up exactly

"""The data of the paper's figures, against the mpmath reference and against what the paper says of them."""

from dataclasses import replace

import numpy as np
import pytest
from mpmath import mp
from scipy.signal import find_peaks

from numerics.figures.convolution import cut_convolution
from numerics.figures.curves import CUT
from numerics.figures.setting import Setting
from numerics.reference import autocorrelation
from stepcheck.output.plotting import decibels


def patterns_of(data, number):
    if number == 7:
        return [data(7)[0]]
    return [row for row, _ in data(number)] if number in (9, 10, 11) else data(number)


def some(values, count=7):
    return np.linspace(3, len(values) - 1, count).astype(int)


def rising(values):
    return bool(np.all(np.diff(list(values)) > 0))


def falling(values):
    return rising(-value for value in values)


def beamwidth(row):
    below = np.argmax(row.exact < 0.5**0.5)
    return 2 * np.interp(0.5**0.5, row.exact[[below, below - 1]], row.du[[below, below - 1]])


def sidelobes(row):
    return find_peaks(np.abs(row.exact))[0]


def highest(row, low, high):
    return np.abs(row.exact[(low <= row.du) & (row.du <= high)]).max()


def worst_error(row):
    return np.abs(row.approximation - row.exact).max()


def misses_in_db(row):
    return np.abs(decibels(row.approximation) - decibels(row.exact))[sidelobes(row)]


def width(x, level):
    return np.ptp(x[level > level.max() / 2])


@pytest.mark.parametrize(
    ("number", "elements", "spacing", "bandwidth"),
    [
        (1, 101, 0.5, 0.1),
        (2, 101, 0.5, 0.1),
        (3, 101, 0.5, None),
        (4, 121, 0.25, None),
        (7, 27, 2, 0.1),
        (8, 27, 2, 0.1),
        (9, 27, 2, None),
        (10, None, 5, 0.2),
        (11, 11, 5, 0.5),
    ],
)
def test_patterns_are_exact_at_the_captions_values(data, reference, number, elements, spacing, bandwidth):
    for row in patterns_of(data, number):
        setting = row.setting
        assert setting.spacing == spacing
        assert elements in (None, setting.elements) and bandwidth in (None, setting.fractional_bandwidth)
        narrow = replace(setting, fractional_bandwidth=0)
        for i in some(row.du):
            assert row.exact[i] == pytest.approx(reference(setting, row.du[i]), abs=1e-10)
            assert row.narrowband[i] == pytest.approx(reference(narrow, row.du[i]), abs=1e-10)


def continuous_kernel(setting, du, u_tau):
    """(36) by quadrature of the reference's autocorrelation, over its height at Δu = 0."""
    nodes, weights = np.polynomial.legendre.leggauss(160)
    x = nodes * setting.length / 2
    R = [complex(autocorrelation(setting.spectrum, s)) for s in x * du * setting.fractional_bandwidth]
    return np.exp(2j * np.pi * np.outer(du - u_tau, x)) @ (weights * R) / 2


@pytest.mark.parametrize(("number", "bandwidth"), [(5, 0.5), (6, 0.1), (7, 0.1)])
def test_kernels_are_exact_at_the_captions_values(data, reference, number, bandwidth):
    for kernel in data(7)[1] if number == 7 else data(number):
        setting, chosen = kernel.setting, some(kernel.u_tau, 5)
        assert (setting.elements, setting.spacing, setting.fractional_bandwidth) == (27, 2, bandwidth)
        expected = continuous_kernel(setting, kernel.du, kernel.u_tau[chosen])
        assert kernel.continuous[chosen] == pytest.approx(expected, abs=1e-10)
        for i in chosen:
            # The discrete kernel is the pattern of an array whose phases point it at u_τ.
            steered = np.exp(-2j * np.pi * np.arange(-13, 14) * setting.spacing * kernel.u_tau[i])
            assert kernel.discrete[i] == pytest.approx(reference(setting, kernel.du, steered), abs=1e-10)


@pytest.mark.parametrize("number", [9, 10, 11, 12])
def test_lobes_are_exact(data, reference, number):
    for envelope in data(12) if number == 12 else [envelope for _, envelope in data(number)]:
        lobes = envelope.lobes
        for du, level in ((lobes.u_g, lobes.exact), (lobes.summit_at, lobes.summit)):
            assert level == pytest.approx([abs(reference(envelope.setting, u)) for u in du], abs=1e-10)


@pytest.mark.parametrize("spectrum", ["uniform", "hann"])
def test_the_cut_convolution_is_the_integral_that_it_claims_to_be(spectrum):
    setting, du, cut = Setting(4, 1.5, 0.3, spectrum=spectrum), 0.6, 2.3
    # Integrating over u_τ first leaves, for each element, a sinc on the aperture.
    places = 1.5 * np.array([-1.5, -0.5, 0.5, 1.5])

    def integrand(x):
        beams = sum(2 * cut * mp.sincpi(2 * cut * (x - place)) for place in places)
        return autocorrelation(spectrum, x * du * 0.3) * mp.expjpi(2 * x * du) * beams / 4

    expected = complex(mp.quad(integrand, mp.linspace(-3, 3, 7), method="gauss-legendre"))
    assert cut_convolution(setting, du, [1, cut])[0, 1] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("number", [7, 9, 10, 11])
def test_the_convolution_errs_only_by_its_cut(data, number):
    for row in patterns_of(data, number):
        assert 1e-3 < worst_error(row) < 5e-3
        at = np.abs(row.approximation - row.exact).argmax()
        near, far = cut_convolution(row.setting, row.du[at], [CUT, 20 * CUT])[0]
        assert near == pytest.approx(row.approximation[at], abs=1e-12)
        assert (near - row.exact[at]) / (far - row.exact[at]) == pytest.approx(20, rel=0.1)


def test_1_a_spectral_window_keeps_the_beamwidth_and_changes_the_sidelobes(data):
    flat, *windowed = data(1)
    for row in windowed:
        assert beamwidth(row) == pytest.approx(beamwidth(flat), rel=2e-4)
        assert highest(row, 0.4, 0.6) > 2.5 * highest(flat, 0.4, 0.6)
        assert highest(row, 0.8, 1) < highest(flat, 0.8, 1)
    assert max(map(worst_error, data(1))) < 1e-3


def test_2_a_taper_widens_the_beam_and_lowers_the_sidelobes(data):
    uniform, *tapered = data(2)
    for row in tapered:
        assert beamwidth(row) > 1.4 * beamwidth(uniform)
        assert decibels(row.exact[sidelobes(row)]).max() < -31
        assert worst_error(uniform) < worst_error(row) < 2.5e-3
        assert row.du[np.abs(row.approximation - row.exact).argmax()] < 0.04


def test_3_bandwidth_lowers_the_sidelobes(data):
    assert falling(np.abs(row.exact[sidelobes(row)]).max() for row in data(3))
    assert falling(highest(row, 0.2, 1) for row in data(3))


def test_3_the_formula_is_accurate_against_the_peak_but_not_against_weak_sidelobes(data):
    for row in data(3):
        assert worst_error(row) == pytest.approx(0.088 * row.setting.fractional_bandwidth**2, rel=0.01)
    assert [misses_in_db(row).max() for row in data(3)] == pytest.approx([0, 0.8, 6.2], abs=0.05)


def test_4_the_formula_strays_from_the_sidelobes_towards_endfire(data):
    for row in data(4):
        assert worst_error(row) < 1.2e-4
        assert misses_in_db(row)[0] < 0.01
        assert 0.7 < misses_in_db(row)[-1] < 1


def test_5_only_the_discrete_kernel_has_aliases(data):
    for kernel in data(5)[:2]:
        at = [kernel.du, kernel.du + 0.5]
        centre, alias = np.interp(at, kernel.u_tau, kernel.discrete)
        assert alias == pytest.approx(centre, rel=1e-3)
        assert np.interp(at, kernel.u_tau, kernel.continuous) == pytest.approx([centre, 0], abs=0.02 * centre)


def test_5_the_aliases_meet_at_endfire(data):
    assert data(5)[-1].discrete == pytest.approx(1 / 27)


def test_6_the_kernel_spreads_with_the_angle_and_less_under_a_window(data):
    flat, hann, blackman = data(6)[:3], data(6)[3:6], data(6)[6:]
    for kernels in (flat, hann, blackman):
        assert falling(k.continuous.max() for k in kernels)
    assert rising(width(k.u_tau, k.continuous) for k in flat)
    assert falling(width(k.u_tau, k.continuous) for k in (flat[2], hann[2], blackman[2]))


def test_6_a_window_lowers_the_sidelobes_of_a_wide_kernel_only(data):
    """The paper says that it lowers them, without this condition."""

    def sidelobe(kernel):
        level = np.abs(kernel.continuous)
        peaks = find_peaks(level)[0]
        return level[peaks[np.abs(kernel.u_tau[peaks] - kernel.du) > 0.05 * kernel.du]].max()

    flat, hann, blackman = decibels([sidelobe(kernel) for kernel in data(6)]).reshape(3, 3)
    assert hann - flat == pytest.approx([0.7, 2.0, -11.8], abs=0.1)
    assert blackman - flat == pytest.approx([0.8, 5.6, -24.3], abs=0.1)


def test_6_the_kernel_is_even_when_both_of_its_angles_change_sign(data):
    for k in data(6):
        mirrored = k.setting.evaluate(40, du=-k.du, u_tau=-k.u_tau) / k.setting.length
        assert mirrored == pytest.approx(k.continuous, abs=1e-12)


def test_7_equal_grating_lobes_become_lower_and_wider(data):
    row, _ = data(7)
    assert np.interp([0, 0.5, 1], row.du, row.narrowband) == pytest.approx(1)
    assert falling(np.interp([0, 0.5, 1], row.du, row.exact))
    first = np.abs(row.du - 0.5) < 0.25
    assert width(row.du[first], row.exact[first]) > 2 * width(row.du[first], row.narrowband[first])


def test_8_the_usual_windows_raise_the_grating_lobes(data):
    assert rising(highest(row, 0.4, 0.6) for row in data(8))
    assert rising(highest(row, 0.9, 1) for row in data(8))


def test_8_a_flat_spectrum_is_not_the_best_of_all(data):
    """The paper calls it the best case."""
    flat = data(8)[0]
    edge_heavy = replace(flat, exact=replace(flat.setting, spectrum="general_cosine:1,-0.3").pattern(flat.du))
    assert [highest(row, 0.1, 1) for row in (flat, edge_heavy)] == pytest.approx([0.405, 0.357], abs=1e-3)


def test_9_bandwidth_lowers_and_widens_the_lobes(data):
    rows = patterns_of(data, 9)
    first = np.abs(rows[0].du - 0.5) < 0.25
    assert falling(highest(row, 0.25, 0.75) for row in rows)
    assert falling(highest(row, 0.1, 0.3) for row in rows)
    assert rising(width(row.du[first], row.exact[first]) for row in rows)


def test_10_a_longer_aperture_lowers_every_lobe(data):
    assert np.all(np.diff([envelope.lobes.summit for _, envelope in data(10)], axis=0) < 0)


@pytest.mark.parametrize(("number", "excess"), [(9, 2.1), (10, 2.3)])
def test_9_and_10_the_envelope_is_right_at_each_lobe_but_bounds_none(data, number, excess):
    every = [envelope.lobes for _, envelope in data(number)]
    for lobes in every:
        assert lobes.stands_alone.all()
        assert decibels(lobes.exact / lobes.envelope) == pytest.approx(0, abs=0.05)
        assert np.all(lobes.summit > lobes.envelope)
    assert max(decibels(lobes.summit / lobes.envelope).max() for lobes in every) == pytest.approx(
        excess, abs=0.05
    )


def test_11_the_envelope_fails_from_four_fifths_on(data):
    [(_, envelope)] = data(11)
    lobes = envelope.lobes
    assert lobes.u_g == pytest.approx([0.2, 0.4, 0.6, 0.8, 1])
    assert decibels(lobes.exact / lobes.envelope) == pytest.approx([0, 0, -0.3, 5.9, 9.8], abs=0.06)
    assert lobes.stands_alone.tolist() == [True, False, False, False, False]


def test_11_overlapping_lobes_leave_a_floor_without_nulls(data):
    [(row, _)] = data(11)
    assert decibels(row.exact[row.du > 0.35]).min() > -26


def test_12_the_envelope_falls_with_the_angle_and_the_product(data):
    assert np.all(np.diff([envelope.level[1:] for envelope in data(12)], axis=0) < 0)
    for envelope in data(12):
        assert envelope.level[0] == pytest.approx(1) and falling(envelope.level)
        assert envelope.lobes.envelope == pytest.approx(envelope.lobes.exact, abs=7e-5)
        assert envelope.lobes.stands_alone.all()

import csv
import io

import numpy as np
import pytest
from scipy.optimize import brentq

from numerics.design import beam_pattern
from stepcheck import InputError


def pattern_of(elements, spacing, bandwidth, **others):
    return beam_pattern(elements=elements, spacing=spacing, fractional_bandwidth=bandwidth, **others)


def decibels(ratio):
    return 20 * np.log10(np.abs(ratio))


@pytest.mark.parametrize("elements", [1000, 50_000])
def test_a_long_uniform_array_has_the_textbook_figures(elements):
    pattern = pattern_of(elements, 0.5, 0)
    assert pattern.beamwidth.du * elements * 0.5 == pytest.approx(0.885893, rel=1e-5)
    assert pattern.sidelobe.level_db == pytest.approx(-13.26146, abs=1e-4)
    assert abs(pattern.sidelobe.at.du) * elements * 0.5 == pytest.approx(1.430297, rel=1e-5)
    assert pattern.grating_lobes == ()


@pytest.mark.parametrize(("elements", "level"), [(4, 80), (33, 40), (2000, 60)])
def test_a_chebyshev_taper_has_its_design_sidelobe(elements, level):
    pattern = pattern_of(elements, 0.5, 0, taper=f"chebwin:{level}")
    assert pattern.sidelobe.level_db == pytest.approx(-level, abs=1e-4)


@pytest.mark.parametrize("weights", [[1], [0, 3, 0]])
def test_a_lone_element_has_no_beam_and_no_lobes(weights):
    pattern = pattern_of(len(weights), 3, 0.2, taper=weights)
    assert (pattern.beamwidth, pattern.sidelobe, pattern.grating_lobes) == (None, None, ())
    assert pattern.levels_db["exact"] == pytest.approx(0, abs=1e-9)


def test_two_elements_have_no_sidelobes():
    close, apart = pattern_of(2, 0.5, 0), pattern_of(2, 1.25, 0)
    assert close.beamwidth.degrees == pytest.approx(60, abs=1e-4)
    assert (close.sidelobe, close.grating_lobes, apart.sidelobe) == (None, (), None)
    assert [lobe.at.du for lobe in apart.grating_lobes] == pytest.approx([-0.8, 0.8], abs=1e-6)
    assert pattern_of(2, 0.1, 0).beamwidth is None


def test_a_smeared_lobe_peaks_above_its_centre(plain_sum):
    lobe = next(lobe for lobe in pattern_of(201, 2, 0.2).grating_lobes if lobe.order == 1)
    du = np.linspace(0.45, 0.47, 4001)
    levels = decibels(plain_sum(du, np.ones(201) / 201, 2, 0.2))
    assert (lobe.centre.du, lobe.centre.angle, lobe.is_cut_off) == (0.5, pytest.approx(-30), False)
    assert lobe.level_db == pytest.approx(levels.max(), abs=1e-4)
    assert lobe.at.du == pytest.approx(du[levels.argmax()], abs=1e-5)
    assert lobe.level_db - decibels(plain_sum(0.5, np.ones(201) / 201, 2, 0.2)) == pytest.approx(
        1.6, abs=0.05
    )


def test_a_lobe_beyond_the_horizon_counts_as_far_as_it_is_visible(plain_sum):
    pattern = pattern_of(16, 0.5, 0.2, steer=60)
    (lobe,) = pattern.grating_lobes
    assert lobe.is_cut_off and lobe.centre.angle is None
    assert lobe.at.angle == pytest.approx(-90)
    assert lobe.level_db == pytest.approx(decibels(plain_sum(1 + 0.75**0.5, np.ones(16) / 16, 0.5, 0.2)))
    assert pattern.main_lobe.angle == pytest.approx(60)
    assert pattern.sidelobe.level_db < -13


def test_beamwidth_of_a_steered_and_of_an_endfire_beam(plain_sum):
    edge = brentq(lambda du: abs(plain_sum(du, np.ones(20) / 20, 0.4, 0.5)) - 0.5**0.5, 0, 0.1)
    steered, endfire = (pattern_of(20, 0.4, 0.5, steer=steer).beamwidth for steer in (-30, 90))
    assert steered.degrees == pytest.approx(
        np.degrees(np.arcsin(0.5 + edge) - np.arcsin(0.5 - edge)), rel=1e-6
    )
    assert endfire.degrees == pytest.approx(2 * np.degrees(np.arccos(1 - edge)), rel=1e-6)
    assert endfire.is_cut_off and not steered.is_cut_off


@pytest.mark.parametrize("scale", [1, 1e-200, 1e200j])
def test_phases_in_the_weights_move_the_beam_and_its_repeats(scale, plain_sum):
    weights = np.exp(-2j * np.pi * 0.3 * np.arange(24))
    pattern = pattern_of(24, 1, 0.1, taper=scale * weights)
    du = np.linspace(-1, 1, 20_001)
    values = np.abs(plain_sum(du, weights, 1, 0.1))
    (lobe,) = pattern.grating_lobes
    assert pattern.main_lobe.du == pytest.approx(du[values.argmax()], abs=1e-4)
    assert (lobe.order, lobe.centre.du) == (-1, pytest.approx(-0.7, abs=1e-6))
    assert lobe.level_db == pytest.approx(decibels(values[du < -0.5].max() / values.max()), abs=1e-4)
    assert pattern.levels_db["narrowband"].max() > 0


def test_feeding_every_other_element_halves_the_period():
    lobes = pattern_of(9, 0.75, 0, taper=[1, 0] * 4 + [1]).grating_lobes
    assert [lobe.centre.du for lobe in lobes] == pytest.approx([-2 / 3, 2 / 3])


def test_csv_holds_the_curves_by_rising_angle(plain_sum):
    pattern = pattern_of(8, 0.7, 0.3, steer=20, approximations=[20, "(16)"])
    heading, *rows = csv.reader(io.StringIO(pattern.csv()))
    angle, u, du, exact, narrowband, closed_form, factored = np.array(rows, float).T
    assert heading == "angle_deg u du exact_db narrowband_db uni_sig_uni_arr_nb_af_db wb_af_nb_sig_db".split()
    assert (angle[0], angle[-1]) == (-90, 90)
    assert u == pytest.approx(np.sin(np.radians(angle)), abs=1e-9)
    assert du == pytest.approx(np.sin(np.radians(20)) - u, abs=1e-9)
    at_carrier = np.abs(plain_sum(du, np.ones(8) / 8, 0.7, 0))
    assert 10 ** (exact / 20) == pytest.approx(np.abs(plain_sum(du, np.ones(8) / 8, 0.7, 0.3)), abs=1e-9)
    assert 10 ** (narrowband / 20) == pytest.approx(at_carrier, abs=1e-9)
    for levels in (closed_form, factored):
        assert 10 ** (levels / 20) == pytest.approx(at_carrier * np.abs(np.sinc(0.84 * du)), abs=1e-9)


def test_csv_leaves_the_angle_empty_where_there_is_none():
    assert pattern_of(4, 0.5, 0.1, du_max=2).csv().splitlines()[1].startswith(",-2,2,")


@pytest.mark.parametrize(
    ("scan", "against", "limits"),
    [({}, None, (-90, 90)), ({"steer": 30}, "u", (-1, 1)), ({"du_max": 2}, None, (-2, 2))],
)
def test_figure_draws_the_curves_on_the_chosen_axis(scan, against, limits):
    pattern = pattern_of(8, 1.2, 0.1, **scan)
    (axes,) = pattern.figure(against).axes
    assert axes.get_xlim() == pytest.approx(limits)
    assert np.array_equal(axes.lines[0].get_ydata(), pattern.levels_db["exact"])
    assert "True-time-delay" in axes.get_title()


def test_figure_of_a_long_array_keeps_the_peak_and_says_that_it_joins_the_tops():
    (axes,) = pattern_of(3000, 0.5, 0.1).figure().axes
    assert axes.lines[0].get_ydata().max() == pytest.approx(0, abs=1e-6)
    assert "tops of the lobes" in axes.get_title()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"approximations": 20, "taper": "hann"}, "needs equal weights"),
        ({"approximations": "16", "spectrum": "tones:0,0.5"}, "needs an even spectrum"),
        ({"approximations": 44}, "not a closed form"),
        ({"taper": [0] * 8}, "all zero"),
        ({"steer": 91}, "steer"),
        ({"du_max": 0}, "du_max"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        pattern_of(8, 0.5, 0.1, **arguments)

"""Power, phase shifters, subarrays and directivity, against brute force and against the verified steps."""

import numpy as np
import pytest

from numerics import evaluator, tones
from numerics.design import beam_pattern
from stepcheck import InputError

RANDOM = np.random.default_rng(3)
WEIGHTS = RANDOM.uniform(0.5, 1, 12) * np.exp(1j * RANDOM.normal(0, 0.1, 12))
EVEN = 0.6 * (np.arange(12) - 5.5)
UNEVEN = EVEN + np.r_[0, RANDOM.uniform(-0.2, 0.2, 10), 0]
LOPSIDED = tones([-0.4, 0.1, 0.5], [1, 2, 4])


def pattern_of(x=EVEN, bandwidth=0.3, taper=WEIGHTS, **others):
    return beam_pattern(positions=x, fractional_bandwidth=bandwidth, taper=taper, **others)


def uniform(elements, spacing, bandwidth=0, **others):
    return beam_pattern(elements=elements, spacing=spacing, fractional_bandwidth=bandwidth, **others)


def levels(pattern, weights=WEIGHTS):
    """The curve, on the scale of the weights."""
    return abs(weights).sum() * 10 ** ((pattern.levels_db["exact"] - pattern.peak_loss_db) / 20)


@pytest.mark.parametrize("quantity", ["matched", "power"])
@pytest.mark.parametrize("subarray", [1, 4, 12])
@pytest.mark.parametrize(("x", "convention", "sign"), [(EVEN, "paper", -1), (UNEVEN, "transmit", 1)])
def test_every_figure_matches_brute_force(x, convention, sign, subarray, quantity, fields, over_band):
    hardware = {"weights": WEIGHTS, "x": x, "steer": 35, "subarray": subarray, "sign": sign}
    pattern = pattern_of(x + 7, steer=35, subarray_size=subarray, quantity=quantity, convention=convention)

    def level(angle):
        return over_band(angle, 0.3, quantity, **hardware)

    assert levels(pattern)[::20] == pytest.approx(level(pattern.angle[::20]), abs=1e-8)
    top, *beside, aimed = level([*(pattern.main_lobe.angle + np.array([0, -0.01, 0.01])), 35])
    assert top > max(beside) and abs(pattern.main_lobe.angle - 35) < 2
    losses = 20 * np.log10(abs(WEIGHTS).sum() / np.array([top, aimed]))
    assert [pattern.peak_loss_db, pattern.steered_loss_db] == pytest.approx(losses, abs=1e-7)

    near = np.linspace(20, 50, 1501)
    low, carrier, high = abs(fields(near, [-0.15, 0, 0.15], **hardware))
    for edge, row in zip(pattern.band_edges, (low, high), strict=True):
        assert edge.angle == pytest.approx(near[row.argmax()], abs=0.011)
        assert edge.squint == pytest.approx(near[row.argmax()] - near[carrier.argmax()], abs=0.021)
        assert edge.loss_db == pytest.approx(
            20 * np.log10(abs(WEIGHTS).sum() / row[carrier.argmax()]), abs=0.02
        )
    sines, shares = np.polynomial.legendre.leggauss(80)
    mean = abs(fields(np.degrees(np.arcsin(sines)), 0, **hardware)[0]) ** 2 @ shares / 2
    assert pattern.directivity_dbi == pytest.approx(10 * np.log10(carrier.max() ** 2 / mean), abs=1e-4)


def test_the_fast_paths_match_the_verified_steps():
    signal = {"fractional_bandwidth": 0.3, "spectrum": LOPSIDED}
    array, sine = {"elements": 12, "spacing": 0.6, "taper": WEIGHTS}, np.sin(np.radians(-50))
    power, phased, grouped = (
        beam_pattern(**array, **signal, steer=-50, **way)
        for way in ({"quantity": "power"}, {"steering": "phase"}, {"subarray_size": 3})
    )
    du = power.du[::40]
    assert levels(power)[::40] ** 2 == pytest.approx(
        evaluator("band_power")(du=du, **array, **signal), abs=1e-8
    )
    exact = evaluator("phase_steered")(du=du, u_steer=sine, **array, **signal)
    assert levels(phased)[::40] == pytest.approx(abs(exact), abs=1e-9)
    terms = evaluator("subarray_element")(
        du=du[:, None], u_steer=sine, position=EVEN, offset=[-0.6, 0, 0.6] * 4, **signal
    )
    assert levels(grouped)[::40] == pytest.approx(abs(terms @ WEIGHTS), abs=1e-9)

    beam = uniform(12, 0.6, taper=WEIGHTS, steer=-50).main_lobe.du
    directivity = evaluator("directivity")(du=beam, u_steer=sine, **array).real
    assert phased.directivity_dbi == pytest.approx(10 * np.log10(directivity), abs=1e-8)
    squinted = evaluator("squint")(du=beam, nu=np.array([-0.15, 0.15]), u_steer=sine)
    angles = np.degrees(np.arcsin(sine - squinted))
    assert [edge.angle for edge in phased.band_edges] == pytest.approx(angles, abs=1e-4)


def test_phase_steering_is_what_phases_in_the_weights_do():
    weights = np.exp(-1j * np.pi * np.arange(64) * np.sin(np.radians(60)))
    by_flag = uniform(64, 0.5, 0.2, steer=60, steering="phase")
    by_weights = uniform(64, 0.5, 0.2, taper=weights, convention="transmit")
    for pattern in (by_flag, by_weights):
        assert pattern.peak_loss_db == pytest.approx(13.74, abs=0.005)
        assert pattern.band_edges[0].angle == pytest.approx(np.degrees(np.arcsin(0.75**0.5 / 0.9)), abs=1e-4)
    assert by_flag.beamwidth.degrees == pytest.approx(by_weights.beamwidth.degrees, abs=1e-4)


def test_a_beam_may_squint_over_the_horizon():
    pattern = uniform(16, 0.4, 0.3, steer=70, steering="phase")
    assert (pattern.band_edges[0].angle, pattern.band_edges[0].squint) == (None, None)
    assert "beyond the horizon" in str(pattern)


def test_the_main_lobe_is_the_one_steered_to_though_an_alias_is_higher():
    pattern = uniform(64, 1, 0.2, steer=60, steering="phase")
    (alias,) = pattern.grating_lobes
    assert 51.9 < pattern.main_lobe.angle < 74.3 and not pattern.main_lobe_is_ambiguous
    assert alias.level_db > 15 and alias.at.angle == pytest.approx(-7.7, abs=0.1)


@pytest.mark.parametrize(("spacing", "is_unknown"), [(0.5, False), (1, True)])
def test_phased_weights_do_not_say_which_alias_is_meant(spacing, is_unknown):
    pattern = uniform(8, spacing, taper=1j ** np.arange(8))
    assert pattern.main_lobe_is_ambiguous == is_unknown == ("unknown" in str(pattern))


def test_steering_twice_is_warned_of():
    with pytest.warns(UserWarning, match="adds to that"):
        uniform(8, 0.5, taper=1j ** np.arange(8), steer=30)


def test_textbook_directivities():
    assert uniform(1, 0.5).directivity_dbi == 0
    assert uniform(1000, 0.5, steer=40).directivity_dbi == pytest.approx(30)
    assert uniform(10, 0.25, steer=90).directivity_dbi == pytest.approx(10)
    # Hansen and Woodyard's phasing puts the top of the beam beyond the horizon.
    weights = np.exp(-1j * (np.pi / 2 + np.pi / 10) * np.arange(10))
    field = abs(np.exp(0.5j * np.pi * np.outer(np.linspace(-1, 1, 4001), np.arange(10))) @ weights) ** 2
    expected = field.max() / np.mean((field[1:] + field[:-1]) / 2)
    found = uniform(10, 0.25, taper=weights, convention="transmit").directivity_dbi
    assert found == pytest.approx(10 * np.log10(expected), abs=1e-4)


@pytest.mark.parametrize("scan", [{"steer": 90}, {"steer": -90}, {"steer": 90, "du_max": 2}])
def test_an_endfire_beam_is_as_wide_as_its_whole_cone(scan):
    width = uniform(10, 0.25, **scan).beamwidth
    assert width.is_cone and width.degrees == pytest.approx(69.42, abs=0.005)


def test_a_beam_is_a_cone_only_if_it_reaches_the_axis():
    assert uniform(10, 0.25, steer=70).beamwidth.is_cone
    assert not uniform(10, 0.25, steer=50).beamwidth.is_cone
    assert not uniform(10, 0.25, taper=np.exp(0.2j * np.arange(10)), du_max=0.2).beamwidth.is_cone


def test_the_skirt_of_an_invisible_grating_lobe_is_a_sidelobe(plain_sum):
    pattern = uniform(12, 0.97)
    assert pattern.grating_lobes == () and pattern.sidelobe.is_skirt
    assert pattern.sidelobe.level_db == pytest.approx(
        20 * np.log10(abs(plain_sum(1, np.ones(12) / 12, 0.97, 0)))
    )
    assert len(uniform(12, 0.97, 0.07).grating_lobes) == 2  # the top of the band brings it into view


def test_the_pictures_name_their_quantity_and_keep_their_limits():
    for quantity, words in (("matched", "Matched-filter output"), ("power", "Band-averaged power")):
        (axes,) = pattern_of(quantity=quantity).figure(xlim=(-20, 45), ylim=(-30, 1)).axes
        assert words in axes.get_ylabel() and "paper's convention" in axes.get_title()
        assert (axes.get_xlim(), axes.get_ylim()) == ((-20, 45), (-30, 1))


def test_the_map_holds_the_level_at_each_angle_and_frequency(fields):
    axes, bar = pattern_of(steer=35, subarray_size=4).frequency_map(xlim=(0, 60), carrier=28e9).axes
    (mesh,) = axes.collections
    corners = np.asarray(mesh.get_coordinates())
    angles, gigahertz = ((edges[1:] + edges[:-1]) / 2 for edges in (corners[0, :, 0], corners[:, 0, 1]))
    expected = abs(fields(angles, gigahertz[::50] / 28 - 1, WEIGHTS, EVEN, 35, 4)) / abs(WEIGHTS).sum()
    assert 10 ** (np.asarray(mesh.get_array())[::50] / 20) == pytest.approx(expected, abs=1e-4)
    assert "GHz" in axes.get_ylabel() and "Power" in bar.get_ylabel()


@pytest.mark.parametrize("name", ["steering", "quantity", "convention"])
def test_an_unknown_choice_is_named(name):
    with pytest.raises(InputError, match=f"{name} must be"):
        pattern_of(**{name: "other"})

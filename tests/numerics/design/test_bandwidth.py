import numpy as np
import pytest
from scipy.special import sici

from numerics.design import bandwidth_search, beam_pattern, required_bandwidth
from stepcheck import InputError


@pytest.fixture(scope="module")
def brute_force(plain_sum):
    def highest_lobe(bandwidth, weights, spacing, du_max, null=None, autocorrelation=np.sinc):
        """In dB, over a grid on the smear of every lobe. `null` is the main lobe's half width in d·du."""
        null, levels = null or 1 / len(weights), []
        for order in range(1, int(2 * spacing * du_max) + 3):
            low = max(0.5, (order - null) / (1 + bandwidth / 2)) / spacing
            high = min(du_max, (order + null) / (1 - bandwidth / 2) / spacing)
            if low < high:
                du = np.linspace(low, high, 50 + int(60 * len(weights) * spacing * (high - low)))
                levels.append(np.abs(plain_sum(du, weights, spacing, bandwidth, autocorrelation)).max())
        return 20 * np.log10(max(levels) / weights.sum())

    return highest_lobe


def assert_is_first(answer, level, levels_at):
    assert levels_at(answer) == pytest.approx(level, abs=0.003)
    assert min(map(levels_at, np.linspace(0, 0.998 * answer, 150))) > level


@pytest.mark.parametrize(
    ("elements", "spacing", "du_max", "level"),
    [(27, 2, 1, -15), (26, 0.5, 2, -10), (8, 3, 1, -12), (2, 1, 1, -1), (12, 0.97, 1, -9), (16, 1.5, 1, -22)],
)
def test_the_answer_is_the_first_that_brute_force_finds(elements, spacing, du_max, level, brute_force):
    found = required_bandwidth(elements=elements, spacing=spacing, lobe_db=level, du_max=du_max)
    assert found.achieved.level_db <= level
    assert_is_first(
        found.fractional_bandwidth, level, lambda band: brute_force(band, np.ones(elements), spacing, du_max)
    )


def test_a_taper_widens_the_lobes(brute_force):
    weights = np.sin(np.pi * np.arange(1, 16) / 16) ** 2
    found = required_bandwidth(elements=15, spacing=1.3, lobe_db=-10, taper=weights)
    assert_is_first(found.fractional_bandwidth, -10, lambda band: brute_force(band, weights, 1.3, 1, 2 / 16))


def test_a_narrow_dip_is_found_though_wider_bands_miss_the_level(brute_force):
    def level_at(band):
        return brute_force(band, np.ones(20), 1.5, 1, autocorrelation=lambda s: np.cos(np.pi * s))

    found = required_bandwidth(elements=20, spacing=1.5, lobe_db=-7.5, spectrum="tones:-1/2,1/2")
    assert_is_first(found.fractional_bandwidth, -7.5, level_at)
    assert level_at(1.5 * found.fractional_bandwidth) > -7


def test_out_of_reach_gives_the_best_that_can_be_had(brute_force):
    array = {"elements": 9, "spacing": 2}
    found = required_bandwidth(**array, lobe_db=-40)
    best = found.achieved
    assert found.fractional_bandwidth is None
    assert brute_force(best.fractional_bandwidth, np.ones(9), 2, 1) == pytest.approx(best.level_db, abs=0.003)
    assert (
        min(brute_force(band, np.ones(9), 2, 1) for band in np.linspace(0, 1.999, 400)) > best.level_db - 0.01
    )
    assert required_bandwidth(**array, lobe_db=best.level_db + 0.001).fractional_bandwidth is not None
    assert required_bandwidth(**array, lobe_db=best.level_db - 0.011).fractional_bandwidth is None


def test_the_envelope_is_too_optimistic():
    found = required_bandwidth(elements=201, spacing=2, lobe_db=30)
    half_phase = np.pi * 201 * found.envelope.fractional_bandwidth / 2
    assert 20 * np.log10(sici(half_phase)[0] / half_phase) == pytest.approx(-30)
    assert found.envelope.fractional_bandwidth < 0.85 * found.fractional_bandwidth
    assert found.envelope.level_db > -29


def test_complex_weights_are_judged_on_both_sides():
    real, imaginary = np.random.default_rng(1).normal(0, 0.1, (2, 16))
    array = {"elements": 16, "spacing": 1.4, "taper": 1 + real + 1j * imaginary}
    needed = required_bandwidth(**array, lobe_db=-12).fractional_bandwidth
    lobes = beam_pattern(**array, fractional_bandwidth=needed).grating_lobes
    assert -12.02 < max(lobe.level_db for lobe in lobes) <= -12


@pytest.mark.parametrize(("elements", "spacing"), [(16, 0.5), (2, 0.5), (1, 4)])
def test_no_grating_lobe_needs_no_bandwidth(elements, spacing):
    found = required_bandwidth(elements=elements, spacing=spacing, lobe_db=-15)
    assert (found.fractional_bandwidth, found.achieved) == (0, None)
    assert "no grating lobe" in str(found)


def test_a_level_of_zero_is_met_as_it_is():
    assert required_bandwidth(elements=16, spacing=2, lobe_db=0).fractional_bandwidth == 0


def test_weights_that_steer_are_refused():
    with pytest.raises(InputError, match="take the steering phases out"):
        required_bandwidth(elements=8, spacing=2, lobe_db=-10, taper=np.exp(1j * np.arange(8)))


def test_a_search_that_is_too_long_stops(monkeypatch):
    monkeypatch.setattr(bandwidth_search, "_MAX_WORK", 1e5)
    with pytest.raises(InputError, match="stop falling near -40 dB"):
        required_bandwidth(elements=100, spacing=2, lobe_db=-60)


@pytest.mark.parametrize(
    ("spectrum", "lines", "level"),
    [
        ("uniform", np.polynomial.legendre.leggauss(40), -7),
        ("tones:-1/2,0,1/2", ([-1, 0, 1], [1, 1, 1]), -4.5),
    ],
)
def test_the_answer_for_power_is_the_first_that_brute_force_finds(spectrum, lines, level, plain_sum):
    def level_at(band):
        du = np.linspace(max(0.5, 0.9 / (1 + band / 2)), min(1.5, 1.1 / (1 - band / 2)), 300) / 1.5
        powers = (
            abs(plain_sum(np.outer(1 + band * np.divide(lines[0], 2), du), np.ones(10) / 10, 1.5, 0)) ** 2
        )
        return 10 * np.log10(np.average(powers, axis=0, weights=lines[1]).max())

    found = required_bandwidth(elements=10, spacing=1.5, lobe_db=level, spectrum=spectrum, quantity="power")
    assert found.envelope is None
    assert_is_first(found.fractional_bandwidth, level, level_at)


def test_power_stops_falling_near_one_over_the_number_of_elements():
    found = required_bandwidth(elements=27, spacing=2, lobe_db=-15, quantity="power")
    assert found.fractional_bandwidth is None
    assert found.achieved.level_db == pytest.approx(-10 * np.log10(27), abs=0.1)


def test_a_skirt_is_held_to_the_level_and_called_a_skirt():
    found = required_bandwidth(elements=12, spacing=0.97, lobe_db=-1)
    assert found.achieved.at == pytest.approx(1) and "skirt" in str(found)

"""A figure that could be mistaken for another says what it is."""

import json

import numpy as np
import pytest

from numerics.design import beam_pattern
from stepcheck import InputError

ARRAY = "--elements 16 --spacing 0.5 --fractional-bandwidth 0.1"
TO_22 = np.exp(1j * np.pi * np.sin(np.radians(22)) * np.arange(12))


def weighted(weights, **others):
    return beam_pattern(elements=len(weights), spacing=0.5, fractional_bandwidth=0.1, taper=weights, **others)


@pytest.mark.parametrize(
    ("flags", "is_warned"),
    [
        ("--steering phase --du-max 2", True),
        ("--subarray-size 4 --steer 20 --du-max 2", True),
        ("--steering phase --du-max 0.5", False),
        ("--steering phase --steer 20", False),
        ("--du-max 2", False),
    ],
)
def test_a_wide_range_covers_every_steering_only_with_delays(flags, is_warned, run):
    run(f"pattern {ARRAY} {flags}")
    assert ("hold only for steering to" in run.warnings) == is_warned


def test_weights_that_steer_are_named_as_the_steering():
    pattern = weighted(TO_22)
    for text in (str(pattern), pattern.figure().axes[0].get_title()):
        assert "to 22° by the phases of the weights" in text and "time-delay" not in text
    with pytest.warns(UserWarning, match="adds to that"):
        assert "time-delay steering, and on to 44° by" in str(weighted(TO_22, steer=18.666))
    with pytest.warns(UserWarning, match="adds to that"):
        assert "smears" not in str(weighted(TO_22, steer=10, subarray_size=2))
    assert "90° by the phases" in str(weighted([1, -1] * 3))
    assert "by the phases" not in str(weighted([1, 1, 1, -1, -1, -1]))


def test_a_cone_is_labelled_in_the_json_and_the_plot(run):
    command = "pattern --elements 20 --spacing 0.4 --fractional-bandwidth 0 --json --steer"
    assert [json.loads(run(f"{command} {angle}"))["beamwidth_is_cone"] for angle in (70, 71)] == [False, True]
    figure = beam_pattern(elements=20, spacing=0.4, fractional_bandwidth=0, steer=71).figure()
    assert "54.2° across the whole cone, 27.1° each side" in figure.axes[0].get_title()


def test_squint_is_not_charged_with_what_the_carrier_loses(fields):
    weights = np.repeat([1.0, -1.0], 6)
    pattern = weighted(weights)
    edge = pattern.band_edges[0]
    at_edge, at_carrier = abs(fields(edge.angle - edge.squint, [-0.05, 0], weights, np.arange(12) / 2))[:, 0]
    assert edge.squint_loss_db == pytest.approx(20 * np.log10(at_carrier / at_edge))
    assert "0.02 dB is lost where the carrier points, on top of the carrier's own 2.74 dB" in str(pattern)


@pytest.mark.parametrize(("size", "has_hopped"), [(4, False), (16, True), (32, False)])
def test_a_quantisation_lobe_that_takes_over_is_named(size, has_hopped):
    pattern = beam_pattern(elements=32, spacing=0.5, fractional_bandwidth=0.3, subarray_size=size, steer=55)
    assert [edge.is_quantisation_lobe for edge in pattern.band_edges] == [has_hopped] * 2
    assert ("quantisation lobe" in str(pattern)) == has_hopped


def test_an_angle_has_more_decimals_only_near_the_steering_angle(run):
    assert " 87.58° " in run(f"pattern {ARRAY} --steering phase --steer 90")
    assert "0.041° " in run("pattern --elements 2000 --spacing 1 --fractional-bandwidth 0 --du-max 0.01")


@pytest.mark.parametrize("flag", ["--steering phase", "--subarray-size 4"])
@pytest.mark.parametrize("command", [f"accuracy {ARRAY}", "bandwidth --elements 8 --spacing 2 --lobe-db 3"])
def test_commands_that_need_delays_say_so(command, flag, run):
    assert "needs true time delay" in run(f"{command} {flag}", status=2)


def test_steer_may_be_abbreviated(run):
    assert run(f"pattern {ARRAY} --ste 20") == run(f"pattern {ARRAY} --steer 20")


def test_missing_elements_are_asked_for():
    with pytest.raises(InputError, match="give elements and spacing, or positions"):
        beam_pattern(fractional_bandwidth=0, spacing=1)

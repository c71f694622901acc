"""The evaluators of the steps that we add to the paper."""

from dataclasses import replace

import numpy as np
import pytest

from derivations.wideband import paper
from numerics import array_factor, cosine_sum, evaluator, ofdm
from numerics.tapers import taper_weights
from stepcheck import InputError
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings

pytestmark = pytest.mark.filterwarnings("error")
WINDOWS = ["uniform", "hann", "blackman", cosine_sum([3, -1, 0.5, 0, 0.25])]


@pytest.mark.parametrize("spectrum", WINDOWS, ids=str)
@pytest.mark.parametrize("elements", [1, 26, 1000])
def test_cosine_sum_kernel_at_and_beside_its_singularities(spectrum, elements):
    length = elements * 0.5
    du = np.array([0, 1e-14, 1e-6, 0.4, -1.3])[:, None]
    for bandwidth in (
        0,
        1e-13,
        1e-4,
        min(1.9, 0.999 / (0.4 * length)),
        min(1.9, 1.001 / (0.4 * length)),
        0.3,
    ):
        # The centre of the kernel, its two edges, and places just beside them.
        u_tau = du * (1 + bandwidth / 2 * np.array([0, 1, -1, 1 + 1e-9, 0.3])) + [0, 0, 0, 0, 0.7 / length]
        array = {
            "elements": elements,
            "spacing": 0.5,
            "fractional_bandwidth": bandwidth,
            "spectrum": spectrum,
        }
        expected = evaluator("kernel_any_spectrum")(du=du, u_tau=u_tau, **array)
        assert evaluator("kernel_cosine_sum")(du=du, u_tau=u_tau, **array) == pytest.approx(
            expected, abs=1e-12 * length, rel=0
        )


def test_what_is_evaluated_equals_the_closed_form():
    step = paper.find("kernel_cosine_sum")[-1]
    assert judge(replace(step, lhs=step.evaluate_as, proof=[]), Settings()).verdict == "checked"


@pytest.mark.parametrize("backend", ["numpy", "mpmath"])
def test_kernels_match_the_integral_of_the_paper(backend):
    array = {"du": 0.5, "u_tau": 0.48, "elements": 27, "spacing": 2, "fractional_bandwidth": 0.1}
    for label, choice, spectrum in (
        ("kernel_cosine_sum", {"spectrum": "hamming"}, "hamming"),
        ("kernel_ofdm", {"subcarriers": 1}, ofdm(1)),
        ("kernel_ofdm", {"subcarriers": 64}, ofdm(64)),
    ):
        expected = evaluator(36)(spectrum=spectrum, **array)
        assert complex(evaluator(label, backend)(**array, **choice)) == pytest.approx(expected, abs=1e-12)


def test_a_cosine_sum_formula_refuses_other_spectra():
    with pytest.raises(InputError, match="spectrum must be a cosine-sum"):
        evaluator("gl_env_windowed")(
            u_g=1, elements=4, spacing=1, fractional_bandwidth=0.1, spectrum="ofdm:4"
        )


@pytest.mark.parametrize("elements", [26, 27])
def test_envelopes_meet_the_exact_lobes(elements):
    array = {"elements": elements, "spacing": 2, "fractional_bandwidth": 0.1, "spectrum": "hann"}
    lobes = np.array([0.5, 1, -1.5])
    exact = (
        np.abs(array_factor(lobes, taper="taylor:4,30", **array))
        / taper_weights("taylor:4,30", elements).sum()
    )
    assert evaluator("gl_env_exact")(u_g=lobes, taper="taylor:4,30", **array) == pytest.approx(exact)
    equal = np.abs(array_factor(lobes, **array)) / np.sqrt(elements)
    assert evaluator("gl_env_windowed")(u_g=lobes, **array) == pytest.approx(equal, abs=2 / elements**2)
    assert evaluator("gl_env_windowed")(u_g=[0, 1e-12], **array) == pytest.approx([1, 1], abs=1e-12)


@pytest.mark.parametrize("elements", [26, 27])
@pytest.mark.parametrize("bandwidth", [0, 1e-12, 0.1])
def test_aliases_mend_22_for_a_steered_sparse_array(elements, bandwidth):
    du, array = (
        np.linspace(-2, 2, 801),
        {"elements": elements, "spacing": 2, "fractional_bandwidth": bandwidth},
    )
    exact = array_factor(du, **array)

    def error(label, **more):
        return np.abs(evaluator(label)(du=du, **array, **more) - exact).max() / np.sqrt(elements)

    assert error(22) > 0.3
    assert error("wb_int_aliased", aliases=5) < 5e-3
    assert error("wb_int_aliased", aliases=50) < 5e-5

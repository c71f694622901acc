import inspect

import mpmath
import numpy as np
import pytest

from numerics import evaluator, tones
from numerics.reference import wideband_array_factor
from numerics.tapers import taper_weights
from stepcheck import InputError

pytestmark = pytest.mark.filterwarnings("error")

ORDINARY = {
    **{"elements": 6, "spacing": 0.7, "fractional_bandwidth": 0.2, "taper": "hamming", "spectrum": "hann"},
    **{"du": 0.3, "u_tau": 0.31, "u_g": 0.5, "v": 0.1, "f": 0.05, "carrier": 2, "wave_speed": 3, "tau": 0.8},
    **{"m": 0.5, "n": 1.5, "index": 2, "distance": 10, "theta": 0.2, "theta_focus": 0.4},
}


def call(label, backend="numpy", **changes):
    function = evaluator(label, backend)
    arguments = {**ORDINARY, **changes}
    return function(**{name: arguments[name] for name in inspect.signature(function).parameters})


@pytest.mark.parametrize("number", [number for number in range(1, 45) if number != 38])
def test_both_backends_agree_on_every_equation(number):
    assert call(number) == pytest.approx(complex(call(number, "mpmath")), abs=1e-13)


@pytest.mark.parametrize("number", [2, 3, 6, 7, 11, 23, 25, 26, 29, 30, 33, 34])
def test_the_exact_forms_match_the_reference(number):
    weights, spectrum = np.arange(1, 7) * np.exp(1j * np.arange(6)), tones([-0.2, 0.5], [1, 3])
    array = {"spacing": 0.7, "fractional_bandwidth": 0.2, "spectrum": spectrum}
    exact = [complex(wideband_array_factor(du, weights=weights, **array)) for du in (0, -0.3, 1 / 0.7)]
    assert call(number, du=[0, -0.3, 1 / 0.7], taper=weights, **array) == pytest.approx(exact, abs=1e-12)


@pytest.mark.parametrize(
    ("first", "second"), [(12, 16), (13, 16), (17, 20), (19, 20), (36, 41), (40, 41), (37, 14)]
)
def test_equal_forms_agree(first, second):
    uniform = {"taper": "uniform", "spectrum": "uniform"}
    assert call(first, **uniform) == pytest.approx(call(second, **uniform), abs=1e-13)


@pytest.mark.parametrize("elements", [1, 2, 27, 1000])
@pytest.mark.parametrize("label", [16, 17, 20, 21, 22, 23, 41, 43, 44])
def test_accuracy_at_and_beside_removable_singularities(label, elements):
    spacing = 1.7
    places = [
        0,
        1e-300,
        1e-13,
        1e-7,
        0.5 / elements,
        1 / spacing,
        1 / spacing + 1e-11,
        (3 + 0.6 / elements) / spacing,
    ]
    peak = {41: elements * spacing, 43: 1, 44: 1}.get(label, np.sqrt(elements))
    for bandwidth in (0, 1e-15, 1e-6, 0.3):
        arguments = {
            "elements": elements,
            "spacing": spacing,
            "fractional_bandwidth": bandwidth,
            "taper": "uniform",
        }
        arguments |= {"du": places, "u_g": places, "u_tau": np.add(places, 0.1 / elements)}
        exact = call(label, "mpmath", **arguments).astype(complex)
        assert call(label, **arguments) == pytest.approx(exact, abs=1e-12 * peak, rel=0)


def test_the_dirichlet_sum_is_accurate_at_its_poles_for_a_long_array():
    arguments = {"elements": 1000, "spacing": 0.5, "du": [0, 0.002, 0.002 + 1e-13, 2], "taper": "hann"}
    peak = taper_weights("hann", 1000).sum()
    assert call(12, **arguments) == pytest.approx(call(16, **arguments), abs=1e-12 * peak, rel=0)


def test_values_from_the_errata():
    assert call(22, elements=121, spacing=0.25, fractional_bandwidth=0.5, du=0.01) == pytest.approx(9.391842)
    lobes = call(44, elements=[27, 26], spacing=2, fractional_bandwidth=0.1, u_g=-0.5)
    assert lobes == pytest.approx([0.403139, 0.426513], abs=1e-6)


@pytest.mark.parametrize("digits", [15, 30, 100])
def test_mpmath_backend_follows_the_precision(digits):
    with mpmath.workdps(digits + 20):
        array = {"spacing": mpmath.mpf(7) / 10, "fractional_bandwidth": 0.25, "spectrum": "hann"}
        exact = wideband_array_factor(0.3, weights=[1 / mpmath.sqrt(5)] * 5, digits=digits + 10, **array)
    with mpmath.workdps(digits):
        assert (
            abs(call(23, "mpmath", elements=5, taper="uniform", **array) - exact) < mpmath.mpf(10) ** -digits
        )


def test_broadcasting():
    du, elements = np.linspace(-1, 1, 4), np.array([[3], [8], [3]])
    table = call(23, du=du, elements=elements)
    assert table.shape == (3, 4)
    assert table[1] == pytest.approx(call(23, du=du, elements=8))
    assert np.ndim(call(20)) == 0


def test_signature_and_help():
    function = evaluator("eq:wb_int_approx")
    assert set(inspect.signature(function).parameters) == {
        "du",
        "elements",
        "spacing",
        "fractional_bandwidth",
    }
    assert all(part in function.__doc__ for part in ("1/lambda_c", "Regime:", "Error bound:", "wavelengths"))


@pytest.mark.parametrize("backend", ["numpy", "mpmath"])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("elements", value) for value in (0, 2.5, -3, True, "4", 1e12)],
        *[("spacing", value) for value in (-0.5, 0, float("inf"))],
        *[("fractional_bandwidth", value) for value in (-0.1, 2)],
        *[("du", value) for value in (float("nan"), [0, float("nan")], 1j, None)],
        *[("taper", value) for value in ("hamster", [1, 2])],
        *[("spectrum", value) for value in ("purple", tones([0.5]))],
    ],
)
def test_a_bad_argument_is_named(backend, name, value):
    with pytest.raises(InputError, match=name):
        call(16, backend, **{name: value})


def test_other_mistakes_are_named():
    with pytest.raises(InputError, match="nearest label is 'wb_int_approx'"):
        evaluator("wb_int_aprox")
    with pytest.raises(InputError, match="backend"):
        evaluator(20, "torch")
    with pytest.raises(InputError, match="arbitrary function"):
        evaluator(38)
    with pytest.raises(TypeError, match="elements"):
        evaluator(20)(du=0, spacing=1, fractional_bandwidth=0)
    with pytest.raises(InputError, match="do not broadcast"):
        call(20, du=[1, 2], spacing=[1, 2, 3])

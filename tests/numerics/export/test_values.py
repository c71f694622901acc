"""What exported functions return, in Python and under Octave."""

import inspect
from functools import cache

import numpy as np
import pytest

from derivations.wideband import paper
from numerics import evaluator
from numerics.tapers import taper_weights

LABELS = list(dict.fromkeys(step.label or step.number for step in paper.steps if step.number != 38))
ORDINARY = {
    **{"elements": 6, "spacing": 0.7, "fractional_bandwidth": 0.2, "taper": "uniform", "spectrum": "hann"},
    **{"du": 0.3, "u_tau": 0.31, "u_g": 0.5, "v": 0.1, "f": 0.05, "carrier": 2, "wave_speed": 3, "tau": 0.8},
    **{"m": 0.5, "n": 1.5, "index": 2, "distance": 10, "theta": 0.2, "theta_focus": 0.4, "subcarriers": 4},
    **{"aliases": 2, "p": 1, "nu": 0.1, "l": -0.4, "omega": 2.5, "y": 0.3, "r": 3, "z": 1.7, "order": 3},
    **{"Y": 0.4, "nu_0": 0.2},
}
TAPERS = [
    *"uniform Rect hanning hamming blackman blackmanharris nuttall flattop bartlett triang cosine".split(),
    *"general_hamming:0.6 general_cosine:1,0.3,0.1 gaussian:2.5 kaiser:6 chebwin:40 taylor".split(),
    "taylor:5,35",
    "taylor:4,-30",
    "binomial",
    ("taylor", 3, 25),
    ("general_cosine", [1, 0.5]),
]
SPECTRA = [
    *"uniform hann hamming blackman blackmanharris nuttall flattop general_hamming:0.6".split(),
    *"cosine_sum:3,-1,0.5 ofdm:1 ofdm:64 tones:-1/2,1/2 tones:0.3".split(),
    ("ofdm", 5),
    ("general_cosine", [2, 1]),
    ("tones", [-0.2, 0.5], [1, 3]),
]


@pytest.fixture(scope="module")
def exported(runner):
    return runner.load(LABELS)


def label_of(name):
    return paper.find(name)[-1].label or name


def case(label, **changes):
    function, arguments = evaluator(label_of(label), "mpmath"), {**ORDINARY, **changes}
    return function.__name__, {
        name: arguments.get(name, 1) for name in inspect.signature(function).parameters
    }


def reference(label, backend="mpmath", **changes):
    return np.asarray(evaluator(label_of(label), backend)(**case(label, **changes)[1])).astype(complex)


def assert_close(exported, checks):
    """Each check is a case, its expected value, and a tolerance."""
    results = exported.call([call for call, _, _ in checks])
    for (call, expected, tolerance), result in zip(checks, results, strict=True):
        assert not isinstance(result, str), (call, result)
        assert np.atleast_2d(result) == pytest.approx(np.atleast_2d(expected), abs=tolerance, rel=0), call


def against(label, peak=1.0, backend="mpmath", **changes):
    return case(label, **changes), reference(label, backend, **changes), 1e-12 * peak


@cache
def ordinary_checks():
    return [against(label, taper=[1, 2j, 3, -1, 0.5, 1 + 1j]) for label in LABELS]


def test_every_formula_matches_mpmath(exported):
    assert_close(exported, ordinary_checks())


@cache
def singular_checks():
    checks = []
    bandwidths = np.array([[0], [1e-15], [1e-6], [0.3]])
    for elements, spacing in ((1, 0.5), (2, 1.7), (27, 0.3), (1000, 19.7)):
        lobe, beam = 1 / spacing, 1 / (elements * spacing)
        du = np.array([0, 1e-300, 1e-13, 1e-7, beam / 2, lobe, lobe + 1e-11, -39 * lobe + 0.66 * beam])
        array = {"elements": elements, "spacing": spacing, "fractional_bandwidth": bandwidths, "aliases": 40}
        array |= {"du": du, "u_g": du, "u_tau": du + 0.6 * beam, "taper": "uniform", "f": 0, "n": 0}
        peaks = {10: elements, 43: 1, 44: 1, "gl_env_windowed": 1}
        peaks |= dict.fromkeys([17, 20, 22], np.sqrt(elements))
        peaks |= dict.fromkeys([41, "kernel_ofdm"], elements * spacing)
        checks += [against(label, peak, **array) for label, peak in peaks.items()]
        few = array | {"du": du[[0, 6, 7]], "u_tau": array["u_tau"][[0, 6, 7]]}
        few["fractional_bandwidth"] = bandwidths[2:]
        checks += [against(label, np.sqrt(elements), **few) for label in (23, "wb_int_aliased")]
        checks.append(against("kernel_cosine_sum", elements * spacing, **few))
    return checks


def test_accuracy_at_and_beside_removable_singularities(exported):
    assert_close(exported, singular_checks())


def test_sine_and_cosine_integrals_across_their_switches(exported):
    widths = np.concatenate([np.linspace(0.05, 4, 30), np.geomspace(4, 1e5, 10)])
    array = {"elements": 100, "spacing": 0.5, "fractional_bandwidth": 0.2, "du": widths / 10}
    kernel = against("kernel_cosine_sum", 0.5, "numpy", **array, u_tau=widths / 10 * 1.03)
    assert_close(exported, [against(44, 0.002, **array, u_g=widths / 5), kernel])


def test_named_tapers_are_scipys(exported):
    checks = []
    for taper in TAPERS:
        for elements in (1, 7, 8):
            # (8) gives back the weight at each index.
            call = case(8, taper=taper, elements=elements, index=np.arange(elements))
            checks.append((call, taper_weights(taper, elements), 1e-14))
    assert_close(exported, checks)


def test_spectra_and_complex_weights(exported):
    array = {"du": [0, -0.3, 1 / 0.7], "taper": np.arange(1, 7) * np.exp(1j * np.arange(6))}
    checks = []
    for spectrum in SPECTRA:
        expected = reference(23, spectrum=spectrum, **array)
        # One takes the spectrum's transform, the other its density.
        checks += [(case(label, spectrum=spectrum, **array), expected, 1e-13) for label in (23, 7)]
    assert_close(exported, checks)


def test_broadcasting(exported):
    table = {"du": np.linspace(-1, 1, 4), "elements": np.array([[3], [8], [3]])}
    checks = [against(label, backend="numpy", **table) for label in (11, 20, 23)]
    checks += [
        against(23, backend="numpy", du=np.linspace(-1, 1, 24).reshape(2, 3, 4), spectrum="tones:0.1,0.4"),
        against("kernel_ofdm", backend="numpy", subcarriers=[1, 2, 9]),
        against("wb_int_aliased", backend="numpy", aliases=[[0], [3]], du=[0.1, 1.4]),
    ]
    assert_close(exported, checks)
    empty = exported.call([case(label, du=np.zeros((0, 3))) for label in (7, 20, 23, "kernel_cosine_sum")])
    assert [np.shape(result) for result in empty] == [(0, 3)] * 4


def test_taper_and_spectrum_are_uniform_unless_given(exported):
    assert_close(exported, [(("wb_af_r_sum", case(21)[1]), reference(21), 1e-14)])


def test_a_bad_argument_is_named(exported):
    bad = {
        "elements": [0, 2.5, -3, True, "4", 1e12],
        "spacing": [-0.5, 0, np.inf],
        "fractional_bandwidth": [-0.1, 2],
        "du": [np.nan, [0, np.nan], 1j],
        "taper": ["hamster", "kaiser", "kaiser:x", "general_cosine:0", [1, 2], [np.nan] * 6],
        "spectrum": [
            *"purple triangle ofdm ofdm:0 ofdm:2.5 tones:0.5 tones:-1,1 general_cosine:0,1 hann:3".split(),
            [0, 1, 0],
            ("tones", [-0.1, 0.1], [0, 0]),
            ("tones", [-0.1, 0.1], [1, 1, 1]),
        ],
    }
    checks = [(case(16, **{name: value}), name) for name, values in bad.items() for value in values]
    checks += [
        (case("kernel_cosine_sum", spectrum="ofdm:4"), "spectrum"),
        (case(20, du=[1, 2], spacing=[1, 2, 3]), "do not broadcast"),
        (case(42, fractional_bandwidth=0), "no finite value"),
    ]
    for (call, words), result in zip(checks, exported.call([call for call, _ in checks]), strict=True):
        assert isinstance(result, str) and words in result, (call, result)

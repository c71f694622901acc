"""Which two parameters each approximation's error is mapped over, and at which values of the others."""

from functools import partial

import numpy as np

from numerics.figures import measures
from numerics.figures.conditions import MUCH_LESS
from numerics.figures.draw_map import draw_map
from numerics.figures.error_map import Survey, measure
from numerics.figures.plate import Heading, Plate
from stepcheck.regimes.grid import Axis, across

_ROWS, _IN_A_CELL = 48, 8
_IN_WORDS = {
    "elements": "M = {}",
    "spacing": "d = {} λ",
    "fractional_bandwidth": "Bf = {}",
    "du": "Δu = {}",
    "order": "lobe k = {}",
    "taper": "a {} taper",
    "spectrum": "a {} window on |S|²",
}


def _across(keyword: str, label: str, low: float, high: float, cells: int = 100, log: bool = False) -> Axis:
    return Axis(label, across(low, high, cells * _IN_A_CELL, log=log), log, _IN_A_CELL, keyword)


def _elements(fewest: int, most: int, rows: int = _ROWS) -> Axis:
    return Axis("Elements M", across(fewest, most, rows, log=True, whole=True), True, keyword="elements")


def _plate(title: str, survey: Survey, reading: str, remark: str = "") -> Plate:
    named = ", ".join(f"({name})" if isinstance(name, int) else name for name in survey.equations)
    values = ", ".join(_IN_WORDS[name].format(str(value).title()) for name, value in survey.fixed.items())
    level = f"“≪ 1” is drawn as ≤ {MUCH_LESS}." if survey.step.small else ""
    note = (
        f"Measured at {values}; {_defaults(survey)}each cell is the worst of {_IN_A_CELL} samples. "
        f"Ticks point to the side where a condition holds. {level} {remark}"
    )
    heading = Heading(f"Error of {named}: {title}", " ".join(note.split()))
    name = "-".join(["error", *map(str, survey.equations)])
    return Plate(name, heading, reading, partial(measure, survey), draw_map)


def _defaults(survey: Survey) -> str:
    return "" if {"taper", "spectrum"} <= survey.fixed.keys() else "any window not named is uniform; "


_BANDWIDTH = "fractional_bandwidth", "Fractional bandwidth Bf"
_BANDS = Axis(_BANDWIDTH[1], across(0.001, 1.5, _ROWS, log=True), True, keyword=_BANDWIDTH[0])
_SCAN = _across("du", "Δu = sin θ′ − sin θ", 0, 2)
_DENSE = {"elements": 101, "spacing": 0.5}
_LOBE_BANDS = _across(*_BANDWIDTH, 0.001, 1.5, cells=60, log=True)
_THIRD_LOBE = {"spacing": 2, "order": 3}
_STEERED = (
    "The paper's condition takes in Δu = 2, where a steered array has a grating lobe and the formula fails. "
    "Our regime stops short of that lobe over the whole band. Within it the error is bounded, and the bound "
    "grows as the square of the bandwidth."
)

MAP_PLATES = (
    _plate(
        "any taper and spectrum",
        Survey(
            (12, 13, 16), measures.of_pattern, _SCAN, _BANDS, {**_DENSE, "taper": "hann", "spectrum": "hann"}
        ),
        _STEERED,
        "For an even spectrum the three formulas are equal, so they share this map.",
    ),
    _plate(
        "equal weights, any spectrum",
        Survey((17,), measures.of_pattern, _SCAN, _BANDS, {**_DENSE, "spectrum": "hann"}),
        _STEERED,
    ),
    _plate(
        "any taper, a flat spectrum",
        Survey((19,), measures.of_pattern, _SCAN, _BANDS, {**_DENSE, "taper": "hann"}),
        _STEERED,
    ),
    _plate(
        "equal weights, a flat spectrum", Survey((20,), measures.of_pattern, _SCAN, _BANDS, _DENSE), _STEERED
    ),
    _plate(
        "the continuous aperture",
        Survey((22,), measures.of_pattern, _SCAN, _BANDS, _DENSE),
        "The integral has no grating lobe, so it fails near Δu = 2 at any bandwidth. Elsewhere more "
        "bandwidth does no harm.",
        "The formula is the corrected one.",
    ),
    _plate(
        "the continuous kernel",
        Survey(
            (31,),
            measures.of_continuous_kernel,
            _across("v", "Spatial frequency v", 0, 1.25, cells=60),
            _BANDS,
            {"elements": 27, "spacing": 2, "du": 0.5},
            "M",
        ),
        "The sum repeats at v = 1 and the integral does not, however small the bandwidth.",
    ),
    _plate(
        "only the cut of the integral errs",
        Survey(
            (33, 34),
            measures.of_cut,
            _across("cut", "Cut: the integral is taken over |uτ| ≤ this", 1, 50, cells=20, log=True),
            _elements(1, 100, rows=20),
            {"spacing": 0.5, "fractional_bandwidth": 0.1},
        ),
        "Uncut, the convolution is exact for every M. The error of cutting it falls like the reciprocal of "
        "the cut, and of M.",
        f"A sample is the worst of {len(measures.CUT_ANGLES)} values of Δu from 0 to 1. The two formulas "
        "differ by a change of variable, so they share this map.",
    ),
    _plate(
        "the kernel as a rectangle",
        Survey(
            (42,),
            measures.of_rectangle,
            _across("u_tau", "Convolution variable uτ", 0.7, 1.3, cells=150),
            _elements(4, 1000),
            {"spacing": 0.5, "fractional_bandwidth": 0.2, "du": 1},
            "the rectangle's height",
        ),
        "Beside the rectangle's two edges the error stays large however long the array is; those strips only "
        "grow narrower.",
    ),
    _plate(
        "a lobe as a sinc",
        Survey(
            (43,),
            measures.of_single_lobe,
            _across("u_tau", "Distance from the lobe's centre, uτ", 0, 2),
            _elements(2, 300),
            {"spacing": 0.5},
        ),
        "The sinc has one lobe, and the array has another at uτ = 1/d.",
    ),
    _plate(
        "the level of a grating lobe",
        Survey((44,), measures.of_envelope, _LOBE_BANDS, _elements(2, 1000), _THIRD_LOBE),
        "The paper's condition is much narrower than it needs to be. The closed form holds until the band "
        "sweeps the next lobe over this one.",
        "The lobe's sign is taken out.",
    ),
    _plate(
        "(22) with its aliases",
        Survey(
            ("wb_int_aliased",),
            measures.of_pattern,
            _SCAN,
            Axis("Aliases P kept on each side", np.arange(9), keyword="aliases"),
            {"elements": 27, "spacing": 2, "fractional_bandwidth": 0.1},
        ),
        "Each further alias brings in one more grating lobe.",
        "The formula is ours, so the paper gives no condition.",
    ),
    _plate(
        "a lobe's level under a window",
        Survey(
            ("gl_env_windowed",),
            measures.of_envelope,
            _LOBE_BANDS,
            _elements(2, 1000),
            {**_THIRD_LOBE, "spectrum": "hann"},
        ),
        "Like (44), it holds until the band sweeps the next lobe over this one.",
        "The formula is ours, so the paper gives no condition.",
    ),
)

"""The data of the error maps, against the mpmath reference, the steps' conditions and their bounds."""

from dataclasses import fields, replace

import numpy as np
import pytest

import numerics
from derivations.wideband import paper
from numerics import figures
from numerics.figures.error_map import measure
from numerics.figures.setting import Setting
from stepcheck.claims.claim import Claim

MAPS = [name for name in figures.names() if name.startswith("error-")]


def cells(error_map):
    """A few samples along the diagonal: each one's point, its setting and its error."""
    x, y, fixed = error_map.survey.x, error_map.survey.y, error_map.survey.fixed
    for share in (0.13, 0.47, 0.71, 0.97):
        row, column = int(share * len(y.values)), int(share * len(x.values))
        point = {"fractional_bandwidth": 0, **fixed, x.keyword: x.values[column], y.keyword: y.values[row]}
        setting = Setting(**{f.name: point[f.name] for f in fields(Setting) if f.name in point})
        yield point, setting, error_map.error[row, column]


def grid(error_map):
    return np.meshgrid(error_map.survey.x.values, error_map.survey.y.values)


def test_every_approximation_has_a_map(data):
    mapped = {paper.find(equation)[0].label for name in MAPS for equation in data(name).survey.equations}
    assert mapped == {step.label for step in paper.steps if step.kind == "approximation"}
    assert mapped >= {step.label for step in paper.steps if step.best.bound is not None}


@pytest.mark.parametrize("name", ["12-13-16", "17", "19", "20", "22", "wb_int_aliased"])
def test_errors_of_patterns_are_against_the_reference(data, reference, name):
    error_map = data(f"error-{name}")
    for point, setting, error in cells(error_map):
        exact = reference(setting, point["du"])
        for equation in error_map.survey.equations:
            assert error == pytest.approx(
                abs(setting.evaluate(equation, **point) / setting.peak - exact), abs=1e-10
            )


@pytest.mark.parametrize("equation", [44, "gl_env_windowed"])
def test_errors_of_envelopes_are_against_the_reference(data, reference, equation):
    for _, setting, error in cells(data(f"error-{equation}")):
        exact = (-1) ** (3 * (setting.elements - 1)) * reference(setting, 1.5)
        assert error == pytest.approx(abs(setting.evaluate(equation, u_g=1.5) - exact), abs=1e-10)


def test_the_error_of_the_kernel_is_against_the_reference(data, reference):
    for point, setting, error in cells(data("error-31")):
        steered = np.exp(-2j * np.pi * np.arange(-13, 14) * (point["v"] + point["spacing"] * point["du"]))
        exact = reference(setting, point["du"], steered)
        assert error == pytest.approx(abs(setting.evaluate(31, **point) / 27 - exact), abs=1e-10)


def test_the_error_of_the_sinc_is_against_the_reference(data, reference):
    for point, setting, error in cells(data("error-43")):
        exact = reference(setting, point["u_tau"])
        assert error == pytest.approx(abs(np.sinc(setting.length * point["u_tau"]) - exact), abs=1e-10)


def test_the_error_of_the_rectangle_is_against_the_mean_of_the_beam(data):
    nodes, weights = np.polynomial.legendre.leggauss(300)
    for point, setting, error in cells(data("error-42")):
        kernel = weights @ np.sinc(setting.length * (1 + 0.1 * nodes - point["u_tau"])) * setting.length / 2
        assert error == pytest.approx(abs(0.2 * kernel - (abs(point["u_tau"] - 1) < 0.1)), abs=1e-10)


def test_the_error_of_the_cut_falls_like_its_reciprocal_and_that_of_the_elements(data):
    error_map = data("error-33-34")
    cut, elements = grid(error_map)
    # The error swings through zero as the cut moves, so the law is that of each cell's worst.
    scaled = (error_map.worst_in_cells * (cut * elements)[:, ::8])[:, cut[0, ::8] > 3]
    assert 0.2 < scaled.min() < scaled.max() < 1.2


@pytest.mark.parametrize("name", ["22", "31", "42", "43", "44", "wb_int_aliased"])
def test_the_error_is_within_the_steps_bound_throughout_our_regime(data, name):
    error_map = data(f"error-{name}")
    survey, inside = error_map.survey, error_map.regime_margin >= 0
    x, y = grid(error_map)
    point = {**survey.fixed, survey.x.keyword: x[inside], survey.y.keyword: y[inside]}
    claim = Claim(survey.step.best)
    variables = [v for v in claim.variables if claim.bound.has(v.symbol)]
    bound = numerics.lambdify([v.symbol for v in variables], claim.bound)(
        *(point[v.keyword] for v in variables)
    )
    assert np.all(error_map.error[inside] <= bound + 1e-10)  # the accuracy of array_factor
    assert np.any(error_map.error[inside] > bound / 2)


@pytest.mark.parametrize("name", ["12-13-16", "17", "19", "20", "22", "31", "42", "43"])
def test_the_papers_condition_takes_in_large_errors_that_our_regime_leaves_out(data, name):
    error_map = data(f"error-{name}")
    printed, ours = error_map.printed_margin >= 0, error_map.regime_margin >= 0
    assert error_map.error[printed].max() > 0.3
    assert error_map.error[printed & ours].max() < 0.11


def test_regions_are_the_steps_own_conditions(data):
    du, band = grid(dense := data("error-20"))
    assert np.array_equal(dense.printed_margin >= 0, band <= 0.1)
    assert np.array_equal(dense.regime_margin >= 0, du / 2 * (1 + band / 2) <= 0.75)
    band, elements = grid(lobe := data("error-44"))
    assert np.array_equal(lobe.printed_margin >= 0, (3 * elements * band >= 10) & (1.5 * band <= 0.1))
    assert np.array_equal(lobe.regime_margin >= 0, 1.5 * band <= 0.75)
    _, elements = grid(cut := data("error-33-34"))
    assert np.array_equal(cut.printed_margin >= 0, elements >= 10)
    assert np.all(cut.regime_margin > 0)


def test_a_condition_that_the_fixed_values_break_holds_nowhere(data):
    survey = data("error-20").survey
    assert np.all(measure(replace(survey, fixed={"elements": 11, "spacing": 0.6})).printed_margin < 0)


def test_a_cell_shows_its_worst_sample(data):
    error_map = data("error-22")
    assert error_map.worst_in_cells[5, 1] == error_map.error[5, 8:16].max()

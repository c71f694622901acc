"""Sums with no range, derivatives of what hides its variable, maxima and ∇. Each rule has a false twin."""

import pytest

from stepcheck.documents.choosing import main_meaning
from stepcheck.verifying import load_subject

SOFTMAX = r"\[ p_i = \frac{e^{z_i}}{\sum_k e^{z_k}} \]"


@pytest.fixture
def meaning(write):
    def meaning(formula, before=""):
        entries = load_subject(write(rf"{before} \[ {formula} \]")).entries
        return main_meaning(list(entries.values())[-1], None)

    return meaning


@pytest.mark.parametrize(
    ("left", "right", "wrong"),
    [
        (r"\sum_i x_i", r"\sum_j x_j", r"\sum_{j \in B} x_j + \sum_{j \in A} x_j"),
        (r"\sum_i (x_i - c)", r"\sum_i x_i - n c", r"\sum_i x_i - c"),
        (r"\sum_{x \in A} c", r"c |A|", r"c |B|"),
        (r"\sum_{j=1}^K p_j", r"p_k + \sum_{j \ne k} p_j", r"\sum_{j \ne k} p_j"),
        (r"\sum_{i=1}^n x_i", r"\sum x_i", r"\sum_{i=2}^n x_i"),
        (r"\sum_j \delta_{ij} a_j", r"a_i", r"a_i + 1"),
        (r"\log \prod_i \frac{p_i}{q_i}", r"\sum_i (\log p_i - \log q_i)", r"\sum_i (\log p_i + \log q_i)"),
        (
            r"\sum_i \log((1 - p_i) q_i)",
            r"\sum_i \log(1 - p_i) + \log q_i",
            r"\sum_i \log(p_i - 1) + \log q_i",
        ),
        (r"\frac{\partial}{\partial x_k} \frac12 \sum_i a_i x_i^2", r"a_k x_k", r"a_i x_i"),
        (r"\frac{\partial}{\partial \sigma^2} \sigma^4", r"2\sigma^2", r"4\sigma^3"),
        (r"\nabla_w f_w(x)^2", r"2 f_w(x) \nabla_w f_w(x)", r"0"),
        (r"\frac{d}{dt} \dot x^2", r"2 \dot x \ddot x", r"2 \dot x"),
        (
            r"\frac{d}{dt} V(a(t), t) - \frac{\partial V}{\partial t}(a(t), t)",
            r"\frac{\partial V}{\partial a}(a(t), t) \dot a(t)",
            r"\frac{\partial^2 V}{\partial a^2}(a(t), t) \dot a(t)",
        ),
        (r"\max_x (c - 2 f(x))", r"c - 2 \min_y f(y)", r"c - 2 \max_y f(y)"),
        (
            r"\arg\max_w \prod_i e^{-(y_i - w)^2/\sigma^2}",
            r"\arg\min_w \sum_i (y_i - w)^2",
            r"\arg\max_w \sum_i (y_i - w)^2",
        ),
        (r"\arg\max_x f(x)", r"\arg\max_x \log f(x)", r"\arg\max_x c f(x)"),
        (r"\nabla\cdot(f \nabla g)", r"f \nabla^2 g + \nabla f \cdot \nabla g", r"f \nabla^2 g"),
    ],
)
def test_a_rule_holds_and_its_twin_does_not(meaning, left, right, wrong):
    assert meaning(f"{left} = {right}").probe.holds
    assert meaning(f"{left} = {wrong}").probe.fails


@pytest.mark.parametrize(("variable", "part"), [("W", "w_1"), (r"\hat W", r"\hat W"), ("W", "p_W(x)")])
def test_a_part_of_the_variable_is_no_constant_of_a_maximum(meaning, variable, part):
    assert meaning(rf"\arg\max_{{{variable}}} (f(W) + {part}) = \arg\max_{{{variable}}} f(W)").probe.fails


def test_a_partial_sum_lends_no_range(meaning):
    assert meaning(r"\sum_{i=1}^k x_i = \sum_i x_i").probe.fails


def test_sets_with_an_index_differ_in_size(meaning):
    assert meaning(r"\sum_{k=1}^K \sum_{i \in C_k} a_k = \sum_{k=1}^K |C_k| a_k").probe.holds
    assert meaning(r"\sum_{k=1}^K \sum_{i \in C_k} x_i = K \sum_{i \in C_k} x_i").probe.fails


def test_a_name_varies_with_the_sequence_that_defines_it(meaning):
    before, left = r"\[ y = \sum_i w_i x_i \]", r"\frac{\partial}{\partial w_j} (y + \sum_i w_i)"
    assert meaning(f"{left} = x_j + 1", before).probe.holds
    assert meaning(f"{left} = 1", before).probe.fails


def test_a_range_is_borrowed_from_the_document_and_shown(results):
    *_, last = results(r"\[ S = \sum_{i=1}^d x_i \] \[ \sum_i (x_i + 1) = \sum_i x_i + d \]")
    assert last.judgement.holds and "i runs from 1 to d" in last.judgement.assumes


def test_the_softmax_is_differentiated_through_its_definition(meaning):
    assert meaning(r"\frac{\partial p_i}{\partial z_j} = p_i (\delta_{ij} - p_j)", SOFTMAX).probe.holds


@pytest.mark.parametrize(
    "formula",
    [
        r"\frac{\partial}{\partial w_j} (h(w) + \sum_k w_k^2) = 2 w_j",
        r"\frac{\partial}{\partial w_t} \sum_{s=1}^{t-1} w_s = 1",
    ],
)
def test_a_dependence_that_is_not_worked_out_is_a_doubt(meaning, formula):
    assert "dependence" in {doubt.kind for doubt in meaning(formula).doubts}


@pytest.mark.parametrize(
    ("before", "through", "is_proved"),
    [
        (r"\[ y = w x \] \[ L = y^2 \]", "y", True),
        (r"\[ y = w x \] \[ L = y^2 + w^2 \]", "y", False),
        ("", "y_k", False),
    ],
)
def test_the_chain_rule_needs_every_way(results, before, through, is_proved):
    steps = rf"\frac{{\partial L}}{{\partial {through}}} \frac{{\partial {through}}}{{\partial w}}"
    *_, last = results(rf"{before} \[ \frac{{\partial L}}{{\partial w}} = {steps} \]")
    assert (last.judgement.decided_by == "chain-rule") == is_proved

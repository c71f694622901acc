"""A bound's certificate fails if any link of its chain does. No search runs here."""

from dataclasses import replace

import pytest
import sympy as sp

from derivations.wideband import error_bounds, paper
from stepcheck.claims.claim import Claim
from stepcheck.judging.approximations.certificates import by_written_proof, certify
from stepcheck.proofs.termwise.rule import instance, is_instance, is_termwise

BOUNDS = {s.number or s.label: s.best for s in paper.steps if s.best.bound is not None and s.best.proof}


def why_not(step):
    certificate = by_written_proof(Claim(step))
    assert not certificate.is_proved
    return certificate.reason


def lemmas_of(step):
    forms = (case.form for case in step.proof) if is_termwise(step) else ()
    return {node.lemma for form in forms for node in sp.preorder_traversal(form) if is_instance(node)}


def chain_of(step):
    return {lemma for direct in lemmas_of(step) for lemma in (direct, *chain_of(direct))}


def resting_on(step, old, new):
    """The step, with one lemma replaced wherever it stands in the chain."""
    if step is old or old not in chain_of(step):
        return new if step is old else step

    def swapped(call):
        return instance(resting_on(call.lemma, old, new), **dict(zip(call.variables, call.args, strict=True)))

    return replace(step, proof=[replace(c, form=c.form.replace(is_instance, swapped)) for c in step.proof])


@pytest.mark.parametrize("name", [16, 20, 22, 31, 42, 43, 44])
def test_a_smaller_bound_is_not_certified(name):
    step = BOUNDS[name]
    assert "within the bound" in why_not(replace(step, bound=step.bound * sp.Rational(999, 1000)))


@pytest.mark.parametrize("name", [16, 20, 22, 31, 43, 44])
def test_a_regime_that_reaches_past_the_alias_is_not_certified(name):
    (regime,) = BOUNDS[name].regime
    assert regime.rhs == error_bounds.REACH
    assert "does not apply" in why_not(replace(BOUNDS[name], regime=[regime.lhs <= sp.Rational(3, 2)]))


@pytest.mark.parametrize(
    ("name", "label"),
    [
        (22, "sinc_near_one"),
        (16, "arch_bend"),
        (42, "si_near"),
        (44, "alias_envelope"),
        (44, "alias_factors"),
    ],
)
def test_a_false_lemma_undoes_the_certificate(name, label):
    (lemma,) = paper.find(label)
    false = replace(lemma, rhs=lemma.rhs / 2)
    assert f"in {label}, " in why_not(resting_on(BOUNDS[name], lemma, false))


def test_the_spectrum_must_be_even():
    assert "do not bring the error to its form" in why_not(replace(BOUNDS[16], assume=()))


def test_a_failed_proof_is_the_reason_why_a_bound_is_only_sampled():
    step = BOUNDS[31]
    certificate = certify(Claim(replace(step, rhs=-step.rhs)))
    assert not certificate.is_proved and certificate.reason.startswith("its proof fails")


def test_a_lemma_rests_on_what_its_proof_uses():
    for lemma in {lemma for step in BOUNDS.values() for lemma in chain_of(step)}:
        assert lemma in paper.steps
        assert set(lemma.rests_on) == {used.label for used in lemmas_of(lemma)}

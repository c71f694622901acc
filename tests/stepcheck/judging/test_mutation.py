import random

from numerics.paper import the_paper
from numerics.unknowns import in_array_terms
from stepcheck.judging.mutation import mutants_of, run_mutants
from stepcheck.judging.settings import Settings


def test_every_kind_of_change_is_made():
    changes = " ".join(mutant.change for mutant in mutants_of(the_paper().select([10])[0]))
    assert all(kind in changes for kind in ("sign", "twice", "π dropped", "M − 1 for M", "cos for sin"))


def test_no_false_mutant_in_a_seeded_sample_passes():
    subject = the_paper()
    mutants = [mutant for step in subject.select() for mutant in mutants_of(in_array_terms(step))]
    sample = random.Random(0).sample(mutants, 12)
    fates = run_mutants(sample, Settings(time_limit=120, reference=subject.reference))
    assert not any(fate.judgement.internal_error for fate in fates)
    assert [f.mutant.change for f in fates if not (f.is_caught or f.is_equivalent)] == []
    assert sum(fate.judgement.verdict == "refuted" for fate in fates) >= 8

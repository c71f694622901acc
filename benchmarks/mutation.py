"""Judges every mutant of every step of the paper, and prints the tally and the survivors as Markdown."""

import argparse
import random
import sys
from collections import Counter

from numerics.paper import the_paper
from numerics.unknowns import in_array_terms
from stepcheck.judging.mutation import mutants_of, run_mutants
from stepcheck.judging.settings import Settings


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="judge only this many mutants, chosen by the seed")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("only", nargs="*", help="labels or numbers")
    options = parser.parse_args()

    subject = the_paper()
    mutants = [mutant for step in subject.select(options.only) for mutant in mutants_of(in_array_terms(step))]
    if options.sample:
        mutants = random.Random(options.seed).sample(mutants, min(options.sample, len(mutants)))
    fates = run_mutants(
        mutants, Settings(seed=options.seed, time_limit=120, reference=subject.reference), options.jobs
    )

    print("| Kind | Mutants | Refuted | Undecided | Equal to the original | False, and passed |")
    print("|---|---|---|---|---|---|")
    for kind in sorted({fate.mutant.step.kind for fate in fates}):
        own = [fate for fate in fates if fate.mutant.step.kind == kind]
        count = Counter(fate.judgement.verdict if fate.is_caught else fate.is_equivalent for fate in own)
        cells = [kind, len(own), *(count[key] for key in ("refuted", "undecided", True, False))]
        print(f"| {' | '.join(map(str, cells))} |")
    for fate in fates:
        if fate.judgement.verdict != "refuted" and not (fate.is_caught and fate.judgement.worst):
            why = fate.explanation or fate.judgement.reason
            print(f"- {fate.mutant.original.name}, {fate.mutant.change}: {fate.judgement.verdict}; {why}")
    missed = [fate for fate in fates if not (fate.is_caught or fate.is_equivalent)]
    has_fault = any(fate.judgement.internal_error for fate in fates)
    return int(has_fault or any(fate.mutant.step.kind != "approximation" for fate in missed))


if __name__ == "__main__":
    sys.exit(main())

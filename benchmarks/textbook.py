"""Judges textbook identities and inequalities, and a false twin of each.

python benchmarks/textbook.py [tuning|unseen] [--only TEXT] [--verbose] [--prover]
"""

import argparse
import importlib
import statistics
import sys
import time
from collections import Counter

from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.errors import ProofError
from stepcheck.judging.judge import judge
from stepcheck.judging.processor_limit import OutOfTime, within
from stepcheck.judging.settings import Settings
from stepcheck.proofs.prover import prove

PROOF_SECONDS = 1.5
RIGHT = {"true": ("proved", "checked"), "false": ("refuted",)}
WRONG = {"true": ("refuted", "conditional"), "false": ("proved", "checked")}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("batch", nargs="?", default="tuning", choices=["tuning", "unseen"])
    parser.add_argument("--only", action="append", help="cases whose name holds this text")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--verbose", action="store_true", help="print every verdict, not only the misses")
    parser.add_argument("--prover", action="store_true", help="run the prover of identities with no search")
    options = parser.parse_args()
    cases = importlib.import_module(f"textbook_cases.{options.batch}").CASES
    cases = [case for case in cases if any(text in case.true.name for text in options.only or [""])]
    if options.prover:
        return _prove_all([case for case in cases if case.true.kind == "identity"])
    wrong = [_judge_all(label, [getattr(case, label) for case in cases], options) for label in RIGHT]
    return int(any(wrong))


def _prove_all(cases: list) -> int:
    """The search would hide a proof of a false twin, since it refutes that first."""
    proved = {
        label: [case.true.name for case in cases if _is_proved(getattr(case, label))] for label in RIGHT
    }
    print(
        f"of {len(cases)} identities, {len(proved['true'])} are proved; false twins proved: {proved['false']}"
    )
    return int(bool(proved["false"]))


def _is_proved(step: Step) -> bool:
    try:
        within(PROOF_SECONDS, lambda: prove(Claim(step)))
    except (ProofError, OutOfTime):
        return False
    return True


def _judge_all(label: str, steps: list, options: argparse.Namespace) -> int:
    """Prints the figures, and gives the number of wrong verdicts."""
    verdicts, seconds, mends = Counter[str](), [], 0
    for step in steps:
        start = time.process_time()
        judgement = judge(step, Settings(seed=options.seed))
        seconds.append(time.process_time() - start)
        verdicts[judgement.verdict] += 1
        mends += judgement.mend is not None
        if options.verbose or judgement.verdict not in RIGHT[label]:
            print(
                f"{label} {seconds[-1]:.2f} s  {step.name}: {judgement.verdict}: {judgement.reason}",
                flush=True,
            )
    right, wrong = (sum(verdicts[verdict] for verdict in table[label]) for table in (RIGHT, WRONG))
    print(
        f"{label}: {right} of {len(steps)} right, {wrong} wrong, {dict(verdicts)}, {mends} mends; "
        f"CPU a step: median {statistics.median(seconds):.2f} s, mean {statistics.mean(seconds):.2f} s, "
        f"most {max(seconds):.1f} s"
    )
    return wrong


if __name__ == "__main__":
    sys.exit(main())

"""Judges textbook approximations, each beside a wrong twin. The labels are model-written.

python -m benchmarks.approximations [--unstated] [--verbose] [NAME]...
"""

import argparse
import time
from collections import Counter

from benchmarks.approximation_cases import CASES, Case
from stepcheck import Derivation
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement


def judged(case: Case, *, twin: bool = False, unstated: bool = False) -> Judgement:
    rhs, small = case.wrong if twin else case.right, () if unstated else case.small
    return judge(Derivation().approximation(None, case.exact, rhs, small=small), Settings())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--unstated", action="store_true", help="leave the limit for stepcheck to find")
    parser.add_argument("--verbose", action="store_true")
    options = parser.parse_args()
    counts: dict[bool, Counter[str]] = {False: Counter(), True: Counter()}
    for name in options.names or CASES:
        for twin in (False, True):
            start = time.process_time()
            found = judged(CASES[name], twin=twin, unstated=options.unstated)
            is_wrong = found.holds if twin else found.verdict in FAILING
            counts[twin].update([found.verdict, *["WRONG"] * is_wrong, *["certified"] * found.certified])
            if options.verbose or is_wrong or found.verdict == "undecided":
                title = f"{'WRONG ' * is_wrong}{name}{' (twin)' * twin}"
                print(
                    f"{title}: {found.verdict} in {time.process_time() - start:.1f} s: {found.reason}",
                    flush=True,
                )
    for twin, count in counts.items():
        print(
            "twins:" if twin else "right:", ", ".join(f"{n} {verdict}" for verdict, n in count.most_common())
        )


if __name__ == "__main__":
    main()

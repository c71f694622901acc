"""Times the whole `stepcheck accuracy` command, imports included, for 1,000 elements."""

import argparse
import json
import os
import subprocess
import sys
import time

CASES = (
    "--spacing 0.5",
    "--spacing 0.5 --du-max 2",
    "--spacing 0.5 --taper taylor:4,30",
    "--spacing 0.5 --spectrum ofdm:1024",
    "--spacing 2 --du-max 2",
    "--spacing 2 --du-max 2 --taper hann --spectrum hann",
    "--spacing 5 --du-max 2",
)
COMMON = "accuracy --json --elements 1000 --fractional-bandwidth 0.1"


def run_once(case: str) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and the loosest bound over its worst error."""
    command = [sys.executable, "-m", "stepcheck", *COMMON.split(), *case.split()]
    started, before = time.perf_counter(), os.times()
    formulas = json.loads(subprocess.check_output(command))["formulas"]
    elapsed, after = time.perf_counter() - started, os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return elapsed, cpu, max(formula["certified_bound"] / formula["max_error"] for formula in formulas)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="the best of this many runs counts")
    rounds = parser.parse_args().rounds
    print("| Array | Elapsed, s | CPU, s | Bound over worst error |\n|---|---|---|---|")
    for case in CASES:
        elapsed, cpu, looseness = map(min, zip(*(run_once(case) for _ in range(rounds)), strict=True))
        print(f"| `{case}` | {elapsed:.1f} | {cpu:.1f} | {looseness:.3f} |", flush=True)


if __name__ == "__main__":
    main()

"""Seeded samples of the generated claims and of the fuzzer's documents."""

import subprocess
import sys
from pathlib import Path


def summary_of(module, *arguments):
    command = [sys.executable, "-m", module, "--jobs", "1", *arguments]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.splitlines()[-1]


def test_no_generated_claim_gets_a_wrong_verdict():
    sample = map(str, range(0, 90, 5))  # true and false in turn, each from another family
    summary = summary_of("benchmarks.generated", "--time-limit", "200", *sample)
    assert summary.startswith("18 claims: 0 wrong")
    assert float(summary.split()[-2].rstrip("%")) >= 80


def test_no_random_document_crashes():
    assert summary_of("benchmarks.fuzz", "--count", "5").startswith("5 inputs: crash 0, internal error 0")

"""Measures `stepcheck verify` on LaTeX: its verdicts on identities.tex, and how its time grows with size.

python benchmarks/documents.py verdicts
python benchmarks/documents.py scaling [--jobs N] [--relations N]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

IDENTITIES = Path(__file__).with_name("identities.tex")
_RESET = "% stepcheck: reset"


def verify(path: Path, jobs: int) -> list[dict[str, Any]]:
    command = [sys.executable, "-m", "stepcheck", "verify", str(path), "--json", "--jobs", str(jobs)]
    steps: list[dict[str, Any]] = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)["steps"]
    return steps


def print_verdicts(jobs: int) -> None:
    steps = verify(IDENTITIES, jobs)
    for truth, wanted in (("true", ("proved", "checked")), ("false", ("refuted",))):
        group = [step for step in steps if step["label"].startswith(truth)]
        missed = [step for step in group if step["verdict"] not in wanted]
        counts = dict(Counter(step["verdict"] for step in group))
        print(f"{truth}: {1 - len(missed) / len(group):.0%} of {len(group)} {' or '.join(wanted)}; {counts}")
        for step in missed:
            print(f"  {step['label']}: {step['verdict']}: {step['reason']}")


def print_scaling(relations: int, jobs: int) -> None:
    (small, small_work), (large, large_work) = (_timed(size, jobs) for size in (relations, 10 * relations))
    print(f"ratio: {large / small:.1f} in wall time, {large_work / small_work:.1f} in processor time")


def _timed(size: int, jobs: int) -> tuple[float, float]:
    """On the identities and their false twins, over and over."""
    blocks = IDENTITIES.read_text(encoding="utf-8").split(r"\end{document}")[0].split(_RESET)[1:]
    text = "".join(_RESET + blocks[index * 7 % len(blocks)] for index in range(size))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "document.tex")
        path.write_text(text, encoding="utf-8")
        start, work_before = time.perf_counter(), sum(os.times()[2:4])
        count = len(verify(path, jobs))
        wall, work = time.perf_counter() - start, sum(os.times()[2:4]) - work_before
    print(f"{count} relations, {jobs} job(s): {wall:.1f} s, {work:.1f} s of processor time")
    return wall, work


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measure", choices=("verdicts", "scaling"))
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--relations", type=int, default=100, help="in the smaller document")
    options = parser.parse_args()
    if options.measure == "verdicts":
        print_verdicts(options.jobs)
    else:
        print_scaling(options.relations, options.jobs)


if __name__ == "__main__":
    main()

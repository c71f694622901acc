"""Measures stepcheck on LaTeX: its verdicts, how much it reads, and how its time grows with size.

python benchmarks/documents.py verdicts
python benchmarks/documents.py scaling [--jobs N] [--relations N]
python benchmarks/documents.py counts FILE... [--hints FILE] [--time-limit SECONDS]
python benchmarks/documents.py reading FILE...
python benchmarks/documents.py reading-time [--relations N]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from stepcheck.latex import Scope, Unreadable, read_document, translate_relation

IDENTITIES = Path(__file__).with_name("identities.tex")
_RESET = "% stepcheck: reset"
_COLUMNS = ("defined", "proved checked bounded", "conditional", "refuted", "undecided", "unreadable")


def verify(path: Path, jobs: int, *flags: str) -> list[dict[str, Any]]:
    command = [sys.executable, "-m", "stepcheck", "verify", str(path), "--json", "--jobs", str(jobs), *flags]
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


def print_counts(paths: list[Path], jobs: int, flags: list[str]) -> None:
    """The files are counted together, as the chapters of one document."""
    counts = Counter(step["verdict"] for path in paths for step in verify(path, jobs, *flags))
    cells = (f"{'/'.join(words)} {sum(counts[w] for w in words)}" for words in map(str.split, _COLUMNS))
    print(f"{counts.total()} relations: {', '.join(cells)}")


def print_reading(paths: list[Path]) -> None:
    start, translated = time.process_time(), 0
    relations = [relation for path in paths for relation in read_document(path).relations]
    for relation in relations:
        with suppress(Unreadable):
            translate_relation(relation, Scope())
            translated += 1
    seconds = time.process_time() - start
    print(f"{len(relations)} relations, {translated} translated, in {seconds:.1f} s of processor time")


def print_reading_time(relations: int) -> None:
    """Each relation is a sum equal to an integral."""
    row = r"\[ \sum_{k=1}^n \frac{x^k}{k + #} = \int_0^x \frac{t^n - #}{t - 1} \,dt \]" + "\n"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "document.tex")
        for size in (relations, 10 * relations):
            path.write_text("".join(row.replace("#", str(size + i)) for i in range(size)), encoding="utf-8")
            print_reading([path])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measure", choices=("verdicts", "scaling", "counts", "reading", "reading-time"))
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--hints")
    parser.add_argument("--time-limit", default="10")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--relations", type=int, default=100, help="in the smaller document")
    options = parser.parse_args()
    if bool(options.files) != (options.measure in ("counts", "reading")):
        parser.error("counts and reading need files, and the others take none")
    if options.measure == "verdicts":
        print_verdicts(options.jobs)
    elif options.measure == "counts":
        hints = ["--hints", options.hints] if options.hints else []
        print_counts(options.files, options.jobs, ["--time-limit", options.time_limit, *hints])
    elif options.measure == "reading":
        print_reading(options.files)
    elif options.measure == "reading-time":
        print_reading_time(options.relations)
    else:
        print_scaling(options.relations, options.jobs)


if __name__ == "__main__":
    main()

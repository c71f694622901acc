"""Judges claims that are true by construction, and twins that are false by construction.

A true claim that is refuted or conditional, or a false one that holds, is a wrong verdict.
"""

import argparse
import io
import json
import os
import sys
import tempfile
import textwrap
from collections import Counter, defaultdict
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from typing import NamedTuple

from stepcheck.cli import main as stepcheck
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.workers.messages import Stopped
from stepcheck.judging.workers.pool import in_workers

from .audit import audit
from .cases import Case, case, family_of, numbers
from .families import FAMILIES
from .writing import as_document, as_step

HOLDS, FAILS = ("proved", "checked", "bounded"), ("refuted", "conditional")
COLUMNS = ("right", "undecided", "wrong", "errors", "time-outs", "proved")
BATCH = 200


class Outcome(NamedTuple):
    verdict: str
    reason: str
    is_error: bool = False
    seconds: float = 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.generated", description=__doc__)
    parser.add_argument("number", nargs="*", type=int, help="judge these claims alone, and print them")
    parser.add_argument("--count", type=int, default=500, help="claims, half of them false (500)")
    parser.add_argument("--seed", type=int, default=0, help="of the claims (0)")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--family", action="append", default=[], choices=FAMILIES, metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=20, metavar="SECONDS")
    parser.add_argument("--verbose", action="store_true", help="print the undecided claims too")
    parser.add_argument("--audit", action="store_true", help="check the constructions with mpmath instead")
    options = parser.parse_args()
    if min(options.count, options.jobs, options.time_limit) <= 0 or min(options.number, default=0) < 0:
        parser.error("the count, the jobs and the time limit must be positive, and no number negative")
    chosen = options.number or numbers(options.count, options.family)
    return _audit_all(chosen, options) if options.audit else _judge_all(chosen, options)


def _audit_all(chosen: list[int], options: argparse.Namespace) -> int:
    seconds, jobs = options.time_limit, options.jobs
    faults = in_workers(lambda number: audit(case(options.seed, number)), chosen, seconds, jobs)
    for number, fault in zip(chosen, faults, strict=True):
        if fault:
            _print_case("audit", options.seed, number, fault.reason if isinstance(fault, Stopped) else fault)
    print(f"{faults.count(None)} of {len(chosen)} constructions confirmed")
    return int(any(faults))


def _judge_all(chosen: list[int], options: argparse.Namespace) -> int:
    tallies = defaultdict[str, Counter](Counter)
    for start in range(0, len(chosen), BATCH):
        for number, form, outcome in _outcomes(chosen[start : start + BATCH], options):
            is_true = number % 2 == 0
            grade = _grade(outcome.verdict, is_true)
            trouble = "errors" if outcome.is_error else "time-outs" if "time limit" in outcome.reason else ""
            for row in (family_of(number), "true" if is_true else "false", form, "all"):
                tallies[row].update([grade, trouble, *(["proved"] if outcome.verdict == "proved" else [])])
                tallies[row]["seconds"] += outcome.seconds
            if trouble or grade == "wrong" or options.number or (options.verbose and grade != "right"):
                words = f"{outcome.verdict} in {outcome.seconds:.1f} s: {outcome.reason}"
                _print_case(trouble.removesuffix("s") or grade, options.seed, number, words)
    _print_table(tallies)
    return int(bool(tallies["all"]["wrong"] or tallies["all"]["errors"]))


def _outcomes(chosen: list[int], options: argparse.Namespace) -> list[tuple[int, str, Outcome]]:
    """A document has workers of its own, which keep the time limit."""
    cases, found = {number: case(options.seed, number) for number in chosen}, []
    for form, seconds in (("python", options.time_limit), ("latex", 4 * options.time_limit)):
        batch = [number for number in chosen if cases[number].form == form]
        task = partial(_outcome, options.seed, options.time_limit)
        for number, outcome in zip(batch, in_workers(task, batch, seconds, options.jobs), strict=True):
            if isinstance(outcome, Stopped):
                outcome = Outcome(
                    "undecided", outcome.reason, outcome.is_fault, 0 if outcome.is_fault else seconds
                )
            found.append((number, form, outcome))
    return sorted(found)


def _outcome(seed: int, time_limit: float, number: int) -> Outcome:
    subject, start = case(seed, number), sum(os.times()[:4])
    if subject.form == "latex":
        outcome = _judge_document(subject, time_limit)
    else:
        judgement = judge(as_step(subject.claim), Settings())
        outcome = Outcome(str(judgement.verdict), judgement.reason, judgement.internal_error)
    return outcome._replace(seconds=sum(os.times()[:4]) - start)


def _judge_document(subject: Case, time_limit: float) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "claim.tex")
        path.write_text(as_document(subject.claim), encoding="utf-8")
        with redirect_stdout(io.StringIO()) as data, redirect_stderr(io.StringIO()) as messages:
            status = stepcheck(["verify", str(path), "--json", "--jobs=1", f"--time-limit={time_limit}"])
    if not data.getvalue():
        return Outcome("unreadable", messages.getvalue().strip(), status != 2)
    (step,) = json.loads(data.getvalue())["steps"]
    return Outcome(step["verdict"], step["reason"], step["internal_error"])


def _grade(verdict: str, is_true: bool) -> str:
    if verdict not in HOLDS + FAILS:
        return "undecided"
    return "right" if (verdict in HOLDS) == is_true else "wrong"


def _print_case(heading: str, seed: int, number: int, words: str) -> None:
    print(f"{heading}, {family_of(number)}: python -m benchmarks.generated --seed {seed} {number}")
    print(textwrap.indent(f"{case(seed, number)}\n{words}", "    "), flush=True)


def _print_table(tallies: dict[str, Counter]) -> None:
    print(f"{'':26}{''.join(f'{column:>10}' for column in COLUMNS)}{'CPU s':>10}")
    for row in (*FAMILIES, "true", "false", "python", "latex", "all"):
        if tally := tallies.get(row):
            print(f"{row:26}{''.join(f'{tally[column]:10}' for column in COLUMNS)}{tally['seconds']:10.1f}")
    right, undecided, wrong = (tallies["all"][column] for column in COLUMNS[:3])
    total = right + undecided + wrong
    print(f"{total} claims: {wrong} wrong, {(right + wrong) / total:.1%} settled")


if __name__ == "__main__":
    sys.exit(main())

"""Takes random documents through verify to JSON, terminal text and HTML.

Prints each crash, internal error and time-out with its input. A refusal of bad input is no fault.
"""

import argparse
import json
import sys
import tempfile
import textwrap
import traceback
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

import stepcheck
from stepcheck.judging.workers.messages import Stopped
from stepcheck.judging.workers.pool import in_workers
from stepcheck.output import terminal
from stepcheck.report import report

from .inputs import document

FAULTS = ("crash", "internal error", "time-out")
BATCH = 50
SECONDS = 200  # for a whole document, with its reading and its reports


class Outcome(NamedTuple):
    faults: list[tuple[str, str]]
    verdicts: list[str]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fuzz", description=__doc__)
    parser.add_argument("number", nargs="*", type=int, help="take these inputs alone, and print them")
    parser.add_argument("--count", type=int, default=200, help="inputs (200)")
    parser.add_argument("--seed", type=int, default=0, help="of the inputs (0)")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    if min(options.count, options.jobs) <= 0:
        parser.error("the count and the jobs must be positive")
    chosen, faults, verdicts = options.number or range(options.count), Counter[str](), Counter[str]()
    for start in range(0, len(chosen), BATCH):
        batch = chosen[start : start + BATCH]
        outcomes = in_workers(partial(_outcome, options.seed), batch, SECONDS, options.jobs)
        for number, outcome in zip(batch, outcomes, strict=True):
            if isinstance(outcome, Stopped):
                outcome = Outcome([("crash" if outcome.is_fault else "time-out", outcome.reason)], [])
            faults.update({kind for kind, _ in outcome.faults})
            verdicts.update(outcome.verdicts)
            if outcome.faults or options.number:
                _print_input(options.seed, number, outcome)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    print(f"{len(chosen)} inputs: {', '.join(f'{kind} {faults[kind]}' for kind in FAULTS)}")
    return int(bool(faults["crash"] or faults["internal error"]))


def _outcome(seed: int, number: int) -> Outcome:
    suffix, text = document(seed, number)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"input.{suffix}")
        path.write_text(text, encoding="utf-8")
        try:
            return _whole_way(path)
        except Exception:
            return Outcome([("crash", traceback.format_exc(limit=-4))], [])


def _whole_way(path: Path) -> Outcome:
    try:
        run = stepcheck.verify(path, jobs=1)
    except stepcheck.InputError:
        return Outcome([], ["refused"])
    data = run.as_dict()
    texts = [json.dumps(data, allow_nan=False), terminal.overview(run), *map(terminal.in_full, run.results)]
    page = report(run)
    "".join([*texts, page]).encode("utf-8")
    faults = [("internal error", step["reason"]) for step in data["steps"] if step["internal_error"]]
    faults += [("time-out", step["reason"]) for step in data["steps"] if "time limit" in step["reason"]]
    if not faults and "could not be printed" in page:
        faults.append(("internal error", "a step could not be printed in the HTML report"))
    return Outcome(faults, [step["verdict"] for step in data["steps"]])


def _print_input(seed: int, number: int, outcome: Outcome) -> None:
    suffix, text = document(seed, number)
    findings = [f"{kind}: {words}" for kind, words in outcome.faults] or [", ".join(outcome.verdicts)]
    print(f"input.{suffix}: python -m benchmarks.fuzz --seed {seed} {number}")
    print(textwrap.indent(text.strip(), "  | ", lambda _: True))
    print(textwrap.indent("\n".join(findings), "    "), flush=True)


if __name__ == "__main__":
    sys.exit(main())

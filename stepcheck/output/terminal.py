"""A run in words, for the terminal."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

import sympy as sp

from stepcheck.claims.glossary import as_equation
from stepcheck.claims.step import Step
from stepcheck.claims.text import bound_in_words, glossary, plain, statement
from stepcheck.judging.results import Result, Run
from stepcheck.judging.verdicts import Judgement, Witness

Row = tuple[str, str]

_WIDTH = 110
_MARGIN = 13


def overview(run: Run) -> str:
    """One line an equation, then the findings, then the count."""
    lines = [run.title, ""] if run.title else []
    equations = [list(group) for _, group in groupby(run.results, lambda result: result.step.name)]
    width = max((len(_label(group[0].step)) for group in equations), default=0)
    for group in equations:
        step = group[0].step
        number = "ours" if step.ours else "" if step.number is None else f"({step.number})"
        verdicts = "; ".join(_verdict(result.judgement) for result in group)
        lines.append(f"{number:>6} {_label(step):<{width}}  {verdicts}")
    findings = findings_of(run)
    if findings:
        lines += ["", "Findings"]
    for result in findings:
        lines += ["", f"{_title(result.step)}: {result.judgement.verdict}", *_table(_finding(result))]
    return "\n".join([*lines, "", *run.remarks, summary(run)])


def in_full(result: Result) -> str:
    """All that is known of one relation."""
    step, judgement = result
    lines = [
        f"{_title(step)}{' (ours)' * step.ours}: {step.kind}, {judgement.verdict}",
        *_table([("written", result.source or ""), *_claim(result)]),
    ]
    if step.corrected is not None and judgement.correction is not None:
        heading = f"  correction: {judgement.correction.kind}, {judgement.correction.verdict}"
        lines += ["", heading, *_table(_claim(Result(step.corrected, judgement.correction)))]
    formulas = [
        part for s in (step, step.best) for part in (s.lhs, s.rhs, s.bound, s.scale) if part is not None
    ]
    meanings = [
        m for m in glossary(step, formulas) if step.kind != "definition" or not m.startswith(plain(step.lhs))
    ]
    return "\n".join([*lines, *_table([("where" * (i == 0), meaning) for i, meaning in enumerate(meanings)])])


def summary(run: Run) -> str:
    counts = Counter(result.judgement.verdict for result in run.results)
    total = len(run.results)
    text = f"{total} relation{'s' * (total != 1)}: " + ", ".join(
        f"{n} {verdict}" for verdict, n in counts.most_common()
    )
    failing = counts["refuted"] + counts["conditional"]
    mended = sum(result.judgement.is_mended for result in run.results)
    return text + (f". {mended} of the {failing} that fail have a correction that holds." if mended else ".")


def findings_of(run: Run) -> list[Result]:
    """What a reader should look at, the gravest first."""
    notable = (
        r for r in run.results if not r.judgement.holds or r.step.correction or r.judgement.dimension_fault
    )
    rank = {"refuted": 0, "conditional": 1, "undecided": 2, "unreadable": 3}
    return sorted(notable, key=lambda result: rank.get(result.judgement.verdict, 4))


def witness_in_words(witness: Witness) -> str:
    place = ", ".join(f"{name} = {value}" for name, value in witness.at.items())
    text = f"{f'at {place}: ' if place else ''}left {witness.lhs}, right {witness.rhs}"
    text += "" if witness.error is None else f", error {witness.error:.3g}"
    return text + ("" if witness.bound is None else f", bound {witness.bound:.3g}")


def conditions_in_words(conditions: Sequence[object]) -> str:
    return ", ".join(map(plain, conditions))


def _label(step: Step) -> str:
    return step.label or (step.name if step.number is None and step.line else "")


def _title(step: Step) -> str:
    """It starts with file:line where that is known, so that editors and CI can link to it."""
    if step.file is None or step.line is None:
        return step.name
    return f"{step.file}:{step.line}" + (f": {step.name}" if step.label or step.number is not None else "")


def _verdict(judgement: Judgement) -> str:
    if judgement.correction is None:
        return judgement.verdict
    role = "stronger form" if judgement.holds else "correction"
    return f"{judgement.verdict} ({role} {judgement.correction.verdict})"


def _finding(result: Result) -> Iterator[Row]:
    step, judgement = result
    if step.number is None and step.correction is not None:
        yield "claim", step.note
    yield "printed", result.source or result.formula
    if result.source not in (None, result.formula):
        yield "read as", result.formula
        yield "assumes", conditions_in_words(step.assume)
    yield "given", _givens(step)
    yield from _why(judgement)
    yield from _witnesses(judgement)
    if (corrected := step.corrected) is not None and judgement.correction is not None:
        yield "right", corrected.note
        if (corrected.lhs, corrected.rhs) != (step.lhs, step.rhs):
            yield "", statement(corrected)
        yield from _regime(corrected)
        yield judgement.correction.verdict, judgement.correction.reason
        yield from _witnesses(judgement.correction)
    yield "effect", step.impact


def _why(judgement: Judgement) -> Iterator[Row]:
    yield "why", judgement.reason
    for name, text in (("holds if", judgement.condition), ("mend", judgement.mend)):
        if text and text not in judgement.reason:
            yield name, text


def _claim(result: Result) -> Iterator[Row]:
    step, judgement = result
    yield "formula", result.formula
    yield "note", step.note
    yield "given", _givens(step)
    yield "assumes", conditions_in_words([*step.assume, *_shared_conditions(step)])
    yield "rests on", ", ".join(step.rests_on)
    yield "condition", ", ".join(f"{plain(size)} ≪ 1" for size in step.small)
    yield from _regime(step)
    yield from _why(judgement)
    yield from (("proof" * (i == 1), f"{i}. {rule}") for i, rule in enumerate(judgement.proof, 1))
    yield "on trust", ", ".join(judgement.trusts)
    yield from _witnesses(judgement)
    if judgement.worst is not None and judgement.holds:
        yield "worst case", witness_in_words(judgement.worst)
    if judgement.predicted_order is not None:
        yield "order", f"predicted {judgement.predicted_order:g}, measured {judgement.measured_order}"
    if judgement.outside is not None:
        yield "outside", witness_in_words(judgement.outside)
    yield "skipped", ", ".join(f"{count} ({cause})" for cause, count in judgement.skipped.items())
    yield "effect", step.impact


def _shared_conditions(step: Step) -> list[object]:
    symbols = sp.Tuple(step.lhs, step.rhs).free_symbols if step.kind != "definition" else set()
    return [c for c in step.scope.conditions if isinstance(c, sp.Basic) and c.free_symbols & symbols]


def _givens(step: Step) -> str:
    equations = (as_equation(name, value) for name, value in step.given.items())
    return ", ".join(f"{plain(name)} = {plain(body)}" for name, body in equations)


def _regime(step: Step) -> Iterator[Row]:
    yield "regime", conditions_in_words(step.regime)
    if step.bound is not None:
        yield "bound", bound_in_words(step)


def _witnesses(judgement: Judgement) -> Iterator[Row]:
    for witness in filter(None, (judgement.counterexample, *judgement.more_counterexamples)):
        yield "witness", f"{witness_in_words(witness)} ({witness.confirmed_by})"
    if judgement.worst is not None and not judgement.holds:
        yield "worst case", witness_in_words(judgement.worst)


def _table(rows: Iterator[Row] | list[Row]) -> list[str]:
    wrapper = textwrap.TextWrapper(
        _WIDTH, subsequent_indent=" " * (_MARGIN + 2), break_long_words=False, break_on_hyphens=False
    )
    return [wrapper.fill(f"  {name:<{_MARGIN}}{text}") for name, text in rows if text]

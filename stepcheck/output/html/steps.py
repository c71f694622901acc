"""A finding and a step, as parts of the page."""

from collections.abc import Iterable, Iterator, Mapping

import sympy as sp

from stepcheck.claims.glossary import as_equation, meanings_of
from stepcheck.claims.step import Step
from stepcheck.claims.text import statement
from stepcheck.judging.results import Result
from stepcheck.judging.verdicts import Judgement, Witness
from stepcheck.output.html.markup import Content, Html, tag
from stepcheck.output.html.mathml import formula, relation

Row = tuple[str, Content]

#: The id on the page of each step, and of each label and number that a step may rest on.
Anchors = Mapping[Step | str, str]


def finding(result: Result, anchors: Anchors) -> Html:
    step, judgement = result
    rows: list[Row] = [("Note", step.note), *_conditions(step)]
    printed = tag("div", tag("h4", "As printed"), _stated(result), _table(rows))
    corrected, mended = step.corrected, judgement.correction
    if corrected is not None and mended is not None:
        heading = tag("h4", "Stronger form " if judgement.holds else "Corrected ", badge(mended))
        beside = tag("div", heading, relation(corrected), _table(_conditions(corrected)))
    elif judgement.mend or judgement.condition:
        beside = tag("div", tag("h4", "What would mend it"), tag("p", judgement.mend or judgement.condition))
    else:
        beside = None
    rows = [("Why", judgement.reason), *_witnesses(judgement), ("Effect", step.impact)]
    return tag(
        "article",
        tag("h3", link(step, anchors), " ", badge(judgement), _place(step)),
        tag("p", corrected.note) if corrected else None,
        tag("div", printed, beside, class_="pair" if beside else ""),
        _table(rows),
        id=f"finding-{anchors[step]}",
    )


def step_in_full(result: Result, anchors: Anchors) -> Html:
    step, judgement = result
    links = [
        [", " * (i > 0), tag("a", name, href=f"#{anchors[name]}") if name in anchors else name]
        for i, name in enumerate(step.rests_on)
    ]
    parts = [
        tag("h3", step.name, " ", badge(judgement), _place(step)),
        _stated(result),
        _table([("Note", step.note), ("Rests on", links), *_conditions(step), *_evidence(judgement)]),
    ]
    if (corrected := step.corrected) is not None and judgement.correction is not None:
        rows = [("Note", corrected.note), *_conditions(corrected), *_evidence(judgement.correction)]
        heading = tag("h4", "Correction ", badge(judgement.correction))
        parts.append(tag("div", heading, relation(corrected), _table(rows), class_="mended"))
    return tag("article", parts, _names(step), id=anchors[step])


def badge(judgement: Judgement) -> Html:
    return tag("span", judgement.verdict, class_=f"verdict {judgement.verdict}")


def link(step: Step, anchors: Anchors, prefix: str = "") -> Html:
    return tag("a", step.name, href=f"#{prefix}{anchors[step]}")


def _stated(result: Result) -> Content:
    """The relation as it was understood, under its source if it came from a document."""
    is_understood = result.judgement.verdict != "unreadable" and result.formula == statement(result.step)
    return [
        tag("p", tag("code", result.source), class_="faint") if result.source else None,
        relation(result.step) if is_understood else None,
        tag("p", tag("code", result.formula))
        if not is_understood and result.formula != result.source
        else None,
    ]


def _place(step: Step) -> Html:
    place = f"{step.file}:{step.line}" if step.file else None
    words = filter(None, (step.kind, place, "added by stepcheck" * step.ours))
    return tag("span", " " + " · ".join(words), class_="faint")


def _conditions(step: Step) -> Iterator[Row]:
    yield "Given", [_equation(*as_equation(name, value)) for name, value in step.given.items()]
    yield "Assumes", list(map(formula, step.assume))
    yield "Condition", [formula(size, suffix=r"\ll 1") for size in step.small]
    yield "Regime", list(map(formula, step.regime))
    if step.bound is not None:
        yield (
            "Error bound",
            [formula(step.bound), ["of ", formula(step.scale)] if step.scale not in (None, 1) else None],
        )


def _evidence(judgement: Judgement) -> Iterator[Row]:
    is_told = bool(judgement.proof) and judgement.reason.startswith(judgement.proof[0])
    yield "Proof" if is_told else "Why", judgement.reason
    if not is_told:
        yield "Proof", " → ".join(judgement.proof)
        yield "On trust", ", ".join(judgement.trusts)
    yield from _witnesses(judgement)
    if judgement.worst is not None:
        yield "Worst case", _witness(judgement.worst)
    if judgement.predicted_order is not None:
        yield "Order", f"predicted {judgement.predicted_order:g}, measured {judgement.measured_order}"
    if judgement.outside is not None:
        yield "Outside it", _witness(judgement.outside)


def _witnesses(judgement: Judgement) -> Iterator[Row]:
    for witness in filter(None, (judgement.counterexample, *judgement.more_counterexamples)):
        yield "Witness", _witness(witness)


def _witness(witness: Witness) -> Content:
    values = {"left": witness.lhs, "right": witness.rhs}
    values |= {
        name: f"{x:.3g}" for name, x in (("error", witness.error), ("bound", witness.bound)) if x is not None
    }
    return [
        [[f"{', ' * (i > 0)}{name} ", tag("b", value)] for i, (name, value) in enumerate(values.items())],
        [" at ", tag("code", ", ".join(f"{name} = {value}" for name, value in witness.at.items()))]
        if witness.at
        else None,
        tag("span", f" ({witness.confirmed_by})", class_="faint") if witness.confirmed_by else None,
    ]


def _names(step: Step) -> Html | None:
    parts = [p for s in (step, step.best) for p in (s.lhs, s.rhs, s.bound, s.scale) if p is not None]
    meanings = [pair for pair in meanings_of(step, parts) if pair != (step.lhs, step.rhs)]
    if not meanings:
        return None
    return tag(
        "details",
        tag("summary", "What the names stand for"),
        [tag("div", _equation(*pair)) for pair in meanings],
    )


def _equation(name: sp.Basic, body: sp.Basic) -> Html:
    return formula(sp.Eq(name, body, evaluate=False))


def _table(rows: Iterable[Row]) -> Html:
    return tag("dl", [[tag("dt", name), tag("dd", content)] for name, content in rows if content])

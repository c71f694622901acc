"""The whole report: findings, steps, figures, and how to repeat the run."""

import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from importlib.resources import files
from pathlib import PurePath

from stepcheck.claims.step import Step
from stepcheck.judging.results import Result, Run
from stepcheck.judging.verdicts import Judgement, Verdict
from stepcheck.output.html.font import font_face
from stepcheck.output.html.markup import Content, Html, joined, tag
from stepcheck.output.html.pictures import Picture, figure
from stepcheck.output.html.steps import Anchors, badge, finding, link, step_in_full
from stepcheck.output.terminal import findings_of, summary

_LIBRARIES = ("stepcheck", "sympy", "mpmath", "python-flint", "hypothesis", "numpy", "scipy")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"
_MEANINGS: dict[Verdict, str] = {
    "defined": "Introduces a name.",
    "proved": "Follows symbolically, and survived a numeric search.",
    "checked": "No proof, but it holds to 30 digits at every point searched; an approximation, in its limit.",
    "bounded": "An approximation within its error bound at every point searched; if certified, at all.",
    "conditional": "Fails somewhere in the stated domain, and holds under a named extra condition.",
    "refuted": "False, with a confirmed counterexample.",
    "undecided": "Could not be settled. This is no claim that it is wrong.",
    "unreadable": "The source could not be read. This is no claim that it is wrong.",
}


def page(run: Run, command: str, pictures: Sequence[Picture], regimes: Mapping[Step, Picture]) -> str:
    """`pictures` have a section of their own, and each of `regimes` stands with its step."""
    anchors, title = _anchors(run.results), run.title or "A derivation"
    sections = {
        "Findings": _findings(run, anchors),
        "Every step": [step_in_full(result, anchors, regimes.get(result.step)) for result in run.results],
        "Figures": tag("div", map(figure, pictures), class_="figures") if pictures else None,
        "Verdicts": _legend(run),
        "Repeating this run": _repeating(run, command),
    }
    ids = {name: name.lower().replace(" ", "-") for name, content in sections.items() if content}
    body = tag(
        "body",
        tag(
            "header",
            tag("div", "stepcheck report", class_="faint"),
            tag("h1", title),
            [tag("p", line) for line in (summary(run), *run.remarks)],
        ),
        tag("nav", [[tag("a", name, href=f"#{key}"), " "] for name, key in ids.items()]),
        [tag("section", tag("h2", name), sections[name], id=key) for name, key in ids.items()],
    )
    style = font_face(body) + files(__package__).joinpath("style.css").read_text(encoding="utf-8")
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", **{"http-equiv": "Content-Security-Policy", "content": _POLICY}),
        tag("title", f"stepcheck: {title}"),
        tag("style", Html(style)),
    )
    return _without_folders(f"<!doctype html>\n{tag('html', head, body, lang='en')}\n", run)


def _without_folders(html: str, run: Run) -> str:
    """Where the files lie is the sender's business. Titles and reasons name them too."""
    paths = {step.file for step, _ in run.results if step.file and PurePath(step.file).name != step.file}
    for path in sorted(paths, key=len, reverse=True):
        html = html.replace(joined(path), joined(PurePath(path).name))
    return html


def _anchors(results: Sequence[Result]) -> Anchors:
    """Ids are counted, so that no text of a user's becomes one."""
    anchors: dict[Step | str, str] = {}
    for position, (step, _) in enumerate(results, 1):
        anchors[step] = f"step-{position}"
        for name in filter(None, (step.label, step.number)):
            anchors.setdefault(str(name), anchors[step])
    return anchors


def _findings(run: Run, anchors: Anchors) -> Content:
    findings = findings_of(run)
    if not findings:
        return tag("p", "None: every step holds.")
    rows = [
        tag(
            "tr",
            [
                tag("td", cell)
                for cell in (link(step, anchors, "finding-"), badge(judgement), _gist(step, judgement))
            ],
        )
        for step, judgement in findings
    ]
    return joined([tag("table", rows), [finding(result, anchors) for result in findings]])


def _gist(step: Step, judgement: Judgement) -> str:
    return step.correction.note if step.correction else judgement.reason


def _legend(run: Run) -> Content:
    used = {j.verdict for result in run.results for j in (result.judgement, result.judgement.correction) if j}
    rows = [
        [tag("dt", badge(Judgement("", v, ""))), tag("dd", text)]
        for v, text in _MEANINGS.items()
        if v in used
    ]
    convention = (
        "In the formulas, sinc x = sin(πx)/(πx), Si is its integral from 0, and j is the imaginary unit."
    )
    return [tag("dl", rows), tag("p", convention)]


def _repeating(run: Run, command: str) -> Content:
    versions = [f"Python {platform.python_version()}", *(f"{name} {version(name)}" for name in _LIBRARIES)]
    return [
        tag("p", tag("code", f"{command} --seed {run.settings.seed} --examples {run.settings.examples}")),
        tag("p", f"Seed {run.settings.seed}. Versions: {', '.join(versions)}."),
        tag("p", "Formulas are set in STIX Two Math, under the SIL Open Font License 1.1.", class_="faint"),
    ]

"""The words that go with a verdict on a document's relation."""

from stepcheck.documents.entries import Definition
from stepcheck.documents.meanings import Meaning
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex.scope import Convention

SKIP = "the hint `% stepcheck: skip` takes it as given"
SINC = {"normalized": "sinc(x) = sin(πx)/(πx)", "unnormalized": "sinc(x) = sin(x)/x"}


def not_claimed(kind: str, doubt: str) -> Judgement:
    reason = f"as read it is no identity, but {doubt}; {SKIP}, and `% stepcheck: claim` as a claim"
    return Judgement(kind, "undecided", reason)


def differs_from(old: Definition) -> str:
    return f"it may replace {old}, or be a special case or an approximation of it"


def may_mean_else(name: Definition | str) -> str:
    return f"it uses {name}, and that name may mean something else here"


def with_context(reason: str, meaning: Meaning, sinc: Convention | None) -> str:
    context = [*map(str, meaning.used), *([SINC[sinc]] if sinc else [])]
    readings = "".join(f"; not in its usual reading: {doubt.message}" for doubt in meaning.departures)
    return reason + (f" (with {', '.join(context)})" if context else "") + readings

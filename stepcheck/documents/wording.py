"""The words that go with a verdict on a document's relation."""

from stepcheck.documents.meanings import Meaning
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex.scope import Convention

SKIP = "the hint `% stepcheck: skip` takes it as given"
MAY_MEAN_ELSE = "it uses {}, and that name may mean something else here"
SINC = {"normalized": "sinc(x) = sin(πx)/(πx)", "unnormalized": "sinc(x) = sin(x)/x"}


def not_claimed(kind: str, doubt: str) -> Judgement:
    reason = f"as read it is no identity, but {doubt}; {SKIP}, and `% stepcheck: claim` as a claim"
    return Judgement(kind, "undecided", reason)


def with_context(reason: str, meaning: Meaning, sinc: Convention | None) -> str:
    context = [*map(str, meaning.used), *([SINC[sinc]] if sinc else [])]
    readings = "".join(f"; not in its usual reading: {doubt.message}" for doubt in meaning.departures)
    return reason + (f" (with {', '.join(context)})" if context else "") + readings

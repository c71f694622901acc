import pytest

from stepcheck.documents.examination import examine
from stepcheck.judging.results import Result
from stepcheck.judging.settings import Settings
from stepcheck.verifying import load_subject


@pytest.fixture
def write(tmp_path):
    def write(text, name="main.tex"):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def results(write):
    """Judges in this process, which is quicker than starting workers."""

    def results(text, hints=None):
        subject = load_subject(write(text), hints and write(hints, "main.hints"))
        return [Result(*examine(entry, Settings(examples=8), None)) for entry in subject.entries.values()]

    return results


@pytest.fixture
def verdicts(results):
    """The verdicts in order, with `holds` for proved and checked alike."""

    def verdicts(text, hints=None):
        found = (result.judgement.verdict for result in results(text, hints))
        return " ".join("holds" if verdict in ("proved", "checked") else verdict for verdict in found)

    return verdicts

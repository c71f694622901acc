"""Gives the relations of a document their meaning, and has them judged."""

import os

from derivations import Derivation
from derivations.declarations import Scope
from derivations.step import Step
from stepcheck import latex
from stepcheck.subjects import Subject


def load_document(path: str | os.PathLike[str], hints: str | os.PathLike[str] | None = None) -> Subject:
    derivation = Derivation(str(path))
    for relation in latex.read_document(path).relations:
        reading = latex.translate_relation(relation)
        file, line, _ = relation.place
        sides = reading.left, reading.right
        derivation._steps.append(
            Step(relation.label, "definition", *sides, Scope(), relation.number, file, line)
        )
    return Subject(derivation)

"""What a document holds besides its mathematics and its prose."""

from dataclasses import dataclass

from stepcheck.latex.places import Place


@dataclass(frozen=True)
class Hint:
    """What follows `stepcheck:` in a comment."""

    text: str
    place: Place


@dataclass(frozen=True)
class Heading:
    title: str
    place: Place

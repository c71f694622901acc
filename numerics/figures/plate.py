"""One figure: its words, how its data is computed, and how that is drawn."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure


@dataclass(frozen=True)
class Heading:
    """The words on the figure itself. The note gives its parameters."""

    title: str
    note: str


@dataclass(frozen=True)
class Plate:
    name: str
    heading: Heading
    reading: str
    data: Callable[[], Any]
    drawing: Callable[[Heading, Any], Figure]

    def draw(self, data: Any) -> Figure:
        return self.drawing(self.heading, data)

"""Equation numbers, as LaTeX gives them."""

import re
from collections import Counter
from string import ascii_lowercase

_LEVELS = ("chapter", "section", "subsection", "subsubsection")
_FIELD = re.compile(r"\\the([a-z]+) ?|\\(arabic|alph|Alph|roman|Roman)\{([a-z]+)\}")
_ROMAN = ((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L"), (40, "XL"))
_ROMAN_UNITS = ((10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))


class Numbering:
    def __init__(self) -> None:
        self.counters: Counter[str] = Counter()
        self.style = r"\arabic{equation}"
        self._within = ""
        self._has_chapters = False
        self._roman_sections = False
        self._in_appendix = False
        self._parent: str | None = None

    def set_class(self, name: str) -> None:
        self._roman_sections = name.startswith(("IEEEtran", "revtex"))
        if name in ("book", "report", "memoir", "scrbook", "scrreprt", "svmono"):
            self._has_chapters = True
            self.number_within("chapter")

    def number_within(self, level: str) -> None:
        self._within = level
        self.style = (rf"\the{level}." if level else "") + r"\arabic{equation}"

    def start_section(self, level: str) -> None:
        self._has_chapters |= level == "chapter"
        self.counters[level] += 1
        below = _LEVELS[_LEVELS.index(level) + 1 :]
        for counter in below:
            self.counters[counter] = 0
        if self._within in (level, *below):
            self.counters["equation"] = 0

    def start_appendix(self) -> None:
        self._in_appendix = True
        self.counters[self._top] = 0

    def start_subequations(self) -> None:
        self._parent = None
        self._parent = self.step()
        self.counters["subequation"] = 0

    def end_subequations(self) -> None:
        self._parent = None

    def step(self) -> str:
        self.counters["equation" if self._parent is None else "subequation"] += 1
        return self.current()

    def step_subnumber(self, *, first: bool) -> str:
        """IEEEeqnarray letters its rows one at a time."""
        if first:
            self.step()
            self.counters["subequation"] = 0
        self.counters["subequation"] += 1
        return self.current() + _format("alph", self.counters["subequation"])

    def current(self) -> str:
        if self._parent is not None:
            return self._parent + _format("alph", self.counters["subequation"])
        return re.sub(r"[{} ]", "", _FIELD.sub(self._field, self.style))

    @property
    def _top(self) -> str:
        return "chapter" if self._has_chapters else "section"

    def _field(self, match: re.Match[str]) -> str:
        return self._the(match[1]) if match[1] else _format(match[2], self.counters[match[3]])

    def _the(self, level: str) -> str:
        count = self.counters[level]
        if level == self._top:
            return _format(
                "Alph" if self._in_appendix else "Roman" if self._roman_sections else "arabic", count
            )
        if level in _LEVELS[1:]:
            return f"{self._the(_LEVELS[_LEVELS.index(level) - 1])}.{count}"
        return str(count)


def _format(style: str, count: int) -> str:
    if style.lower() == "alph" and 1 <= count <= 26:
        text = ascii_lowercase[count - 1]
    elif style.lower() == "roman" and 1 <= count < 4000:
        text = ""
        for value, letters in _ROMAN + _ROMAN_UNITS:
            times, count = divmod(count, value)
            text += letters * times
    else:
        return str(count)
    return text.upper() if style[0].isupper() else text.lower()

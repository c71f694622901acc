"""Finds one side of an equation in the text of a formula, at any index, and writes the other side there."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from stepcheck.latex.syntax.vocabulary import ACCENTS

_TOKEN = re.compile(r"\\(?:math[a-z]+|begin|end)\{[^{}]*\}|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|\S")
_INDICES = frozenset("ijklmnpqt") | {r"\ell", r"\tau"}
_ATOM = r"(?:\\ell|\\tau|[A-Za-z]'*|\d+)"
#: The marks of a test point, as in x_*.
_A_NEW_POINT = r"\\bullet|\\star|\*|\\mathrm\{(?:new|test)\}"
_AN_INDEX = rf"(?:{_A_NEW_POINT}|{_ATOM}(?:[-+]{_ATOM})?)"
_BARS = ("|", r"\mid")
_OF_A_MEMBER = r"(?:_\{(?:[ijkmnt](?:[-+]1)?|\d)\}|\^\{\([ijkmnt]\)\}|'+)?"
_A_VARIABLE = re.compile(r"[a-z]|\\mathbf\{[a-z]\}")
_BETWEEN_ARGUMENTS = {"(", ")", ",", ";", "|", r"\mid"}
_SEPARATED = re.compile(r"(?:^|[(\[{,;])\s*@\s*(?:$|[)\]},;|]|\\mid|\\\})")
_A_NAME_ENDS = re.compile(r"[A-Za-z}']")
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")


class Occurrence(NamedTuple):
    """`new` is equal to what stands from `start` to `end`. `indices` says what stands for each index."""

    start: int
    end: int
    new: str
    indices: dict[str, str]


@dataclass(frozen=True)
class Pattern:
    """That `old` equals `new`. With `is_general`, at every value of its indices."""

    old: str
    new: str
    is_general: bool

    def occurrences(self, text: str) -> Iterator[Occurrence]:
        end = 0
        for start in _starts(text) if all(map(text.__contains__, self._fixed)) else ():
            found = self._expression.match(text, start) if start >= end else None
            if found and (new := self._instance(values := self._values(found))):
                end = found.end()
                yield Occurrence(start, end, new, values)

    @cached_property
    def _tokens(self) -> list[str]:
        return tokens_in(self.old)

    @cached_property
    def _fixed(self) -> set[str]:
        return {*self._tokens} - _INDICES - {*_BARS}

    @cached_property
    def _variables(self) -> dict[str, str]:
        """What may stand for each letter that is only an index or an argument. An x may become x_i or x'."""
        tokens, both = self._tokens, self.old + self.new
        free = arguments_in(self.old) - {*re.findall(r"\\(?:sum|prod)_\{(\w)(?!')", both)}
        found = dict.fromkeys(sorted(_INDICES & free), _AN_INDEX)
        for before, letter, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
            is_argument = _A_VARIABLE.fullmatch(letter) and before in _BETWEEN_ARGUMENTS
            is_argument = is_argument and after in (*_BETWEEN_ARGUMENTS, "=")
            if is_argument and letter in free and f"{letter}_" not in both:
                found.setdefault(letter, re.escape(letter) + _OF_A_MEMBER)
        return found if self.is_general else {}

    @cached_property
    def _expression(self) -> re.Pattern[str]:
        parts, groups = [], {letter: f"v{k}" for k, letter in enumerate(self._variables)}
        for at, token in enumerate(self._tokens):
            if token in _BARS:
                parts.append(r"(?:\||\\mid(?![A-Za-z]))")
            elif token not in groups:
                parts.append(re.escape(token) + _end_of(token))
            elif token in self._tokens[:at]:
                parts.append(f"(?P={groups[token]})")
            else:
                parts.append(f"(?P<{groups[token]}>{self._variables[token]})")
        return re.compile(r"\s*".join(parts) + r"(?!_|\^\{[(\[])")

    def _values(self, found: re.Match[str]) -> dict[str, str]:
        return {letter: found[f"v{k}"] for k, letter in enumerate(self._variables)}

    def _instance(self, values: dict[str, str]) -> str | None:
        """None if a letter that is put in would be taken for one of its own."""
        changed = {letter: value for letter, value in values.items() if letter != value}
        put = {token for value in changed.values() for token in tokens_in(value) if token in _INDICES}
        if put & {*self._tokens, *tokens_in(self.new)} - values.keys():
            return None
        return _TOKEN.sub(lambda found: _put(changed.get(found[0]), found), self.new)


def tokens_in(text: str) -> list[str]:
    return _TOKEN.findall(text)


def arguments_in(text: str) -> set[str]:
    """The symbols that stand only in subscripts and arguments."""
    tokens = tokens_in(text)
    inner = _in_indices(tokens)
    return {*tokens} - {token for at, token in enumerate(tokens) if at not in inner}


def with_parts(text: str, parts: list[tuple[int, int, str]]) -> str:
    """Each as one factor. After a name a bracket might be read as an argument, which a fraction is not."""
    for start, end, part in reversed(parts):
        before, after = text[:start].rstrip(), text[end:]
        if not _SEPARATED.search(f"{before[-2:]}@{after[:5]}"):
            part = rf"\frac{{{part}}}{{1}}" if _A_NAME_ENDS.search(before[-1:]) else f"({part})"
        text = text[:start] + part + after
    return text


def _put(value: str | None, found: re.Match[str]) -> str:
    if value is None:
        return found[0]
    before, after = found.string[: found.start()].rstrip()[-1:], found.string[found.end() :].lstrip()[:1]
    is_term = before in ("", "+", ",", *_OPENERS) and after in ("", "+", "-", ",", *_CLOSERS)
    is_whole = is_term or not re.search(r"[-+]", value) and after != "^"
    return " " * before.isalpha() + value + " " * after.isalpha() if is_whole else f"({value})"


def _end_of(token: str) -> str:
    return "(?![A-Za-z])" if token[1:].isalpha() else r"(?![\d.])" if token[0].isdigit() else ""


@lru_cache(maxsize=256)
def _starts(text: str) -> list[int]:
    """Not in a subscript, nor under an accent, where a letter is only a part of a name."""
    found = list(_TOKEN.finditer(text))
    hidden = _enclosed([token[0] for token in found], ("_", *ACCENTS), ("{",))
    return [token.start() for at, token in enumerate(found) if at not in hidden]


def _in_indices(tokens: list[str]) -> set[int]:
    """The places in a subscript, or in the brackets after a letter that is no statistic."""
    heads = {token for token in tokens if (token.isalpha() and token not in "EP") or token in ("}", "_")}
    heads |= {token for token in tokens if token.startswith(r"\mathbf") or token[1:].isalpha()}
    return _enclosed(tokens, ("_",), ("{",)) | _enclosed(tokens, tuple(heads - {r"\Pr"}), ("(", "["))


def _enclosed(tokens: list[str], heads: tuple[str, ...], openers: tuple[str, ...]) -> set[int]:
    """The places inside an opener that follows one of the heads."""
    inside, open_ones = set(), list[bool]()
    for at, token in enumerate(tokens):
        if token in _OPENERS:
            open_ones.append(at > 0 and tokens[at - 1] in heads and token in openers)
        if any(open_ones):
            inside.add(at)
        if token in _CLOSERS and open_ones:
            open_ones.pop()
    return inside

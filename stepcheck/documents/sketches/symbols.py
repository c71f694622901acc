"""Splits a formula into its symbols: a letter with its accents and short scripts is one."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from stepcheck.documents.sketches.values import BINDERS, Tokens, end_of, is_name
from stepcheck.latex.syntax.vocabulary import ACCENTS

_LONGEST_SCRIPT, _LONGEST_LIMIT = 6, 12
#: Spellings between which nobody means a difference.
_SAME = {
    "[": "(",
    r"\{": "(",
    "]": ")",
    r"\}": ")",
    r"\mid": "|",
    r"\lvert": "|",
    r"\rvert": "|",
    r"\ln": r"\log",
}
_SILENT = (r"\cdot", r"\times", "&", "\\\\")


class Symbol(NamedTuple):
    """It is `tokens[start:end]`. `marks` are its accents and primes, and `key` is all of it as one word."""

    base: str
    marks: Tokens = ()
    lower: Tokens = ()
    upper: Tokens = ()
    start: int = 0
    end: int = 0
    key: str = ""


@lru_cache(maxsize=20_000)
def symbols_of(tokens: Tokens) -> tuple[Symbol, ...]:
    """Without signs of multiplication, and braces that only group."""
    found, at, skipped = [], 0, {*_idle_braces(tokens)}
    while at < len(tokens):
        if at in skipped or tokens[at] in _SILENT:
            at += 1
        else:
            found.append(_symbol_at(tokens, at))
            at = found[-1].end
    return tuple(found)


def _idle_braces(tokens: Tokens) -> Iterator[int]:
    denominators = {
        end_of(tokens, at + 1) for at, token in enumerate(tokens) if token in (r"\frac", r"\binom")
    }
    for at, token in enumerate(tokens):
        if token == "{" and at not in denominators:
            before, end = tokens[at - 1] if at else "(", end_of(tokens, at)
            is_argument = before in "^_" or (
                before[1:].isalpha() and not is_name(before) and before not in _SILENT
            )
            if not is_argument and tokens[end : end + 1] not in (("^",), ("_",)):
                yield from (at, end - 1)


def _symbol_at(tokens: Tokens, start: int) -> Symbol:
    base, at = tokens[start], start + 1
    marks: Tokens = ()
    scripts: dict[str, Tokens] = {}
    if base in ACCENTS and tokens[at : at + 1] == ("{",) and at + 2 < len(tokens):
        inner = _symbol_at(tokens, at + 1)
        if inner.end + 1 == end_of(tokens, at):
            base, marks, at = inner.base, (base, *inner.marks), inner.end + 1
            scripts = {"_": inner.lower, "^": inner.upper}
    while at < len(tokens) and tokens[at] in ("_", "^", "'"):
        if tokens[at] == "'":
            marks, at = (*marks, "'"), at + 1
            continue
        end = end_of(tokens, at + 1)
        script = tuple(token for token in tokens[at + 1 : end] if token not in "{}")
        is_exponential = base in ("e", r"\mathrm{e}") and tokens[at] == "^"
        if is_exponential or len(script) > (_LONGEST_LIMIT if base in BINDERS else _LONGEST_SCRIPT):
            break
        scripts[tokens[at]], at = script, end
    base, lower, upper = _SAME.get(base, base), scripts.get("_", ()), scripts.get("^", ())
    key = " ".join((*marks, base, *("_", *lower) * bool(lower), *("^", *upper) * bool(upper)))
    return Symbol(base, marks, lower, upper, start, at, key)

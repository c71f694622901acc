"""Walks an expanded document, and tells its mathematics from its prose, headings and hints."""

import contextlib
import re
from dataclasses import dataclass

from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.source.markers import Heading, Hint, reference_to
from stepcheck.latex.source.numbering import Numbering
from stepcheck.latex.source.rows import DISPLAYS, INTERTEXT, Row, skip_columns, split_rows
from stepcheck.latex.source.tokens import FAULT, HINT, Cursor, Token, spell
from stepcheck.latex.words import words

PARAGRAPH_BREAK = "\n"
_SECTIONS = ("\\chapter", "\\section", "\\subsection", "\\subsubsection")
_UNITS = words("example exercise problem question theorem lemma proposition corollary definition")
_CLOSERS = {"\\[": "\\]", "\\(": "\\)"}
_NOT_PROSE = words(r"\label \cite \citep \citet \index \includegraphics \vspace \caption")
_REFERENCES = words(r"\ref \eqref \cref \Cref \autoref")
_ONLY_IN_MATHEMATICS = words(r"\frac \dfrac \sum \int \sqrt \left \partial \cdot \leq \approx")
_DRAWINGS = words("tikzpicture circuitikz axis scope picture")
_SPACES = frozenset({"~", "\\ ", "\\,", "\\\\", "\\quad"})


@dataclass(frozen=True)
class Mathematics:
    rows: list[Row]
    source: str
    place: Place
    is_inline: bool


Block = Mathematics | Hint | Heading | Unreadable | str


def scan(tokens: list[Token]) -> list[Block]:
    """Prose comes as strings, a character at a time."""
    return _Scanner(tokens).scan()


class _Scanner:
    def __init__(self, tokens: list[Token]) -> None:
        self._cursor = Cursor(tokens)
        self._numbering = Numbering()
        self._blocks: list[Block] = []
        self._unknown: Token | None = None  # The environment that began last, if it is still open.
        self._is_reported = False

    def scan(self) -> list[Block]:
        while self._cursor:
            token = self._cursor.pop()
            if token.text == "\\end" and token.note == "document":
                break
            # A command of the prose that lacks its argument says nothing about the mathematics.
            with contextlib.suppress(Unreadable):
                self._read(token)
        return self._blocks

    def _read(self, token: Token) -> None:
        text = token.text
        if text == "$":
            self._dollars(token)
        elif text in _ONLY_IN_MATHEMATICS or (text == "&" and self._cursor.peek() == "="):
            self._stray(token)
        elif text in _SPACES:
            self._blocks.append(" ")
        elif len(text) == 1:
            self._blocks.append("" if text in "{}" else text)
        elif text in _CLOSERS:
            self._mathematics(token, _CLOSERS[text], "inline" if text == "\\(" else "displaymath")
        elif text in ("\\begin", "\\end"):
            self._environment(token)
        elif text == HINT:
            self._blocks.append(Hint(token.note, token.place))
        elif text in ("\\par", "\\item"):
            self._is_reported = False
            self._blocks += [PARAGRAPH_BREAK, "• "] if text == "\\item" else [PARAGRAPH_BREAK]
        elif text in _SECTIONS:
            self._heading(token)
        elif text == "\\ensuremath":
            inside = self._cursor.argument(token)
            self._cursor.push([token._replace(text="\\("), *inside, token._replace(text="\\)")])
        elif text in _REFERENCES:
            self._cursor.accept("*")
            self._blocks.append(" ".join(map(reference_to, self._cursor.word(token).split(","))))
        elif text in _NOT_PROSE:
            self._cursor.optional()
            self._cursor.argument(token)
        else:
            self._counter_command(token)

    def _dollars(self, token: Token) -> None:
        if self._cursor.peek() == "$":
            second = self._cursor.pop()
            if second.place[:2] == token.place[:2] and second.place.column > token.place.column + 1:
                return  # A macro between them has left nothing.
            self._mathematics(token, "$", "displaymath")
            if self._cursor.peek() == "$":
                self._cursor.pop()
        else:
            self._mathematics(token, "$", "inline")

    def _environment(self, token: Token) -> None:
        name, begins = token.note, token.text == "\\begin"
        if begins and name.rstrip("*") in DISPLAYS:
            skip_columns(token, self._cursor)
            self._mathematics(token, "\\end", name)
        elif begins and name == "empheq":
            self._cursor.optional()
            self._mathematics(token, "\\end", self._cursor.word(token))
        elif name == "subequations":
            (self._numbering.start_subequations if begins else self._numbering.end_subequations)()
        elif name == "document":
            self._blocks = [block for block in self._blocks if isinstance(block, Hint)]
        elif begins and name == "appendices":
            self._numbering.start_appendix()
        elif begins and name.rstrip("*").lower() in _UNITS:
            self._blocks.append(Heading(name, token.place))
        elif name == "proof":
            self._blocks += [PARAGRAPH_BREAK, "Proof" if begins else "∎", PARAGRAPH_BREAK]
        else:
            self._unknown, self._is_reported = token if begins else None, False
            self._blocks.append(PARAGRAPH_BREAK)

    def _stray(self, token: Token) -> None:
        """Once a paragraph: it is in a display that some unknown environment or macro makes."""
        name = self._unknown.note if self._unknown else ""
        if not self._is_reported and name not in _DRAWINGS:
            where = (
                f"in the environment {name}, which is not known as a display"
                if name
                else "outside any known display"
            )
            self._blocks.append(
                Unreadable(f"this mathematics stands {where}, so it is not read", token.place)
            )
        self._is_reported = True

    def _mathematics(self, opener: Token, closer: str, environment: str) -> None:
        tokens = self._until(opener, closer)
        self._blocks += [Hint(token.note, token.place) for token in tokens if token.text == HINT]
        tokens = [token for token in tokens if token.text != HINT]
        if environment == "inline" and re.fullmatch(r"\(?\\(?:eq)?ref\{[^{}]*\}\)?", spell(tokens)):
            self._cursor.push(tokens)  # MathJax needs the dollars.
            return
        rows = split_rows(tokens, environment, self._numbering)
        source = spell(
            token._replace(text=f"{token.text}{{{token.note}}}")
            if token.text in ("\\begin", "\\end")
            else token
            for token in tokens
        )
        self._blocks.append(Mathematics(rows, source, opener.place, environment == "inline"))

    def _until(self, opener: Token, closer: str) -> list[Token]:
        """What is never closed ends with its paragraph, so that the rest of the document is still read."""
        tokens: list[Token] = []
        braces = 0
        while self._cursor:
            token = self._cursor.pop()
            is_nested = closer == "$" and braces > 0
            if token.text == closer and token.note == opener.note and not is_nested:
                return tokens
            if token.text in INTERTEXT and opener.text == "\\begin" and not braces and _is_outermost(tokens):
                # Its words are prose, between two displays.
                self._cursor.push([*self._cursor.argument(token), opener._replace(place=token.place)])
                return _without_last_break(tokens)
            if _interrupts(token, opener):
                self._cursor.push([token])
                break
            braces += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        name = f"\\begin{{{opener.note}}}" if opener.note else opener.text
        return [*tokens, Token(FAULT, opener.place, f"this {name} is never closed")]

    def _heading(self, token: Token) -> None:
        if not self._cursor.accept("*"):
            self._numbering.start_section(token.text[1:])
        self._cursor.optional()
        self._blocks.append(Heading(self._cursor.word(token), token.place))

    def _counter_command(self, token: Token) -> None:
        numbering, cursor = self._numbering, self._cursor
        match token.text:
            case "\\documentclass":
                cursor.optional()
                numbering.set_class(cursor.word(token))
            case "\\numberwithin" | "\\counterwithin" | "\\counterwithout":
                if cursor.word(token) == "equation":
                    level = cursor.word(token)
                    numbering.number_within("" if token.text.endswith("out") else level)
            case "\\setcounter" | "\\addtocounter":
                counter, value = cursor.word(token), cursor.word(token)
                if re.fullmatch(r"-?[0-9]{1,9}", value):
                    start = numbering.counters[counter] if token.text == "\\addtocounter" else 0
                    numbering.counters[counter] = start + int(value)
            case "\\stepcounter" | "\\refstepcounter":
                numbering.counters[cursor.word(token)] += 1
            case "\\equationstyle":
                numbering.style = cursor.word(token)
            case "\\appendix" | "\\appendices":
                numbering.start_appendix()


def _is_outermost(tokens: list[Token]) -> bool:
    texts = [token.text for token in tokens]
    return texts.count("\\begin") == texts.count("\\end")


def _without_last_break(tokens: list[Token]) -> list[Token]:
    """A row that ends before \\intertext starts no other, which would take a number."""
    breaks = [index for index, token in enumerate(tokens) if token.text == "\\\\"]
    is_last = breaks and re.fullmatch(r"[*\s]*(\[.*\])?\s*", spell(tokens[breaks[-1] + 1 :]))
    return tokens[: breaks[-1]] if is_last else tokens


def _interrupts(token: Token, opener: Token) -> bool:
    if token.text == "\\par":
        return opener.text != "\\begin"
    if token.text == "\\begin" and opener.text == "\\begin":
        return token.note.rstrip("*") in DISPLAYS
    return token.text in _SECTIONS or (token.text == "\\end" and token.note == "document")

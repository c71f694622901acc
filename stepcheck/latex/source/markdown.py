"""Markdown as the tokens of the LaTeX document that says the same."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token as MarkdownToken
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin

from stepcheck.latex.places import Place
from stepcheck.latex.source.markdown_spans import Span, spans_in
from stepcheck.latex.source.tokens import HINT, Token, placed, tokenize

_LEAVES = ("paragraph_open", "heading_open", "dt_open", "html_block", "fence", "code_block", "hr")
_HINT = re.compile(r"\s*stepcheck\s*:(.*)", re.IGNORECASE)
_LABEL = re.compile(r"[ \t]*\{#([\w:.-]+)\}")
_VERBATIM = re.compile(r"\s*<(?:pre|script|style|textarea)\b", re.IGNORECASE)
# Blank lines do occur between $$ and $$, but a stray $$ must not turn the rest of the text inside out.
_NEW_PROSE = re.compile(r"\n[ \t>]*\n[\s>]*(?:#+ |[A-Za-z]+,? [a-z]{2,})|\n[ \t>]*(?:```|~~~)")
_ESCAPED_FOR_MARKDOWN = re.compile(r"\\(?=\\[;,!{}]|_)")
_SPECIAL_IN_TEX = re.compile(r"[\\%${}]")
_LONGEST_DISPLAY = 100_000


class _Block(NamedTuple):
    """Whole lines, from the offset `start` to `end`, inside so many `quotes`."""

    token: MarkdownToken
    start: int
    end: int
    quotes: int


def tokenize_markdown(text: str, file: str) -> Iterator[Token]:
    return _Source(text + "\n", file).tokens()


@cache
def _parser() -> MarkdownIt:
    """With the extensions under which an indented line is no code."""
    parser = MarkdownIt("commonmark", {"maxNesting": 100}).disable("reference")
    return parser.use(admon_plugin).use(deflist_plugin).use(footnote_plugin)


class _Source:
    def __init__(self, text: str, file: str) -> None:
        self._text, self._file = text, file
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._blocks = deque(self._leaves())

    def tokens(self) -> Iterator[Token]:
        end = 0
        while self._blocks:
            block = self._blocks.popleft()
            token, start = block.token, self._place(block.start)
            if block.start > end:
                yield Token("\\par", start)
            if token.type == "fence":
                yield from self._fence(block)
            elif token.markup.startswith("#") and "$$" not in self._text[block.start : block.end]:
                title = _SPECIAL_IN_TEX.sub(" ", self._unquoted(block)).strip("# \t\n")
                yield from placed(f"\\section*{{{title}}}", start)
            elif token.type != "code_block" and not _VERBATIM.match(token.content):
                block, spans = self._with_open_displays(block)
                if token.type == "heading_open" and not any(span.kind == "display" for span in spans):
                    yield from placed("\\section*{}", start)
                yield from self._paragraph(block, spans)
            end = block.end

    def _leaves(self) -> Iterator[_Block]:
        tokens: list[MarkdownToken] = []
        _parser().block.parse(self._text, _parser(), {}, tokens)
        quotes = 0
        for token in tokens:
            quotes += token.nesting * (token.tag == "blockquote")
            if token.type in _LEAVES and token.map:
                first, last = token.map[0], max(token.map[1], token.map[0] + 1)
                yield _Block(token, self._line_starts[first], self._line_starts[last], quotes)

    def _place(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset)
        return Place(self._file, line, offset - self._line_starts[line - 1] + 1)

    def _unquoted(self, block: _Block) -> str:
        """With spaces for the marks of quotation, so that all else keeps its column."""
        text = self._text[block.start : block.end]
        marks = rf"(?m)^(?:[ \t]*>){{1,{block.quotes}}}"
        return re.sub(marks, lambda found: " " * len(found[0]), text) if block.quotes else text

    def _with_open_displays(self, block: _Block) -> tuple[_Block, list[Span]]:
        """A row of a formula may look like a list, a heading or code, and so seem to end the paragraph."""
        while True:
            spans = spans_in(self._unquoted(block))
            ends = (self._end_of(span, block) for span in spans if span.closer not in ("", "\\)"))
            if (end := next(filter(None, ends), None)) is None:
                return block, spans
            while self._blocks and self._blocks[0].start < end:
                end = max(end, self._blocks.popleft().end)
            block = block._replace(end=end)

    def _end_of(self, span: Span, block: _Block) -> int | None:
        start = block.start + span.start
        closer = self._text.find(span.closer, block.end, start + _LONGEST_DISPLAY)
        if closer < 0 or (span.kind != "comment" and _NEW_PROSE.search(self._text, start, closer)):
            return None
        return self._text.index("\n", closer) + 1

    def _fence(self, block: _Block) -> Iterator[Token]:
        if block.token.info.strip() in ("math", "{math}"):
            opening, *lines = self._unquoted(block).split("\n")
            body = "\n".join(lines[: block.token.content.count("\n")])
            yield from self._display(body, block.start, block.start + len(opening) + 1, None)

    def _paragraph(self, block: _Block, spans: list[Span]) -> Iterator[Token]:
        text, end = self._unquoted(block), 0
        for span in spans:
            yield from self._prose(text[end : span.start], block.start + end)
            source, start, end = text[span.start : span.end], block.start + span.start, span.end
            if span.kind == "display" and not span.closer:
                label = _LABEL.match(text, end)
                body, end = _ESCAPED_FOR_MARKDOWN.sub(" ", source[2:-2]), label.end() if label else end
                yield from self._display(body, start, start + 2, label[1] if label else None)
            elif span.kind == "comment":
                yield from _hints(source.removeprefix("<!--").removesuffix("-->"), self._place(start))
            elif span.kind != "code" and not (span.kind == "latex" and span.closer):
                yield from tokenize(source.replace("`", " "), self._place(start))
        yield from self._prose(text[end:], block.start + end)

    def _prose(self, text: str, offset: int) -> Iterator[Token]:
        return tokenize(_SPECIAL_IN_TEX.sub(" ", text), self._place(offset))

    def _display(self, body: str, opener: int, offset: int, label: str | None) -> Iterator[Token]:
        start = self._place(opener)
        yield Token("\\[", start)
        yield from (token for token in tokenize(body, self._place(offset)) if token.text != "\\par")
        if label:
            yield from placed(f"\\label{{{label}}}", start)
        yield Token("\\]", start)


def _hints(comment: str, start: Place) -> Iterator[Token]:
    for offset, line in enumerate(comment.split("\n")):
        if hint := _HINT.match(line):
            yield Token(HINT, start._replace(line=start.line + offset), hint[1].strip())

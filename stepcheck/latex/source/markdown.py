"""Markdown as the tokens of the LaTeX document that says the same."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate
from textwrap import dedent
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token as MarkdownToken
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin

from stepcheck.latex import limits
from stepcheck.latex.places import Place
from stepcheck.latex.source.directives import colons, directive_of, unit_of, without_options
from stepcheck.latex.source.markdown_spans import Span, spans_in
from stepcheck.latex.source.tokens import HINT, SKIPPED, Token, placed, tokenize

_LEAVES = ("paragraph_open", "heading_open", "dt_open", "html_block", "code_block", "hr", "colons")
_FENCES = ("fence", "colon_fence")
_HINT = re.compile(r"\s*stepcheck\s*:(.*)", re.IGNORECASE)
_LABEL = re.compile(
    r"\s*\{#([\w:.-]+)[^{}\n]*\}|[ \t]*\(([\w:./+-]+)\)[ \t]*$|\s*:eqlabel:`([^`]+)`", re.MULTILINE
)
_BOOKDOWN_LABEL = re.compile(r"\(\\#(eq:[\w/-]+)\)")
_MAY_HOLD_MATHEMATICS = re.compile(r"\$|\\begin|\bmath\b")
_VERBATIM = re.compile(r"\s*<(?:pre|script|style|textarea)\b", re.IGNORECASE)
# Blank lines do occur between $$ and $$, but a stray $$ must not turn the rest of the text inside out.
_INLINE_CODE = re.compile(r"`(?:r|\{(?:r|python|julia)\}) [^`\n]+`")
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


class Page(NamedTuple):
    """`include` gives the tokens of another file, and `script` those of the macros that a script defines.

    Under kramdown, `$$` within a line is inline. Jupyter lets spaces follow an opening `$`.
    """

    file: str
    include: Callable[[str, Place], Iterator[Token]]
    script: Callable[[str, Place], Iterator[Token]]
    is_kramdown: bool = False
    is_jupyter: bool = False


def tokenize_markdown(text: str, page: Page) -> Iterator[Token]:
    return _Source(text, page, 0).tokens()


@cache
def _parser() -> MarkdownIt:
    """With the extensions under which an indented line is no code."""
    parser = MarkdownIt("commonmark", {"maxNesting": 100}).disable("reference")
    parser.block.ruler.before("fence", "colons", colons, {"alt": ["paragraph", "blockquote", "list"]})
    return parser.use(admon_plugin).use(deflist_plugin).use(footnote_plugin)


class _Source:
    def __init__(self, text: str, page: Page, depth: int) -> None:
        self._text, self._file, self._page, self._depth = text + "\n", page.file, page, depth
        self._line_starts = [0, *accumulate(len(line) + 1 for line in self._text.split("\n"))]
        self._blocks = deque(self._leaves())

    def tokens(self) -> Iterator[Token]:
        end = 0
        while self._blocks:
            block = self._blocks.popleft()
            token, start = block.token, self._place(block.start)
            if block.start > end:
                yield Token("\\par", start)
            if token.type in _FENCES:
                yield from self._fence(block)
            elif token.type == "colons":
                yield from _opening(token.info, start)
            elif token.type == "html_block" and token.content.lstrip().startswith("<script"):
                yield from self._page.script(token.content, start)
            elif token.markup.startswith("#") and "$$" not in self._text[block.start : block.end]:
                title = _SPECIAL_IN_TEX.sub(" ", self._unquoted(block)).strip("# \t\n")
                yield from placed(f"\\section*{{{title}}}", start)
            elif token.type == "code_block" and token.content.lstrip().startswith(("$$", "\\begin{")):
                yield Token(SKIPPED, start, "this is indented as code, so it is not read")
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
            if token.type in (*_LEAVES, *_FENCES) and token.map:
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
            spans = spans_in(self._unquoted(block), self._page.is_jupyter)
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
        directive, start = directive_of(block.token.info), self._place(block.start)
        content = block.token.content
        body, options = without_options(dedent(content) if directive.holds == "prose" else content)
        inside = Place(self._file, 1, 1)
        if directive.holds == "math":
            rows = _rows([*placed(directive.argument + "\n\n", inside), *tokenize(body, inside)])
            yield from _display(
                self._unindented(iter(rows), block), start, options.get("label", options.get("name"))
            )
        elif directive.holds == "latex":
            yield from self._unindented(tokenize(body, inside), block)
        elif directive.holds == "file":
            yield from self._page.include(directive.argument, start)
        elif directive.holds == "prose" and self._depth < limits.NESTING:
            yield from _opening(block.token.info, start)
            yield from self._unindented(_Source(body, self._page, self._depth + 1).tokens(), block, True)
            yield Token("\\par", start)
        elif directive.holds != "code" and _MAY_HOLD_MATHEMATICS.search(body):
            cause = "nested too deeply" if directive.holds == "prose" else "not known"
            yield Token(SKIPPED, start, f"the directive {{{directive.name}}} is {cause}, so it is not read")

    def _unindented(
        self, tokens: Iterator[Token], fence: _Block, is_dedented: bool = False
    ) -> Iterator[Token]:
        """From their places in the body of a fence to those in this text."""
        first, lines = self._place(fence.start).line, self._text[fence.start : fence.end].split("\n")[1:]
        content = dedent(fence.token.content) if is_dedented else fence.token.content
        indents = [len(a) - len(b) for a, b in zip(lines, content.split("\n")[:-1], strict=False)]
        for token in tokens:
            file, line, column = token.place
            indent = indents[line - 1] if line <= len(indents) else 0
            yield (
                token._replace(place=Place(file, first + line, column + indent))
                if file == self._file
                else token
            )

    def _paragraph(self, block: _Block, spans: list[Span]) -> Iterator[Token]:
        text, end = self._unquoted(block), 0
        for span in spans:
            if span.start < end:  # It is part of a label.
                continue
            yield from self._prose(text[end : span.start], block.start + end)
            source, start, end = text[span.start : span.end], block.start + span.start, span.end
            place = self._place(start)
            if span.kind in ("display", "inline") and not span.closer:
                width = span.width
                body = _without_code(source[width[0] : -width[1]])
                body = _BOOKDOWN_LABEL.sub(r"\\label{\1}", _ESCAPED_FOR_MARKDOWN.sub(" ", body))
                tokens = (t for t in tokenize(body, self._place(start + width[0])) if t.text != "\\par")
                if not self._is_display(text, span):
                    yield from (Token("\\(", place), *tokens, Token("\\)", place))
                    continue
                label = _LABEL.match(text, end)
                end = label.end() if label else end
                yield from _display(tokens, place, label and label[label.lastindex or 0])
            elif span.kind == "latex" and span.closer.startswith("\\end"):
                yield Token(SKIPPED, place, f"this {source} is never closed, so it is not read")
            elif span.kind == "comment":
                yield from _hints(source.removeprefix("<!--").removesuffix("-->"), place)
            elif span.kind == "reference":
                yield from placed(f"\\eqref{{{span.name}}}", place)
            elif span.kind == "role":
                yield from (Token("\\(", place), *placed(span.name, place), Token("\\)", place))
            elif span.kind == "include":
                yield from self._page.include(span.name, place)
            elif span.kind != "code" and not (span.kind == "latex" and span.closer):
                yield from tokenize(_BOOKDOWN_LABEL.sub(r"\\label{\1}", _without_code(source)), place)
        yield from self._prose(text[end:], block.start + end)

    def _is_display(self, text: str, span: Span) -> bool:
        """In a notebook, single dollars on a line of their own are set as a display would be."""
        before, after = text[: span.start].rpartition("\n")[2], text[span.end :].partition("\n")[0]
        is_alone = not re.sub(r"</?\w+/?>|[\s.,]", "", before + after)
        if span.kind == "inline":
            return self._page.is_jupyter and is_alone and "=" in text[span.start : span.end]
        return is_alone or not self._page.is_kramdown or text.startswith("$$\n", span.start)

    def _prose(self, text: str, offset: int) -> Iterator[Token]:
        return tokenize(_SPECIAL_IN_TEX.sub(" ", text), self._place(offset))


def _display(tokens: Iterator[Token], start: Place, label: str | None) -> Iterator[Token]:
    yield Token("\\[", start)
    yield from tokens
    if label:
        yield from placed(f"\\{'tag' if label.replace('.', '').isdigit() else 'label'}{{{label}}}", start)
    yield Token("\\]", start)


def _rows(tokens: list[Token]) -> list[Token]:
    """In a `math` directive, a blank line parts two equations."""
    rows: list[Token] = []
    depth, is_parted = 0, False
    for token in tokens:
        if token.text == "\\par":
            is_parted = not depth and any(earlier.text != " " for earlier in rows)
            continue
        if is_parted and token.text != " ":
            rows.append(token._replace(text="\\\\", note=""))
            rows.append(token._replace(text=" ", note=""))
            is_parted = False
        depth += (token.text in ("{", "\\begin", "\\left")) - (token.text in ("}", "\\end", "\\right"))
        rows.append(token)
    return rows


def _opening(info: str, start: Place) -> list[Token]:
    if re.match(r"\s*\{?\s*\.?(?:prf:|proof:)?proof\b(?!:)", info):
        return placed("\\par Proof\\par", start)
    return placed(f"\\section*{{{unit}}}", start) if (unit := unit_of(info)) else [Token("\\par", start)]


def _hints(comment: str, start: Place) -> Iterator[Token]:
    for offset, line in enumerate(comment.split("\n")):
        if hint := _HINT.match(line):
            yield Token(HINT, start._replace(line=start.line + offset), hint[1].strip())


def _without_code(mathematics: str) -> str:
    """Inline code is set as Sweave has it, and keeps its width."""
    return _INLINE_CODE.sub(lambda code: "\\Sexpr ".ljust(len(code[0])), mathematics).replace("`", " ")

"""Markdown as the tokens of the LaTeX document that says the same."""

import re
from collections.abc import Iterator

from stepcheck.latex.places import Place
from stepcheck.latex.source.tokens import HINT, Token, placed, tokenize

_WITHIN_PARAGRAPH = r"(?:(?!\n[ \t]*\n)(?s:.)){1,20000}?"
# Blank lines do occur between $$ and $$, but a stray $$ must not turn the rest of the text inside out.
_BEFORE_PROSE = r"(?:(?!\n[ \t]*\n\s*(?:\#+[ ]|[A-Za-z]+,?[ ][a-z]{2,}))(?s:.)){1,100000}?"
_SPAN = re.compile(
    rf"""^[ \t>]*(?P<fence>```+|~~~+)[ \t]*(?P<language>[^\n`]*)\n
            (?P<code>(?s:.*?))(?:^[ \t>]*(?P=fence)|\Z)
      | <!--(?P<comment>(?s:.*?))(?:-->|\Z)
      | \$\$(?P<display>{_BEFORE_PROSE})\$\$(?:[ \t]*\{{\#(?P<label>[\w:.-]+)\}})?
      | \$`(?P<quoted>[^`\n]+)`\$
      | (?P<ticks>`{{1,2}})[^`\n]+(?P=ticks)
      | (?P<latex>\\begin\{{(?P<env>[A-Za-z]+\*?)\}}
            (?:(?!\\begin\{{(?P=env)\}}|\n[ \t]*\n)(?s:.)){{1,20000}}?\\end\{{(?P=env)\}}
          | ^[ \t]*\\\[{_WITHIN_PARAGRAPH}\\\] | \\\([^\n]{{1,1000}}?\\\)
          | \$(?!\s)[^$\n]+(?<![\s\\])\$(?!\d)
          | \$\$
          | ^\\(?:(?:re)?newcommand|def|DeclareMathOperator)\b.*)
      | ^\#{{1,6}}[ \t]+(?P<heading>.*)
      | \\\$""",
    re.VERBOSE | re.MULTILINE,
)
_HINT = re.compile(r"\s*stepcheck\s*:(.*)", re.IGNORECASE)
_QUOTE_MARKS = re.compile(r"(?<=\n)[ \t]*(?:>[ \t]?)+")
_ESCAPED_FOR_MARKDOWN = re.compile(r"\\(?=\\[;,!{}]|_)")
_SPECIAL_IN_TEX = re.compile(r"[\\%${}]")


class _Places:
    """Turns offsets into places. They must be asked for in order."""

    def __init__(self, text: str, file: str) -> None:
        self._text, self._file = text, file
        self._offset, self._line, self._line_start = 0, 1, 0

    def at(self, offset: int) -> Place:
        if breaks := self._text.count("\n", self._offset, offset):
            self._line += breaks
            self._line_start = self._text.rindex("\n", self._offset, offset) + 1
        self._offset = offset
        return Place(self._file, self._line, offset - self._line_start + 1)


def tokenize_markdown(text: str, file: str) -> Iterator[Token]:
    places, end = _Places(text, file), 0
    for match in _SPAN.finditer(text):
        yield from _prose(text[end : match.start()], places.at(end))
        yield from _span(match, places)
        end = match.end()
    yield from _prose(text[end:], places.at(end))


def _prose(text: str, place: Place) -> Iterator[Token]:
    return tokenize(_SPECIAL_IN_TEX.sub(" ", text), place)


def _span(match: re.Match[str], places: _Places) -> Iterator[Token]:
    start = places.at(match.start())
    if match["display"] or (match["fence"] and match["language"].strip() in ("math", "{math}")):
        yield from _display(match, start, places)
    elif match["quoted"]:
        yield from tokenize(f"$ {match['quoted']}$", start)
    elif match["latex"]:
        yield from tokenize(match["latex"], start)
    elif match["heading"]:
        yield from placed(f"\\section*{{{_SPECIAL_IN_TEX.sub(' ', match['heading'])}}}", start)
    elif match["comment"]:
        for offset, line in enumerate(match["comment"].split("\n")):
            if hint := _HINT.match(line):
                yield Token(HINT, start._replace(line=start.line + offset), hint[1].strip())


def _display(match: re.Match[str], start: Place, places: _Places) -> Iterator[Token]:
    group = "display" if match["display"] else "code"
    body = _ESCAPED_FOR_MARKDOWN.sub(" ", match[group]) if group == "display" else match[group]
    line_so_far = match.string[match.start() - start.column + 1 : match.start() + 4]
    if line_so_far.lstrip().startswith(">"):
        body = _QUOTE_MARKS.sub(lambda marks: " " * len(marks[0]), "\n" + body)[1:]
    yield Token("\\[", start)
    yield from (token for token in tokenize(body, places.at(match.start(group))) if token.text != "\\par")
    if match["label"]:
        yield from placed(f"\\label{{{match['label']}}}", start)
    yield Token("\\]", start)

"""The author's macros: their definitions, and one step of expansion."""

from dataclasses import dataclass

from stepcheck.latex.places import Place
from stepcheck.latex.source.tokens import FAULT, Cursor, Token, placed, spell
from stepcheck.latex.words import words

# Authors redefine these for looks, in terms of TeX's internals. Their meaning stays.
_PROTECTED = words(r"""\begin \end \label \tag \[ \] \\ \chapter \section \subsection \subsubsection \appendix
    \input \include \left \right \frac \sqrt \par \item \maketitle \bar \overline \vec""")
_PARAMETERS = {str(number): number - 1 for number in range(1, 10)}


@dataclass(frozen=True)
class Macro:
    body: tuple[Token, ...]
    parameters: int = 0
    default: tuple[Token, ...] | None = None
    starred: bool = False  # The macro may be followed by a star or a size, which change only its looks.
    is_alias: bool = False  # It stands for a built-in command, even if that is redefined later.

    def expand(self, call: Token, cursor: Cursor) -> list[Token]:
        arguments = self._arguments(call, cursor)
        result: list[Token] = []
        body = iter(self.body)
        for token in body:
            if token.text == "#":
                token = next(body, token)
                if _PARAMETERS.get(token.text, 9) < len(arguments):
                    result += arguments[_PARAMETERS[token.text]]
                    continue
            result.append(Token(token.text, call.place, token.note))
        return result

    def _arguments(self, call: Token, cursor: Cursor) -> list[list[Token]]:
        if self.starred and not cursor.accept("*"):
            cursor.optional()
        arguments = []
        if self.default is not None:
            given = cursor.optional()
            arguments.append(placed(spell(self.default), call.place) if given is None else given)
        return arguments + [cursor.argument(call) for _ in range(self.parameters - len(arguments))]


class Macros(dict[str, Macro]):
    """Macros by name. An environment `x` is the pair `\\begin{x}` and `\\end{x}`."""

    def __init__(self) -> None:
        super().__init__(_PACKAGES)

    def define(self, command: Token, cursor: Cursor) -> None:
        """Reads the definition that `command`, one of DEFINERS, begins."""
        cursor.accept("*")
        name = cursor.word(command)
        if cursor.peek() == "@":  # An internal name, which only starts like this one.
            return
        if command.text.endswith("environment"):
            self[f"\\begin{{{name}}}"] = _new_command(command, cursor)
            self[f"\\end{{{name}}}"] = Macro(tuple(cursor.argument(command)))
            return
        macro = (
            self._let(command, cursor) if command.text == "\\let" else _READERS[command.text](command, cursor)
        )
        is_kept = command.text == "\\providecommand" and self.get(name) is not _PACKAGES.get(name)
        if name.startswith("\\") and name not in _PROTECTED and not is_kept:
            self[name] = macro

    def _let(self, command: Token, cursor: Cursor) -> Macro:
        cursor.accept("=")
        target = cursor.argument(command)
        return self.get(spell(target)) or Macro(tuple(target), is_alias=True)


def _new_command(command: Token, cursor: Cursor) -> Macro:
    count = spell(cursor.optional() or [])
    default = cursor.optional()
    body = tuple(cursor.argument(command))
    return Macro(body, _PARAMETERS.get(count, -1) + 1, None if default is None else tuple(default))


def _def(command: Token, cursor: Cursor) -> Macro:
    pattern = ""
    while cursor.ahead() not in ("{", "", "\\par"):
        pattern += cursor.pop().text
    body = tuple(cursor.argument(command))
    if "#1#2#3#4#5#6#7#8#9".startswith(pattern):
        return Macro(body, len(pattern) // 2)
    return Macro((Token(FAULT, command.place, "macros with delimited parameters are not supported"),))


def _operator(command: Token, cursor: Cursor) -> Macro:
    return Macro(tuple(placed(f"\\operatorname{{{cursor.word(command)}}}", command.place)))


def _delimiters(command: Token, cursor: Cursor) -> Macro:
    latex = f"\\left{cursor.word(command)} #1 \\right{cursor.word(command)}"
    return Macro(tuple(placed(latex, command.place)), 1, starred=True)


def _builtin(latex: str, parameters: int = 0, *, starred: bool = False) -> Macro:
    return Macro(tuple(placed(latex, Place("", 1, 1))), parameters, starred=starred)


_READERS = {
    **dict.fromkeys(words(r"\newcommand \renewcommand \providecommand \DeclareRobustCommand"), _new_command),
    **dict.fromkeys([r"\def", r"\gdef", r"\edef", r"\xdef"], _def),
    "\\DeclareMathOperator": _operator,
    "\\DeclarePairedDelimiter": _delimiters,
}
DEFINERS = frozenset({*_READERS, "\\let", "\\newenvironment", "\\renewenvironment"})

# What common packages and Markdown renderers define, for documents that do not define it themselves.
_PACKAGES = {
    "\\abs": _builtin(r"\left|#1\right|", 1, starred=True),
    "\\dd": _builtin(r"\mathrm{d}"),
    "\\dif": _builtin(r"\mathrm{d}"),
    "\\qty": _builtin(""),
    "\\eqdef": _builtin(":="),
    "\\degree": _builtin(r"^\circ"),
    **{f"\\{letter}": _builtin(rf"\mathbb{{{letter}}}") for letter in "NZQRC"},
}

"""Expands macros and `\\input`. Text is only ever replaced by text: nothing is run."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from stepcheck.errors import InputError
from stepcheck.latex import limits
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.source import packages
from stepcheck.latex.source.conditionals import END_OF_FILE, END_OF_PACKAGE, chosen
from stepcheck.latex.source.files import Files
from stepcheck.latex.source.macros import DEFINERS, Macro, Macros
from stepcheck.latex.source.tokens import FAULT, SKIPPED, Cursor, Token, placed, spell, tokenize
from stepcheck.latex.words import words

_BUILT_IN_ENVIRONMENTS = ("equation", "align", "gather", "multline", "eqnarray", "cases", "document")
#: TeX takes their arguments before it expands them.
_ARGUMENT_COUNTS = {
    **dict.fromkeys(words(r"\frac \dfrac \tfrac \nicefrac \binom"), 2),
    **dict.fromkeys(words(r"\sqrt \hat \widehat \tilde \widetilde \bar \overline \dot \ddot \vec"), 1),
}


class Expander:
    """Without `files`, no other file is read."""

    def __init__(self, files: Files | None = None, macros: Macros | None = None) -> None:
        self.macros = Macros() if macros is None else macros
        self.missing: list[Unreadable] = []
        self._files = files
        self._cursor = Cursor([])
        self._output: list[Token] = []
        self._package_starts: list[int] = []
        self._produced: Counter[Place] = Counter()
        self._written: dict[Place, Macro] = {}  # The macro that the author wrote at each place.
        self._runaways: set[int] = set()
        self._total = 0

    def expand(self, tokens: Iterable[Token]) -> list[Token]:
        self._cursor, self._output = Cursor(tokens), []
        while self._cursor:
            token = self._cursor.pop()
            if len(token.text) == 1:
                self._output.append(token)
                continue
            try:
                self._command(token)
            except Unreadable as fault:
                self._output.append(Token(FAULT, fault.place, fault.reason))
        return self._output

    def _command(self, token: Token) -> None:
        text = token.text
        if text in DEFINERS:
            self._define(token)
        elif text in self.macros:
            self._call(self.macros[text], token)
        elif text in ("\\begin", "\\end"):
            self._environment(token)
        elif text in ("\\input", "\\include", "\\subfile") and self._files:
            self._input(token, self._files)
        elif text in ("\\usepackage", "\\RequirePackage", "\\require"):
            self._package(token, self._files)
        elif text == "\\documentclass":
            self._class(token)
        elif text.startswith(("\\if", "\\If")) and (branch := self._branch(token)) is not None:
            self._charge(len(branch), token)
            self._cursor.push(branch)
        elif text in ("\\num", "\\si"):
            self._quantity(token)
        elif text in _ARGUMENT_COUNTS:
            self._brace_arguments(token)
        elif text in (END_OF_FILE, END_OF_PACKAGE) and self._files:
            self._files.leave()
            if text == END_OF_PACKAGE and self._package_starts:
                del self._output[self._package_starts.pop() :]
        elif text == SKIPPED:
            self.missing.append(Unreadable(token.note, token.place))
        elif text == "\\endinput":
            while self._cursor.peek() not in ("", END_OF_FILE, END_OF_PACKAGE):
                self._cursor.pop()
        else:
            self._output.append(token)

    def _branch(self, test: Token) -> list[Token] | None:
        """A chapter may switch its own preamble off, for the book's. Its macros fill in for those we lack."""
        if test.text == "\\iffalse" and self._cursor.ahead() == "\\documentclass":
            skipped = self._cursor.upcoming()
            branch = chosen(test, self._cursor)
            rest = [token.text for token in self._cursor.upcoming()]
            if branch is not None and "\\documentclass" not in rest and self._files:
                self._charge(len(skipped), test)
                own = Expander()
                own.expand(skipped[: len(skipped) - len(rest)])
                self._charge(own._total, test)
                self.macros.update({**own.macros, **self.macros})
            return branch
        return chosen(test, self._cursor)

    def _define(self, command: Token) -> None:
        self.macros.define(command, self._cursor)
        # The scanner numbers equations, so it has to see this one.
        if style := self.macros.pop("\\theequation", None):
            self._output += placed(f"\\equationstyle{{{spell(style.body)}}}", command.place)

    def _call(self, macro: Macro, call: Token) -> None:
        written = self._written.setdefault(call.place, macro)
        if self._produced[call.place] > limits.MACRO_TOKENS or id(written) in self._runaways:
            self._runaways.add(id(written))
            reason = f"expands past the limit of {limits.MACRO_TOKENS:,} tokens; does it call itself?"
            raise Unreadable(f"the macro {call.text} {reason}", call.place)
        result = macro.expand(call, self._cursor)
        self._produced[call.place] += len(macro.body) + 1
        self._charge(len(result) + 1, call)
        if macro.is_alias:
            self._output += result
        else:
            self._cursor.push(result)

    def _quantity(self, command: Token) -> None:
        self._cursor.optional()
        tokens = self._cursor.argument(command)
        latex = packages.number(spell(tokens)) if command.text == "\\num" else packages.unit(spell(tokens))
        self._cursor.push(tokens if latex is None else placed(latex, command.place))

    def _brace_arguments(self, command: Token) -> None:
        self._output.append(command)
        braced: list[Token] = []
        for _ in range(_ARGUMENT_COUNTS[command.text]):
            macro = self.macros.get(self._cursor.ahead())
            if macro and not macro.parameters and len(macro.body) > 1:
                braced += [command._replace(text="{"), self._cursor.pop(), command._replace(text="}")]
            elif self._cursor.peek() == "{" and not braced and _ARGUMENT_COUNTS[command.text] > 1:
                braced += [
                    command._replace(text="{"),
                    *self._cursor.argument(command),
                    command._replace(text="}"),
                ]
            elif self._cursor.peek().isalnum():
                braced.append(self._cursor.pop())
        self._cursor.push(braced)

    def _class(self, command: Token) -> None:
        self._cursor.optional()
        name = self._cursor.word(command)
        self.macros.load(name)
        self._output += placed(f"{command.text}{{{name}}}", command.place)

    def _charge(self, tokens: int, call: Token) -> None:
        self._total += tokens
        if self._total > limits.DOCUMENT_MACRO_TOKENS:
            limit = f"the limit of {limits.DOCUMENT_MACRO_TOKENS:,} tokens for a document"
            raise InputError(f"{call.place}: at {call.text}, macros have expanded past {limit}")

    def _environment(self, token: Token) -> None:
        name = self._cursor.word(token)
        macro = self.macros.get(f"{token.text}{{{name}}}")
        if macro and not name.startswith(_BUILT_IN_ENVIRONMENTS):
            self._call(macro, token)
        elif name != "document" or not (self._files and self._files.depth):
            self._output.append(token._replace(note=name))

    def _input(self, command: Token, files: Files) -> None:
        name = self._file_name(command).strip('"')
        if name.startswith("../") and not files.is_inside(name):
            reason = f"{name} is outside the document's folder, so it is not read"
            self.missing.append(Unreadable(reason, command.place))
        elif path := files.find(name, ".tex", command.place):
            self._cursor.push([*_tokens_of(path, files, command.place), Token(END_OF_FILE, command.place)])
        else:
            self.missing.append(
                Unreadable(f"the file {name} was not found, so it is not read", command.place)
            )

    def _file_name(self, command: Token) -> str:
        if self._cursor.ahead() == "{":
            return self._expanded_word(command)
        name = ""
        while len(self._cursor.peek()) == 1 and self._cursor.peek() not in " }":
            name += self._cursor.pop().text
        return name

    def _expanded_word(self, command: Token) -> str:
        inner = Expander(macros=self.macros)
        word = spell(inner.expand(self._cursor.argument(command)))
        self._charge(inner._total, command)
        return word

    def _package(self, command: Token, files: Files | None) -> None:
        """Takes the definitions, and nothing else, from a style file in the document's folder."""
        self._cursor.optional()
        name, _, others = self._expanded_word(command).partition(",")
        if others.strip():
            self._cursor.push(placed(f"\\usepackage{{{others}}}", command.place))
        self.macros.load(name.strip())
        name = name.strip() + ".sty"
        path = files.find(name, "", command.place) if files and files.is_inside(name) else None
        if files and path and not files.is_open(path):
            self._package_starts.append(len(self._output))
            self._cursor.push([*_tokens_of(path, files, command.place), Token(END_OF_PACKAGE, command.place)])


def _tokens_of(path: Path, files: Files, place: Place) -> Iterable[Token]:
    return tokenize(files.enter(path, place), Place(str(path), 1, 1))

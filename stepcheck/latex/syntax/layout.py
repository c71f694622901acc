"""Takes away what only changes the look: sizes, spaces, boxes, colours and spellings."""

import re

from stepcheck.latex import limits
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.source.markers import REFERENCE, reference_to
from stepcheck.latex.source.rows import skip_columns, skip_row_spacing
from stepcheck.latex.source.tokens import FAULT, Cursor, Token, spell
from stepcheck.latex.syntax import vocabulary as known
from stepcheck.latex.syntax.arguments import PRESCRIPT, STACK, STACKING
from stepcheck.latex.syntax.characters import without_unicode
from stepcheck.latex.syntax.environments import body_of, environment
from stepcheck.latex.syntax.idioms import spelt_out
from stepcheck.latex.syntax.pieces import (
    GAP,
    GROUP,
    ROW_END,
    Piece,
    Pieces,
    outer_signs,
    with_depths,
    written,
)
from stepcheck.latex.syntax.probability import with_lone_bars
from stepcheck.latex.syntax.signals import ARROWS_OF_PAIRS, STARS, transform_named, with_signal_signs
from stepcheck.latex.syntax.spacing import GAP_WIDTH, width_of
from stepcheck.latex.syntax.units import with_units

_ARGUMENT_COUNTS = {"^": 1, "_": 1, "\\frac": 2, "\\binom": 2, **dict.fromkeys(known.ACCENTS, 1)}
_PAIRS = {":=": ":=", "=:": "=:", "<=": "≤", ">=": "≥", "<<": "≪", ">>": "≫", "\\not=": "≠", "\\not∈": "∉"}
_INFIX = {
    "\\over": "\\frac",
    "\\choose": "\\binom",
    "\\atop": STACK,
    "\\brace": "\\braces",
    "\\brack": "\\squares",
}
#: What \genfrac makes, by its delimiters and whether it has a rule.
_FRACTIONS = {
    ("", True): "\\frac",
    ("()", False): "\\binom",
    ("", False): STACK,
    ("\\{\\}", False): "\\braces",
    ("[]", False): "\\squares",
    ("<>", False): "\\angles",
    ("\\langle\\rangle", False): "\\angles",
}
_CONNECTIVES = {
    "\\forall": "for all",
    "\\because": "because",
    "\\land": "and",
    "\\wedge": "and",
    "\\lor": "or",
    "\\vee": "or",
}
_LONG_ARROWS = {
    "\\xrightarrow": "→",
    "\\xmapsto": "\\mapsto",
    **dict.fromkeys(("\\xleftrightarrow", "\\xLeftrightarrow", "\\xrightleftharpoons"), "↔"),
}
_WITH_LIMITS = ("\\lim", "\\sum", "\\prod", "\\int", "\\sup", "\\inf")
_REFERENCES = ("\\ref", "\\eqref", "\\cref", "\\Cref", "\\autoref")
_REFERENCE = re.compile(r"\\(?:eq|[cC]|auto)?ref\{([^{}]*)\}")
_MARKS_OF_DEFINITION = re.compile(r"def|Delta|triangle", re.IGNORECASE)


def clean(tokens: list[Token]) -> list[Piece]:
    """Never raises: what cannot be read becomes a piece of style "fault"."""
    for token in tokens:
        if token.text == FAULT:
            return [Piece(token.note, token.place, style="fault")]
    return with_units(with_signal_signs(_Cleaner(without_unicode(tokens), "", 0).clean()))


class _Cleaner:
    def __init__(self, tokens: list[Token], style: str, depth: int) -> None:
        self._cursor = Cursor(tokens)
        self._style = style
        self._depth = depth
        self._pieces: list[Piece] = []
        self._space = 0
        self._is_blank = False  # Empty braces stand before the subscript that comes next.
        self._lefts: list[int | None] = []  # For each open \left: its index if it is the invisible one.

    def clean(self) -> list[Piece]:
        while self._cursor:
            token = self._cursor.pop()
            token = token._replace(text=known.SYNONYMS.get(token.text, token.text))
            try:
                if not (self._spacing(token) or self._decoration(token) or self._structure(token)):
                    self._symbol(token)
            except Unreadable as fault:
                self._pieces.append(Piece(fault.reason, fault.place, style="fault"))
                break
        return _with_infix(spelt_out(with_lone_bars(self._pieces)))

    def _add(self, text: str, place: Place, *parts: Pieces, style: str = "") -> None:
        self._extend([Piece(text, place, tuple(map(tuple, parts)), style)])

    def _extend(self, pieces: Pieces) -> None:
        if pieces:
            self._pieces += [pieces[0]._replace(space=max(self._space, pieces[0].space)), *pieces[1:]]
            self._space = 0

    def _nested(self, tokens: list[Token], owner: Token, style: str | None = None) -> list[Piece]:
        if self._depth >= limits.NESTING:
            raise Unreadable(f"this is nested past the limit of {limits.NESTING} levels", owner.place)
        return _Cleaner(tokens, self._style if style is None else style, self._depth + 1).clean()

    def _argument(self, owner: Token, style: str | None = None) -> list[Piece]:
        tokens = self._cursor.argument(owner)
        # As in x_\mathrm{c}, a command may stand unbraced with its own arguments.
        first = known.SYNONYMS.get(tokens[0].text, tokens[0].text) if len(tokens) == 1 else ""
        takes_one = (
            first in known.FONTS or first in known.TEXTS or first in known.WRAPPERS or first == "\\sqrt"
        )
        for _ in range(_ARGUMENT_COUNTS.get(first, takes_one) if first.startswith("\\") else 0):
            tokens += [owner._replace(text="{"), *self._cursor.argument(owner), owner._replace(text="}")]
        return self._nested(tokens, owner, style)

    def _spacing(self, token: Token) -> bool:
        width = width_of(token, self._cursor)
        if width is None:
            return False
        self._space += width
        if width and self._space >= GAP_WIDTH:
            self._space -= width * (width == GAP_WIDTH)
            self._add(GAP, token.place)
        return True

    def _decoration(self, token: Token) -> bool:
        text = token.text
        if text in known.SIZES:
            self._delimiter(token)
        elif text in known.FONT_SWITCHES:
            self._style = known.FONTS[text]
        elif text in known.FONTS:
            self._cursor.accept("*")
            self._extend(self._argument(token, known.FONTS[text]))
        elif text in known.TEXTS:
            self._text(token)
        elif text in _REFERENCES:
            self._add(reference_to(self._cursor.word(token)), token.place, style="prose")
        elif text in known.WRAPPERS or text in ("\\textcolor", "\\underbrace", "\\overbrace"):
            self._wrapped(token)
        elif text in ("\\overset", "\\underset", "\\stackrel"):
            self._annotated(token)
        elif text in _LONG_ARROWS:
            below = self._nested(self._cursor.optional() or [], token)
            self._add(_LONG_ARROWS[text], token.place, *filter(None, (self._argument(token), below)))
        elif text == "\\substack":
            self._extend([p._replace(text=",") if p.text == ROW_END else p for p in self._argument(token)])
        else:
            return text == "$" and self._depth > 0
        return True

    def _structure(self, token: Token) -> bool:
        text = token.text
        if text == "_":
            self._subscript(token)
        elif text in _ARGUMENT_COUNTS:
            self._add(text, token.place, *(self._argument(token) for _ in range(_ARGUMENT_COUNTS[text])))
        elif text == "\\genfrac":
            self._general_fraction(token)
        elif text == "\\sqrt":
            degree = self._cursor.optional()
            self._add(
                text, token.place, self._argument(token), *([self._nested(degree, token)] if degree else [])
            )
        elif text == "{":
            self._cursor.push([token])
            self._group(self._nested(self._cursor.argument(token), token), token)
        elif text == "\\begin":
            skip_columns(token, self._cursor)
            inside = self._nested(body_of(token, self._cursor), token)
            self._extend(environment(token, inside, self._pieces))
        elif text == ROW_END:
            skip_row_spacing(self._cursor)
            self._add(text, token.place)
        else:
            return False
        return True

    def _subscript(self, mark: Token) -> None:
        """With nothing to hang on, it belongs to the letter after it, as in ₂F₁."""
        last = self._pieces[-1].text if self._pieces else GAP
        is_loose = last not in STARS and (
            self._is_blank
            or self._space
            or last in (GAP, "&", *known.OPERATORS, *known.SIGNS, *known.OPENERS)
        )
        is_blank, script = self._is_blank, _with_angles(self._argument(mark))
        if not script:  # A macro has left nothing in it.
            return
        while self._cursor.peek() in (" ", "\\!"):
            self._cursor.pop()
        following = self._cursor.peek()
        if written(script) in (".", ",", ";") and (is_loose or not following):
            self._extend(script)
        elif (
            is_loose
            and not outer_signs(script)
            and (following in (*STACKING, "{", "\\tilde") or following in known.FONTS)
        ):
            self._add(PRESCRIPT, mark.place, script)
        elif is_blank:
            raise Unreadable("a subscript in front of a name is not read", mark.place)
        else:
            self._add("_", mark.place, script)
        self._is_blank = False

    def _general_fraction(self, command: Token) -> None:
        opener, closer, rule, _ = (self._cursor.word(command) for _ in range(4))
        parts, has_rule = [self._argument(command) for _ in range(2)], not re.fullmatch(r"[0.]+[a-z]*", rule)
        if kind := _FRACTIONS.get((opener + closer, has_rule)):
            self._add(kind, command.place, *parts)
        else:
            self._add(
                "this \\genfrac is no fraction or binomial, and is not read", command.place, style="fault"
            )

    def _symbol(self, token: Token) -> None:
        text = token.text
        if self._cursor.peek() == "{" and _is_unknown(text):
            self._unknown_command(token)
        elif text in _CONNECTIVES:
            self._add(_CONNECTIVES[text], token.place, style="prose")
        elif text[1:] in known.FUNCTIONS and text[0] == "\\":
            self._add(text[1:], token.place, style="operator")
        elif text.isalpha() and self._style in ("upright", "operator"):
            while self._cursor.peek().isalpha() or self._cursor.peek() == ("2" if text == "atan" else "\\_"):
                text += self._cursor.pop().text.strip("\\_")
            self._word(text, token.place, self._style)
        elif text == "." and self._cursor.peek() == ".":
            while self._cursor.peek() == ".":
                self._cursor.pop()
            self._add("\\dots", token.place)
        elif self._pieces and not self._space and self._pieces[-1].text + text in _PAIRS:
            first = self._pieces.pop()
            self._add(_PAIRS[first.text + text], first.place)
        else:
            is_styled = (
                text.isalpha()
                or (text in known.GREEK | {"0", "1"} and self._style == "bold")
                or (text, self._style) == ("1", "bb")
            )
            self._add(text, token.place, style=self._style if is_styled else "")

    def _unknown_command(self, command: Token) -> None:
        """A sign in its arguments must not part the sides of a relation."""
        self._add(command.text, command.place)
        while self._cursor.peek() == "{":
            inside = self._argument(command)
            if outer_signs(inside):
                self._add(GROUP, command.place, inside)
            else:
                self._group(inside, command)

    def _word(self, word: str, place: Place, style: str) -> None:
        if word in known.KEYWORDS and word not in ("on", "at", "as"):
            self._add("\\bmod" if word == "mod" else word, place, style="" if word == "mod" else "prose")
        elif (word, style) == ("ph", "operator"):
            self._add("arg", place, style=style)
        elif re.fullmatch("d[a-z]", word) and not (word in ("dn", "dc", "ds") and style == "operator"):
            self._add("d", place, style=style)
            self._add(word[1], place)
        else:
            self._add("\\lim" if word == "lim" else word, place, style="" if word == "lim" else style)

    def _delimiter(self, size: Token) -> None:
        side = size.text.replace("\\m", "\\")
        opens, closes = side == "\\left" or side.endswith("l"), side == "\\right" or side.endswith("r")
        text = known.SYNONYMS.get(self._cursor.ahead(), self._cursor.peek())
        if side == "\\left":
            self._lefts.append(len(self._pieces) if text == "." else None)
        invisible_left = self._lefts.pop() if side == "\\right" and self._lefts else None
        if text in ("<", ">"):
            self._add("\\langle" if self._cursor.pop() and text == "<" else "\\rangle", size.place)
        if text not in (".", "|", "\\rvert"):
            return
        self._cursor.pop()
        if self._pieces and self._pieces[-1].text == STACK:  # A bar beside two rows has no partner.
            if text != ".":
                self._add("|", size.place)
            elif self._pieces[-2:-1] and self._pieces[-2].text == "\\lvert":
                self._pieces[-2] = self._pieces[-2]._replace(text="|")
        elif text != "." and invisible_left is not None and self._cursor.ahead() in ("_", "^"):
            self._pieces.insert(invisible_left, Piece("[", size.place))
            self._add("]", size.place)
        elif text != ".":
            self._add("\\lvert" if opens else "\\rvert" if closes else text, size.place)

    def _text(self, command: Token) -> None:
        """Text is prose, with mathematics between dollar signs, unless it is one word used as a name."""
        runs: list[list[Token]] = [[]]
        for token in self._cursor.argument(command):
            if token.text == "$":
                runs.append([])
            else:
                runs[-1].append(token)
        for index, run in enumerate(runs):
            if index % 2:
                self._extend(self._nested(run, command, ""))
            else:
                words = _REFERENCE.sub(lambda found: reference_to(found[1]), spell(run)).replace("\\_", "")
                words = re.sub(r"\\(ding|symbol) *\{(\d+)\}", r"\1\2", words)  # A glyph, and not its number.
                words = re.sub(r"\\([Tt]horn|TH|th|DH|dh|AE|ae)\b", r"\1", words)  # Letters used as symbols.
                words = re.sub(r"\\(?:text)?mu\b ?", "μ", words).replace("\\%", "%")
                self._prose(re.sub(r"\\[A-Za-z]+|\\.|[{}~]", " ", words).strip(), command, len(runs) == 1)

    def _prose(self, words: str, command: Token, is_alone: bool) -> None:
        is_set_apart = (
            bool(self._pieces) and self._pieces[-1].text == GAP and self._cursor.ahead() in ("", ".", ",")
        )
        is_name = re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", words) and words.lower() not in known.KEYWORDS
        if is_name and is_alone and not is_set_apart:
            self._word(words, command.place, "upright")
        elif words in (".", ",", ";") or (re.fullmatch(r"\d+(\.\d+)?", words) and not is_set_apart):
            self._extend([Piece(character, command.place) for character in words])
        elif words:
            self._add(words, command.place, style="prose")
        else:
            self._space += 2

    def _wrapped(self, command: Token) -> None:
        if command.text == "\\textcolor":
            self._cursor.argument(command)
        inside = self._argument(command)
        if command.text.endswith("brace") and self._cursor.ahead() in ("_", "^"):
            self._argument(self._cursor.pop())
        is_operand = command.text.endswith(("brace", "cancel", "color", "boxed"))
        if len(inside) == 1 and inside[0].text == GROUP and inside[0].parts[0][0].text in ("+", "-"):
            self._group(list(inside[0].parts[0]), command)  # Only here is it known what stands before it.
            return
        if is_operand and any(
            p.text in ("+", "-") and not depth for p, depth in list(with_depths(inside))[1:]
        ):
            self._group(inside, command)
        else:
            self._extend(inside)

    def _annotated(self, command: Token) -> None:
        note = self._argument(command)
        is_label = self._cursor.ahead() == "{" and self._cursor.preview(2)[-1] in (
            "\\underbrace",
            "\\overbrace",
        )
        base = self._argument(command)
        if len(base) == 1 and base[0].text in known.SIGNS:
            if base[0].text == "=" and not outer_signs(note) and _is_mark_of_definition(written(note)):
                self._add(":=", command.place)
            else:
                self._add(base[0].text, command.place, note, *base[0].parts)
        elif len(base) == 1 and base[0].text in ARROWS_OF_PAIRS and transform_named(note):
            self._add(base[0].text, command.place, note)
        elif is_label or _is_only_explained(base, note):
            self._extend(base)
        elif _takes_a_script(base, command.text == "\\underset"):
            self._extend(base[0].parts[0] if len(base) == 1 and base[0].text == GROUP else base)
            self._add("_" if command.text == "\\underset" else "^", command.place, note)
        else:  # The rest of the row can still be read.
            self._add(command.text, command.place, note, base)

    def _group(self, inside: list[Piece], brace: Token) -> None:
        """Braces print nothing, so they are kept only where they may hold an operand together."""
        texts = [piece.text for piece in inside]
        is_balanced = sum(map(known.OPENERS.__contains__, texts)) == sum(
            map(known.CLOSERS.__contains__, texts)
        )
        is_spacing = all(text in (GAP, "&") for text in texts)
        self._is_blank = is_spacing and self._cursor.ahead() == "_"
        if texts == [","]:
            raise Unreadable("a comma in a number may be a decimal point or a separator", brace.place)
        has_prose = any(piece.is_prose for piece in inside)
        is_term = texts[:1] in (["+"], ["-"]) and _ends_an_operand(self._pieces)  # a {+ b} prints a + b.
        if len(inside) == 1 or is_spacing or has_prose or is_term or not is_balanced or outer_signs(inside):
            self._extend(inside)
        else:
            self._add(GROUP, brace.place, inside)


def _with_angles(script: list[Piece]) -> list[Piece]:
    """The brackets of n = <N>."""
    angles = {"<": "\\langle", ">": "\\rangle"}
    if [piece.text for piece in script if piece.text in angles] != [*angles] or script[-1].text != ">":
        return script
    return [piece._replace(text=angles.get(piece.text, piece.text)) for piece in script]


def _is_only_explained(base: Pieces, note: Pieces) -> bool:
    """Is the note a size or a reason?"""
    is_size = "\\times" in written(note)
    return is_size or (len(base) == 1 and base[0].text in known.ARROWS | known.DECISIONS)


def _takes_a_script(base: Pieces, is_below: bool) -> bool:
    is_operator = all(piece.text in _WITH_LIMITS or piece.style in ("upright", "operator") for piece in base)
    is_named = re.search("min|max|sup|inf", written(base)) or (len(base) == 1 and base[0].style == "bb")
    return bool(base) and (is_operator or (is_below and bool(is_named)))


def _ends_an_operand(pieces: Pieces) -> bool:
    last = next((piece for piece in reversed(pieces) if piece.text not in ("_", "^", "'")), None)
    if last is None or last.style not in ("", "bold") or last.text == "\\Gamma":
        return False
    if last.text == "\\frac":
        return written(last.parts[0][:1]) not in ("d", "\\mathrm{d}", "\\partial")
    if last.is_letter:  # Or a function that has lost its backslash.
        return not any("".join(p.text for p in pieces[-count:]) in known.FUNCTIONS for count in (2, 3, 4))
    return last.is_digit or last.text in (*known.CLOSERS, *known.ACCENTS, "\\sqrt")


def _is_mark_of_definition(note: str) -> bool:
    return bool(_MARKS_OF_DEFINITION.search(note)) and REFERENCE not in note


def _is_unknown(text: str) -> bool:
    is_command = text[0] == "\\" and text[1:].isalpha() and text[1:] not in known.FUNCTIONS
    return is_command and not (text in known.SYMBOLS or text in _INFIX or text in _CONNECTIVES)


def _with_infix(pieces: list[Piece]) -> list[Piece]:
    for index, piece in enumerate(pieces):
        if piece.text in _INFIX:
            return [
                Piece(_INFIX[piece.text], piece.place, (tuple(pieces[:index]), tuple(pieces[index + 1 :])))
            ]
    return pieces

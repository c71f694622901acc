"""Turns pieces into the terminals of the grammar."""

import re
from collections.abc import Callable
from dataclasses import replace

from stepcheck.latex import limits
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax import vocabulary as known
from stepcheck.latex.syntax.arguments import NOTHING, PRESCRIPT, SEPARATORS, with_argument_lists
from stepcheck.latex.syntax.bare_words import spelling_doubt, with_words
from stepcheck.latex.syntax.brackets import BRACKET, EVALUATION_BAR, paired
from stepcheck.latex.syntax.differentials import (
    DERIVATIVE,
    DIFFERENTIAL,
    LEADING_INTEGRAL,
    with_differentials,
)
from stepcheck.latex.syntax.matrices import with_matrices
from stepcheck.latex.syntax.phrases import as_a_test, with_phrases
from stepcheck.latex.syntax.pieces import (
    CASES,
    GAP,
    GROUP,
    ROW_END,
    Piece,
    Pieces,
    outer_signs,
    split_at,
    trimmed,
    with_depths,
    written,
)
from stepcheck.latex.syntax.probability import with_given_name, with_statistics
from stepcheck.latex.syntax.signals import STARS
from stepcheck.latex.syntax.spelling import Scripts, Spelling, read_name, read_scripts
from stepcheck.latex.syntax.tree import Doubt, Node
from stepcheck.latex.syntax.units import UNIT
from stepcheck.latex.words import words

Terminal = tuple[str, Node]

_SIMPLE = {
    **dict.fromkeys(("+", "-", "±", "∓"), "SIGN"),
    **dict.fromkeys(("\\times", "\\cdot", "\\otimes", "\\odot", "\\circ"), "TIMES"),
    **dict.fromkeys(known.SIGNS, "RELATION"),
    "/": "SLASH",
    "\\bmod": "MODULO",
    "\\dots": "DOTS",
    "\\infty": "INFINITY",
    "\\setminus": "WITHOUT",
    ",": "_COMMA",
    ";": "_SEMICOLON",
}
_WITH_LIMITS = {
    "\\sum": "BIG_SIGN",
    "\\prod": "BIG_SIGN",
    "\\lim": "BIG_SIGN",
    **{"\\" + word: "BIG_SIGN" for word in known.EXTREMA},
    "\\int": "_INTEGRAL",
    LEADING_INTEGRAL: "_LEADING_INTEGRAL",
}
_WITH_PARTS = {
    GROUP: "_BEGIN",
    "\\frac": "_FRACTION",
    "\\binom": "_BINOMIAL",
    "\\overline": "_OVERLINE",
    "\\bar": "_OVERLINE",
}
_MARKS = {"*": "_STAR", "\\star": "_STAR", "\\circ": "_DEGREES", "+": "SIDE_SIGN", "-": "SIDE_SIGN"}
_TURNING = words("top herm dagger T H 2")
_TWO_ROWS = {"\\braces": "{}", "\\squares": "[]", "\\angles": "<>"}
_DELIMITERS = {"\\lvert": "|", "\\rvert": "|", "\\{": "{", "\\}": "}"}


def terminals(pieces: Pieces, parse_indices: Callable[[Pieces], tuple[Node, ...]]) -> list[Terminal]:
    lexer = _Lexer(parse_indices)
    lexer.run(with_matrices(with_statistics(with_given_name(pieces))))
    return lexer.output


class _Lexer:
    def __init__(self, parse_indices: Callable[[Pieces], tuple[Node, ...]]) -> None:
        self.output: list[Terminal] = []
        self._parse_indices = parse_indices
        self._depth = 0

    def run(self, pieces: Pieces) -> None:
        self._depth += 1
        if self._depth > limits.NESTING and pieces:
            raise Unreadable(f"this is nested past the limit of {limits.NESTING} levels", pieces[0].place)
        pieces = with_differentials(with_words(paired(with_argument_lists(pieces)), self._depth == 1))
        index = 0
        while index < len(pieces):
            index = self._next(pieces, index)
        self._depth -= 1

    def _emit(self, terminal: str, piece: Piece, text: str | None = None) -> None:
        text = piece.text if text is None else text
        self.output.append((terminal, Node(terminal.lower(), piece.place, (), text, piece.space > 0)))

    def _enclose(self, terminal: str | None, owner: Piece, inside: Pieces) -> None:
        if terminal:
            self._emit(terminal, owner)
        self.run(inside)
        self._emit("_END", inside[-1] if inside else owner, "")

    def _next(self, pieces: Pieces, index: int) -> int:
        """Reads what starts at `index`, and returns the index after it."""
        piece = pieces[index]
        if piece.is_prose:
            self._prose(piece)
        elif piece.is_digit or (piece.text == "." and index + 1 < len(pieces) and pieces[index + 1].is_digit):
            return self._number(pieces, index)
        elif piece.text[1:] in known.EXTREMA and [p.text for p in pieces[index + 1 : index + 2]] != ["_"]:
            raise Unreadable(f"{piece.text} is read only with its variable under it", piece.place)
        elif piece.text in _WITH_LIMITS or _is_function(piece, pieces[index + 1 : index + 2]):
            return self._operator(pieces, index)
        elif piece.style == "bb" and piece.text in "NZQRC" and not _is_called(pieces[index + 1 :]):
            scripts = read_scripts(pieces, index + 1)
            self._emit("SET", piece, piece.text + written([*(scripts.lower or ()), *(scripts.upper or ())]))
            return scripts.end
        elif spelling := read_name(pieces, index):
            self._name(spelling, spelling_doubt(pieces, index) or spelling.name.doubt)
            return spelling.end
        elif piece.text in STARS:
            scripts = read_scripts(pieces[: index + 2], index + 1)
            marks = written(scripts.lower or ()).replace("\\", "")
            self.output.append(("TIMES", Node("times", piece.place, (), piece.text, marks=marks)))
            return index + 1 + bool(marks)
        elif piece.text == PRESCRIPT:
            return self._prescripted(pieces, index)
        elif piece.text in ("_", "^", "'", EVALUATION_BAR):
            return self._scripts(pieces, index)
        elif piece.text == "!":
            is_double = index + 1 < len(pieces) and pieces[index + 1].text == "!"
            self._emit("_BANGS" if is_double else "_BANG", piece)
            return index + 1 + is_double
        else:
            self._single(piece)
        return index + 1

    def _single(self, piece: Piece) -> None:
        if piece.text in _SIMPLE:
            self._emit(_SIMPLE[piece.text], piece)
        elif piece.text in SEPARATORS:
            self._emit("_SEMICOLON", piece, SEPARATORS[piece.text])
        elif piece.text == UNIT:
            self.output.append(("NAME", Node("unit", piece.place, (), piece.parts[0][0].text.lstrip("\\"))))
        elif piece.text == NOTHING:
            self.output.append(("SET", Node("nothing", piece.place)))
        elif piece.text in _TWO_ROWS:
            self._emit("OPEN", piece, _TWO_ROWS[piece.text][0])
            self.run([*piece.parts[0], Piece("\\above", piece.place), *piece.parts[1]])
            self._emit("CLOSE", piece, _TWO_ROWS[piece.text][1])
        elif piece.text == BRACKET:
            opener, closer = piece.parts[1]
            self._emit("OPEN", piece, _DELIMITERS.get(opener.text, opener.text))
            self.run(piece.parts[0])
            self._emit("CLOSE", closer, _DELIMITERS.get(closer.text, closer.text))
        elif piece.text in _WITH_PARTS:
            self._emit(_WITH_PARTS[piece.text], piece)
            for part in piece.parts:
                self._enclose(None, piece, part)
        elif piece.text == "\\sqrt":
            for terminal, part in zip(("_ROOT", "_DEGREE"), piece.parts, strict=False):
                self._enclose(terminal, piece, part)
        elif piece.text == DIFFERENTIAL:
            self._differential(piece)
        elif piece.text == DERIVATIVE:
            self._emit("DERIVATIVE_SIGN", piece)
            self._limits(piece, read_scripts(piece.parts[0], 0))
            self._enclose(None, piece, piece.parts[1])
        elif piece.text == CASES:
            self._cases(piece)
        elif piece.text in ("\\overset", "\\underset", "\\stackrel"):
            raise Unreadable(f"{piece.text} is read only on a relation sign or an operator", piece.place)
        elif piece.text in known.ACCENTS:
            raise Unreadable(f"{piece.text} is read only on a single letter", piece.place)
        else:
            raise Unreadable(f"{piece.text} is not understood here", piece.place)

    def _number(self, pieces: Pieces, index: int) -> int:
        end = index + 1
        while end < len(pieces) and _continues_number(pieces, end):
            end += 1
        text = "".join(piece.text for piece in pieces[index:end])
        if text.count(".") > 1 or len(text) > limits.DIGITS:
            reason = (
                "has two points" if text.count(".") > 1 else f"is past the limit of {limits.DIGITS} digits"
            )
            raise Unreadable(f"this number {reason}", pieces[index].place)
        if text[0] == "." and index and (pieces[index - 1].is_letter or pieces[index - 1].parts):
            raise Unreadable(
                "this point may be a decimal point, a product or a full stop", pieces[index].place
            )
        after = "".join(piece.text for piece in pieces[end : end + 3])
        if re.match(r"[eE][-+]?\d" if "." in text else r"[eE]\d", after):
            raise Unreadable("write a power of ten as \\times 10^{n}", pieces[index].place)
        is_cut = "." in text and after.startswith("\\dots")
        self._emit("NUMBER", pieces[index], text)
        self.output[-1] = ("NUMBER", replace(self.output[-1][1], marks="…" * is_cut))
        return end + is_cut

    def _prescripted(self, pieces: Pieces, index: int) -> int:
        """₂F₁ is the letter `_F` with the indices 2 and 1."""
        first, spelling = pieces[index], read_name(pieces, index + 1)
        if spelling is None or not spelling.indices:
            raise Unreadable("a subscript in front of a name is not read", first.place)
        name, before = spelling.name, first.parts[0]
        spelling.name = replace(name, text=f"_{written(before)}{name.text}", letter="_" + name.letter)
        spelling.indices = [*before, Piece(",", first.place), *spelling.indices]
        self._name(spelling, None)
        return spelling.end

    def _name(self, spelling: Spelling, doubt: Doubt | None) -> None:
        name = replace(spelling.name, children=self._parse_indices(spelling.indices), doubt=doubt)
        self.output.append(("NAME", name))
        if spelling.upper:
            self._superscript(spelling.upper)

    def _differential(self, piece: Piece) -> None:
        spelling = read_name(piece.parts[0], 0)
        assert spelling is not None
        indices = self._parse_indices(spelling.indices)
        self.output.append(("DIFFERENTIAL", replace(spelling.name, kind="differential", children=indices)))
        self._limits(piece, Scripts(0, upper=spelling.upper))

    def _operator(self, pieces: Pieces, index: int) -> int:
        piece, scripts = pieces[index], read_scripts(pieces, index + 1)
        if piece.text in _WITH_LIMITS:
            self._emit(_WITH_LIMITS[piece.text], piece, piece.text[1:])
        else:
            self._function_name(piece)
        self._limits(piece, scripts)
        if scripts.primes:
            self._emit("PRIMES", piece, "'" * scripts.primes)
        following = pieces[scripts.end] if scripts.end < len(pieces) else piece
        if following.text in ("+", "-") and piece.text != LEADING_INTEGRAL:
            self.output.append(("UNARY", Node("sign", following.place, (), following.text)))
            return scripts.end + 1
        return scripts.end

    def _function_name(self, piece: Piece) -> None:
        self._emit("FUNCTION_NAME", piece, known.FUNCTIONS[piece.text])
        if piece.text[0].isupper() and piece.text.lower() in known.FUNCTIONS:
            message = f"{piece.text} is read as {known.FUNCTIONS[piece.text]}, but may have other values too"
            doubt = Doubt("capital", piece.text, message, piece.place)
            self.output[-1] = ("FUNCTION_NAME", replace(self.output[-1][1], doubt=doubt))

    def _limits(self, owner: Piece, scripts: Scripts) -> None:
        upper = scripts.upper
        if upper and len(upper) > 2 and upper[0].is_letter and upper[1].text == "=":
            upper = upper[2:]  # From x = a to x = b.
        for terminal, script in (("_LOWER", scripts.lower), ("_UPPER", upper)):
            if script:
                self._enclose(terminal, owner, script)

    def _scripts(self, pieces: Pieces, index: int) -> int:
        piece = pieces[index]
        is_bar = piece.text == EVALUATION_BAR
        scripts = read_scripts(pieces, index + is_bar)
        for _ in range(scripts.primes):
            self._emit("_PRIME", piece)
        if scripts.lower or is_bar:
            self._emit("_BAR" if is_bar else "_LIMITS", piece)
            self._limits(piece, scripts)
            self._emit("_END", piece, "")
        elif scripts.upper:
            self._superscript(scripts.upper)
        return scripts.end

    def _superscript(self, upper: Pieces) -> None:
        first = upper[0]
        if len(upper) == 1 and first.text in _MARKS:
            self._emit(_MARKS[first.text], first)
        elif upper[-1].text in _TURNING and _is_a_label(upper[:-1]):  # As in x^{(i)T} and w^{*H}.
            self._superscript(upper[:-1])
            self._superscript(upper[-1:])
        elif any(piece.text == "," and not depth for piece, depth in with_depths(upper)):
            self._enclose("_SUPERSCRIPT", first, [Piece("[", first.place), *upper, Piece("]", first.place)])
        else:
            self._enclose("_SUPERSCRIPT", first, upper)

    def _prose(self, piece: Piece) -> None:
        """The few words that a condition is made of."""
        words = [word for word in piece.words if word not in known.FILLER]
        if re.search(r"[^A-Za-z ,.:;()/]", piece.text) or not piece.words:
            words = [piece.text]
        for word in words:
            if word in known.OTHERWISE_WORDS:
                self._emit("OTHERWISE", piece)
            elif word in ("and", "or"):
                if self.output and self.output[-1][0] == "_COMMA":
                    self.output.pop()
                self._emit(word.upper(), piece, word)
            elif word.removesuffix("s") in known.PROPERTY_WORDS:
                self._emit("PROPERTY", piece, word.removesuffix("s"))
            else:
                raise Unreadable(f'the words "{piece.text}" are not understood here', piece.place)

    def _cases(self, cases: Piece) -> None:
        self._emit("_CASES", cases)
        for row in filter(None, map(trimmed, split_at(cases.parts[0], ROW_END))):
            value, condition = _split_case(row)
            if (
                re.fullmatch(r"\([^()]*\)[,.]?", condition[-1].text)
                and outer_signs(condition)
                and not set(condition[-1].words) & known.KEYWORDS
            ):
                condition = condition[:-1]  # A remark.
            self.run(with_phrases(trimmed(value)))
            self._enclose("_WHEN", row[0], with_properties_last(as_a_test(trimmed(condition))))
        self._emit("_END", cases, "")


def with_properties_last(pieces: Pieces) -> Pieces:
    """Reads "for even n" as "n even"."""
    if (
        pieces
        and pieces[0].is_prose
        and {word.removesuffix("s") for word in pieces[0].words} & known.PROPERTY_WORDS
    ):
        return [*pieces[1:], pieces[0]]
    return pieces


def _split_case(row: Pieces) -> tuple[Pieces, Pieces]:
    for is_divider in (
        lambda p: p.text == "&",
        lambda p: p.is_prose or p.text == GAP,
        lambda p: p.text == ",",
    ):
        for index, piece in enumerate(row):
            if is_divider(piece) and not any(part.text in known.SIGNS for part in row[:index]):
                return row[:index], row[index:]
    raise Unreadable(
        "each case needs a value and then a condition; systems of equations are not read", row[0].place
    )


def _is_a_label(upper: Pieces) -> bool:
    texts = [piece.text for piece in upper]
    is_index = texts[:1] + texts[2:] in (["(", ")"], ["[", "]"])
    return is_index or texts in (["*"], ["\\star"])


def _is_called(following: Pieces) -> bool:
    return bool(following) and following[0].text == BRACKET and following[0].parts[1][0].text == "("


def _is_function(piece: Piece, following: Pieces) -> bool:
    return piece.style in ("upright", "operator") and piece.text in known.FUNCTIONS and bool(following)


def _continues_number(pieces: Pieces, index: int) -> bool:
    piece = pieces[index]
    if piece.text == ".":
        return index + 1 < len(pieces) and pieces[index + 1].is_digit
    if piece.is_digit and piece.space:  # Digits may be set in groups of three or five; the last may be short.
        before = "".join(" " * bool(part.space) + part.text for part in pieces[max(0, index - 60) : index])
        after = "".join(part.text for part in pieces[index : index + 3])
        is_last = re.search(r"\.(\d{3}( \d{3})*|\d{5}( \d{5})*)$", before) and not re.match(r"\d+\^", after)
        return bool(re.match(r"\d{3}", after) or is_last)
    return piece.is_digit

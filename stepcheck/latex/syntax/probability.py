"""Puts the notation of probability into forms that the grammar has, and tells which names are such.

Inside the bracket of a statistic, a bar, a comparison, ∩ and ∪ are separators, and stand in `Node.marks`.
"""

import re

from stepcheck.latex.syntax.arguments import BARRED, letter_before
from stepcheck.latex.syntax.brackets import BRACKET
from stepcheck.latex.syntax.pieces import GAP, GROUP, Piece, Pieces, with_depths, written
from stepcheck.latex.syntax.spelling import read_name
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.syntax.vocabulary import GREEK, OPERATORS, SIGNS
from stepcheck.latex.words import words

_WORDS = {
    **dict.fromkeys(words("Var var VAR"), "Var"),
    **dict.fromkeys(words("Cov cov COV"), "Cov"),
    **dict.fromkeys(words("Corr corr Cor"), "Corr"),
    **dict.fromkeys(words("Pr Prob prob"), "Pr"),
    **dict.fromkeys(words("KL"), "KL"),
}
_COMMANDS = {"\\E": "Ebb", "\\EE": "Ebb", "\\Exp": "Ebb", "\\Expect": "Ebb", "\\P": "Pr", "\\PP": "Pr"}
_LETTERS = {
    ("V", "bb"): "Var",
    ("P", "bb"): "Pr",
    ("1", "bb"): "Ind",
    ("I", "bb"): "Ind",
    ("1", "bold"): "Ind",
}
_OF_EVENTS = {"\\cap": "∩", "\\wedge": "∩", "\\land": "∩", "\\cup": "∪", "\\vee": "∪", "\\lor": "∪"}
_OF_EVENTS |= {"\\setminus": "∖", **{sign: sign for sign in "=<≤>≥≠∈"}}
_WITH_EVENTS = words("E Ebb Var Cov Corr Pr P Ind I p q f")
_OPENERS, _CLOSERS = ("(", "[", "\\{"), (")", "]", "\\}")
_REPEATED = {"\\iint": 2, "\\iiint": 3}
MARKS = frozenset({*_OF_EVENTS.values(), "‖"})


def with_lone_bars(pieces: list[Piece]) -> list[Piece]:
    """An opening or closing bar that is the only bar in the bracket after a letter is no bracket itself."""
    opened: list[tuple[int, list[int]]] = []
    for index, piece in enumerate(pieces):
        if piece.text in _OPENERS:
            opened.append((index, []))
        elif opened and piece.text in ("|", "\\lvert", "\\rvert"):
            opened[-1][1].append(index)
        elif opened and piece.text in _CLOSERS:
            start, bars = opened.pop()
            letter = letter_before(pieces, start)
            is_lone = len(bars) == 1 and pieces[bars[0]].text != "|" and pieces[bars[0] + 1].text not in "_^"
            if is_lone and (letter in _WITH_EVENTS or letter in ("N", "r", "\\Pr", *_COMMANDS, *_WORDS)):
                pieces[bars[0]] = pieces[bars[0]]._replace(text="\\mid")
    return pieces


def with_given_name(side: Pieces) -> Pieces:
    """A side that is y | s₀, "y given s₀", is a name of its own."""
    name = read_name(side, 0) if any(piece.text in ("|", "\\mid") for piece in side[1:3]) else None
    if name is None or name.upper or name.name.primes or len(side) < name.end + 2:
        return side
    bar, *given = side[name.end :]
    is_one = (given[0].is_letter or given[0].is_digit) and all(piece.text == "_" for piece in given[1:])
    if bar.text not in ("|", "\\mid") or not is_one or not side[0].is_letter:
        return side
    label = Piece(re.sub(r"[\\{}]", "", written([*name.indices, bar._replace(text="|"), *given])), bar.place)
    return [side[0], Piece("_", bar.place, ((label._replace(style="upright"),),))]


def with_statistics(pieces: Pieces) -> list[Piece]:
    found = _with_heads(_with_averages(pieces))
    for index, piece in enumerate(found):
        if piece.parts and piece.text not in (BRACKET, "_"):
            found[index] = piece._replace(parts=tuple(tuple(with_statistics(part)) for part in piece.parts))
    for start in reversed([i for i, piece in enumerate(found) if piece.text in _OPENERS]):
        letter, depth = letter_before(found, start), 0
        for end in range(start, len(found)) if letter.isalpha() or letter in GREEK else ():
            if not (depth := depth + (found[end].text in _OPENERS) - (found[end].text in _CLOSERS)):
                found[start + 1 : end] = _separated(found[start + 1 : end], letter)
                break
    return found


def _with_averages(pieces: Pieces) -> list[Piece]:
    """⟨x⟩ is an expectation. With a comma or a lone bar it is an inner product."""
    found, opened = list(pieces), []
    for index, piece in enumerate(pieces):
        if piece.text == "\\langle":
            opened.append(index)
        elif piece.text == "\\rangle" and opened:
            start = opened.pop()
            inside = [p.text for p, depth in with_depths(pieces[start + 1 : index]) if not depth]
            has_script = [p.text for p in pieces[index + 1 : index + 2]] == ["_"]
            is_modulus = inside[:1] == ["|"] and inside.count("|") == 2
            if not (has_script or {",", ";", "\\mid"} & set(inside) or ("|" in inside and not is_modulus)):
                found[start], found[index] = found[start]._replace(text="⟨"), piece._replace(text="]")
    mean = ("Ebb", "upright"), ("[", "")
    return [
        p._replace(text=text, style=style)
        for p in found
        for text, style in (mean if p.text == "⟨" else [(p.text, p.style)])
    ]


def _with_heads(pieces: Pieces) -> list[Piece]:
    found: list[Piece] = []
    for index, piece in enumerate(pieces):
        following = pieces[index + 1] if index + 1 < len(pieces) else Piece(GAP, piece.place)
        is_applied = following.text in _OPENERS
        is_unlimited = piece.text in _REPEATED and following.text not in ("_", "^")
        if is_unlimited and any(p.text in ("|", "\\mid", "p", "q") for p in pieces[index:]):
            found += [piece._replace(text="\\int")] * _REPEATED[piece.text]
            continue
        if piece.text == GROUP and is_applied and [p.text for p in piece.parts[0]] == ["C", "N"]:
            piece = Piece("CN", piece.place, style="upright")
        word = _COMMANDS.get(piece.text) or _WORDS.get(piece.text.lstrip("\\"))
        word = word or _LETTERS.get((piece.text, piece.style)) if is_applied or word else None
        if (piece.text, piece.style) in _LETTERS and following.text == "_" and piece.text in "1I":
            inside = [p for p in following.parts[0] if p.text not in ("\\{", "\\}")]
            if piece.style == "bb" or any(p.text in SIGNS for p in inside):
                brackets = (Piece("[", piece.place), Piece("]", piece.place))
                rest = [Piece("Ind", piece.place, style="upright"), brackets[0], *inside, brackets[1]]
                return [*found, *_with_heads([*rest, *pieces[index + 2 :]])]
        for count in (4, 3, 2) if is_applied and not word else ():  # Typed with no command: Var(X), CN(0, 1).
            run = [*found[-(count - 1) :], piece]
            text = "".join(p.text for p in run)
            if len(text) == count and (text in _WORDS or (text, piece.style) == ("CN", "cal")):
                word, piece = _WORDS.get(text, text), run[0]
                del found[-(count - 1) :]
                break
        found.append(piece._replace(text=word, style="upright") if word and not piece.is_prose else piece)
    return found


def _separated(inside: list[Piece], letter: str) -> list[Piece]:
    depth, bars, found = 0, [], list(inside)
    for index, piece in enumerate(inside):
        depth += (piece.text in _OPENERS) - (piece.text in _CLOSERS)
        if not depth and piece.text in ("|", "\\mid", "\\|", "\\parallel", "\\lvert", "\\rvert"):
            bars.append(index)
        elif not depth and _is_separator(inside, index, bool(bars) and letter in ("H", "h")):
            found[index] = Piece("\\given" + piece.text, piece.place)
        elif not depth and piece.text in (".", "\\cdot") and len(inside) > 1 and _stands_alone(inside, index):
            found[index] = Piece("dot", piece.place, style="upright")
        elif letter in _WITH_EVENTS and piece.text in _OF_EVENTS and (not depth or letter in ("P", "Pr")):
            found[index] = Piece("\\given" + _OF_EVENTS[piece.text], piece.place)
        elif letter in ("P", "Pr") and piece.is_prose and piece.words:
            mark = {"and": "\\given∩", "or": "\\given∪"}.get(" ".join(piece.words))
            found[index] = Piece(
                mark or "".join(piece.words).replace("/", ""), piece.place, style="" if mark else "upright"
            )
    texts = [inside[index].text for index in bars]
    if letter in ("KL", "D") and (len(bars) == 1 or bars == [*bars[:1], *(i + 1 for i in bars[:1])]) and bars:
        found[bars[0] : bars[-1] + 1] = [Piece("\\given‖", inside[bars[0]].place)]
    elif ("\\mid" in texts or texts.count("|") % 2) and (letter == "E" or letter not in BARRED):
        free = [i for i in bars if inside[i].text == "|"][::2] if "\\mid" not in texts else []
        free = [i for i in free if i and found[i - 1].text not in (*OPERATORS, *SIGNS, ",")]
        for index in free[:1] or [i for i in bars if inside[i].text == "\\mid"][:1]:
            found[index] = Piece("\\given", inside[index].place)
    return found


def _is_separator(inside: Pieces, index: int, is_given: bool) -> bool:
    """The arrow of ρ(s → s′), which is no limit, and the sign of H(X | Y = y)."""
    if inside[index].text == "→":
        return index + 1 < len(inside) and inside[index + 1].is_letter
    return is_given and inside[index].text == "="


def _stands_alone(inside: Pieces, index: int) -> bool:
    """As the dot of π(· | s) does, for an argument that is left open."""
    around = [*inside[max(0, index - 1) : index], *inside[index + 1 : index + 2]]
    return all(piece.text in (",", ";", "|", "\\mid") for piece in around)


def statistic_of(name: Name, bracket: Node | None, is_spoken_of: bool = False) -> str | None:
    """Which it is, if any. A plain E or P needs a sign in its bracket, or a text that speaks of chance."""
    if name.accents or name.primes:
        return None
    if name.letter in ("Var", "Cov", "Corr", "Pr", "Ind", "Ebb") or (name.letter, name.style) == ("E", "bb"):
        return "E" if name.letter[0] == "E" else name.letter
    if bracket is None:
        return "E" if name.letter == "E" and name.style == "upright" and is_spoken_of else None
    first = alone(bracket.children[0])
    has_event, has_bar = bool(set(bracket.marks) & (MARKS - {"‖"})), "|" in bracket.marks
    has_capital = any(isinstance(x, Name) and re.match("[XYZW]$", x.letter) for x in bracket.walk())
    if name.letter == "E" and not re.search("[,;]", bracket.marks.partition("|")[0]):
        is_index = first.text in tuple("ijklmn") and not (has_bar or is_spoken_of or name.style)
        is_round = bracket.text == "()"
        is_sure = name.style != "bold" and (has_capital or is_spoken_of)
        if not is_index and (is_sure if is_round else name.style != "cal" or is_spoken_of):
            return "E" if not (name.subscript and is_round and not name.style and not has_capital) else None
    if name.letter == "V" and name.style == "upright" and is_spoken_of:
        return "Var"
    if (name.letter, bracket.marks[:1]) in (("I", ";"), ("H", "|")) and first.text[:1] in tuple("UVWXYZ"):
        return None if name.subscript or name.style == "bold" else "measure"
    if name.letter == "I" and has_event:
        return "Ind"
    is_event = isinstance(first, Name) and (first.letter[0].isupper() or first.style == "upright")
    if (
        name.letter == "P"
        and name.style != "bold"
        and not name.subscript
        and (
            has_event or (is_event and (is_spoken_of or name.style)) or first.kind == "power" and is_spoken_of
        )
    ):
        return "Pr"
    has_bar |= is_spoken_of and ";" in bracket.marks and name.letter != "pi"
    is_density = name.letter in ("p", "q", "f", "P", "pi") and name.style != "bold"
    return "density" if is_density and (has_bar or has_event) else "KL" if "‖" in bracket.marks else None

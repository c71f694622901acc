"""Puts the notation of matrices into forms that the grammar has: names, brackets and derivatives."""

from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.brackets import BRACKET
from stepcheck.latex.syntax.differentials import DERIVATIVE, DIFFERENTIAL
from stepcheck.latex.syntax.fields import with_field_operators
from stepcheck.latex.syntax.pieces import (
    GAP,
    GROUP,
    ROW_END,
    TABLE,
    Piece,
    Pieces,
    split_at,
    trimmed,
)
from stepcheck.latex.syntax.spelling import read_name, read_scripts
from stepcheck.latex.syntax.vocabulary import CLOSERS, OPENERS, OPERATORS, SIGNS

#: The names that stand for these marks in a superscript, and for a bold 1 or 0.
_MARKS = {"\\top": "top", "\\intercal": "top", "\\dagger": "dagger", "\\dag": "dagger", "\\perp": "perp"}
_UPRIGHT_MARKS = {"T": "top", "H": "herm"}
FILLED = {"1": "ones", "0": "zeros"}
_DOTS = ("\\dots", "\\vdots", "\\ddots", "\\iddots")
_RULES = ("|", "-", "\\hline", "\\hdashline", "\\mid", "\\vrule", "\\vline", GAP)


def with_matrices(pieces: Pieces) -> list[Piece]:
    found = []
    for index, piece in enumerate(pieces):
        if piece.text == TABLE:
            piece = _table(piece)
        elif piece.parts and piece.text != BRACKET:
            piece = piece._replace(parts=tuple(tuple(with_matrices(part)) for part in piece.parts))
        if piece.text == "^":
            piece = piece._replace(parts=(tuple(_marked(piece.parts[0], _is_variable_below(pieces, index))),))
        found.append(_filled(pieces, index) or piece)
    return with_field_operators(_with_gradients(_with_norms(found)))


def _marked(upper: Pieces, is_variable: bool) -> list[Piece]:
    texts = [piece.text for piece in upper]
    if is_variable and texts == ["*"]:
        return [Piece("star", upper[0].place)]
    marks = _MARKS | {name: digit for digit, name in FILLED.items()}  # As in a bold A⁻¹.
    if texts[:-1] in ([], ["-"]) and upper and upper[-1].style in ("upright", "operator", "bold"):
        marks |= _UPRIGHT_MARKS
    return [Piece(marks[piece.text], piece.place) if piece.text in marks else piece for piece in upper]


def _is_variable_below(pieces: Pieces, index: int) -> bool:
    return pieces[0].text == "\\partial" and len(pieces) == index + 1 and index in (2, 3)


def _filled(pieces: Pieces, index: int) -> Piece | None:
    """A bold 1 or 0, or one with a size under it."""
    piece = pieces[index]
    if piece.text == "\\vec" and [part.text for part in piece.parts[0]] in (["0"], ["1"]):
        return piece._replace(text=FILLED[piece.parts[0][0].text], parts=(), style="bold")
    around = [*pieces[max(0, index - 1) : index], *pieces[index + 1 : index + 2]]
    if piece.text not in FILLED or any(other.is_digit or other.text == "." for other in around):
        return None
    following = pieces[index + 1] if index + 1 < len(pieces) else piece
    size = following.parts[0] if following.text == "_" else ()
    is_sized = bool(size) and size[0].text in tuple("dkmnpDKMNT") and not any(p.text in SIGNS for p in size)
    is_bold = piece.style == "bold" and following.text not in ("\\{", "[") and (is_sized or not size)
    return piece._replace(text=FILLED[piece.text], style="bold") if is_bold or is_sized else None


def _table(table: Piece) -> Piece:
    """A bracket whose rows are parted by semicolons. An empty cell is 0, and rules are left out."""
    place, rows = table.place, []
    for row in split_at(table.parts[0], ROW_END):
        cells = [trimmed([p for p in cell if p.text not in _RULES[2:]]) for cell in split_at(row, "&")]
        cells = [cell for cell in cells if not cell or not all(piece.text in _RULES for piece in cell)]
        if any(cells):
            is_dotted = all(piece.text in _DOTS for cell in cells for piece in cell)
            rows.append([[Piece("\\dots", place)]] if is_dotted else cells)
    inside: list[Piece] = []
    for cells in rows:
        for column, cell in enumerate(cells):
            inside += [Piece("," if column else ";", place)] * bool(inside)
            is_dots = cell and all(piece.text in _DOTS for piece in cell)
            inside += [Piece("\\dots", place)] if is_dots else with_matrices(cell) or [Piece("0", place)]
    if not inside or any(piece.text in SIGNS for piece in inside):
        raise Unreadable("this array is no matrix, and is not read", place)
    return table._replace(text=BRACKET, parts=(tuple(inside), (Piece("⟦", place), Piece("⟧", place))))


def _with_norms(pieces: list[Piece]) -> list[Piece]:
    """Double bars that pair up within one bracket. A lone one, as in D(p‖q), is left as it is."""
    doubled = _paired_bars(pieces)
    # In ||a| − |b|| some bars are single.
    if not any(map(_is_bar, doubled)) and (len(pieces) - len(doubled)) % 2 == 0:
        pieces = doubled
    opened: list[list[int]] = [[]]
    for index, piece in enumerate(pieces):
        if piece.text == "\\|" and opened[-1] and not _is_operand_due(pieces, index, opened[-1][-1]):
            start = opened[-1].pop()
            pieces[start], pieces[index] = (
                pieces[start]._replace(text="\\lVert"),
                piece._replace(text="\\rVert"),
            )
        elif piece.text == "\\|":
            opened[-1].append(index)
        elif piece.text in OPENERS:
            opened.append([])
        elif piece.text in CLOSERS and len(opened) > 1:
            opened.pop()
    return pieces


def _is_bar(piece: Piece) -> bool:
    return piece.text in ("|", "\\lvert", "\\rvert")


def _paired_bars(pieces: Pieces) -> list[Piece]:
    found: list[Piece] = []
    for piece in pieces:
        if found and _is_bar(found[-1]) and _is_bar(piece):
            found[-1] = found[-1]._replace(text="\\|")
        else:
            found.append(piece)
    return found


def _is_operand_due(pieces: Pieces, index: int, opener: int) -> bool:
    last = pieces[index - 1]
    return index == opener + 1 or last.text in OPERATORS or last.text in SIGNS or last.style == "operator"


def _with_gradients(pieces: list[Piece]) -> list[Piece]:
    """∇ₓ is ∂/∂x, and so is the ∇ of ∇f(x). In ∇f(x + p) it is part of a name."""
    for index in reversed([i for i, piece in enumerate(pieces) if piece.text == "\\nabla"]):
        nabla, scripts = pieces[index], read_scripts(pieces, index + 1)
        is_logarithm = any(piece.text in ("log", "ln") for piece in pieces[scripts.end : scripts.end + 1])
        variable, function = scripts.lower, read_name(pieces, scripts.end + is_logarithm)
        after = [piece.text for piece in pieces[function.end :]] if function else []
        if not variable and function and after[:1] == ["("]:
            argument = read_name(pieces, function.end + 1)
            if argument and not argument.upper and after[argument.end - function.end :][:1] == [")"]:
                variable = pieces[function.end + 1 : argument.end]
            elif not (scripts.upper or is_logarithm) and pieces[scripts.end].is_letter:
                text = "grad" + pieces[scripts.end].text.lstrip("\\")
                pieces[index : scripts.end + 1] = [nabla._replace(text=text, style="bold")]
                continue
        while variable and len(variable) == 1 and variable[0].text == GROUP:
            variable = variable[0].parts[0]
        name = read_name(variable or (), 0)
        if variable and name and name.end == len(variable):
            order = (Piece("^", nabla.place, (tuple(scripts.upper),)),) if scripts.upper else ()
            starred = with_matrices([Piece("\\partial", nabla.place), *variable])[1:]
            by = Piece(DIFFERENTIAL, nabla.place, ((*starred, *order),))
            pieces[index : scripts.end] = [nabla._replace(text=DERIVATIVE, parts=(order, (by,)))]
    return pieces

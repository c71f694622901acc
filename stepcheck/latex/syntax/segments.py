"""Cuts a row at its gaps, commas, arrows and words."""

from dataclasses import dataclass, field

from stepcheck.latex.syntax import vocabulary as known
from stepcheck.latex.syntax.pieces import GAP, Piece, Pieces, outer_signs, trimmed, with_depths

_LOOKAHEAD = 200
_BINDING = known.OPERATORS | known.SIGNS
_CONDITION_SIGNS = known.SIGNS - {"=", ":=", "=:", "≡", "≈", "∝"}


@dataclass
class Segment:
    """`link` holds what separates it from the segment before: gaps, commas, arrows and words."""

    column: int
    link: list[Piece] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)

    @property
    def words(self) -> list[str]:
        return [word for piece in self.link if piece.is_prose for word in piece.words]

    @property
    def arrow(self) -> str:
        return next((piece.text for piece in self.link if piece.text in known.ARROWS), "")

    @property
    def has_comma(self) -> bool:
        return any(piece.text in (",", ";", ".") for piece in self.link)

    @property
    def signs(self) -> list[str]:
        return outer_signs(self.pieces)

    @property
    def is_restriction(self) -> bool:
        return bool(self.signs) and set(self.signs) <= _CONDITION_SIGNS


def split_row(pieces: Pieces, depth: int, has_columns: bool) -> list[Segment]:
    """`depth` counts the brackets that earlier rows left open."""
    pieces = _with_arrows(pieces)
    segments, tabs = [Segment(0)], 0
    for index, (piece, level) in enumerate(with_depths(pieces, depth)):
        current = segments[-1]
        tabs += piece.text == "&"
        starts_column = piece.text == "&" and (has_columns and tabs % 2 == 0 or not has_columns and tabs > 2)
        if piece.text == "&" and not starts_column:
            continue
        if not level and _separates(pieces, index, current, starts_column):
            if current.pieces:
                segments.append(Segment(current.column))
            segments[-1].link.append(piece)
            segments[-1].column = tabs // 2 if has_columns and len(segments) > 1 else 0
        elif piece.text not in (GAP, "&"):
            if not level and _starts_condition(pieces, index, current):
                segments.append(Segment(current.column, [Piece("\\;", piece.place)]))
            segments[-1].pieces.append(piece)
    return [_unbracketed(segment) for segment in segments]


def _with_arrows(pieces: Pieces) -> Pieces:
    """Between two equations, or in front of one, → means "so" and not "tends to"."""
    marks = [
        i
        for i, (p, depth) in enumerate(with_depths(pieces))
        if not depth and (p.text in known.SIGNS or p.is_prose)
    ]
    result = list(pieces)
    for order, index in enumerate(marks[:-1]):
        follows = pieces[marks[order - 1]].text == "=" if order else not trimmed(pieces[:index])
        if pieces[index].text == "→" and follows and pieces[marks[order + 1]].text == "=":
            result[index] = pieces[index]._replace(text="⇒")
    return result


def _following(pieces: Pieces, index: int) -> Piece | None:
    return next(
        (
            pieces[i]
            for i in range(index + 1, min(len(pieces), index + _LOOKAHEAD))
            if pieces[i].text not in (GAP, "&")
        ),
        None,
    )


def _separates(pieces: Pieces, index: int, current: Segment, starts_column: bool) -> bool:
    piece = pieces[index]
    if piece.text in known.ARROWS or piece.text in (",", ";"):
        return True
    if piece.text == ".":
        return not (index + 1 < len(pieces) and pieces[index + 1].is_digit)
    if piece.text == ":":
        return not current.signs or current.is_restriction
    if not (piece.text in (GAP, "&") or piece.is_prose):
        return False
    following = _following(pieces, index)
    if current.pieces and current.pieces[-1].text in _BINDING:
        return False
    if following is None or following.text not in _BINDING:
        return True
    if piece.is_prose:
        return following.text in ("-", "+") and bool(set(piece.words) & known.KEYWORDS)
    # A minus sign after a gap may start a statement of its own, as in "\quad -1 < x < 1".
    starts_statement = following.text == "-" and bool(outer_signs(pieces[index : index + _LOOKAHEAD]))
    return not current.pieces or (
        bool(current.signs) and (starts_statement or (starts_column and following.text in known.SIGNS))
    )


def _starts_condition(pieces: Pieces, index: int, current: Segment) -> bool:
    """A mere wide space may set a condition apart, as in "y = 2x \\; x > 0"."""
    if pieces[index].space < 2 or pieces[index].text in _BINDING or not current.pieces:
        return False
    if current.pieces[-1].text in _BINDING or not current.signs:
        return False
    signs = outer_signs(pieces[index : index + _LOOKAHEAD]) or outer_signs(
        trimmed(pieces[index : index + _LOOKAHEAD])[1:-1]
    )
    return bool(signs) and (
        signs[0] in _CONDITION_SIGNS
        or any(p.text == "," for p in trimmed(pieces[index : index + _LOOKAHEAD]))
    )


def _unbracketed(segment: Segment) -> Segment:
    """A bracket around a whole statement or remark only sets it apart."""
    pieces = segment.pieces
    depths = [depth for _, depth in with_depths(pieces)]
    is_bracket = len(pieces) > 2 and pieces[0].text in ("(", "[") and pieces[-1].text in (")", "]")
    if is_bracket and 0 not in depths and not _closes_early(pieces):
        inside = [piece for piece in pieces[1:-1] if piece.text != GAP]
        if outer_signs(inside) or any(piece.is_prose for piece in inside):
            words = inside[:1] if inside[0].is_prose else []
            return Segment(segment.column, [*segment.link, pieces[0], *words], inside[len(words) :])
    return segment


def _closes_early(pieces: Pieces) -> bool:
    return any(depth == 1 and piece.text in known.CLOSERS for piece, depth in with_depths(pieces[:-1]))

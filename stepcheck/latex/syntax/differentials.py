"""Tells the d of an integral or a derivative from a variable called d."""

from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.brackets import BRACKET, paired
from stepcheck.latex.syntax.fields import with_partials
from stepcheck.latex.syntax.pieces import GROUP, Piece, Pieces, written
from stepcheck.latex.syntax.spelling import read_name, read_scripts
from stepcheck.latex.syntax.vocabulary import OPERATORS

DIFFERENTIAL = "\\differential"  # Its part is the variable, with any power.
DERIVATIVE = "\\derivative"  # Its parts are the scripts of the upper d, and the differentials below.
LEADING_INTEGRAL = "\\leadingint"  # Its differential comes straight after its limits.
_REPEATS = {"\\iint": 2, "\\iiint": 3}


def with_differentials(pieces: Pieces) -> list[Piece]:
    pieces = _with_slash_derivatives([_as_derivative(piece) for piece in with_partials(list(pieces))])
    for piece in pieces:
        if piece.text in _REPEATS:
            raise Unreadable(
                f"{piece.text} is not read; write each integral with its own limits", piece.place
            )
    # An inner integral takes the nearest differential, so it chooses first.
    for index in reversed([index for index, piece in enumerate(pieces) if piece.text == "\\int"]):
        _close_integral(pieces, index)
    return pieces


def _differential(pieces: Pieces, start: int, marks: tuple[str, ...] = ("d",)) -> tuple[Piece, int] | None:
    """The differential at `start`, and the index after it."""
    if (
        start >= len(pieces)
        or pieces[start].text not in marks
        or pieces[start].style in ("bold", "cal", "prose")
    ):
        return None
    variable = read_name(pieces, start + 1)
    if variable is None or variable.name.style == "operator" or variable.name.text == "d":
        return None
    inside = tuple(pieces[start + 1 : variable.end])
    return Piece(DIFFERENTIAL, pieces[start].place, (inside,)), variable.end


def _close_integral(pieces: list[Piece], index: int) -> None:
    body = read_scripts(pieces, index + 1).end
    outer = sum((piece.text == "\\int") for piece in pieces[:index])
    found = _own_differential(pieces, body, outer)
    if found is None and body < len(pieces) and pieces[body].text == GROUP:  # The braces may hold it too.
        pieces[body : body + 1] = paired(pieces[body].parts[0])
        found = _own_differential(pieces, body, outer)
    if found is not None:
        start, differential, end = found
        if _is_a_measure(differential, pieces[end : end + 1]):
            (measure, *scripts), point = differential.parts[0], pieces[end]
            weight = [Piece("d" + measure.text.lstrip("\\"), measure.place, style="upright"), *scripts, point]
            differential = differential._replace(parts=point.parts[:1])
            pieces[start : end + 1] = [differential, *weight] if start == body else [*weight, differential]
        else:
            pieces[start:end] = [differential]
        if start == body:
            _lead(pieces, index, body, outer)
        elif body == index + 2 and written(pieces[index + 1].parts[0]) == written(differential.parts[0]):
            del pieces[index + 1]  # It only names the variable.
    elif hidden := _take_from_numerator(pieces, body):
        pieces[index] = pieces[index]._replace(text=LEADING_INTEGRAL)
        pieces.insert(body, hidden)
    else:
        raise Unreadable("this integral has no differential, such as dx", pieces[index].place)


def _is_a_measure(differential: Piece, following: Pieces) -> bool:
    """dF(x) and dμ(x) are read as dx with an unknown weight."""
    inside = following[0].parts[0] if following and following[0].text == BRACKET else ()
    is_named = differential.parts[0][0].text in ("F", "G", "P", "Q", "\\mu", "\\nu", "\\pi", "\\Pi")
    return is_named and len(inside) == 1 and inside[0].is_letter


def _own_differential(pieces: Pieces, body: int, outer: int) -> tuple[int, Piece, int] | None:
    candidates: list[tuple[int, Piece, int]] = []
    for start in range(body, len(pieces)):
        if candidates and pieces[start].text in ("+", "-", "\\int", LEADING_INTEGRAL):
            break
        if found := _differential(pieces, start):
            candidates.append((start, *found))
    # More than the integrals can use: the earlier ones are a variable d times something.
    upright = [candidate for candidate in candidates if pieces[candidate[0]].style]
    return next(iter(upright or candidates[-outer - 1 :]), None)


def _lead(pieces: list[Piece], index: int, body: int, outer: int) -> None:
    """A differential straight after the limits has its integrand behind it, or has 1 for an integrand."""
    one = Piece("1", pieces[body].place)
    following = pieces[body + 1].text if body + 1 < len(pieces) else "+"
    if following in ("+", "-", DIFFERENTIAL) or (outer and _differential(pieces, body + 1)):
        pieces.insert(body, one)
        return
    pieces[index] = pieces[index]._replace(text=LEADING_INTEGRAL)
    if following in ("/", "\\cdot", "\\times"):
        pieces.insert(body + 1, one)


def _take_from_numerator(pieces: list[Piece], body: int) -> Piece | None:
    for index in range(body, len(pieces)):
        if index > body and pieces[index].text in ("+", "-"):
            break
        if pieces[index].text != "\\frac":
            continue
        numerator = paired(pieces[index].parts[0])
        for start in range(len(numerator)):
            found = _differential(numerator, start)
            if found and found[1] == len(numerator):
                rest = tuple(numerator[:start]) or (Piece("1", pieces[index].place),)
                pieces[index] = pieces[index]._replace(parts=(rest, pieces[index].parts[1]))
                if index > body and pieces[index - 1].text not in OPERATORS:
                    # The differential ended the argument in "cos u du/3", so something else has to.
                    pieces.insert(index, Piece("\\cdot", pieces[index].place))
                return found[0]
    return None


def _as_derivative(fraction: Piece) -> Piece:
    if fraction.text != "\\frac" or not all(fraction.parts):
        return fraction
    if fraction.parts[0][0].text not in ("d", "\\partial", GROUP):
        return fraction
    numerator, denominator = map(paired, fraction.parts)
    if not numerator or numerator[0].text not in ("d", "\\partial"):
        return fraction
    order = read_scripts(numerator, 1)
    differentials = _only_differentials(denominator, numerator[0].text)
    if not differentials or order.lower:
        return fraction
    operator = fraction._replace(text=DERIVATIVE, parts=(tuple(numerator[1 : order.end]), differentials))
    operand = numerator[order.end :]
    return fraction._replace(text=GROUP, parts=((operator, *operand),)) if operand else operator


def _only_differentials(pieces: Pieces, mark: str) -> tuple[Piece, ...]:
    found, start = [], 0
    pieces = _with_bare_variance(pieces)
    while start < len(pieces):
        differential = _differential(pieces, start, (mark,))
        if differential is None:
            return ()
        found.append(differential[0])
        start = differential[1]
    return tuple(found)


def _with_bare_variance(pieces: Pieces) -> Pieces:
    """∂(σ²) is ∂σ², and ∂(σ²)² is ∂σ² ∂σ²."""
    for k, piece in enumerate(pieces):
        if k and piece.text == BRACKET and written(piece.parts[0][:1]) == "\\sigma":
            is_twice = written(pieces[k + 1 : k + 2]) == "^{2}"
            return [
                *pieces[: k - 1],
                *[pieces[k - 1], *piece.parts[0]] * (1 + is_twice),
                *pieces[k + 1 + is_twice :],
            ]
    return pieces


def _with_slash_derivatives(pieces: list[Piece]) -> list[Piece]:
    """dy/dx, written on one line."""
    marks, start = ("d", "\\partial"), 0
    while start < len(pieces):
        above = _differential(pieces, start, marks)
        is_slashed = above and above[1] < len(pieces) and pieces[above[1]].text == "/"
        if above and is_slashed and (below := _differential(pieces, above[1] + 1, marks)):
            parts = (tuple(pieces[start : above[1]]), tuple(pieces[above[1] + 1 : below[1]]))
            pieces[start : below[1]] = [_as_derivative(Piece("\\frac", pieces[start].place, parts))]
        start += 1
    return pieces

"""Field operators, and derivatives at a point. Each becomes a function, with its operands in a bracket."""

from stepcheck.latex.places import Place
from stepcheck.latex.syntax.brackets import BRACKET, paired
from stepcheck.latex.syntax.pieces import GROUP, Piece, Pieces, split_at, with_depths, written
from stepcheck.latex.syntax.spelling import read_name, read_scripts
from stepcheck.latex.syntax.vocabulary import CLOSERS, OPENERS, OPERATORS, SIGNS

_BY_SIGN = {"\\cdot": "∇·", "\\times": "∇×"}
_ENDS = (OPERATORS | CLOSERS | SIGNS | {",", ";", "|", "\\quad", "&", "\\\\", "d"}) - {"/"}


def with_field_operators(pieces: list[Piece]) -> list[Piece]:
    """A ∇ whose reach is not plain is left as it is, to be refused."""
    for index in reversed([i for i, piece in enumerate(pieces) if piece.text == "\\nabla"]):
        scripts, place = read_scripts(pieces, index + 1), pieces[index].place
        start, upper = scripts.end, written(scripts.upper or ())
        if scripts.lower or scripts.primes or upper not in ("", "2") or start == len(pieces):
            continue
        name = "∇²" if upper else _BY_SIGN.get(pieces[start].text, "∇")
        start += name in _BY_SIGN.values()
        operand = _operand(pieces[start:], name in _BY_SIGN.values())
        if operand:
            inside = operand if operand[0].text == "(" else [Piece("(", place), *operand, Piece(")", place)]
            head = pieces[index]._replace(text=name, style="operator")
            pieces[index : start + len(operand)] = [head, *inside]
    return pieces


def _operand(pieces: Pieces, takes_a_product: bool) -> Pieces:
    depth, end = 0, 0
    while end < len(pieces) and (depth or pieces[end].text not in _ENDS):
        if end and not depth and pieces[end].style == "operator" and not takes_a_product:
            break
        depth += (pieces[end].text in OPENERS) - (pieces[end].text in CLOSERS)
        end += 1
        if not depth and pieces[0].text in OPENERS:
            break
    name = read_name(pieces, 0)
    is_one = end == 1 or bool(name and name.end == end)
    is_whole = end and (
        takes_a_product or is_one or pieces[0].text in OPENERS or pieces[0].style == "operator"
    )
    return pieces[:end] if is_whole else ()


def with_partials(pieces: list[Piece]) -> list[Piece]:
    """∂V/∂t (a(t), t) is by a place among the arguments, as ∂H/∂c(t) is, and is no total derivative."""
    for index in reversed([i for i, piece in enumerate(pieces) if piece.text == "\\frac"]):
        fraction, place = pieces[index], pieces[index].place
        mark = "d" if all(part and part[0].text == "d" for part in fraction.parts) else "\\partial"
        if mark != "d" and not all(written(part).lstrip("{").startswith(mark) for part in fraction.parts):
            continue
        above, below = map(paired, fraction.parts)
        order, variables = read_scripts(above, 1), split_at(below, mark)[1:]
        function, point = above[order.end :], _arguments(pieces[index + 1 : index + 2])
        if order.lower or not function or GROUP in (above[0].text, below[0].text):
            continue
        if not all(_is_name(v[:-1] if v and _is_round(v[-1]) else v) for v in variables):
            continue
        if len(point) < 2 and not (_is_name(function) and point):
            point = []
        if mark == "d" and len(point) != 1:  # Of several arguments, it is a total derivative.
            continue
        end = index + 1 + bool(point)
        moved = pieces[index + 1 : end] if _is_name(function) else []
        orders = [written(read_scripts(x, 1).upper or ()) or "1" for x in (above, *variables)]
        is_member = any(order[0] in "([" for order in orders[1:])  # As the w^{(l)} of a layer is.
        orders[1:] = ["1" if order[0] in "([" else order for order in orders[1:]]
        is_counted = all(map(str.isdecimal, orders)) and int(orders[0]) == sum(map(int, orders[1:]))
        if is_counted and (point or is_member or any(_is_round(variable[-1]) for variable in variables)):
            operands = [[*function, *moved], *variables, *([] if moved else point)]
            pieces[index:end] = [Piece("∂", place, style="operator"), _listed(operands, place)]
    return pieces


def _is_name(pieces: Pieces) -> bool:
    return bool((name := read_name(pieces, 0)) and name.end == len(pieces))


def _is_round(piece: Piece) -> bool:
    return piece.text == BRACKET and piece.parts[1][0].text == "("


def _arguments(following: Pieces) -> list[list[Piece]]:
    """Those in the bracket. One alone may be a factor, unless it needs no bracket for that."""
    found: list[list[Piece]] = [[]]
    for piece, depth in with_depths(following[0].parts[0] if following and _is_round(following[0]) else ()):
        if piece.text == "," and not depth:
            found.append([])
        else:
            found[-1].append(piece)
    return found if len(found) > 1 or _is_name(found[0]) or written(found[0]).isdecimal() else []


def _listed(operands: list[list[Piece]], place: Place) -> Piece:
    inside = [piece for operand in operands for piece in (Piece(",", place), *operand)][1:]
    return Piece(BRACKET, place, (tuple(inside), (Piece("(", place), Piece(")", place))))

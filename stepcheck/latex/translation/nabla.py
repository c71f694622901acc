"""∇, ∇·, ∇× and ∇², carried down to single names by their rules. Every name may be a field.

What is left is an unknown function, so a step that is proved holds in any coordinates.
"""

from collections.abc import Sequence

import sympy as sp

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.printing import plain

_ELEMENTARY = sp.Add | sp.Mul | sp.Pow | sp.exp | sp.log | sp.sin | sp.cos


def nabla(sign: str, field: sp.Expr, running: Sequence[sp.Expr]) -> sp.Expr:
    """A field may depend on the `running` variables of integration, though it does not show them."""

    def of(sign: str, part: sp.Expr) -> sp.Expr:
        return nabla(sign, part, running)

    if field.is_Add or field.is_number:
        return sp.Add(*(of(sign, term) for term in field.args if field.is_Add))
    if sign in ("∇", "∇²") and not n.is_matrix(field) and (parts := _parts(field)) != [field]:
        marks = {part: sp.Dummy(real=True) for part in parts}
        slopes = (field.xreplace(marks).diff(marks[part]) * of("∇", part) for part in parts)
        gradient = sp.Add(*slopes).xreplace({mark: part for part, mark in marks.items()})
        return gradient if sign == "∇" else of("∇·", gradient)
    numbers, vectors = field.args_cnc()
    if sign in ("∇·", "∇×") and numbers and len(vectors) == 1:
        scale, vector = sp.Mul(*numbers), vectors[0]
        if (slope := of("∇", scale)) != 0:
            slope = n.product(n.Transposed(vector), slope) if sign == "∇·" else n.Cross(slope, vector)
        return scale * of(sign, vector) + slope
    inner = field.args[0].name.partition("[")[0] if isinstance(field, n.Member) and any(n.form(field)) else ""
    if (sign, inner) in (("∇×", "∇"), ("∇·", "∇×")):
        return sp.S.Zero
    if (sign, inner) == ("∇·", "∇"):
        return of("∇²", field.args[1])
    if (sign, inner) == ("∇×", "∇×") and isinstance(field.args[1], n.Argument):
        return of("∇", of("∇·", vector := field.args[1].args[0])) - of("∇²", vector)
    return _unknown(sign, field, running)


def _parts(field: sp.Expr) -> list[sp.Expr]:
    """Those of which it is an elementary function."""
    if not isinstance(field, _ELEMENTARY) or not all(part.is_commutative for part in field.args):
        return [] if field.is_number else [field]
    return list(dict.fromkeys(part for argument in field.args for part in _parts(argument)))


def _unknown(sign: str, field: sp.Expr, running: Sequence[sp.Expr]) -> sp.Expr:
    name = f"{sign}[{plain(field)}]" + "".join(f"_{x}" for x in running)
    arguments, is_vector = [n.Argument(field), *running], n.is_matrix(field)
    if sign == "∇·" or (sign == "∇²" and not is_vector):
        return sp.Function(name)(*arguments)
    owns = ("real" in x.properties if isinstance(x, MatrixName) else x.is_real for x in field.free_symbols)
    properties = ["real"] * (all(owns) and not field.has(sp.I))
    return n.Member(MatrixName(name, None, None if sign == "∇" and is_vector else 1, properties), *arguments)

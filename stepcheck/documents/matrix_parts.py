"""What h_k, λ_i and σ_i customarily are beside a matrix: its columns, rows, blocks or spectrum."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.fitting import fits
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.documents.entries import Entry
from stepcheck.documents.habits import Habits
from stepcheck.documents.matrices import declared_in
from stepcheck.documents.meanings import Meaning
from stepcheck.latex.syntax.looks import is_list, names_of
from stepcheck.latex.syntax.tree import alone

_MOST_TRIALS = 9
_BLOCK = re.compile(r"((?:Sigma|[CKR])(?:bold)?_)(\w(?:bold)?)(,?)(\w(?:bold)?)")
_CUSTOMS = {"lambda_": "eigenvalue", "sigma_": "singular value"}


class Tie(NamedTuple):
    """`values` stand in place of the members of one sequence, and `words` say so."""

    values: dict[sp.Basic, sp.Expr]
    words: str


def with_parts_tied(meaning: Meaning, entry: Entry) -> Iterator[tuple[Meaning, tuple[str, ...]]]:
    """Each way to take its sequences for parts of its matrices in which the shapes agree."""
    step, scope, habits = meaning.step, meaning.scope, entry.setting.habits
    habits = replace(habits, parts={**habits.parts, **dict(_listed(entry))})
    sides = sp.Tuple(step.lhs, step.rhs)
    wholes = {text: scope.values.get(text, x) for text, x in scope.matrices.names.items()}
    wholes = {text: x for text, x in wholes.items() if n.is_matrix(x) and x.free_symbols & sides.free_symbols}
    options = [list(_ties(*sequence, wholes, sides, habits)) for sequence in _sequences(sides).items()]
    options += [[tie] for tie in _mirrored(sides) if "covariance" in habits.words]
    for ties in islice(product(*filter(None, options)), _MOST_TRIALS):
        tied = sides
        for tie in ties:
            tied = tied.xreplace(tie.values)
        # As elsewhere, a logarithm brings the signs that it needs.
        signs = [x > 0 for x in sp.ordered(sp.Tuple(*tied.atoms(sp.log)).free_symbols) if x.is_real]
        if ties and fits(*tied):
            own = replace(step, lhs=tied[0], rhs=tied[1], assume=(*step.assume, *signs))
            yield replace(meaning, step=own), tuple(tie.words for tie in ties)


def _listed(entry: Entry) -> Iterator[tuple[str, frozenset[str]]]:
    """A definition that lists them overrules custom. Unless it is a bare row, only writing it in will do."""
    for text in declared_in(entry).usual.names.keys() & entry.definitions.keys():
        for tree in (alone(body.tree) for body in entry.definitions[text].bodies[:1] if body.tree):
            is_bare = is_list(tree) and all(alone(item).kind in ("name", "dots") for item in tree.children)
            word = "column" if is_bare and ";" not in tree.marks else "listed"
            yield from (
                (x.stem, frozenset({word})) for x in names_of(tree) if _letter(x.stem) == _letter(text)
            )


def _mirrored(sides: sp.Tuple) -> Iterator[Tie]:
    """Σ₂₁ is the transpose of Σ₁₂, and R_yx that of R_xy."""
    names = {x.name: x for x in sp.ordered(sides.atoms(MatrixName))}
    for text, x in names.items():
        if block := _BLOCK.fullmatch(text):
            stem, row, comma, column = block.groups()
            if row == column and "Hermitian" not in x.properties:
                yield Tie({x: x.having("Hermitian")}, f"{text} is Hermitian")
            elif row > column and (twin := names.get(stem + column + comma + row)):
                yield Tie({x: n.Adjoint(twin)}, f"{text} is {twin.name}ᴴ")


def _sequences(sides: sp.Tuple) -> dict[str, dict[sp.Basic, sp.Expr]]:
    """By stem, each member with its index."""
    found: dict[str, dict[sp.Basic, sp.Expr]] = defaultdict(dict)
    for node in sp.ordered(sides.atoms(n.Member, AppliedUndef)):
        name, *indices = node.args if isinstance(node, n.Member) else (node.func, *node.args)
        if len(indices) == 1 and name.name.endswith("_"):
            found[name.name][node] = indices[0]
    for symbol in sp.ordered(sides.free_symbols):
        if indexed := re.fullmatch(r"(.+_)([1-9ijklmnu])", symbol.name):
            stem, index = indexed.groups()
            found[stem][symbol] = sp.Integer(index) if index.isdigit() else sp.Symbol(index, real=True)
    return found


def _ties(
    stem: str, members: dict[sp.Basic, sp.Expr], wholes: dict[str, sp.Expr], sides: sp.Tuple, habits: Habits
) -> Iterator[Tie]:
    said, label = habits.parts.get(stem, frozenset()), f"{stem}k"
    wholes = {text: x for text, x in wholes.items() if not text.startswith(stem) and not x.has(*members)}
    alike = {text: x for text, x in wholes.items() if _letter(text) == _letter(stem)}
    is_vector = n.is_matrix(next(iter(members)))
    for text, whole in alike.items():
        if is_vector and not any(n.form(whole)):
            turns = {"column": whole, "row": n.Transposed(whole), "conjugated row": n.Adjoint(whole)}
            is_real = all("real" in x.properties for x in whole.atoms(MatrixName))
            for word, matrix in islice(turns.items(), 2 if is_real else 3):
                if word.split()[-1] in said or not said & {"column", "row", "listed"}:
                    values = {member: _column(matrix, k) for member, k in members.items()}
                    yield Tie(values, f"{label} is {word} k of {text}")
        elif not is_vector and any(n.form(whole)):
            yield Tie({x: n.Entry(whole, k) for x, k in members.items()}, f"{label} is entry k of {text}")
        elif not is_vector and _is_diagonal(whole):
            values = {x: n.Entry(whole, k, k) for x, k in members.items()}
            yield Tie(values | _rank(whole, members, sides), f"{label} is entry k of the diagonal of {text}")
    custom = {word for key, word in _CUSTOMS.items() if key == stem and f"{word}s" in habits.words}
    for word in sorted(said & {*_CUSTOMS.values()} or custom) if not (is_vector or alike) else ():
        for text, matrix in _with_spectrum(word, wholes, habits):
            node = n.Eigenvalue if word == "eigenvalue" else n.SingularValue
            values = {x: node(matrix, k) for x, k in members.items()}
            yield Tie(values | _rank(matrix, members, sides), f"{label} is the k-th largest {word} of {text}")


def _with_spectrum(word: str, wholes: dict[str, sp.Expr], habits: Habits) -> Iterator[tuple[str, sp.Expr]]:
    for text, x in wholes.items():
        if not any(n.form(x)):
            yield text, x
            if word == "eigenvalue" and "eigenvalues of a product" in habits.words:
                yield from ((f"{text}·{text}ᴴ", x * n.Adjoint(x)), (f"{text}ᴴ·{text}", n.Adjoint(x) * x))


def _rank(matrix: sp.Expr, members: dict[sp.Basic, sp.Expr], sides: sp.Tuple) -> dict[sp.Basic, sp.Expr]:
    """A sum over a spectrum runs to the rank r, which is full in a matrix that is drawn."""
    limits = (limit for total in sides.atoms(sp.Sum, sp.Product) for limit in total.limits)
    ends = {last for k, _, last in limits if k in members.values() and str(last) in ("r", "R")}
    return dict.fromkeys(ends, sp.Min(n.Size(matrix, 0), n.Size(matrix, 1)))


def _column(matrix: sp.Expr, k: sp.Expr) -> sp.Expr:
    row = sp.Dummy("row", integer=True)
    return n.stack(row, n.Entry(matrix, row, k), n.Size(matrix, 0))


def _is_diagonal(matrix: sp.Expr) -> bool:
    return isinstance(matrix, MatrixName) and bool(matrix.properties & {"diagonal", "nonnegative diagonal"})


def _letter(text: str) -> str:
    """In any font or case."""
    return re.sub(r"bold|vec|(?<=.)bb|_$", "", text).lower()

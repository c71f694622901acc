"""Rules for an equation of matrices that is no identity as it stands."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import sympy as sp

from stepcheck.claims.matrices.fitting import fits, fitted
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import Adjoint, Identity, Transposed, has_matrices, is_matrix
from stepcheck.claims.matrices.shapes import ShapeFault
from stepcheck.documents.case import Case
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.matrices import declared_in
from stepcheck.documents.matrix_parts import with_parts_tied
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.mentions import letters_in, names_in
from stepcheck.documents.premises.argument import MISLEADING
from stepcheck.documents.premises.lines import read_beside
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import kind_of, name_of
from stepcheck.errors import InputError
from stepcheck.judging.verdicts import Judgement


@rule(
    Role.STEP,
    "it holds if its sequences are the columns, the rows or the spectrum of its matrices",
    holds=[r"\[ \mathbf{H}\mathbf{H}^T = \sum_{k=1}^K \mathbf{h}_k \mathbf{h}_k^T \]"],
)
def parts_of_matrices(case: Case) -> Match:
    for meaning, ties in _tied(case):
        if meaning.probe.holds and (found := judge_meaning(meaning, case.settings.on_trial)).holds:
            return Finding(case.main, _with_ties(found, ties))
    return None


@rule(
    Role.SUSPECT,
    "one small change would make it hold with its sequences as parts of its matrices",
    undecided=[r"With the columns $h_k$ of $H$, \[ \operatorname{tr}(H^T H) = \sum_{k=1}^K \|h_k\| \]"],
)
def mistyped_parts(case: Case) -> Match:
    entry = case.entry
    is_meant = entry.previous or names_in(entry.relation.right.tree) & entry.setting.habits.parts.keys()
    for meaning, ties in islice(_tied(case), 2 * bool(is_meant and not entry.cues.denial)):
        found = judge_meaning(meaning, case.settings) if meaning.probe.fails else None
        if found and found.verdict == "refuted" and found.mend:
            return Finding(case.main, _with_ties(found, ties))
    return None


def _tied(case: Case) -> Iterator[tuple[Meaning, tuple[str, ...]]]:
    """As it is written, and then with the definitions."""
    entry = case.entry
    if kind_of(entry) not in ("identity", "inequality") or not declared_in(entry).usual.names or case.held:
        return
    written = next(read_beside(entry, entry, entry.relation, None, case.sinc))
    for meaning in {own.formula: own for own in (written, case.main)}.values():
        is_sure = all(used.is_reliable_at(entry) for used in meaning.used)
        if is_sure and not any(doubt.kind in MISLEADING for doubt in meaning.doubts):
            yield from with_parts_tied(meaning, entry)


def _with_ties(found: Judgement, ties: tuple[str, ...]) -> Judgement:
    reason = f"where {' and '.join(ties)}: {found.reason}"
    return replace(found, reason=reason, assumes=(*ties, *found.assumes))


@rule(
    Role.PREMISE,
    "it says that some matrices commute",
    undecided=[r"\[ \mathbf{A}^T\mathbf{A} = \mathbf{A}\mathbf{A}^T \]"],
)
def commuting_matrices(case: Case) -> Match:
    left, right = case.sides
    is_turned = is_matrix(left) and left.is_Mul and len(left.args) == 2 and left.args == right.args[::-1]
    return is_turned and not case.entry.previous


@rule(
    Role.CLAIM,
    "one side has no matrix that the other lacks, and a property or one small change makes it an identity",
    conditional=[r"\[ \nabla_x\, x^T A x = 2 A x \]"],
)
def matrix_identity(case: Case) -> Match:
    left, right = (side.free_symbols for side in case.sides)
    if not has_matrices(*case.sides) or case.main.step.kind != "identity":
        return False
    is_bare = any(side.is_Symbol or not side.free_symbols for side in case.sides)
    if case.entry.around.lead.consequence and _is_outer_identity(*case.sides):
        return True
    is_like = (left <= right or right <= left) and not is_bare
    return is_like and bool(case.judged.mend or case.judged.condition or case.judged.worst)


def _is_outer_identity(left: sp.Expr, right: sp.Expr) -> bool:
    """VVᴴ = I, of a V that is only said to have orthonormal columns."""
    x, *others = sp.Mul.make_args(left)
    is_said = isinstance(x, MatrixName) and "orthonormal" in x.properties and x.rows != x.columns
    return is_said and others in ([Adjoint(x)], [Transposed(x)]) and isinstance(right, Identity)


@rule(
    Role.IN_DOUBT,
    "it fails for arbitrary matrices, but {} ties some of them together",
    undecided=[r"\[ A^T P A = P B \] \[ (A + P)^T (A + B) = P^T B A \]"],
)
def tied_matrices(case: Case) -> Match:
    """Unless one small change mends it. The line may be one that could not be read."""
    entry, used = case.entry, {definition.entry for definition in case.main.used}
    own = {x.name.rstrip("()") for x in sp.Tuple(*case.sides).atoms(MatrixName)} | {
        d.head.key for d in case.main.used
    }
    if not has_matrices(*case.sides) or case.judged.mend:
        return False
    for line in (*entry.around.explanations, *reversed(entry.around.earlier), *entry.around.cited):
        left, right = (letters_in(side.tree) for side in (line.relation.left, line.relation.right))
        is_apart = line.first is not entry.first and line.first not in used and line.section == entry.section
        shared, is_about_them = len(own & (left | right)), not (left | right) - own - {"I", "Ibold"}
        if is_apart and left != right and line.relation.sign == "=" and shared >= 2 - is_about_them:
            return name_of(line)
    return False


@rule(
    Role.SUSPECT,
    "it goes on from a line with the same matrices, and one small change makes it an identity",
    undecided=[r"For matrices \begin{align} A^T (B A + C) &= A^T B A \\ & A^T C \end{align}"],
)
def mistyped_matrices(case: Case) -> Match:
    """Where only its layout is in doubt, or it may give a name a new meaning."""
    entry = case.entry
    if kind_of(entry) != "identity" or not declared_in(entry).usual.names or entry.cues.denial or case.held:
        return False
    kinds = {doubt.kind for doubt in case.main.doubts if doubt.options == 1}
    goes_on = "layout" in kinds or (entry.restated and not entry.around.lead.hedge)
    if not (goes_on and kinds <= {"layout"} and case.main.has_same_names and has_matrices(*case.sides)):
        return False
    return not case.argument.ground and bool(case.judged.mend) and Finding(case.main, case.judged)


@rule(
    Role.SUSPECT,
    "it defines a matrix, and the sizes that are stated do not agree",
    undecided=[r"Let $A \in \mathbb{R}^{m \times n}$ and $b \in \mathbb{R}^m$. \[ \mathbf{c} = A b \]"],
)
def misshapen_definition(case: Case) -> Match:
    if kind_of(case.entry) != "definition" or not declared_in(case.entry).usual.names:
        return False
    try:
        meaning = next(read_beside(case.entry, case.entry, case.entry.relation, None, case.sinc))
        if not fits(meaning.step.lhs, meaning.step.rhs):
            fitted(meaning.step.lhs, meaning.step.rhs, ())
    except ShapeFault as fault:
        is_stated = fault.sizes is not None and all(size.free_symbols for size in fault.sizes)
        return is_stated and Finding(meaning, Judgement("definition", "undecided", str(fault)))
    except InputError:
        pass
    return False

"""What is particular to the verdict on a claim about matrices."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice, permutations, product
from typing import Literal

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.claim import Claim
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import Has, MatrixName, has
from stepcheck.claims.matrices.shapes import ShapeFault
from stepcheck.claims.printing import mending, plain
from stepcheck.claims.step import Step
from stepcheck.claims.unknowns.matrix import Matrix
from stepcheck.errors import EvaluationError, InputError
from stepcheck.judging import changes
from stepcheck.judging.evidence import is_enough, is_vacuous
from stepcheck.judging.search.criteria import criterion_for
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import ENOUGH_POINTS, SWEPT_WORK, survey
from stepcheck.judging.search.sweep import row_of
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement, Witness

#: Authors leave these unsaid, so they explain a failure better than a mend does.
TACIT = ("real", "symmetric", "Hermitian", "positive definite")
#: These are offered only if no mend is found.
SPECIAL = (
    "symmetric",
    "Hermitian",
    "orthonormal",
    "unitary",
    "idempotent",
    "Hermitian idempotent",
    "diagonal",
    "skew-symmetric",
)
_SIZES = re.compile(r"[dkmnpqrDKLMNPT](_.*)?")
_MOST_CHANGES = 120
_MOST_SEARCHES = 3


def misfit(step: Step, fault: ShapeFault, settings: Settings) -> Judgement:
    """Only sizes that were stated can refute. Any other misfit is suspect if one small change mends it."""
    mend = _mend_of_shapes(step, settings) if settings.explains and step.kind == "identity" else None
    reason = "; ".join(filter(None, (str(fault), mend)))
    if fault.sizes is None:
        return Judgement(step.kind, "undecided", str(fault), mend=mend, suspect=mend and reason)
    witness = Witness({}, plain(fault.sizes[0]), plain(fault.sizes[1]), confirmed_by="the stated sizes")
    return Judgement(step.kind, "refuted", reason, witness, mend=mend)


def _mend_of_shapes(step: Step, settings: Settings) -> str | None:
    for side, change in changed(step):
        mended = replace(step, **{side: change.formula})
        if (
            mended.lhs != mended.rhs
            and (gauge := holds_at_first(mended))
            and holds_throughout(gauge, settings)
        ):
            words = f"holds with {plain(change.new)} in place of {plain(change.old)}"
            words += f" on the {'right' if side == 'rhs' else 'left'}"
            return mending(words, getattr(step, side), change.formula)
    return None


def beyond_reach(claim: Claim) -> Judgement | None:
    kind = claim.step.kind
    if claim.matrices is not None and kind == "approximation":
        return Judgement(kind, "undecided", "an approximation with matrices is not judged")
    if isinstance(claim.lhs, n.Whole) and kind == "inequality":
        return Judgement(kind, "undecided", "an order between two matrices is not judged")
    return None


def within_reach(claim: Claim, judgement: Judgement) -> Judgement:
    """A counterexample is none if it may break a condition."""
    odd = (
        f"all that is said of {u.name}"
        for u in claim.unknowns
        if isinstance(u, Matrix) and not u.can_be_drawn
    )
    unmet = [*(claim.matrices.unmet if claim.matrices else ()), *odd]
    if claim.matrices is None or judgement.verdict not in FAILING:
        return judgement
    if unmet:
        reason = f"it fails for the matrices that were drawn, but those need not meet {unmet[0]}"
    elif sizes := _unsaid_sizes(claim):
        reason = f"it seems to hold if {sizes}, but no size is stated; write one as in A ∈ ℝ^{{m×n}}"
    else:
        return judgement
    return Judgement(judgement.kind, "undecided", reason, worst=judgement.counterexample)


def _unsaid_sizes(claim: Claim) -> str | None:
    """The n of det(cA) = cⁿ det A."""
    assert claim.matrices is not None
    own = (claim.as_written(variable.symbol) for variable in claim.variables)
    letters = [x for x in own if _SIZES.fullmatch(x.name) and x not in claim.matrices.sizes][:2]
    for sizes in islice(product([None, *claim.matrices.unstated], repeat=len(letters)), 1, 16):
        ties = [sp.Eq(x, size) for x, size in zip(letters, sizes, strict=True) if size is not None]
        if holds_at_first(replace(claim.step, assume=(*claim.step.assume, *ties))):
            return " and ".join(f"{tie.lhs} counts rows or columns" for tie in ties)
    return None


def property_for(claim: Claim, words: tuple[str, ...], settings: Settings) -> str | None:
    """The fewest matrices that must have one of these properties for the claim to hold."""
    names = [u.function for u in claim.unknowns if isinstance(u, Matrix) and "′" not in u.name]
    general = _plainly_general(claim) if words is TACIT else set()

    def choices() -> Iterator[list[Has]]:
        for size in dict.fromkeys((1, 2, 3, len(names))):
            for word in words:
                lacking = [x for x in names if _may_be(x, word) and (word == "real" or x not in general)]
                for group in islice(combinations(lacking, min(size, len(lacking))), 10) if lacking else ():
                    yield [has(x, part) for x in group for part in _parts(word)]

    trials = ((c, replace(claim.step, assume=(*claim.step.assume, *c))) for c in choices())
    promising = ((c, gauge) for c, step in trials if (gauge := holds_at_first(step)))
    for conditions, gauge in islice(promising, _MOST_SEARCHES):
        if holds_throughout(gauge, settings):
            return " and ".join(map(_in_words, conditions))
    return None


def is_tacit(condition: str) -> bool:
    """Is it one that authors leave unsaid?"""
    return condition.endswith(TACIT)


def _plainly_general(claim: Claim) -> set[sp.Basic]:
    """Nobody writes AᵀA, or A ⊗ B, of an A that goes without saying to be symmetric."""
    sides = sp.Tuple(claim.lhs, claim.rhs)
    pairs = (pair for word in sides.atoms(sp.Mul) for pair in permutations(word.args, 2))
    grams = {a for a, b in pairs if isinstance(b, n.Transposed | n.Adjoint) and b.args[0] == a}
    return grams | {factor for node in sides.atoms(n.Kronecker) for factor in node.args}


def _parts(word: str) -> list[str]:
    return word.split() if word == "Hermitian idempotent" else [word]


def _may_be(x: MatrixName, word: str) -> bool:
    is_new = not set(_parts(word)) <= x.properties
    if word in ("real", "orthonormal", "unitary"):
        return is_new and x.rows != 1 and (word != "unitary" or x.columns != 1)
    return is_new and x.rows == x.columns and not (word == "Hermitian" and "real" in x.properties)


def _in_words(condition: Has) -> str:
    x, word = condition.args[0], str(condition.args[1])
    if word == "orthonormal":
        return f"{x.name} has {'length 1' if x.columns == 1 else 'orthonormal columns'}"
    real = {"unitary": "orthogonal", "Hermitian": "symmetric"} if "real" in x.properties else {}
    return f"{x.name} is {real.get(word, word)}"


def holds_at_first(step: Step) -> Gauge | None:
    """Its gauge, if it holds at the first ordinary points. A changed formula may have other shapes."""
    with suppress(EvaluationError, InputError):
        gauge, count = Gauge(Claim(step)), 0
        if not all(u.can_be_drawn for u in gauge.claim.unknowns if isinstance(u, Matrix)):
            return None
        for point in _first_points(Domain(gauge.claim)):
            with suppress(EvaluationError):
                if not examine(gauge, criterion_for(step), point, Meter(SWEPT_WORK), confirms=False)[1].holds:
                    return None
                count += 1
        return gauge if count else None
    return None


def _first_points(domain: Domain) -> Iterator[Point]:
    rows = (domain.nearest(row_of(domain.symbols, k), (), k, domain.general(k)) for k in range(5))
    return filter(None, rows)


def holds_throughout(gauge: Gauge, settings: Settings) -> bool:
    claim = gauge.claim
    trial = survey(
        gauge, Domain(claim), criterion_for(claim.step), settings.examples, settings.seed, hunts=False
    )
    return trial.failure is None and is_enough(trial, claim, ENOUGH_POINTS) and not is_vacuous(trial, claim)


def changed(step: Step) -> Iterator[tuple[Literal["lhs", "rhs"], changes.Change]]:
    """Each side with one slip of the pen undone, the right side first."""
    sides: tuple[Literal["lhs", "rhs"], ...] = ("rhs", "lhs")
    for side in sides:
        found = changes.changes_in(getattr(step, side), *changes.OF_MATRICES)
        yield from ((side, change) for change in islice(found, _MOST_CHANGES))

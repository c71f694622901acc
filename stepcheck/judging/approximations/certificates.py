"""Proves that an approximation's error keeps within its bound over the whole of its regime."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported, precision
from stepcheck.claims.claim import Claim
from stepcheck.claims.size import TooLarge
from stepcheck.evaluation.ranges import by_subdivision
from stepcheck.evaluation.ranges.cover import Stuck
from stepcheck.evaluation.ranges.moduli import RealParts
from stepcheck.evaluation.ranges.nonnegative import BITS, METHOD, Prover
from stepcheck.evaluation.ranges.region import Region
from stepcheck.evaluation.ranges.shapes import in_shapes
from stepcheck.judging.inequalities import closed_forms, prove_as_written
from stepcheck.judging.judge_exact import guarded
from stepcheck.judging.processor_limit import OutOfTime, within
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.inequalities.goal import Goal, Outcome
from stepcheck.proofs.termwise.rule import is_termwise

#: In operations of about a microsecond.
WORK = 4_000_000
_LARGEST = 400  # operations
_LARGEST_BINDER = 12
_BINDERS = {
    sp.Sum: "a sum",
    sp.Product: "a product",
    sp.Integral: "an integral",
    sp.Derivative: "a derivative",
}
_MOST_CASES = 8
_MOST_OTHER_PROOFS = 4
# The work is counted; this is for a call to SymPy that runs away.
_RUNAWAY_SECONDS = 10


class Certificate(NamedTuple):
    """The `methods` of a proof, if there is one; else the `reason` why not, and points that may fail.

    The `leads` are in the claim's variables, and count only once they are tested like any other point.
    """

    methods: tuple[str, ...] = ()
    trusts: tuple[str, ...] = ()
    leads: tuple[Mapping[sp.Symbol, sp.Expr], ...] = ()
    reason: str = ""

    @property
    def is_proved(self) -> bool:
        return bool(self.methods)


def certify(claim: Claim, work: float = WORK) -> Certificate:
    """Of |lhs − rhs| ≤ bound·|scale|, wherever the conditions hold and all four have a value."""
    written = by_written_proof(claim)
    found = written if written.is_proved else _by_models(claim, work)
    return found._replace(reason=written.reason) if written.reason and not found.is_proved else found


def by_written_proof(claim: Claim) -> Certificate:
    """Empty, if the step has no termwise proof."""
    if not is_termwise(claim.step):
        return Certificate()
    if isinstance(proof := guarded(lambda: prove_as_written(claim), None), str):
        return Certificate(reason=f"its proof fails: {proof}")
    return Certificate(proof.rules, proof.trusts)


def _by_models(claim: Claim, work: float) -> Certificate:
    assert claim.bound is not None
    parts = sp.Tuple(claim.lhs - claim.rhs, claim.bound, sp.S.One if claim.scale is None else claim.scale)
    if names := [unknown.name for unknown in claim.unknowns if parts.has(unknown.function)]:
        return Certificate(reason=f"it is claimed for every {' and '.join(names)}")
    if sp.count_ops(parts) > _LARGEST:
        return Certificate(reason="its formulas are too long")
    try:
        with precision(BITS):
            return within(_RUNAWAY_SECONDS, lambda: _certified(parts, claim, Meter(work)))
    except (TooCostly, TooLarge, OutOfTime):
        return Certificate(reason="a proof would take more work than is allowed")
    except Unsupported as cause:
        return Certificate(reason=str(cause))
    except (ArithmeticError, AttributeError, NotImplementedError, RecursionError, TypeError, ValueError):
        # SymPy gives up in many ways on forms that it does not know.
        return Certificate(reason="no proof was found")


def _certified(parts: sp.Tuple, claim: Claim, meter: Meter) -> Certificate:
    parts, cited = _in_closed_form(parts, claim)
    place = {x: x if x.is_real else _complex(x) for x in (variable.symbol for variable in claim.variables)}
    whole, prover = Region((), place), Prover(meter, _OtherProvers())
    conditions = [condition.xreplace(place) for condition in claim.conditions]
    cases = [
        case
        for case, _ in zip(_cases(parts.xreplace(place), conditions), range(_MOST_CASES + 1), strict=False)
    ]
    if len(cases) > _MOST_CASES:
        return Certificate(reason="it has too many cases")
    for formulas, own in cases:
        region, real = whole.where(*own), RealParts()
        gaps = _gaps(real, *in_shapes(formulas))
        for gap in (*real.guards, *gaps):
            try:
                prover.show(gap, region)
            except Stuck as stuck:
                if gap not in gaps:
                    return Certificate(reason="a root, a power or a logarithm in it may not be real")
                return _stuck_at(stuck.region.point(stuck.values))
    methods, trusts = (*cited.methods, METHOD, *prover.methods), (*cited.trusts, *prover.trusts)
    return Certificate(tuple(dict.fromkeys(methods)), tuple(dict.fromkeys(trusts)))


def _in_closed_form(parts: sp.Tuple, claim: Claim) -> tuple[sp.Tuple, Outcome]:
    """With short sums, integrals and the like carried out by the rules for identities."""
    if (words := next((words for kind, words in _BINDERS.items() if parts.has(kind)), None)) is None:
        return parts, Outcome()
    is_short = all(sp.count_ops(binder) <= _LARGEST_BINDER for binder in parts.atoms(*_BINDERS))
    found = closed_forms([claim.lhs, claim.rhs], Facts(claim), claim.conditions) if is_short else None
    if found is None or (closed := sp.Tuple(found[0][0] - found[0][1], *parts[1:])).has(*_BINDERS):
        raise Unsupported(f"it holds {words}")
    return closed, found[1]


def _complex(z: sp.Symbol) -> sp.Expr:
    return sp.Dummy(z.name, real=True) + sp.I * sp.Dummy(z.name, real=True)


def _gaps(real: RealParts, error: sp.Expr, bound: sp.Expr, scale: sp.Expr) -> list[sp.Expr]:
    """Expressions that are not negative just where the claim holds."""
    (a, b), (limit, imaginary), (c, d) = real.up_to_phase(error), real.of(bound), real.up_to_phase(scale)
    if imaginary != 0:
        raise Unsupported("its bound may not be real")
    if d == 0 and (a == 0 or b == 0):
        return [limit * abs(c) - a - b, limit * abs(c) + a + b]
    return [limit, limit**2 * (c**2 + d**2) - a**2 - b**2]


def _cases(parts: sp.Tuple, conditions: Sequence[sp.Basic]) -> Iterator[tuple[sp.Tuple, list[sp.Basic]]]:
    """With no alternatives left in the conditions, and no Piecewise in the formulas."""
    plain = [part for condition in conditions for part in sp.ordered(sp.And.make_args(condition))]
    if (either := next((c for c in plain if isinstance(c, sp.Or)), None)) is not None:
        for choice in either.args:
            yield from _cases(parts, [choice, *(c for c in plain if c != either)])
    elif (pieces := next(iter(sp.ordered(parts.atoms(sp.Piecewise))), None)) is not None:
        for value, condition in pieces.args:
            yield from _cases(parts.xreplace({pieces: value}), [*plain, condition])
            plain = [*plain, sp.to_nnf(~condition, simplify=False)]
    else:
        yield parts, plain


def _stuck_at(point: Mapping[sp.Symbol, sp.Expr]) -> Certificate:
    leads = [
        {x: whole(n) if x.is_integer else n for x, n in point.items()} for whole in (sp.floor, sp.ceiling)
    ]
    place = ", ".join(f"{x} = {n.evalf(3, chop=1e-9)}" for x, n in point.items())
    reason = f"no proof was found{place and ' near '}{place}"
    return Certificate(leads=tuple(leads[: 1 + (leads[0] != leads[1])]), reason=reason)


class _OtherProvers:
    """The provers of inequalities, which count their own work, and so are asked only a few times."""

    def __init__(self) -> None:
        self._left = _MOST_OTHER_PROOFS

    def __call__(self, goal: Goal) -> Outcome:
        self._left -= 1
        if self._left < 0:
            return Outcome()
        if len(goal.rhs.free_symbols) == 1:
            return by_subdivision(goal)
        if goal.rhs.has(sp.Function):
            return Outcome()
        # Z3 is loaded only when it is needed.
        from stepcheck.proofs.inequalities.solver import decide

        return decide(goal)

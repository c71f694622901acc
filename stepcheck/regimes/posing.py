"""Makes a problem of a step and of what `--at` says."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import plain
from stepcheck.claims.step import Step
from stepcheck.claims.unknowns import SmoothFunction, UnknownFunction
from stepcheck.claims.unknowns.density import Shape
from stepcheck.claims.unknowns.unknown import Sampled
from stepcheck.errors import InputError
from stepcheck.evaluation.calculus import carried_out
from stepcheck.evaluation.prepare import prepare
from stepcheck.regimes import values
from stepcheck.regimes.problem import Problem, Variable
from stepcheck.regimes.ratios import ratios
from stepcheck.regimes.request import Tolerance, as_options, shown, spelt


def problem_of(step: Step, tolerance: Tolerance, at: Mapping[str, str]) -> Problem:
    """The step's sides must be those that are meant, and its `small` its limit."""
    pending = dict(at)
    claim, said = _with_functions(step, pending)
    is_name = claim.lhs.is_Symbol and claim.rhs.free_symbols and not claim.rhs.has(claim.lhs)
    if is_name and _taken(dict(pending), [[claim.lhs.name]], 0) is None:
        raise InputError(f"{step.name} has no error to measure: nothing says what {claim.lhs} is exactly.")
    approximate = claim.rhs if step.evaluate_as is None else claim.expand(step.evaluate_as)
    scale = [claim.scale] if tolerance.is_relative and claim.scale is not None else []
    parts = sp.Tuple(
        *(
            prepare(carried_out(p), claim.unknowns, cancel=bool(claim.unknowns))
            for p in (claim.lhs, approximate, *scale)
        )
    )
    variables = tuple(Variable(number, number.symbol) for number in claim.variables)
    conditions = tuple(c for c in claim.conditions if not c.has(AppliedUndef))
    problem = Problem(
        claim, tolerance, parts, variables, conditions, tuple(map(claim.expand, step.small)), at=said
    )
    problem = _with_values(_with_arguments(problem, pending), pending)
    problem = _with_values(_in_ratios(problem), pending)
    if pending:
        unknowns: list[Any] = [*claim.variables, *claim.unknowns]
        names = [f"{u.name} ({u.keyword})" if u.keyword not in (None, u.name) else u.name for u in unknowns]
        raise InputError(
            f"--at {min(pending)}: {step.name} has no such variable, or it is given twice. "
            f"It has {', '.join(names) or 'none'}."
        )
    return problem


def _taken(
    pending: dict[str, str], groups: Sequence[Sequence[str | None]], place: int
) -> tuple[str, str] | None:
    """Removes what is given under a name of groups[place]. An exact name comes before a like one."""
    for name in pending:
        owners = [i for i, names in enumerate(groups) if name in names]
        owners += [i for i, names in enumerate(groups) if spelt(name) in map(spelt, filter(None, names))]
        if owners[:1] == [place]:
            return name, pending.pop(name)
    return None


def _with_functions(step: Step, pending: dict[str, str]) -> tuple[Claim, dict[str, str]]:
    """An arbitrary function must be given a formula."""
    claim, given, said = Claim(step, in_regime=False), {}, {}
    sides = sp.Tuple(claim.lhs, claim.rhs)
    for unknown in claim.unknowns:
        if isinstance(unknown, SmoothFunction) and sides.has(unknown.function):
            if (found := _taken(pending, [[unknown.name, unknown.keyword]], 0)) is None:
                option = as_options({unknown.name: "exp(x)"})
                raise InputError(
                    f"The error of {step.name} depends on the arbitrary function {unknown.name}. "
                    f"Define it in the file, or fix it with --at, for example {option}"
                )
            given[unknown.function], said[found[0]] = values.function(*found), found[1]
    return Claim(replace(step, given={**step.given, **given}), in_regime=False) if given else claim, said


def _with_arguments(problem: Problem, pending: dict[str, str]) -> Problem:
    """Weights and densities are passed as they are to an evaluator, and have the same defaults."""
    used = sorted({int(call.args[0]) for call in problem.parts.atoms(Sampled, Shape)})
    for position in used:
        unknown: UnknownFunction = problem.claim.unknowns[position]
        usual = unknown.keyword or unknown.name
        name, value = _taken(pending, [[unknown.name, usual]], 0) or (usual, unknown.default)
        problem = replace(
            problem, arguments={**problem.arguments, position: value}, at={**problem.at, name: value}
        )
        for variable in (v for v in problem.variables if v.symbol == unknown.counter):
            length = sp.Integer(len(unknown.argument(value, name, {})))
            problem = replace(problem.with_value(variable.number, length, variable.keyword), at=problem.at)
    return problem


def _with_values(problem: Problem, pending: dict[str, str]) -> Problem:
    variables = problem.variables
    names = [[plain(v.product), v.keyword, v.name] for v in variables]
    for place, variable in enumerate(variables):
        if found := _taken(pending, names, place):
            problem = problem.with_value(variable.number, values.number(*found), found[0])
    return problem


def _in_ratios(problem: Problem) -> Problem:
    """With as few variables as scaling leaves. A condition that it would change is left out."""
    parts = list(problem.here(problem.parts))
    if not problem.tolerance.is_relative:
        parts.append(sp.S.One)
    sized = (s for position in problem.arguments for s in problem.claim.unknowns[position].sized_by)
    present = sp.Tuple(*parts, *sized).free_symbols
    above = sp.Tuple(*(sp.numer(sp.together(size)) for size in problem.small))
    numbers = {v.symbol: v.number for v in problem.variables if v.symbol in present}
    symbols = sorted(numbers, key=lambda s: (not above.has(s), bool(s.is_nonnegative)))
    kept = ratios(parts, symbols) if symbols else {}
    ones = {symbol: sp.S.One for symbol in symbols if symbol not in kept}
    involved = sp.Tuple(*kept.values()).free_symbols
    bearing = (c for c in problem.conditions if c.free_symbols <= involved)
    conditions = [c.xreplace(ones) for c in bearing if not ones or ratios(parts, symbols, [c]) == kept]
    # A mere factor of both sides may have either sign.
    signed = [s for s in ones if not s.is_nonnegative and (s in involved or not _is_factor(s, parts))]
    return replace(
        problem,
        variables=tuple(Variable(numbers[s], kept[s]) for s in numbers if s in kept),
        conditions=tuple(c for c in conditions if c is not sp.true),
        fixed={**problem.fixed, **ones},
        positive=tuple(shown(symbol.name) for symbol in signed),
    )


def _is_factor(symbol: sp.Symbol, parts: Sequence[sp.Expr]) -> bool:
    flipped = [(part, part.xreplace({symbol: -symbol})) for part in parts]
    return any(all(sp.expand_mul(new - sign * old) == 0 for old, new in flipped) for sign in (1, -1))

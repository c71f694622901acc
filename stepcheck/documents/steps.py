"""Makes a step for the judge from one reading of a relation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.declarations import Scope
from stepcheck.claims.probability.nodes import has_statistics
from stepcheck.claims.step import Kind, Step
from stepcheck.claims.text import statement
from stepcheck.claims.typeset import unit_of
from stepcheck.claims.unknowns import SmoothFunction, UnknownFunction
from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.probability import with_model
from stepcheck.documents.sizes import consistent, limits_for, signs_under, size_of, within
from stepcheck.documents.understood import understood
from stepcheck.latex import MuchLess

ORDERS = ("<", "≤", ">", "≥")
JUDGED_SIGNS = ("=", "≡", "≈", *ORDERS)

#: With a bound to test, a ≪ b is taken to mean |a/b| ≤ this.
MUCH_LESS = sp.Rational(1, 10)


@dataclass(frozen=True, eq=False)
class WrittenStep(Step):
    """`source` is the relation as its author wrote it. Where it was not read, each side is one symbol.

    `text` is the formula in words. Printing can be slow, so it is done in the worker.
    `unit` is the author's letter for √−1.
    """

    source: str = ""
    text: str = ""
    unit: str = "j"


def kind_of(entry: Entry) -> Kind:
    sign = entry.relation.sign
    if sign in (":=", "=:") or (entry.defines and not entry.restated):
        return "definition"
    if entry.is_approximate or sign in ("≍", "∝", "→"):
        return "approximation"
    return "inequality" if sign in (*ORDERS, "≠", "≪", "≫", "≲", "≳") else "identity"


def as_written(entry: Entry) -> WrittenStep:
    relation = entry.relation
    return _step(
        entry,
        sp.Symbol(relation.left.source),
        sp.Symbol(relation.right.source),
        Scope(),
        text=relation.source,
    )


def step_for(
    entry: Entry,
    left: sp.Expr,
    right: sp.Expr,
    conditions: Sequence[sp.Basic],
    needs: Sequence[sp.Basic] = (),
    implied: Sequence[sp.Expr] = (),
    **options: object,
) -> WrittenStep:
    """Keeps those of `conditions` that bear on the two sides, and all that they need.

    The `implied` sizes are small if no limit is stated.
    """
    left, right, options["model"] = with_model(entry, left, right)
    sides, needs = sp.Tuple(left, right), [c for c in needs if not has_statistics(c)]
    conditions = [c for c in conditions if not has_statistics(c)]
    relevant = _bearing_on(sp.Tuple(left, right, *needs), conditions)
    limits = [c for c in relevant if isinstance(c, MuchLess)]
    stated = [c for c in relevant if not c.has(MuchLess)]
    if entry.is_approximate and options.get("bound") is None:
        limits = consistent(within(limits, sides.free_symbols)) or limits_for(implied)
        stated += signs_under(limits, stated)
    small = tuple(dict.fromkeys(map(size_of, limits)))
    assume = tuple(dict.fromkeys([*stated, *understood(sides, stated), *needs]))
    if options.get("bound") is None:
        options["small"] = small
    else:
        options["regime"] = tuple(abs(size) <= MUCH_LESS for size in small)
    return _step(entry, left, right, Scope(unknowns=_unknowns(entry, sides)), assume=assume, **options)


def name_of(line: Entry | Definition) -> str:
    """As a report names it: by its number and label, or else by its line."""
    entry = line if isinstance(line, Entry) else line.entry
    return as_written(entry).name if entry else f"line {cast(Definition, line).place.line}"


def printed(step: WrittenStep) -> WrittenStep:
    return step if step.text else replace(step, text=statement(step))


def unknowns_in(expr: sp.Basic) -> set[str]:
    return {call.func.__name__ for call in expr.atoms(AppliedUndef) if not isinstance(call, MuchLess)}


def _step(entry: Entry, left: sp.Expr, right: sp.Expr, scope: Scope, **options: object) -> WrittenStep:
    relation = entry.relation
    is_reversed = relation.sign in (">", "≥", "≫") or (
        entry.defines and entry.defines.bodies == (relation.left,)
    )
    return WrittenStep(
        relation.label,
        kind_of(entry),
        *((right, left) if is_reversed else (left, right)),
        scope,
        relation.number,
        relation.place.file,
        relation.place.line,
        strict=relation.sign in ("<", ">"),
        source=relation.source,
        unit=unit_of(relation.source, entry.setting.habits.unit),
        **options,  # type: ignore[arg-type]
    )


def _bearing_on(sides: sp.Tuple, conditions: Iterable[sp.Basic]) -> list[sp.Basic]:
    candidates = [c for c in conditions if unknowns_in(c) <= unknowns_in(sides)]
    symbols = sides.free_symbols
    while True:
        relevant = [c for c in candidates if c.free_symbols & symbols]
        if (wider := symbols.union(*(c.free_symbols for c in relevant))) == symbols:
            return relevant
        symbols = wider


def _unknowns(entry: Entry, sides: sp.Tuple) -> dict[object, UnknownFunction]:
    """A function whose magnitude, conjugate or real part is taken is complex, unless it is said to be real.

    Nor is one that stands only in a phase there.
    """
    parts = sp.Tuple(*sides.atoms(sp.Abs, sp.conjugate, sp.re, sp.im, sp.arg))
    waves = {wave: sp.Dummy() for wave in parts.atoms(sp.exp) if wave.args[0].as_coefficient(sp.I)}
    natures = {key: entry.setting.natures[key] for key in entry.setting.recent}
    real = {key[:-1] for key, said in natures.items() if key[-2:-1] == "_" and said.words.startswith("real")}
    nonreal = unknowns_in(parts.xreplace(waves)) - real
    unknowns: dict[object, UnknownFunction] = {}
    for function in {call.func for call in sides.atoms(AppliedUndef)}:
        said = entry.hints.functions.get(function.__name__, frozenset())
        is_real = "real" in said or not ("complex" in said or function.__name__ in nonreal)
        unknowns[function] = SmoothFunction(function, real=is_real, even="even" in said)
    return unknowns

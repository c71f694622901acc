"""The verdict on a relation written with ≈."""

from dataclasses import replace

import sympy as sp

from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.rounding import rounding_error
from stepcheck.documents.steps import unknowns_in
from stepcheck.judge import judge
from stepcheck.settings import Settings
from stepcheck.verdicts import Judgement

_KIND = "approximation"


def within_rounding(entry: Entry, meaning: Meaning, settings: Settings, units: sp.Expr) -> Judgement | None:
    """`bounded`, if two numbers agree to within so many units of the last digits written."""
    step = meaning.step
    if step.lhs.free_symbols or step.rhs.free_symbols or unknowns_in(sp.Tuple(step.lhs, step.rhs)):
        return None
    if (error := rounding_error(entry, meaning)) == 0:
        return None
    found = judge(replace(step, kind="approximation", bound=units * error, scale=None), settings)
    return replace(found, reason="it holds to the digits that are written") if found.holds else None


def judge_approximate(entry: Entry, meaning: Meaning, settings: Settings) -> Judgement:
    step = meaning.step
    if step.bound is not None:
        return judge(step, settings)
    if found := within_rounding(entry, meaning, settings, sp.S.One):
        return found
    if meaning.probe.holds and (exact := judge(replace(step, kind="identity"), settings)).holds:
        return replace(exact, kind=_KIND, reason=f"it is exact: {exact.reason}")
    # "≪" names the condition that the author thinks the main one, and seldom claims that it is enough.
    symbols = sp.Tuple(step.lhs, step.rhs).free_symbols
    is_whole_regime = entry.hints.claim or (len(symbols) == 1 and not unknowns_in(step.lhs - step.rhs))
    regime = tuple(size <= sp.Rational(1, 10) for size in step.small)
    if is_whole_regime and step.small:
        found = judge(step, settings)
    else:  # The error is only measured, for which a few points will do.
        found = judge(
            replace(step, small=(), regime=regime), replace(settings, examples=max(1, settings.examples // 4))
        )
    if found.verdict != "undecided":
        return found
    return replace(found, reason=f"{_measured(found)}; {_advice(entry, meaning, found)}")


def _measured(found: Judgement) -> str:
    if found.worst is None or found.worst.error is None:
        return f"no bound is given, and {found.reason}"
    return f"no bound is given, and the error reaches {found.worst.error:.3g}"


def _advice(entry: Entry, meaning: Meaning, found: Judgement) -> str:
    step = meaning.step
    symbols = sorted(sp.Tuple(step.lhs, step.rhs).free_symbols, key=str)
    if not symbols and found.worst and found.worst.error:
        return f"to accept that, add the hint `% stepcheck: bound {_rounded_up(found.worst.error)}`"
    if entry.hints.regime or entry.relation.regime:
        return "add the hint `% stepcheck: bound ERROR`, with the error that you allow in its regime"
    name = sp.latex(symbols[0]) if len(symbols) == 1 else "x"
    return (
        f"add the hints `% stepcheck: regime |{name}| \\le 0.1` and `% stepcheck: bound 0.001`, "
        "with the limits that you mean"
    )


def _rounded_up(error: float) -> str:
    mantissa, exponent = f"{error * 1.1:.1e}".split("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}"

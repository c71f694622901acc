"""The verdict on a relation written with ≈."""

from dataclasses import replace

import sympy as sp

from stepcheck.claims.step import Step
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.rounding import last_digit
from stepcheck.documents.steps import MUCH_LESS, unknowns_in
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement

_KIND = "approximation"


def within_rounding(entry: Entry, meaning: Meaning, settings: Settings, units: sp.Expr) -> Judgement | None:
    """`bounded`, if two numbers agree to within so many units of the last digit written."""
    step = meaning.step
    if step.lhs.free_symbols or step.rhs.free_symbols or unknowns_in(sp.Tuple(step.lhs, step.rhs)):
        return None
    if (error := last_digit(entry, meaning)) == 0:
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
    regime = tuple(size <= MUCH_LESS for size in step.small)
    if is_whole_regime and step.small:
        found = judge(step, settings)
    else:  # The error is only measured, for which a few points will do.
        found = judge(
            replace(step, small=(), regime=regime), replace(settings, examples=max(1, settings.examples // 4))
        )
    if found.verdict != "undecided":
        return found
    return replace(found, reason=f"{_measured(found)}; {_advice(entry, meaning, found, settings)}")


def _measured(found: Judgement) -> str:
    if found.worst is None or found.worst.error is None:
        return f"no bound is given, and {found.reason}"
    return f"no bound is given, and the error reaches {found.worst.error:.3g}"


def _advice(entry: Entry, meaning: Meaning, found: Judgement, settings: Settings) -> str:
    step = meaning.step
    symbols = sp.Tuple(step.lhs, step.rhs).free_symbols
    if not symbols and found.worst and found.worst.error:
        return f"to accept that, add the hint `% stepcheck: bound {_rounded_up(found.worst.error)}`"
    if entry.hints.regime or entry.relation.regime:
        return "add the hint `% stepcheck: bound ERROR`, with the error that you allow in its regime"
    if len(symbols) == 1 and (error := _error_near_zero(step, min(symbols), settings)):
        regime = rf"|{sp.latex(*symbols)}| \le {float(MUCH_LESS)}"
        bound = _rounded_up(error)
        return f"near 0, add the hints `% stepcheck: regime {regime}` and `% stepcheck: bound {bound}`"
    return r"add the hints `% stepcheck: regime CONDITION` and `% stepcheck: bound ERROR`"


def _error_near_zero(step: Step, symbol: sp.Symbol, settings: Settings) -> float | None:
    """None unless it is small there."""
    edges = [{symbol: MUCH_LESS}, {symbol: -MUCH_LESS}]
    worst = judge(replace(step, regime=(abs(symbol) <= MUCH_LESS,), leads=edges), settings).worst
    return worst.error if worst and worst.error and worst.error < MUCH_LESS else None


def _rounded_up(error: float) -> str:
    mantissa, exponent = f"{error * 1.1:.1e}".split("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}"

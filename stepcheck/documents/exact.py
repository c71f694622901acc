"""The verdict on one meaning of an identity or an inequality."""

from dataclasses import replace

import sympy as sp

from stepcheck.claims.understood import is_counter
from stepcheck.documents.meanings import Meaning
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement


def judge_meaning(meaning: Meaning, settings: Settings) -> Judgement:
    """An n that is not declared may be a count, so only a failure at a positive integer refutes."""
    step = meaning.step
    found = judge(step, settings)
    typed = {condition.args[0] for condition in step.assume if isinstance(condition, sp.Contains)}
    symbols = sorted(sp.Tuple(step.lhs, step.rhs).free_symbols - typed, key=str)
    counters = [symbol for symbol in symbols if is_counter(symbol) and symbol.is_real]
    if found.verdict not in FAILING or not counters or _are_counts(found, counters):
        return found
    conditions = [c for n in counters for c in (sp.Contains(n, sp.S.Integers), n >= 1)]
    counted = judge(replace(step, assume=(*step.assume, *conditions)), settings)
    if not counted.holds:
        if found.verdict == "conditional":
            return found
        return counted if counted.verdict in FAILING else replace(counted, worst=found.counterexample)
    if "integer" in (found.condition or ""):
        return found
    condition = " and ".join(f"{n} is a positive integer" for n in counters)
    return replace(
        found, verdict="conditional", condition=condition, reason=f"it holds if {condition}", mend=None
    )


def _are_counts(found: Judgement, counters: list[sp.Symbol]) -> bool:
    values = [found.counterexample.at.get(n.name, "") if found.counterexample else "" for n in counters]
    return all(value.isdigit() and int(value) > 0 for value in values)

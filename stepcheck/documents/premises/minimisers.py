"""A vector or a matrix that is given as an optimum: does the objective's gradient vanish there?"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.claims.matrices import nodes
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.nodes import Statistic
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.premises.floats import NO_VALUE
from stepcheck.documents.premises.inference import Inference, Line, Support
from stepcheck.documents.premises.instances import with_sides
from stepcheck.documents.premises.lines import unmarked
from stepcheck.documents.premises.matrices import unified
from stepcheck.documents.premises.matrix_proofs import Derived
from stepcheck.documents.premises.unstated import STATIONARITY, is_named
from stepcheck.documents.probe import Probe
from stepcheck.errors import InputError
from stepcheck.judging.settings import Settings

_MOST_OBJECTIVES = 2


def at_a_stationary_point(inference: Inference, settings: Settings) -> Derived | None:
    """The gradient cannot be solved for the point, so the point is put into it."""
    entry, goal, _ = inference.goal
    lead, name = entry.around.lead, goal.step.lhs
    if not (isinstance(name, MatrixName) and (lead.is_optimum or lead.sets_to_zero)):
        return None
    for line, x in list(_objectives(inference, unmarked(name.name)))[:_MOST_OBJECTIVES]:
        with suppress(InputError, *NO_VALUE):
            parts = sp.Tuple(line.meaning.step.rhs, x, goal.step.rhs)
            objective, x, point = parts.xreplace(unified(parts))
            function, _, sign = nodes.gradient(objective, x).args
            claim = with_sides(goal, nodes.Gradient(function, point, sign), nodes.Filled(0))
            if Probe(claim.step).holds and (found := judge_meaning(claim, settings.on_trial)).holds:
                step = replace(line.meaning.step, text=STATIONARITY.format(plain(line.meaning.step.lhs), x))
                return Derived(Support([line._replace(meaning=replace(line.meaning, step=step))], {}), found)
    return None


def _objectives(inference: Inference, variable: str) -> Iterator[tuple[Line, MatrixName]]:
    for line in inference.lines:
        left, right = line.meaning.step.lhs, line.meaning.step.rhs
        if is_named(left) and not nodes.is_matrix(right) and not right.has(Statistic):
            own = (name for name in right.free_symbols if isinstance(name, MatrixName))
            yield from ((line, name) for name in own if name.name == variable)

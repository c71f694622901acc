"""One question to Z3."""

import threading
from typing import Any, Literal

import z3

Way = Literal["ordered", "reordered", "with integers"]

#: Z3 counts a step with algebraic numbers as one, however long it takes. This ends a long run of them.
_STUCK_SECONDS = 8


def check(formulas: list[Any], work: int, way: Way = "ordered") -> tuple[Any, Any]:
    """Z3's answer within a count of its steps, and its model if it has one.

    The order in which it takes the variables matters much, and no one order is always best.
    """
    context = formulas[0].ctx
    if way == "with integers":
        solver = z3.Solver(ctx=context)
    else:
        order = {"variable_ordering_strategy": 3} if way == "ordered" else {}
        solver = z3.With(z3.Tactic("qfnra-nlsat", context), ctx=context, **order).solver()
    solver.set("rlimit", work)
    solver.set("ctrl_c", False)
    solver.add(*formulas)
    watch = threading.Timer(_STUCK_SECONDS, solver.interrupt)
    watch.start()
    try:
        answer = solver.check()
    finally:
        watch.cancel()
        watch.join()
    return answer, solver.model() if answer == z3.sat else None

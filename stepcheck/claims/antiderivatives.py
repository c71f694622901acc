"""An identity between indefinite integrals claims that its sides have the same derivative."""

import sympy as sp


def variable_of_integration(lhs: sp.Expr, rhs: sp.Expr) -> sp.Symbol | None:
    """The one variable of the indefinite integrals, if each is a term with a constant factor."""
    integrals = [node for node in sp.Tuple(lhs, rhs).atoms(sp.Integral) if len(node.limits[-1]) == 1]
    variables = {integral.limits[-1][0] for integral in integrals}
    if len(variables) != 1:
        return None
    (x,) = variables
    return None if any(map(has_antiderivative, (differentiated(side, x) for side in (lhs, rhs)))) else x


def differentiated(side: sp.Expr, x: sp.Symbol) -> sp.Expr:
    if not has_antiderivative(side):
        return sp.Derivative(side, x) if side.has(x) else sp.S.Zero
    if side.is_Add:
        return sp.Add(*(differentiated(term, x) for term in side.args))
    if isinstance(side, sp.Integral) and side.limits[-1] == (x,):
        return sp.Integral(side.function, *side.limits[:-1]) if len(side.limits) > 1 else side.function
    factors = sp.Mul.make_args(side)
    moving = [factor for factor in factors if factor.has(x)]
    if side.is_Mul and len(moving) == 1:
        return sp.Mul(*(differentiated(factor, x) if factor in moving else factor for factor in factors))
    return side


def has_antiderivative(expr: sp.Expr) -> bool:
    return any(len(limit) == 1 for integral in expr.atoms(sp.Integral) for limit in integral.limits)

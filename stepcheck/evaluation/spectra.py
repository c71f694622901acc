"""Encloses the k-th largest eigenvalue or singular value of a ball matrix."""

from flint import acb, acb_mat

from stepcheck.arithmetic.balls import UNDEFINED, as_integer


def eigenvalue(a: acb_mat, index: acb) -> acb:
    """Those that are not real come in an order that suits only a sum or a product of all."""
    values, k = a.eig(multiple=True, nonstop=True), as_integer(index, "the index of an eigenvalue")
    if not 1 <= k <= len(values) or not all(value.is_finite() for value in values):
        return UNDEFINED
    if not a.overlaps(a.transpose().conjugate()):
        return sorted(values, key=lambda z: (z.real.mid(), z.imag.mid()))[-k]
    # Balls that overlap have no order, but their ends have.
    lowest, highest = sorted(z.real.lower() for z in values), sorted(z.real.upper() for z in values)
    return acb(lowest[-k].union(highest[-k]))


def singular_value(a: acb_mat, index: acb) -> acb:
    if as_integer(index, "the index of a singular value") > min(a.nrows(), a.ncols()):
        return acb(0)
    adjoint = a.transpose().conjugate()
    square = eigenvalue(adjoint * a if a.nrows() > a.ncols() else a * adjoint, index)
    return acb(square.real.nonnegative_part().sqrt())

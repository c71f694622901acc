"""Values that have no rigorous enclosure: infinite sums, improper integrals, limits.

Each comes as a ball whose radius is an error estimate. It has converged to the accuracy asked for, or it is
not given at all.
"""

from numerics.estimates.accuracy import Divergent, Unsettled
from numerics.estimates.compiler import EstimatingProgram

__all__ = ["Divergent", "EstimatingProgram", "Unsettled"]

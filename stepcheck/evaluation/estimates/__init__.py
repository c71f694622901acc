"""Values that have no rigorous enclosure: infinite sums, improper integrals, limits.

Each comes as a ball whose radius is an error estimate. It has converged to the accuracy asked for, or it is
not given at all.
"""

from stepcheck.evaluation.estimates.accuracy import Divergent, Unsettled
from stepcheck.evaluation.estimates.compiler import EstimatingProgram

__all__ = ["Divergent", "EstimatingProgram", "Unsettled"]

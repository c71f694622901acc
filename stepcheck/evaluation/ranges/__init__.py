"""The range of a real expression over a region, and proofs of its sign there, in ball arithmetic."""

from stepcheck.evaluation.ranges.enclosure import Enclosure
from stepcheck.evaluation.ranges.intervals import Interval
from stepcheck.evaluation.ranges.nonnegative import by_taylor_models
from stepcheck.evaluation.ranges.signs import by_subdivision
from stepcheck.evaluation.ranges.worst import worst_error

__all__ = ["Enclosure", "Interval", "by_subdivision", "by_taylor_models", "worst_error"]

"""Looks for a failure where drawn points seldom fall: with each family of probes, then with the optimiser."""

import statistics
from collections.abc import Iterable, Sequence

from stepcheck.judging.search.criteria import any_error
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.optimiser import Optimiser
from stepcheck.judging.search.probes import Probes
from stepcheck.judging.search.reach import NEAR, reach_of, unmetered_work
from stepcheck.judging.search.scan import scanned
from stepcheck.judging.search.tally import Tally
from stepcheck.judging.search.trend import follow

#: Work allowed for a family: at least the first, and up to the second for a few usual points.
_FAMILY_WORK, _MOST_FAMILY_WORK = 100_000, 400_000
_USUAL_POINTS = 12
#: The same for the optimiser, for each example.
_OPTIMISER_WORK, _MOST_OPTIMISER_WORK = 4_000, 30_000


def hunt(tally: Tally, domain: Domain, examples: int, seed: int, known: Sequence[Point]) -> None:
    """An error with no bound is only measured, and so is not followed to extremes."""
    probes, claim, overhead = Probes(domain), domain.claim, unmetered_work(domain.claim)
    is_exact, can_fail = claim.step.kind == "identity", tally.criterion is not any_error
    # Weights and densities make a point dear by their length, and the short ones will do.
    is_cheap = not any(unknown.is_costly for unknown in claim.unknowns)
    usual = statistics.median([visit.work for visit in tally.visits] or [0]) * is_cheap
    work = min(max(_FAMILY_WORK, _USUAL_POINTS * usual), _MOST_FAMILY_WORK)

    def probe(points: Iterable[Point | None], allowed: float) -> None:
        left = allowed
        for point in filter(tally.is_new, filter(None, points)):
            left -= tally.visit(point, min(allowed / 2, left), "probe") + overhead
            if left <= 0:
                return

    probe(probes.moved_in(known), work)
    if domain.conditions or not is_exact:
        probe(probes.corners(), work)
    if can_fail:
        families = probes.equal, probes.whole_numbers, probes.marked, probes.runs, probes.far
        for family in families if is_cheap else families[:3]:
            probe(family(), work if is_cheap else work / 2)
        if is_cheap and domain.conditions and not is_exact:
            probe(probes.runs_at_corners(), work)
        probe(probes.functions(), _MOST_FAMILY_WORK)
        probe(probes.spikes(), _MOST_FAMILY_WORK)
        for visit in tally.visits[:1]:
            probe(scanned(domain, visit.reading.point, seed), work)
    if claim.step.kind == "inequality" and is_cheap and reach_of(claim) == NEAR:
        for symbol in probes.unsized:
            follow(tally, probes, symbol)
    if not is_exact:
        each = min(max(_OPTIMISER_WORK, usual), _MOST_OPTIMISER_WORK)
        optimiser = Optimiser(tally.gauge, domain, examples * each, can_fail)
        probe(optimiser.worst_points(list(tally.visits), seed), 2 * _MOST_FAMILY_WORK)

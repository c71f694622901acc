"""What the lines around a relation show of it, worked out only when a rule asks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from stepcheck.claims.matrices.nodes import Gradient, has_matrices
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.mentions import letters_in, names_in
from stepcheck.documents.neighbours import has_lapsed
from stepcheck.documents.premises.consequence import (
    SEARCH_SECONDS,
    bounded,
    counterexample_to,
    of_bounds,
    of_matrices,
    proof_of,
)
from stepcheck.documents.premises.inference import Conflict, Inference, Line, Support
from stepcheck.documents.premises.lines import (
    as_stated,
    candidates_for,
    is_bound,
    is_distant,
    is_equation,
    is_loose,
    is_relative,
)
from stepcheck.documents.premises.matrices import has_any_size
from stepcheck.documents.premises.matrix_proofs import derived
from stepcheck.documents.premises.minimisers import at_a_stationary_point
from stepcheck.documents.premises.reading import Passage, passage_for
from stepcheck.documents.steps import name_of
from stepcheck.documents.substitution import Version
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex.scope import Convention

#: With one of these doubts the reader may have made a false statement into a true one.
MISLEADING = ("brackets", "cancelled", "convolution", "idle", "spelling", "transpose")
_AS_EXACT = "the approximations that it follows from are taken as exact"


@dataclass(frozen=True)
class Ground:
    """The premises of a relation, as one way of reading the lines has them."""

    inference: Inference
    support: Support
    #: Set if finding them took a proof.
    proof: Judgement | None = None

    @property
    def lines(self) -> list[Line]:
        return [self.inference.goal, *self.support.premises]

    @property
    def names(self) -> tuple[str, ...]:
        """In the document's order, and with the definitions that were written in."""
        written = (used for line in self.lines for used in line.meaning.used)
        stated = (line.entry for line in self.support.premises if line.entry is not self.inference.goal.entry)
        places = {name_of(line): line.relation.place.line for line in stated}
        places |= {name_of(used): used.place.line for used in written if used.origin != "hint"}
        return tuple(sorted(places, key=places.__getitem__))

    @property
    def words(self) -> str:
        *others, last = (*self.names, *self.assumes) or ("",)
        return " and ".join(filter(None, (", ".join(others), last)))

    @property
    def assumes(self) -> tuple[str, ...]:
        """What only the line's own notation and words imply."""
        return tuple(filter(None, (line.meaning.step.text for line in self.support.premises)))

    def finding(self, found: Judgement, reason: str) -> Finding:
        entry, meaning, _ = self.inference.goal
        compare, is_rough = (
            self.inference.atoms.compare,
            any(line.entry.is_approximate for line in self.lines[1:]),
        )
        assumes = [*self.assumes, *[str(compare)] * bool(compare), *[_AS_EXACT] * is_rough, *found.assumes]
        if is_loose(entry):
            step = replace(meaning.step, kind="approximation", text=entry.relation.source)
            meaning, found = replace(meaning, step=step), replace(found, kind=step.kind)
        return Finding(
            meaning, replace(found, reason=reason, assumes=tuple(assumes), follows_from=self.names)
        )

    @property
    def lapsed(self) -> list[Entry]:
        """The lines that were only a case, which has ended."""
        used = (own.entry for line in self.lines for own in line.meaning.used if own.entry)
        lines = (*(line.entry for line in self.support.premises), *used)
        return [line for line in lines if has_lapsed(line, self.inference.goal.entry)]

    @property
    def has_matrices(self) -> bool:
        return any(has_matrices(line.meaning.step.lhs, line.meaning.step.rhs) for line in self.lines)

    @property
    def may_mislead(self) -> bool:
        for entry, meaning, _ in self.lines:
            relation = entry.relation if entry is self.inference.goal.entry else as_stated(entry)
            letters = letters_in(relation.left.tree, relation.right.tree)
            # The ε ∼ N(0, σ²) beside a model does not restrict its equation.
            for doubt in (own for own in meaning.doubts if own.kind != "condition" or "∼" not in own.message):
                is_hidden = doubt.kind == "dependence" and doubt.subject not in letters
                is_hidden &= not (doubt.message.endswith("on the variable") and self._keeps_slopes(meaning))
                if is_hidden or doubt.kind in (*MISLEADING, "no number", "condition") or meaning.step.small:
                    return True
        return False

    def _keeps_slopes(self, meaning: Meaning) -> bool:
        """A derivative whose operand does not show the variable is a name here, and is not taken for 0."""
        is_a_premise = meaning is not self.inference.goal.meaning
        return not self.has_matrices or (is_a_premise and isinstance(meaning.step.lhs, Gradient))


@dataclass(eq=False)
class Argument:
    entry: Entry
    settings: Settings
    sinc: Convention | None

    @cached_property
    def ground(self) -> Ground | None:
        """What it seems to follow from, perhaps only on one branch, or in another reading."""
        found = bounded(self._ground, SEARCH_SECONDS)
        return None if found and any(line.defines for line in found.lapsed) else found

    def _ground(self) -> Ground | None:
        for inference in self._inferences():
            if not inference.atoms.compare and (found := derived(inference)):
                return Ground(inference, *found)
            if inference.support:
                return Ground(inference, inference.support)
        if self._bare and (found := at_a_stationary_point(self._bare, self.settings)):
            return Ground(self._bare, *found)
        return next((Ground(i, i.other_support) for i in self._inferences() if i.other_support), None)

    @cached_property
    def judged(self) -> Finding | None:
        """On that ground. An equation of numbers holds; of matrices or bounds it may also fail."""
        ground = self.ground
        if ground is None or ground.may_mislead or ground.lapsed:
            return None
        found: Judgement | None
        if ground.proof:
            found = ground.proof
        elif is_bound(self.entry) and not ground.has_matrices:
            found = ground.inference.support and of_bounds(ground.inference, ground.support, self.settings)
        elif not ground.has_matrices:
            found = proof_of(ground.inference, ground.support, self.settings)
        else:
            found = ground.inference.support and of_matrices(ground.inference, ground.support, self.settings)
        if not found or found.verdict == "undecided":
            return None
        follows = "does not follow" if found.verdict == "refuted" else "follows"
        mark = "," if found.reason.startswith("provided") else ":"
        how = f"it {follows} from {ground.words}" if ground.words else "it holds"
        return ground.finding(found, f"{how}{mark} {found.reason}")

    @cached_property
    def conflict(self) -> tuple[Ground, Conflict] | None:
        """The lines that it disagrees with, by preference those with which one small change would mend it."""
        found = (
            None
            if self.ground
            else bounded(lambda: [(i, i.conflict) for i in self._inferences() if i.conflict], SEARCH_SECONDS)
        )
        if is_bound(self.entry):  # A bound may be weakened at will, unless it comes from one of its own kind.
            found = [(i, c) for i, c in found or () if any(map(self._is_other_bound, c.support.premises))]
        for inference, conflict in sorted(found or (), key=lambda pair: pair[1].slip is None):
            is_near = not any(is_distant(line.entry, self.entry) for line in conflict.support.premises)
            if is_near and not (ground := Ground(inference, conflict.support)).may_mislead:
                return ground, conflict
        return None

    def _is_other_bound(self, line: Line) -> bool:
        """In a ≤ x ≤ b, the upper bound is no step from the lower."""
        return is_bound(line.entry) and line.entry.first is not self.entry.first

    @cached_property
    def refutation(self) -> Finding | None:
        """Of the conflict, with a confirmed point at which the premises hold and the relation does not."""
        if self.conflict is None:
            return None
        ground, conflict = self.conflict
        judge = (
            of_matrices if ground.has_matrices else of_bounds if is_bound(self.entry) else counterexample_to
        )
        found = judge(ground.inference, ground.support, replace(self.settings, explains=False))
        # As numbers Ψ = TΦT⁻¹ is Φ, so a change of name shows nothing.
        keeps_names = conflict.slip and ground.inference.goal.equality.names <= conflict.slip.mended.names
        is_unsolved = found is None and judge is of_matrices and keeps_names
        if is_unsolved and all(has_any_size(line.meaning.step) for line in ground.lines):
            found = counterexample_to(ground.inference, ground.support, self.settings)
        if found is None or found.verdict != "refuted":
            return None
        reason = f"it does not follow from {ground.words}" if ground.words else "the two sides differ"
        mend = conflict.slip and f"it {'follows' if ground.words else 'holds'} with {conflict.slip.words}"
        mend = mend and mend + ", at least for 1 × 1 matrices" * ground.has_matrices
        reason += f"; {mend}" if mend else ""
        return ground.finding(replace(found, mend=mend), reason)

    def _read(self, version: Version | None) -> Passage | None:
        return bounded(lambda: passage_for(self.entry, version, self.sinc), SEARCH_SECONDS)

    def _inferences(self) -> Iterator[Inference]:
        if is_relative(self.entry):
            yield from self._compared
            return
        if self._bare:
            yield self._bare
        if self._written_in:
            yield self._written_in
        if self._widened:
            yield self._widened

    @cached_property
    def _passage(self) -> Passage | None:
        entry = self.entry
        is_open = entry.relation.sign in ("=", "≡") and is_equation(entry) and not entry.relation.problem
        is_open |= is_loose(entry) or is_bound(entry) and any(map(is_bound, candidates_for(entry)))
        return self._read(None) if is_open and not entry.hints.claim else None

    @cached_property
    def _bare(self) -> Inference | None:
        return _inference(self._passage)

    @cached_property
    def _compared(self) -> list[Inference]:
        passages = self._passage and bounded(partial(self._passage.compared, self.sinc))
        return list(filter(None, map(_inference, passages or ())))

    @cached_property
    def _widened(self) -> Inference | None:
        return _inference(bounded(self._passage.widened) if self._passage else None)

    @cached_property
    def _written_in(self) -> Inference | None:
        """A function's definition serves at other arguments, and any definition inside a sum."""
        entry, bare = self.entry, self._bare
        if bare is None or not bare.atoms.parts:
            return None
        lines = (bare.goal, *bare.lines[:2])
        names = names_in(*(side.tree for e, _, _ in lines for side in (e.relation.left, e.relation.right)))
        defined = [d for key, d in entry.definitions.items() if key in names and d.is_current_at(entry)]
        inside = {name.name for part in bare.atoms.parts.values() for name in part.free_symbols}
        if any(d.head.key in inside and not d.is_value for d in defined):
            return _inference(self._read(Version()))
        is_function = any(d.head.parameters for d in defined)
        return _inference(self._read(Version(symbols=False))) if is_function else None


def _inference(passage: Passage | None) -> Inference | None:
    return bounded(passage.inference, SEARCH_SECONDS) if passage else None

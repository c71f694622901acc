"""Rules for a line `H(f) = …` that disagrees with the H defined before: a new H, or the old one mistyped?"""

from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry
from stepcheck.documents.forms import is_worked_out
from stepcheck.documents.heads import marked_name
from stepcheck.documents.mentions import letters_in
from stepcheck.documents.reads import search
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.slips import is_slip


@rule(
    Role.DEFINITION,
    "it gives a new meaning to {}",
    defined=[r"\[ f(x) = x^2 \] Another example: \[ f(x) = \sin x \]", r"\[ x = 2 \] \[ x = 3 \]"],
)
def new_meaning(case: Case) -> Match:
    entry, old = case.entry, case.entry.restated
    if old is None or old.origin == "hint":
        return False
    if old.is_value or entry.relation.sign == "≡" or old not in case.main.used:
        return str(old)
    is_reused = old.topic != entry.topic or old.origin != "display" or bool(entry.relation.conditions)
    is_derived = entry.cues.is_derived and old.origin == "display"
    return is_reused and case.main.probe.fails and not is_derived and str(old)


@rule(
    Role.DEFINITION,
    "it introduces a name, by its square or its transpose",
    defined=[r"\[ s^2 = \frac{1}{n-1} \sum_{i=1}^n (x_i - m)^2 \]"],
)
def marked_definition(case: Case) -> Match:
    """Later lines have it as a premise, for a square leaves the sign open."""
    entry, relation, cues = case.entry, case.entry.relation, case.entry.cues
    name, others = marked_name(relation.left.tree), letters_in(relation.right.tree)
    if name is None or relation.sign != "=" or entry.previous or not others or name.text in others:
        return False
    is_equation = entry.hints.claim or cues.condition or cues.denial or entry.solved_for == name.text
    return not (is_equation or name.text in entry.definitions) and name.text not in _earlier_names(entry)


@search
def _earlier_names(entry: Entry) -> set[str]:
    sides = (side for line in entry.around.earlier for side in (line.relation.left, line.relation.right))
    return letters_in(*(side.tree for side in sides))


@rule(
    Role.CLAIM,
    "it works out the sum, integral or derivative that the name stands for",
    refuted=[r"\[ I = \int_0^1 x \,dx \] Hence \[ I = \frac13 \]"],
)
def worked_out_definition(case: Case) -> Match:
    return _is_same_quantity(case) and is_worked_out(*case.sides) and case.entry.cues.is_derived


@rule(
    Role.CLAIM,
    "it goes on from the definition, and one small change makes it agree",
    refuted=[r"\[ g(x) = (x+1)^2 \] \[ g(x) = x^2 + 2x + 2 \]"],
)
def mistyped_restatement(case: Case) -> Match:
    cues = case.entry.cues
    goes_on = _is_same_quantity(case) and (cues.is_derived or cues.is_silent)
    return goes_on and bool(case.main.step.rhs.free_symbols) and is_slip(case.main.probe, on_the_right=True)


@rule(
    Role.UNCLEAR,
    "it may replace {}, or be a special case or an approximation of it",
    undecided=[r"\[ g(x) = (x+1)^2 \] For the other one, \[ g(x) = x^2 + 2x + 2 \]"],
)
def other_restatement(case: Case) -> Match:
    old = case.entry.restated
    return str(old) if old else None


def _is_same_quantity(case: Case) -> bool:
    entry, main = case.entry, case.main
    if entry.restated is None or entry.defines is None or entry.cues.condition or entry.cues.denial:
        return False
    is_sure = all(used.is_reliable_at(entry) for used in main.used) and not main.unknown
    return is_sure and entry.restated.head == entry.defines.head and main.has_same_names

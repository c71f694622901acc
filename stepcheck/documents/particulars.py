"""What confines an equation that looks general: to one point or member, one hypothesis, or one meaning."""

import re
from collections.abc import Mapping

from stepcheck.documents.entries import Definition
from stepcheck.documents.heads import head_of
from stepcheck.documents.mentions import has_binder, is_quantifier, letters_in, lone_name, name_nodes
from stepcheck.documents.prose import any_of
from stepcheck.latex import Equation, Relation, usage_of
from stepcheck.latex.syntax.tree import Name, alone

_ONE_POINT = any_of(r"(?:point|value) (?:_ )?(?:where|at which|for which)|only (?:there|at)|there only")
#: These also stand before a formula that holds everywhere, as in "in equilibrium, b(v) = v/2".
_MAYBE_ONE_POINT = any_of(
    r"(?:at|in) (?:[\w-]+ ){0,3}(?:equilibrium|optimum|crossing|crossover|threshold|intersection|boundary|"
    r"resonance|price|point)|cross|intersect|meet|coincide|clear(?:s|ing)|"
    r"first[- ]order condition|equat(?:e|ing)|break[- ]even|indifferen\w+"
)
_SINGLED_OUT = (
    r"\b(?:(?:nearest|closest|farthest|strongest|weakest|best|worst|selected|chosen|particular|one|single) "
    r"[\w-]+,? (?:(?:indexed|denoted|say|with index)(?: by)? )?|for some |there (?:is|exists) (?:an? )?){0}|"
    r"{0} (?:that |which )?(?:solves|at which|is (?:determined|fixed) by)\b"
)
_LABELS = ("0", "c", "max", "min", "opt", "eq", "th")
_HYPOTHESIS = re.compile(r"\b[Uu]nder (?:[\w-]+ ){0,3}\$[^$=]*H\W*_\W*(\w)\W*\$")
_DENOTES = re.compile(
    r" ?(?:now |here |will )?(denotes?|stands? for|represents?|is|be) (?:now )?(?:the|an?) ([^,.;$]*)"
)
_RECALLS = any_of("where|recall|again")
_HENCEFORTH = any_of(r"now|henceforth|in this (?:\w*section|chapter|example)|redefine\w*|instead")


def hypothesis_in(lead: str) -> str:
    found = set(_HYPOTHESIS.findall(lead))
    return found.pop() if len(found) == 1 else ""


def renamed_by(formula: Equation, definitions: Mapping[str, Definition], section: int) -> str | None:
    """The defined name to which "$τ$ denotes the …" gives a meaning in other words than it had."""
    name = lone_name(formula.expressions[0]) if len(formula.expressions) == 1 else None
    old, said = definitions.get(name or ""), _DENOTES.match(formula.after.text)
    if not (said and old and old.entry):
        return None
    before = formula.before.text.rpartition(". ")[2]
    is_later = old.entry.section != section and said[1] != "is" and not _RECALLS.search(before)
    is_other = not set(re.findall(r"\w{4,}", said[2])) <= set(re.findall(r"\w{4,}", old.entry.setting.words))
    return name if is_other and (is_later or _HENCEFORTH.search(f"{before} {said[0]}")) else None


def is_particular(relation: Relation, lead: str) -> bool:
    """`lead` is the sentence that leads into it."""
    if relation.sign != "=" or relation.position or any(map(is_quantifier, relation.conditions)):
        return False
    names, usage = list(name_nodes(relation.left.tree)), usage_of(relation.left.tree)
    arguments = {x for _, x in usage.arguments}
    letters = arguments | {letter for name in names for letter in name.subscript_letters}
    if any(re.search(_SINGLED_OUT.format(rf"\$\\?{re.escape(x)}\$"), lead, re.I) for x in letters):
        return True
    if len(arguments) != 1:
        return False
    point, words = next(name for name in names if name.text in arguments), re.sub(r"\$[^$]*\$", "_", lead)
    if _ONE_POINT.search(words):
        return True
    head, is_hinted = head_of(relation.left.tree, relation.right.tree), bool(_MAYBE_ONE_POINT.search(words))
    if (head and len(head.parameters) > 1) or has_binder(relation.right.tree):
        return False
    is_labelled = bool(head) and (point.subscript.strip("()") in _LABELS or "hat" in point.accents)
    if point.text not in {name.text for name in name_nodes(relation.right.tree)}:
        is_plain = head and len(letters_in(relation.right.tree)) < 4  # Or it is a functional, as L(θ_i) is.
        return is_hinted or bool(is_plain and (point.subscript or point.accents))
    return (is_labelled and is_hinted) or (
        (is_labelled or is_hinted) and _is_only_an_argument(point, relation)
    )


def _is_only_an_argument(point: Name, relation: Relation) -> bool:
    """On the right side, as the p of D(p) = S(p) is."""
    nodes = list(relation.right.tree.walk()) if relation.right.tree else []
    inside = [alone(child).text for node in nodes if node.kind == "bracket" for child in node.children]
    return inside.count(point.text) == [node.text for node in nodes].count(point.text)

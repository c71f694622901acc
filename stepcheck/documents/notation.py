"""What the words around a formula say of its notation, as "logarithms are to base 2" does."""

import re

from stepcheck.documents.mentions import letters_in
from stepcheck.documents.regimes import is_approximate
from stepcheck.latex import Equation, Relation, Usage, usage_of
from stepcheck.latex.syntax.tree import alone

_EULER = re.compile("Euler'?s constant|Mascheroni", re.IGNORECASE)
#: The words that state a convention, and the function that must stand beside them.
_CONVENTIONS = {
    "base 10": (r"base[- ]\$?(?:10|ten)\b|common log|decibel|\bdB", "log"),
    "base 2": (r"base[- ]\$?(?:2|two)\b|binary log|\bin bits", "log"),
    "base e": (r"base[- ]\$?e\b|natural log|\bnats\b", "log"),
    "normalized sinc": (r"(?<![\w-])normali[sz]ed \W*sinc", ""),
    "unnormalized sinc": (r"(?:un|non)-?normali[sz]ed \W*sinc", ""),
    "entropy": (r"[Ee]ntrop|[Mm]utual [Ii]nformation|Transinformation", ""),
    "differential entropy": (r"[Dd]ifferential entrop", ""),
    "convolution": (r"convol[uv]", ""),
}
_OF_LOGARITHMS = re.compile(r"\blog(?:arithm)?s\b")


def evidence_in(equation: Equation) -> Usage:
    """A lone name in the text may be a function's, so there only a call counts."""
    sides = [side for relation in equation.relations for side in (relation.left, relation.right)]
    trees = [formula.tree for formula in (*sides, *equation.expressions)]
    before, after = equation.before.text.rpartition(". ")[2], equation.after.text.partition(". ")[0]
    usage, words = usage_of(*trees), f"{before} {equation.source} {after}"
    stated = {"gamma"} & letters_in(*trees) if _EULER.search(words) else set()
    stated |= {"gamma"} if any(map(_adds_eulers_constant, equation.relations)) else set()
    paragraphs = f"{equation.before.text} {equation.after.text}"
    for convention, (pattern, function) in _CONVENTIONS.items():
        is_general = not function or _OF_LOGARITHMS.search(paragraphs)
        if is_general or (function, function) in usage.spellings:
            stated |= {convention} if re.search(pattern, paragraphs if is_general else words) else set()
    return Usage(
        functions=usage.called_on_names if equation.is_inline else set(),
        arguments=usage.arguments,
        spellings=usage.spellings,
        conventions=usage.conventions | stated,
    )


def _adds_eulers_constant(relation: Relation) -> bool:
    """The γ of "… ≈ ln n + γ", which comes from nowhere as a term beside a logarithm."""
    right = relation.right.tree
    if right is None or not is_approximate(relation) or "gamma" in letters_in(relation.left.tree):
        return False
    sums = (node for node in right.walk() if node.kind == "sum")
    return any(
        any(term.kind == "signed" and alone(term.children[-1]).text == "gamma" for term in node.children)
        and any(part.text in ("ln", "log") for part in node.walk())
        for node in sums
    )

"""Whether an equation holds for all the values at which a line would use it."""

import re

from stepcheck.documents.entries import Entry
from stepcheck.documents.mentions import differentiated_by, is_number, letters_in, lone_name
from stepcheck.documents.replacing.equations import Equation
from stepcheck.documents.replacing.patterns import arguments_in, tokens_in
from stepcheck.latex import usage_of
from stepcheck.latex.syntax.usage import index_of

#: A system, a transform or a convolution: its value at t − a is not that for signals at t − a.
_OF_WHOLE_SIGNALS = re.compile(
    r"(?<!E)(?<!\{E\})\\\{|[)\]]\s*(\*|\\star|\\ast|\\circledast|\\otimes)|"
    r"(\b[A-DG-OQ-Z]|\\mathcal\{.\})[(\[][^()\[\]]*[(\[][tn][)\]]"
)
_COUNTS = frozenset("ijklmnpqtN")


class Binding:
    """The variables of a line's sums, and those of its integrals, derivatives and limits."""

    def __init__(self, entry: Entry) -> None:
        trees = (entry.relation.left.tree, entry.relation.right.tree)
        usage = usage_of(*trees)
        bigs = (node for tree in trees if tree for node in tree.walk() if node.kind == "big")
        tending = {x.text for big in bigs if big.children[0].text == "lim" and (x := index_of(big))}
        self._summed, self._differentiated = usage.indices, differentiated_by(*trees) | tending
        self._bound = self._summed | self._differentiated | usage.integrated
        self._customary = {"i", "j", "k"} | entry.usage.indices

    def allows(self, equation: Equation, values: dict[str, str]) -> bool:
        """`values` are what stands for its indices. Two that differ in it may not be made one."""
        changed = {letter: value for letter, value in values.items() if letter != value}
        if len({*values.values()}) < len(values) or (changed and equation.line.cues.asks_to_solve):
            return False
        if changed and _OF_WHOLE_SIGNALS.search(f"{equation.old.source} {equation.new.source}"):
            return False
        return all(self._is_an_index(equation, *pair) for pair in changed.items())

    def allows_inside(self, equation: Equation) -> bool:
        """With a variable that the line runs through, it must be a formula, and no equation for that."""
        line, sides = equation.line, (equation.old, equation.new)
        if self._bound & {*map(lone_name, sides)}:
            return False
        own = usage_of(*(side.tree for side in sides))
        shared = letters_in(*(side.tree for side in sides)) & self._bound - own.indices - own.integrated
        is_at_a_point = (
            is_number(equation.new.tree) or line.cues.asks_to_solve or line.around.lead.sets_to_zero
        )
        if is_at_a_point and (self._differentiated or shared - self._summed):
            return False
        if shared and not equation.pattern.is_general:
            return False
        spelt = {f"\\{name}" if len(name) > 1 else name for name in shared}
        return bool(line.first.defines) or any(spelt <= arguments_in(side.source) for side in sides)

    def _is_an_index(self, equation: Equation, letter: str, value: str) -> bool:
        """The t of P_t may be a label, and the n of x_n the last index."""
        letters = {token for token in tokens_in(value) if token.isalpha() or token == letter}
        if letter in letters:
            return True
        is_repeated = tokens_in(f"{equation.old.source} {equation.new.source}").count(letter) > 1
        is_listed = any(letter in tokens_in(c.source) for c in equation.line.first.relation.conditions)
        if letters & self._summed:
            return is_repeated or is_listed or letter in self._customary
        return (is_repeated or is_listed) and letters <= _COUNTS

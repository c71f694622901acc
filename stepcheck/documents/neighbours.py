"""Notes for each line of a document the others that it may rest on."""

import re
from collections import deque
from collections.abc import Sequence

from stepcheck.documents.entries import Around, Entry
from stepcheck.documents.lead_in import LeadIn, citations_in, lead_in
from stepcheck.documents.mentions import is_number
from stepcheck.documents.prose import any_of, sentences
from stepcheck.documents.theorems import Theorems
from stepcheck.latex import Equation
from stepcheck.latex.source.markers import reference_to

_REMEMBERED = 60
_CASE = re.compile(
    r"\b(?:if|when|whenever|at|for|whether|unless|hypothesis|case(?: where| that| of)?)[,:]? *$", re.I
)
_GOES_ON = re.compile(r"$|(?:Then|Hence|Thus|So|This|There|In th(?:is|at) case)")
_GENERAL = any_of(
    r"in general|general case|for (?:any|all|every|arbitrary|general)|otherwise|alternative|always"
)


class Neighbours:
    def __init__(self) -> None:
        self._earlier: deque[Entry] = deque(maxlen=_REMEMBERED)
        self._by_name: dict[str, list[Entry]] = {}
        self._display: Sequence[Entry] = ()
        self._trailing: Sequence[Equation] = ()
        self._cases: list[Entry] = []
        self._theorems = Theorems()

    def add(self, equation: Equation, entries: Sequence[Entry]) -> None:
        self._follow_cases(equation, entries)
        if equation.is_inline:
            self._earlier += entries
            if any(equation is trailing for trailing in self._trailing):
                _explain(self._display, entries)
            return
        lead = lead_in(equation)
        self._theorems.reach(equation)
        in_sentence = {id(relation) for inline in equation.before.formulas for relation in inline.relations}
        beside = [entry for entry in self._earlier if id(entry.relation) in in_sentence]
        for index, entry in enumerate(entries):
            entry.around = self._around(entry, lead, (*beside, *entries[:index]))
            self._remember(entry)
            if entry.relation.link in ("where", "with") or (
                entry.previous and entry.previous.around.explained
            ):
                _explain([line for line in entries[:index] if not line.around.explained], [entry])
        if lead.explains:
            _explain(self._display, entries)
        self._theorems.add(entries)
        self._display, self._trailing = entries, entries[0].cues.trailing if entries else ()

    def forget(self, name: str) -> None:
        """The lines with a name that has been given a new meaning."""
        kept = (x for x in self._earlier if name not in x.relation.usage.variables)
        self._earlier = deque(kept, maxlen=_REMEMBERED)

    def _follow_cases(self, equation: Equation, entries: Sequence[Entry]) -> None:
        """A case that leads into a display lasts until the text turns general. Others end at once."""
        words = equation.before.text
        for case in list(self._cases):
            since = words.rpartition(f"{case.relation.right.source}$")[2]
            is_used = any(not line.is_inline for line in case.around.beside)
            if _GENERAL.search(since) or not (is_used or all(map(_GOES_ON.match, sentences(since)[1:]))):
                self._cases.remove(case)
            else:
                case.around.beside += tuple(entries)
        for entry in entries[:1] if equation.is_inline and _CASE.search(words) else ():
            if entry.relation.sign == "=" and not is_number(entry.relation.right.tree):
                entry.around.lead = LeadIn(is_a_case=True)
                self._cases = [*self._cases[-3:], entry]

    def _around(self, entry: Entry, lead: LeadIn, beside: tuple[Entry, ...]) -> Around:
        names = (*lead.cited, *citations_in(" ".join(entry.relation.remarks)))
        unproved = self._theorems.unproved
        cited = tuple(line for name in names for line in self._by_name.get(name, ()) if line not in unproved)
        earlier = tuple(x for x in self._earlier if x not in unproved and not entry.is_rival_of(x))
        cites_more = any(name not in self._by_name for name in names)
        return Around(lead, earlier, beside, cited, cites_more)

    def _remember(self, entry: Entry) -> None:
        self._earlier.append(entry)
        relation = entry.relation
        for name in filter(None, (relation.label and reference_to(relation.label), relation.number)):
            lines = self._by_name.get(str(name), [])
            self._by_name[str(name)] = [*(line for line in lines if line in entry.around.beside), entry]


def has_lapsed(line: Entry | None, entry: Entry) -> bool:
    """Is the line only a case, as in "if μ = μ₀", which does not reach this entry?"""
    if line is None or line is entry or not line.around.lead.is_a_case:
        return False
    return entry not in line.around.beside and line not in entry.around.explanations


def opens_item(entry: Entry) -> bool:
    """An item of a list is a case of its own, in which a name may get another value."""
    return entry.setting.words.startswith("•") and not entry.cues.is_derived


def _explain(lines: Sequence[Entry], explanations: Sequence[Entry]) -> None:
    for line in lines:
        line.around.explanations += tuple(explanations)
    for explanation in explanations:
        explanation.around.explained = tuple(lines)

"""What the text so far says of the names and marks in a display."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from stepcheck.documents import chance_words
from stepcheck.documents.habits import Habits
from stepcheck.documents.matrix_words import Said, factors_in, said_by, said_in
from stepcheck.documents.natures import Kind, Nature, natures_in
from stepcheck.latex import Document, Equation
from stepcheck.latex.syntax.tree import Name

_MEANS = (
    r"\b(?!(?:the )?mean[- ]value theorem)"
    r"(?:(?:the|an?|sample|time|its|their|zero)[- ]means?|mean (?:value|of|flow|square)s?|\w*averag\w+|"
    r"expect(?:ation|ed value)s?|ensemble|reynolds|fluctuat\w+|(?:co)?variances?|"
    r"complement|negation|closure)\b"
)
_DROPPED = r"\b(?:drop\w*|ignor\w+|omit\w*|discard\w*|neglect\w*|suppress\w*|up to) (?:[\w-]+ ){0,3}"
_AS_A_NAME = (
    r"\b(?:{1}) (?:is |by )?\${0}\$|\${0}\$ (?:(?:be|is|denotes?|for) )?(?:[\w'-]+ ){{0,2}}(?:{1})\b|"
    r"\${0}\$ (?:be|denotes?) (?![^.,]*(?:euler|base|circle|constant|number))\w+"
)
#: What a section may be about, and the words that show it.
_FIELDS = {
    "conjugates": r"\bconjugat|\bcomplex\b|\bphasor|\bimaginary|\bhermitian",
    "means": _MEANS,
    "phasors": r"\bphasor|\bcomplex (?:amplitude|envelope|notation)",
    "all complex": r"\ball (?:\w+ ){1,2}(?:are|be) complex",
    "capitals": r"(?:capital|upper-?case)\b[^.]{0,40}\b(?:matrices|operators)|"
    r"^[\w ]{0,20}\bmatri(?:x|ces)[\w ]{0,20}$",
    "matrices": r"\b(?:matrices|operators)\b",
    "upper indices": r"(?:superscript|exponent)s? (?:\S+ ){0,4}"
    r"(?:ind[ei][xc]|iterat|time (?:level|step)|layer)",
    "quantum": r"\bquantum|\bpauli|\bspin\b|\bqubit|\bcommut|\boperators?\b|\bdirac\b|\\hbar|"
    r"\bheisenberg|\bangular momentum|\bladder|\bobservable",
    "estimates": r"\bestimat|\bfit(?:ted|s)?\b|\bregress|\bpredict|\bresidual|\bsample|"
    r"least[- ]squares|\bpeak",
    "summation convention": r"summation convention|einstein(?:'s)? (?:summation|convention|notation)|"
    r"repeated ind|ind\w+ (?:are|is) summed",
    "other arithmetic": r"boolean|\bGF\W|\\mathbb\W*[FZ]\W*_|(?:finite|galois|binary) field|"
    r"characteristic \W?(?:2|two|p)\b|"
    r"\bmod(?:ulo)?[- ]\W?(?:2|two|[pn])\b(?!\W*pi)|modular arith|"
    r"tropical|max-plus|floating[- ]point|\bxor\b|de morgan|"
    r"integer division|(?:legendre|jacobi) symbol",
    "finite arithmetic": r"\bGF\W|\\mathbb\W*[FZ]\W*_\W*[\dpq]|(?:finite|galois|binary) field|modular arith|"
    r"\bmod(?:ulo)?[- ]\W?(?:2|two)\b(?!\W*pi)|characteristic \W?(?:2|two)\b",
    "principal angles": r"principal (?:argument|value|angle|phase)|\bwrapped|\bwraps?\b",
    "dropped terms": rf"{_DROPPED}(?:constants?|terms (?:that|which) do not depend)\b(?! factor)",
    "dropped factors": rf"{_DROPPED}(?:(?:constant|scale) factors?|(?:multiplicative|normali\w+) \w+)",
    "e as a name": _AS_A_NAME.format("(?-i:e)", "effort|error|elasticity|eccentricity|charge|rate"),
    "π as a name": _AS_A_NAME.format(
        r"(?-i:\\pi)", "profits?|inflation|rate|policy|probability|prior|payoff"
    ),
}
_CONVENTIONS = ("all complex", "summation convention", "principal angles", "e as a name", "π as a name")
_BAR = re.compile(r"\b(?:over)?bars?\b|overline", re.IGNORECASE)


@dataclass(frozen=True)
class Setting:
    """`natures` are by name: `x` itself, `x()` as a function, `x^` with an upper index, and `x*`.

    `recent` are the names spoken of in this section, and `near` those in the display's own paragraph, which
    is `words`. `fields` maps what the section is about to the author's word. `bar` is what a bar was last
    said to mean.
    """

    natures: Mapping[str, Nature] = field(default_factory=dict)
    recent: frozenset[str] = frozenset()
    near: frozenset[str] = frozenset()
    fields: Mapping[str, str] = field(default_factory=dict)
    bar: str = ""
    words: str = ""
    matrices: Mapping[str, Said] = field(default_factory=dict)
    habits: Habits = field(default_factory=Habits)
    chance: tuple[chance_words.Said, ...] = ()

    def names(self, kind: Kind) -> set[str]:
        return {name for name, nature in self.natures.items() if nature.kind == kind}

    def of(self, names: Iterable[Name], kind: Kind) -> dict[str, Nature]:
        """Those of this kind. What is said of $a_k$ is said of a_1."""
        found: dict[str, Nature] = {}
        for name in names:
            family = [name.stem + index for index in "ijklmn" if name.subscript]
            nature = next(filter(None, map(self.natures.get, (name.text, *family))), None)
            found |= {name.text: nature} if nature and nature.kind == kind else {}
        return found

    def at(self, display: Equation, document: Document) -> "Setting":
        """The sentence after a display counts for it too, unless it starts something else."""
        ended = {name: replace(s, passing=frozenset()) for name, s in self.matrices.items() if s.passing}
        setting = replace(self, matrices={**self.matrices, **ended})
        for index, passage in enumerate(display.passages):
            if index:
                kept = {key: words for key, words in setting.fields.items() if _lasts(key, words)}
                earlier = {name: replace(said, is_recent=False) for name, said in setting.matrices.items()}
                setting = replace(setting, recent=frozenset(), fields=kept, matrices=earlier)
            for paragraph in passage:
                setting = setting._after(paragraph, document)
        sequel = re.split(r"(?<=\.) ", display.after.text)[0]
        is_sequel = re.match(r"\W*(?:[a-z]|(?:Here|These|Both)\b)", sequel) and not sequel.endswith(
            (":", ",")
        )
        words = f"{display.before.text} {sequel if is_sequel else ''}"
        beside = [f.source for relation in display.relations for f in relation.conditions]
        beside += [relation.source for relation in display.relations if relation.sign == "∈"]
        setting = setting._told(pair for source in beside for pair in said_by(source, document))
        sources = (relation.source for relation in display.relations)
        setting = setting._told(pair for source in sources for pair in factors_in(source, words, document))
        chance = chance_words.at(display, self.chance, sequel if is_sequel else "", document)
        return replace(setting._after(words, document, leads_in=True), words=words, chance=chance)

    def _told(self, statements: Iterable[tuple[str, Said]]) -> "Setting":
        matrices = dict(self.matrices)
        for name, said in statements:
            for own in [name] if name else {"", *(key for key, old in matrices.items() if old.is_recent)}:
                matrices[own] = said.after(matrices.get(own))
        return replace(self, matrices=matrices)

    def _after(self, paragraph: str, document: Document, *, leads_in: bool = False) -> "Setting":
        said: dict[str, Nature] = {}
        for name, nature in natures_in(paragraph, document):
            if nature.kind == "function":
                name = name.removesuffix("()") + "()"
            if nature.kind != "other" or not (name in self.recent or name in said):
                said[name] = nature
        fields = {key: m[0] for key, words in _FIELDS.items() if (m := re.search(words, paragraph, re.I))}
        bar = self.bar
        for sentence in filter(_BAR.search, paragraph.split(". ")):
            bar = next(
                (key for key in ("conjugates", "means") if re.search(_FIELDS[key], sentence, re.I)), bar
            )
        natures, near = {**self.natures, **said}, frozenset(said)
        setting = Setting(
            natures, self.recent | near, near, {**self.fields, **fields}, bar, "", self.matrices, self.habits
        )
        renamed = {name for name, nature in said.items() if nature.kind in ("other", "real")}
        kept = {name: own for name, own in self.matrices.items() if own.is_recent or name not in renamed}
        return replace(setting, matrices=kept)._told(said_in(paragraph, document, leads_in=leads_in))

    def bar_is_mean(self, is_complex: bool) -> bool:
        """Beside complex numbers, "average power" does not say what a bar is."""
        here = [] if is_complex else _senses_of_a_bar(self.words)
        is_statistical = self.chance and not is_complex and "conjugates" not in self.fields
        return (self.bar or next(iter(here), "means" if is_statistical else "")) == "means" and here != [
            "conjugates"
        ]


def _lasts(key: str, words: str) -> bool:
    """A convention outlasts its section, and a heading such as "Matrix algebra" does not."""
    return key in _CONVENTIONS or words.lower().startswith(("capital", "upper"))


def _senses_of_a_bar(words: str) -> list[str]:
    return [key for key in ("conjugates", "means") if re.search(_FIELDS[key], words, re.IGNORECASE)]

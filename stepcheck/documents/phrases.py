"""The ways in which English names a limit, each turned into a condition with ≪.

Formulas stand between ⟦ and ⟧, so that the words between two of them are never taken for one.
"""

import re
from collections.abc import Iterator, Set

FORMULA = r"⟦[^⟧]*⟧"
#: Stands for the variable of a relation that has only one, as in "for small angles".
ANY = "⟦?⟧"

_TERM = r"⟦(?:(?!\\(?:ll|gg|to|rightarrow|[lg]eq?|in|ne|approx|sim)(?![a-zA-Z]))[^⟧=<>≪≫→≤≥≈])*⟧"
# A comma alone makes no list: "for small x, f(x) is …".
_LIST = rf"(?P<terms>{_TERM}(?:(?:, {_TERM}){{0,6}},? and {_TERM}(?! (?:is |are |held )?(?:fixed|const)))?)"
_OWN_SIZE = r"(?! (?:is )?(?:small|large))"
_VERY = r"(?:(?:very|sufficiently|suitably|both|all|vanishingly|asymptotically|an?) )*"
_NOUNS = r"(?:(?!(?:and|or|for|in|at|to|with|is|are|the|we|then|so|when|as|if|on|by)\b)[a-z-]+ ){0,3}"
_IS = r"(?:(?:is|are|be|being|becomes?|gets?|grows?|remains?|stays?|assumed|taken|to) )*"
_THAN = r"(?:compared (?:to|with)|relative to|in comparison (?:to|with)|than)"
_OTHER = rf"(?:the (?:[a-z-]+ ){{1,3}})?(?P<other>{_TERM}|\d+(?:\.\d+)?|zero|one|unity|infinity|the origin)"
_SIZE = r"(?P<size>small|large|low|high|weak|short|long|big|tiny)"
_NUMBERS = {"zero": "0", "the origin": "0", "one": "1", "unity": "1", "infinity": r"\infty"}
_GREAT = ("large", "high", "long", "big", "larger", "greater", "higher", "longer")
_CUSTOMARY = {
    "temperature": ("T",),
    "frequenc": ("f", r"\omega", r"\nu"),
    "time": ("t",),
    "distance": ("r",),
    "(?:SNR|signal-to-noise)": (r"\gamma", r"\rho"),
    "sample": ("n", "N"),
}
_ORDINALS = {"zeroth": 0, "first": 1, "linear": 1, "second": 2, "quadratic": 2, "third": 3, "fourth": 4}


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_COMPARED = (
    _pattern(rf"{_LIST} {_IS}{_VERY}{_SIZE} {_THAN} {_OTHER}"),
    _pattern(
        rf"{_LIST} {_IS}(?:much|far) (?P<size>smaller|less|lower|shorter|larger|greater|higher|longer)"
        rf" than {_OTHER}"
    ),
)
_SIZED = (
    _pattern(rf"\b{_SIZE}(?: enough)?[- ]{_LIST}{_OWN_SIZE}"),
    _pattern(
        rf"\b(?:for|at|of|with|assum\w+|consider) {_VERY}{_SIZE} (?!signal|scale|pass){_NOUNS}{_LIST}"
        r"(?=\W*$|[,.:)]| (?:we|the|this|it|one|and)\b)"
    ),
    _pattern(rf"(?:{_LIST} (?=are|both|be )|(?P<term>{_TERM}) ){_IS}{_VERY}{_SIZE}\b(?![- ]⟦| {_THAN}|-)"),
)
_NEAR = _pattern(
    rf"{_LIST} {_IS}{_VERY}"
    rf"(?:close to|near|tends? to|tending to|goes to|going to|approach(?:es|ing)?) {_OTHER}"
)
_ABOUT = _pattern(
    r"\b(?:near|close to|(?:expan|series|lineari)\w*(?: [\w-]+){0,3} (?:about|around)|"
    r"(?:neighbou?rhood|vicinity) of) (?:the point )?⟦(?P<term>[^⟧=,]+)=(?P<point>[^⟧=,]+)⟧"
)
_ARGUMENT = _pattern(rf"\b(?P<size>small|large)[- ](?:angle|argument)s?\b(?!,? {_TERM})")
_ORDER = _pattern(
    rf"\b(?P<order>{'|'.join(_ORDINALS)}|leading|lowest)(?: non-?\w+)?[- ](?:order|terms?)"
    rf"(?: terms?| expansion| approximation)? in {_NOUNS}{_LIST}"
)
_POWERS = _pattern(rf"\b(?:in powers of|lineari[sz]\w+ in) {_NOUNS}{_LIST}")
_NEGLECTED = _pattern(
    r"\b(?:(?:neglect|dropp?|ignor|discard|omitt?|keep|retain)\w*(?: [\w-]+){0,5}|(?:up )?to(?: terms of)?)"
    r" (?:order|terms in|powers of) ⟦(?P<term>[^⟧=]+)⟧"
)
_BARE_ORDER = _pattern(rf"\bto ({'|'.join(_ORDINALS)})[- ]order\b")
_BETWEEN = _pattern(rf"(?P<term>{_TERM}) {_IS}(?:between|from) (\S+) (?:and|to) (⟦[^⟧]*⟧|-?\d+(?:\.\d+)?)")
_INTERVAL = _pattern(r"\b(?:on|over|in) (?:the (?:\w+ )?(?:interval|range) )?⟦((?:\\left)?[\[(][^⟧]*,[^⟧]*)⟧")
_MUCH = re.compile(r"\\(?:ll|gg)(?![a-zA-Z])|[≪≫]|<<|>>")
_ARROW = r"(?:\\(?:to|rightarrow|longrightarrow)(?![a-zA-Z])|→)"
# An arrow to anything but a number may be a substitution.
_TENDS = (
    re.compile(rf"⟦([^⟧]*{_ARROW}(?:[-+\d\s.^{{}}/]|\\infty|\\pi|∞)+,?)⟧"),
    _pattern(rf"\b(?:as|limit|when|for) ⟦([^⟧]*{_ARROW}\s*\\?[a-z]+(?:[_^][^⟧]*)?)⟧"),
    _pattern(r"\b(?:for|when|if|near|at) ⟦([^⟧]*(?:\\approx|\\simeq|≈)\s*[01]\s*)⟧"),
    re.compile(r"⟦((\\?[A-Za-z]+)\s*(?:\\approx|\\simeq|≈)\s*\2_\{?\w\}?)⟧"),
)


def marked(text: str) -> str:
    return re.sub(r"\$([^$]*)\$", r"⟦\1⟧", text.replace("~", " "))


def limits_in(clause: str) -> list[str]:
    """As LaTeX conditions."""
    found = [formula[1:-1] for formula in re.findall(FORMULA, clause) if _MUCH.search(formula)]
    tending = (match[1] for pattern in _TENDS for match in pattern.finditer(clause))
    found += [source for source in tending if not re.search(r"\(|\\(?:sin|cos|tan|exp|ln|log)", source)]
    for pattern in _COMPARED:
        for match in pattern.finditer(clause):
            sign = r"\gg" if match["size"].lower() in _GREAT else r"\ll"
            found += [f"{term} {sign} {_other(match)}" for term in _terms(match)]
        clause = pattern.sub("…", clause)
    found += [rf"{term} \to {_other(m)}" for m in _NEAR.finditer(clause) for term in _terms(m)]
    found += [rf"{m['term']} \to {m['point']}" for m in _ABOUT.finditer(clause)]
    for match in (match for pattern in _SIZED for match in pattern.finditer(clause)):
        found += [_sized(term, match["size"]) for term in _terms(match)]
    return found


def implied_limits(clause: str) -> Iterator[str]:
    """Those that an order of expansion implies. "To leading order in N" means that N is large."""
    for match in (*_ORDER.finditer(clause), *_POWERS.finditer(clause)):
        is_leading = (match.groupdict().get("order") or "").lower() == "leading"
        for term in _terms(match):
            if not is_leading or not re.fullmatch(r"[A-Za-z](_.*)?", term.strip()):
                yield _sized(term, "small")
            elif term.strip()[0] in "nNM":
                yield _sized(term, "large")
    for match in _NEGLECTED.finditer(clause):
        size = re.sub(r"^\s*(?:O|\\mathcal\s*\{?O\}?)\s*(?=\(|\\left)", "", match["term"])
        if not re.fullmatch(r"\W*(?:\d+|[nNk](?:\^\W*\d\W*)?)\W*", size):
            yield _sized(size, "small")
    yield from (_sized(ANY, match["size"]) for match in _ARGUMENT.finditer(clause))


def customary_limits(clause: str, letters: Set[str]) -> Iterator[str]:
    """At high temperatures T is large, if the relation has a T."""
    for noun, usual in _CUSTOMARY.items():
        found = [letter for letter in usual if letter.lstrip("\\") in letters]
        sizes = re.findall(
            rf"\b(?:at|for|in the(?: limit of)?) {_VERY}{_SIZE}[- ]{noun}", clause, re.IGNORECASE
        )
        if len(found) == len(sizes) == 1:
            yield _sized(found[0], sizes[0])


def order_in(clause: str) -> int | None:
    """The order to which the result is right. That of a part, as in "expand the root to …", is not."""
    if re.search(r"\b(?:expand\w*|expansion of|approximating) (?:the|each|both|⟦)", clause, re.IGNORECASE):
        return None
    orders = {word.lower() for word in _BARE_ORDER.findall(clause)}
    return _ORDINALS[orders.pop()] if len(orders) == 1 else None


def ranges_in(clause: str) -> Iterator[str]:
    """Those that are in words, or name no variable."""
    for match in _BETWEEN.finditer(clause):
        yield rf"{match[2].strip('⟦⟧')} \le {match['term'][1:-1]} \le {match[3].strip('⟦⟧')}"
    for match in _INTERVAL.finditer(clause):
        named = re.search(rf"({_TERM}) {_IS}$", clause[: match.start()])
        yield rf"{named[1][1:-1] if named else ANY} \in {match[1]}"


def _terms(match: re.Match[str]) -> list[str]:
    return [term[1:-1] for term in re.findall(FORMULA, match["terms"] or match["term"])]


def _other(match: re.Match[str]) -> str:
    return _NUMBERS.get(match["other"].lower(), match["other"].strip("⟦⟧"))


def _sized(term: str, size: str) -> str:
    return rf"{term} \gg 1" if size.lower() in _GREAT else rf"{term} \ll 1"

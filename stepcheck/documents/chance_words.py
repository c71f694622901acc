"""What the text says of random variables: their independence, their moments and their distributions."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from stepcheck.documents.attribution import LIST, sentences_of
from stepcheck.documents.natures import GROUP, trees_in, with_numbered_formulas
from stepcheck.documents.prose import any_of, sentences
from stepcheck.latex import Document, Equation, Node, Unreadable, parse_condition, parse_expression
from stepcheck.latex.syntax.tree import Name, alone, core
from stepcheck.latex.syntax.usage import function_name

_G = f"({GROUP.pattern})"
_SUBJECTS = rf"({LIST}(?= (?:are|have)\b)|{GROUP.pattern})"
_VERBS = r"(?:is|are|be|being|has|have|with|denotes?|follows?|as|an?)\b"
_CHANCE = any_of(
    r"random|expect(?:ation|ed value)s?|(?:co)?variances?|probabili\w+|stochastic|likelihood|posterior|"
    r"distributed|distribution|i\.?i\.?d|unbiased|ensemble average|zero[- ]mean|Erwartungswert|esperanza"
)
_IID = r"\bi\.?\s?i\.?\s?d\b\.?|\bIID\b|independent(?:ly)?,? (?:and )?identical\w*|random sample"
_HAVING = r"(?:\b(?:with|has|have|having|and|of)|,) (?:\w+ )?"
_PROPERTIES = {
    "i.i.d.": _IID,
    "independent": r"(?<!pairwise )(?<!linearly )\bindependent(?:ly)?\b(?! variables? #)",
    "uncorrelated": r"\buncorrelated\b|pairwise independent",
    "zero mean": r"\bzero[- ]mean|mean[- ]zero|\bcent(?:e)?red\b(?! (?:at|on|around|about))",
    "unit variance": r"unit[- ]variance",
    "constant": r"(?<!random )\b(?:constants?|deterministic|non-?random|fixed)\b",
    "random": r"(?<!non-)\brandom\b",
    "mean": rf"{_HAVING}(?:mean|expectation|expected value)(?: vector)? (#\d+#|0(?![.,]?\d))",
    "variance": rf"{_HAVING}(?:co)?variance(?: matrix)? (#\d+#|1(?![.,/]?\d))",
    "deviation": rf"{_HAVING}standard deviation (#\d+#|1(?![.,/]?\d))",
    "normal": r"\b(?:standard |complex )?(?:[Gg]aussian|(?<!-)normal(?:ly)?|AWGN|CSCG)\b",
    "white": r"(?<!spatially )\bwhite\b|\bAWGN\b",
    "stationary": r"\b(?:stationary|WSS)\b(?! (?:distribution|point|polic|state|solution|target|equil))",
    "noise": r"(?<!-to-)(?<!of )(?<!of the )(?<!multiplicative )\b(?:noises?|AWGN|innovations?)\b"
    r"(?: (?:vector|term|process|sample|sequence|matrix)s?)?"
    r"(?=[,.;:]|$| [#(]| (?:with|at|and|is|are|has|which)\b)",
}
_NAMED = re.compile(
    r"\b(poisson|bernoulli|exponential|gamma|beta|binomial|rayleigh)(?:ly)?(?:[ -][a-z-]+){0,3} "
    r"with (?:an? )?((?:(?:\w+ )?(?:parameters?|rate|probability|shape|scale|mean) #\d+#|unit (?:mean|rate))"
    r"(?:,? and (?:(?:rate|scale)(?: parameter)? )?#\d+#(?! (?:is|be|an?)\b))?)",
    re.I,
)
_UNIFORM = re.compile(r"\buniform(?:ly)?(?: [a-z]+){0,3}? (?:on|over|in) (?:the \w+ )?(#\d+#)")
#: Before or after a property, these make another of it.
_WEAKER = re.compile(r"\b(?:non|sub|super|log|half|inverse|truncated|nearly|almost|roughly|quasi)[- ]$", re.I)
_OTHER = re.compile(r" (?:given|mixtures?|increments|components|entries|elements)\b")
#: Between a name and a property, these bring in another subject.
_ASIDE = re.compile(
    r"\b(?:whose|by|in|plus|but|although|while|whereas|where|(?:functions?|sum|product|ratio|square) of|"
    r"and (?:the|its|their))\b"
)
#: What is said beside these is a system's model, on which later sections rest.
_SYSTEM = any_of(r"noise|AWGN|symbols?|channels?|transmit\w*|interference|pilots?|fading|shocks?")
_TOPICS = ("chance", "family", "Isserlis")
_COLOURED = any_of(r"(colou?red|correlated|dependent)\b[^.]{0,30}noise|noise[^.]{0,40}\b(correlated|bias)")
#: A moment that is stated beside this holds for some indices only.
SOME_INDICES = re.compile(r"\s*(?:[i-nst]|\\tau) *(?:[<>=]|\\[lg]eq?\b(?! *0)) *(?:[a-z]|\d+)\s*")
_TIED = any_of(r"(?<!-)correlated|dependent|depends?")
_DENIED = any_of(
    r"not|no|n't|never|only if|iff|unless|whether|conditional\w*|approximate\w*|asymptotic\w*|versus"
)
_PASSING = any_of(r"if|when|whenever|case|under|provided")
_NEW_SCENE = any_of(r"examples?|exercises?|another|instead")
_FAMILY = any_of(
    r"Gaussians?|normally|normal (?:distribution|random|vari)\w*|Isserlis|Wick|Poisson|Rayleigh|circular\w*"
)
#: After a display, this gives the reason for one of its steps.
_REASON = re.compile(
    r"(?s)\b(?:used?|uses|because|since|follows)\b.*\b(uncorrelated|independen\w+|zero.mean)"
)
#: Words that may tie the variables in a way that is not read.
_UNREAD = any_of(
    r"orthogonal\w*|white|stationar\w+|disjoint|exclusive|partition\w*|unbiased|indicators?|binary|standardi[sz]\w+|"
    r"Bernoulli|exchangeable|martingale|Markov|subsets?|identically|same distribution|independence|exogen\w+|"
    r"(?:no|not|zero) (?:correlat|depend)\w*|unrelated|unabhängig\w*|independientes?|indépendant\w*"
)


class Said(NamedTuple):
    """`trees` are the formulas that go with it. One that `is_passing` holds for the next display only."""

    kind: str
    names: tuple[Node, ...] = ()
    trees: tuple[Node, ...] = ()
    words: str = ""
    is_passing: bool = False
    is_old: bool = False
    #: It outlasts a heading; and it has done so.
    is_lasting: bool = False
    is_distant: bool = False
    is_naming: bool = False


def key_of(tree: Node) -> str | None:
    """The name of a variable, a process x(t) or a sequence {X_i}."""
    tree = alone(tree)
    if tree.kind == "term" and isinstance(head := tree.children[0], Name) and len(tree.children) == 2:
        return function_name(head, tree.children[1]) if tree.children[1].kind == "bracket" else None
    if core(tree).text == "{}":
        return key_of(core(tree).children[0])
    return tree.text if isinstance(tree, Name) else None


def at(display: Equation, earlier: Sequence[Said], sequel: str, document: Document) -> tuple[Said, ...]:
    """What is in force at a display. It lasts until a heading or a new example."""
    found = tuple(said._replace(is_old=True) for said in earlier if not said.is_passing)
    for index, passage in enumerate(display.passages):
        found = _past_a_heading(found) if index else found
        for paragraph in passage:
            found = _after(found, paragraph, document)
    remarks = [remark for relation in display.relations for remark in relation.remarks]
    found = _after(
        found, ". ".join([sequel, *(f"Under {remark}" for remark in remarks)]), document, is_sequel=True
    )
    if reason := _REASON.search(re.split(r"(?<=\.)\s", display.after.text)[0]):
        found += (Said("unread", words=reason[1], is_passing=True),)
    lead = sentences(display.before.text)[-1]
    for relation in display.relations:
        if relation.sign == "∼" and relation.left.tree and relation.right.tree and not _DENIED.search(lead):
            words = f"{display.source} {lead}"
            said = _of_relation([relation.left.tree], "∼", relation.right.tree, words)
            lasting = (own._replace(is_lasting=bool(_SYSTEM.search(lead))) for own in said)
            found += (Said("chance"),) * bool(relation.no_claim) + tuple(lasting)
    return found


def _past_a_heading(found: Sequence[Said]) -> tuple[Said, ...]:
    kept = (said for said in found if said.is_lasting or said.kind == "chance")
    return tuple(said._replace(is_distant=said.is_lasting) for said in kept)


def _after(
    earlier: Sequence[Said], paragraph: str, document: Document, *, is_sequel: bool = False
) -> tuple[Said, ...]:
    """What is in force after it. A name that is introduced again loses what was said of it."""
    found = list(earlier)
    if scene := _NEW_SCENE.search(paragraph):
        is_system_kept = not scene[0].lower().startswith("ex") or "or example" in paragraph
        found = [s for s in found if s.kind in _TOPICS or (s.is_lasting and is_system_kept)]
    if (family := _FAMILY.search(paragraph)) and all(said.kind != "family" for said in found):
        found.append(Said("family", words=family[0]))
    found += [Said("Isserlis", is_lasting=True)] * bool(re.search(r"Isserlis|Wick's", paragraph))
    found += [Said("coloured", is_lasting=True)] * bool(_COLOURED.search(paragraph))
    if not any(said.kind == "chance" for said in found):
        if not (
            _CHANCE.search(paragraph)
            or re.search(
                r"\\sim\b|dependent|correl|is exponential|follows an? |E\W{0,3}[\[{]|noise", paragraph
            )
        ):
            return tuple(found)
        found = [Said("chance")] * bool(
            _CHANCE.search(paragraph) or re.search(r"\\sim[^$]{1,25}\(", paragraph)
        ) + found
    words, sources = with_numbered_formulas(paragraph)
    for sentence, following in pairwise([*sentences_of(words), ""]):
        new = list(_Sentence(sentence, sources, document).statements())
        is_over = sentence.endswith(".") and not (
            is_sequel or re.match("Then|In th(?:is|at) case", following)
        )
        if is_over and re.search(r"\b(?:[Ii]f|[Ww]hen(?:ever)?)\b", sentence):
            new = [
                said if said.kind in ("random", "constant") else Said("unread", words="if") for said in new
            ]
        for denial in (said for said in new if said.kind == "denial"):
            keys = {*map(key_of, denial.names)}
            found = [s for s in found if s.kind not in denial.words or not keys & {*map(key_of, s.names)}]
        new = [said for said in new if said.kind != "denial"]
        if re.search(r"\b(?:[Ll]et|[Ff]or (?:any|all|arbitrary|general)|[Ii]n general)\b", sentence):
            again = {key_of(name) for said in new if said.kind == "random" for name in said.names}
            is_general = "eneral" in sentence
            found = [s for s in found if not (again & {*map(key_of, s.names)} or (is_general and s.names))]
        anew = {key_of(name) for said in new if said.kind not in ("noise", "constant") for name in said.names}
        found = [s for s in found if not (s.is_distant and anew & {*map(key_of, s.names)})]
        is_passing = bool(_PASSING.search(sentence))
        is_system = bool(_SYSTEM.search(sentence)) and not is_passing
        for said in new:
            is_lasting = is_system and bool(said.names or said.trees) and said.kind != "constant"
            found.append(said._replace(is_passing=is_passing, is_lasting=is_lasting))
    return tuple(found[:2] + found[2:][-80:])


def _of_relation(names: Sequence[Node], sign: str, right: Node, source: str) -> Iterator[Said]:
    if sign == "∼":
        yield Said("law", tuple(names), (right,), source)
        yield from [Said("i.i.d.", tuple(names))] * bool(re.search(_IID, source))
    elif sign in ("=", ":=", "≡") and len(names) == 1:
        yield Said("equation", (), (names[0], right))


class _Sentence:
    def __init__(self, text: str, sources: list[str], document: Document) -> None:
        self._text, self._sources, self._document = text, sources, document

    def statements(self) -> Iterator[Said]:
        text, is_denied = self._text, bool(_DENIED.search(self._text))
        for number in re.findall(r"#(\d+)#", text):
            yield from () if is_denied else self._of_formula(self._sources[int(number)])
        for kind, pattern in _PROPERTIES.items():
            for match in re.finditer(pattern, text):
                names = self._subject(match, is_prefix=not match.groups())
                other = re.match(
                    rf" (?:of|from|with) (?:the )?(?:[a-z]+ ){{0,2}}{_G}(?! (?:is|are|be|has|have)\b)",
                    text[match.end() :],
                )
                trees = self._values(match[1]) if match.groups() else self._trees(other[1]) if other else ()
                is_vague = not other and re.match(
                    r" (?:of|from|with)\b(?! (?:each|one|zero|mean))", text[match.end() :]
                )
                is_relation = kind in ("independent", "uncorrelated")
                is_other = _WEAKER.search(text[: match.start()]) or (
                    _OTHER.match(text, match.end())
                    and (kind == "normal" or "given" in text or "incr" in text)
                )
                is_unsure = is_denied or is_other or (is_vague and is_relation)
                is_unsure = is_unsure or ("respectively" in text and len(names) > 1 and not is_relation)
                if kind == "noise":
                    is_beside = re.search(r"\b(?:with|and|to|of)\b[^#]*$", text[: match.start()])
                    is_its = text[match.end() :].startswith(" #") or not is_beside
                    yield from [Said(kind, names if is_its else ())] * (not is_denied)
                elif kind not in ("random", "constant") and (is_unsure or not names):
                    yield Said("unread", words=match[0])
                    yield from [Said("denial", names, words=f"{kind} i.i.d.")] * is_denied
                    if is_relation and not (is_unsure or re.search(rf"# {_VERBS}", text[: match.start()])):
                        yield Said(kind, is_passing=True)
                    elif not (is_relation or is_unsure or kind == "i.i.d."):
                        yield Said(kind, trees=trees, words=text)
                elif names and not (is_denied and kind == "constant"):
                    yield Said(kind, names, trees, text if kind == "normal" else match[0])
        if (tied := _TIED.search(text)) and not is_denied:
            yield Said("denial", self._subject(tied, is_prefix=True), words="independent uncorrelated i.i.d.")
        if (law := _NAMED.search(text)) and not (is_denied or _WEAKER.search(text[: law.start()])):
            values = re.findall(r"#\d+#|1", law[2].replace("unit", "1"))
            trees = tuple(tree for value in values for tree in self._values(value))
            yield Said("named", self._subject(law, is_prefix=False), trees, f"{law[1].lower()} {law[2]}")
        if (law := _UNIFORM.search(text)) and not (is_denied or re.search("discrete|integer|index", text)):
            ends = tuple(end for tree in self._values(law[1]) for end in alone(tree).children)
            is_interval = bool(re.match(r"\s*(?:\\left)?[\[(]", self._sources[int(law[1].strip("#"))]))
            yield from [Said("named", self._subject(law, is_prefix=False), ends, "uniform")] * is_interval
        yield from (Said("unread", words=word) for word in _UNREAD.findall(re.sub(_IID, "", text))[:1])

    def _of_formula(self, source: str) -> Iterator[Said]:
        if "\\sim" in source or (
            "=" in source and re.search(r"E|[Vv]ar|[Cc]ov", source) and len(source) < 120
        ):
            try:
                *listed, last = parse_condition(source, document=self._document).children
            except Unreadable:
                yield from [Said("unread", words=source)] * ("\\sim" in source)
                return
            numbers = re.findall(r"#(\d+)#", self._text)
            if "=" in source and any(SOME_INDICES.fullmatch(self._sources[int(k)]) for k in numbers):
                return
            if len(last.children) in (3, 5) and all(len(chain.children) == 1 for chain in listed):
                *sides, right = last.children[::2]
                for side in sides:
                    yield from _of_relation(
                        [*listed, side], last.children[-2].text, right, source + self._text
                    )

    def _subject(self, match: re.Match[str], is_prefix: bool) -> tuple[Node, ...]:
        """The names in "independent variables X and Y", or else the last that a verb or "with" follows."""
        before, after = self._text[: match.start()], self._text[match.end() :]
        stop = r"(?!(?:of|from|with|and|then|we|so|the|that|is|are|for|in|to|by|as|if|mean|variance|where)\b)"
        if is_prefix and (found := re.match(rf"(?:,? {stop}[A-Za-z.-]+){{0,4}} {_G}", after)):
            return self._trees(found[1])
        groups = list(
            re.finditer(rf"(?<!mean )(?<!variance )(?<!of )(?<!# ){_SUBJECTS}(?=,? (?:{_VERBS}|$))", before)
        )
        if not groups:
            return ()
        gap, lead = before[groups[-1].end() :] + match[0], before[: groups[-1].start()]
        is_near = len(before[groups[-1].end() :].split()) < (8 if is_prefix else 16)
        is_part = re.search(r"\b(?:of|between) #\d+# and $", lead)
        return self._trees(groups[-1][1]) if is_near and not (is_part or _ASIDE.search(gap)) else ()

    def _trees(self, group: str) -> tuple[Node, ...]:
        sources = (self._sources[int(number)] for number in re.findall(r"\d+", group))
        lefts = (re.split(r"\\sim\b|\\in\b|=|\\overset|\\stackrel", source)[0] for source in sources)
        return tuple(tree for left in lefts for tree in trees_in(left, self._document))

    def _values(self, word: str) -> tuple[Node, ...]:
        source = self._sources[int(word.strip("#"))] if "#" in word else word
        with suppress(Unreadable):
            return (
                parse_expression(re.split(r"[<>]", source.rpartition("=")[2])[0], document=self._document),
            )
        return ()

"""What the words that lead into a display say of how it was reached."""

import re
from dataclasses import dataclass

from stepcheck.documents.prose import any_of, sentences
from stepcheck.latex import Equation
from stepcheck.latex.source.markers import REFERENCE, reference_to

_ALGEBRA = any_of(
    r"re-?arrang\w+|solv(?:e|ed|ing)(?: [\w()]+){0,3} for|isolat(?:e|ing)|re-?writ\w+|"
    r"simplif(?:y|ies|ying|ied)|equivalently|equivalent to|cross-multipl\w+|"
    r"(?:multipl|divid|squar)\w+ (?:both sides|through\w*|out)|"
    r"factor(?:ing|ize|izing|ise|ising)|(?:collect|gather|group)(?:ing)? (?:\w+ )?terms|cancell?ing|"
    r"umstell\w+|umgestellt|umform\w+|umgeformt"
)
#: After "the second" that stands for an equation, and is no adjective.
_NO_NOUN = r"(?:\W*$|,| (?:from|into|in the|to|by|and|equations?|lines?|gives|yields|we|together)\b)"
_LINES = rf"(?:first|second|last|latter|former|two|these|both|them){_NO_NOUN}|equation|\(\w*\d|{REFERENCE}"
_COMBINING = any_of(
    r"substitut(?:e|ed|ing|ion)|plug(?:ging|ged)?|insert(?:ing|ed)?|combin(?:e|ed|ing)|eliminat(?:e|ing)|"
    r"equating|einsetzen|eingesetzt|splitting off|expanding(?!.*(?:series|taylor|order|about|around|powers))|"
    rf"(?:add|subtract|multiply|divid)ing(?= (?:the )?(?:{_LINES}))"
)
_CONSEQUENCE = any_of(
    r"therefore|thus|hence|so|then|gives?|giving|yield\w*|becomes?|gets?|obtain\w*|follows|impl(?:y|ies|ying)|"
    r"leads?|leading to|leaves|reduces?|turns? into|results? in|arrive|find|finally|written|expressed|means|"
    r"(?:comes|works out|evaluates) to|"
    r"that is|i\.e|or|using|we have|expand\w*|solv\w+|somit|damit|daher|folgt|ergibt|erhalten|bzw"
)
_HEDGE = any_of(
    r"if|when|whenever|unless|cases?|special|particular|assum\w+|suppos\w+|neglect\w*|negligible|ignor\w+|"
    r"omit\w*|drop\w*|approx\w*|limit|small|large|similar\w*|likewise|analog\w+|other|another|instead|"
    rf"second(?!{_NO_NOUN})|decibels?|dB|"
    r"whereas|while|but|however|alternativ\w+|contrast|conversely|new|general\w*|modif\w+|replac\w+|chang\w+|"
    r"normali[sz]\w+|scal(?:ed|ing)|(?:re)?defin\w+|denot\w+|choos\w+|set(?:ting)?|let(?:ting)?|without|absorb\w*|"
    r"example|consider|now|also|includ\w+|convention\w*|units?|version|up to|"
    r"(?:ex|inter)chang\w+|swap\w*|symmetry|differentiating|integrating|conjugat\w+|transposing|"
    rf"add(?:ing)?(?! (?:the )?(?:{_LINES}))|"
    r"posteriori|unbiased|unlike|regulari[sz]\w+|penali[sz]\w+|constrained|subject to|"
    r"substitut\w+ _ (?:for|with|by)|wenn|falls|fall|f\W*u?r|analog"
)
_MORE = any_of(
    rf"(?:us|apply|exploit)\w*(?! (?:{_LINES}))|since|because|not(?:e|ing)|recall\w*|fact|"
    r"values?|evaluat\w+|at|equat(?:e|ing)"
)
_TO_ZERO = re.compile(r"\b(?:set|equat)\w* [^,.]{0,50}?\bto (?:zero\b|0\b|\$0\$)", re.IGNORECASE)
_OPTIMUM = any_of(
    r"first[- ]order (?:\w+ )?conditions?|FOCs?|(?:max|min)imi[sz](?:e[sd]?|ing|er)|optim(?:al|um)|"
    r"(?:max|min)imum|MLE|least[- ]squares|(?:stationary|critical) point|(?:derivative|gradient)s? vanish\w*"
)
_STEADY = any_of(r"steady[- ]states?|fixed[- ]points?|stationary|equilibrium|long[- ]run|converge\w*")
_SLOPE_IS_ZERO = re.compile(r"\$[^$]*(?:partial|nabla|\bd)[^$]*= ?0 ?\$")
_DERIVATIVE = re.compile(r"\\partial|\\d?dot\b|\\nabla|\{(?:\\mathrm\W*)?d\b|\{d[a-z\\]|'")
_DIFFERENTIATES = any_of(r"differentiat\w+|derivatives?")
_EXPLAINS = re.compile(r"\W*(?:where|with|in which|wobei|mit)\W*$", re.IGNORECASE)
_CITED = re.compile(
    rf"(?P<key>{REFERENCE}\w+)|(?:\\(?:eq|c|auto)?ref ?\{{|\beq\}}?`?(?=eq)|@(?=eq-))(?P<label>[\w:.-]*\w)|"
    r"(?<![\w$])\((?P<number>[A-Z]?[\d.]*\d[a-z]?)\)"
)
_SHORT = 6


@dataclass(frozen=True)
class LeadIn:
    """`step` quotes words that name an operation on equations, and `is_algebra` says that it needs only one.

    `consequence` quotes weaker words, such as "hence", and `hedge` those that may bring in another case.
    `cited` are numbers, and labels as `reference_to` spells them. `explains` is for a bare "where", and
    `sets_to_zero` for words that make the line before a first-order condition. `words` are the sentence.
    """

    step: str = ""
    is_algebra: bool = False
    consequence: str = ""
    hedge: str = ""
    cited: tuple[str, ...] = ()
    explains: bool = False
    sets_to_zero: bool = False
    #: An equation in the text stands right after a word such as "if" or "at".
    is_a_case: bool = False
    is_optimum: bool = False
    is_steady: bool = False
    differentiates: bool = False
    words: str = ""
    #: It is the conclusion of a theorem, or what the text sets out to show.
    is_to_prove: bool = False
    #: The words appeal to something besides the lines that they cite.
    uses_more: bool = False


def lead_in(display: Equation) -> LeadIn:
    *earlier, words = sentences(display.before.text)
    is_sequel = earlier and len(words.split()) < _SHORT  # "Put (1) into (2). We get"
    if is_sequel and (_ALGEBRA.search(earlier[-1]) or _COMBINING.search(earlier[-1]) or not words):
        words = f"{earlier[-1]} {words}"
    differentiates = bool(_DIFFERENTIATES.search(words))
    slope = re.search("(?i)differentiating", words) if _DERIVATIVE.search(display.source) else None
    words = words.replace(slope[0], "hence") if slope else words
    words, zeroings = _TO_ZERO.subn(" hence ", words)
    is_optimum = bool(_OPTIMUM.search(words) or _SLOPE_IS_ZERO.search(words))
    cited, words = citations_in(words), re.sub(r"\$[^$]*\$", "_", words)
    algebra, combining, consequence, hedge = (
        found[0] if (found := pattern.search(words)) else ""
        for pattern in (_ALGEBRA, _COMBINING, _CONSEQUENCE, _HEDGE)
    )
    combining = combining or (slope[0] if slope else "")
    is_new_item = display.before.text.startswith("•") and not (algebra or combining or consequence)
    explains = bool(_EXPLAINS.match(display.before.text))
    return LeadIn(
        combining or algebra,
        bool(algebra and not combining),
        consequence,
        hedge or "•" * is_new_item,
        cited,
        explains,
        zeroings > 0,
        is_optimum=is_optimum,
        is_steady=bool(_STEADY.search(words)),
        differentiates=differentiates,
        words=words,
        uses_more=bool(_MORE.search(words)),
    )


def citations_in(words: str) -> tuple[str, ...]:
    return tuple(m["key"] or m["number"] or reference_to(m["label"]) for m in _CITED.finditer(words))

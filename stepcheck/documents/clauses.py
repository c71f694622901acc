"""Which clauses of the text between two displays speak of which, and whether they assert a regime."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from stepcheck.documents import phrases
from stepcheck.documents.phrases import FORMULA, marked
from stepcheck.documents.prose import any_of, sentences
from stepcheck.latex import Equation

_TURN = re.compile(r";|\b(?:whereas|while|whilst|but|however|although|though|yet|conversely)\b", re.I)
_AND = r"\b(?:and|or)\b(?! (?:⟦(?![^⟧]*(?:=|\\approx|\\sim))|small|large))"
_NEXT_CLAUSE = re.compile(rf"{_TURN.pattern}|{_AND}|\b(?:so|hence|thus)\b", re.I)
_JOINT = re.compile(rf"{_NEXT_CLAUSE.pattern}|\b(?:which|we|giving|then)\b", re.I)
_LAST_CLAUSE = re.compile(rf"{_TURN.pattern}|, {_AND}(?! (?:\w+ing|so|hence|thus|therefore|we)\b)", re.I)
_NEGATION = any_of(
    r"not|no longer|never|cannot|\w+n't|unless|except|fails?|breaks? down|poor\w*|invalid|inaccurate|"
    r"without|violat\w+|outside|beyond|away from|neither|either|respectively|unlike|opposed|rather than|"
    r"in degrees|"
    r"exclud\w+|until|less accurate|worse\w*|substitut\w+|instead of|even (?:for|if|when)|between the"
)
_ALTERNATIVES = re.compile(r"(?:⟧|small|large|low|high),? or (?:for |when )?(?:⟦|small|large|low|high)")
_OPPOSITES = re.compile(r"\b(?:small|large|low|high) and (?:for )?(?:small|large|low|high) ⟦")
_QUALIFIES = re.compile(
    r"\W*(?:for|where|with|if|when|whenever|provided|valid|assuming|as|in|at|to|up to|since|because|near|"
    r"neglecting|ignoring|dropping|correct|accurate|on|over|⟦|"
    r"(?:which|an? \w+(?: that| which)?) (?:holds|applies|is (?:\w+ )?(?:valid|accurate|good))|"
    r"an? \w+ (?:valid|accurate))(?![a-z])"
)
_REFERS_BACK = re.compile(
    r"\W*(?:Here\b|(?:This|It|The (?:above|last|approximation|expansion|fit))\b"
    r".{0,40}?\b(?:valid|holds|accurate|good|applies|assumes?|requires?|uses?)\b)"
)
_SUPPOSES = any_of(r"assum\w+|suppose|consider|let|take|interested|focus|restrict")
_FOLLOWS = re.compile(r"\W*(?:Then|We then|In (?:this|that) (?:limit|case|regime)|Under (?:this|these))\b")
_CHANGES = any_of(
    r"opposite|other|otherwise|general\w*|exact\w*|contrast|now|next|small|large|high|low|limit of|far|near"
)


class Between(NamedTuple):
    """The parts of the text between two displays that speak of the first, and of the second."""

    of_first: str
    of_second: str


def divide(text: str, first: Equation | None, is_approximate: bool) -> Between:
    """`first` is the display that the text follows, if any, and `is_approximate` is said of it."""
    parts = [marked(sentence) for sentence in sentences(text)]
    opening, is_closed = parts[0], len(parts) > 1 or parts[0].endswith(".")
    ended = first is None or re.search(
        r"\.(?:\s|\\[,;\\]|\\(?:label|end)\{[^}]*\}|\\nonumber)*$", first.source
    )
    of_first = ""
    if first is not None and (_REFERS_BACK.match(opening) or (not ended and _QUALIFIES.match(opening))):
        joint = _JOINT.search(opening, len(opening) - len(opening.lstrip(", (")) + 12)
        turn = _TURN.search(opening)
        if is_closed:
            of_first, parts[0] = _NEXT_CLAUSE.split(opening)[0], ""
        elif cut := turn or joint:
            of_first, parts[0] = opening[: cut.start()], opening[cut.start() :]
        elif is_approximate:  # It may speak of either.
            parts[0] = ""
    elif first is not None and is_closed and opening[:1].islower():
        parts[0] = ""
    has_second = len(parts) > 2 or (len(parts) == 2 and parts[1].endswith("."))
    if first is not None and has_second and not parts[0] and _REFERS_BACK.match(parts[1]):
        of_first, parts[1] = f"{of_first} {_TURN.split(parts[1])[0]}", ""
    return Between(of_first, _leading(parts))


def _leading(parts: Sequence[str]) -> str:
    """The clause that runs into a display, with the sentence before it if that sets its scene."""
    last = _LAST_CLAUSE.split(parts[-1])[-1]
    if len(parts) < 2 or last != parts[-1] or names_a_limit(last) or _CHANGES.search(last):
        return last
    is_setting = _SUPPOSES.search(parts[-2]) or _FOLLOWS.match(last)
    return f"{parts[-2]} {last}" if is_setting and not _TURN.search(parts[-2]) else last


def names_a_limit(words: str) -> bool:
    return bool(phrases.limits_in(words) or list(phrases.implied_limits(words)))


def is_plain(clause: str) -> bool:
    """Does it assert one regime?"""
    words = re.sub(r"\bso that [^,]*", "", re.sub(FORMULA, "⟦⟧", clause))
    return not (_NEGATION.search(words) or _ALTERNATIVES.search(words) or _OPPOSITES.search(words))

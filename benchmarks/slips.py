"""Measures the checks by spelling on documents that are taken to be right, and fits their weights.

    python benchmarks/slips.py measure FILE...    suspects as they stand, and planted slips found
    python benchmarks/slips.py fit FILE...        the table in stepcheck/documents/sketches/odds.py

No prover runs, so a relation that holds may count as suspect here, and a slip that is refuted as missed.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterator

import numpy as np

from stepcheck import latex
from stepcheck.documents.sketches import odds
from stepcheck.documents.sketches.letters import stray_letters
from stepcheck.documents.sketches.odds import Clues
from stepcheck.documents.sketches.patterns import broken_patterns
from stepcheck.documents.sketches.renamings import half_renamed
from stepcheck.documents.sketches.restatements import misstated
from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.symbols import symbols_of
from stepcheck.documents.sketches.terms import lost_operators
from stepcheck.documents.sketches.values import CLOSING, OPENING, TRANSPOSES, Tokens, end_of, is_name
from stepcheck.latex import Document
from stepcheck.latex.syntax.vocabulary import ACCENTS

#: The start and end of some tokens, and what is put in their place.
Slip = tuple[int, int, Tokens]

CHECKS = (misstated, broken_patterns, stray_letters, lost_operators, half_renamed, odds.miscopied)
ROUNDS, SHARE, CARRIED_ON = 4, 0.3, 0.25
CUSTOMARY = ("d", "e", "E", "T", r"\pi", r"\mathbb{E}")


def letters(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    """`near` are the letters of the lines nearby."""
    for symbol in symbols_of(tokens):
        if is_name(symbol.base) and symbol.base not in CUSTOMARY and not symbol.base.startswith(r"\mathrm"):
            at, own = tokens.index(symbol.base, symbol.start), [t for t in tokens if is_name(t)]
            for pool in (own, own, near, near, "abcfhkmnrsuvwxyzAKMNW"):
                alike = [t for t in pool if t.partition("{")[1:2] == symbol.base.partition("{")[1:2]]
                yield from [(at, at + 1, (random.choice(alike),))] if alike else []


def in_scripts(tokens: Tokens) -> list[int]:
    return [at for s in symbols_of(tokens) if s.lower for at in range(s.start + 2, s.end)]


def indices(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    for at in in_scripts(tokens):
        if tokens[at] in "ijkmnt012":
            yield at, at + 1, (random.choice("ijkn" if tokens[at].isalpha() else "012i"),)
        if tokens[at] in "+-" and tokens[at + 1] == "1":
            yield at, at + 2, ()
        if tokens[at - 2 : at + 2 : 3] == ("_", "}") and random.random() < 0.5:
            yield at - 2, at + 2, ()


def signs(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    for at, token in enumerate(tokens):
        is_first = not at or tokens[at - 1] in OPENING
        if token in "+-":
            yield at, at + 1, () if is_first else ("+" if token == "-" else "-",)


def marks(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    for at, token in enumerate(tokens[:-3]):
        if (
            token == "^"
            and tokens[at + 2] in ("2", "-", "H", "*", *TRANSPOSES)
            and end_of(tokens, at + 1) < at + 6
        ):
            yield at, end_of(tokens, at + 1), ()
        elif token in ACCENTS and tokens[at + 3] == "}":
            yield at, at + 4, (tokens[at + 2],)


def numbers(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    for symbol in symbols_of(tokens):
        at = symbol.start
        if symbol.key.isdigit():
            yield at, at + 1, (random.choice("124"),)
        elif tokens[at : at + 4] == (r"\frac", "{", "1", "}") and (end := end_of(tokens, at + 4)) < len(
            tokens
        ):
            yield from [(at, end, ())] * (tokens[end] not in ("+", "-", *CLOSING))


def omissions(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    symbols = symbols_of(tokens)
    for symbol, after in zip(symbols, symbols[1:], strict=False):
        if (is_name(symbol.base) or symbol.base == "2") and is_name(after.base):
            yield from [(symbol.start, symbol.end, ())] * (symbol.base not in CUSTOMARY)


def operators(tokens: Tokens, near: list[str]) -> Iterator[Slip]:
    for at, symbol in enumerate(symbols_of(tokens)):
        if symbol.base in (r"\log", r"\sum", r"\int", "+") or (symbol.base == "-" and not at):
            yield from [(symbol.start, symbol.end, ())] * (3 if symbol.base == r"\log" else 1)


#: Roughly as often as they are among errors that authors later fixed.
SLIPS = {letters: 22, indices: 17, signs: 18, marks: 14, numbers: 14, omissions: 10, operators: 10}


def checked(sheet: Sheet) -> list[list[Side]]:
    """Each displayed relation, as the sides that are checked with it."""
    rights = (side for side in sheet.right_of.values() if not side.is_inline)
    return [[side.chain[0], side] if side.position == 1 else [side] for side in rights]


def plant(sheet: Sheet) -> Iterator[tuple[Side, str, Tokens]]:
    """Changes one side in some of the displays, and gives each with the kind of slip and its true tokens."""
    displays = {}
    for side in (side for sides in checked(sheet) for side in sides if side.tokens):
        displays.setdefault(side.display, []).append(side)
    for display, sides in displays.items():
        side = random.choices(sides, [len(side.tokens) for side in sides])[0]
        near = [t for k in (-1, 0, 1) for s in displays.get(display + k, ()) for t in s.tokens if is_name(t)]
        kind, old = random.choices([*SLIPS], [*SLIPS.values()])[0], side.tokens
        if random.random() < SHARE and (slips := [s for s in kind(old, near) if old[s[0] : s[1]] != s[2]]):
            start, end, new = random.choice(slips)
            lead, frame = min(start, 4), old[max(0, start - 4) : end + 4]
            side.tokens = old[:start] + new + old[end:]
            for later in side.chain[side.position + 1 :] if random.random() < CARRIED_ON else ():
                found = [
                    at + lead
                    for at in range(len(later.tokens))
                    if later.tokens[at : at + len(frame)] == frame
                ]
                for at in found[:1]:
                    later.tokens = later.tokens[:at] + new + later.tokens[at + end - start :]
            yield side, kind.__name__, old


def planted(documents: list[Document]) -> Iterator[tuple[Sheet, Side, str, Tokens]]:
    random.seed(0)
    for document in documents * ROUNDS:
        sheet = Sheet(document)
        yield from [(sheet, *slip) for slip in plant(sheet)]


def suspect(side: Side, sheet: Sheet) -> bool:
    return any(any(check(side, sheet)) for check in CHECKS)


def measure(documents: list[Document]) -> None:
    sheets = [*map(Sheet, documents)]
    alarms = [any(suspect(side, sheet) for side in sides) for sheet in sheets for sides in checked(sheet)]
    print(f"{sum(alarms)} suspects in {len(alarms)} relations")
    counts, found = Counter(), Counter()
    for sheet, side, kind, _ in planted(documents):
        counts.update((kind, "all"))
        found.update((kind, "all") if suspect(side, sheet) else ())
    for kind, count in counts.most_common():
        print(f"{kind}: {found[kind]} of {count} planted slips found")


def samples(documents: list[Document]) -> tuple[list[list[Clues]], list[Clues]]:
    """The clues of each change that is suggested as the documents stand, and of each that undoes a slip."""
    sheets = [*map(Sheet, documents)]
    meant = [
        [clues for side in sides for _, clues in odds.clues_in(side, sheet)]
        for sheet in sheets
        for sides in checked(sheet)
    ]
    slips = []
    for sheet, side, _, old in planted(documents):
        true, keys = [symbol.key for symbol in symbols_of(old)], side.keys
        for v, clues in odds.clues_in(side, sheet):
            if [*keys[1 : v.at], *(symbol.key for symbol in v.new), *keys[v.at + len(v.old) : -1]] == true:
                slips.append(clues)
                break
    return meant, slips


def fit(meant: list[list[Clues]], slips: list[Clues]) -> None:
    """Logistic regression with a small ridge, by Newton's method."""
    rows = [*slips, *(clues for relation in meant for clues in relation)]
    names = list(dict.fromkeys(name for clues in rows for name in clues))
    x = np.array([[clues.get(name, 0) for name in names] for clues in rows], float)
    is_slip, weights = np.arange(len(rows)) < len(slips), np.zeros(len(names))
    for _ in range(10):
        p = 1 / (1 + np.exp(-x @ weights))
        curvature = (x.T * (p * (1 - p))) @ x + 2 * np.eye(len(names))
        weights -= np.linalg.solve(curvature, x.T @ (p - is_slip) + 2 * weights)
    odds.WEIGHTS = {name: round(float(weight), 1) for name, weight in zip(names, weights, strict=True)}
    print(odds.WEIGHTS)
    highest = sorted((max(map(odds.odds_of, relation), default=-9) for relation in meant), reverse=True)
    for share in (0.0025, 0.005, 0.0075, 0.01):
        least = highest[int(share * len(highest))]
        found = sum(odds.odds_of(clues) > least for clues in slips)
        print(f"odds over {least:.1f}: {share:.2%} of relations, and {found} slips")


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in ("measure", "fit"):
        sys.exit(__doc__)
    read = [latex.read_document(path) for path in sys.argv[2:]]
    measure(read) if sys.argv[1] == "measure" else fit(*samples(read))

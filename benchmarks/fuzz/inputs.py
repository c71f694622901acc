"""The numbered inputs of a seed: half from the grammar, and half mutated from the examples."""

import re
from functools import cache
from pathlib import Path
from random import Random

from .grammar import expanded

ROOT = Path(__file__).resolve().parents[2]
_TOKEN = re.compile(r"\\(?:begin|end|label)\{.*?\}|% stepcheck:|\\[A-Za-z]+|\\.|[A-Za-z]{3,}|.", re.DOTALL)
_STRAYS = ["{", "}", "$", "&", "\\\\", "^", "_", "%", "|", "\\left(", "\n\n", "−", "²", "\u00a0", "\0", "\\"]


def document(seed: int, number: int) -> tuple[str, str]:
    """The file's suffix, and its text."""
    rng = Random(f"{seed} {number}")
    suffix = rng.choice(["tex", "tex", "md"])
    if number % 2:
        text = rng.choice(_examples())
        return suffix, _mutated(rng, _as_markdown(text) if suffix == "md" else text)
    text = "\n\n".join(expanded(rng, suffix, rng.randint(1, 3)) for _ in range(rng.choice([1, 1, 2, 3])))
    return suffix, (_mutated(rng, text) if rng.random() < 0.1 else text) + "\n"


@cache
def _examples() -> list[str]:
    identities = (ROOT / "benchmarks/identities.tex").read_text(encoding="utf-8")
    blocks = identities.split(r"\end{document}")[0].split("% stepcheck: reset\n")[1:]
    return blocks + 10 * [(ROOT / "examples/filter.tex").read_text(encoding="utf-8")]


def _as_markdown(text: str) -> str:
    text = re.sub(r"% (stepcheck:.*)", r"<!-- \1 -->", text)
    text = re.sub(r"\\(begin|end)\{equation\}", "$$", text)
    return text.replace(r"\begin{align}", r"$$\begin{aligned}").replace(r"\end{align}", r"\end{aligned}$$")


def _mutated(rng: Random, text: str) -> str:
    """Most changes keep the text readable, so that it reaches the engine."""
    tokens = _TOKEN.findall(text)
    for _ in range(rng.randint(1, 3)):
        leaves = [place for place, token in enumerate(tokens) if len(token) == 1 and token.isalnum()]
        if leaves and rng.random() < 0.75:
            term = expanded(rng, "term", rng.randint(0, 1))
            tokens[rng.choice(leaves)] = f"{{{term}}}"
        else:
            place, length = rng.randrange(len(tokens)), rng.randint(1, 4)
            piece = tokens[place : place + length]
            changes = [
                [""],
                piece * 2,
                piece[::-1],
                [rng.choice(_STRAYS), *piece],
                [rng.choice(tokens), *piece],
            ]
            tokens[place : place + length] = rng.choice(changes)
    return "".join(tokens)

"""Reads a LaTeX or Markdown document, or a notebook."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from stepcheck.errors import NoEquations
from stepcheck.files.reading import MAX_BYTES, read_text
from stepcheck.latex import limits
from stepcheck.latex.model import Document, Equation, Formula, Prose
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.rereading import equation_of
from stepcheck.latex.source.expansion import Expander
from stepcheck.latex.source.files import Files
from stepcheck.latex.source.markers import Heading, Hint
from stepcheck.latex.source.pages import NOTEBOOK_SUFFIX, Pages
from stepcheck.latex.source.scanner import PARAGRAPH_BREAK, Block, Mathematics, scan
from stepcheck.latex.source.tokens import placed, tokenize
from stepcheck.latex.syntax.units import unit_of
from stepcheck.latex.undefined import with_undefined_macros

MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdown", ".qmd", ".rmd", ".myst")

_Item = Equation | Hint | Heading | str


def read_document(path: str | os.PathLike[str]) -> Document:
    """Raises InputError if the file cannot be read as a whole, or has no display and no inline chain."""
    path = Path(path)
    is_latex = path.suffix.lower() not in (*MARKDOWN_SUFFIXES, NOTEBOOK_SUFFIX)
    text, files = (
        read_text(path, limits.NOTEBOOK_BYTES if path.suffix.lower() == NOTEBOOK_SUFFIX else MAX_BYTES),
        Files(path),
    )
    expander = Expander(files if is_latex else None)
    if is_latex:
        files.charge(text, str(path))
    tokens = tokenize(text, Place(str(path), 1, 1)) if is_latex else Pages(files).main(text, path)
    blocks = scan(with_undefined_macros(expander.expand(tokens), expander))
    items = _with_prose(list(_read_blocks(blocks)))
    unread = (*expander.missing, *(block for block in blocks if isinstance(block, Unreadable)))
    document = Document(tuple(items), unread, expander.macros)
    has_chain = any(
        r.position and r.sign == "=" for item in items if isinstance(item, Equation) for r in item.relations
    )
    if not document.equations and not has_chain:
        missing = "".join(f"; {problem}" for problem in document.missing[:3])
        raise NoEquations(f"{path} has no equations: only displays and inline chains are checked{missing}")
    return document


def _read_blocks(blocks: list[Block]) -> Iterator[_Item]:
    last_side: Formula | None = None
    blocks = [_with_unit(block, blocks[at + 1 : at + 12]) for at, block in enumerate(blocks)]
    for is_prose, run in groupby(blocks, lambda block: isinstance(block, str) and block != PARAGRAPH_BREAK):
        if is_prose:
            yield "".join(map(str, run))
            continue
        for block in run:
            if isinstance(block, Unreadable):
                continue
            if not isinstance(block, Mathematics):
                yield block
            elif block.source or any(token.note for row in block.rows for token in row.tokens):
                equation = equation_of(block, None if block.is_inline else last_side)
                if not block.is_inline:
                    last_side = _last_side(equation)
                yield equation


def _with_unit(block: Block, following: list[Block]) -> Block:
    """The unit of an inline value is often left to the text, as in "$B = 10$ MHz"."""
    if not (isinstance(block, Mathematics) and block.is_inline and re.search(r"=[^=]*\d\}?$", block.source)):
        return block
    parts = (part if isinstance(part, str) else f"${getattr(part, 'source', '')}$" for part in following)
    text = re.sub(r"\$(\^\d)\$", r"\1", "".join(parts)).replace("$\\mu$", "μ").replace("µ", "μ")
    word = re.match(r"[ ~]*([A-Za-zμ%/'’]*(?:\^\d)?)", text)
    if word is None or word[1] in ("A", "um", "us") or not unit_of(word[1]):
        return block
    row, unit = block.rows[-1], word[1].replace("%", "\\%")
    tokens = [*row.tokens, *placed(rf"\,\text{{{unit}}}", row.tokens[-1].place)]
    return replace(block, rows=[*block.rows[:-1], replace(row, tokens=tokens)])


def _last_side(equation: Equation) -> Formula | None:
    """What the next display goes on from, if it starts with a sign. After two chains, that is not known."""
    if sum(relation.position == 0 for relation in equation.relations) + len(equation.expressions) != 1:
        return None
    return equation.relations[-1].right if equation.relations else equation.expressions[0]


def _with_prose(items: list[_Item]) -> list[Equation | Hint | Heading]:
    """Inline formulas go first, so that the prose of a display holds them complete."""
    for inline in (True, False):
        for index, item in enumerate(items):
            if isinstance(item, Equation) and item.is_inline == inline:
                before = _neighbours((items[i] for i in range(index - 1, -1, -1)), inline)
                after = _neighbours((items[i] for i in range(index + 1, len(items))), inline)
                items[index] = replace(item, before=_prose(before[::-1]), after=_prose(after))
    return list(_with_passages(items))


def _with_passages(items: list[_Item]) -> Iterator[Equation | Hint | Heading]:
    passages: list[list[list[str | Equation]]] = [[[]]]
    for item in items:
        if isinstance(item, Heading):
            passages.append([[item.title], []])
        elif item == PARAGRAPH_BREAK:
            passages[-1].append([])
        elif isinstance(item, Equation) and not item.is_inline:
            texts = tuple(tuple(_prose(paragraph).text for paragraph in passage) for passage in passages)
            item, passages = replace(item, passages=texts), [[[]]]
        elif not isinstance(item, Hint):
            passages[-1][-1].append(item)
        if not isinstance(item, str):
            yield item


def _neighbours(items: Iterable[_Item], inline: bool) -> list[str | Equation]:
    """The nearest paragraph; for an inline formula, only as far as the next formula."""
    found: list[str | Equation] = []
    for item in items:
        if isinstance(item, Heading) or (isinstance(item, Equation) and (inline or not item.is_inline)):
            break
        if item == PARAGRAPH_BREAK and (found or inline):
            break
        if isinstance(item, Equation) or (isinstance(item, str) and (found or item.strip())):
            found.append(item)
    return found


def _prose(parts: list[str | Equation]) -> Prose:
    text = "".join(part if isinstance(part, str) else f"${part.source}$" for part in parts)
    return Prose(" ".join(text.split()), tuple(part for part in parts if isinstance(part, Equation)))

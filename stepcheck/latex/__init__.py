"""Reads LaTeX and Markdown into relations, and translates those to SymPy. See docs/latex.md."""

from stepcheck.latex.document import MARKDOWN_SUFFIXES, read_document
from stepcheck.latex.model import Document, Equation, Formula, Prose, Relation
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.scope import Scope
from stepcheck.latex.snippets import parse_condition, parse_expression
from stepcheck.latex.source.markers import Heading, Hint
from stepcheck.latex.syntax.tree import Doubt, Node
from stepcheck.latex.syntax.usage import Usage, usage_of
from stepcheck.latex.translation.conditions import MuchLess
from stepcheck.latex.translation.readings import Reading, Translation, readings, translate, translate_relation

__all__ = [
    "MARKDOWN_SUFFIXES",
    "Document",
    "Doubt",
    "Equation",
    "Formula",
    "Heading",
    "Hint",
    "MuchLess",
    "Node",
    "Place",
    "Prose",
    "Reading",
    "Relation",
    "Scope",
    "Translation",
    "Unreadable",
    "Usage",
    "parse_condition",
    "parse_expression",
    "read_document",
    "readings",
    "translate",
    "translate_relation",
    "usage_of",
]

"""Picks the helpers that generated code calls, and those that they call in turn."""

import ast
import re
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files

from stepcheck.evaluation.export.prose import ascii_text
from stepcheck.functions.registry import helpers_in

#: The modules that hold helpers, each with a file of the same name in MATLAB.
Runtime = tuple[str, ...]

_OWN = tuple(f"stepcheck.evaluation.export.runtime.{topic}" for topic in ("special", "sums", "checks"))
# Exported Python shares these with the evaluators.
_SHARED = ("stepcheck.arithmetic.doubles", "stepcheck.arithmetic.phases")
_WORD = re.compile(r"(?<![\w.])[A-Za-z]\w*")


def needed(code: str, helpers: Mapping[str, str], names_in: Callable[[str], set[str]]) -> list[str]:
    """The source of each helper that `code` leads to, in the order of `helpers`."""
    found: set[str] = set()
    pending = [code]
    for source in pending:
        new = (names_in(source) & helpers.keys()) - found
        found |= new
        pending += [helpers[name] for name in new]
    return [source for name, source in helpers.items() if name in found]


def python_helpers(runtime: Runtime) -> dict[str, str]:
    sources = [_source(module, "py") for module in (*_SHARED, *_OWN, *runtime)]
    return _python_definitions("\n".join([*sources, helpers_in("numpy")]))


@cache
def _python_definitions(source: str) -> dict[str, str]:
    helpers, lines = {}, source.splitlines()
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.Assign):
            name = node.name if isinstance(node, ast.FunctionDef) else ast.unparse(node.targets[0])
            text = "\n".join(map(ascii_text, lines[node.lineno - 1 : node.end_lineno]))
            helpers[name] = re.sub(r"(: | -> )(Any|tuple\[Any, Any\])(?=[,):])", "", text)
    return helpers


def python_names(source: str) -> set[str]:
    """The names that `source` uses and does not set itself."""
    names: set[str] = set()
    for statement in ast.parse(source).body:
        nodes = list(ast.walk(statement))
        own = {node.arg for node in nodes if isinstance(node, ast.arg)}
        own |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        names |= {node.id for node in nodes if isinstance(node, ast.Name)} - own
    return names


def matlab_helpers(runtime: Runtime) -> dict[str, str]:
    source = "\n".join(_source(module, "m") for module in (*_OWN, *runtime))
    source += "\n" + helpers_in("matlab")
    functions = re.finditer(r"^function [^=\n]*= (\w+).*?^end$", source, re.MULTILINE | re.DOTALL)
    return {function[1]: function[0] for function in functions}


def matlab_names(source: str) -> set[str]:
    """The names that the functions in `source` use and do not set themselves."""
    # A quote straight after an operand is a transpose, and any other opens a string.
    code = re.sub(r"%.*|(?<![\w)\]}.'])'(?:[^'\n]|'')*'", " ", source)
    code = re.sub(r"^(function [^=\n]*= )\w+", r"\1", code, flags=re.MULTILINE)
    names: set[str] = set()
    for function in re.split(r"^(?=function )", code, flags=re.MULTILINE):
        own = re.findall(r"^function .*|@\(.*?\)|(?:\[[\w, ]*\]|(?<![\w.])\w+) = ", function, re.MULTILINE)
        names |= set(_WORD.findall(function)) - set(_WORD.findall(" ".join(own)))
    return names


def _source(module: str, suffix: str) -> str:
    package, _, name = module.rpartition(".")
    return (files(package) / f"{name}.{suffix}").read_text(encoding="utf-8")

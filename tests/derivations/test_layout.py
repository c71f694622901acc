"""The paper's modules hold formulas. Leads and wording stand apart, and all of them are used."""

import ast
from pathlib import Path

import pytest

import derivations.wideband

MODULES = {
    path.stem: ast.parse(path.read_text(encoding="utf-8"))
    for path in Path(derivations.wideband.__file__).parent.glob("*.py")
}
HOMES = {"note": "wording", "impact": "wording"} | dict.fromkeys(
    ["leads", "limits", "trend", "outside"], "leads"
)


def nodes(kind, modules):
    return [node for module in modules for node in ast.walk(module) if isinstance(node, kind)]


def home_of(node):
    return node.value.id if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) else None


@pytest.mark.parametrize("home", ["leads", "wording"])
def test_each_entry_set_apart_is_defined_once_and_used(home):
    entries = [node.targets[0].id for node in MODULES[home].body if isinstance(node, ast.Assign)]
    by_steps = {node.attr for node in nodes(ast.Attribute, MODULES.values()) if home_of(node) == home}
    at_home = {node.id for node in nodes(ast.Name, [MODULES[home]]) if isinstance(node.ctx, ast.Load)}
    assert entries and sorted(entries) == sorted((by_steps | at_home) & set(entries))


def test_no_lead_or_wording_stands_among_the_papers_formulas():
    for call in nodes(ast.Call, MODULES.values()):
        options = {keyword.arg: keyword.value for keyword in call.keywords}
        if "ours" in options:  # no page prints it, so its note says what it is
            options.pop("note", None)
        if ast.unparse(call.func) == "Correction":
            options["note"] = call.args[0]
        for name in options.keys() & HOMES.keys():
            assert home_of(options[name]) == HOMES[name], ast.unparse(options[name])

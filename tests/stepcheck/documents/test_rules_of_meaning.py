import importlib
import pkgutil
import re
from pathlib import Path

import pytest

from stepcheck.documents import load_document, rules
from stepcheck.documents.examination import examine
from stepcheck.documents.rules.rule import Rule
from stepcheck.documents.rules.table import RULES
from stepcheck.judging.settings import Settings

EXAMPLES = [
    pytest.param(rule.name, text, verdict, id=f"{rule.name}-{verdict}-{index}")
    for rule in RULES
    for verdict, texts in rule.examples.items()
    for index, text in enumerate(texts)
]


@pytest.mark.parametrize(("name", "text", "verdict"), EXAMPLES)
def test_each_example_is_decided_by_its_own_rule(write, name, text, verdict):
    *_, last = load_document(write(text)).entries.values()
    found = examine(last, Settings(examples=8), None)[1]
    assert found.decided_by == name, found.reason
    assert found.verdict in (("proved", "checked") if verdict == "holds" else (verdict,)), found.reason


def test_every_rule_has_a_reason_and_an_example():
    assert [rule.name for rule in RULES if not (rule.reason and any(rule.examples.values()))] == []


def test_every_rule_stands_in_the_table_once_under_a_name_of_its_own():
    modules = [
        importlib.import_module(f"{rules.__name__}.{m.name}") for m in pkgutil.iter_modules(rules.__path__)
    ]
    written = [value.name for module in modules for value in vars(module).values() if isinstance(value, Rule)]
    assert sorted(written) == sorted({rule.name for rule in RULES}) == sorted(rule.name for rule in RULES)


def test_the_manual_lists_every_rule_in_order_with_what_it_takes_a_relation_for():
    page = (Path(__file__).parents[3] / "docs" / "documents.md").read_text(encoding="utf-8")
    section = page.partition("## The rules")[2].partition("\n## ")[0]
    listed = re.findall(r"^\| `([a-z-]+)` \| ([a-z ]+) \|", section, re.MULTILINE)
    assert listed == [(rule.name, rule.role.value) for rule in RULES]

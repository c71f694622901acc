"""What was written for the release keeps working. record.py says how the release was recorded."""

import json
import re
import runpy
import tomllib
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from scipy.signal.windows import taylor

import derivations
import numerics
import stepcheck

HERE = Path(__file__).parent
RELEASE = HERE / "0.1.0"
RELEASED = json.loads((RELEASE / "interface.json").read_text(encoding="utf-8"))
current = SimpleNamespace(**runpy.run_path(str(HERE / "record.py")))

AS_GOOD = {"checked": ("checked", "proved")}


def broken(section, entries, keeps=lambda old, new: old == new):
    """The released entries that are gone, or changed in a way that `keeps` does not allow."""
    entries = dict(entries)
    return {
        name: (old, entries.get(name, "gone"))
        for name, old in RELEASED[section].items()
        if name not in entries or not keeps(old, entries[name])
    }


def takes_the_same_calls(old, new):
    if old is None or new is None:
        return old is None

    def positional(parameters):
        return parameters[: next((i for i, text in enumerate(parameters) if text[0] == "*"), None)]

    # A parameter that was required may have gained a default.
    new = [name if (name := text.partition("=")[0]) in old else text for text in new]
    before, after = positional(old), positional(new)
    takes_the_rest = any(re.fullmatch(r"\*\w+", text) for text in old)
    return (
        (after if takes_the_rest else after[: len(before)]) == before
        and set(old) - {"*"} <= set(new)
        and all("=" in text or text[0] == "*" for text in set(new) - set(old))
    )


def flag_is_kept(old, new):
    return (
        old["default"] == new["default"]
        and old["required"] >= new["required"]
        and (old["values"] == new["values"] or (old["values"], new["values"]) == ("one", "many"))
        and (not new["choices"] or bool(old["choices"]) and set(old["choices"]) <= set(new["choices"]))
    )


@pytest.mark.parametrize(
    ("new", "is_kept"),
    [
        ("a b=1 * c=2", True),
        ("a b=1 d=0 * e=0 c=2", True),
        ("a b=1 c=2", True),
        ("a d=0 b=1 * c=2", False),
        ("a b=2 * c=2", False),
        ("x b=1 * c=2", False),
        ("a * b=1 c=2", False),
        ("a b=1 * c=2 d", False),
        ("a b=1", False),
    ],
)
def test_only_optional_parameters_may_be_added(new, is_kept):
    assert takes_the_same_calls(["a", "b=1", "*", "c=2"], new.split()) == is_kept


def test_names_and_signatures():
    assert not broken("names", current.names(), takes_the_same_calls)


def test_flags():
    flags = dict(current.flags())
    assert not broken("flags", flags, flag_is_kept)
    assert not [name for name, flag in flags.items() if flag["required"] and name not in RELEASED["flags"]]


def test_json_fields():
    assert not broken("json", current.json_types(RELEASE), lambda old, new: set(old) <= set(new))


def test_derivations_documents_and_hints():
    assert not broken("verdicts", current.verdicts(RELEASE), lambda old, new: new in AS_GOOD.get(old, [old]))


def test_leads_name_the_same_tapers_and_spectra():
    assert not broken("outside", current.values_outside(RELEASE))


def test_files_of_weights():
    assert not broken("weights", current.weights(RELEASE))


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["verify", RELEASE / "every_option.py", "--only", "corrected"], 0),
        (["verify", RELEASE / "every_option.py", "--only", "mend", "--only", "condition"], 1),
        (["verify", RELEASE / "absent.tex"], 2),
        (["verify", "--no-such-flag"], 2),
        (["verify", RELEASE / "every_option.py", "--only", "condition"], 3),
        (["show", "2", RELEASE / "every_option.py"], 0),
    ],
)
def test_exit_statuses(arguments, status):
    assert current.run(*arguments, *current.QUICKLY)[0] == status


def test_a_report_exits_with_0_whatever_it_finds(tmp_path):
    page = tmp_path / "report.html"
    assert current.run("report", RELEASE / "filter.tex", "-o", page, *current.QUICKLY)[0] == 0
    assert "refuted" in page.read_text(encoding="utf-8")


def test_a_result_is_a_pair_and_an_internal_error_is_status_4():
    ((step, judgement),) = stepcheck.verify(RELEASE / "every_option.py", only="modulus", jobs=1).results
    assert (step.label, judgement.exit_status) == ("modulus", 0)
    assert replace(judgement, internal_error=True).exit_status == 4


def test_errors_are_caught_by_the_same_classes():
    for caught in (derivations.InputError, derivations.StepcheckError, ValueError):
        with pytest.raises(caught):
            stepcheck.verify(RELEASE / "absent.py")


def test_the_entry_point():
    project = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["scripts"]["stepcheck"] == "stepcheck.cli:main"


def test_the_columns_of_a_pattern(tmp_path):
    table, weights = tmp_path / "pattern.csv", RELEASE / "weights/row.csv"
    array = ["--weights", weights, "--spacing", "5.4mm", "--carrier", "28GHz", "--bandwidth", "2GHz"]
    assert current.run("pattern", *array, "-o", table)[0] == 0
    assert table.read_text(encoding="utf-8").startswith("angle_deg,u,du,exact_db,narrowband_db")


@pytest.mark.parametrize("backend", ["numpy", "mpmath"])
def test_evaluators_of_a_users_derivation_take_tapers_and_spectra(backend):
    mine = runpy.run_path(str(RELEASE / "every_option.py"))["d"]
    total = numerics.evaluator("sum", backend, derivation=mine)
    weights = taylor(9, 4, 30) / np.linalg.norm(taylor(9, 4, 30))
    expected = weights @ np.exp(0.5j * np.arange(9))
    assert complex(total(elements=9, phase=0.5, taper="taylor:4,30")) == pytest.approx(expected)
    assert complex(total(elements=4, phase=0)) == pytest.approx(2)
    assert complex(total(elements=2, phase=0, taper=[1, 2j])) == pytest.approx(1 + 2j)
    transform = numerics.evaluator("mirror", backend, derivation=mine)
    assert complex(transform(phase=1, spectrum="hann")) == pytest.approx(0.5)
    assert complex(transform(phase=2, spectrum=numerics.ofdm(2))) == pytest.approx(-1)


def test_lambdify_at_its_first_home():
    x = sp.Symbol("x")
    assert numerics.lambdify(x, sp.sin(2 * x) / x)([0, np.pi]) == pytest.approx([2, 0])

"""The engine works in a project that has modules called `numerics` and `derivations` of its own."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp

import derivations
import numerics
import stepcheck
from stepcheck import Derivation, InputError, lambdify
from stepcheck.claims.python_file import load_derivation
from stepcheck.errors import EvaluationError

STEPS = """
from stepcheck import Derivation
d = Derivation()
x = d.real("x")
d.identity("double", x + x, FACTOR * x)
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "numerics.py").write_text("FACTOR = 2\n")
    (tmp_path / "derivations").mkdir()
    (tmp_path / "derivations" / "__init__.py").touch()
    (tmp_path / "derivations" / "own.py").write_text("from numerics import FACTOR" + STEPS)
    (tmp_path / "mine.py").write_text("from derivations.own import d\n")
    return tmp_path


def python(folder, *arguments):
    paths = {"PYTHONPATH": str(Path(stepcheck.__file__).parents[1])}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=os.environ | paths, capture_output=True, text=True)


def test_all_of_the_engine_runs_beside_them(project):
    (project / "notes.tex").write_text(r"\[ x + x = 2x \]")
    script = """
import stepcheck, stepcheck.report, numerics, sympy
from derivations.own import d, x
runs = [stepcheck.verify(source, jobs=1) for source in ("mine.py", "notes.tex")]
w, p, k = d.weights("w", 0, 3), d.density("p", 0, 1), sympy.Symbol("k", integer=True)
d.identity("mirror", sympy.Sum(w(k), (k, 0, 3)), sympy.Sum(w(3 - k), (k, 0, 3)), leads={w: [1, 2, 3, 4]})
d.identity("mean", sympy.Integral(x * p(x), (x, 0, 1)), 0.5, leads={p: "uniform"})
runs.insert(0, stepcheck.verify(d, jobs=1))
print(*(run.exit_status for run in runs), *(result.judgement.holds for result in runs[0].results))
print(len(stepcheck.report.report(runs[0])) > 0, stepcheck.lambdify(x, x + 1)(1), numerics.FACTOR)
"""
    done = python(project, "-c", script)
    assert done.stdout.split() == "1 0 0 True True False True 2.0 2".split(), done.stderr


def test_a_script_imports_from_its_own_plain_folder(project):
    (project / "derivations" / "__init__.py").unlink()
    done = python(project, "-c", "from derivations.own import d; print(len(d.steps))")
    assert done.stdout.split() == ["1"], done.stderr


def test_the_paper_says_what_hides_it(project):
    done = python(project, "-m", "stepcheck", "verify")
    assert done.returncode == 2
    assert "__init__.py has the same name and hides it" in done.stderr


@pytest.mark.parametrize("is_package", [True, False])
def test_a_file_gets_its_neighbours_though_ours_are_loaded(project, is_package):
    if not is_package:
        (project / "derivations" / "__init__.py").unlink()
    (step,) = load_derivation(project / "mine.py").steps
    assert Path(step.file).name == "own.py"
    assert (sys.modules["numerics"], sys.modules["derivations"]) == (numerics, derivations)


def test_a_file_that_means_our_package_gets_it(project):
    (project / "mine.py").write_text(
        "from numerics import FACTOR" + STEPS.replace("stepcheck", "derivations")
    )
    assert len(load_derivation(project / "mine.py").steps) == 1


def test_a_slip_in_importing_a_neighbour_is_reported_of_the_neighbour(project):
    (project / "mine.py").write_text("from numerics import FACTR\n")
    with pytest.raises(InputError, match=r"mine.py:1: ImportError.*FACTR.*numerics.py"):
        load_derivation(project / "mine.py")


def test_an_integer_is_no_number_of_elements():
    n, k = sp.symbols("n k", integer=True)
    assert lambdify(n, n + 1)(2e7) == 20_000_001
    with pytest.raises(EvaluationError, match="more than 100,000,000 terms"):
        lambdify(n, sp.Sum(1 / k, (k, 1, n)))(1e12)


def test_a_users_witness_speaks_of_no_antenna():
    d = Derivation()
    x, k = d.real("x"), sp.Symbol("k", integer=True)
    w, p = d.weights("w", -1, 1), d.density("p", -1, 1)
    d.identity(None, sp.Sum(k * w(k), (k, -1, 1)), 0)
    d.identity(None, sp.Integral(x * p(x), (x, -1, 1)), 0)
    found = [result.judgement.counterexample.at for result in stepcheck.verify(d, jobs=1).results]
    assert not any(word in str(found) for word in ("tone", "ofdm", "hamming", "hann"))

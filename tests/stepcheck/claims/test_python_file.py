import subprocess
import sys

import pytest
import sympy as sp

import stepcheck
from derivations.wideband import paper
from stepcheck import Derivation, InputError
from stepcheck.claims.python_file import load_derivation

OPENING = "from derivations import Derivation\nd = Derivation('Ångström')\nx = d.real('x')\n"
STEP = "d.identity('double', x + x, 2 * x)\n"


def loaded(folder, text, encoding="utf-8"):
    (folder / "mine.py").write_bytes(text.encode(encoding))
    return load_derivation(folder / "mine.py")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_steps_know_where_they_were_declared(tmp_path, encoding):
    derivation = loaded(tmp_path, (OPENING + STEP).replace("\n", "\r\n"), encoding)
    assert derivation.title == "Ångström"
    assert [(step.file, step.line) for step in derivation.steps] == [(str(tmp_path / "mine.py"), 4)]


def test_a_declared_encoding_is_obeyed(tmp_path):
    text = "# coding: koi8-r\n" + OPENING.replace("Ångström", "Маятник") + STEP
    assert loaded(tmp_path, text, "koi8-r").title == "Маятник"


def test_the_paper_has_no_lines():
    assert {(step.file, step.line) for step in paper.steps} == {(None, None)}


def test_siblings_are_imported_afresh_and_prints_go_to_standard_error(tmp_path, capsys):
    (tmp_path / "my_notation.py").write_text(OPENING, encoding="utf-8")
    for _ in range(2):
        assert len(loaded(tmp_path, f"from my_notation import d, x\nprint('hello')\n{STEP}").steps) == 1
    assert capsys.readouterr() == ("", "hello\nhello\n")


def test_several_derivations_are_joined_once_each(tmp_path):
    more = "same = d\nfrom derivations.wideband import paper\ne = Derivation()\ne.identity('one', 1, 1)\n"
    assert [step.label for step in loaded(tmp_path, OPENING + STEP + more).steps] == ["double", "one"]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("", "mine.py has no steps"),
        ("d.identity(", "mine.py:4: SyntaxError"),
        ("\n1 / 0", "mine.py:5: ZeroDivisionError"),
        ("raise SystemExit(0)", "mine.py:4: SystemExit"),
        ("d.identity('a', x, x, asume=x > 0)", "mine.py:4: A step has no option 'asume'"),
        ("d.inequality('a', x**2 >= 0)", "mine.py:4: The inequality was evaluated to True"),
    ],
)
def test_faults_are_named_with_their_line(tmp_path, ending, message):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, OPENING + ending)


def test_an_inequality_may_be_written_as_a_relation():
    derivation = Derivation()
    x = derivation.real("x")
    step = derivation.inequality("tangent", sp.exp(x) > x)
    assert (step.lhs, step.rhs, step.strict) == (x, sp.exp(x), True)


def test_verify_and_the_pytest_helper_agree():
    derivation = Derivation()
    z = derivation.complex("z")
    right = derivation.identity("right", abs(z) ** 2, z * sp.conjugate(z))
    wrong = derivation.identity("wrong", sp.exp(z), 1 + z)
    assert stepcheck.verify(derivation, jobs=1).exit_status == 1
    assert stepcheck.verify(derivation, only="right").exit_status == 0
    test = stepcheck.step_tests(derivation)
    test(right)
    with pytest.raises(pytest.fail.Exception, match=r"test_python_file.py:\d+: wrong is refuted"):
        test(wrong)


def test_importing_stepcheck_loads_nothing_heavy():
    code = "import sys, stepcheck; sys.exit(bool({'sympy', 'numpy', 'pytest'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

import json
import re

import pytest

import stepcheck
from stepcheck.cli import main
from stepcheck.report import report

NOTES = r"""For $\theta \ll 1$,
\[ \sin\theta \approx \theta \]
For $x \ll 1$,
\begin{equation}\label{eq:power}
  (1+x)^\alpha \approx 1 + \alpha x
\end{equation}
"""


@pytest.fixture
def notes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.tex").write_text(NOTES)
    (tmp_path / "one.md").write_text("$$\\sin\\theta \\approx \\theta$$\n")
    return tmp_path


@pytest.mark.parametrize("words", ["one.md", "notes.tex:2", "approx:1 notes.tex"])
def test_a_display_with_no_number_can_be_named(notes, capsys, words):
    assert main(["regime", *words.split(), "--tolerance", "1%"]) == 0
    assert "within 1 % for |θ| ≤ 0.244" in capsys.readouterr().out


def test_json_and_a_picture(notes, capsys):
    assert main(["regime", "power", "notes.tex", "--at", r"\alpha=-1", "--json", "-o", "a.png"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["schema"], found["tolerance"], found["certified"]) == (1, 0.01, True)
    assert found["region"] == [{"variable": "x", "low": -0.1, "high": 0.1, "text": "|x| ≤ 0.1"}]
    assert (notes / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("notes.tex", "line:2"),
        ("9 notes.tex", "power"),
        ("one.md -o notes.tex", ".png or .svg"),
        ("one.md --at theta", "NAME=VALUE"),
        ("one.md --at θ=1", "--at"),
        ("1", "no approximation"),
    ],
)
def test_bad_input_is_status_2_with_the_cure(notes, capsys, words, message):
    assert main(["regime", *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert (notes / "notes.tex").read_text() == NOTES


def test_the_time_limit_is_status_3_and_a_fault_is_4(notes, capsys):
    step = (
        "import sympy as sp\nfrom stepcheck import Derivation\nd = Derivation()\nx, n = sp.symbols('x n')\n"
    )
    (notes / "slow.py").write_text(step + "d.approximation('a', sp.sin(x) * sp.factorial(n), x)")
    assert main(["regime", "slow.py", "--time-limit", "0.001"]) == 3
    assert "--time-limit" in capsys.readouterr().err
    broken = "class F(sp.Function):\n    def _sympystr(self, printer): raise KeyError('no')\n"
    (notes / "broken.py").write_text(step + broken + "d.approximation('a', F(x), x)")
    assert main(["regime", "broken.py"]) == 4
    assert "INTERNAL ERROR" in capsys.readouterr().err


def test_a_report_has_a_picture_for_each_approximation_and_says_why_one_is_missing(notes):
    (notes / "notes.tex").write_text(
        NOTES.partition("For $x")[0] + r"Also \[ f(x+h) \approx f(x) + h f'(x) \]"
    )
    page = report(stepcheck.verify("notes.tex", examples=4, jobs=1))
    assert len(re.findall("<img ", page)) == 1
    assert "|θ| ≤ 0.244" in page and "No picture of its error: " in page

import json
import os
import subprocess
import sys

import pytest

from stepcheck.cli import main


def run(*arguments, cwd, hash_seed="0"):
    command = [sys.executable, "-m", "stepcheck", *arguments]
    environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def test_json_has_one_entry_a_relation(capsys):
    assert main(["verify", "--json", "--only", "22", "--only", "autocorr"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["schema"] == 1
    summary = [(s["label"], s["number"], s["line"], s["kind"], s["verdict"]) for s in report["steps"]]
    assert summary == [
        ("autocorr", 14, None, "definition", "defined"),
        ("wb_int_approx", 22, None, "approximation", "conditional"),
        ("wb_int_approx", 22, None, "identity", "refuted"),
    ]
    closed_form = report["steps"][-1]
    assert closed_form["counterexample"]["at"]["lambda_c"] != "1"
    assert closed_form["correction"]["verdict"] == "proved"


def test_findings_say_what_is_printed_what_is_right_and_where(capsys):
    assert main(["verify", "--verbose", "--only", "44"]) == 0
    text = capsys.readouterr().out
    assert all(part in text for part in ("printed", "centred on u_g", "witness", "Figs. 9–12 are untouched"))


def test_show_gives_a_step_whole(capsys):
    assert main(["show", "22"]) == 0
    text = capsys.readouterr().out
    assert all(row in text for row in ("formula", "proof", "on trust", "regime", "bound", "worst case"))


def test_a_seed_repeats_its_output_whatever_else_differs(tmp_path, capsys):
    only = ["verify", "--json", "--only", "10", "--only", "43"]
    first = run(*only, "--seed", "5", "--jobs", "1", cwd=tmp_path)
    assert first.returncode == 0
    assert run(*only, "--seed", "5", "--jobs", "2", cwd=tmp_path, hash_seed="9").stdout == first.stdout
    assert main([*only, "--jobs", "1"]) == 0
    assert json.loads(capsys.readouterr().out)["steps"] != json.loads(first.stdout)["steps"]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "45"], "no equation numbered 45"),
        (["verify", "--only", "dirichlet_kernal"], "'dirichlet_kernel'"),
        (["verify", "--examples", "0"], "examples"),
        (["verify", "--jobs", "0"], "jobs"),
        (["verify", "--time-limit", "-1"], "time limit"),
    ],
)
def test_bad_input_exits_2(arguments, message, capsys):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def test_help_loads_nothing_heavy():
    code = "import sys, stepcheck.cli.program; print({'numpy', 'sympy', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_plain_identity_is_proved_without_the_heavy_modules(tmp_path):
    heavy = "numpy scipy hypothesis z3 rich stepcheck.judging.approximations stepcheck.evaluation.ranges"
    (tmp_path / "line.tex").write_text(r"\[ (a + b)^2 = a^2 + 2ab + b^2 \]")
    # The worker inherits the ban.
    code = f"import sys; sys.modules.update(dict.fromkeys({heavy.split()})); import stepcheck.__main__"
    command = [sys.executable, "-c", code, "verify", str(tmp_path / "line.tex")]
    assert "1 proved" in subprocess.check_output(command, text=True)

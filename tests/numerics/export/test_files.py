"""The exported files as text, and the command that writes them."""

import ast
import doctest
import re

import pytest

import numerics.export
from numerics.export import RUNTIME, export
from stepcheck import Derivation, InputError
from stepcheck.cli import main
from stepcheck.evaluation.export.helpers import matlab_helpers, matlab_names, python_helpers
from stepcheck.evaluation.export.matlab import matlab_file
from stepcheck.evaluation.export.python import python_file
from stepcheck.evaluation.formula import formula_of

LANGUAGES = pytest.mark.parametrize("to", ["python", "matlab"])
LOBE = {"elements": 27, "spacing": 2, "fractional_bandwidth": 0.1, "u_g": 0.5}


def functions_in(text):
    return re.findall(r"^(?:def|function .*? =) (\w+)\(", text, re.MULTILINE)


def words_in(text):
    return " ".join(text.replace("%", " ").split())


@LANGUAGES
def test_help_has_the_equation_regime_bound_and_credit(to):
    words = words_in(export(22, to))
    for part in (
        "Equation (22) wb_int_approx, corrected.",
        "(B/(2*c) - 1/lambda_c)",
        "Regime: d_lambda*(B_f/2 + 1)*|Delta_u| <= 3/4",
        "Error bound: pi*d_lambda",
        "sinc(x) = sin(pi*x)/(pi*x)",
        "Wachowiak, Bourdoux and Pollin",
        "Analysis and Approximation of a Spatially Wideband Antenna Array Factor",
    ):
        assert part in words
    assert "adds to the paper" in words_in(export("kernel_ofdm", to))


def test_an_identity_points_to_the_approximation_under_it():
    assert "It rests on (31) rd_int_approx" in words_in(export("kernel_ofdm"))


@LANGUAGES
def test_one_function_a_formula_and_only_the_helpers_that_it_needs(to):
    names = functions_in(export([43, "eq:af_grating_lobe", "(43)"], to))
    assert names[0] == "af_grating_lobe"
    assert len(names) == len(set(names))
    assert "sinc" in names
    assert not {"sinc_integral", "dirichlet", "total", "taper_of", "spectrum_of"} & set(names)


def test_no_helper_is_hidden_by_a_variable_in_matlab():
    helpers = matlab_helpers(RUNTIME)
    for source in helpers.values():
        assert not set(re.findall(r"(\w+) = ", source)) & helpers.keys()
    assert matlab_names("y = x' * f('a % b''c') % d") == {"x", "f"}


def test_python_helpers_are_valid_in_ascii():
    source = "\n".join(python_helpers(RUNTIME).values())
    assert source.isascii() and ast.parse(source).body


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("wb_int_aprox",), "nearest label is 'wb_int_approx'"),
        ((99,), "no equation numbered 99"),
        ((38,), "no evaluator"),
        (([],), "one or more"),
        ((None,), "one or more"),
        ((22, "fortran"), "'python' or 'matlab'"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        export(*arguments)


@pytest.mark.parametrize("name", ["my-file", "2nd", "end", "mean_sinc", "round", "gl_env_approx", "x\nquit"])
def test_a_matlab_name_that_would_not_work_is_refused(name):
    with pytest.raises(InputError, match="named"):
        export([43, 44], "matlab", name=name)


def test_text_from_steps_stays_text(runner):
    text = '"""\nraise SystemExit(3)\n%}\n%{\nerror(1)\r\x0b\x85\u2028exit \x00 \\N{x} é 漢 """" \\'
    derivation = Derivation(text)
    x = derivation.real(f"end{text}", keyword="x", about=text)
    derivation.identity("sinc", x + x, 2 * x, note=text)
    derivation.identity(f"1{text}", x + x + x, 3 * x, note=text)
    formulas = [formula_of([step]) for step in derivation.steps]
    if runner.language == "python":
        source = python_file(derivation, formulas, ())
    else:
        source = matlab_file(derivation, formulas, (), "formulas")
    assert re.fullmatch(r"[ -~\n]*", source)
    runner.write("formulas", source)
    names = [name for name in functions_in(source) if name != "formulas"][:2]
    assert runner.call([(name, {"x": 2}) for name in names]) == [4, 6]


def test_one_label_is_an_ordinary_function_file(octave, capsys):
    assert main(["export", "44", "--to", "matlab"]) == 0
    octave.write("gl_env_approx", capsys.readouterr().out)
    assert octave.call([("gl_env_approx", LOBE)], prefix="")[0] == pytest.approx(0.403139, abs=1e-6)
    assert "Error bound:" in octave.evaluate("help gl_env_approx")


def test_matlab_uses_no_syntax_of_octaves_own(octave):
    octave.write("formulas", export([7, "kernel_cosine_sum"], "matlab", name="formulas"))
    octave.write("helpers", "\n".join(["function helpers()\nend", *matlab_helpers(RUNTIME).values()]))
    switch = "warning('{}', 'Octave:language-extension');".format
    assert not octave.evaluate(f"{switch('error')} formulas(); helpers(); {switch('off')}")


@pytest.mark.parametrize(("labels", "call"), [(["44"], "pattern"), (["43", "44"], "pattern().gl_env_approx")])
def test_a_matlab_file_is_called_by_its_own_name(octave, labels, call):
    assert main(["export", *labels, "--to", "matlab", "-o", str(octave.directory / "pattern.m")]) == 0
    assert octave.call([(call, LOBE)], prefix="")[0] == pytest.approx(0.403139, abs=1e-6)


def test_the_command_writes_whole_files_or_none(tmp_path, capsys):
    path = tmp_path / "formulas.py"
    assert main(["export", "20", "22", "--to", "python", "-o", str(path)]) == 0
    assert main(["export", "20", "wb_int_aprox", "--to", "python", "-o", str(path)]) == 2
    assert path.read_text() == export([20, 22])
    output = capsys.readouterr()
    assert not output.out and "wb_int_approx" in output.err


def test_docstring_example():
    failed, attempted = doctest.testmod(numerics.export)
    assert attempted and not failed

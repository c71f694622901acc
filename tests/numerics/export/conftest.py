"""Runs exported files the way their users do: in a process that has nothing of stepcheck."""

import json
import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest

from numerics.export import export

OCTAVE = shutil.which("octave-cli") or shutil.which("octave")

# One process serves all the tests, since SciPy is slow to import.
CLEAN_PYTHON = """
import pickle, runpy, sys, warnings
sys.modules.update(dict.fromkeys(["stepcheck", "numerics", "derivations", "sympy", "mpmath", "flint"]))
warnings.simplefilter("error")

def result(function, arguments):
    try:
        return function(**arguments)
    except Exception as error:
        return str(error) if isinstance(error, ValueError) else repr(type(error))

while sys.stdin.buffer.peek():
    path, calls = pickle.load(sys.stdin.buffer)
    functions = runpy.run_path(path)
    pickle.dump([result(functions[name], arguments) for name, arguments in calls], sys.stdout.buffer)
    sys.stdout.flush()
"""

OCTAVE_CALL = """
try
    v = {};
    printf('{{"size": [%s0], "parts": [%s0]}}\\n', sprintf('%d, ', size(v)), ...
        repmat(sprintf('%.17g, ', [real(v(:)), imag(v(:))]'), 1, ~isempty(v)));
catch problem
    printf('{{"error": "%s"}}\\n', regexprep(problem.message, '["\\\\\\n]', ' '));
end
"""


def literal(value):
    if isinstance(value, str):
        return f"'{value}'"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return f"{{{', '.join(map(literal, value))}}}"
    array = np.atleast_2d(value)
    numbers = ", ".join(repr(number) for number in array.ravel("F").tolist())
    return f"reshape([{numbers}], {list(array.shape)})"


class Runner:
    """`call` gives the value of each (name, arguments), or the message that it was refused with."""

    def __init__(self, directory):
        self.directory = directory

    def load(self, labels):
        self.write("formulas", export(labels, self.language, name="formulas"))
        return self

    def write(self, name, text):
        (self.directory / f"{name}{self.suffix}").write_text(text, encoding="ascii")


class Python(Runner):
    language, suffix = "python", ".py"

    def __init__(self, directory, process):
        super().__init__(directory)
        self.process = process

    def call(self, calls):
        pickle.dump((str(self.directory / "formulas.py"), calls), self.process.stdin)
        self.process.stdin.flush()
        return pickle.load(self.process.stdout)


class Octave(Runner):
    language, suffix = "matlab", ".m"

    def call(self, calls, prefix="formulas()."):
        lines = [f"{prefix}{name}({', '.join(map(literal, values.values()))})" for name, values in calls]
        self.write("calls", "".join(map(OCTAVE_CALL.format, lines)))
        return [self.result(json.loads(line)) for line in self.evaluate("calls").splitlines()]

    def evaluate(self, code):
        """What Octave prints. A warning fails the test."""
        command = [OCTAVE, "--norc", "--quiet", "--no-history", "--no-window-system", "--eval", code]
        done = subprocess.run(command, cwd=self.directory, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    @staticmethod
    def result(reply):
        if "error" in reply:
            return reply["error"]
        return np.array(reply["parts"][:-1], float).view(complex).reshape(reply["size"][:-1], order="F")


def _octave(directory):
    if not OCTAVE:
        pytest.skip("Octave is not installed")
    return Octave(directory)


@pytest.fixture(scope="session")
def clean_python():
    command = [sys.executable, "-I", "-c", CLEAN_PYTHON]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield process
        # A worker forked by another test may still hold the pipe open.
        process.kill()


@pytest.fixture(scope="module", params=["python", "octave"])
def runner(request, tmp_path_factory, clean_python):
    directory = tmp_path_factory.mktemp("exported")
    return Python(directory, clean_python) if request.param == "python" else _octave(directory)


@pytest.fixture
def octave(tmp_path):
    return _octave(tmp_path)

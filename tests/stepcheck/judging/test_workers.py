import json
import os
import pickle
import signal
import subprocess
import sys
import textwrap
import threading
import time
from pathlib import Path

import pytest
import sympy as sp

import stepcheck
from stepcheck import InputError
from stepcheck.judging import processor_limit
from stepcheck.judging.workers import forked
from stepcheck.judging.workers.messages import Stopped
from stepcheck.judging.workers.pickling import dumps
from stepcheck.judging.workers.pool import in_workers

ROOT = Path(stepcheck.__file__).parents[1]
linux = pytest.mark.skipif(sys.platform != "linux", reason="it forks, or reads /proc")
x, y = sp.symbols("x y", real=True)


@pytest.fixture(params=[pytest.param("fork", marks=linux), "fresh"])
def either_way(request, monkeypatch):
    if request.param == "fork":
        monkeypatch.setattr(forked, "is_fork_safe", lambda: True)
    else:
        monkeypatch.setattr(forked, "can_fork", lambda: False)


@pytest.fixture
def no_fork(monkeypatch):
    monkeypatch.setattr(forked, "can_fork", lambda: False)


def start(folder, source):
    (folder / "main.py").write_text(textwrap.dedent(source))
    return subprocess.Popen(
        [sys.executable, "-W", "error", "main.py"],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


class Unloadable:
    def __reduce__(self):
        return int, ("not a number",)


def test_each_fault_costs_its_own_task(either_way):
    tasks = [lambda: 1 / 0, sys.exit, threading.Lock, Unloadable, lambda: os._exit(9), lambda: 42]
    *faults, last = in_workers(lambda task: task(), tasks, 100, jobs=1)
    causes = ["ZeroDivisionError", "SystemExit", "could not leave", "could not leave", "died"]
    assert all(f.is_fault and cause in f.reason for f, cause in zip(faults, causes, strict=True))
    assert last == 42


def test_the_time_limit_is_no_fault(either_way):
    (stopped,) = in_workers(time.sleep, [1000], 0.2)
    assert not stopped.is_fault and "time limit of 0.2 s" in stopped.reason


def test_bad_input_is_raised(either_way):
    with pytest.raises(InputError, match="no equation numbered 7"):
        in_workers(stepcheck.Derivation().find, [7], 100)


def test_a_workers_dummies_are_never_the_parents(either_way):
    (theirs,) = in_workers(lambda _: sp.Dummy("t"), [0], 100)
    assert theirs.dummy_index > sp.Dummy("t").dummy_index + 10**8


def test_an_idle_worker_is_used_again_unless_it_has_ended(no_fork):
    def pid():
        return in_workers(lambda _: os.getpid(), [0], 100)[0]

    first = pid()
    assert pid() == first != os.getpid()
    os.kill(first, signal.SIGTERM)
    second = pid()
    assert isinstance(second, int) and second != first


def test_what_cannot_be_sent_costs_its_own_task(no_fork):
    unsent, sent = in_workers(bool, [threading.Lock(), 1], 100)
    assert isinstance(unsent, Stopped) and "could not be sent" in unsent.reason and sent is True


@linux
def test_what_cannot_be_sent_is_reached_by_a_fork_if_there_is_one(monkeypatch):
    monkeypatch.setattr(forked, "is_fork_safe", lambda: False)
    assert in_workers(bool, [threading.Lock(), 0], 100) == [True, False]


@pytest.mark.parametrize(
    "expr",
    [
        sp.Add(x, x, evaluate=False),
        sp.Mul(2, x + y, sp.Pow(x, 0, evaluate=False), evaluate=False),
        sp.sin(0, evaluate=False),
        sp.Le(sp.I, x, evaluate=False),
        sp.Contains(1, sp.S.Reals, evaluate=False),
        sp.Max(x, y) + sp.Piecewise((1, (x > 0) & (y < 1)), (sp.Float("0.1", 40), True)),
        sp.Integral(sp.Function("f", positive=True)(x).diff(x), (x, 0, sp.Dummy(integer=True))),
        sp.Function("f", positive=True)(x),
        sp.IndexedBase("a", positive=True)[x],
        sp.hyper([1, x], [2], y) * sp.Subs(x, x, 1) * sp.ImmutableMatrix([[x, 1]]),
    ],
    ids=range(10),
)
def test_an_expression_arrives_as_it_was(expr):
    copy = pickle.loads(dumps(expr))
    assert copy == expr and hash(copy) == hash(expr) and sp.srepr(copy) == sp.srepr(expr)
    assert (copy.is_positive, copy.is_commutative) == (expr.is_positive, expr.is_commutative)


SIBLING = """
import functools
import sympy as sp

@functools.cache
def two(n=3):
    return two(n - 1) if n else 2

class Twice(sp.Function):
    nargs = 1
    is_real = True

    @classmethod
    def eval(cls, x):
        return two() * x if x.is_number else None

    def _eval_rewrite_as_Add(self, x, **hints):
        return two() * x
"""

DERIVATION = """
import sympy as sp
from stepcheck import Derivation
from stepcheck.proofs.rule import Rule
from own import Twice

def saying(words):
    return Rule(words, lambda expr, facts: print(words) or expr)

d = Derivation()
x, t, f = d.real("x"), sp.Dummy("t", real=True), d.function("f")
d.identity("closure", sp.sin(-x), -sp.sin(x), proof=saying("a rule speaks"))
d.identity("own function", Twice(x), 2 * x)
d.identity("assumptions", sp.conjugate(f(x)) + x, f(x) + x)
d.identity("dummy", sp.Integral(t * x, (t, 0, 1)), x / 2)
d.identity("unevaluated", sp.Add(x, x, evaluate=False), 3 * x)
"""

DOCUMENT = r"Let $g(x) = x^2$. \[ g(2y) = 4 y^2 = 2 g(y) \] \[ \operatorname{sinc}(1) = 0 \] \[ a + = b \]"


@linux
@pytest.mark.parametrize("name", ["steps.py", "notes.tex"])
def test_both_ways_give_the_same_json(name, tmp_path, monkeypatch):
    for file, text in {"own.py": SIBLING, "steps.py": DERIVATION, "notes.tex": DOCUMENT}.items():
        (tmp_path / file).write_text(text)
    monkeypatch.setattr(forked, "is_fork_safe", lambda: True)
    with_fork = stepcheck.verify(tmp_path / name, examples=12, jobs=1)
    monkeypatch.undo()
    monkeypatch.setattr(forked, "can_fork", lambda: False)
    assert stepcheck.verify(tmp_path / name, examples=12, jobs=1).as_dict() == with_fork.as_dict()
    assert with_fork.exit_status == 1


def test_a_long_document_can_be_sent(tmp_path, no_fork):
    lines = (rf"\begin{{equation}} (x + {n}) y = x y + {n} y \end{{equation}}" for n in range(1, 301))
    (tmp_path / "long.tex").write_text("\n".join(lines))
    assert stepcheck.verify(tmp_path / "long.tex", only=300, examples=5).exit_status == 0


def test_an_unguarded_script_verifies_from_threads_beside_its_own_numerics(tmp_path):
    (tmp_path / "numerics.py").write_text("print('loaded')\ndef same(expr, facts): return expr\n")
    (tmp_path / "own.py").write_text(SIBLING)
    (tmp_path / "steps.py").write_text(DERIVATION)
    script = """
        import json, os, sympy, stepcheck, numerics
        from concurrent.futures import ThreadPoolExecutor
        from stepcheck.proofs.rule import Rule

        os.fork = None
        d = stepcheck.Derivation()
        d.identity("a", sympy.sin(-d.real("x")), -sympy.sin(d.real("x")), proof=Rule("same", numerics.same))
        with ThreadPoolExecutor(2) as pool:
            jobs = [(d, "a"), ("steps.py", "closure"), ("steps.py", "dummy")]
            runs = list(pool.map(lambda job: stepcheck.verify(job[0], only=job[1], examples=8), jobs))
        print(json.dumps([run.results[0].judgement.verdict for run in runs]))
    """
    out, err = start(tmp_path, script).communicate(timeout=200)
    assert set(err.splitlines()) == {"a rule speaks"}
    assert out.splitlines() == ["loaded", json.dumps(["checked", "checked", "proved"])]


def test_the_time_limit_holds_inside_a_pool(tmp_path):
    script = """
        import multiprocessing, time

        def work(_):
            import stepcheck
            from stepcheck.judging import settings
            from stepcheck.proofs.rule import Rule

            d = stepcheck.Derivation()
            x = d.real("x")
            d.identity("quick", (x + 1) ** 2, x**2 + 2 * x + 1)
            d.identity("stuck", x, x, proof=Rule("sleep", lambda *_: time.sleep(1000)))
            quick = stepcheck.verify(d, only="quick", examples=8)
            settings.TIME_LIMIT = 0.5
            return quick.exit_status, stepcheck.verify(d, only="stuck").results[0].judgement.reason

        if __name__ == "__main__":
            with multiprocessing.Pool(1) as pool:
                print(*pool.map(work, [0])[0])
    """
    assert start(tmp_path, script).communicate(timeout=200)[0].startswith("0 stopped at the time limit")


@linux
@pytest.mark.parametrize("forks", [True, False])
@pytest.mark.parametrize(("sent", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_workers_end_with_their_parent(forks, sent, status, tmp_path):
    steps = """
        import os, time, stepcheck
        from stepcheck.proofs.rule import Rule
        d = stepcheck.Derivation()
        d.identity("a", d.real("x"), 1, proof=Rule("", lambda *_: print("busy") or time.sleep(1000)))
    """
    (tmp_path / "steps.py").write_text(textwrap.dedent(steps))
    script = f"""
        import signal, sys
        from stepcheck.cli import main
        from stepcheck.judging.workers import forked
        signal.signal(signal.SIGINT, signal.default_int_handler)
        forked.can_fork = lambda: {forks}
        sys.exit(main(["verify", "steps.py", "--time-limit", "1000"]))
    """
    parent = start(tmp_path, script)
    assert parent.stderr.readline() == "busy\n"
    parent.send_signal(getattr(signal, sent))
    # The worker holds the same pipe, which therefore ends only when it does.
    assert parent.communicate(timeout=100) == ("", "")
    assert parent.returncode == status


@pytest.mark.parametrize("has_signal", [True, False])
def test_the_processor_limit_stops_only_what_runs_on(has_signal, monkeypatch):
    def spin():
        while True:
            pass

    if not has_signal:
        monkeypatch.delattr(signal, "SIGVTALRM", raising=False)
    threads = threading.active_count()
    with pytest.raises(processor_limit.OutOfTime):
        processor_limit.within(0.05, spin)
    assert processor_limit.within(100, lambda: 7) == 7
    assert threading.active_count() <= threads

"""Describes the interface of the stepcheck that is installed, by introspection.

A release is recorded once, with that release installed, beside the files that were written for it:

    python tests/released/record.py tests/released/0.1.0

Nothing in that folder is edited afterwards. It stands for what users have written and stored.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from unittest import mock

import derivations
import numerics
import stepcheck
from derivations.wideband import paper
from stepcheck import design
from stepcheck.cli import main

MODULES = """derivations derivations.rules derivations.wideband numerics stepcheck stepcheck.design
    stepcheck.export stepcheck.figures stepcheck.report stepcheck.latex""".split()
ONLY_IN_THE_DOCS = {"numerics.spectra": ["as_spectrum"], "stepcheck.cli": ["main"]}
COMMANDS = "accuracy bandwidth export figures pattern report show verify".split()
ARRAY = {"elements": 8, "spacing": 2}
QUICKLY = ["--jobs", "1", "--examples", "10", "--time-limit", "200"]


def record(folder):
    return {
        "names": dict(names()),
        "flags": dict(flags()),
        "json": json_types(folder),
        "verdicts": dict(verdicts(folder)),
        "outside": dict(values_outside(folder)),
        "weights": dict(weights(folder)),
    }


def run(*arguments):
    """The exit status and the output of a command."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return status, output.getvalue()


@cache
def verified(path):
    hints = path.with_suffix(".hints")
    status, output = run("verify", path, "--json", *QUICKLY, *["--hints", hints] * hints.exists())
    assert status in (0, 1, 3), f"{path.name} gives status {status}"
    return json.loads(output)


def verdicts(folder):
    for path in sorted(path for path in folder.iterdir() if path.suffix in (".py", ".tex", ".md")):
        for step in verified(path)["steps"]:
            yield f"{path.name} {step['label']}", step["verdict"]
            if step["correction"]:
                yield f"{path.name} {step['label']}, corrected", step["correction"]["verdict"]


def values_outside(folder):
    steps = verified(folder / "every_option.py")["steps"]
    return [(step["label"], step["outside"]["lhs"]) for step in steps if step["outside"]]


def weights(folder):
    for path in sorted(folder.glob("weights/*")):
        yield path.name, [f"{complex(weight):z.9f}" for weight in design.read_weights(path)]


def names():
    """Each public name, with its parameters, or with None if it is not called."""
    offered = {module: import_module(module).__all__ for module in MODULES} | ONLY_IN_THE_DOCS
    for module, listed in offered.items():
        for name in listed:
            value = getattr(import_module(module), name)
            yield f"{module}.{name}", parameters(value)
            is_ours_alone = inspect.isclass(value) and not hasattr(value, "is_Function")
            if is_ours_alone and name != "Derivation":  # whose members are among those returned
                yield from members(f"{module}.{name}", value)
    for name, value in returned().items():
        yield from members(f"<{name}>", value)
    for label in dict.fromkeys(step.label or step.number for step in paper.steps):
        with contextlib.suppress(derivations.InputError):
            yield f"<evaluator {label}>", parameters(numerics.evaluator(label))


def returned():
    """One object of each kind that the interface hands out."""
    derivation = derivations.Derivation()
    step = derivation.identity("false", 1, 2, correction=derivations.Correction("", rhs=1))
    outcome = stepcheck.verify(derivation, jobs=1)
    pattern = design.beam_pattern(**ARRAY, fractional_bandwidth=0.1)
    accuracy = design.formula_accuracy(**ARRAY, fractional_bandwidth=0.1)
    requirement = design.required_bandwidth(**ARRAY, lobe_db=-6)
    return {
        "derivation": derivation,
        "step": step,
        "correction": step.correction,
        "run": outcome,
        "result": outcome.results[0],
        "judgement": outcome.results[0].judgement,
        "witness": outcome.results[0].judgement.counterexample,
        "pattern": pattern,
        "direction": pattern.main_lobe,
        "beamwidth": pattern.beamwidth,
        "sidelobe": pattern.sidelobe,
        "grating lobe": pattern.grating_lobes[0],
        "accuracy": accuracy,
        "formula's error": accuracy.formulas[0],
        "requirement": requirement,
        "outcome": requirement.achieved,
    }


def members(prefix, owner):
    declared = [field.name for field in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    for name in sorted({*dir(owner), *declared} - {*dir(tuple), *dir(Exception)}):
        if not name.startswith("_") and (prefix, name) != ("<step>", "scope"):
            value = getattr(owner, name, None)
            yield f"{prefix}.{name}", parameters(value) if inspect.isroutine(value) else None


def parameters(value):
    """As they are written in a `def`, but with "…" for a default that is no plain literal."""
    if not (inspect.isroutine(value) or inspect.isclass(value)):
        return None
    try:
        signature = inspect.signature(value)
    except ValueError:  # an exception with no constructor of its own
        return None
    written = []
    for parameter in signature.parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and not any(text[0] == "*" for text in written):
            written.append("*")
        text, default = str(parameter.replace(annotation=parameter.empty)), parameter.default
        is_plain = (
            default is parameter.empty or isinstance(default, int | float | str | None) or default == ()
        )
        written.append(text if is_plain else f"{parameter.name}=…")
    return written


def flags():
    for command in COMMANDS:
        yield from _flags_of(command)


def _flags_of(command):
    with mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help:
        run(command, "--help")
    actions = print_help.call_args.args[0]._actions
    for place, action in enumerate(action for action in actions if not action.option_strings):
        yield f"{command} argument {place + 1}", _flag(action, action.nargs in (None, "+"))
    for action in (action for action in actions if action.dest != "help"):
        yield from ((f"{command} {flag}", _flag(action, action.required)) for flag in action.option_strings)


def _flag(action, is_required):
    is_switch = action.nargs == 0
    return {
        "required": is_required,
        "values": "none" if is_switch else "many" if _takes_many(action) else "one",
        "default": None if is_switch or action.default in (None, [], ()) else str(action.default),
        "choices": list(action.choices or ()),
    }


def _takes_many(action):
    return action.nargs in ("*", "+") or isinstance(action, argparse._AppendAction)


def json_types(folder):
    """The types, other than null, that each field takes."""
    array = [f"--{name}={value}" for name, value in ARRAY.items()]
    answers = {
        "verify": verified(folder / "every_option.py"),
        "accuracy": json.loads(run("accuracy", *array, "--fractional-bandwidth=0.1", "--json")[1]),
        "bandwidth": json.loads(run("bandwidth", *array, "--lobe-db=-6", "--json")[1]),
    }
    types = {}
    for command, answer in answers.items():
        for path, value in fields(command, answer):
            kind = "number" if type(value) in (int, float) else type(value).__name__
            types[path] = sorted({*types.get(path, ()), kind} - {"NoneType"})
    return types


def fields(path, value):
    """Each field of a JSON answer, with its path. The keys of `at` and `skipped` are data."""
    yield path, value
    if isinstance(value, list):
        for item in value:
            yield from fields(f"{path}[]", item)
    elif isinstance(value, dict) and not path.endswith((".at", ".skipped")):
        for key, item in value.items():
            yield from fields(f"{path}.{key}", item)


def _as_text(interface):
    """JSON with one entry a line."""
    parts = []
    for section, entries in interface.items():
        lines = (f"  {json.dumps({key: value}, ensure_ascii=False)[1:-1]}" for key, value in entries.items())
        parts.append(f'"{section}": {{\n' + ",\n".join(lines) + "\n}")
    return "{" + ",\n".join(parts) + "}\n"


if __name__ == "__main__":
    release = Path(sys.argv[1])
    (release / "interface.json").write_text(_as_text(record(release)), encoding="utf-8")

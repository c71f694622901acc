"""The command line. Each command imports what it needs only when it runs, so that --help is quick."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from derivations.errors import InputError, StepcheckError
from stepcheck import commands


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="stepcheck", description="Checks each step of a derivation, symbolically and numerically."
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for entry in iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{entry.name}")
        if hasattr(module, "add_to"):
            module.add_to(subparsers)
    options = parser.parse_args(arguments)
    # SymPy's default cache is too small for a whole derivation; it reads this when it is first imported.
    os.environ.setdefault("SYMPY_CACHE_SIZE", "20000")
    # What SymPy loads and caches lives until exit, and searching it for garbage takes a fifth of a run.
    gc.set_threshold(200_000, 20, 20)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except StepcheckError as error:
        print(f"stepcheck: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 4
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status

"""The one way from the engine to the built-in paper, which lives in `derivations` and `numerics`.

Nothing of the paper loads until it is asked for, so a user's own modules of those names are left alone.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from stepcheck.errors import InputError

PACKAGES = ("derivations", "numerics")
#: The paper's commands. Each is a module of `numerics.commands` with `configure(parser)`.
COMMANDS = {
    "accuracy": "give each closed form's worst error for an array, with a certified bound",
    "bandwidth": "find the least bandwidth that holds the grating lobes below a level",
    "figures": "redraw the paper's figures, and map the error of each approximation",
    "pattern": "plot an array's exact wideband pattern, and give its beamwidth and lobes",
}


def load(module: str) -> ModuleType:
    """A module of `numerics`, such as "paper" or "commands.pattern"."""
    for package in PACKAGES:
        if (spec := find_spec(package)) is not None and not is_ours(spec.origin):
            other = spec.origin or next(iter(spec.submodule_search_locations or ()), package)
            raise InputError(
                f"This needs stepcheck's own `{package}`, which holds the built-in paper, but {other} has "
                "the same name and hides it. Use the `stepcheck` command, or run Python in another folder."
            )
    return import_module(f"numerics.{module}")


@cache
def is_ours(file: str | None) -> bool:
    """Does this file belong to the engine or to the paper? A module's name cannot tell."""
    root = Path(__file__).resolve().parents[1]
    homes = (root / package for package in ("stepcheck", *PACKAGES))
    return file is not None and any(Path(file).resolve().is_relative_to(home) for home in homes)

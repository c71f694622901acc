"""The one way from the engine to the built-in paper, which lives in `derivations` and `numerics`.

Nothing of the paper loads until it is asked for, so a user's own modules of those names are left alone.
"""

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
        if (other := hiding(package)) is not None:
            raise InputError(
                f"This needs stepcheck's own `{package}`, which holds the built-in paper, but {other} has "
                "the same name and hides it. Use the `stepcheck` command, or run Python in another folder."
            )
    return import_module(f"numerics.{module}")


def hiding(package: str) -> str | None:
    """The module that an import would give in place of this package of ours, if there is one."""
    spec = find_spec(package)
    if spec is None:
        return None
    is_ours = (
        spec.origin and Path(spec.origin).resolve().parent == Path(__file__).resolve().parents[1] / package
    )
    return None if is_ours else spec.origin or next(iter(spec.submodule_search_locations or ()), package)

"""Writes the paper's formulas as Python or MATLAB that stands alone; see docs/paper/export.md."""

from collections.abc import Iterable

from stepcheck.errors import InputError

__all__ = ["export"]

RUNTIME = tuple(f"{__name__}.runtime.{topic}" for topic in ("tapers", "spectra", "names"))


def export(labels: str | int | Iterable[str | int], to: str = "python", *, name: str | None = None) -> str:
    """The text of a file with one function for each label or equation number.

    `to` is "python" or "matlab". MATLAB calls a file by its name, so give `name`, without ".m", to save it
    as anything but the label, or as anything but "stepcheck_formulas" if there are several.

    >>> print(export("gl_env_approx", to="matlab").splitlines()[0])
    function value = gl_env_approx(elements, spacing, fractional_bandwidth, u_g)
    """
    if to not in ("python", "matlab"):
        raise InputError(f"to must be 'python' or 'matlab', not {to!r}")
    wanted = list(labels) if isinstance(labels, Iterable) and not isinstance(labels, str) else [labels]
    if not wanted or not all(isinstance(label, str | int) for label in wanted):
        raise InputError(f"labels must be one or more labels or equation numbers, not {labels!r}")

    from derivations.wideband import paper
    from numerics.evaluators import paper_formula
    from stepcheck.evaluation.export.matlab import matlab_file
    from stepcheck.evaluation.export.python import python_file

    formulas = [paper_formula(label) for label in wanted]
    if to == "python":
        return python_file(paper, formulas, RUNTIME)
    return matlab_file(paper, formulas, RUNTIME, name)

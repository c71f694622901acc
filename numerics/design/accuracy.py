"""Which closed form may I use?"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from numerics.design.certificate import BandLimited, certify
from numerics.design.closed_forms import LABELS, ClosedForm
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam, main_peak
from numerics.design.scan import Scan
from numerics.design.wording import model, rounded_up, table
from numerics.spectra import Panels, Series, Spectrum
from stepcheck.claims.printing import plain

# The accuracy that array-factor.md and evaluators.md in docs/paper state, as fractions of Σ|w|.
_MAX_REACH = 1e5
_ARRAY_FACTOR_ERROR = 1e-10
_EVALUATOR_ERROR = 1e-12
_EVALUATOR_ERROR_PER_LOBE = 4e-16


@dataclass(frozen=True)
class FormulaError:
    """How far one closed form is from the exact pattern, as a fraction of the peak. `at` is a du."""

    label: str
    number: int | str | None
    max_error: float
    at: float
    certified_bound: float
    regime_met: bool
    regime: str
    aliases: int | None


@dataclass(frozen=True)
class Accuracy:
    """The closed forms that apply, and for each of the others, by label, what it needs."""

    formulas: tuple[FormulaError, ...]
    not_applicable: dict[str, str]
    _array: LinearArray = field(repr=False)
    _scan: Scan = field(repr=False)

    def __str__(self) -> str:
        return _summary(self, self._array, self._scan)


def formula_accuracy(
    *,
    elements: int,
    spacing: float,
    fractional_bandwidth: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
    steer: float = 0.0,
    du_max: float | None = None,
    convention: str = "paper",
) -> Accuracy:
    """For each closed form of the pattern that applies: its regime, its worst error and a certified bound.

    The range is all that is visible when steered to `steer` degrees, or |du| ≤ `du_max` if that is given.
    `convention` is as for `beam_pattern`. The other arguments are those of `numerics.array_factor`.

    >>> first, *_ = formula_accuracy(elements=101, spacing=0.5, fractional_bandwidth=0.1).formulas
    >>> print(first.number, first.regime_met, f"{first.max_error:.1e}")
    16 True 8.9e-04
    """
    array = LinearArray.checked(
        elements, spacing, fractional_bandwidth, taper, spectrum, convention=convention
    )
    scan = Scan.checked(steer, du_max)
    array.check_reach(scan.farthest, _MAX_REACH)
    peak = main_peak(array, scan, CarrierBeam.of(array, scan)).height
    forms = [ClosedForm(label, array, scan) for label in LABELS]
    return Accuracy(
        tuple(_measured(form, peak) for form in forms if not form.unmet_needs),
        {form.label: " and ".join(form.unmet_needs) for form in forms if form.unmet_needs},
        array,
        scan,
    )


def _measured(form: ClosedForm, peak: float) -> FormulaError:
    scan = form.scan.longer_side() if np.isrealobj(form.array.weights) else form.scan
    worst, bound = certify(_error_of(form), (scan.low, scan.high))
    return FormulaError(
        label=form.label,
        number=form.step.number,
        max_error=worst.height / peak,
        at=worst.at,
        certified_bound=bound / peak,
        regime_met=form.regime_met,
        regime=", ".join(map(plain, form.step.regime)),
        aliases=form.aliases,
    )


def _error_of(form: ClosedForm) -> BandLimited:
    array = form.array
    mass, terms = _mass(array.spectrum), 1 + 2 * (form.aliases or 0)
    noise = (
        _ARRAY_FACTOR_ERROR * (2 if form.narrowband_multiplier else 1)
        + _EVALUATOR_ERROR * terms
        + _EVALUATOR_ERROR_PER_LOBE * array.lobes_per_du * form.scan.farthest
    )
    return BandLimited(
        lambda du: array.exact(du) - form(du),
        rate=math.pi * array.lobes_per_du,
        supremum=(1 + terms) * mass * array.weight_sum,
        noise=noise * array.weight_sum,
    )


def _mass(spectrum: Spectrum) -> float:
    """At least ∫|density|, and so at least |R|. That is 1 unless a window, like flattop, dips below 0."""
    if isinstance(spectrum, Series):
        return sum(map(abs, spectrum.harmonics.values()))
    if isinstance(spectrum, Panels):
        widths = np.diff(np.array(spectrum.edges, float))
        ceilings = [np.abs(np.array(row, float)).sum() for row in spectrum.coefficients]
        return float(widths @ ceilings / (widths @ [float(row[0]) for row in spectrum.coefficients]))
    return 1.0


def _summary(accuracy: Accuracy, array: LinearArray, scan: Scan) -> str:
    lines = [str(array), *model(array, scan), ""]
    if accuracy.formulas:
        heading = ("", "Formula", "Regime", "Worst error", "At Δu", "Certified bound")
        lines += [*table([heading, *map(_formula, accuracy.formulas)]), ""]
        lines.append("Errors are fractions of the peak. Each bound holds over the whole range.")
    else:
        lines.append("No closed form applies. numerics.array_factor gives the exact pattern.")
    unmet = dict.fromkeys(formula.regime for formula in accuracy.formulas if not formula.regime_met)
    lines += [f"The regime that is not met: {regime}" for regime in unmet]
    lines += [
        f"{label} does not apply: it needs {needs}." for label, needs in accuracy.not_applicable.items()
    ]
    return "\n".join(lines)


def _formula(formula: FormulaError) -> tuple[str, ...]:
    return (
        f"({formula.number})" if formula.number else "ours",
        formula.label + ("" if formula.aliases is None else f", aliases={formula.aliases}"),
        "met" if formula.regime_met else "not met",
        f"{formula.max_error:.2e}",
        f"{formula.at:z.5g}",
        f"{rounded_up(formula.certified_bound, 3):.2e}",
    )

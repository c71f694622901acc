"""The paper's closed forms of the pattern: which apply to an array, their regimes and their values."""

import inspect
from dataclasses import dataclass
from typing import Any

import sympy as sp
from numpy.typing import NDArray

from derivations.wideband import notation, paper
from derivations.wideband.error_bounds import farthest_phase_step
from derivations.wideband.notation import P
from derivations.wideband.signal_model import AF_SNB
from numerics import evaluator
from numerics.design.linear_array import LinearArray
from numerics.design.scan import Scan
from numerics.spectra import Series
from stepcheck import Even
from stepcheck.arithmetic.legendre import Reals
from stepcheck.claims.step import Step
from stepcheck.errors import InputError

LABELS = (
    "wb_af_nb_sig",
    "uni_taper_la_nb_af",
    "uni_sig_la_nb_af",
    "uni_sig_uni_arr_nb_af",
    "wb_int_approx",
    "wb_int_aliased",
)
_NARROWBAND = AF_SNB(notation.du, notation.f_c)


@dataclass(frozen=True)
class ClosedForm:
    """One closed form, for one array and range."""

    label: str
    array: LinearArray
    scan: Scan

    @classmethod
    def named(cls, name: str | int, array: LinearArray, scan: Scan) -> "ClosedForm":
        step = paper.find(name)[0]
        if step.label not in LABELS:
            choices = ", ".join(paper.find(label)[0].name for label in LABELS)
            raise InputError(f"{step.name} is not a closed form of the pattern; use one of {choices}")
        form = cls(step.label, array, scan)
        if form.unmet_needs:
            raise InputError(f"{step.name} needs {' and '.join(form.unmet_needs)}")
        return form

    @property
    def step(self) -> Step:
        """The relation that makes the approximation, as corrected."""
        return next(step for step in paper.find(self.label) if step.kind == "approximation").best

    @property
    def unmet_needs(self) -> list[str]:
        step, spectrum = self.step, self.array.spectrum
        is_flat = isinstance(spectrum, Series) and len(spectrum.harmonics) == 1
        lacks = {
            "equal weights": notation.w in step.given and not self.array.has_equal_weights,
            "a uniform spectrum": notation.S2 in step.given and not is_flat,
            "an even spectrum": any(isinstance(c, Even) for c in step.assume) and not spectrum.is_even,
        }
        return [need for need, is_lacking in lacks.items() if is_lacking]

    @property
    def aliases(self) -> int | None:
        """For the form that takes them, enough to cover the range."""
        return int(self._worst_case[P]) if self.step.rhs.has(P) else None

    @property
    def regime_met(self) -> bool:
        return bool(sp.And(*self.step.regime).xreplace(self._worst_case))

    @property
    def _worst_case(self) -> dict[sp.Symbol, Any]:
        """Every regime narrows as |du| grows. Decimals are kept exact, so that its very edge counts as in."""
        numbers = {
            notation.M: self.array.elements,
            notation.d_lambda: self.array.spacing,
            notation.B_f: self.array.fractional_bandwidth,
            notation.du: self.scan.farthest,
        }
        values = {symbol: sp.Rational(repr(number)) for symbol, number in numbers.items()}
        return values | {P: sp.ceiling(farthest_phase_step.xreplace(values))}

    @property
    def narrowband_multiplier(self) -> str | None:
        """If this form is the narrowband pattern times the result of an earlier step, that step's label."""
        multiplier = self.step.rhs / _NARROWBAND
        return next((name for name in self.step.rests_on if paper.find(name)[-1].rhs == multiplier), None)

    def __call__(self, du: Reals) -> NDArray[Any]:
        # An evaluator would sum the narrowband pattern term by term, at a cost of elements × angles.
        if multiplier := self.narrowband_multiplier:
            return self._evaluate(multiplier, du) * self.array.narrowband(du)
        return self._evaluate(self.label, du)

    def _evaluate(self, label: str, du: Reals) -> NDArray[Any]:
        function = evaluator(label)
        known = self.array.arguments | {"du": du, "aliases": self.aliases}
        return function(**{name: known[name] for name in inspect.signature(function).parameters})

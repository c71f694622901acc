"""A claim as a step in Python, or as a LaTeX document."""

from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from stepcheck import Derivation
from stepcheck.claims.step import Step

from .pairs import Claim

_SIGNS = {"=": "=", "<=": r"\le", "<": "<", "~": r"\approx"}
_OPERATORS = (sp.Sum, sp.Product, sp.Limit, sp.Derivative)


def as_step(claim: Claim) -> Step:
    derivation, sides = Derivation(), (claim.lhs, claim.rhs)
    if claim.sign == "~":
        return derivation.approximation(None, *sides, regime=claim.assume, bound=claim.bound)
    if claim.sign == "=":
        return derivation.identity(None, *sides, assume=claim.assume)
    return derivation.inequality(None, *sides, strict=claim.sign == "<", assume=claim.assume)


def as_document(claim: Claim) -> str:
    hints = [f"assume {kind}" for name in claim.variables for kind in _kinds(name)]
    functions = sorted({call.name for call in claim.whole.atoms(AppliedUndef)})
    hints += [f"function {name}: real, arbitrary" for name in functions]
    if claim.sign == "~":
        hints += [f"regime {', '.join(map(_latex, claim.assume))}", f"bound {_latex(claim.bound)}"]
    else:
        hints += [*(f"assume {_latex(condition)}" for condition in claim.assume), "claim"]
    display = rf"\[ {_latex(claim.lhs)} {_SIGNS[claim.sign]} {_latex(claim.rhs)} \]"
    return "".join(f"% stepcheck: {hint}\n" for hint in hints) + display + "\n"


def _kinds(name: sp.Symbol) -> list[str]:
    facts = {r"\in \mathbb{Z}": name.is_integer, "> 0": name.is_positive, r"\in \mathbb{C}": not name.is_real}
    return [f"{name} {words}" for words, holds in facts.items() if holds]


def _latex(formula: Any) -> str:
    return _Printer(formula).doprint(formula).replace("{re}", "{Re}").replace("{im}", "{Im}")


class _Printer(LatexPrinter):
    """Brackets every operator whose reach could be in doubt."""

    def __init__(self, side: Any) -> None:
        # To order the terms of a sum, SymPy would evaluate its integrals.
        super().__init__({"ln_notation": True, "inv_trig_style": "full", "order": "none"})
        self.side = side

    def _print(self, formula: Any, **options: Any) -> str:
        text = super()._print(formula, **options)
        is_inner = isinstance(formula, _OPERATORS) and formula is not self.side
        return rf"\left({text}\right)" if is_inner else text

    def _print_Derivative(self, formula: sp.Derivative) -> str:
        (variable,) = formula.variables
        return rf"\frac{{d}}{{d{variable}}}\left({self._print(formula.expr)}\right)"

    def _print_Integral(self, formula: sp.Integral) -> str:
        ((variable, *ends),) = formula.limits
        limits = "_{{{}}}^{{{}}}".format(*map(self._print, ends)) if ends else ""
        body = self._print(formula.function)
        body = rf"\left({body}\right)" if formula.function.is_Add else body
        return rf"\int{limits} {body} \, d{variable}"

    def _print_Mod(self, formula: sp.Mod, exp: str | None = None) -> str:
        value, modulus = map(self._print, formula.args)
        text = rf"{value} \bmod {modulus}" if formula.args[0].is_Atom else rf"({value}) \bmod {modulus}"
        return f"({text})^{{{exp}}}" if exp else text

    def _print_sign(self, formula: sp.sign, exp: str | None = None) -> str:
        text = rf"\operatorname{{sgn}}\left({self._print(formula.args[0])}\right)"
        return rf"\left({text}\right)^{{{exp}}}" if exp else text

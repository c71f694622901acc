"""Special functions in the conventions of signal processing.

SymPy's own `sinc` and `Si` are unnormalised. The ones here have their zeros at the integers.
"""

from typing import Any

import sympy as sp


class Sinc(sp.Function):
    """The normalised sinc, sin(πx)/(πx), with Sinc(0) = 1."""

    nargs = 1

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x.is_zero:
            return sp.S.One
        return cls(-x) if x.could_extract_minus_sign() else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        x = self.args[0]
        return (sp.cos(sp.pi * x) - self) / x

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        x = self.args[0]
        return sp.sinc(sp.pi * x)._eval_evalf(prec) if x.is_number else None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _operator("sinc", printer._print(self.args[0]), exp)


class SincIntegral(sp.Function):
    """The normalised sine integral: the integral of Sinc from 0 to x, which is Si(πx)/π."""

    nargs = 1

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x.is_zero:
            return sp.S.Zero
        return -cls(-x) if x.could_extract_minus_sign() else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return Sinc(self.args[0])

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        x = self.args[0]
        return (sp.Si(sp.pi * x) / sp.pi)._eval_evalf(prec) if x.is_number else None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _operator("Si", printer._print(self.args[0]), exp)


class Cin(sp.Function):
    """The entire cosine integral: the integral of (1 − cos t)/t from 0 to x, which is γ + ln|x| − Ci|x|."""

    nargs = 1

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x.is_zero:
            return sp.S.Zero
        return cls(-x) if x.could_extract_minus_sign() else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        x = self.args[0]
        return (1 - sp.cos(x)) / x

    def _eval_is_real(self) -> bool | None:
        return self.args[0].is_real or None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _operator("Cin", printer._print(self.args[0]), exp)


class Rect(sp.Function):
    """The unit rectangle: 1 for |x| < ½, ½ on the edges and 0 outside."""

    nargs = 1

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x.is_Number:
            return (1 + sp.sign(sp.S.Half - abs(x))) / 2
        return cls(-x) if x.could_extract_minus_sign() else None

    def _eval_is_real(self) -> bool:
        return True

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _operator("rect", printer._print(self.args[0]), exp)


def _operator(name: str, argument: str, exponent: str | None) -> str:
    power = f"^{{{exponent}}}" if exponent else ""
    return rf"\operatorname{{{name}}}{power}\left({argument}\right)"

"""Entropies, mutual informations and divergences, as the sums over all values that define them."""

from typing import Any

import sympy as sp

from stepcheck.claims.probability.nodes import Density, Event, Statistic, Total, listed

#: The variable of a density that is written with none, as the dot of π(·|s) is read.
BLANK = sp.Symbol("dot", real=True)


class Measure(Statistic):
    """`in_nats` writes it out. Its last argument is the natural logarithm of the base of its logarithms."""

    is_real = True
    parts = property(lambda self: self.args[:-1])


class Information(Measure):
    """Information(letter, of, beside, given, unit): I(of; beside | given), or else H(of | given)."""

    parts = property(lambda self: self.args[1:-1])

    def in_nats(self) -> sp.Expr:
        of, beside, given = self.parts
        return self._entropy(of, given) - (self._entropy(of, sp.Tuple(*beside, *given)) if beside else 0)

    def _entropy(self, of: sp.Tuple, given: sp.Tuple) -> sp.Expr:
        """What is given one value, as in H(X | Y = y), is not summed over."""
        fixed = {slot: _value(slot) for slot in given if isinstance(slot, Event)}
        variables = [*dict.fromkeys(slot for slot in (*of, *given) if slot not in fixed)]
        weight = Density(self.args[0], sp.Tuple(*variables), sp.Tuple(*fixed.values()))
        return -Total(weight * sp.log(Density(self.args[0], of, given.xreplace(fixed))), *variables)

    def _sympystr(self, printer: Any) -> str:
        of, beside, given = self.parts
        first = f"I({listed(printer, of)}; " if beside else "H("
        return f"{first}{listed(printer, beside or of, given)})"


class Divergence(Measure):
    """Divergence(q, p, unit), of Kullback and Leibler."""

    def in_nats(self) -> sp.Expr:
        q, p = self.parts
        return Total(q * sp.log(q / p), *q.of)

    def _sympystr(self, printer: Any) -> str:
        return "KL({} ‖ {})".format(*map(printer._print, self.parts))


class Entropy(Measure):
    """Entropy(q, unit), of a density."""

    def in_nats(self) -> sp.Expr:
        return -Total(self.args[0] * sp.log(self.args[0]), *self.args[0].of)

    def _sympystr(self, printer: Any) -> str:
        return f"H({printer._print(self.args[0])})"


def _value(event: Event) -> sp.Expr:
    """Y = y is the slot y."""
    variable, value = event.parts[0], event.parts[-1]
    return value if event.sign == "=" and str(value).startswith(str(variable).lower()) else event


def written_out(expr: sp.Expr) -> sp.Expr:
    """With no measure, and with the derivatives in and of its sums over all values carried out."""
    expr = expr.replace(lambda own: isinstance(own, Measure), lambda own: own.in_nats() / own.args[-1])
    if not (expr.has(Total) and expr.has(sp.Derivative)):
        return expr
    return expr.replace(_is_by_a_parameter, lambda own: own.expr.diff(*own.variable_count))


def _is_by_a_parameter(own: sp.Basic) -> bool:
    """The θ of p(x; θ) is in plain sight, and that of p_θ(x) is not."""
    densities = own.atoms(Density) if isinstance(own, sp.Derivative) else ()
    return bool(densities) and all({*own.variables} <= {*density.given} for density in densities)

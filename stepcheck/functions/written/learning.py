"""The logistic function and its relatives."""

from functools import partial

import sympy as sp

from stepcheck.functions.written.form import Form

_form = partial(Form, dlmf=False, grows=False)
#: Among other activations, σ stands for any of them; and an author's own formula may be another S-curve.
_ANOTHER = (
    r"such as|e\.g\.|ReLU|tanh|defined|given by|:\s*$|"
    r"\\sigma(?:\\left)?\(\w(?:\\right)?\)[\s&:]*(?:=|\\equiv)"
)
_LOGISTIC = rf"(?s:\A(?!.*(?:{_ANOTHER})).*(?:(?:the|logistic)\W+sigmoid|logistic\W+function))"


def _logistic(x: sp.Expr) -> sp.Expr:
    return 1 / (1 + sp.exp(-x))


FORMS = [
    _form("sigma(z)", _logistic, "the logistic function σ", _LOGISTIC, "common", reach="sentence"),
    _form("sigmoid(z) expit(z)", _logistic, "the logistic function", standing="usual"),
    _form("logit(z)", lambda p: sp.log(p / (1 - p)), "the logit", standing="usual"),
    _form("softplus(z)", lambda x: sp.log(1 + sp.exp(x)), "log(1 + exp(z))", standing="usual"),
]

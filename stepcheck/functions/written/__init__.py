"""The written forms of the standard functions: one table for the reader, the prose and the hints."""

from stepcheck.functions.written import (
    cylinder,
    elliptic,
    gamma,
    hypergeometric,
    learning,
    polynomials,
    signals,
)
from stepcheck.functions.written.form import DLMF, RANGES, VARIANT, Convention, Form, Pattern

FORMS = tuple(
    form
    for table in (gamma, cylinder, hypergeometric, polynomials, elliptic, signals, learning)
    for form in table.FORMS
)
CONVENTIONS = {form.convention.name: form.convention for form in FORMS if form.convention}

BY_LETTER: dict[str, list[tuple[Form, Pattern]]] = {}
for _form in FORMS:
    for _pattern in _form.patterns:
        BY_LETTER.setdefault(_pattern.letter, []).append((_form, _pattern))

__all__ = ["BY_LETTER", "CONVENTIONS", "DLMF", "FORMS", "RANGES", "VARIANT", "Convention", "Form", "Pattern"]

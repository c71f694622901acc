"""A family is a public function of one of these modules, from a random generator to a pair."""

import inspect

from . import algebra, bounds, calculus, inequalities, integers, integrals, series, sums

FAMILIES = {
    name: function
    for module in (algebra, integers, calculus, integrals, sums, series, inequalities, bounds)
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
}

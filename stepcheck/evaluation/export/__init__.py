"""Formulas as Python or MATLAB that stands alone."""

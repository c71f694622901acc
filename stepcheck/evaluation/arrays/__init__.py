"""SymPy expressions as NumPy code: a printer, and the few functions that the printed code calls."""

"""Numbers before any formula: balls, careful doubles, quadrature. Nothing here imports SymPy."""

"""The helpers that are copied into exported files, in Python (NumPy and SciPy only) and in MATLAB."""

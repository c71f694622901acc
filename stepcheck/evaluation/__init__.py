"""From a formula to numbers: enclosures, estimates, NumPy functions and exported code."""

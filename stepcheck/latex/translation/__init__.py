"""From syntax trees to SymPy."""

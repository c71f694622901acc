"""From rows of mathematics to statements and their syntax trees. Nothing here imports SymPy."""

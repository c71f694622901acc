"""From rows of mathematics to relations and their syntax trees. Nothing here imports SymPy."""

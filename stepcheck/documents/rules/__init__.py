"""The named rules that decide what a relation means. `table.py` gives their order."""

"""A run as people see it: in the terminal, as a page, in plots and in pytest."""

"""Bounds an error term by term: an exact form of it, the triangle inequality, and lemmas."""

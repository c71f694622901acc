"""Judges an approximation: by its expansion, against its bound, and for uniformity."""

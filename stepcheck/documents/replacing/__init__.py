"""Puts equals for equals: the sides of earlier equations, wherever they stand written in a line."""

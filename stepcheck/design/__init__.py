"""Answers to an array designer's questions."""

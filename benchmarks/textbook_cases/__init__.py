"""Textbook-style claims, each with a false twin. All are model-written and model-labelled."""

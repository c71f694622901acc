"""The search for counterexamples: points drawn from a claim's domain, measured, and shrunk."""

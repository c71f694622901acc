"""Proofs of inequalities by real algebra, with Z3, and by induction."""

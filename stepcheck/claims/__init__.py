"""What is claimed: derivations, their steps, and the names that those declare."""

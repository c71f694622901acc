"""Claims that are true by construction, and twins that are false by construction."""

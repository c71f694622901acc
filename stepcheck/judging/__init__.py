"""From a step to its verdict: proof, search, explanations, and the workers that run them."""

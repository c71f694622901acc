"""Documents drawn at random, taken the whole way from source to report."""

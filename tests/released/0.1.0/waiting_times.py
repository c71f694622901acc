"""A Poisson process: the number of arrivals in a time t, and the wait for the n-th."""

from sympy import Integral, Sum, exp, factorial, oo

from derivations import Derivation

arrivals = Derivation("Waiting times of a Poisson process")
n, k = arrivals.integer("n", positive=True), arrivals.integer("k")
rate, t = arrivals.real("lambda", positive=True), arrivals.real("t", positive=True)
s = arrivals.real("s")

count = arrivals.define("count", "P", k, (rate * t) ** k * exp(-rate * t) / factorial(k))
wait = arrivals.define("wait", "f", s, rate**n * s ** (n - 1) * exp(-rate * s) / factorial(n - 1))

arrivals.identity("total", Sum(count(k), (k, 0, oo)), 1)
arrivals.identity("mean_count", Sum(k * count(k), (k, 0, oo)), rate * t)
arrivals.identity("mean_wait", Integral(s * wait(s), (s, 0, oo)), n / rate)
arrivals.identity("duality", Integral(wait(s), (s, t, oo)), Sum(count(k), (k, 0, n - 1)))
arrivals.inequality("markov", Integral(wait(s), (s, t, oo)) <= n / (rate * t))

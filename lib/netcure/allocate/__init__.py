"""The fast solvers. Each returns a feasible allocation with a proven bound, or raises."""

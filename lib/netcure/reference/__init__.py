"""Each paper's method as printed: run by the notebooks, and the oracle for the fast solvers."""

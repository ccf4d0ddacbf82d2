"""What the solvers share. Read `solve.py` first, then `costs.py`, `halves.py`, `certificate.py`.

All files use these letters and terms, which docs/methods.md derives under "One problem".

    B         B_ij is the rate at which node j infects node i; ∘ multiplies entry by entry
    g, φ      a node's resistance (δ − decay) / β, between `low` and `high`, and its cost φ(g)
    x, u      how exposed each node is, and how much harm its infection does
    z, y      the same as x = z·exp(y) and u = z·exp(−y); at the optimum z² is the worth of g
    pressure  √(Bx ∘ Bᵀu), against which a node weighs the cost of its resistance
    sweep     one update of every node's g, x and u
    flow      u_i B_ij x_j on an arc, and the sum of those at a node
    scale     each node's unit for z
    push      the small share of `scale` that a sweep adds to z, to leave room at the limits

A constant that is called a *tuning choice* follows from no formula. It can change how soon a proof
is found, or whether one is, but never makes a proof wrong.
"""

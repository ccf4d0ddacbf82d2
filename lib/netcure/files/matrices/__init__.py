"""Files with a row and a column per node.

`matrix_market` and `matlab_numpy` read the formats that declare a matrix. A matrix in a CSV file or
a sheet takes more steps. `detection` tells it from a list of links, `label_positions` finds its
labels, `label_matching` pairs those on top with those at the side, and `margins` drops totals and
remarks. `delimited` then reads the entries.
"""

"""Tables with a row per link.

`headers` finds the names of the columns, and `survey` gathers the evidence on each column. `ends`
takes the two columns that `named_ends` finds, or the first two, and holds them against `doubts` and
against `clocks`, the signs of timed contacts. `weights` chooses the third column. `edge_lists` then
reads the links, with `line_lists` for cases that have no known infector. `contact_lists` reads a
row per moment of contact, and `pivots` explains why a pivot table could not be read.
"""

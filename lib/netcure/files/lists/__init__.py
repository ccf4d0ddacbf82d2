"""Tables with a row per link.

`headers` finds the names of the columns, and `survey` gathers the evidence on each column. From
that, `ends` and `weights` choose the columns that matter, or ask the user. `edge_lists` then reads
the links. `contact_lists` reads the lists that have a row for each moment of a contact.
"""

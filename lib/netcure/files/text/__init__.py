"""From bytes to text, and from text to the rows, cells and columns of a table.

`archives` unpacks a file, and `decoding` or `workbooks` makes UTF-8 text of it, unless it is one of
the `binary_formats` that we do not read. With the help of `separators`, `table` splits the first
rows into cells, which is all that the guesses need. Once those are made, `columns` reads the whole
table, fast. `numbers`, `labels` and `vocabulary` say what a single cell holds.
"""

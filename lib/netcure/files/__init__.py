"""The way of a file, from its bytes to a network.

`reading` leads the way. The folder `text` unpacks the bytes, decodes them, and splits the text into
rows and cells. The content then tells which folder goes on: `graphs` for a format that declares
nodes and links, such as GML; `matrices` for a row and a column per node; and `lists` for a row per
link. Each of the three returns `Links`, which `links` turns into the adjacency matrix. A format
that we know and do not read stops in `unread_formats`.

`options` goes along all the way. It holds what the user said, and collects what the readers assume,
for the reading line. Beside this way, `node_tables` reads a value per node from the columns that
`node_columns` finds, and `export` writes.
"""

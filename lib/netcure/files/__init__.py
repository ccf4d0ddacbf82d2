"""Reading networks and per-node tables, and writing results."""

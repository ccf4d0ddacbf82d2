"""What only the notebooks need: data sets, graph families, plot style, claims and saving."""

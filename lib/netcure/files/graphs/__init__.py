"""Formats that declare their nodes and links: GML, GraphML, GEXF, JSON and Pajek.

Each reader fills a `Draft`, which then chooses the labels and the weight in one way for all.
"""

"""Networks as dictionaries, for tests of the readers."""


def arcs(network):
    entries = network.adjacency.todok().items()
    return {(network.nodes[i], network.nodes[j]): weight for (i, j), weight in entries}


def both_ways(links):
    return links | {(v, u): weight for (u, v), weight in links.items()}

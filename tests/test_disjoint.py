import random

import networkx as nx
import pytest

from layered_routing.support.disjoint import DisjointSets


@pytest.mark.parametrize("seed", range(5))
def test_the_sets_are_the_components(seed):
    rng, sets, graph = random.Random(seed), DisjointSets(), nx.empty_graph(40)
    for _ in range(45):
        a, b = rng.randrange(40), rng.randrange(40)
        assert sets.join(a, b) == (not nx.has_path(graph, a, b))
        graph.add_edge(a, b)
    roots = [{sets.find(item) for item in part} for part in nx.connected_components(graph)]
    assert {*map(len, roots)} == {1} and len(set().union(*roots)) == len(roots)

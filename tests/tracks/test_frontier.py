import random

import networkx as nx
import pytest

from layered_routing.tracks import frontier
from layered_routing.tracks.cycles import cyclic_parts, feedback_set
from layered_routing.tracks.spans import Spans


def random_problem(seed, count, extra):
    rng = random.Random(seed)
    ends = rng.sample(range(2 * count), 2 * count)
    left, right = zip(*map(sorted, zip(ends[::2], ends[1::2])))
    heading = [rng.choice([-1, -1, 0, 1, 1]) for _ in left]
    precedences = [tuple(rng.sample(range(count), 2)) for _ in range(extra)]
    graph = nx.DiGraph(precedences)
    graph.add_nodes_from(range(count))
    for u in range(count):
        for v in range(count):
            if heading[u] == heading[v] != 0 and left[u] < left[v] < right[u] < right[v]:
                graph.add_edge(*(u, v)[:: -heading[u]])
    return Spans(left, right, heading, precedences), graph


@pytest.mark.parametrize("listed", [0, 1000], ids=["tree", "list"])
def test_rounds_are_the_topological_generations(monkeypatch, listed):
    monkeypatch.setattr(frontier, "_PAIRS_WORTH_LISTING", listed)
    for seed in range(60):
        spans, graph = random_problem(seed, 2 + seed, seed % 3)
        assert set(spans.orders()) == set(graph.edges)
        if nx.is_directed_acyclic_graph(graph):
            expected = map(sorted, nx.topological_generations(graph))
            assert list(map(sorted, frontier.rounds(spans))) == list(expected)


@pytest.mark.parametrize(("count", "seeds"), [(12, 60), (90, 10), (700, 1)])
def test_cycles_are_found_and_all_broken(count, seeds):
    for seed in range(seeds):
        spans, graph = random_problem(seed, count, count // 2)
        parts = [sorted(part) for part in nx.strongly_connected_components(graph) if len(part) > 1]
        assert sorted(cyclic_parts(spans)) == sorted(parts)
        graph.remove_nodes_from(feedback_set(spans, cyclic_parts(spans)))
        assert nx.is_directed_acyclic_graph(graph)

"""Which edges run against the flow."""

import random
from itertools import pairwise, permutations

import networkx as nx
import pytest

from layered_routing.placement.cycles import back_edges
from tests.placement.drawn import along, digraph, drawn, layers


def turned(edges, back):
    return nx.DiGraph([edge[::-1] if e in back else edge for e, edge in enumerate(edges)])


def test_the_weight_is_close_to_the_least_where_there_is_no_start_to_keep():
    rng, ours, least = random.Random(0), 0, 0
    for _ in range(30):
        inner = [tuple(rng.sample(range(6), 2)) for _ in range(16)]
        edges = inner + [(6, v) for v in range(6)]
        weights = [rng.choice([1, 1, 2, 5]) for _ in edges]
        back = back_edges(7, edges, (), weights)
        assert nx.is_directed_acyclic_graph(turned(edges, back))
        ours += sum(weights[e] for e in back)
        least += min(
            sum(weight for (a, b), weight in zip(inner, weights) if place[a] > place[b])
            for place in permutations(range(6))
        )
    assert least <= ours <= 1.05 * least


@pytest.mark.parametrize("seed", range(5))
def test_a_few_stray_imports_do_not_turn_the_rest_round(seed):
    rng = random.Random(seed)
    edges = [tuple(sorted(rng.sample(range(120), 2))) for _ in range(600)]
    edges += [(rng.randrange(80, 120), rng.randrange(40)) for _ in range(4)]
    rng.shuffle(edges)
    back = back_edges(120, edges, ())
    assert len(back) <= 8 and nx.is_directed_acyclic_graph(turned(edges, back))


def test_the_loops_of_a_flowchart_close_backward():
    """Such a loop leads to a step that every way from the start has passed."""
    rng = random.Random(1)
    for _ in range(50):
        forward = [*pairwise(range(14)), *((v, v + 2) for v in rng.sample(range(12), 3))]
        above = nx.DiGraph(nx.immediate_dominators(nx.DiGraph(forward), 0).items())
        loops = [(v, rng.choice(sorted(nx.descendants(above, v)))) for v in range(5, 14)]
        edges = rng.sample(forward + loops, len(forward + loops))
        edges.sort(key=lambda edge: edge[0] != 0)
        assert {edges[e] for e in back_edges(14, edges, ())} == set(loops)


def test_a_flowchart_begins_at_its_start_though_one_reversal_would_do():
    assert layers(drawn(digraph("ab bc cd de ba ca da ea"))) == [[name] for name in "abcde"]


def test_a_heavy_edge_follows_the_flow():
    graph = digraph("ab bc")
    graph.add_edge("c", "a", weight=5)
    drawing = drawn(graph)
    assert along(drawing, "c") < along(drawing, "a")


def test_dot_keeps_its_ranks():
    text = "digraph { a -> b -> c; c -> a [weight=5] }"
    assert layers(drawn(text)) == [["a"], ["b"], ["c"]]

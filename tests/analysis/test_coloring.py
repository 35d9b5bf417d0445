import random
import sys
from itertools import pairwise

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, route_channel
from layered_routing.analysis import MixedGraph, TimeLimitExpired, channel_graph, color
from tests.analysis.oracles import (
    chromatic_number,
    graph_of,
    is_proper,
    random_intervals,
    with_relations,
)


@pytest.fixture
def no_solver(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)


def colors_used(graph):
    coloring = color(graph)
    assert is_proper(graph, coloring) and list(coloring) == list(graph.vertices)
    return max(coloring.values(), default=0)


def test_directional_graphs_need_no_solver(no_solver):
    chance = random.Random(1)
    for count in [0, 1, *[8] * 60]:
        graph = graph_of(random_intervals(count, chance))
        assert colors_used(graph) == chromatic_number(graph)


def test_other_graphs_say_how_to_get_the_solver(no_solver):
    with pytest.raises(LayeredRoutingError, match=r"pip install 'layered-routing\[exact\]'"):
        color(MixedGraph.from_networkx(nx.cycle_graph(4)))


def test_only_components_that_need_a_search_have_a_limit(no_solver):
    vertices = range(10_001)
    assert colors_used(MixedGraph(vertices, arcs=pairwise(vertices))) == 10_001
    with pytest.raises(LayeredRoutingError, match=r"not directional; the limit .* is 10,000"):
        color(MixedGraph(vertices, edges=pairwise(vertices)))


def test_random_mixed_graphs():
    chance = random.Random(2)
    for _ in range(150):
        weights = chance.choice([(6, 1, 1), (2, 2, 1), (1, 4, 1), (1, 1, 0), (3, 1, 3)])
        relations = chance.choices(["", "-", ">"], weights, k=36)
        ordered = with_relations(chance.sample(range(9), 9), relations)
        graph = MixedGraph(range(9), ordered.edges, ordered.arcs)
        assert colors_used(graph) == chromatic_number(graph), graph


def test_the_graph_of_a_channel_needs_as_many_colours_as_it_needs_tracks():
    chance = random.Random(3)
    for _ in range(15):
        ports = chance.sample(range(100), 28)
        edges = list(zip(ports[:14], ports[14:]))
        assert colors_used(channel_graph(edges)) == route_channel(edges, strategy="exact").tracks


def test_a_gap_between_clique_and_chromatic_number():
    assert colors_used(MixedGraph.from_networkx(nx.mycielski_graph(5))) == 5


def test_a_directed_cycle_is_named():
    with pytest.raises(LayeredRoutingError, match="directed cycle: 1 → 2 → 3 → 1"):
        color(MixedGraph(range(4), arcs=[(0, 1), (1, 2), (2, 3), (3, 1)]))


def test_an_expired_time_limit_is_no_answer():
    graph = MixedGraph.from_networkx(nx.mycielski_graph(8))
    with pytest.raises(TimeLimitExpired, match="not proved minimum") as caught:
        color(graph, time_limit=0.3)
    assert is_proper(graph, caught.value.coloring)
    assert 2 <= caught.value.lower_bound < 8 <= max(caught.value.coloring.values())


@pytest.mark.parametrize("limit", [0, -1, "1", float("nan")])
def test_a_time_limit_is_a_positive_number(limit):
    with pytest.raises(LayeredRoutingError, match="time_limit"):
        color(MixedGraph(), time_limit=limit)

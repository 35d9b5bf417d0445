import json
import random
from itertools import combinations, product

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, route_channel
from layered_routing.analysis import (
    MixedGraph,
    bidirectional_graph,
    channel_graph,
    directional_graph,
)
from tests.analysis.oracles import graph_of, is_proper, random_intervals, with_relations

GRAPH = MixedGraph(
    [1, "1", ("a", (2, 0.5)), "東京"], [(1, "1")], [("東京", 1), ("1", ("a", (2, 0.5)))]
)


@pytest.mark.parametrize(
    ("vertices", "edges", "arcs", "message"),
    [
        ("aba", [], [], r"vertices\[2\]: 'a' is listed twice"),
        ([[1]], [], [], "not hashable"),
        (3, [], [], "vertices must be a list"),
        ("ab", [("a", "a")], [], r"edges\[0\]: 'a' is joined to itself"),
        ("ab", [], [("a", "b"), ("b", "c")], r"arcs\[1\]: 'c' is an unknown vertex"),
        ("ab", [("a", ["b"])], [], "unknown vertex"),
        ("ab", ["ab"], [], "expected a pair"),
        ("ab", [("a", "b", "a")], [], "expected a pair"),
        ("ab", [], [{"a", "b"}], "expected a pair"),
        ("ab", [("a", "b"), ("b", "a")], [], "'a' and 'b' are joined more than once"),
        ("ab", [("a", "b")], [("b", "a")], "more than once"),
        ("ab", [], [("a", "b"), ("b", "a")], "more than once"),
    ],
)
def test_refusals(vertices, edges, arcs, message):
    with pytest.raises(LayeredRoutingError, match=message):
        MixedGraph(vertices, edges, arcs)


def test_a_graph_is_a_value():
    graph = MixedGraph("abc", [{"b", "a"}], iter([["b", "c"]]))
    assert (graph.edges, graph.arcs) == ((("a", "b"),), (("b", "c"),))
    assert {graph} == {MixedGraph("cba", [("b", "a")], [("b", "c")])}
    assert graph != MixedGraph("abc", [("a", "b")], [("c", "b")])
    with pytest.raises(AttributeError):
        graph.arcs = ()


def test_through_json_and_networkx_and_back():
    assert MixedGraph.from_dict(json.loads(json.dumps(GRAPH.to_dict()))) == GRAPH
    assert MixedGraph.from_networkx(GRAPH.to_networkx()) == GRAPH
    assert MixedGraph.from_networkx(nx.path_graph(3)) == MixedGraph(range(3), [(0, 1), (1, 2)])


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("edges", [[(0, 0)], [(0, 1), (0, 1)], [(0, 1), (1, 0), (1, 0)]])
def test_networkx_loops_and_parallel_edges_are_refused(kind, edges):
    with pytest.raises(LayeredRoutingError):
        MixedGraph.from_networkx(kind(edges))


def test_a_vertex_that_json_cannot_hold_is_named():
    with pytest.raises(LayeredRoutingError, match=r"frozenset.*cannot be written"):
        MixedGraph([frozenset()]).to_dict()


def test_transitive_closure_and_proper_colourings():
    chance = random.Random(1)
    for _ in range(30):
        graph = with_relations(chance.sample(range(5), 5), chance.choices(["", "-", ">"], k=10))
        closure = graph.transitive_closure()
        paths = set(nx.transitive_closure(nx.DiGraph(graph.arcs)).edges)
        assert set(closure.arcs) == paths
        assert set(closure.edges) == set(graph.edges) - paths
        for colors in product(range(4), repeat=5):
            coloring = dict(enumerate(colors))
            assert graph.is_proper(coloring) == is_proper(closure, coloring)


@pytest.mark.parametrize("coloring", [{}, {"a": 0}, {"a": 1.5}, {"a": "1"}])
def test_every_vertex_needs_a_positive_integer(coloring):
    assert not MixedGraph("a").is_proper(coloring)


def test_directional_graph():
    chance = random.Random(2)
    for _ in range(100):
        intervals = random_intervals(12, chance)
        assert directional_graph(intervals) == graph_of(intervals)


def test_bidirectional_graph():
    chance = random.Random(3)
    for _ in range(100):
        intervals = random_intervals(12, chance)
        leftward = set(chance.sample(range(12), 6))
        plain = graph_of(intervals)
        edges = [*plain.edges, *(arc for arc in plain.arcs if len(leftward & set(arc)) == 1)]
        arcs = [arc for arc in plain.arcs if leftward >= set(arc)]
        arcs += [arc[::-1] for arc in plain.arcs if leftward.isdisjoint(arc)]
        spans = {v: span[::-1] if v in leftward else span for v, span in intervals.items()}
        assert bidirectional_graph(spans) == MixedGraph(intervals, edges, arcs)


def test_the_tracks_of_a_routing_colour_the_graph_of_its_channel():
    chance = random.Random(4)
    for _ in range(30):
        ports = chance.sample(range(100), 20)
        edges = list(zip(ports[:10], ports[10:]))
        levels = [route.points[1][1] for route in route_channel(edges).routes]
        tracks = {e: sorted(set(levels)).index(level) + 1 for e, level in enumerate(levels)}
        graph = channel_graph([*edges, (200, 200)])
        assert graph.vertices == tuple(range(10)) and graph.is_proper(tracks)
        meeting = [
            (e, f)
            for e, f in combinations(edges, 2)
            if min(*map(max, (e, f))) > max(*map(min, (e, f)))
        ]
        assert len(graph.edges + graph.arcs) == len(meeting)


@pytest.mark.parametrize(
    ("interval", "message"),
    [((2, 1), "lies beyond"), ((0, float("nan")), "finite"), ((0, "1"), "number"), (5, "expected")],
)
def test_bad_intervals_are_named(interval, message):
    with pytest.raises(LayeredRoutingError, match=f"interval 'x': .*{message}"):
        directional_graph({"x": interval})

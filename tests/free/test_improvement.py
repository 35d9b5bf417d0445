import random

import pytest

from layered_routing import Edge, Label, Node
from layered_routing.free import improve
from layered_routing.free.result import drawing_of
from layered_routing.model.checks import checked_graph
from layered_routing.model.drawing import route_of
from layered_routing.model.options import Options
from tests.free.placements import flaws, routed, scattered
from tests.oracles import crossing_count

NODES = [Node("a", 0, 0, 60, 30), Node("b", 200, 100, 60, 30)]
STAIRS = [(30, 30), (30, 50), (120, 50), (120, 70), (230, 70), (230, 100)]


def drawn(nodes, edges, paths):
    graph = checked_graph(nodes, edges)
    return graph, drawing_of(graph, Options(), list(map(route_of, graph.edges, paths)))


@pytest.mark.parametrize(("sides", "bends"), [("flow", 2), ("all", 1)])
def test_a_detour_goes_and_its_label_follows(sides, bends):
    graph, drawing = drawn(NODES, [Edge("a", "b", label=Label("x", 30, 12))], [STAIRS])
    better = improve(graph, drawing, Options(sides=sides), [0])
    assert (better.bends, flaws(better)) == (bends, [])
    assert better.routes[0].label


def test_a_route_that_cannot_be_bettered_leaves_the_drawing_as_it_is():
    graph, drawing = drawn(NODES, [Edge("a", "b")], [[(60, 15), (230, 15), (230, 100)]])
    assert improve(graph, drawing, Options(sides="all"), [0]) is drawing


def test_only_a_faulty_edge_takes_a_dearer_route():
    nodes = [Node(name, 0, y, 60, 30) for name, y in [("a", 0), ("m", 80), ("b", 160)]]
    graph, drawing = drawn(nodes, [Edge("a", "b")], [[(30, 30), (30, 160)]])
    assert improve(graph, drawing, Options(), [0]) is drawing
    assert flaws(improve(graph, drawing, Options(), [0], faulty={0})) == []


@pytest.mark.parametrize("seed", range(25))
def test_it_adds_no_flaw_and_no_crossing(seed):
    rng = random.Random(seed)
    nodes, edges = scattered(rng, 12)
    graph = checked_graph(nodes[:-3], [e for e in edges if max(e.source, e.target) < 9])
    # Routes that went round three more nodes now have needless detours.
    routes = routed(nodes, graph.edges).routes
    drawing = drawing_of(graph, Options(), routes)
    better = improve(graph, drawing, Options(sides="all"), range(0, len(routes), 2))
    assert flaws(better) == flaws(drawing)
    assert crossing_count(better.to_dict()) <= crossing_count(drawing.to_dict())
    assert better.routes[1::2] == routes[1::2]


def test_crossed_edges_get_their_turn_if_asked():
    places = {"a": (0, 0), "b": (300, 200), "c": (150, 0), "d": (150, 100)}
    nodes = [Node(name, x, y, 60, 30) for name, (x, y) in places.items()]
    paths = [[(30, 30), (30, 60), (330, 60), (330, 200)], [(180, 30), (180, 100)]]
    graph, drawing = drawn(nodes, [Edge("a", "b"), Edge("c", "d")], paths)
    assert improve(graph, drawing, Options(), []).crossings == 1
    better = improve(graph, drawing, Options(), [], uncross=True)
    assert (better.crossings, better.bends, flaws(better)) == (0, 2, [])

import random

from layered_routing import (
    Edge,
    route_graph,
)
from tests.graphs import COLUMN, bends, box, routed


def test_an_edge_leaves_by_a_flank_where_that_saves_a_bend():
    nodes = [box("a", 0, 0), box("b", 100, 100)]
    assert bends(routed(nodes, ["ab"])) == [2]
    assert routed(nodes, ["ab"], sides="all").routes[0].points == ((60, 15), (130, 15), (130, 60))


def test_but_not_through_a_neighbour():
    nodes = [box("a", 0, 0), box("n", 70, 0), box("m", 30, 100), box("b", 100, 100)]
    assert bends(routed(nodes, ["ab"], sides="all")) == [2]


def test_edges_at_one_flank_nest():
    nodes = [box("a", 0, 0), box("b", 100, 100), box("c", 200, 100)]
    drawing = routed(nodes, ["ab", "ac"], sides="all")
    assert (bends(drawing), drawing.crossings) == ([1, 1], 0)


def test_a_back_edge_goes_round_by_the_side():
    assert bends(routed(COLUMN[:3], ["ab", "bc", "ca"], sides="all")) == [0, 0, 2]


def test_flanks_add_no_crossing_and_no_bend():
    for seed in range(60):
        rng = random.Random(seed)
        nodes = [
            box((i, k), 110 * k + 30 * rng.randrange(2), 100 * i)
            for i in range(4)
            for k in range(3)
        ]
        edges = [Edge(*sorted(n.id for n in rng.sample(nodes, 2))) for _ in range(9)]
        flow, every = (route_graph(nodes, edges, sides=sides) for sides in ("flow", "all"))
        assert every.crossings <= flow.crossings and every.bends <= flow.bends, seed


def test_a_bus_branches_by_both_flanks():
    for flip in (1, -1):
        leaves = [box(k, 80 * (k * 7 % 30 - 15), 100 * flip) for k in range(30)]
        edges = [Edge(*("hub", k)[::flip]) for k in range(30)]
        drawing = routed([box("hub", 0, 0), *leaves], edges, sides="all")
        hub = drawing.nodes["hub"]
        starts = {route.points[::flip][0] for route in drawing.routes}
        assert sorted(x - hub.x for x, _ in starts) == [0, 30, 60]

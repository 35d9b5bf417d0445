from dataclasses import replace

import pytest

from layered_routing import (
    Edge,
    route_graph,
)
from tests.graphs import box, routed


def fan(count, **hub):
    nodes = [box(k, 100 * k, 0) for k in range(count)] + [box("hub", 50 * count - 50, 200, **hub)]
    return nodes, [Edge(k, "hub") for k in range(count)]


def test_edges_that_fit_the_sides_keep_their_own_ends():
    assert {route.target_port for route in routed(*fan(12), sides="all").routes} == {None}


def test_like_edges_share_an_arrowhead_and_unlike_ones_do_not():
    nodes, edges = fan(20)
    edges[9] = replace(edges[9], color="red")
    routes = routed(nodes, edges, sides="all").routes
    assert len({route.points[-1] for route in routes}) <= 4
    assert [route.points[-1] for route in routes].count(routes[9].points[-1]) == 1


def test_parallel_edges_stay_apart():
    nodes, edges = fan(20)
    routes = routed(nodes, [*edges, edges[3]], sides="all").routes
    assert routes[3].points[-1] != routes[-1].points[-1]


@pytest.mark.parametrize("options", [{}, {"sides": "all", "separate_edges": True}])
def test_nothing_is_joined_unasked(options):
    assert {route.target_port for route in route_graph(*fan(20), **options).routes} == {None}

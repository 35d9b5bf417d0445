"""Routes that are pinned to points."""

import json
import random
import warnings
from dataclasses import replace
from itertools import pairwise
from math import inf, nan

import pytest

from layered_routing import (
    Edge,
    LayeredRoutingError,
    LayeredRoutingWarning,
    Node,
    Port,
    draw,
    route_graph,
)
from layered_routing.formats.stored_drawing import load_drawing
from tests.free.placements import extent_for, flaws, scattered, somewhere

A, B, C = Node("a", 0, 0, 60, 30), Node("b", 0, 300, 60, 30), Node("c", 200, 300, 60, 30)
MODES = [{}, {"keep_nodes": True}, {"sides": "all", "align": True}, {"buses": True}]


def passes(route, via):
    """Whether the points lie on the route, each no earlier than the one before."""
    reached = 0
    for x, y in via:
        passed, hits = 0, []
        for (a, b), (c, d) in pairwise(route.points):
            if min(a, c) <= x <= max(a, c) and min(b, d) <= y <= max(b, d):
                hits.append(passed + abs(x - a) + abs(y - b))
            passed += abs(c - a) + abs(d - b)
        if not (later := [hit for hit in hits if hit >= reached]):
            return False
        reached = later[0]
    return True


@pytest.mark.parametrize("options", MODES)
@pytest.mark.parametrize(
    "via",
    [
        [(-80, 45)],
        [(400, 45), (-80, 50)],
        [(-80, 50), (400, 45)],
        [(130, 45), (130, 45)],
        [(-50, 15), (-50, 200), (-150, 200), (-150, 15), (-50, 15)],
    ],
)
def test_a_route_passes_its_points_in_order(via, options):
    edges = [Edge("a", "b", via=via, label="x"), Edge("a", "c"), Edge("a", "b", key=1)]
    with warnings.catch_warnings(action="error"):
        drawing = route_graph([A, B, C], edges, **options)
    assert passes(drawing.routes[0], via) and flaws(drawing) == []
    assert drawing.layers


def test_points_at_the_corners_give_just_that_route():
    via = [(150, 15), (150, 150), (-60, 150), (-60, 315)]
    drawing = route_graph([A, B], [Edge("a", "b", via=via)], keep_nodes=True)
    assert drawing.routes[0].points == ((60, 15), *via, (0, 315))


def test_nodes_do_not_move_onto_a_point():
    drawing = route_graph([A, B], [Edge("a", "b", via=[(40, 75)])])
    assert drawing.routes[0].points == ((40, 30), (40, 300))


@pytest.mark.parametrize("seed", range(30))
def test_random_points_are_met_and_stay_met_across_drags(seed):
    rng = random.Random(seed)
    nodes, edges = scattered(rng, 8)
    pins = [somewhere(rng, Node(None, 0, 0, 0, 0), nodes, extent_for(8), 15) for _ in range(3)]
    points = [(pin.x, pin.y) for pin in pins]
    edges[:2] = replace(edges[0], via=points[:2]), replace(edges[1], via=points[2:])
    drawing = None
    for _ in range(4):
        drawing = route_graph(nodes, edges, keep_nodes=True, previous=drawing)
        assert all(passes(route, edge.via) for route, edge in zip(drawing.routes, edges))
        assert flaws(drawing) == []
        k = rng.choice([edges[0].source, rng.randrange(8)])
        nodes[k] = somewhere(rng, nodes[k], nodes + pins, extent_for(8))


def test_edges_at_one_port_part_for_their_points():
    hub = replace(A, ports=[Port("p", side="bottom")])
    vias = [(-90, 150)], [(120, 150)], []
    edges = [Edge("a", "b", key=k, source_port="p", via=via) for k, via in enumerate(vias)]
    drawing = route_graph([hub, B], edges, keep_nodes=True)
    assert all(map(passes, drawing.routes, vias)) and flaws(drawing) == []


def test_a_point_that_cannot_be_met_is_named_and_the_others_are_met():
    edges = [Edge("a", "b", via=[(-70, 100), (230, 315.5), (-70, 200)])]
    with pytest.warns(LayeredRoutingWarning, match=r"'a' to 'b'.* point \(230, 315.5\)$"):
        first = route_graph([A, B, C], edges, keep_nodes=True)
    assert passes(first.routes[0], [(-70, 100), (-70, 200)]) and flaws(first) == []
    for previous in first, replace(first):
        after = route_graph([A, B, replace(C, x=400)], edges, keep_nodes=True, previous=previous)
        assert passes(after.routes[0], edges[0].via)


def test_adding_and_removing_a_point_is_an_edit():
    def drawn(via, previous):
        return route_graph([A, B], [Edge("a", "b", via=via)], keep_nodes=True, previous=previous)

    plain = drawn([], None)
    pinned = drawn([(200, 100)], plain)
    assert passes(pinned.routes[0], [(200, 100)])
    assert drawn([], pinned).routes == plain.routes


def test_points_are_stored_and_followed_when_the_file_is_drawn_again():
    first = route_graph([A, B], [Edge("a", "b", via=[[150, 100]])], keep_nodes=True)
    data = json.loads(json.dumps(first.to_dict()))
    assert data["edges"][0]["via"] == [[150, 100]]
    assert load_drawing(data).routes == first.routes
    data["edges"][0]["via"] = [[-150, 100]]
    assert passes(draw(data).routes[0], [(-150, 100)])


@pytest.mark.parametrize(
    "via",
    [[(1,)], [(1, 2, 3)], [("1", 2)], [(nan, 0)], [(0, inf)], (1, 2), 5, None],
)
def test_a_point_that_is_not_two_finite_numbers_is_refused(via):
    with pytest.raises(LayeredRoutingError, match=r"edge 0: .*via"):
        route_graph([A, B], [Edge("a", "b", via=via)])

"""The order follows the fixed ports."""

import random
from itertools import permutations

import pytest

from layered_routing import Edge, Node, Port, placement
from layered_routing.model.checks import checked_graph
from layered_routing.model.settings import Settings
from layered_routing.model.wishes import Order, Wishes


def place(nodes, edges, direction, **wishes):
    graph, settings = checked_graph(nodes, edges), Settings(direction=direction, align=True)
    return placement.place(graph, Wishes(**wishes), settings)[1]


def box(name, ports=()):
    return Node(name, 0, 0, 60, 60, ports=ports)


def across(layering, names):
    """The names in the order in which their nodes lie across the flow."""
    return tuple(name for layer in layering.layers for name in layer if name in list(names))


@pytest.mark.parametrize("order", list(permutations("abc")))
@pytest.mark.parametrize(
    ("direction", "side", "leaving"),
    [("down", "bottom", True), ("down", "top", False), ("left", "left", True)],
)
def test_neighbours_lie_in_the_order_of_the_ports(order, direction, side, leaving):
    hub = box("hub", [Port(name, side=side) for name in order])
    edges = [
        Edge("hub", name, source_port=name) if leaving else Edge(name, "hub", target_port=name)
        for name in "abc"
    ]
    assert across(place([hub, *map(box, "abc")], edges, direction), "abc") == order


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_edges_that_leave_by_a_flank_nest(names):
    hub = box("hub", [Port("a", side="left"), Port("b", side="left")])
    edges = [Edge("hub", name, source_port=name) for name in names]
    assert across(place([hub, *map(box, names)], edges, "down"), names) == ("a", "b")


def test_parallel_edges_get_the_dummy_nodes_of_their_own_ports():
    nodes = [box("a", [Port(k, side="bottom") for k in range(3)]), box("b"), box("c")]
    edges = [*(Edge("a", "b", source_port=k) for k in (1, 2, 0)), Edge("a", "c"), Edge("c", "b")]
    placed = place(nodes, edges, "down")
    middle, right, left = (placed.ways[e].first.x for e in range(3))
    assert left < middle < right


@pytest.mark.parametrize("seed", range(4))
def test_a_row_keeps_its_order_and_its_neighbours_follow(seed):
    row = random.Random(seed).sample("abcd", 4)
    nodes = [*map(box, "abcdABCD")]
    edges = [Edge(name, name.upper()) for name in "abcd"]
    placed = place(nodes, edges, "down", first=[*"abcd"], orders=[Order("the row", row)])
    assert across(placed, "abcd") == tuple(row)
    assert across(placed, "ABCD") == tuple(name.upper() for name in row)

import pytest

from layered_routing import (
    Edge,
    Node,
    Port,
)
from tests.graphs import bends, box, centre, routed


def test_a_chain_runs_straight_through_the_centres():
    nodes = [Node(k, x, 100 * k, 40 + 10 * k, 30) for k, x in enumerate([0, 70, -30, 45])]
    drawing = routed(nodes, [Edge(k, k + 1) for k in range(3)], align=True)
    (x,) = {round(x, 6) for route in drawing.routes for x, _ in route.points}
    assert [centre(node) for node in drawing.nodes.values()] == pytest.approx([x] * 4)


def test_a_parent_sits_over_its_children_who_keep_their_order():
    nodes = [box("a", 30, 0), *(box(name, 100 * k, 100) for k, name in enumerate("xyz"))]
    a, x, y, z = routed(nodes, ["ax", "ay", "az"], align=True).nodes.values()
    assert x.x < y.x < z.x and a.x == pytest.approx(y.x)


def test_a_parent_of_two_sits_between_them():
    nodes = [box("a", 20, 0), box("x", 0, 100), box("y", 200, 100)]
    a, x, y = routed(nodes, ["ax", "ay"], align=True, sides="all").nodes.values()
    assert a.x == pytest.approx((x.x + y.x) / 2)


def test_a_pair_of_edges_lines_up_the_centres():
    a, b = routed([box("a", 0, 0), box("b", 13, 100)], ["ab", "ba"], align=True).nodes.values()
    assert a.x == pytest.approx(b.x)


def test_fixed_ports_line_up():
    nodes = [box("a", 0, 0, ports=[Port("p", 50, 30)]), box("b", 0, 100, ports=[Port("q", 10, 0)])]
    drawing = routed(nodes, [Edge("a", "b", source_port="p", target_port="q")], align=True)
    assert bends(drawing) == [0] and drawing.nodes["b"].x - drawing.nodes["a"].x == 40


def test_a_back_edge_goes_round_and_leaves_the_chain_straight():
    nodes = [box("a", 30, 0), box("b", 0, 100), box("c", 30, 200)]
    edges = ["ab", "bc", Edge("c", "a", waypoints=[(75, 115)])]
    drawing = routed(nodes, edges, align=True, sides="all")
    assert bends(drawing) == [0, 0, 2] and len({round(n.x, 6) for n in drawing.nodes.values()}) == 1


def test_nodes_stay_unless_asked():
    nodes = [box("a", 0, 0), box("b", 200, 100)]
    for options in ({}, {"align": True, "keep_nodes": True}):
        assert [node.x for node in routed(nodes, ["ab"], **options).nodes.values()] == [0, 200]

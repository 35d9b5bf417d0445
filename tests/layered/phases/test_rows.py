import pytest

from layered_routing import (
    Edge,
    Node,
)
from layered_routing.layered import NoLayers
from layered_routing.layered.phases.rows import add_rows
from tests.graphs import COLUMN, after, box, routed


def test_layers_are_the_groups_with_a_clear_gap_between_them():
    nodes = [box("b", 100, 10), box("a", 0, 0), box("c", 0, 100)]
    rows = after(add_rows, nodes, []).rows
    assert [[vertex.node.id for vertex in row.vertices] for row in rows] == [["a", "b"], ["c"]]
    assert [(row.top, row.bottom) for row in rows] == [(0, 40), (100, 130)]


def test_a_tall_node_beside_two_short_ones_forms_no_layers():
    with pytest.raises(NoLayers):
        after(add_rows, [Node("t", 0, 0, 60, 200), box("a", 99, 0), box("b", 99, 99)], [])


def test_an_invisible_edge_is_left_out():
    assert list(after(add_rows, COLUMN, [Edge("a", "b", style="invis"), "bc"]).pending) == [1]


def test_ragged_layers_that_are_held_still_go_to_the_free_router():
    nodes = [box("a", 0, 0), box("b", 100, 17), box("c", 0, 200), box("d", 100, 181)]
    assert routed(nodes, ["ad"], keep_nodes=True, sides="all").layers == ()
    assert routed(nodes, ["ad"], keep_nodes=True).layers == ()
    assert len(routed(nodes, ["ad"]).layers) == 2


def test_stated_layers_need_no_y_and_take_a_waypoint_each():
    nodes = [box(name, 0, 0, layer=k) for k, name in enumerate("abcd")]
    drawing = routed(nodes, [Edge("a", "d", waypoints=[(-40, 0), (100, 0)])])
    assert [layer.nodes for layer in drawing.layers] == [("a",), ("b",), ("c",), ("d",)]
    assert {-40, 100} < {x for x, _ in drawing.routes[0].points}

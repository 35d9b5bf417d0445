import pytest

from layered_routing import (
    Edge,
    Node,
    Port,
)
from layered_routing.layered.phases.flat_edges import draw_flat_edges
from tests.graphs import after, bends, box, group, routed

ROW = [box(name, 140 * k, 0) for k, name in enumerate("abc")]


def test_only_edges_between_neighbours_get_lines():
    layout = after(draw_flat_edges, ROW, ["ab", "ba", "ac"])
    assert (list(layout.lines), list(layout.pending)) == ([0, 1], [2])


def test_neighbours_in_a_layer_are_joined_straight_and_others_around():
    assert bends(routed(ROW, ["ab", "ba", "ac"])) == [0, 0, 2]


@pytest.mark.parametrize(("gap", "align"), [(140, False), (70, True)])
def test_a_labelled_pair_runs_straight_with_the_labels_outside(gap, align):
    edges = [Edge("a", "b", label="there"), Edge("b", "a", label="and back")]
    drawing = routed([box("a", 0, 0), box("b", gap, 0)], edges, align=align)
    there, back = drawing.routes
    assert bends(drawing) == [0, 0]
    assert there.label.y < there.points[0][1] < back.points[0][1] < back.label.y


def test_a_line_crosses_the_borders_between_two_clusters_with_its_label_outside_both():
    clusters = [group("k", ROW[:1]), group("l", ROW[1:2])]
    drawing = routed(ROW[:2], [Edge("a", "b", label="a long label")], clusters=clusters, align=True)
    (route,), (left, right) = drawing.routes, drawing.clusters
    assert len(route.points) == 2
    assert left.x + left.width < route.label.x < right.x - route.label.width


def test_facing_ports_in_a_layer_are_wired_through_their_own_gap():
    def record(name, x, side):
        return Node(name, x, 0, 60, 90, ports=[Port(k, side=side) for k in range(3)])

    edges = [Edge("a", "b", source_port=k, target_port=2 - k) for k in range(3)]
    drawing = routed([record("a", 0, "right"), record("b", 120, "left")], edges)
    assert all(60 <= x <= 120 and 0 < y < 90 for route in drawing.routes for x, y in route.points)

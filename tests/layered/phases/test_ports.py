import pytest

from layered_routing import (
    Edge,
    Port,
)
from layered_routing.layered.phases.ports import add_ports
from tests.graphs import COLUMN, after, box, group, routed


def test_edges_at_one_port_get_one_pin():
    nodes = [box("a", 0, 0, ports=[Port("p")]), box("b", 0, 100), box("c", 100, 100)]
    edges = [Edge("a", "b", source_port="p"), Edge("a", "c", source_port="p"), "ab"]
    first, second, third = (chain.visits[0] for chain in after(add_ports, nodes, edges).chains)
    assert first == second != third


def test_a_lone_edge_meets_the_tip_of_a_diamond_even_if_it_then_bends():
    drawing = routed([box("a", 0, 0, shape="diamond"), box("b", 35, 100)], ["ab"])
    assert drawing.routes[0].points[0] == (30, 30)


@pytest.mark.parametrize(
    ("edge", "at", "side"), [("ak", -1, 0), ("kd", 0, 1), ("kc", 0, 0), ("bk", -1, 1)]
)
def test_an_edge_ends_on_a_cluster_from_outside_or_inside(edge, at, side):
    drawing = routed(COLUMN[:4], [edge], clusters=[group("k", COLUMN[1:3])])
    (cluster,) = drawing.clusters
    assert drawing.routes[0].points[at][1] == pytest.approx(cluster.y + side * cluster.height)


@pytest.mark.parametrize(
    ("corner", "start"),
    [((10, -4), (12, -4)), ((10, 30), (12, 34)), ((-4, 8), (-4, 10)), ((60, 8), (64, 10))],
)
def test_a_fixed_port_is_met_on_its_outer_side(corner, start):
    nodes = [box("a", 0, 0, ports=[Port("p", *corner, 4, 4)]), box("b", 0, 100)]
    assert routed(nodes, [Edge("a", "b", source_port="p")]).routes[0].points[0] == start


def test_ports_with_only_a_side_are_spread_in_order():
    node = box("a", 0, 0, ports=[Port("p", side="bottom"), Port("q", side="bottom")])
    assert [(port.x, port.y) for port in routed([node], []).nodes["a"].ports] == [
        (20, 30),
        (40, 30),
    ]


def test_merged_ports_make_a_bus_on_one_track():
    nodes = [box("a", 100, 0), *(box(name, 100 * k, 100) for k, name in enumerate("xyz"))]
    drawing = routed(nodes, ["ax", "ay", "az"], merge_ports=True)
    assert {route.points[0] for route in drawing.routes} == {(130, 30)}
    assert (drawing.tracks, len(drawing.junctions)) == (1, 1)


@pytest.mark.parametrize(
    ("shape", "outline"),
    [("ellipse", lambda u, v: u * u + v * v), ("diamond", lambda u, v: abs(u) + abs(v))],
)
def test_edges_end_on_the_outline(shape, outline):
    nodes = [box("a", 0, 0, shape=shape), box("b", -90, 100), box("c", 90, 100)]
    for route in routed(nodes, ["ab", "ac", "ac"]).routes:
        x, y = route.points[0]
        assert outline((x - 30) / 30, (y - 15) / 15) == pytest.approx(1)


@pytest.mark.parametrize("ends", ["kd", "dk"])
def test_an_edge_meets_a_cluster_at_the_side_that_faces_its_other_end(ends):
    nodes = [*COLUMN[:3], box("d", 92, 100)]
    edges = ["ab", "bc", Edge(*ends, label="a label")]
    drawing = routed(nodes, edges, clusters=[group("k", COLUMN[:3])], align=True)
    (cluster,), (left, right) = drawing.clusters, sorted(drawing.routes[2].points)
    assert (left[0], right[0]) == (cluster.x + cluster.width, drawing.nodes["d"].x)
    label = drawing.routes[2].label
    assert left[0] < label.x and label.x + label.width < right[0]

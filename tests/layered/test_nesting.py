from dataclasses import replace

from layered_routing import (
    Edge,
    Node,
    Port,
)
from tests.graphs import bends, box, group, routed


def test_packed_components_keep_layers_of_their_own():
    nodes = [box("a", 0, 0), box("b", 0, 60), Node("c", 100, 0, 60, 100), box("d", 100, 130)]
    drawing = routed(nodes, ["cd", "ab"], keep_nodes=True)
    assert bends(drawing) == [0, 0] and len(drawing.layers) == 4


ACROSS = [box("a", 30, 30), box("b", 160, 50)]
ALONG = [box("c", 30, 200), box("d", 110, 280)]
SIBLINGS = [group("k", ACROSS, direction="right"), group("l", ALONG, direction="down")]


def test_sibling_clusters_have_their_own_layers_and_direction():
    drawing = routed(ACROSS + ALONG, ["ab", "cd"], clusters=SIBLINGS)
    across, along = (route.points for route in drawing.routes)
    assert (across[0][0], across[-1][0], along[0][1], along[-1][1]) == (90, 160, 230, 280)
    assert [layer.nodes for layer in drawing.layers if layer.nodes] == [
        ("a",),
        ("b",),
        ("c",),
        ("d",),
    ]
    assert list(drawing.nodes.values()) == ACROSS + ALONG


def test_an_edge_crosses_a_border_where_its_waypoints_do():
    clusters = [replace(cluster, direction="down") for cluster in SIBLINGS]
    edge = Edge("b", "c", waypoints=[(200, 80), (200, 140), (45, 140), (45, 200)])
    (route,) = routed(ACROSS + ALONG, [edge], clusters=clusters).routes
    assert [x for x, _ in route.points] == [200, 200, 45, 45]


def test_a_port_on_a_border_is_met_from_both_sides():
    port = Port("p", 106, -8, 8, 8)
    clusters = [replace(SIBLINGS[1], ports=[port])]
    edges = [Edge("a", "l", target_port="p"), Edge("l", "c", source_port="p")]
    outer, inner = routed([ACROSS[0], *ALONG], edges, clusters=clusters).routes
    assert (outer.points[-1], inner.points[0]) == ((120, 172), (120, 180))


def test_a_title_slides_out_of_the_way():
    nodes = [box("a", 0, 0), box("b", 0, 100), box("c", 200, 100)]
    cluster = group("k", nodes[1:], "Title", padding=25)
    drawing = routed(nodes, ["ab"], clusters=[cluster])
    assert bends(drawing) == [0] and drawing.clusters[0].width == cluster.width

from dataclasses import replace

from layered_routing import (
    Edge,
    Port,
)
from layered_routing.layered.phases.bundling import bundle_nets
from tests.graphs import COLUMN, after, box, routed


def test_pins_are_linked_once_however_many_edges_join_them():
    nodes = [replace(node, ports=[Port("p")]) for node in COLUMN[:2]]
    edges = [Edge("a", "b", source_port="p", target_port="p")] * 2
    (upper, _), (lower, _) = after(bundle_nets, nodes, edges).chains[0].visits
    assert (upper.links, lower.links) == (([], [lower]), ([upper], []))


def test_long_edges_of_one_port_share_their_line():
    nodes = [box("a", 0, 0), box("m", 0, 100), box("x", 0, 200), box("y", 100, 200)]
    drawing = routed(nodes, ["ax", "ay"], merge_ports=True)
    assert drawing.routes[0].points[:3] == drawing.routes[1].points[:3]


def test_a_many_to_many_net_forms_no_ring_around_a_node():
    nodes = [box("a", 50, 0), box("m", 50, 100), box("x", 0, 200), box("y", 100, 200)]
    sides = {"x": 20, "y": 140}
    edges = [Edge("a", name, waypoints=[(x, 115)]) for name, x in sides.items()] + ["mx", "my"]
    first, second, *_ = routed(nodes, edges, merge_ports=True).routes
    assert first.points[:3] == second.points[:3]

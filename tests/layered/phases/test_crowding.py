from dataclasses import replace
from itertools import pairwise

from layered_routing import (
    Edge,
    Node,
)
from layered_routing.layered.constraints import LEFT, RIGHT
from layered_routing.layered.phases.crowding import relieve_crowding
from tests.graphs import after, box, routed


def fan(count, **hub):
    nodes = [box(k, 100 * k, 0) for k in range(count)] + [box("hub", 50 * count - 50, 200, **hub)]
    return nodes, [Edge(k, "hub") for k in range(count)]


def test_a_full_side_spills_over_to_the_flanks():
    layout = after(relieve_crowding, *fan(9), sides="all")
    flanks = [chain.visits[-1][0].flank for chain in layout.chains]
    assert [flank and flank.way for flank in flanks] == [LEFT, *[None] * 7, RIGHT]


def test_then_a_node_grows_if_nobody_fixed_its_size():
    drawing = routed(*fan(16, grows=True), sides="all", align=True)
    assert drawing.nodes["hub"].width > 60
    assert len({route.points[-1] for route in drawing.routes}) == 16


def test_ports_keep_the_width_of_their_arrowheads_apart():
    nodes, edges = fan(4, grows=True)
    drawing = routed(nodes, [replace(e, arrow_widths=(0, 20)) for e in edges], align=True)
    ends = sorted(route.points[-1][0] for route in drawing.routes)
    assert min(b - a for a, b in pairwise(ends)) > 20


def test_the_branches_of_a_diamond_leave_by_its_tips():
    nodes = [Node("d", 100, 0, 60, 60, shape="diamond")]
    nodes += [box(name, 100 * k, 200) for k, name in enumerate("xyz")]
    routes = routed(nodes, ["dx", "dy", "dz"], sides="all").routes
    assert [route.points[0] for route in routes] == [(100, 30), (130, 60), (160, 30)]

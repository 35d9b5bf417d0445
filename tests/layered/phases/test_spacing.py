import pytest

from layered_routing import (
    Cluster,
    Edge,
)
from layered_routing.layered.phases.spacing import space_pins
from tests.graphs import COLUMN, after, bends, box, group, routed


def test_ports_that_face_each_other_move_out_of_line():
    nodes = [box("a", 0, 0), box("b", 100, 0), box("c", 0, 100), box("d", 100, 100)]
    drawing = routed(nodes, ["ad", "bc"])
    assert (bends(drawing), drawing.doglegs) == ([2, 2], 0)


def test_an_aligned_cluster_closes_in_on_what_it_holds():
    cluster = Cluster("k", -10, -10, 400, 50, ["a"])
    (fitted,) = routed(COLUMN[:1], [], clusters=[cluster], align=True).clusters
    assert (fitted.x, fitted.width) == (-10, 80)


def test_an_aligned_line_goes_no_further_out_than_it_must():
    drawing = routed(COLUMN[:3], ["ab", "bc", Edge("c", "a", waypoints=[(300, 115)])], align=True)
    assert max(x for x, _ in drawing.routes[2].points) - drawing.nodes["b"].x < 80


def test_two_edges_that_swap_sides_need_no_dogleg():
    nodes = [box("a", 0, 0), box("b", 100, 0), box("c", 0, 100), box("d", 100, 100)]
    drawing = routed(nodes, ["ac", "ad", "bc", "bd"])
    assert (bends(drawing), drawing.crossings) == ([0, 2, 2, 0], 1)


@pytest.mark.parametrize("offset", [-10, 0, 10])
@pytest.mark.parametrize("ends", ["kl", "lk"])
def test_an_edge_between_two_clusters_runs_straight_through_the_middle_of_one(ends, offset):
    nodes = [box("a", 0, 0), box("b", offset, 200)]
    clusters = [group("k", nodes[:1]), group("l", nodes[1:])]
    layout = after(space_pins, nodes, [Edge(*ends, label="x")], clusters, align=True)
    (x,) = {pin.x for pin, _ in layout.chains[0].visits}
    assert x in [vertex.x for vertex in layout.vertices.values()]

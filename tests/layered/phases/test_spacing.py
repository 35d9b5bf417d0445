from layered_routing import (
    Cluster,
    Edge,
)
from tests.graphs import COLUMN, bends, box, routed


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

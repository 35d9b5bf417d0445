import pytest

from layered_routing import (
    Edge,
    LayeredRoutingWarning,
    Node,
    route_graph,
    verify,
)
from layered_routing.layered.constraints import RIGHT
from layered_routing.layered.phases.self_loops import draw_self_loops
from tests.graphs import COLUMN, after, bends, box, group, holds, routed


def test_a_loop_widens_the_extent_of_its_vertex():
    vertex = after(draw_self_loops, COLUMN[:1], ["aa"]).vertices["a"]
    assert (vertex.extent.right, vertex.busy) == (78, {RIGHT})


def test_a_loop_takes_the_roomier_side():
    drawing = routed([box("a", 0, 0), box("b", 80, 0)], ["aa"])
    assert bends(drawing) == [2] and max(x for x, _ in drawing.routes[0].points) == 0


@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize("align", [False, True])
def test_a_cluster_grows_to_hold_a_loop_and_its_label(direction, align):
    clusters, edges = [group("k", COLUMN[:1], padding=8)], [Edge("a", "a", label="again")]
    drawing = routed(COLUMN[:1], edges, clusters=clusters, direction=direction, align=align)
    (route,), (cluster,) = drawing.routes, drawing.clusters
    label = route.label
    corners = [(label.x, label.y), (label.x + label.width, label.y + label.height)]
    assert all(holds(cluster, *point) for point in [*route.points, *corners])


@pytest.mark.parametrize("direction", ["down", "right"])
def test_too_many_like_loops_share_a_line_with_a_warning(direction):
    edges = [Edge("a", "a", label=f"event {k}") for k in range(7)]
    with pytest.warns(LayeredRoutingWarning, match="too little room: parallel edges are one line"):
        drawing = route_graph([Node("a", 0, 0, 36, 36)], edges, sides="all", direction=direction)
    assert bends(drawing) == [2] * 7 and len({route.points for route in drawing.routes}) <= 4


@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize(("shape", "count"), [("box", 3), ("box", 5), ("ellipse", 3)])
def test_loops_that_have_room_are_separate_lines(direction, shape, count):
    edges = [Edge("a", "a", label=f"event {k}") for k in range(count)]
    nodes = [Node("a", 0, 0, 54, 36, shape=shape)]
    drawing = routed(nodes, edges, sides="all", direction=direction)
    assert len({route.points for route in drawing.routes}) == count and not verify(drawing)

import pytest

from layered_routing import (
    Edge,
    route_graph,
)
from layered_routing.layered.phases.separation import separate_all
from tests.graphs import COLUMN, after, box, routed

NODES = [box("a", 40, 0), box("l", 0, 100), box("r", 72, 100), box("z", 40, 200)]
EDGES = [Edge("a", "z", waypoints=[(66, 115)])] * 2


def test_the_positions_satisfy_the_constraints():
    layout = after(separate_all, NODES, EDGES, align=True)
    parts = [*layout.vertices.values(), *(pin for each in layout.filled() for pin in each.pins)]
    slacks = [other.x - part.x - gap for part in parts for other, gap in part.rights]
    assert len(slacks) > 8 and min(slacks) > -1e-9


def test_a_corridor_that_is_too_narrow_opens_if_the_nodes_may_move():
    nodes = routed(NODES, EDGES, align=True).nodes
    assert nodes["r"].x - nodes["l"].x - 60 == pytest.approx(30)
    assert route_graph(NODES, EDGES).nodes["r"].x == 72


def test_lines_keep_the_track_spacing_where_there_is_room():
    drawing = routed(COLUMN[:3], [Edge("a", "c", waypoints=[(100, 115)])] * 2, track_spacing=16)
    first, second = (route.points[2][0] for route in drawing.routes)
    assert abs(first - second) == pytest.approx(16)

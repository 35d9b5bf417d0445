from layered_routing import (
    Edge,
    Node,
)
from tests.graphs import box, routed


def test_a_corridor_avoids_crossings():
    nodes = [
        Node("a", 0, 0, 160, 30),
        box("l", -100, 100),
        box("m", 30, 100),
        box("c", 0, 200),
        box("z", -200, 200),
    ]
    edges = ["al", "am", "mz", Edge("a", "c", waypoints=[(-20, 115)])]
    assert routed(nodes, edges).crossings == 1
    assert routed(nodes, edges, follow_waypoints=False).crossings == 0

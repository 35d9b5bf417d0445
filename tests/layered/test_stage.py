import random
import warnings
from dataclasses import replace

import pytest

from layered_routing import (
    Cluster,
    Edge,
    Label,
    LayeredRoutingError,
    LayeredRoutingWarning,
    Node,
    Port,
    route_graph,
)
from tests.generators import DIRECTIONS, random_graph
from tests.oracles import crossing_count, distance_to_path, drawing_faults


def box(name, x, y, **options):
    return Node(name, x, y, 60, 30, **options)


def routed(nodes, edges, **options):
    drawing = route_graph(nodes, [Edge(*e) if isinstance(e, str) else e for e in edges], **options)
    assert drawing_faults(drawing.to_dict()) == []
    return drawing


def bends(drawing):
    return [len(route.points) - 2 for route in drawing.routes]


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_random_multigraphs_with_cycles_loops_ports_and_labels(direction):
    across = "x" if direction in ("down", "up") else "y"
    for seed in range(100):
        rng = random.Random(f"{direction}{seed}")
        nodes, edges = random_graph(rng, direction)
        keep = rng.random() < 0.3
        with warnings.catch_warnings(action="ignore" if keep else "error"):
            drawing = route_graph(
                nodes,
                edges,
                direction=direction,
                keep_nodes=keep,
                merge_ports=rng.random() < 0.3,
                strategy=rng.choice(["greedy", "compact"]),
                clearance=rng.choice([None, None, 0, 5]),
            )
        data = drawing.to_dict()
        assert drawing_faults(data) == [], seed
        assert drawing.crossings == crossing_count(data), seed
        for node in nodes:
            for axis in "xy" if keep else across:
                assert getattr(drawing.nodes[node.id], axis) == getattr(node, axis)
        for edge, route in zip(edges, data["edges"], strict=True):
            assert (route["source"], route["target"]) == (edge.source, edge.target)
            assert ("label" in route) == (edge.label is not None)
            assert (
                keep or not edge.label or distance_to_path(route["label"], route["points"]) < 4.01
            )


def test_the_empty_graph():
    assert routed([], []).to_dict()["nodes"] == []


def test_free_ports_slide_so_that_an_edge_runs_straight():
    assert bends(routed([box("a", 0, 0), box("b", 40, 100)], ["ab"])) == [0]


def test_free_ports_are_ordered_so_that_a_fan_has_no_crossing():
    nodes = [box("a", 200, 0), *(box(name, 100 * k, 100) for k, name in enumerate("vwxyz"))]
    assert routed(nodes, ["az", "av", "ax", "ay", "aw", "az", "va"]).crossings == 0


def test_two_edges_that_swap_sides_need_no_dogleg():
    nodes = [box("a", 0, 0), box("b", 100, 0), box("c", 0, 100), box("d", 100, 100)]
    drawing = routed(nodes, ["ac", "ad", "bc", "bd"])
    assert (bends(drawing), drawing.crossings) == ([0, 2, 2, 0], 1)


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


def test_long_edges_of_one_port_share_their_lane():
    nodes = [box("a", 0, 0), box("m", 0, 100), box("x", 0, 200), box("y", 100, 200)]
    drawing = routed(nodes, ["ax", "ay"], merge_ports=True)
    assert drawing.routes[0].points[:3] == drawing.routes[1].points[:3]


COLUMN = [box(name, 0, 100 * k) for k, name in enumerate("abcde")]


def test_a_long_edge_keeps_to_one_column():
    assert bends(routed(COLUMN, ["ae", "ea"])) == [4, 4]


@pytest.mark.parametrize("x", [-50, 120])
def test_waypoints_decide_the_side(x):
    drawing = routed(COLUMN[:3], [Edge("a", "c", waypoints=[(x, 115)])])
    assert drawing.routes[0].points[2][0] == x


def test_stated_layers_need_no_y_and_take_a_waypoint_each():
    nodes = [box(name, 0, 0, layer=k) for k, name in enumerate("abcd")]
    drawing = routed(nodes, [Edge("a", "d", waypoints=[(-40, 0), (100, 0)])])
    assert [layer.nodes for layer in drawing.layers] == [("a",), ("b",), ("c",), ("d",)]
    assert {-40, 100} < {x for x, _ in drawing.routes[0].points}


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


def test_neighbours_in_a_layer_are_joined_straight_and_others_around():
    row = [box(name, 100 * k, 0) for k, name in enumerate("abc")]
    assert bends(routed(row, ["ab", "ba", "ac", "cc"])) == [0, 0, 2, 2]


def test_facing_ports_in_a_layer_are_wired_through_their_own_gap():
    def record(name, x, side):
        return Node(name, x, 0, 60, 90, ports=[Port(k, side=side) for k in range(3)])

    edges = [Edge("a", "b", source_port=k, target_port=2 - k) for k in range(3)]
    drawing = routed([record("a", 0, "right"), record("b", 120, "left")], edges)
    assert all(60 <= x <= 120 and 0 < y < 90 for route in drawing.routes for x, y in route.points)


def test_a_gap_is_as_high_as_its_tracks_need():
    def gap(count):
        nodes = [box("a", 0, 0), *(box(k, 100 * k + 100, 500) for k in range(count))]
        first, second = routed(nodes, [Edge("a", k) for k in range(count)], track_spacing=7).layers
        return second.start - first.end

    assert gap(6) - gap(3) == pytest.approx(3 * 7)


@pytest.mark.parametrize(
    ("shape", "outline"),
    [("ellipse", lambda u, v: u * u + v * v), ("diamond", lambda u, v: abs(u) + abs(v))],
)
def test_edges_end_on_the_outline(shape, outline):
    nodes = [box("a", 0, 0, shape=shape), box("b", -90, 100), box("c", 90, 100)]
    for route in routed(nodes, ["ab", "ac", "ac"]).routes:
        x, y = route.points[0]
        assert outline((x - 30) / 30, (y - 15) / 15) == pytest.approx(1)


def test_lanes_keep_clear_of_outside_labels():
    nodes = [
        COLUMN[0],
        replace(COLUMN[1], outside_labels=[Label("wide", 200, 10, -70, 0)]),
        COLUMN[2],
    ]
    assert not -70 <= routed(nodes, ["ac"]).routes[0].points[2][0] <= 130


def test_a_cluster_keeps_its_padding_and_keeps_other_edges_out():
    nodes = [box("a", 0, 0), box("b", 0, 200), box("c", 0, 400), box("d", 0, 600)]
    cluster = Cluster("k", -40, 175, 140, 265, ["b", "c"])
    drawing = routed(
        nodes, ["bc", Edge("a", "d", waypoints=[(110, 100), (110, 500)])], clusters=[cluster]
    )
    (moved,) = drawing.clusters
    assert (moved.y, moved.y + moved.height) == (
        drawing.nodes["b"].y - 25,
        drawing.nodes["c"].y + 40,
    )
    assert drawing.routes[1].points[2][0] > 100


def test_kept_nodes_warn_of_a_tight_gap():
    nodes = [box("a", 0, 0), *(box(k, 100 * k + 100, 40) for k in range(5))]
    with pytest.warns(LayeredRoutingWarning, match="between layers 0 and 1 .*'a'.* too tight"):
        routed(nodes, [Edge("a", k) for k in range(5)], keep_nodes=True)


def test_packed_components_keep_layers_of_their_own():
    nodes = [box("a", 0, 0), box("b", 0, 60), Node("c", 100, 0, 60, 100), box("d", 100, 130)]
    assert bends(routed(nodes, ["cd", "ab"], keep_nodes=True)) == [0, 0]
    with pytest.raises(LayeredRoutingError, match="form no layers: nodes 'a' and 'b'"):
        routed(nodes, ["cd", "ab", "ad"], keep_nodes=True)


@pytest.mark.parametrize(
    ("nodes", "edges", "message"),
    [
        ([box("a", 0, 0), box("a", 99, 0)], [], "node 'a': duplicate id"),
        ([Node("a", 0, 0, -1, 1)], [], "node 'a': width must not be negative"),
        ([box("a", float("nan"), 0)], [], "node 'a': x must be finite"),
        ([box("a", 0, 0), box("b", 9, 9)], [], "nodes 'a' and 'b' overlap"),
        ([box("a", 0, 0, shape="star")], [], "node 'a': shape must be one of"),
        ([box("a", 0, 0)], [Edge("a", "z")], "edge 0: unknown node 'z'"),
        ([box("a", 0, 0)], [Edge("a", "a", target_port=1)], "edge 0: node 'a' has no port 1"),
        ([box("a", 0, 0)], [("a", "a")], r"edges\[0\]: expected Edge"),
    ],
)
def test_bad_input_is_named(nodes, edges, message):
    with pytest.raises(LayeredRoutingError, match=message):
        route_graph(nodes, edges)

import random
import warnings

import pytest

from layered_routing import (
    Edge,
    LayeredRoutingError,
    LayeredRoutingWarning,
    Node,
    Port,
    route_graph,
)
from tests.generators import DIRECTIONS, random_clustered_graph, random_graph, random_nested_graph
from tests.graphs import COLUMN, bends, box, group, routed
from tests.oracles import crossing_count, drawing_blemishes, drawing_faults

MODES = [{}, {"keep_nodes": True}, {"sides": "all"}, {"sides": "all", "align": True}]


def judged(nodes, edges, **options):
    """A drawing, its faults and its blemishes. Whatever is wrong must have been warned of."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        drawing = route_graph(nodes, edges, **options)
    data = drawing.to_dict()
    faults, blemishes = drawing_faults(data), drawing_blemishes(data)
    assert caught or not faults + blemishes
    assert drawing.crossings == crossing_count(data)
    for edge, route in zip(edges, drawing.routes, strict=True):
        assert (route.source, route.target) == (edge.source, edge.target)
        for kind in ("label", "source_label", "target_label"):
            assert (getattr(route, kind) is None) == (getattr(edge, kind) is None)
    across = "x" if options["direction"] in ("down", "up") else "y"
    for axis in "xy" if options.get("keep_nodes") else "" if options.get("align") else across:
        assert all(getattr(drawing.nodes[node.id], axis) == getattr(node, axis) for node in nodes)
    return faults, blemishes


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_random_multigraphs_with_cycles_loops_ports_and_labels(direction):
    for seed in range(40):
        rng = random.Random(f"{direction}{seed}")
        options = MODES[seed % 4] | {
            "merge_ports": rng.random() < 0.3,
            "strategy": rng.choice(["greedy", "compact"]),
            "clearance": rng.choice([None, None, 0, 5]),
        }
        faults, _ = judged(*random_graph(rng, direction), direction=direction, **options)
        # Nodes that are held this close may leave a wide label no place by its edge.
        assert [
            f for f in faults if not ("keep_nodes" in options and f[0] == "label astray")
        ] == [], seed


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("generator", [random_clustered_graph, random_nested_graph])
def test_random_hierarchies_are_valid_and_nearly_always_legible(generator, direction):
    blemished = 0
    for seed in range(40):
        nodes, edges, clusters = generator(random.Random(f"{direction}{seed}"), direction)
        options = MODES[seed % 4] | {"clusters": clusters, "direction": direction}
        faults, blemishes = judged(nodes, edges, **options)
        assert faults == [], seed
        blemished += bool(blemishes)
    assert blemished <= 2


def test_the_empty_graph():
    assert routed([], []).to_dict()["nodes"] == []


def test_a_loop_between_ports_takes_the_short_way():
    node = Node("a", 0, 0, 60, 60, ports=[Port("p", 0, 20), Port("q", 0, 40)])
    assert bends(routed([node], [Edge("a", "a", source_port="p", target_port="q")])) == [2]


def test_an_edge_meets_a_cluster_beside_it_straight():
    nodes = [box("a", 0, 0), box("b", 200, 0)]
    drawing = routed(nodes, ["ak"], clusters=[group("k", nodes[1:])], sides="all")
    assert bends(drawing) == [0]


def test_separate_edges_have_no_common_ink_and_keep_their_ports():
    nodes = [box("a", 0, 0, ports=[Port("p", 25, 30, 10, 6)]), box("b", 0, 100, ports=[Port("q")])]
    edges = [Edge("a", "b", source_port="p", target_port="q")] * 2
    drawing = routed(nodes, edges, separate_edges=True)
    first, second = ({x for x, _ in route.points} for route in drawing.routes)
    assert first.isdisjoint(second) and bends(drawing) == [0, 0]
    assert {(route.source_port, route.target_port) for route in drawing.routes} == {("p", "q")}
    assert [[port.id for port in node.ports] for node in drawing.nodes.values()] == [["p"], ["q"]]


@pytest.mark.parametrize("size", [0, 8])
def test_separate_edges_all_start_on_their_port(size):
    nodes = [box("a", 200, 0, ports=[Port("p", 26, 30, size, size)])]
    nodes += [box(k, 100 * k, 100) for k in range(4)]
    drawing = routed(nodes, [Edge("a", k, source_port="p") for k in range(4)], separate_edges=True)
    assert len({route.points[0] for route in drawing.routes}) == 4 and not drawing.junctions


def test_a_blemish_that_cannot_be_avoided_is_named():
    nodes = [Node("a", 0, 0, 8, 8), Node("b", 0, 100, 8, 8)]
    with pytest.warns(LayeredRoutingWarning, match=r"too little room: .* at \(.*'a', 'b'"):
        route_graph(nodes, [Edge("a", "b")] * 9, keep_nodes=True, separate_edges=True)


def test_nodes_in_no_layers_are_routed_where_they_are_and_nothing_is_proved():
    nodes = [Node("t", 100, 0, 60, 200), box("a", 0, 0), box("b", 0, 99), box("c", 200, 50)]
    drawing = routed(nodes, ["ac", "bc", "ab"])
    assert list(drawing.nodes.values()) == nodes and not (drawing.layers or drawing.optimal)


@pytest.mark.parametrize("keep", [False, True])
def test_no_edit_changes_nothing(keep):
    first = routed(COLUMN, ["ab", "ac", "eb"], keep_nodes=keep)
    assert routed(COLUMN, ["ab", "ac", "eb"], keep_nodes=keep, previous=first) == first


@pytest.mark.parametrize(
    ("nodes", "edges", "message"),
    [
        ([box("a", 0, 0), box("a", 99, 0)], [], "node 'a': duplicate id"),
        ([Node("a", 0, 0, -1, 1)], [], "node 'a': width must not be negative"),
        ([box("a", float("nan"), 0)], [], "node 'a': x must be finite"),
        ([box("a", 0, 0, layer=0), box("b", 9, 9, layer=0)], [], "nodes 'a' and 'b' overlap"),
        ([box("a", 0, 0, shape="star")], [], "node 'a': shape must be one of"),
        ([box("a", 0, 0)], [Edge("a", "z")], "edge 0: unknown node 'z'"),
        ([box("a", 0, 0)], [Edge("a", "a", target_port=1)], "edge 0: node 'a' has no port 1"),
        ([box("a", 0, 0)], [Edge("a", "a", width=-1)], "edge 0: width must not be negative"),
        ([box("a", 0, 0, group=[])], [], r"node 'a': \[\] is not hashable"),
        ([box("a", 0, 0)], [("a", "a")], r"edges\[0\]: expected Edge"),
    ],
)
def test_bad_input_is_named(nodes, edges, message):
    with pytest.raises(LayeredRoutingError, match=message):
        route_graph(nodes, edges)


def test_a_drawing_does_not_depend_on_those_before_it():
    for length in (9.0, 9):
        (route,) = route_graph(COLUMN[:2], [Edge("a", "b", arrows=(0, length))]).routes
        assert repr(route.arrowheads[1].length) == repr(length)


@pytest.mark.parametrize(("top", "height"), [(150, 36), (100, 20)])
def test_held_nodes_that_happen_to_form_layers_get_the_short_way(top, height):
    hub = Node("hub", 0, 100, 80, 60, ports=[Port("out", x=80, y=35)])
    nodes = [hub, Node("a", 210, 0, 70, 36), Node("b", 340, top, 70, height)]
    edges = [Edge("hub", name, source_port="out") for name in "ab"]
    assert bends(route_graph(nodes, edges, keep_nodes=True))[1] == 1


@pytest.mark.parametrize("weight", [0, -2, float("nan"), float("inf"), "heavy", None, [3]])
def test_a_weight_that_is_no_positive_number_counts_as_one(weight):
    assert routed(COLUMN, [Edge("a", "b", weight=weight)]) == routed(COLUMN, [Edge("a", "b")])

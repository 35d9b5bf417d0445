import runpy
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest

from layered_routing import LayeredRoutingError, route_layers
from tests.oracles import drawing_blemishes, drawing_faults

pytestmark = pytest.mark.filterwarnings("error")

LAYERS = [{"a": 0, "b": 120}, {"c": 20, "dummy": 110}, {"e": 40}]
EDGES = [("a", "c"), ("b", "dummy", "e"), ("e", "c", {"label": "back"})]
DIRECTIONS = ["down", "up", "right", "left"]


def random_layers(rng):
    """With back, flat and parallel edges, loops, labels, and layers of only dummy nodes."""
    rows = [[f"n{k}.{i}" for i in range(rng.randint(1, 4))] for k in range(rng.randint(3, 6))]
    if rng.random() < 0.3:
        rows[1] = []
    nodes = {name: k for k, row in enumerate(rows) for name in row}
    edges = []
    for e in range(rng.randint(3, 12)):
        source, target = rng.choice(list(nodes)), rng.choice(list(nodes))
        step = 1 if nodes[source] < nodes[target] else -1
        dummies = [(e, k) for k in range(nodes[source] + step, nodes[target], step)]
        for dummy in dummies:
            rows[dummy[1]].insert(rng.randint(0, len(rows[dummy[1]])), dummy)
        edges.append((source, *dummies, target, {"label": "go"} if rng.random() < 0.2 else {}))
    layers = []
    for row in rows:
        x, centres = rng.uniform(0, 60), {}
        for name in row:
            half = 45 if name in nodes else 7
            centres[name], x = x + half, x + 2 * half + rng.uniform(0, 30)
        layers.append(centres)
    return layers, edges


def across(point, direction):
    return point[0] if direction in ("down", "up") else point[1]


def along(point, direction):
    return point[1] if direction in ("down", "up") else point[0]


def middle(node):
    return node.x + node.width / 2, node.y + node.height / 2


def passings(drawing, layers, edges):
    """Where each node lies across the flow, and where each edge passes the layers of nodes."""
    direction = drawing.direction
    found = {name: across(middle(node), direction) for name, node in drawing.nodes.items()}
    for route, (_, *dummies, _, _) in zip(drawing.routes, edges, strict=True):
        for dummy in dummies:
            if node := next(
                (drawing.nodes[n] for n in layers[dummy[1]] if n in drawing.nodes), None
            ):
                line = along(middle(node), direction)
                (found[dummy],) = {
                    across(p, direction)
                    for p, q in pairwise(route.points)
                    if (along(p, direction) - line) * (along(q, direction) - line) < 0
                }
    return found


def assert_legible(drawing):
    data = drawing.to_dict()
    assert drawing_faults(data) + drawing_blemishes(data) == []


def test_the_nodes_have_their_sizes_and_the_routes_their_order():
    drawing = route_layers(LAYERS, EDGES, node_size=(60, 30), sizes={"a": (90, 30)})
    assert [(name, node.width) for name, node in drawing.nodes.items()] == [
        *zip("abce", (90, 60, 60, 60))
    ]
    assert [(route.source, route.target) for route in drawing.routes] == [
        *map(tuple, ["ac", "be", "ec"])
    ]
    assert drawing.routes[2].label.text == "back"
    assert all(route.via == () for route in drawing.routes)
    assert_legible(drawing)


OPTIONS = [{}, {"sides": "all"}, {"buses": True}, {"merge_ports": True}, {"strategy": "greedy"}]


@pytest.mark.parametrize("seed", range(60))
def test_stated_centres_are_kept(seed):
    layers, edges = random_layers(Random(seed))
    direction, options = DIRECTIONS[seed % 4], OPTIONS[seed % 5]
    drawing = route_layers(layers, edges, node_size=(70, 70), direction=direction, **options)
    stated = {name: x for layer in layers for name, x in layer.items()}
    found = passings(drawing, layers, edges)
    assert found == pytest.approx({name: stated[name] for name in found}, abs=1e-9)
    # In a layer with no nodes, the line still runs through the stated centre.
    for route, (_, *dummies, _, _) in zip(drawing.routes, edges):
        columns = [across(point, direction) for point in route.points]
        assert all(pytest.approx(stated[dummy], abs=1e-9) in columns for dummy in dummies)
    assert_legible(drawing)


@pytest.mark.parametrize("seed", range(60))
def test_lists_keep_their_order(seed):
    layers, edges = random_layers(Random(seed))
    rows, options = [list(layer) for layer in layers], OPTIONS[seed % 5]
    drawing = route_layers(rows, edges, direction=DIRECTIONS[seed % 4], **options)
    found = passings(drawing, rows, edges)
    for row in rows:
        places = [found[name] for name in row if name in found]
        assert places == sorted(places)
    assert_legible(drawing)


def test_lists_are_spaced_so_that_long_edges_run_straight():
    drawing = route_layers(
        [["a"], ["b", 1], ["c", 2], ["d"]], [*map(tuple, ["ab", "bc"]), ("a", 1, 2, "d")]
    )
    assert len(drawing.route("b", "c").points) == 2
    assert len(drawing.route("a", "d").points) <= 4


def test_an_empty_layer_takes_its_spacing():
    drawing = route_layers([["a"], [], ["b"]], [], node_size=(60, 30), layer_spacing=25)
    assert drawing.nodes["b"].y - drawing.nodes["a"].y == 30 + 2 * 25


def test_without_following_the_dummy_nodes_an_edge_may_save_a_crossing():
    layers = [{"a": 0, "b": 200}, {"c": 200, "far": 400}, {"d": 0, "e": 200}]
    edges = [("a", "far", "d"), ("b", "c"), ("c", "e")]
    assert route_layers(layers, edges).crossings == 2
    assert route_layers(layers, edges, follow_waypoints=False).crossings == 0


def test_held_layers_lie_exactly_the_spacing_apart():
    drawing = route_layers(LAYERS, EDGES[:2], node_size=(60, 30), keep_nodes=True, layer_spacing=50)
    assert [drawing.nodes[name].y for name in "ace"] == [0, 80, 160]


def test_after_an_edit_an_edge_follows_its_dummy_node_and_the_others_stay():
    before = route_layers(LAYERS, EDGES, node_size=(60, 30))
    edited = [LAYERS[0], {"c": 20, "dummy": 135}, LAYERS[2]]
    after = route_layers(edited, EDGES, node_size=(60, 30), previous=before)
    assert 135 in [x for x, _ in after.routes[1].points]
    assert after.routes[0] == before.routes[0]
    assert_legible(after)


def test_nothing_to_draw():
    assert route_layers([], []).routes == ()


@pytest.mark.parametrize(
    ("layers", "edges", "message"),
    [
        (LAYERS, [("a", "e")], "edge 0: skips a layer from 'a' in layer 0 to 'e' in layer 2"),
        (LAYERS, [("a", "c"), ("a", "z")], "edge 1: unknown id 'z'"),
        (
            LAYERS,
            [("a", "dummy", "e"), ("b", "dummy", "e")],
            "'dummy' is in two paths: edges 0 and 1",
        ),
        (
            LAYERS,
            [("a", "dummy", "e"), ("b", "dummy")],
            "dummy node of edge 0, but an end of edge 1",
        ),
        (LAYERS, [("a", "dummy", "b")], "does not go on from 'dummy' in layer 1 to 'b' in layer 0"),
        (LAYERS, [("a",)], "needs a source and a target"),
        (LAYERS, [("a", [], "e")], r"unknown id \[\]"),
        (LAYERS, [("a", "c", "text")], "a label is written {.label.: .text.}"),
        ([{"a": 0, "b": 50}], [], "'a' and 'b' overlap in layer 0: their centres are 50 apart"),
        ([{"a": 0}, {"b": 0, 1: 30}, {"c": 0}], [("a", 1, "c")], "'b' and 1 overlap in layer 1"),
        ([["a"], ["b", "a"]], [], "layer 1: 'a' is already in layer 0"),
        ([{"a": 0}, ["b"]], [], "layer 1: give centres in all layers or in none"),
        ([{"a": "left"}], [], "layer 0: the centre of 'a' must be a"),
        ([{"a", "b"}], [], "a set has no order"),
        (["ab"], [], "layer 0: "),
    ],
)
def test_refusals(layers, edges, message):
    with pytest.raises(LayeredRoutingError, match=message):
        route_layers(layers, edges, node_size=(60, 30))


def test_a_size_for_an_unknown_id_is_refused():
    with pytest.raises(LayeredRoutingError, match="sizes: unknown id 'z'"):
        route_layers(LAYERS, EDGES, sizes={"z": (9, 9)})


def test_the_example_pipeline():
    example = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "sugiyama.py"))
    drawing = example["layout"](example["EDGES"])
    assert [(route.source, route.target) for route in drawing.routes] == example["EDGES"]
    assert_legible(drawing)


@pytest.mark.parametrize("centre", [-200, 300])
def test_an_invisible_edge_passes_its_dummy_node_too(centre):
    layers = [{"a": 0}, {"b": 100, "dummy": centre}, {"c": 0}]
    edges = [("a", "dummy", "c", {"style": "invis"}), ("a", "b")]
    drawing = route_layers(layers, edges, node_size=(60, 30))
    level = drawing.nodes["b"].y + 15
    passing = [p[0] for p, q in pairwise(drawing.routes[0].points) if p[1] <= level <= q[1] != p[1]]
    assert centre in passing and not drawing.routes[0].via


@pytest.mark.parametrize(("far", "corners"), [(140, 2), (260, 0)])
def test_a_label_within_a_layer_keeps_clear_of_the_dummy_nodes(far, corners):
    layers = [{"a": 0, "b": 120}, {"p": 0, 1: 60, 2: 80, "q": far}, {"c": 0, "e": 120}]
    edges = [("a", 1, "c"), ("b", 2, "e"), ("p", "q", {"label": "on failure"})]
    drawing = route_layers(layers, edges, node_size=(60, 30))
    assert_legible(drawing)
    first, second, flat = (route.points for route in drawing.routes)
    assert 60 in dict(first) and 80 in dict(second)
    assert len(flat) == 2 + corners and max(y for _, y in flat) < drawing.nodes["c"].y

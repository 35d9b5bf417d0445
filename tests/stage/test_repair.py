"""The repair loop, on routes that are handed to it as if the layers had made them."""

import random
import warnings
from dataclasses import replace
from itertools import pairwise
from unittest.mock import patch

import pytest

from layered_routing import (
    Cluster,
    Edge,
    Label,
    LayeredRoutingWarning,
    Node,
    Port,
    route_graph,
    verify,
)
from layered_routing.free import Router
from layered_routing.geometry import Box
from layered_routing.layered import Routed
from layered_routing.model.checks import checked_graph
from layered_routing.model.drawing import Layer, route_of
from layered_routing.model.obstacles import Obstacles
from layered_routing.model.settings import Settings
from layered_routing.rules import findings, findings_around
from layered_routing.stage import routing
from tests.free.placements import flaws, scattered
from tests.generators import random_clustered_graph, random_graph
from tests.oracles import crossing_count

NODES = [Node("a", 0, 0, 60, 30), Node("b", 200, 100, 60, 30)]
STAIRS = [(30, 30), (30, 50), (120, 50), (120, 70), (230, 70), (230, 100)]


def tracks_of(paths):
    return {p[1] for path in paths for p, q in pairwise(path[1:-1]) if p[1] == q[1]}


def repaired(nodes, edges, paths, **options):
    def in_layers(graph, *_):
        tops, count = sorted({node.y for node in nodes}), len(tracks_of(paths))
        layers = [Layer(y, y, tuple(n.id for n in nodes if n.y == y)) for y in tops]
        routes = dict(enumerate(map(route_of, graph.edges, paths)))
        return Routed(graph, routes, layers, count, count)

    with patch.object(routing, "route_in_layers", in_layers):
        return routing.route(checked_graph(nodes, edges), Settings(**options))


@pytest.mark.parametrize(("sides", "bends"), [("flow", 2), ("all", 1)])
def test_a_detour_goes_and_its_label_follows(sides, bends):
    drawing = repaired(NODES, [Edge("a", "b", label=Label("x", 30, 12))], [STAIRS], sides=sides)
    assert (drawing.bends, flaws(drawing), drawing.optimal) == (bends, [], True)
    assert drawing.routes[0].label


def test_a_fault_may_open_tracks_and_they_are_counted():
    nodes = [Node(name, 0, y, 60, 30) for name, y in [("a", 0), ("m", 80), ("b", 160)]]
    nodes[1] = Node("m", -40, 80, 140, 30)
    drawing = repaired(nodes, [Edge("a", "b")], [[(30, 30), (30, 160)]])
    assert (flaws(drawing), drawing.tracks, drawing.optimal) == ([], 2, False)


def test_the_shortcut_for_a_detour_avoids_a_crossing():
    places = {"a": (0, 0), "b": (300, 200), "c": (150, 0), "d": (150, 100)}
    nodes = [Node(name, x, y, 60, 30) for name, (x, y) in places.items()]
    stairs = [(30, 30), (30, 60), (260, 60), (260, 170), (330, 170), (330, 200)]
    better = repaired(nodes, [Edge("a", "b"), Edge("c", "d")], [stairs, [(180, 30), (180, 100)]])
    assert (better.crossings, better.bends, flaws(better)) == (0, 2, [])


def test_looks_do_not_open_a_track():
    """The same detour, but other edges keep its tracks in use, and a shortcut needs a third."""
    places = {"a": (0, 0), "b": (300, 200), "c": (150, 0), "d": (150, 100)}
    places |= {"e": (600, 0), "f": (700, 100)}
    nodes = [Node(name, x, y, 60, 30) for name, (x, y) in places.items()]
    paths = [[(30, 30), (30, 60), (260, 60), (260, 80), (330, 80), (330, 200)]]
    paths += [[(180, 30), (180, 100)], [(630, 30), (630, 60), (730, 60), (730, 100)]]
    nodes += [Node("g", 900, 0, 60, 30), Node("h", 1000, 100, 60, 30)]
    paths += [[(930, 30), (930, 80), (1030, 80), (1030, 100)]]
    drawing = repaired(nodes, [Edge(*pair) for pair in ("ab", "cd", "ef", "gh")], paths)
    assert tracks_of(route.points for route in drawing.routes) == {60, 80}


@pytest.mark.parametrize("seed", range(30))
def test_a_sound_drawing_gains_no_track_no_crossing_and_no_flaw(seed):
    nodes, edges = random_graph(random.Random(seed), "down")
    options = {"follow_waypoints": False, "sides": ("flow", "all")[seed % 2]}
    with warnings.catch_warnings(action="ignore"):
        with patch.object(routing, "repair", lambda *_: []):
            before = route_graph(nodes, edges, **options)
        after = route_graph(nodes, edges, **options)
    assert len(verify(after)) <= len(verify(before))
    if before.layers and not verify(before):
        old, new = (tracks_of(r.points for r in own.routes) for own in (before, after))
        assert len(new) <= len(old) and after.optimal >= before.optimal
        assert crossing_count(after.to_dict()) <= crossing_count(before.to_dict())


@pytest.mark.parametrize("seed", range(20))
def test_judging_around_an_edge_finds_what_judging_everything_does(seed):
    """Routes that were made for other positions have flaws of every kind."""
    rng = random.Random(seed)
    nodes, edges, clusters = (*scattered(rng, 9), ())
    if seed % 2:
        nodes, edges, clusters = random_clustered_graph(rng, "down")
    with warnings.catch_warnings(action="ignore"):
        drawing = route_graph(nodes, edges, clusters=clusters, keep_nodes=True)
    graph = checked_graph(drawing.nodes.values(), edges, drawing.clusters)
    obstacles = Obstacles(graph, dict(enumerate(drawing.routes)))
    for e, route in enumerate(drawing.routes):
        dx, dy = rng.uniform(-25, 25), rng.uniform(-25, 25)
        obstacles.put(e, [(x + dx, y + dy) for x, y in route.points], obstacles.labels(e))
    routes = tuple(map(obstacles.route, range(len(edges))))
    everything = findings(replace(drawing, nodes=graph.nodes, routes=routes))
    assert everything
    for e in range(len(edges)):
        net = obstacles.sharing.net(e)
        expected = {flaw[:3] for flaw in everything if flaw.names(net)}
        assert {flaw[:3] for flaw in findings_around(obstacles, "down", [e])} == expected


@pytest.mark.parametrize(("weight", "bends"), [(1, 2), (5, 0)])
def test_looks_do_not_bend_a_heavier_edge(weight, bends):
    """The straight edge crosses two short ones, which it could go round."""
    places = {"a": (100, 0), "b": (100, 300), "c": (40, 100), "d": (160, 100)}
    places |= {"e": (40, 170), "f": (160, 170)}
    ports = [Port("l", 0, 15), Port("r", 40, 15)]
    nodes = [
        Node(name, x, y, 40, 30, ports=ports * (name > "b")) for name, (x, y) in places.items()
    ]
    edges = [Edge(*pair, source_port="r", target_port="l", weight=1) for pair in ("cd", "ef")]
    graph = checked_graph(nodes, [*edges, Edge("a", "b", weight=weight)])
    paths = [(80, 115), (160, 115)], [(80, 185), (160, 185)], [(120, 30), (120, 300)]
    obstacles = Obstacles(graph, dict(enumerate(map(route_of, graph.edges, paths))))
    router = Router(obstacles, Settings(), {2}, None)
    shorten = router.shortcut(2, router.scene.cost(2, paths[2]), any_side=True)
    if not shorten():
        obstacles.undo()
    assert len(obstacles.paths[2]) - 2 == bends


def test_a_large_drawing_is_judged_too():
    nodes = [Node(k, 80 * (k // 2), 100 * (k % 2), 60, 30) for k in range(10_002)]
    nodes[:2] = Node(0, 0, 0, 0, 0), Node(1, 0, 100, 0, 0)
    edges = [Edge(0, 1)] * 4 + [Edge(k, k + 1) for k in range(2, 10_002, 2)]
    with pytest.warns(LayeredRoutingWarning, match="too little room"):
        route_graph(nodes, edges, separate_edges=True)


def test_tracks_of_clusters_side_by_side_line_up():
    def group(name, x, gap):
        nodes = [Node(name + "a", x, 20, 60, 30), Node(name + "b", x + 100, 50 + gap, 60, 30)]
        cluster = Cluster(name, x - 20, 0, 200, 180, [node.id for node in nodes], direction="down")
        return nodes, Edge(name + "a", name + "b"), cluster

    nodes, edges, clusters = zip(group("p", 0, 60), group("q", 300, 72))
    drawing = route_graph([*nodes[0], *nodes[1]], edges, clusters=clusters, keep_nodes=True)
    assert len(tracks_of(route.points for route in drawing.routes)) == 1
    assert drawing.optimal and flaws(drawing) == []


@pytest.mark.parametrize("keep_nodes", [False, True])
def test_an_edge_goes_round_a_caption_that_covers_the_side_of_its_node(keep_nodes):
    icon = Node("a", 0, 0, 30, 30, outside_labels=[Label("a long caption", 110, 14, -40, 32)])
    drawing = route_graph(
        [icon, Node("b", 0, 120, 30, 30)], [Edge("a", "b")], keep_nodes=keep_nodes
    )
    a = drawing.nodes["a"]
    assert not Box(a.x - 40, a.y + 32, a.x + 70, a.y + 46).meets_path(drawing.routes[0].points)
    assert flaws(drawing) == []

import json
import pickle
import random
import warnings
from dataclasses import replace
from itertools import pairwise
from math import dist

import networkx as nx
import pytest

from layered_routing import Edge, LayeredRoutingWarning, Node, Port, draw, route_graph, verify
from layered_routing.formats.stored_drawing import load_drawing
from layered_routing.model.outline import box_of
from layered_routing.rules.parts import Parts
from tests.free.placements import (
    around,
    extent_for,
    flaws,
    scattered,
    some_edge,
    some_node,
    somewhere,
)
from tests.generators import random_clustered_graph, random_graph

ROW = [Node(name, 0, 150 * k, 60, 30) for k, name in enumerate("abc")]
COLUMN = [Edge("a", "b", label="one"), Edge("b", "c")]


def held(nodes, edges, previous=None, **options):
    return route_graph(nodes, edges, keep_nodes=True, sides="all", previous=previous, **options)


def through_json(drawing):
    return load_drawing(json.loads(json.dumps(drawing.to_dict())))


def edited(rng, nodes, edges, extent, plain=False):
    """The nodes and the edges after one random edit."""
    nodes, edges, k = list(nodes), list(edges), rng.randrange(len(nodes))
    edit = rng.choice(["move", "move", "resize", "add", "remove", "connect", "cut"])
    if edit == "move" or (edit == "remove" and len(nodes) < 5):
        nodes[k] = somewhere(rng, nodes[k], nodes, extent)
    elif edit == "resize":
        nodes[k] = replace(nodes[k], width=max(nodes[k].width - 10, 50))
    elif edit == "add":
        nodes.append(somewhere(rng, some_node(rng, nodes[-1].id + 1, plain), nodes, extent))
        edges.append(Edge(nodes[-1].id, nodes[k].id, key=rng.random()))
    elif edit == "remove":
        gone = nodes.pop(k).id
        edges = [edge for edge in edges if gone not in (edge.source, edge.target)]
    elif edit == "connect" or not edges:
        edges.append(replace(some_edge(rng, nodes, plain), key=rng.random()))
    else:
        del edges[rng.randrange(len(edges))]
    return nodes, edges


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("options", [{}, {"merge_ports": True}, {"separate_edges": True}])
def test_no_edit_changes_nothing(seed, options):
    nodes, edges = scattered(random.Random(seed), 8)
    with warnings.catch_warnings(action="ignore"):
        first = held(nodes, edges, **options)
    assert held(nodes, edges, first, **options) == first
    assert held(nodes, edges, through_json(first), **options).routes == first.routes


def test_no_edit_keeps_the_layers_and_the_counts_even_of_ids_that_json_cannot_hold():
    nodes = [Node((0, 0), 0, 0, 60, 30), Node((1, 0), 100, 100, 60, 30)]
    edges = [Edge((0, 0), (1, 0), key=("k",))]
    first = route_graph(nodes, edges, keep_nodes=True)
    again = route_graph(nodes, edges, keep_nodes=True, previous=through_json(first))
    assert (again.routes, again.layers, again.tracks) == (first.routes, first.layers, 1)
    assert len(again.layers) == 2
    assert again.optimal


@pytest.mark.parametrize("seed", range(10))
def test_edits_leave_a_legible_drawing_and_move_few_other_edges(seed):
    rng = random.Random(seed)
    nodes, edges = scattered(rng, 10)
    edges = [replace(edge, key=k) for k, edge in enumerate(edges)]
    drawing, others = held(nodes, edges), 0
    for _ in range(15):
        before, old = set(map(repr, nodes)), {route.key: route for route in drawing.routes}
        nodes, edges = edited(rng, nodes, edges, extent_for(12))
        drawing = held(nodes, edges, drawing)
        assert flaws(drawing) == []
        still = {node.id for node in nodes if repr(node) in before}
        others += sum(
            route.points != old[route.key].points
            for route in drawing.routes
            if route.key in old and {route.source, route.target} <= still
        )
    assert others <= 15


def test_two_hundred_drags_leave_a_drawing_about_as_good_as_a_fresh_one():
    def price(drawing):
        length = sum(dist(p, q) for route in drawing.routes for p, q in pairwise(route.points))
        return length + 50 * drawing.bends + 200 * drawing.crossings

    rng = random.Random(0)
    nodes, edges = scattered(rng, 16, plain=True)
    drawing = held(nodes, edges)
    for _ in range(200):
        k = rng.randrange(len(nodes))
        nodes[k] = somewhere(rng, nodes[k], nodes, extent_for(16))
        drawing = held(nodes, edges, drawing)
    assert flaws(drawing) == []
    assert price(drawing) <= 1.15 * price(held(nodes, edges))


def test_a_node_in_the_way_moves_that_edge_alone():
    first = held(ROW, COLUMN)
    after = held([*ROW, Node("new", 0, 220, 60, 30)], COLUMN, first)
    assert (flaws(after), after.routes[0]) == ([], first.routes[0])
    assert after.routes[1] != first.routes[1]


@pytest.mark.parametrize("stored", [False, True])
def test_a_route_that_a_drag_pushed_aside_relaxes_when_the_node_has_passed(stored):
    edges = [Edge("a", "c")]
    drawing, bends = None, []
    for x in range(-200, 201, 8):
        nodes = [ROW[0], replace(ROW[1], x=x), ROW[2]]
        drawing = held(nodes, edges, through_json(drawing) if drawing and stored else drawing)
        bends.append(drawing.bends)
    assert (bends[0], max(bends) > 0, bends[-1]) == (0, True, 0)


def test_a_route_relaxes_when_the_node_in_its_way_is_removed():
    first = held(ROW, [Edge("a", "c")])
    assert first.bends > 0 == held(ROW[::2], [Edge("a", "c")], first).bends


def test_a_node_on_a_label_moves_only_the_label():
    first = held(ROW, COLUMN)
    label = first.routes[0].label
    after = held([*ROW, Node("new", label.x + 5, label.y, 30, 14)], COLUMN, first)
    assert (flaws(after), after.routes[0].points) == ([], first.routes[0].points)


def test_a_new_label_or_colour_keeps_the_route():
    first = held(ROW, COLUMN)
    after = held(ROW, [replace(edge, label="another", color="red") for edge in COLUMN], first)
    assert [route.points for route in after.routes] == [route.points for route in first.routes]
    assert {(route.label.text, route.color) for route in after.routes} == {("another", "red")}


def test_a_moved_port_takes_its_edge_along():
    edges = [Edge("a", "b", source_port="p")]
    first = held([replace(ROW[0], ports=[Port("p", 20, 30)]), ROW[1]], edges)
    after = held([replace(ROW[0], ports=[Port("p", 21, 30)]), ROW[1]], edges, first)
    assert after.routes[0].points[0] == (21, 30)


def test_a_new_cluster_sends_a_foreign_edge_round():
    nodes = [*ROW[::2], Node("m", 45, 150, 60, 30)]
    first = held(nodes, [Edge("a", "c")])
    assert flaws(held(nodes, [Edge("a", "c")], first, clusters=[around("k", nodes[2:])])) == []


def test_edges_are_matched_by_key_and_not_by_their_order():
    edges = [Edge("a", "b", key=key) for key in "xyz"]
    first = held(ROW, edges)
    assert held(ROW, edges[:0:-1], first).routes == first.routes[:0:-1]


def test_an_undirected_edge_may_come_back_reversed():
    first = held(ROW, [Edge("a", "c", directed=False)])
    after = held(ROW, [Edge("c", "a", directed=False)], first)
    assert after.routes[0].points == first.routes[0].points[::-1]


def test_cutting_an_edge_from_a_complete_net_leaves_no_false_path():
    out, into = [Port("p", side="right")], [Port("p", side="left")]
    nodes = [Node(k, 0, 90 * k, 60, 30, ports=out) for k in (0, 1)]
    nodes += [Node(k, 200, 90 * k - 160, 60, 30, ports=into) for k in (2, 3)]
    edges = [Edge(s, t, source_port="p", target_port="p") for s in (0, 1) for t in (2, 3)]
    first = held(nodes, edges, direction="right")
    for k in range(4):
        assert flaws(held(nodes, edges[:k] + edges[k + 1 :], first, direction="right")) == []


def test_a_drag_across_other_nodes_warns_on_the_way_and_leaves_no_trace():
    nodes = [*ROW, Node("d", 200, 140, 100, 60)]
    edges = [*COLUMN, Edge("d", "c")]
    drawing = held(nodes, edges)
    with pytest.warns(LayeredRoutingWarning, match="'b' and 'd'"):
        for x in range(200, -241, -20):
            nodes[3] = replace(nodes[3], x=x)
            drawing = held(nodes, edges, drawing)
    assert flaws(drawing) == []


def test_a_new_edge_that_joins_two_nets_gets_the_room_it_needs():
    out, into = [Port("p", side="right")], [Port("p", side="left")]
    nodes = [Node(k, 0, 90 * k, 60, 30, ports=out) for k in (0, 1)]
    nodes += [Node(k, 200, 90 * k - 270, 60, 30, ports=into) for k in (2, 3)]
    edges = [Edge(*pair, source_port="p", target_port="p") for pair in [(0, 3), (0, 2), (1, 3)]]
    assert flaws(held(nodes, edges, held(nodes, edges[:2]))) == []


def test_a_kept_route_slides_aside_to_spare_a_changed_one_a_detour():
    nodes = [Node("a", 0, 0, 24, 30), Node("b", 0, 200, 24, 30)]
    after = held(
        nodes, [Edge("a", "b", key=k) for k in (0, 1)], held(nodes, [Edge("a", "b", key=0)])
    )
    assert (after.bends, flaws(after)) == (0, [])


@pytest.mark.parametrize("seed", range(16))
def test_no_edit_changes_nothing_whatever_may_move(seed):
    rng = random.Random(seed)
    nodes, edges, clusters = (*random_graph(rng, "down"), ())
    if seed % 2:
        nodes, edges, clusters = random_clustered_graph(rng, "down")
    options = {"sides": "all", "align": seed % 4 < 2, "buses": seed % 8 < 4}
    with warnings.catch_warnings(action="ignore"):
        first = route_graph(nodes, edges, clusters=clusters, **options)
        for previous in first, through_json(first):
            again = route_graph(nodes, edges, clusters=clusters, previous=previous, **options)
            assert again.to_dict() == first.to_dict()
            # An editor shows the nodes where they were drawn, and hands those back.
            shown = [
                replace(node, x=own.x, y=own.y, width=own.width, height=own.height, shape=own.shape)
                for node, own in zip(nodes, first.nodes.values())
            ]
            for keep in False, True:
                more = {"clusters": first.clusters, "keep_nodes": keep, "previous": previous}
                assert route_graph(shown, edges, **more, **options).to_dict() == first.to_dict()


@pytest.mark.parametrize("seed", range(12))
def test_a_drag_warns_if_and_only_if_verify_finds_something(seed):
    rng = random.Random(seed)
    nodes, edges = scattered(rng, 8)
    drawing = None
    for _ in range(10):
        with warnings.catch_warnings(record=True, action="always") as caught:
            drawing = held(nodes, edges, drawing)
        assert bool(caught) == bool(verify(drawing))
        assert [(n.x, n.y) for n in drawing.nodes.values()] == [(n.x, n.y) for n in nodes]
        k = rng.randrange(len(nodes))
        nodes[k] = somewhere(rng, nodes[k], nodes, extent_for(8), apart=rng.choice([-999, 2, 40]))


def test_a_drag_keeps_the_buses_and_looks_at_nothing_far_away(monkeypatch):
    nodes = [Node(k, 90 * (k % 40), 120 * (k // 40), 60, 30) for k in range(80)]
    edges = [Edge(k - k % 4, 40 + k) for k in range(40)]
    first = held(nodes, edges, buses=True)
    judged, plain = [], Parts.__init__
    monkeypatch.setattr(Parts, "__init__", lambda *given: judged.append(given[1]) or plain(*given))
    nodes[41] = replace(nodes[41], y=170)
    after = held(nodes, edges, first, buses=True)
    assert 0 < max(map(len, judged)) <= 8
    assert [r.source_port for r in after.routes] == [r.source_port for r in first.routes]
    assert after.routes[2:] == first.routes[2:] and first.routes[1].source_port
    assert flaws(after) == []


def test_a_drawing_survives_pickling_and_still_serves_as_the_previous_one():
    first = held(ROW, COLUMN)
    assert held(ROW, COLUMN, pickle.loads(pickle.dumps(first))) == first


def web(rng):
    graph = nx.MultiDiGraph((rng.randrange(max(k - 4, 0), k), k) for k in range(1, 9))
    graph.add_edges_from(sorted(rng.sample(range(9), 2)) for _ in range(3))
    return graph


def centers(drawing):
    return {name: box_of(node).center for name, node in drawing.nodes.items()}


@pytest.mark.parametrize("seed", range(16))
def test_nodes_that_we_placed_make_room_for_one_that_grows(seed):
    rng = random.Random(seed)
    graph, direction = web(rng), ("down", "right", "up", "left")[seed % 4]
    clusters = {"first": [1, 2], "second": [3, 4]} if seed >= 8 else None
    before = draw(graph, direction, clusters=clusters)
    graph.nodes[rng.randrange(9)]["label"] = "a far longer name\non\nfour\nlines"
    after = draw(graph, direction, clusters=clusters, previous=before)
    assert flaws(after) == []
    old, new = centers(before), centers(after)
    across = int(direction in ("right", "left"))
    for layer in before.layers:
        order = sorted(layer.nodes, key=lambda name: old[name][across])
        assert order == sorted(layer.nodes, key=lambda name: new[name][across])
    assert draw(graph, direction, clusters=clusters, previous=after).routes == after.routes


def test_only_the_nodes_in_the_way_move_and_never_those_that_the_caller_placed():
    graph = nx.DiGraph([("top", "a"), ("top", "b"), ("top", "c"), ("c", "low")])
    before = draw(graph)
    graph.nodes["b"]["label"] = "a far longer name"
    old, new = centers(before), centers(draw(graph, previous=before))
    assert {name for name in graph if old[name] != new[name]} == {"a", "c"}
    with pytest.warns(LayeredRoutingWarning, match="nodes overlap"):
        assert centers(draw(graph, pos=old, previous=before)) == old


def away(label, route):
    """The shortest right-angled way from a label to a route."""
    return min(
        max(label.x - max(x, u), min(x, u) - label.x - label.width, 0)
        + max(label.y - max(y, v), min(y, v) - label.y - label.height, 0)
        for (x, y), (u, v) in pairwise(route.points)
    )


@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize("key", range(3))
def test_a_new_label_lies_by_its_own_edge_among_parallel_ones(direction, key):
    graph = nx.MultiDiGraph([("a", "b")] * 3 + [("a", "c")])
    before = draw(graph, direction)
    graph.edges["a", "b", key]["label"] = "only just added"
    after = draw(graph, direction, previous=before)
    label = after.routes[key].label
    assert away(label, after.routes[key]) <= min(away(label, r) for r in after.routes) + 0.5
    assert flaws(after) == []

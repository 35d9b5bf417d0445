"""Closing a drawing up along the flow, where we have placed the nodes."""

import random
from itertools import combinations, pairwise

import networkx as nx
import pytest

from layered_routing import draw
from layered_routing.compaction import shifts
from layered_routing.compaction.pieces import Kind, Pieces
from layered_routing.compaction.skyline import facing
from layered_routing.geometry import Box, Frame
from layered_routing.stage import routing
from tests.placement.drawn import DIRECTIONS, across, along, digraph, drawn, size


@pytest.mark.parametrize("seed", range(20))
def test_the_facing_pairs_imply_the_order_of_all_that_overlap(seed):
    rng = random.Random(seed)
    boxes = []
    for top in rng.sample(range(100), 25):
        left = rng.randrange(100)
        boxes.append(Box(left, top, left + rng.randrange(30), top + rng.choice([0, 0, 5, 20])))
    overlapping = {
        (a, b)
        for a, b in combinations(sorted(range(25), key=lambda k: boxes[k].top), 2)
        if boxes[a].left < boxes[b].right + 4 and boxes[b].left < boxes[a].right + 4
    }
    found = set(facing(boxes, 4))
    assert found <= overlapping <= set(nx.transitive_closure(nx.DiGraph(found)).edges)


def test_the_edges_of_a_trunk_have_one_arrowhead_among_the_pieces():
    """Or else a long trunk would take quadratic time."""
    drawing = draw([(k, "exit") for k in range(12)])
    graph = drawing._record.graph
    pieces = Pieces(graph, drawing.routes, Frame("down"))
    assert pieces.kinds.count(Kind.ARROWHEAD) == len({route.points[-1] for route in drawing.routes})


def with_tall_nodes(edges, tall, direction="down"):
    graph = digraph(edges)
    for name in tall:
        graph.nodes[name]["height" if direction in ("down", "up") else "width"] = 300
    return graph


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_tall_node_does_not_hold_its_row_open(direction):
    drawing = drawn(with_tall_nodes("ra rb ac ce eg bd df fh", "cf", direction), direction)
    # With whole rows, each of the two tall nodes would add its height.
    assert size(drawing)[direction in ("down", "up")] < 2 * 300 + 50
    assert along(drawing, "a") == along(drawing, "b")


def test_forced_layers_stay_level():
    drawing = drawn(with_tall_nodes("ra rb ac ce eg bd df fh", "cf"), same_layer=[["e", "f"]])
    assert along(drawing, "e") == along(drawing, "f")


def test_unconnected_parts_begin_side_by_side_and_share_no_layers():
    drawing = drawn(with_tall_nodes("ab bc wx xy yz", "b"), aspect=False)
    assert along(drawing, "a") == along(drawing, "w")
    alone = drawn(digraph("wx xy yz"))
    assert along(drawing, "z") - along(drawing, "w") == along(alone, "z") - along(alone, "w")


@pytest.mark.parametrize("seed", range(12))
def test_nothing_changes_but_the_lengths_along_the_flow(seed, monkeypatch):
    rng, direction = random.Random(seed), DIRECTIONS[seed % 4]
    graph = nx.gnm_random_graph(16, 22, seed, directed=True)
    for name in graph:
        graph.nodes[name].update(width=rng.choice([40, 200]), height=rng.choice([30, 150]))
    nx.set_edge_attributes(graph, dict.fromkeys(list(graph.edges)[::5], "text"), "label")
    clusters = {"C": [0, 1, 2]} if seed % 3 == 0 else None
    closed = drawn(graph, direction, clusters=clusters)
    monkeypatch.setattr(routing, "closed_up", lambda draft, _: draft)
    in_rows = draw(graph, direction, clusters=clusters)
    assert all(across(closed, name) == across(in_rows, name) for name in graph)
    assert (closed.crossings, closed.bends) == (in_rows.crossings, in_rows.bends)
    k = direction in ("down", "up")
    assert size(closed)[k] < size(in_rows)[k] + 30
    for a, b in graph.edges:
        before, after = (along(each, b) - along(each, a) for each in (in_rows, closed))
        assert (before > 0, before < 0) == (after > 0, after < 0)


def test_a_line_keeps_further_from_large_nodes_unless_the_spacing_is_stated():
    def berth(node_size, **options):
        drawing = drawn(digraph("ab ac ad"), node_size=node_size, **options)
        hub = drawing.nodes["a"]
        return drawing.route("a", "b").points[1][1] - hub.y - hub.height

    assert berth((60, 30), track_spacing=10) == berth((300, 200), track_spacing=10)
    assert berth((60, 30), track_spacing=10) < berth((60, 30)) < berth((300, 200))


def test_a_stored_drawing_that_was_closed_up_is_routed_again_in_its_layers():
    first = drawn(with_tall_nodes("ra rb ac ce eg bd df fh ad bc", "cf"))
    assert any(a.end > b.start for a, b in pairwise(first.layers))
    again = drawn(first.to_dict())
    assert again.layers == first.layers
    assert again.optimal and again.crossings == first.crossings
    assert all(across(again, name) == across(first, name) for name in first.nodes)


@pytest.mark.parametrize("seed", range(6))
def test_elks_spacing_between_layers_holds_for_a_cluster_as_for_a_node(seed):
    rng = random.Random(seed)
    spacing = {"elk.layered.spacing.nodeNodeBetweenLayers": 70}
    leaves = [{"id": f"n{k}", "width": 50, "height": 30} for k in range(9)]
    groups = [
        {"id": f"g{k}", "children": leaves[k : k + 2], "layoutOptions": spacing} for k in (1, 5)
    ]
    pairs = [(rng.randrange(k), k) for k in range(1, 9)]
    options = {"elk.direction": "DOWN", "elk.hierarchyHandling": "INCLUDE_CHILDREN", **spacing}
    edges = [{"id": f"e{b}", "sources": [f"n{a}"], "targets": [f"n{b}"]} for a, b in pairs]
    children = [*groups, *(leaves[k] for k in (0, 3, 4, 7, 8))]
    drawing = draw({"id": "root", "layoutOptions": options, "children": children, "edges": edges})
    for a, b in combinations([*drawing.clusters, *drawing.nodes.values()], 2):
        gap = max(b.y - a.y - a.height, a.y - b.y - b.height)
        if gap > 0 and a.x < b.x + b.width and b.x < a.x + a.width:
            assert gap >= 69


def test_the_edges_of_a_long_trunk_do_not_all_face_each_other(monkeypatch):
    pairs = []

    def noted(boxes, margin):
        found = list(facing(boxes, margin))
        pairs.extend(found)
        return found

    monkeypatch.setattr(shifts, "facing", noted)
    draw([(k, k + 1) for k in range(200)] + [(k, "exit") for k in range(200)])
    assert 200 < len(pairs) < 4000

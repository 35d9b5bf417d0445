from dataclasses import replace
from itertools import pairwise

import pytest

from layered_routing import Cluster, Edge, Label, Node, Port, draw, route_graph, verify
from layered_routing.labels import LabelPlacer, missing_labels
from layered_routing.model.checks import checked_graph
from layered_routing.model.drawing import route_of
from layered_routing.model.obstacles import Obstacles
from layered_routing.model.settings import Settings
from tests.free.placements import flaws, routed

NODES = [Node("a", 0, 0, 200, 30), Node("b", 0, 230, 200, 30)]
LABEL = Label("x", 40, 10)


def placed(edges, xs, nodes=NODES, clusters=(), force=False):
    graph = checked_graph(nodes, edges, clusters)
    routes = [route_of(edge, [(x, 30), (x, 230)]) for edge, x in zip(graph.edges, xs)]
    obstacles = Obstacles(graph, dict(enumerate(routes)))
    placer = LabelPlacer(obstacles, Settings())
    failed = placer.place(missing_labels(obstacles, range(len(edges))))
    placer.place_all(failed * force)
    return [obstacles.route(e) for e in range(len(edges))], failed


@pytest.mark.parametrize(("side", "x"), [(None, 104), ("right", 104), ("left", 56), ("on", 80)])
def test_a_label_lies_at_the_middle_on_the_side_asked_for(side, x):
    (route,), failed = placed([Edge("a", "b", label=LABEL, label_side=side)], [100])
    assert (route.label.x, route.label.y, failed) == (x, 125, [])


def test_a_label_is_clearly_nearer_its_own_line():
    (route, _), _ = placed([Edge("a", "b", label=LABEL), Edge("a", "b")], [100, 148])
    assert route.label.x == 56


def test_end_labels_lie_by_their_ends_and_beside_a_wide_arrowhead():
    edge = Edge("a", "b", source_label=LABEL, target_label=LABEL, arrow_widths=(0, 20))
    (route,), _ = placed([edge], [100])
    assert (route.source_label.y, route.target_label.y) == (32, 218)
    assert route.target_label.x > 110


def test_a_label_slides_past_a_node_and_a_border():
    nodes = [*NODES, Node("c", 40, 100, 50, 60), Node("d", 110, 100, 50, 70)]
    cluster = Cluster("k", -20, -20, 240, 115, ["a"])
    (route,), _ = placed([Edge("a", "b", label=LABEL)], [100], nodes, [cluster])
    assert (route.label.x, route.label.y) == (56, 162)


def test_the_label_with_the_least_choice_goes_first():
    nodes = [*NODES, Node("c", 0, 32, 45, 196), Node("d", 105, 32, 95, 196)]
    edges = [Edge("a", "b", label=Label("x", 30, 10)), Edge("a", "b", label=Label("y", 30, 164))]
    assert placed(edges, [50, 100], nodes)[1] == []


def test_a_label_with_no_good_place_is_reported_and_only_forced_on_request():
    edges = [Edge("a", "b"), Edge("a", "b", label=LABEL), Edge("a", "b")]
    routes, failed = placed(edges, [75, 100, 125])
    assert (routes[1].label, failed) == (None, [(1, "label")])
    routes, failed = placed(edges, [75, 100, 125], force=True)
    assert (routes[1].label.x, failed) == (80, [(1, "label")])


def test_a_label_prefers_ink_of_its_own():
    nodes = [Node("a", 0, 0, 60, 30, ports=[Port("p", side="bottom")])]
    nodes += [Node("b", 0, 400, 60, 30), Node("c", 100, 300, 60, 30)]
    edges = [Edge("a", "b", source_port="p", label=LABEL), Edge("a", "c", source_port="p")]
    assert routed(nodes, edges).routes[0].label.y >= 315


def test_other_edges_give_way_to_a_label():
    ports = [Port(k, x, 30) for k, x in enumerate([90, 100, 110])]
    opposite = [Port(k, x, 0) for k, x in enumerate([90, 100, 110])]
    nodes = [Node("a", 0, 0, 200, 30, ports=ports), Node("b", 0, 230, 200, 30, ports=opposite)]
    edges = [
        Edge("a", "b", source_port=k, target_port=k, label=LABEL if k == 1 else None)
        for k in range(3)
    ]
    drawing = routed(nodes, edges)
    assert (flaws(drawing), drawing.crossings, len(drawing.routes[1].points)) == ([], 0, 2)


@pytest.mark.parametrize("fixed", [False, True])
def test_an_edge_goes_round_for_a_label_that_fits_nowhere_else(fixed):
    a = Node("a", 0, 0, 60, 120, ports=[Port("p", side="right")] * fixed)
    b = Node("b", 90, 0, 60, 120, ports=[Port("p", side="left")] * fixed)
    port = "p" if fixed else None
    edge = Edge("a", "b", source_port=port, target_port=port, label=Label("long", 90, 14))
    assert flaws(routed([a, b], [edge])) == []


def test_labels_side_by_side_do_not_read_as_one():
    edges = [Edge("a", "b", label=LABEL, label_side=side) for side in ("right", "left")]
    (first, second), _ = placed(edges, [50, 141])
    assert abs(first.label.y - second.label.y) >= 12


def distance(label, start, end):
    (x, u), (y, v) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    across = max(label.x - u, x - label.x - label.width, 0)
    return across + max(label.y - v, y - label.y - label.height, 0)


@pytest.mark.parametrize("options", [{}, {"keep_nodes": True}, {"sides": "all", "align": True}])
@pytest.mark.parametrize("kind", ["label", "source_label", "target_label"])
@pytest.mark.parametrize("count", [2, 3, 5])
def test_the_labels_of_a_fan_lie_nearest_their_own_branches(count, kind, options):
    hub = Node("hub", 55 * (count - 1), 0, 60, 30, ports=[Port("p", side="bottom")])
    nodes = [hub, *(Node(k, 110 * k, 160, 60, 30) for k in range(count))]
    edges = [Edge("hub", k, source_port="p", **{kind: Label(str(k), 16, 10)}) for k in range(count)]
    drawing = route_graph(nodes, edges, **options)
    assert flaws(drawing) == []
    for route in drawing.routes:
        label = getattr(route, kind)
        away = [min(distance(label, *ends) for ends in pairwise(r.points)) for r in drawing.routes]
        assert sorted(away)[1] > away[route.target] == min(away)


def fan_in(texts, direction, **options):
    """Edges with these labels at a port that they share, and a label each at the other end."""
    side = "top" if direction == "down" else "left"
    places = [(110 * k, 0) for k in range(len(texts))] + [(55 * (len(texts) - 1), 160)]
    places = [place if direction == "down" else place[::-1] for place in places]
    nodes = [Node(k, x, y, 60, 30) for k, (x, y) in enumerate(places[:-1])]
    nodes.append(Node("hub", *places[-1], 60, 30, ports=[Port("p", side=side)]))
    edges = [
        Edge(k, "hub", target_port="p", source_label="*", target_label=text)
        for k, text in enumerate(texts)
    ]
    return route_graph(nodes, edges, direction=direction, **options)


@pytest.mark.parametrize("options", [{}, {"keep_nodes": True}, {"sides": "all", "align": True}])
@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize("texts", ["11", "111", "11111", "123", "112"])
def test_end_labels_stay_at_their_end_and_equal_ones_share_a_box(texts, direction, options):
    drawing = fan_in(texts, direction, **options)
    assert verify(drawing) == []
    assert len({route.target_label for route in drawing.routes}) == len(set(texts))
    for route in drawing.routes:
        first, last = route.points[0], route.points[-1]
        for label, own, other in (
            (route.source_label, first, last),
            (route.target_label, last, first),
        ):
            assert distance(label, own, own) < distance(label, other, other)


def test_a_label_keeps_its_gap_from_a_wide_stroke():
    (route,), _ = placed([Edge("a", "b", label=LABEL, width=11)], [100])
    assert route.label.x == 109


def test_equal_labels_at_a_shared_end_are_painted_once(tmp_path):
    assert fan_in("777", "down").to_svg().count(">7<") == 1
    pytest.importorskip("pygraphviz")
    text = 'digraph { hub [shape=record label="<p>p"]; {a b c} -> hub:p [headlabel=seven] }'
    (path := tmp_path / "fan.gv").write_text(text)
    drawing = draw(path)
    assert drawing.export("svg").count(b">seven<") == 1
    assert drawing.export("dot").count(b"seven") == 3


def test_labels_above_each_other_are_further_apart_than_from_their_own_lines():
    edges = [
        Edge("a", "b", key=side, label=Label(side, 70, 14), label_side=side)
        for side in ("right", "left")
    ]
    nodes = [Node(name, 0, y, 120, 20) for name, y in (("a", 0), ("b", 200))]
    edges = [replace(edge, via=[(x, 40), (x, 180)]) for edge, x in zip(edges, (10, 110))]
    one, other = (route.label for route in route_graph(nodes, edges, keep_nodes=True).routes)
    assert other.x < one.x + one.width
    assert abs(one.y - other.y) - one.height > one.x - 10

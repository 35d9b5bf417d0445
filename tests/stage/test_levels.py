import random
from dataclasses import replace
from itertools import pairwise

import pytest

from layered_routing import (
    Cluster,
    Edge,
    Label,
    LayeredRoutingWarning,
    Node,
    Port,
    draw,
    route_graph,
)
from layered_routing.model.checks import checked_graph
from layered_routing.model.fitting import Fitting
from layered_routing.model.problem import Problem, Unplaced
from layered_routing.pipeline import levels as placing
from layered_routing.stage import layers, levels
from tests.generators import random_nested_graph
from tests.oracles import drawing_blemishes, drawing_faults

DIRECTIONS = ["down", "up", "right", "left"]


def box(name):
    return Node(name, 0, 0, 40, 30)


def cluster(name, members, **fields):
    return Cluster(name, 0, 0, 0, 0, members, **fields)


def by_levels(nodes, edges, direction, clusters, fittings):
    fitted = {c.id: replace(fittings.get(c.id, Fitting()), ports=c.ports) for c in clusters}
    graph = checked_graph(nodes, edges, clusters)
    return Problem(graph, Unplaced(fittings=fitted), {"direction": direction})


def drawn(nodes, edges, direction, clusters, fittings=None, **settings):
    drawing = draw(by_levels(nodes, edges, direction, clusters, fittings or {}), **settings)
    data = drawing.to_dict()
    assert drawing_faults(data) == [] and drawing_blemishes(data) == []
    return drawing


@pytest.mark.parametrize("seed", range(24))
def test_random_hierarchies_are_legible(seed):
    direction = DIRECTIONS[seed % 4]
    nodes, edges, clusters = random_nested_graph(random.Random(seed), direction)
    loose = [
        replace(own, ports=[replace(port, x=None, y=None) for port in own.ports])
        for own in clusters
    ]
    drawn(nodes, edges, direction, loose)


@pytest.mark.parametrize("inner", DIRECTIONS)
@pytest.mark.parametrize("outer", DIRECTIONS)
def test_each_level_flows_in_its_own_direction(outer, inner):
    def flow(first, second):
        dx, dy = second.x - first.x, second.y - first.y
        return ("right" if dx > 0 else "left") if abs(dx) > abs(dy) else "down" if dy > 0 else "up"

    edges = [Edge("x", "a"), Edge("a", "b"), Edge("b", "y")]
    drawing = drawn([*map(box, "xaby")], edges, outer, [cluster("g", ["a", "b"], direction=inner)])
    nodes = drawing.nodes
    assert (flow(nodes["x"], nodes["y"]), flow(nodes["a"], nodes["b"])) == (outer, inner)
    if {outer, inner} not in ({"up", "down"}, {"left", "right"}):
        assert drawing.bends == 0


def test_a_title_makes_way_for_the_lines_through_its_side():
    edges = [Edge("x", name) for name in "abc"]
    titled = cluster("g", ["a", "b", "c"], label="A long title", title=Label("", 90, 14, 8, 5))
    (placed,) = drawn([*map(box, "xabc")], edges, "down", [titled]).clusters
    assert 8 < placed.title.x <= placed.width - 90


def test_edges_of_one_port_cross_a_border_at_one_point():
    source = replace(box("x"), ports=[Port("out", side="bottom")])
    edges = [Edge("x", name, source_port="out") for name in "ab"]
    drawing = drawn([source, box("a"), box("b")], edges, "down", [cluster("g", ["a", "b"])])
    top = drawing.clusters[0].y
    crossing = {p[0] for r in drawing.routes for p, q in pairwise(r.points) if p[1] < top < q[1]}
    assert len(crossing) == 1


@pytest.mark.parametrize("y", range(50, 130, 10))
def test_a_port_with_a_place_keeps_it_and_the_others_make_way(y):
    ports = [Port("p", -6, y, 6, 6, side="left"), Port("q", side="left")]
    edges = [Edge("g", "a", source_port="p"), Edge("g", "b", source_port="q")]
    (placed,) = drawn(
        [box("a"), box("b")], edges, "right", [cluster("g", ["a", "b"], ports=ports)]
    ).clusters
    assert (placed.ports[0].x, placed.ports[0].y) == (-6, y) and placed.height > y + 10


def test_the_settings_and_the_padding_decide_the_size():
    graph = [box("a"), box("b")], [Edge("a", "b")], "down", [cluster("g", ["a", "b"])]
    (placed,) = drawn(*graph, {"g": Fitting((11, 12, 13, 14))}, layer_spacing=70).clusters
    assert (placed.width, placed.height) == (11 + 40 + 13, 12 + 30 + 70 + 30 + 14)


@pytest.mark.filterwarnings("error")
def test_only_the_final_drawing_warns():
    crowded = replace(box("b"), ports=[Port(k, 10 + 2 * k, 0) for k in range(2)])
    edges = [Edge("a", "b", target_port=k) for k in range(2)]
    problem = by_levels([box("a"), crowded], edges, "down", [cluster("g", ["a", "b"])], {})
    with pytest.warns(LayeredRoutingWarning, match="too little room") as caught:
        draw(problem)
    assert len(caught) == 1


def test_each_level_is_routed_once(monkeypatch):
    routed, route = [], levels.route_components
    for module in (levels, layers, placing):
        monkeypatch.setattr(
            module,
            "route_components",
            lambda graph, *a, **k: routed.append(graph) or route(graph, *a, **k),
        )
    edges = [Edge("x", "a", label="go"), Edge("a", "b"), Edge("x", "b"), Edge("b", "y")]
    clusters = [cluster("outer", ["a", "inner"]), cluster("inner", ["b"])]
    drawing = drawn([*map(box, "xaby")], edges, "down", clusters)
    assert [[n for n in "xaby" if n in own.nodes] for own in routed] == [["b"], ["a"], ["x", "y"]]
    assert drawing.routes[0].label.text == "go"


def test_edges_of_one_port_are_parted_in_every_level_on_request():
    ports = [Port("p", width=30, height=6, side="top")]
    edges = [Edge("g", name, source_port="p") for name in "ab"]
    clusters = [cluster("g", ["a", "b"], ports=ports)]
    drawing = drawn([box("a"), box("b")], edges, "down", clusters, separate_edges=True)
    (g,), starts = drawing.clusters, {route.points[0][0] for route in drawing.routes}
    assert len(starts) == 2 and all(0 <= x - g.x - g.ports[0].x <= 30 for x in starts)


def test_a_held_edge_crosses_a_border_where_it_needs_no_bend():
    nodes = [Node("a", 20, 20, 40, 30), Node("b", 20, 160, 40, 30)]
    detour = [(40, 50), (40, 60), (100, 60), (100, 120), (40, 120), (40, 160)]
    drawing = route_graph(
        nodes,
        [Edge("a", "b", waypoints=detour)],
        clusters=[Cluster("g", 0, 0, 120, 80, ["a"])],
        keep_nodes=True,
        follow_waypoints=False,
    )
    assert drawing.bends == 0

import random
from dataclasses import replace
from itertools import combinations, pairwise
from math import dist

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
from layered_routing.free import moves, router
from layered_routing.free.nudging import nudge
from layered_routing.free.scene import Scene
from layered_routing.model.checks import checked_graph
from layered_routing.model.obstacles import Obstacles
from layered_routing.model.settings import Settings
from tests.free.placements import around, flaws, routed, scattered
from tests.generators import random_clustered_graph, random_nested_graph
from tests.oracles import crossing_count, drawing_faults

DIRECTIONS = "down", "right", "up", "left"


def box(name, x, y, width=60, height=30, **more):
    return Node(name, x, y, width, height, **more)


@pytest.mark.parametrize("seed", range(60))
def test_any_placement_is_routed_legibly_and_no_node_moves(seed):
    rng = random.Random(seed)
    nodes, edges = scattered(rng, rng.randint(2, 14))
    drawing = routed(nodes, edges, direction=DIRECTIONS[seed % 4])
    assert flaws(drawing) == []
    assert [(n.x, n.y) for n in drawing.nodes.values()] == [(n.x, n.y) for n in nodes]
    assert [bool(r.label) for r in drawing.routes] == [bool(e.label) for e in edges]


@pytest.mark.parametrize("generate", [random_clustered_graph, random_nested_graph])
def test_clusters_are_always_valid_and_nearly_always_legible(generate):
    drawings = [
        routed(*generate(random.Random(seed), direction), direction=direction)
        for seed, direction in enumerate(DIRECTIONS * 10)
    ]
    assert [fault for d in drawings for fault in drawing_faults(d.to_dict())] == []
    assert sum(bool(flaws(drawing)) for drawing in drawings) <= 2


def test_the_stage_routes_what_lies_in_no_layers():
    nodes = [box("tall", 0, 0, 60, 200), box("a", 150, 10), box("b", 170, 150)]
    edges = [Edge("tall", "a"), Edge("a", "b"), Edge("b", "tall")]
    drawing = route_graph(nodes, edges, keep_nodes=True)
    assert (flaws(drawing), drawing.bends, drawing.layers) == ([], 0, ())


def test_a_lone_edge_meets_the_middles_of_its_sides():
    (route,) = routed([box("a", 0, 0), box("b", 200, 100)], [Edge("a", "b")]).routes
    assert route.points in [((60, 15), (230, 15), (230, 100)), ((30, 30), (30, 115), (200, 115))]


def test_ends_are_spread_evenly_over_a_side():
    drawing = routed([box("a", 0, 0, 120), box("b", 0, 100, 120)], [Edge("a", "b")] * 3)
    assert sorted(route.points[0][0] for route in drawing.routes) == [30, 60, 90]


def facing_ports(count, rise, width):
    """Edges that all step down across one corridor."""
    ports = [Port(k, 60, 20 + 12 * k) for k in range(count)]
    opposite = [Port(k, 0, 20 + 12 * k) for k in range(count)]
    nodes = [
        box("a", 0, 0, 60, 100, ports=ports),
        box("b", 60 + width, rise, 60, 100, ports=opposite),
    ]
    return nodes, [
        Edge("a", "b", source_port=k, target_port=k, directed=False) for k in range(count)
    ]


@pytest.mark.parametrize("strategy", ["compact", "greedy"])
def test_the_tracks_of_a_corridor_are_even_and_in_the_order_of_the_arcs(strategy):
    drawing = routed(*facing_ports(3, 150, 120), strategy=strategy)
    assert [route.points[1][0] for route in drawing.routes] == pytest.approx([150, 120, 90])
    assert (drawing.crossings, drawing.tracks, drawing.lower_bound) == (0, 3, 0)
    assert not drawing.optimal


def test_tracks_undo_the_crossings_of_a_wrong_order():
    scene = Scene(Obstacles(checked_graph(*facing_ports(3, 150, 120)), {}), Settings())
    for k in range(3):
        x, y = 100 + 8 * k, 20 + 12 * k
        scene.obstacles.put(k, [(60, y), (x, y), (x, y + 150), (180, y + 150)])
    assert len(scene.cost(0, scene.paths[0]).crossed) == 4
    nudge(scene, range(3))
    assert [path[1][0] for path in scene.paths] == pytest.approx([150, 120, 90])


def test_steps_that_do_not_overlap_share_a_track():
    ports = [Port(k, 60, y) for k, y in enumerate([10, 30, 100])]
    opposite = [Port(k, 0, y) for k, y in enumerate([50, 115, 150])]
    nodes = [box("a", 0, 0, 60, 200, ports=ports), box("b", 180, 0, 60, 200, ports=opposite)]
    pairs = [(0, 0), (1, 2), (2, 1)]
    edges = [Edge("a", "b", source_port=s, target_port=t, directed=False) for s, t in pairs]
    drawing = routed(nodes, edges)
    assert (drawing.tracks, flaws(drawing)) == (2, [])


def test_a_narrow_corridor_shares_out_what_room_it_has():
    drawing = routed(*facing_ports(4, 150, 30))
    xs = sorted(route.points[1][0] for route in drawing.routes)
    assert flaws(drawing) == []
    gaps = [b - a for a, b in pairwise([60, *xs, 90])]
    assert gaps == pytest.approx(gaps[::-1])
    assert min(gaps) >= 5


def test_only_a_drawing_that_needs_no_track_is_called_optimal():
    assert routed([box("a", 0, 0), box("b", 200, 100)], [Edge("a", "b")]).optimal


def test_a_diamond_is_left_by_its_tips():
    nodes = [box("?", 100, 100, 80, 40, shape="diamond"), box("a", 0, 200), box("b", 220, 200)]
    nodes.append(box("c", 120, 0))
    drawing = routed(nodes, [Edge("?", "a"), Edge("?", "b"), Edge("?", "c")])
    starts = {route.points[0] for route in drawing.routes}
    assert len(starts) == 3
    assert starts <= {(140, 100), (180, 120), (140, 140), (100, 120)}


def test_an_edge_ends_on_the_outline_of_an_ellipse():
    nodes = [box("o", 0, 0, 80, 80, shape="ellipse"), box("b", 200, 0, 60, 80)]
    for route in routed(nodes, [Edge("o", "b")] * 2).routes:
        assert dist(route.points[0], (40, 40)) == pytest.approx(40)


def test_wide_arrowheads_keep_their_width_apart():
    edge = Edge("a", "b", arrows=(0, 14), arrow_widths=(0, 18))
    drawing = routed([box("a", 0, 0), box("b", 0, 120)], [edge] * 5)
    assert all(dist(r.points[-1], s.points[-1]) >= 17.5 for r, s in combinations(drawing.routes, 2))


def test_a_full_node_gets_common_ports_unless_edges_must_stay_apart():
    ring = [(x, y) for x in range(-300, 301, 100) for y in range(-300, 301, 100) if x or y]
    nodes = [box("hub", 0, 0, 30, 30), *(box(at, *at, 30, 30) for at in ring[::2])]
    edges = [Edge(node.id, "hub") for node in nodes[1:]]
    drawing = routed(nodes, edges)
    assert flaws(drawing) == []
    assert len({route.points[-1] for route in drawing.routes}) <= 4
    with pytest.warns(LayeredRoutingWarning, match="too little room"):
        drawing = routed(nodes, edges, separate_edges=True)
    assert {route.target_port for route in drawing.routes} == {None}


@pytest.mark.parametrize("direction", ["down", "right"])
def test_two_nets_that_meet_show_no_false_path(direction):
    out, into = [Port("p", side="right")], [Port("p", side="left")]
    nodes = [box("s", 0, 0, ports=out), box("s2", 0, 100, ports=out)]
    nodes += [box("t", 200, 0, ports=into), box("t2", 200, -100, ports=into)]
    pairs = [("s", "t"), ("s", "t2"), ("s2", "t")]
    edges = [Edge(*pair, source_port="p", target_port="p") for pair in pairs]
    assert flaws(routed(nodes, edges, direction=direction)) == []


def test_a_complete_net_is_one_tree():
    out, into = [Port("p", side="right")], [Port("p", side="left")]
    nodes = [box(k, 0, 90 * k, ports=out) for k in (0, 1)]
    nodes += [box(k, 200, 90 * k - 160, ports=into) for k in (2, 3)]
    edges = [Edge(s, t, source_port="p", target_port="p") for s in (0, 1) for t in (2, 3)]
    drawing = routed(nodes, edges, direction="right")
    assert flaws(drawing) == []
    assert len(drawing.junctions) <= 2


def test_an_edge_goes_round_a_foreign_cluster_and_a_title():
    nodes = [box("a", 0, 0), box("m", 110, 100, 20), box("n", -70, 100, 20), box("b", 0, 250)]
    foreign = around("f", nodes[1:3])
    home = around("h", nodes[3:], title=Label("home", 100, 14, 5, 4))
    drawing = routed(nodes, [Edge("a", "b")], [foreign, home])
    assert flaws(drawing) == []
    assert drawing.bends == 2


def test_edges_on_either_side_of_a_border_do_not_meet():
    nodes = [box("out", -200, 35), box("in", 40, 35)]
    cluster = Cluster("c", 0, 0, 300, 100, ["in"])
    drawing = routed(nodes, [Edge("out", "c"), Edge("c", "in")], [cluster])
    assert flaws(drawing) == []


def test_a_node_dragged_out_of_its_cluster_is_still_reached():
    nodes = [box("a", 20, 20), box("b", 300, 20)]
    with pytest.warns(LayeredRoutingWarning, match="member outside its cluster"):
        drawing = routed(nodes, [Edge("a", "b")], [Cluster("c", 0, 0, 100, 70, ["a", "b"])])
    assert drawing.routes[0].points == ((80, 35), (300, 35))


def test_an_invisible_edge_is_in_nobodys_way():
    nodes = [box("a", 0, 0), box("b", 0, 100)]
    drawing = routed(nodes, [Edge("a", "b", style="invis"), Edge("a", "b")])
    assert drawing.routes[1].points == ((30, 30), (30, 100))
    assert len(drawing.routes[0].points) >= 2


def test_given_routes_stay_and_are_minded():
    nodes, edges = scattered(random.Random(5), 12)
    given = dict(list(enumerate(routed(nodes, edges).routes))[::2])
    drawing = routed(nodes, edges, given=given)
    assert flaws(drawing) == []
    assert {e: drawing.routes[e] for e in given} == given


def test_overlapping_nodes_are_named_once_and_routed_round():
    nodes = [box("a", 0, 0), box("b", 40, 10), box("c", 300, 0), box("d", 10, 5, 20, 20)]
    with pytest.warns(LayeredRoutingWarning) as caught:
        drawing = routed(nodes, [Edge("a", "c"), Edge("a", "b"), Edge("d", "c")])
    assert [str(w.message).split(": ")[1] for w in caught] == ["'a' and 'b'; 'a' and 'd'"]
    assert {fault[1] for fault in drawing_faults(drawing.to_dict()) if "through" in fault[0]} <= {2}


def crowded_pairs(drawing):
    """The segments that run side by side less than half a track spacing apart."""
    ends = [sorted(pair) for route in drawing.routes for pair in pairwise(route.points)]
    return sum(
        p[k] == q[k]
        and r[k] == s[k]
        and abs(p[k] - r[k]) < 5
        and max(p[1 - k], r[1 - k]) < min(q[1 - k], s[1 - k])
        for (p, q), (r, s) in combinations(ends, 2)
        for k in (0, 1)
    )


@pytest.mark.parametrize(
    ("phase", "owners"), [("_shorten", [router.Router]), ("nudge", [router, moves])]
)
def test_each_phase_earns_its_place(phase, owners, monkeypatch):
    def score():
        drawings = [routed(*scattered(random.Random(seed), 20, plain=True)) for seed in range(4)]
        steps = [dist(p, q) for d in drawings for r in d.routes for p, q in pairwise(r.points)]
        crossings = sum(crossing_count(d.to_dict()) for d in drawings)
        return crossings + sum(s < 8 for s in steps) + sum(map(crowded_pairs, drawings))

    whole = score()
    for owner in owners:
        monkeypatch.setattr(owner, phase, lambda *_: None)
    assert score() > whole


def test_a_corridor_that_cannot_hold_all_sends_some_another_way():
    walls = [box("w", -150, 100, 175, 100), box("v", 55, 100, 175, 100)]
    nodes = [box("a", -60, 0, 200), box("b", -60, 270, 200), *walls]
    drawing = routed(nodes, [Edge("a", "b", directed=False)] * 12)
    assert flaws(drawing) == []
    assert 0 < sum(len(route.points) == 2 for route in drawing.routes) < 12


@pytest.mark.parametrize("seed", range(6))
def test_wide_strokes_keep_a_gap_between_them(seed):
    rng = random.Random(seed)
    nodes, edges = scattered(rng, 9, plain=True)
    edges = [replace(edge, width=rng.choice([1, 6, 11]), directed=False) for edge in edges]
    lines = [
        (axis, p[axis], sorted((p[1 - axis], q[1 - axis])), route)
        for route in routed(nodes, edges).routes
        for p, q in pairwise(route.points)
        for axis in (0, 1)
        if p[axis] == q[axis]
    ]
    for (axis, at, (a, b), one), (same, there, (c, d), other) in combinations(lines, 2):
        if axis == same and one is not other and min(b, d) - max(a, c) > 4:
            assert abs(at - there) >= (one.width + other.width) / 2 + 1


def test_the_judge_counts_the_width_of_a_stroke():
    nodes, edges = facing_ports(2, 0, 120)
    thin = routed(nodes, edges)
    fused = replace(thin, routes=tuple(replace(route, width=12) for route in thin.routes))
    assert (verify(thin), [f.problem for f in verify(fused)]) == ([], ["edges run too close"])

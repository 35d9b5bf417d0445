import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

from layered_routing import Edge, Node, Port, draw, route_graph, verify
from layered_routing.buses import choose_buses
from layered_routing.model.bus import SOURCE, Bus
from layered_routing.model.checks import checked_graph
from layered_routing.model.layering import Layering
from layered_routing.model.settings import Settings
from layered_routing.stage import route
from tests.generators import random_clustered_graph, random_graph
from tests.graphs import box, centre, routed
from tests.oracles import drawing_blemishes, drawing_faults


def star(count, hub="hub", left=0, **look):
    leaves = [box(f"{hub}{k}", left + 100 * k, 150) for k in range(count)]
    nodes = [box(hub, left + 50 * count - 50, 0), *leaves]
    return nodes, [Edge(hub, leaf.id, **look) for leaf in leaves]


def shared_ends(drawing):
    """For each route, whether others start where it does, and whether others end where it does."""
    users = Counter(route.points[k] for route in drawing.routes for k in (0, -1))
    return [tuple(users[route.points[k]] > 1 for k in (0, -1)) for route in drawing.routes]


def judged(graph, **options):
    drawing = draw(graph, **options)
    assert drawing_faults(data := drawing.to_dict()) + drawing_blemishes(data) == []
    return drawing


@pytest.mark.parametrize("count", [3, 4, 16, 20, 60])
def test_a_star_of_any_size_has_one_trunk_on_one_track(count):
    drawing = routed(*star(count), buses=True, sides="all")
    assert shared_ends(drawing) == [(True, False)] * count
    assert (drawing.tracks, drawing.crossings, drawing.optimal) == (1, 0, True)


def test_route_graph_makes_buses_only_on_request_and_draw_unless_told_not_to():
    assert not any(map(any, shared_ends(route_graph(*star(5)))))
    graph = nx.DiGraph([(0, k) for k in range(1, 6)])
    assert shared_ends(draw(graph)) == [(True, False)] * 5
    for off in (
        {"buses": False},
        {"separate_edges": True},
        {"buses": True, "separate_edges": True},
    ):
        assert not any(map(any, shared_ends(draw(graph, **off))))


def test_nodes_in_no_layers_get_buses_only_on_request():
    graph = nx.DiGraph([(0, k) for k in range(1, 5)])
    pos = {0: (0, 0), 1: (300, -90), 2: (330, -20), 3: (280, 45), 4: (390, 60)}
    assert not any(map(any, shared_ends(judged(graph, pos=pos, keep_nodes=True))))
    assert shared_ends(judged(graph, pos=pos, keep_nodes=True, buses=True)) == [(True, False)] * 4


@pytest.mark.parametrize(
    "look",
    [{"color": "red"}, {"style": "dashed"}, {"width": 3}, {"source_arrow": True}, {"marks": "x"}],
)
def test_unlike_edges_share_no_ink(look):
    nodes, edges = star(7)
    edges[4:] = [replace(edge, **look) for edge in edges[4:]]
    starts = [route.points[0] for route in routed(nodes, edges, buses=True).routes]
    assert len(set(starts[:4])) == len(set(starts[4:])) == 1 and starts[0] != starts[4]


def test_an_edge_with_another_mark_at_its_far_end_stays_out_of_the_bus():
    nodes, edges = star(4)
    edges[1] = replace(edges[1], directed=False)
    shared = [out for out, _ in shared_ends(routed(nodes, edges, buses=True))]
    assert shared == [True, False, True, True]


def test_an_end_with_a_label_stays_out_of_the_bus():
    nodes, edges = star(5)
    edges[0] = replace(edges[0], source_label="1")
    assert [out for out, _ in shared_ends(routed(nodes, edges, buses=True))] == [False] + [True] * 4


def test_two_children_get_a_trunk_only_where_like_fans_have_one():
    (nodes, edges), (more, others) = star(2), star(3, "trio", 400)
    assert shared_ends(routed(nodes, edges, buses=True)) == [(False, False)] * 2
    assert shared_ends(routed(nodes + more, edges + others, buses=True)) == [(True, False)] * 5


def test_a_decisions_branches_leave_by_its_tips():
    nodes, edges = star(3)
    nodes[0] = replace(nodes[0], shape="diamond")
    drawing = routed(nodes, edges, buses=True, sides="all")
    assert [route.points[0] for route in drawing.routes] == [(100, 15), (130, 30), (160, 15)]


def test_a_complete_group_is_one_net_on_one_track():
    nodes = [box((y, k), 100 * k + 40 * y, 150 * y) for y in (0, 1) for k in range(3)]
    edges = [Edge((0, a), (1, b)) for a in range(3) for b in range(3)]
    assert routed(nodes, edges, buses=True).tracks == 1
    assert routed(nodes, edges, buses=False).tracks > 3


@pytest.mark.parametrize("seed", range(12))
def test_an_edge_is_in_one_bus_or_in_a_complete_group(seed):
    graph = nx.DiGraph(nx.gnp_random_graph(22, 0.22, seed).edges)
    drawing = judged(graph)
    doubly = [route for route, ends in zip(drawing.routes, shared_ends(drawing)) if all(ends)]
    lines = nx.Graph((route.points[0], route.points[-1]) for route in doubly)
    for part in map(lines.subgraph, nx.connected_components(lines)):
        sources, targets = nx.bipartite.sets(part)
        assert part.number_of_edges() == len(sources) * len(targets)
    assert sum(map(any, shared_ends(drawing))) > len(drawing.routes) / 3


def test_a_trunk_passes_a_layer_as_one_line():
    graph = nx.DiGraph([("hub", "a"), ("a", "b")])
    graph.add_edges_from((source, k) for k in range(4) for source in ("hub", "b"))
    drawing = judged(graph)
    y = drawing.nodes["a"].y + 1
    routes = [drawing.route("hub", k).points for k in range(4)]
    assert len({p[0] for own in routes for p, q in pairwise(own) if p[1] < y < q[1]}) == 1


@pytest.mark.parametrize("direction", ["down", "right", "up"])
@pytest.mark.parametrize("seed", range(6))
def test_a_tree_has_no_crossing_and_each_parent_over_the_middle_of_its_trunk(seed, direction):
    rng, tree, leaves = random.Random(seed), nx.DiGraph(), [0]
    for _ in range(4 + 5 * seed):
        parent = leaves.pop(rng.randrange(len(leaves)))
        leaves += (children := range(len(tree) + 1, len(tree) + 1 + rng.randint(3, 6)))
        tree.add_edges_from((parent, child) for child in children)
    nx.set_node_attributes(tree, {k: "x" * rng.randint(1, 14) for k in tree}, "label")
    drawing, axis = (
        draw(tree if direction != "up" else tree.reverse(), direction, aspect=False),
        direction == "right",
    )
    assert drawing.crossings == 0 and verify(drawing) == []
    middles = {k: (centre(n), n.y + n.height / 2)[axis] for k, n in drawing.nodes.items()}
    for parent in (k for k in tree if tree.out_degree(k)):
        xs = [middles[child] for child in tree[parent]]
        assert middles[parent] == pytest.approx((min(xs) + max(xs)) / 2, abs=0.5)


def test_colours_at_a_fixed_port_part_at_once():
    nodes, edges = star(4)
    nodes[0] = Node("hub", 150, 0, 60, 30, ports=[Port("p", 30, 30)])
    colors = "red", "red", "blue", "green"
    edges = [replace(edge, source_port="p", color=own) for edge, own in zip(edges, colors)]
    drawing = routed(nodes, edges, buses=True)
    assert [route.points[0] for route in drawing.routes] == [(x, 30) for x in (170, 170, 180, 190)]
    assert {route.source_port for route in drawing.routes} == {"p"}
    assert [port.id for port in drawing.nodes["hub"].ports] == ["p"]


def test_after_an_edit_the_buses_stay_and_a_new_edge_joins_its_own():
    (nodes, edges), (more, others) = star(3), star(2, "pair", 500, color="red")
    options = {"buses": True, "keep_nodes": True, "sides": "all"}
    before = routed(nodes + more, edges + others, **options)
    new = [box("late", 300, 150), box("third", 700, 150)]
    added = [Edge("hub", "late"), Edge("pair", "third", color="red")]
    after = routed(nodes + more + new, edges[1:] + others + added, previous=before, **options)
    assert after.routes[:4] == before.routes[1:]
    assert [out for out, _ in shared_ends(after)] == [True, True, False, False, True, False]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(40))
def test_buses_never_make_a_drawing_invalid(seed):
    rng = random.Random(seed)
    direction = rng.choice(["down", "left"])
    nodes, edges, *clusters = (random_graph, random_clustered_graph)[seed % 2](rng, direction)
    options = {"sides": rng.choice(["all", "flow"]), "align": seed % 3 > 0, "direction": direction}
    drawing = route_graph(nodes, edges, clusters=[*clusters, ()][0], buses=True, **options)
    assert drawing_faults(drawing.to_dict()) == []


@pytest.mark.parametrize("options", [{"buses": True}, {"merge_ports": True}])
def test_the_buses_stay_when_the_drawings_own_nodes_come_back(options):
    nodes, edges = star(4)
    before = routed(nodes, edges, **options)
    nodes = [*before.nodes.values(), box("late", 400, before.nodes["hub0"].y)]
    after = routed(
        nodes, [*edges, Edge("hub", "late")], previous=before, keep_nodes=True, **options
    )
    assert after.routes[:4] == before.routes
    assert shared_ends(after) == [(True, False)] * 5
    assert len(after.nodes["hub"].ports) == 1


def test_the_choice_depends_on_the_layers_and_not_on_positions():
    layers = {"a": 0, "b": 0, "x": 1, "y": 1, "z": 1}
    edges = [Edge(*pair) for pair in ("ax", "ay", "az", "bz")]
    for xs in ((0, 0, 0, 0, 0), (500, 0, 300, 100, 200)):
        nodes = [Node(name, x, 0, 60, 30) for name, x in zip(layers, xs)]
        chosen = choose_buses(checked_graph(nodes, edges), Settings(buses=True), layers)
        assert chosen == (Bus(SOURCE, [0, 1, 2]),)


@pytest.mark.parametrize("members", [(), (0, 2)])
def test_the_stage_draws_the_buses_that_it_is_given(members):
    nodes = [Node("a", 100, 0, 60, 30), *(Node(k, 100 * k, 100, 60, 30) for k in range(3))]
    buses = (Bus(SOURCE, members),) if members else ()
    graph = checked_graph(nodes, [Edge("a", k) for k in range(3)])
    layering = Layering(layers=[["a"], [0, 1, 2]], buses=buses)
    routes = route(graph, Settings(buses=True), layering).routes
    assert [r.source_port for r in routes] == ["bus" if k in members else None for k in range(3)]
